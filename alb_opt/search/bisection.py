"""Which station counts and cycle times to search for, given the incumbent."""

import math
from collections import Counter
from collections.abc import Callable

from alb_opt.core.incumbent import Incumbent, Opening
from alb_opt.search.line_search import Target
from alb_opt.search.tasks import enough_stations
from alb_opt.search.tree_search import SLICE

_MOST_OPENINGS = 6
_STEPS_BEFORE_LEAP = 2
_BOUND_SHARE = 0.15
_LOWER_TRIAL_SHARE = 0.4
_LEAST_GAP_TO_PROBE = 6
_PROBES_SHARE = 0.25
_GOLDEN_STEP = 0.618


class Bisection:
    """For a cycle time, bisect while answers come quickly.

    Where a trial sticks, move outwards instead: a shorter cycle is easier to refute and a longer one to fill.
    That does not always hold: a tight cycle leaves so few loads that a balance may be found there first. So once both
    trials stick, a third one probes the cycles between them.
    """

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._likely_stations = 0
        self._trials: dict[int, list[int]] = {}
        self._steps_up: Counter[tuple[int, int]] = Counter()
        self._probes: dict[int, int] = {}
        self._probes_made = 0
        self._work_on_probes = 0.0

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
            # A trial that is hopeless counts as endless work. Probes beside it would keep the 0-1 model waiting.
            if cycles[-1] == opening.longest and patience < work_on(Target(opening.stations, cycles[-1])) < math.inf:
                for probe in self._probe(opening, work_on, 2 * patience, total_work):
                    shares.setdefault(Target(opening.stations, probe), 1)
        return shares

    def _probe(
        self, opening: Opening, work_on: Callable[[Target], float], patience: float, total_work: float
    ) -> list[int]:
        """At most one cycle. Those that follow one another are spread out, and mostly near the bound."""
        stations, shortest, longest = opening
        if longest - shortest < _LEAST_GAP_TO_PROBE:
            return []
        if (cycle := self._probes.get(stations)) is not None:
            work = work_on(Target(stations, cycle))
            if shortest < cycle < longest and work <= patience:
                return [cycle]
            self._work_on_probes += patience if math.isinf(work) else work
            del self._probes[stations]
        # A new search has had no work and so goes first. Without this cap, probes would starve the two trials.
        if self._work_on_probes > _PROBES_SHARE * total_work:
            return []
        self._probes_made += 1
        part = round(1_000 * (self._probes_made * _GOLDEN_STEP % 1) ** 2)
        self._probes[stations] = shortest + 1 + (longest - shortest - 2) * part // 1_000
        return [self._probes[stations]]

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
