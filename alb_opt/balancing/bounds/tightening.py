"""Preprocessing that keeps every valid balance: longer task times and narrower station windows."""

from collections.abc import Sequence

from alb_opt.balancing.bounds.closed_form import CLOSED_FORMS
from alb_opt.core.exact import ceil_div
from alb_opt.core.precedence import Precedence, members
from alb_opt.core.problem import Problem

_MOST_TASKS_TO_RAISE = 400
_MOST_CYCLE_FOR_SUMS = 200_000
_MOST_FORCED = 64


def raised_times(problem: Problem, cycle: int) -> tuple[int, ...]:
    """Each time plus the idle time that no station holding that task can avoid. The same loads fit as before."""
    times = list(problem.least_times)
    if problem.size > _MOST_TASKS_TO_RAISE or max(times) > cycle:
        return problem.least_times
    mates = _possible_mates(problem.precedence, times, cycle)
    for task in sorted(range(problem.size), key=lambda task: -times[task]):
        # Each task sees the times raised so far, so no idle time is handed out twice.
        room = cycle - times[task]
        times[task] += room - _fullest([times[mate] for mate in members(mates[task]) if times[mate] <= room], room)
    return tuple(times)


def station_windows(problem: Problem, cycle: int, stations: int) -> tuple[list[int], list[int]]:
    """Each task's earliest and latest station, from 0. An earliest beyond the latest refutes the station count."""
    heads = [stations_needed(problem.precedence.reversed, row, cycle) for row in problem.least_rows]
    tails = [stations_needed(problem.precedence, row, cycle) for row in problem.least_rows]
    earliest = [max(needed) - 1 for needed in zip(*heads, strict=True)]
    latest = [stations - max(needed) for needed in zip(*tails, strict=True)]
    return earliest, latest


def stations_needed(precedence: Precedence, times: Sequence[int], cycle: int) -> list[int]:
    """For each task, the fewest stations from its own to the end of the line."""
    cycle = max(cycle, 1)
    needed = [1] * len(times)
    for name, form in CLOSED_FORMS.items():
        if name == "capacity" or (max(times) <= cycle and len(times) <= 2_000):
            pricing = form(times, cycle)
            weights = precedence.positional_weights(pricing.prices)
            needed = [max(old, ceil_div(weight, pricing.worth)) for old, weight in zip(needed, weights, strict=True)]
    # Suppose that a task stands at its latest station. A successor with the same latest station can stand neither
    # earlier nor later, so it shares that station, as do those forced on it in turn. If they do not fit together,
    # the task needs one station more. Forgetting some of them only weakens this.
    forced_with = [0] * len(times)
    for task in reversed(precedence.order):
        later = precedence.successors[task]
        needed[task] = max([needed[task], *(needed[after] for after in later)])
        together = 1 << task
        for after in later:
            if needed[after] == needed[task]:
                together |= forced_with[after]
        if sum(times[member] for member in members(together)) > cycle:
            needed[task] += 1
            together = 1 << task
        forced_with[task] = together if together.bit_count() <= _MOST_FORCED else 1 << task
    return needed


def _possible_mates(precedence: Precedence, times: Sequence[int], cycle: int) -> list[int]:
    """For each task, the bitset of tasks that could share its station, given all that lies between the two."""
    followers, forerunners = precedence.followers, precedence.reversed.followers
    mates = [((1 << len(times)) - 1) ^ (1 << task | followers[task] | forerunners[task]) for task in range(len(times))]
    for task in range(len(times)):
        reached, frontier = 0, list(precedence.successors[task])
        while frontier:
            after = frontier.pop()
            if reached >> after & 1:
                continue
            reached |= 1 << after
            between = sum(times[other] for other in members(followers[task] & forerunners[after]))
            if times[task] + between + times[after] <= cycle:
                mates[task] |= 1 << after
                mates[after] |= 1 << task
                frontier.extend(precedence.successors[after])
    return mates


def _fullest(times: Sequence[int], room: int) -> int:
    """An upper bound on the largest sum of some of the times that fits the room; exact unless the room is huge."""
    if room > _MOST_CYCLE_FOR_SUMS:
        return min(room, sum(times))
    # Bit s of `sums` says whether some of the times add up to s.
    sums, fitting = 1, (2 << room) - 1
    for time in times:
        sums |= sums << time & fitting
        if sums >> room:
            break
    return sums.bit_length() - 1
