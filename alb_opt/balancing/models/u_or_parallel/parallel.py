"""The 0-1 model of a straight line whose stations may be built several times: a binary for each copy."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from alb_opt.balancing.models.choices import enough_stations, station_choices
from alb_opt.balancing.models.line import holder
from alb_opt.balancing.models.straight import Choices, StraightModel
from alb_opt.core.balance import Assignment, Balance
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import WorkerBudget
from alb_opt.core.exact import ceil_div
from alb_opt.core.layouts.straight import STRAIGHT
from alb_opt.core.problem import Problem
from alb_opt.mip.program import Variable, evaluate


class ParallelModel(StraightModel):
    """Precedence is that of a straight line, so groups are merged beforehand."""

    def __init__(self, problem: Problem, choices: Choices, budget: Budget | None = None) -> None:
        super().__init__(problem, choices, budget)
        self._balance: Callable[[Assignment], Balance] = lru_cache(1)(problem.as_balance)
        self.built = {station: self._add_copies(station) for station in self.candidates}
        """By station, a binary for each copy. The first says whether the line reaches that station."""
        for earlier, later in pairwise(self.built.values()):
            self.program.at_most({later[0]: 1, earlier[0]: -1}, 0, "final")
        # A station where no task may stand is still built once, if a later one is.
        self.stations = {self.built[station][0]: station - last for last, station in pairwise([-1, *self.built])}
        self.extra_copies = {copy: 1 for copies in self.built.values() for copy in copies[1:]}
        self.counted = {**self.stations, **self.extra_copies} if problem.layout.counted == "workers" else self.stations
        if problem.layout.most_stations is not None:
            self.program.at_most(self.stations, problem.layout.most_stations, "stations")
        for worker_budget in problem.constraints.worker_budgets:
            self._count_copies_in(worker_budget)

    @staticmethod
    def choices(problem: Problem, cycle: int, count: int, budget: Budget) -> list[list[int]]:
        """The windows of a straight line on which every station has all its copies."""
        layout = problem.layout
        stations = min(count, layout.most_stations or count, enough_stations(problem))
        choices = station_choices(replace(problem, layout=STRAIGHT), layout.most_copies * cycle, stations, budget)
        if layout.counted == "stations":
            return choices
        # Each station before a task's costs a worker, and the rest must do the task and all its followers.
        tails = problem.precedence.positional_weights(problem.least_times)
        return [
            [station for station in listed if station + ceil_div(tail, cycle or 1) <= count]
            for listed, tail in zip(choices, tails, strict=True)
        ]

    def minimise_count(self, cycle: int, bound: int) -> None:
        self._fit(cycle)

        def derive(_: Assignment, values: list[int]) -> int:
            return max(bound, evaluate(self.counted, values))

        count = self.helper(bound, max(bound, sum(self.counted.values())), self.problem.layout.counted, derive)
        self.program.at_most(self.counted | {count: -1}, 0, "count")
        self.program.minimise({count: 1})

    def minimise_cycle(self, count: int, shortest: int, longest: int) -> Variable:
        """A copy holds the cycle time if it is built, and nothing if not."""
        program = self.program

        def derive(assignment: Assignment, _: list[int]) -> int:
            return max(shortest, self.problem.cycle_of(self._balance(assignment)))

        cycle = self.helper(shortest, longest, "cycle", derive)

        def share_of(copy: Variable) -> Variable:
            share = self.helper(0, longest, "held", lambda _, values: values[cycle] * values[copy])
            program.at_most({share: 1, cycle: -1}, 0, "held")
            program.at_most({share: 1, copy: -longest}, 0, "held")
            return share

        self._hold_loads({station: dict.fromkeys(map(share_of, copies), 1) for station, copies in self.built.items()})
        program.at_most(self.counted, count, "count")
        program.minimise({cycle: 1})
        return cycle

    def keep_within(self, cycle: int, count: int) -> None:
        self._fit(cycle)
        self.program.at_most(self.counted, count, "count")

    def _add_copies(self, station: int) -> list[Variable]:
        def copy(number: int) -> Variable:
            def derive(assignment: Assignment, _: list[int]) -> int:
                return int(station <= max(assignment) and self._balance(assignment).stations[station].copies >= number)

            return self.helper(0, 1, "built", derive, f"station {station + 1} has copy {number}")

        copies = [copy(number) for number in range(1, self.problem.layout.most_copies + 1)]
        for earlier, later in pairwise(copies):
            self.program.at_most({later: 1, earlier: -1}, 0, "built")
        for task, variable in self.candidates[station].items():
            if not self.problem.precedence.successors[task]:
                self.program.at_most({variable: 1, copies[0]: -1}, 0, "final")
        return copies

    def _count_copies_in(self, budget: WorkerBudget) -> None:
        """The straight line's row counts a station once. Here each of its copies counts."""
        family = budget.wording.rule

        def both(holds: Variable, copy: Variable) -> Variable:
            flag = self.helper(0, 1, family, lambda _, values: values[holds] * values[copy])
            self.program.at_most({holds: 1, copy: 1, flag: -1}, 1, family)
            return flag

        holders = []
        for station, copies in self.built.items():
            if (holds := holder(self, budget, station)) is not None:
                holders += [holds, *(both(holds, copy) for copy in copies[1:])]
        self.program.at_most(dict.fromkeys(holders, 1), budget.limit, family)

    def _fit(self, cycle: int) -> None:
        self._hold_loads({station: dict.fromkeys(copies, cycle) for station, copies in self.built.items()})

    def _hold_loads(self, room: Mapping[int, Mapping[Variable, int]]) -> None:
        """`room` is the time that each station has, as a sum."""
        for station, terms in room.items():
            taken_off = {variable: -factor for variable, factor in terms.items()}
            for times in self.problem.least_rows:
                self.program.at_most(self.load(times, station) | taken_off, 0, "load")
