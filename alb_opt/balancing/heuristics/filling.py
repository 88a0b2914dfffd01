"""The station-filling procedure that every constructive heuristic shares.

Open a station, put in what the heuristic picks until it picks nothing, and open the next. From both ends, each end
has an open station, and the end with the better pick goes first.
"""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from alb_opt.balancing.heuristics.front import Front
from alb_opt.balancing.heuristics.orientation import Orientation
from alb_opt.balancing.heuristics.ranking import Ranking
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    Kinds,
    LabelLimit,
    SameStation,
)
from alb_opt.core.problem import Problem
from alb_opt.petri.line_net import precedence_net

Direction = Literal["forward", "backward", "both"]
Picker = Callable[[], list[int]]
"""Gives the next tasks for a front's open station, in a workable order; none to close it."""

# Assigning a task costs about as much as this many steps of Hoffmann's enumeration.
_STEPS_PER_TASK = 3
_FROM_EITHER_END: Kinds = frozenset({SameStation, CommonLabel, Capacity, LabelLimit, ConflictingPairs})


def supported_by(direction: Direction) -> Kinds:
    """What a pass keeps. Station numbers count from the start of the line, so only a forward pass knows them."""
    return _FROM_EITHER_END | {AllowedStations} if direction == "forward" else _FROM_EITHER_END


class Trial(NamedTuple):
    cycle: int
    stations: int | None = None
    """The most that may be opened."""


class Outcome(NamedTuple):
    assignment: Assignment | None
    excess: int = 0
    """After a failure, the time that found no room."""


def by_priority(front: Front) -> Picker:
    return front.best


def priority_of_pick(front: Front, tasks: list[int]) -> float:
    return front.ranking.priorities[tasks[0]]


class Strategy(NamedTuple):
    """All that one heuristic differs in from another."""

    priorities: Callable[[Orientation, Trial], Sequence[float]]
    """Higher goes first."""
    picker: Callable[[Front], Picker] = by_priority
    urgency: Callable[[Front, list[int]], float] = priority_of_pick
    """From both ends, the more urgent pick is taken; on a tie, the forward one."""
    varies: bool = False
    """Whether the priorities can differ from one trial to the next."""


class Filler:
    """Fills the stations of one problem without groups, again and again. Only forward passes know station numbers."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.totals = [sum(row) for row in problem.least_rows]
        self.longest = max(map(max, problem.least_rows))
        self.steps = 0
        """The work of all passes so far: a clock that runs the same on every machine."""
        forward = Orientation(problem, precedence_net(problem.ids, problem.precedence))
        self.forward = forward
        self._orientations = {"forward": [forward], "backward": [forward.opposite], "both": [forward, forward.opposite]}
        self._rankings: dict[tuple[object, Orientation], Ranking] = {}
        self.hopeless = (
            problem.constraints.bar_a_task
            or -1 in forward.deadlines.values()
            or (problem.cycle is not None and self.longest > problem.cycle)
        )
        """Whether some task can stand nowhere."""

    def fill(
        self, strategy: Strategy, direction: Direction, trial: Trial, budget: Budget, *, cram: bool = False
    ) -> Outcome:
        """One pass. It fails as soon as a task misses its last allowed station or the rest cannot fit any more.

        With `cram`, a forward pass instead forces such tasks in, which gives a balance to repair.
        """
        if self.hopeless or trial.cycle < self.longest:
            return Outcome(None, self.longest)
        fronts = [
            Front(orientation, self._ranking(strategy, orientation, trial), trial.cycle)
            for orientation in self._orientations[direction]
        ]
        outcome = _Pass(self, fronts, trial, budget, cram).run(strategy)
        assigned = self.problem.size - fronts[0].unassigned.bit_count()
        self.steps += self.problem.size // 4 + _STEPS_PER_TASK * assigned + sum(front.steps for front in fronts)
        return outcome

    def _ranking(self, strategy: Strategy, orientation: Orientation, trial: Trial) -> Ranking:
        if strategy.varies:
            self.steps += self.problem.size
            return Ranking(orientation, strategy.priorities(orientation, trial))
        key = strategy.priorities, orientation
        if key not in self._rankings:
            self._rankings[key] = Ranking(orientation, strategy.priorities(orientation, trial))
        return self._rankings[key]


class _Pass:
    def __init__(self, filler: Filler, fronts: list[Front], trial: Trial, budget: Budget, cram: bool) -> None:
        self._problem = filler.problem
        self._fronts = fronts
        self._trial = trial
        self._budget = budget
        self._cram = cram
        self._closed = 0
        self._spare = [trial.cycle * (trial.stations or 0) - total for total in filler.totals]
        """Per model, the idle time that the stations still to be closed may have between them."""

    def run(self, strategy: Strategy) -> Outcome:
        pickers = [(front, strategy.picker(front)) for front in self._fronts]
        first, last = self._fronts[0], self._fronts[-1]
        while first.unassigned:
            picks = []
            for front, pick in pickers:
                while not (tasks := pick()):
                    if failure := self._close(front):
                        return failure
                    if not front.unassigned:
                        return self._outcome()
                picks.append((front, tasks))
            front, tasks = picks[0] if first is last else max(picks, key=lambda pick: strategy.urgency(*pick))
            for task in tasks:
                front.take(task)
                if first is not last:
                    (last if front is first else first).forget(task)
            if len(front.stations[-1]) % 256 == 0 and self._budget.spent:
                return Outcome(None)
        return self._outcome()

    def _close(self, front: Front) -> Outcome | None:
        """Open the front's next station, or say why the pass ends here."""
        if self._budget.spent:
            return Outcome(None)
        self._closed += 1
        was_last = self._closed == self._trial.stations
        late = front.unassigned if was_last else front.due
        if self._cram:
            while overdue := late & front.enabled & front.unassigned:
                front.take(front.ranking.tasks[overdue.bit_length() - 1])
        else:
            idles = front.idle, *front.room[2]
            self._spare = [spare - idle for spare, idle in zip(self._spare, idles, strict=True)]
            excess = -min(self._spare) if self._trial.stations else 0
            if late or excess > 0:
                return Outcome(None, max(1, excess))
        front.open_station()
        return None

    def _outcome(self) -> Outcome:
        first, last = self._fronts[0], self._fronts[-1]
        if first is last:
            stations = first.stations[::-1] if first.orientation.backward else first.stations
        else:
            middle = [first.stations[-1], last.stations[-1]]
            if _fit_together(first, last.stations[-1]):
                middle = [middle[0] + middle[1]]
            stations = [*first.stations[:-1], *filter(None, middle), *reversed(last.stations[:-1])]
            if len(stations) > (self._trial.stations or len(stations)):
                return Outcome(None, 1)
        assignment = [0] * self._problem.size
        for number, tasks in enumerate(stations):
            for task in tasks:
                assignment[task] = number
        return Outcome(tuple(assignment))


def _fit_together(front: Front, tasks: list[int]) -> bool:
    room = front.room
    for task in tasks:
        left = front.ranking.after(room, task)
        if left is None or not room[1] >> front.ranking.positions[task] & 1:
            return False
        room = left
    return True
