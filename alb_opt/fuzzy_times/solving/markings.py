"""Every balance of a small line at once: markings at the station boundaries, joined by station loads.

A marking is the set of finished tasks. Each path through this layered graph is one balance.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from alb_opt.core.budget import Budget
from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    Kinds,
    LabelLimit,
    MoveBudget,
)
from alb_opt.core.exact import ceil_div
from alb_opt.core.precedence import members
from alb_opt.fuzzy_times.problem import FuzzyProblem
from alb_opt.fuzzy_times.shortlist import Grader

SUPPORTED: Kinds = frozenset({CommonLabel, Capacity, LabelLimit, ConflictingPairs, AllowedStations, MoveBudget})
QUICK_EFFORT = 100_000
"""So many loads are tried in less time than a solver takes to load."""
BYTES_PER_STEP = 600
SAMPLE = 50
"""After so many markings of a layer, their cost tells whether the rest can be afforded."""


class Step(NamedTuple):
    """One station. Its tasks are a bitset over the problem with its groups merged."""

    tasks: int
    level: int
    overflow: int
    target: "Marking"


@dataclass(eq=False, slots=True)
class Marking:
    left: int
    """The time of the unfinished tasks."""
    steps: list[Step] = field(default_factory=list)
    balances: int = 0
    """In how many ways the line can be finished from here."""


Layers = list[list[Marking]]
"""The markings after 0, 1, … stations that lie on some balance. With no balance, every layer is empty."""


class _TooLargeError(Exception):
    pass


def all_balances(fuzzy: FuzzyProblem, stations: int, level: Fraction, effort: int, budget: Budget) -> Layers | None:
    """The balances on so many stations, some perhaps empty, that hold `level`. None if more than `effort` loads
    would have to be tried, or the budget ends first."""
    if budget.spent or fuzzy.merged[0].low.constraints.beyond(SUPPORTED):
        return None
    builder = _Builder(fuzzy.merged[0], stations, level, min(effort, budget.memory // BYTES_PER_STEP), budget)
    try:
        layers = builder.build()
    except _TooLargeError:
        return None
    for marking in layers[-1]:
        marking.balances = 1
    for layer in reversed(layers[:-1]):
        for marking in layer:
            marking.steps = [step for step in marking.steps if step.target.balances]
            marking.balances = sum(step.target.balances for step in marking.steps)
    return [[marking for marking in layer if marking.balances] for layer in layers]


class _Builder:
    """Loads need not be maximal: a station that could take more is a different, and often a safer, alternative."""

    def __init__(self, fuzzy: FuzzyProblem, stations: int, level: Fraction, effort: int, budget: Budget) -> None:
        self.fuzzy, self.stations, self.effort, self.budget = fuzzy, stations, effort, budget
        self.problem = fuzzy.at(level)
        self.cycle = self.problem.cycle or 0
        self.predecessors = [sum(1 << task for task in before) for before in self.problem.precedence.predecessors]
        self.effort_reserved = 0
        self.grader = Grader(fuzzy)
        self.grades: dict[int, tuple[int, int] | None] = {}

    def build(self) -> Layers:
        times, pins = self.problem.least_times, self.problem.constraints.allowed
        due_at = [0] * self.stations
        for task, tail in enumerate(self.problem.precedence.positional_weights(times)):
            # A task and its followers need so many stations, which fixes the latest at which the task can stand.
            needed = max(1, ceil_div(tail, self.cycle or 1))
            due_at[max(0, self.stations - needed)] |= 1 << task
        # A state is the finished tasks and the moves made.
        layers = [{(0, 0): Marking(sum(times))}]
        due = 0
        for station in range(self.stations):
            due |= due_at[station]
            barred = sum(1 << task for task, allowed in pins.items() if station not in allowed)
            layers.append(self._next_layer(layers[-1], station, due, barred))
        return [list(layer.values()) for layer in layers]

    def _next_layer(
        self, layer: dict[tuple[int, int], Marking], station: int, due: int, barred: int
    ) -> dict[tuple[int, int], Marking]:
        move_budget = self.problem.constraints.move_budget
        effort_before = self.effort
        room_after = (self.stations - station - 1) * self.cycle
        # These estimates only give up early on a line that is too large; they never drop a balance. Each way to
        # fill the first station becomes a marking that costs about as much again, so that station gets a tenth.
        self.effort_reserved = 9 * self.effort // 10 if station == 0 and self.stations > 3 else 0
        # Layers swell towards the middle of the line.
        markings_ahead = len(layer) * max(1, self.stations - 2 * station - 1)
        following: dict[tuple[int, int], Marking] = {}
        for number, ((done, moves), marking) in enumerate(layer.items()):
            if number == SAMPLE and (effort_before - self.effort) * markings_ahead > 4 * SAMPLE * effort_before:
                raise _TooLargeError
            for tasks, time in self._loads(done, due & ~done, barred, marking.left - room_after):
                if tasks not in self.grades:
                    self.grades[tasks] = self._grade(tasks)
                if (grade := self.grades[tasks]) is None:
                    continue
                moved = moves
                if move_budget:
                    moved += sum(move_budget.moves_at(task, station) for task in members(tasks))
                    if moved > move_budget.limit:
                        continue
                if (state := (done | tasks, moved)) not in following:
                    following[state] = Marking(marking.left - time)
                marking.steps.append(Step(tasks, *grade, following[state]))
        return following

    def _loads(self, done: int, due: int, barred: int, least: int) -> Iterator[tuple[int, int]]:
        """Each set of tasks that can come next, holds all that are due and takes from `least` to the cycle."""
        times, predecessors, successors = (
            self.problem.least_times,
            self.predecessors,
            self.problem.precedence.successors,
        )
        # The scan below is paid for too, so that the effort also bounds the time on a long line.
        self._spend(1 + len(times) // 16)
        time = sum(times[task] for task in members(due))
        if due & barred or time > self.cycle:
            return
        taken = done | due
        free = [task for task, before in enumerate(predecessors) if not taken >> task & 1 and before & taken == before]
        stack = [(taken, time, free)]
        while stack:
            taken, time, free = stack.pop()
            self._spend(1 + len(free) // 8)
            if time >= least:
                yield taken ^ done, time
            for place, task in enumerate(free):
                if time + times[task] <= self.cycle and not barred >> task & 1:
                    more = taken | 1 << task
                    freed = [later for later in successors[task] if predecessors[later] & more == predecessors[later]]
                    # The free tasks before this one stay out, so that each set is listed once.
                    stack.append((more, time + times[task], free[place + 1 :] + freed))

    def _spend(self, effort: int) -> None:
        before = self.effort
        self.effort -= effort
        look_at_the_clock = before // 256 != self.effort // 256
        if self.effort < self.effort_reserved or (look_at_the_clock and self.budget.spent):
            raise _TooLargeError

    def _grade(self, bitset: int) -> tuple[int, int] | None:
        """The station's level and overflow, or None if its tasks may not share one."""
        tasks = list(members(bitset))
        if not self.problem.constraints.admit_load(tasks):
            return None
        if any(sum(row[task] for task in tasks) > self.cycle for row in self.problem.least_rows[1:]):
            return None
        low = max(sum(row[task] for task in tasks) for row in self.fuzzy.low.least_rows)
        return self.grader.station(low, sum(self.fuzzy.spreads[task] for task in tasks))
