"""Which station counts and cycle times to search for, given the incumbent."""

from collections import Counter
from collections.abc import Callable

from alb_opt.balancing.search.line_search import Target
from alb_opt.balancing.search.tasks import enough_stations
from alb_opt.balancing.search.tree_search import SLICE
from alb_opt.core.incumbent import Incumbent, Opening

_MOST_OPENINGS = 6
_STEPS_BEFORE_LEAP = 2
_BOUND_SHARE = 0.15
_LOWER_TRIAL_SHARE = 0.4


class Bisection:
    """For a cycle time, bisect while answers come quickly.

    Where a trial sticks, move outwards instead: a shorter cycle is easier to refute and a longer one to fill.
    """

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._likely_stations = 0
        self._trials: dict[int, list[int]] = {}
        self._steps_up: Counter[tuple[int, int]] = Counter()

    def targets(self, work_on: Callable[[Target], float], total_work: float) -> dict[Target, float]:
        """Each with its share of the time. The first is the likeliest to give a better balance."""
        incumbent, cycle = self._incumbent, self._incumbent.problem.cycle
        shares: dict[Target, float] = {}
        if cycle is not None:
            problem = incumbent.problem
            if incumbent.objective is None and problem.constraints.allowed and problem.layout.shape == "straight":
                # Pins are ranked by their distance from the line's end, so a likely length finds a balance sooner.
                if self._likely_stations <= incumbent.bound:
                    self._likely_stations = incumbent.bound + incumbent.bound // 20 + 1
                shares[Target(self._likely_stations, cycle)] = 8
            shares[Target((incumbent.objective or enough_stations(incumbent.problem) + 1) - 1, cycle)] = 1
            shares.setdefault(Target(incumbent.bound, cycle), _BOUND_SHARE)
            return shares
        patience = max(3 * SLICE, total_work / 20)
        for opening in incumbent.openings()[:_MOST_OPENINGS]:
            cycles = self._cycles(opening, lambda target: work_on(target) > patience)
            shares[Target(opening.stations, cycles[-1])] = 1
            shares.setdefault(Target(opening.stations, cycles[0]), _LOWER_TRIAL_SHARE)
        return shares

    def _cycles(self, opening: Opening, is_stuck: Callable[[Target], bool]) -> list[int]:
        """At most two: the lower trial and the upper one."""
        stations, shortest, longest = opening
        # The bound is very often the answer, so it is tried first.
        cycles = [cycle for cycle in self._trials.get(stations, [shortest]) if shortest <= cycle <= longest]
        if not cycles:
            cycles = [self._step_up(opening, shortest - 1)]
        elif cycles[-1] < longest and is_stuck(Target(stations, cycles[-1])):
            cycles.append(self._step_up(opening, cycles[-1]))
        # Refuting a cycle just above the bound would gain next to nothing.
        if 4 * (cycles[0] - shortest) > longest - shortest and is_stuck(Target(stations, cycles[0])):
            cycles.insert(0, (shortest + cycles[0]) // 2)
        self._trials[stations] = cycles[:1] + cycles[1:][-1:]
        return self._trials[stations]

    def _step_up(self, opening: Opening, cycle: int) -> int:
        """Halfway to the incumbent; with fine times, dozens of such steps would lead to one that is already optimal."""
        self._steps_up[opening.stations, opening.longest] += 1
        patient = self._steps_up[opening.stations, opening.longest] <= _STEPS_BEFORE_LEAP
        return (cycle + opening.longest + 1) // 2 if patient else opening.longest
