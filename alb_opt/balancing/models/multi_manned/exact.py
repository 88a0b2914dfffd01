"""Solving the scheduling model with CP-SAT. Importing this module loads OR-Tools."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from alb_opt.balancing.models.exact import ExactRun
from alb_opt.balancing.models.multi_manned.cuts import Chain, chains_against, forbid
from alb_opt.balancing.models.multi_manned.rules import LARGEST_NUMBER, add_rules, moves
from alb_opt.balancing.models.multi_manned.schedule import Goal, ScheduleModel
from alb_opt.core.balance import Balance
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.incumbent import Incumbent, Opening
from alb_opt.core.layouts.multi_manned import LineLimits, limits_for, padded, workers_of
from alb_opt.core.problem import Problem
from alb_opt.core.proof import ProofKind
from alb_opt.mip.cp_sat import run_model
from alb_opt.mip.program import Values


def solve_schedules(problem: Problem, incumbent: Incumbent, budget: Budget) -> bool:
    """Improve the incumbent and its bound. False if the model is too large for the budget."""
    return _ScheduleRun(problem, incumbent).solve(budget)


class _ScheduleRun(ExactRun):
    def fewest(self, cycle: int, count: int, budget: Budget) -> ProofKind | None:
        goal, limits = self.problem.layout.counted, limits_for(self.problem, count, cycle)
        refute = self.incumbent.refute
        return self._descend(
            goal, limits, self.incumbent.bound, count, lambda most: refute(most, cycle, "cp-sat"), budget
        )

    def shortest(self, opening: Opening, budget: Budget) -> ProofKind | None:
        count, shortest, longest = opening
        limits, refute = limits_for(self.problem, count, longest), self.incumbent.refute
        return self._descend("cycle", limits, shortest, longest, lambda most: refute(count, most, "cp-sat"), budget)

    def cheapest(self, budget: Budget) -> None:
        """The only cost that this model knows is the moves."""
        problem, incumbent = self.problem, self.incumbent
        assert problem.cycle is not None and incumbent.objective is not None
        limits, refute = limits_for(problem, None, problem.cycle), partial(incumbent.refute_cost, kind="cp-sat")
        self._descend("moves", limits, incumbent.bound, incumbent.objective - 1, refute, budget)

    def _descend(
        self, goal: Goal, limits: LineLimits, least: int, most: int, refute: Callable[[int], None], budget: Budget
    ) -> ProofKind | None:
        def offer(balance: Balance) -> None:
            if self.incumbent.offer(padded(self.problem, balance), "cp-sat"):
                self.known = self.incumbent.objective

        start, self.fitted = self.incumbent.balance if goal == "moves" else None, False
        descent = Descent(self.problem, goal, limits, least, most, offer, lambda bound: refute(bound - 1), start)
        descent.run(budget)
        self.fitted = True
        return "cp-sat" if descent.least > descent.most == most else None


@dataclass
class Descent:
    """Minimises a goal from `most` down to `least`, within the limits. For moves, the problem's budget names the homes.

    With numbers that the model holds exactly this takes one solve. With rounded ones it goes on, with a cut for each
    invalid balance, until the model is infeasible.
    """

    problem: Problem
    goal: Goal
    limits: LineLimits
    least: int
    most: int
    on_balance: Callable[[Balance], object]
    on_bound: Callable[[int], None]
    """No balance within the limits is below this. One more than `most` says that none is better than the last."""
    start: Balance | None = None
    """A balance near which to look."""
    _cuts: dict[Chain, None] = field(default_factory=dict)

    def run(self, budget: Budget) -> None:
        """Raises OverBudgetError if the model is too large."""
        while self.least <= self.most and not budget.spent:
            before = self.most, len(self._cuts)
            self._solve(budget)
            if (self.most, len(self._cuts)) == before:
                break
        if self.least > self.most:
            self.on_bound(self.most + 1)

    def _solve(self, budget: Budget) -> None:
        limits = self.limits._replace(cycle=max(1, self.most)) if self.goal == "cycle" else self.limits
        divisor = ceil_div(limits.cycle, LARGEST_NUMBER)
        step = divisor if self.goal == "cycle" else 1
        schedule = self._model(limits, divisor, step, budget)
        found: list[Balance] = []

        def on_solution(values: Values) -> None:
            found.append(schedule.balance(values))
            self._judge(found[-1])

        def on_bound(bound: int) -> None:
            # What the model leaves out is above `most`, which may have fallen since it was built.
            self.least = max(self.least, min(bound * step, self.most + 1))
            self.on_bound(self.least)

        if run_model(schedule.model, budget, on_solution, on_bound, hasty=True).complete and not found:
            self.least = self.most + 1

    def _model(self, limits: LineLimits, divisor: int, step: int, budget: Budget) -> ScheduleModel:
        schedule = ScheduleModel(self.problem, limits, self.goal, divisor, budget)
        add_rules(schedule)
        for chain in self._cuts:
            forbid(schedule, chain)
        model, today = schedule.model, self.problem.constraints.move_budget
        values = {"stations": schedule.length, "workers": schedule.workers, "cycle": schedule.cycle}
        value = moves(schedule, today) if today and self.goal == "moves" else values[self.goal]
        objective = model.new_int_var(0, self.most // step, "")
        model.add(objective == value)
        # No valid balance is below the known bound.
        model.add(objective >= self.least // step)
        model.minimize(objective)
        for task, station in enumerate(self.start.station_of if self.start else ()):
            model.add_hint(schedule.stations[task], station)
        return schedule

    def _judge(self, balance: Balance) -> None:
        cycle = self.most if self.goal == "cycle" else self.limits.cycle
        if chains := list(chains_against(self.problem, balance, cycle)):
            self._cuts.update(dict.fromkeys(chains))
        elif (value := self._value(balance)) <= self.most:
            self.most = value - 1
            self.on_balance(balance)

    def _value(self, balance: Balance) -> int:
        if self.goal == "moves" and (today := self.problem.constraints.move_budget):
            return today.moves(balance.station_of)
        if self.goal == "cycle":
            return self.problem.cycle_of(balance)
        return len(balance.stations) if self.goal == "stations" else workers_of(balance)
