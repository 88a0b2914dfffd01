"""Preprocessing that keeps every valid balance: longer task times and narrower station windows."""

from collections.abc import Sequence

from alb_opt.bounds.closed_form import CLOSED_FORMS
from alb_opt.core.exact import ceil_div
from alb_opt.core.precedence import Precedence, members
from alb_opt.core.problem import Problem

_MOST_TASKS_TO_RAISE = 400
_MOST_CYCLE_FOR_SUMS = 200_000


def raised_times(problem: Problem, cycle: int) -> tuple[int, ...]:
    """Each time plus the idle time that no station holding that task can avoid. The same loads fit as before."""
    times = list(problem.times)
    if problem.size > _MOST_TASKS_TO_RAISE or max(times) > cycle:
        return problem.times
    mates = _possible_mates(problem.precedence, times, cycle)
    for task in sorted(range(problem.size), key=lambda task: -times[task]):
        room = cycle - times[task]
        times[task] += room - _fullest([times[mate] for mate in members(mates[task]) if times[mate] <= room], room)
    return tuple(times)


def station_windows(problem: Problem, cycle: int, stations: int) -> tuple[list[int], list[int]]:
    """Each task's earliest and latest station, from 0. An earliest beyond the latest refutes the station count."""
    heads = [stations_needed(problem.precedence.reversed, row, cycle) for row in problem.rows]
    tails = [stations_needed(problem.precedence, row, cycle) for row in problem.rows]
    return [max(needs) - 1 for needs in zip(*heads, strict=True)], [
        stations - max(needs) for needs in zip(*tails, strict=True)
    ]


def stations_needed(precedence: Precedence, times: Sequence[int], cycle: int) -> list[int]:
    """For each task, the fewest stations from its own to the end of the line."""
    cycle = max(cycle, 1)
    needs = [1] * len(times)
    for name, form in CLOSED_FORMS.items():
        if name == "capacity" or (max(times) <= cycle and len(times) <= 2_000):
            pricing = form(times, cycle)
            weights = precedence.positional_weights(pricing.prices)
            needs = [max(need, ceil_div(weight, pricing.worth)) for need, weight in zip(needs, weights, strict=True)]
    # A task that stands as late as it can shares that station with every follower that must stand there too.
    crowds = [0] * len(times)
    for task in reversed(precedence.order):
        later = precedence.successors[task]
        needs[task] = max([needs[task], *(needs[after] for after in later)])
        crowd = 1 << task
        for after in later:
            crowd |= crowds[after] if needs[after] == needs[task] else 0
        if sum(times[member] for member in members(crowd)) > cycle:
            needs[task], crowd = needs[task] + 1, 1 << task
        crowds[task] = crowd if crowd.bit_count() <= 64 else 1 << task
    return needs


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
    sums, fitting = 1, (2 << room) - 1
    for time in times:
        sums |= sums << time & fitting
        if sums >> room:
            break
    return sums.bit_length() - 1
