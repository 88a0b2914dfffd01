"""A first balance of a very large line in near-linear time: each station takes the longest free task that fits.

The warm start's passes keep sets of tasks for each model and zone, which takes seconds on the largest lines.
"""

from bisect import bisect_right, insort
from operator import sub

from alb_opt.balancing.heuristics.filling import supported_by
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Label
from alb_opt.core.grouping import merge_groups
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem

SOURCE = "heuristics"
_LEAST_TIMES = 4_000
"""Tasks × rows of times. On a smaller line the warm start's first balance comes at once."""
_MOST_TASKS_TRIED = 16
_FIRST_RISE = 400
"""A cycle time that fails rises by at least one part in this many, and by twice as much the next time."""
_BISECTIONS = 3


def quick_balance(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """The first balance is sought even past the deadline, as reading the line took longer than this will."""
    is_large = problem.size * len(problem.least_rows) >= _LEAST_TIMES
    if not is_large or incumbent.balance is not None or problem.constraints.beyond(supported_by("both")):
        return
    merged = merge_groups(problem)
    packer = _Packer(merged.problem, budget)
    if packer.problem.constraints.bar_a_task:
        return
    stations = packer.pack(problem.cycle) if problem.cycle is not None else _on_few_stations(packer, budget)
    if stations is not None:
        incumbent.offer(merged.expand(stations), SOURCE)


def _on_few_stations(packer: "_Packer", budget: Budget) -> list[int] | None:
    """Raise the cycle time by the share of stations too many until they suffice, and then bisect a little."""
    problem = packer.problem
    assert problem.station_range is not None
    count, total = problem.station_range[0], max(map(sum, problem.least_rows))
    cycle = too_short = problem.least_cycle(count)
    rise = 1 + cycle // _FIRST_RISE
    while (best := packer.pack(cycle)) is not None and max(best) >= count:
        if cycle >= total:
            return None
        too_short, cycle = cycle, max(cycle + rise, cycle * (max(best) + 1) // count)
        rise *= 2
    for _ in range(_BISECTIONS):
        middle = (too_short + cycle) // 2
        if middle == too_short or budget.spent or (stations := packer.pack(middle)) is None:
            break
        if max(stations) < count:
            best, cycle = stations, middle
        else:
            too_short = middle
    return best


class _Packer:
    """The problem has no groups. With several models, a task is as long as on its longest."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem = problem
        self._budget = budget
        self._times = list(zip(*problem.least_rows, strict=True))
        self._lengths = [max(times) for times in self._times]

    def pack(self, cycle: int) -> list[int] | None:
        """Each task's station. None if a task is too long, or the run was stopped."""
        problem, lengths = self.problem, self._lengths
        missing = [len(before) for before in problem.precedence.predecessors]
        free = sorted((task for task, count in enumerate(missing) if not count), key=lengths.__getitem__)
        station_of, number = [0] * problem.size, 0
        while free:
            if lengths[free[-1]] > cycle or self._budget.stopped:
                return None
            station = _OpenStation(problem, cycle)
            while (place := self._longest_that_fits(free, station)) is not None:
                task = free.pop(place)
                station.take(task, self._times[task])
                station_of[task] = number
                for later in problem.precedence.successors[task]:
                    missing[later] -= 1
                    if not missing[later]:
                        insort(free, later, key=lengths.__getitem__)
            number += 1
        return station_of

    def _longest_that_fits(self, free: list[int], station: "_OpenStation") -> int | None:
        end = bisect_right(free, min(station.idle), key=self._lengths.__getitem__)
        for place in range(end - 1, max(-1, end - 1 - _MOST_TASKS_TRIED), -1):
            if station.admits(free[place]):
                return place
        return None


class _OpenStation:
    def __init__(self, problem: Problem, cycle: int) -> None:
        self.idle = [cycle] * len(problem.least_rows)
        self._constraints = problem.constraints
        self._labels: frozenset[Label] | None = None
        self._barred: set[int] = set()
        self._usages = [(limit, limit.unused) for limit in problem.constraints.load_limits]

    def admits(self, task: int) -> bool:
        """Going by the constraints alone."""
        if not self._constraints:
            return True
        own = self._constraints.labels.get(task)
        if task in self._barred or (own is not None and self._labels is not None and not own & self._labels):
            return False
        return all(limit.usage_with(usage, task) is not None for limit, usage in self._usages)

    def take(self, task: int, times: tuple[int, ...]) -> None:
        self.idle = list(map(sub, self.idle, times))
        if not self._constraints:
            return
        if (own := self._constraints.labels.get(task)) is not None:
            self._labels = own if self._labels is None else own & self._labels
        self._barred.update(self._constraints.conflicts_of.get(task, ()))
        self._usages = [(limit, limit.usage_with(usage, task)) for limit, usage in self._usages]
