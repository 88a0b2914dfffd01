"""The 0-1 model of a U-line.

It has a precedence row for each arc and station. For an earlier integer program, see Urban (1998), Management Science
44(5), 738-741.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import pairwise

from alb_opt.balancing.models.choices import TERMS_PER_TASK, usable_stations
from alb_opt.balancing.models.objectives import fewest_stations, fit_cycle, shortest_cycle
from alb_opt.balancing.models.straight import Choices, StraightModel
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Constraints, SameStation
from alb_opt.core.exact import ceil_div
from alb_opt.core.layouts.u_shaped import exit_leg
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem
from alb_opt.mip.program import Variable, require_room

# Beside its binary, a task has two more at each station, and the rows that tie them.
_TERMS_PER_CHOICE = 25

DoneBy = dict[int, Variable]
"""For each station of a task, a binary: is the task on this leg, at that station or one with a lower number?"""


class ULineModel(StraightModel):
    """Groups are not merged, as a task between two members may stand further round the U."""

    def __init__(self, problem: Problem, choices: Choices, budget: Budget | None = None) -> None:
        others = Constraints(rule for rule in problem.constraints if not isinstance(rule, SameStation))
        super().__init__(
            replace(problem, precedence=Precedence([()] * problem.size), constraints=others), choices, budget
        )
        self._precedence = problem.precedence
        self._exit_leg: Callable[[Assignment], set[int]] = lru_cache(1)(partial(exit_leg, problem.precedence))
        self._entered: dict[int, DoneBy] = {}
        self._left: dict[int, DoneBy] = {}
        for before, after in _direct_arcs(problem.precedence):
            for task in {before, after} - self._entered.keys():
                self._add_legs(task)
            # On the way out a task needs its predecessors at its station or before. On the way back, its successors.
            self._implies(self._entered[after], self._entered[before], "entry_precedence")
            self._implies(self._left[before], self._left[after], "exit_precedence")
        for group in problem.constraints.groups:
            for one, other in pairwise(group):
                self._share_a_station(one, other)

    @staticmethod
    def choices(problem: Problem, cycle: int, count: int, budget: Budget) -> list[list[int]]:
        """A task has an earliest station, on whichever leg reaches it first, but no latest."""
        require_room(TERMS_PER_TASK * problem.size, budget)
        earliest = list(map(min, *_earliest_by_leg(problem, problem.precedence, cycle)))
        usable, allowed = usable_stations(problem, count), problem.constraints.allowed
        require_room(_TERMS_PER_CHOICE * sum(max(0, len(usable) - first) for first in earliest), budget)
        return [
            sorted(station for station in allowed.get(task, usable) if first <= station < count)
            for task, first in enumerate(earliest)
        ]

    def minimise_count(self, cycle: int, bound: int) -> None:
        self._close_legs(cycle)
        fewest_stations(self, self.problem.least_rows, cycle, bound)

    def minimise_cycle(self, count: int, shortest: int, longest: int) -> Variable:
        self._close_legs(longest)
        return shortest_cycle(self, shortest, longest)

    def keep_within(self, cycle: int, count: int) -> None:
        self._close_legs(cycle)
        fit_cycle(self, self.problem.least_rows, cycle)

    def _add_legs(self, task: int) -> None:
        """The task's binary at a station is the step that one of its two legs takes there."""

        def done_by(station: int, leaves: bool) -> Variable:
            def derive(assignment: Assignment, _: list[int]) -> int:
                return int(assignment[task] <= station and (task in self._exit_leg(assignment)) == leaves)

            leg = "exit" if leaves else "entry"
            return self.helper(0, 1, leg, derive, f"the {leg} leg of stations 1 to {station + 1} has task {name}")

        name = self.problem.ids[task]
        entered = self._entered[task] = {station: done_by(station, False) for station in self.places[task]}
        left = self._left[task] = {station: done_by(station, True) for station in self.places[task]}
        previous = None
        for station, variable in self.places[task].items():
            step = {entered[station]: 1, left[station]: 1, variable: -1}
            if previous is not None:
                for leg in (entered, left):
                    step[leg[previous]] = -1
                    self.program.at_most({leg[previous]: 1, leg[station]: -1}, 0, "leg")
            self.program.equal(step, 0, "leg")
            previous = station

    def _implies(self, needing: DoneBy, needed: DoneBy, family: str) -> None:
        latest = None
        for station in sorted(needing.keys() | needed.keys()):
            latest = needed.get(station, latest)
            if station in needing:
                self.program.at_most({needing[station]: 1} | ({} if latest is None else {latest: -1}), 0, family)

    def _share_a_station(self, one: int, other: int) -> None:
        for station in sorted(self.places[one].keys() | self.places[other].keys()):
            signed = ((self.places[one].get(station), 1), (self.places[other].get(station), -1))
            self.program.equal([(variable, sign) for variable, sign in signed if variable is not None], 0, "group")

    def _close_legs(self, cycle: int) -> None:
        by_leg = _earliest_by_leg(self.problem, self._precedence, cycle)
        for legs, earliest in zip((self._entered, self._left), by_leg, strict=True):
            for task, done_by in legs.items():
                if too_early := [variable for station, variable in done_by.items() if station < earliest[task]]:
                    self.program.at_most({too_early[-1]: 1}, 0, "leg_window")


def _earliest_by_leg(problem: Problem, precedence: Precedence, cycle: int) -> tuple[list[int], list[int]]:
    """On the entry leg, the stations up to a task's hold all its forerunners. On the exit leg, all its followers."""

    def earliest(direction: Precedence) -> list[int]:
        weights = [direction.positional_weights(times) for times in problem.least_rows]
        return [max(0, ceil_div(max(by_row), cycle or 1) - 1) for by_row in zip(*weights, strict=True)]

    return earliest(precedence.reversed), earliest(precedence)


def _direct_arcs(precedence: Precedence) -> Iterator[tuple[int, int]]:
    for before, successors in enumerate(precedence.successors):
        implied = 0
        for after in successors:
            implied |= precedence.followers[after]
        yield from ((before, after) for after in successors if not implied >> after & 1)
