"""What the heuristics of one call share: the problem with its groups merged, and the incumbent to beat."""

from collections.abc import Iterator, Sequence

from alb_opt.balancing.heuristics.filling import Direction, Filler, Outcome, Strategy, Trial
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.grouping import merge_groups
from alb_opt.core.incumbent import Incumbent, Opening
from alb_opt.core.problem import Problem


class Run:
    def __init__(self, problem: Problem, incumbent: Incumbent, budget: Budget, source: str) -> None:
        self.merged = merge_groups(problem)
        self.problem = self.merged.problem
        self.filler = Filler(self.problem)
        self.incumbent = incumbent
        self.budget = budget.part(until=incumbent.settled)
        self._source = source

    def offer(self, assignment: Sequence[int]) -> bool:
        return self.incumbent.offer(self.merged.expand(assignment), self._source)

    def attempt(self, strategy: Strategy, direction: Direction, trial: Trial) -> Outcome:
        """One pass, whose balance goes to the incumbent."""
        if self.budget.spent:
            return Outcome(None)
        outcome = self.filler.fill(strategy, direction, trial, self.budget)
        if outcome.assignment and not self.offer(outcome.assignment):
            budgets = self.problem.constraints.worker_budgets
            if not all(budget.holds(outcome.assignment, outcome.assignment) for budget in budgets):
                return Outcome(None, 1)
        return outcome

    def openings(self) -> Iterator[Opening]:
        """For types 2 and E: each station count that can still beat the incumbent when its turn comes."""
        assert self.problem.station_range is not None
        fewest, most = self.problem.station_range
        total = max(self.filler.totals)
        floors = {count: max(self.filler.longest, ceil_div(total, count)) for count in range(fewest, most + 1)}
        for count in sorted(floors, key=lambda count: count * floors[count]):
            if self.budget.spent:
                return
            if floors[count] <= (longest := self.longest_useful_cycle(count)):
                yield Opening(count, floors[count], longest)

    def longest_useful_cycle(self, stations: int) -> int:
        if self.incumbent.objective is None:
            return max(self.filler.totals)
        return ceil_div(self.incumbent.objective, stations if self.problem.type == "E" else 1) - 1
