"""Which station counts and cycle times are worth searching for, given the incumbent."""

from collections import Counter
from collections.abc import Callable

from alb_opt.core.incumbent import Incumbent, Opening
from alb_opt.search.attempts import Target
from alb_opt.search.exploration import SLICE

_MOST_OPENINGS = 6
_STEPS_BEFORE_LEAP = 2


class Agenda:
    """For a cycle time, bisect while answers come quickly.

    Where a trial sticks, move outwards instead: a shorter cycle is easier to refute and a longer one to fill.
    """

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._trials: dict[int, list[int]] = {}
        self._steps_up: Counter[tuple[int, int]] = Counter()

    def targets(self, work_on: Callable[[Target], float], total_work: float) -> list[Target]:
        """The first is the likeliest to give a better balance."""
        problem = self._incumbent.problem
        if problem.cycle is not None:
            fewer = (self._incumbent.objective or problem.size + 1) - 1
            return [Target(stations, problem.cycle) for stations in dict.fromkeys((fewer, self._incumbent.bound))]
        patience = max(3 * SLICE, total_work / 50)
        return [
            Target(opening.stations, cycle)
            for opening in self._incumbent.openings()[:_MOST_OPENINGS]
            for cycle in reversed(self._cycles(opening, lambda target: work_on(target) > patience))
        ]

    def _cycles(self, opening: Opening, is_stuck: Callable[[Target], bool]) -> list[int]:
        """At most two: the lower trial and the upper one."""
        stations, shortest, longest = opening
        # The bound is very often the answer, so it is tried first.
        cycles = [cycle for cycle in self._trials.get(stations, [shortest]) if shortest <= cycle <= longest]
        if not cycles:
            cycles = [self._step_up(opening, shortest - 1)]
        elif cycles[-1] < longest and is_stuck(Target(stations, cycles[-1])):
            cycles.append(self._step_up(opening, cycles[-1]))
        if cycles[0] > shortest and is_stuck(Target(stations, cycles[0])):
            cycles.insert(0, (shortest + cycles[0]) // 2)
        self._trials[stations] = cycles[:1] + cycles[1:][-1:]
        return self._trials[stations]

    def _step_up(self, opening: Opening, cycle: int) -> int:
        """Halfway to the incumbent; with fine times, dozens of such steps would lead to one that is already optimal."""
        self._steps_up[opening.stations, opening.longest] += 1
        patient = self._steps_up[opening.stations, opening.longest] <= _STEPS_BEFORE_LEAP
        return (cycle + opening.longest + 1) // 2 if patient else opening.longest
