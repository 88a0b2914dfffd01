"""Bounds that see the waiting. Time runs along the whole line here: station k has the workpiece from k·c to (k + 1)·c.

On that axis a balance is a schedule for the places of a station, in which no task runs over the end of a cycle.
"""

from collections.abc import Sequence
from functools import cached_property

from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.multi_manned import LineLimits, limits_for, places_open
from alb_opt.core.precedence import Precedence, members
from alb_opt.core.problem import Problem

_MOST_TASKS_FOR_PAIRS = 400
"""On longer lines, whatever looks at every pair of tasks is left out."""
_MOST_COUNTS = 20


def waiting_bound(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """It has no certificate, and so counts as the search's word."""
    if problem.cycle is not None:
        incumbent.refute(Waiting(problem, max(1, problem.cycle)).least_stations - 1, problem.cycle, "search")
        return
    for count, shortest, longest in incumbent.openings()[:_MOST_COUNTS]:
        low, high, trial = shortest, longest, shortest
        while low <= high and not budget.spent:
            limits = limits_for(problem, count, trial)
            if Waiting(problem, limits.cycle).refutes(limits):
                incumbent.refute(count, trial, "search")
                low = trial + 1
            else:
                high = trial - 1
            trial = (low + high) // 2


class Waiting:
    """How much of the line must pass before each task starts, and after it ends, at one cycle time above zero."""

    def __init__(self, problem: Problem, cycle: int) -> None:
        self._problem, self._cycle = problem, cycle
        self._places = problem.layout.most_workers
        self._only_place = [min(places) if len(places) == 1 else None for places in places_open(problem)]

    @cached_property
    def heads(self) -> list[int]:
        return self._earliest_starts(self._problem.precedence)

    @cached_property
    def tails(self) -> list[int]:
        """The mirror image of a schedule is one too."""
        return self._earliest_starts(self._problem.precedence.reversed)

    def windows(self, stations: int) -> list[range]:
        """The stations in which each task may stand, on a line of so many."""
        return [
            range(self._stations_before(head, time), stations - self._stations_before(tail, time))
            for head, time, tail in zip(self.heads, self._problem.least_times, self.tails, strict=True)
        ]

    @cached_property
    def least_stations(self) -> int:
        """Of those that hold a task. Tasks with a head of a and a tail of b, or more, need a + their work + b."""
        times, heads, tails = self._problem.least_times, self.heads, self.tails
        length = max(map(sum, zip(heads, times, tails, strict=True)))
        latest_first = sorted(range(len(times)), key=lambda task: -heads[task])
        for tail in set(tails) if len(times) <= _MOST_TASKS_FOR_PAIRS else (0,):
            tasks = [task for task in latest_first if tails[task] >= tail]
            length = max(length, self._earliest_end(tasks, heads) + tail)
        return max(1, ceil_div(length, self._cycle))

    def refutes(self, limits: LineLimits) -> bool:
        """Every station that holds a task has a worker."""
        return self.least_stations > min(limits.stations, limits.workers)

    def _stations_before(self, start: int, time: int) -> int:
        return max(0, ceil_div(start + time, self._cycle) - 1)

    def _earliest_starts(self, precedence: Precedence) -> list[int]:
        times, cycle = self._problem.least_times, self._cycle
        starts = [0] * len(times)
        for task in precedence.order:
            predecessors = precedence.predecessors[task]
            start = max([starts[before] + times[before] for before in predecessors], default=0)
            if len(predecessors) > 1 and len(times) <= _MOST_TASKS_FOR_PAIRS:
                forerunners = sorted(members(precedence.reversed.followers[task]), key=starts.__getitem__, reverse=True)
                start = max(start, self._earliest_end(forerunners, starts))
            if start % cycle + times[task] > cycle:
                start += -start % cycle
            starts[task] = start
        return starts

    def _earliest_end(self, latest_first: Sequence[int], starts: Sequence[int]) -> int:
        """The tasks that cannot start before some moment share all the places from then on, or need their own."""
        times, places, only_place = self._problem.least_times, self._places, self._only_place
        end = work = 0
        tied_work = [0] * places
        for task in latest_first:
            work += times[task]
            needed = -(-work // places)
            if (place := only_place[task]) is not None:
                tied_work[place] += times[task]
                needed = max(needed, tied_work[place])
            end = max(end, starts[task] + needed)
        return end
