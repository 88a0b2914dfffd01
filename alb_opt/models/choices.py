"""Which stations each task gets a binary for."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from alb_opt.bounds.tightening import station_windows
from alb_opt.core.budget import Budget
from alb_opt.core.problem import Assignment, Problem
from alb_opt.models.peeling import peel
from alb_opt.models.program import require_room

# The windows' cost and the smallest useful model both grow by about this many coefficients a task.
_TERMS_PER_TASK = 40


def station_choices(
    problem: Problem, cycle: int, stations: int, budget: Budget, start: Assignment | None = None
) -> list[list[int]]:
    """Enough stations for the best balance within the station count and the cycle time, and for `start` too.

    A task with no choice refutes the pair.
    """
    require_room(_TERMS_PER_TASK * problem.size, budget)
    earliest, latest = station_windows(problem, cycle, stations)
    allowed = {task: sorted(choices) for task, choices in problem.rules.allowed.items()}
    _follow_pins(problem, allowed, earliest, latest)
    peel(problem.precedence, problem.times, cycle, stations, earliest, latest)
    earliest, latest = _mirrored(earliest, latest, stations)
    peel(problem.precedence.reversed, problem.times, cycle, stations, earliest, latest)
    earliest, latest = _mirrored(earliest, latest, stations)
    usable = _usable_stations(problem, stations)
    options = [allowed.get(task, usable) for task in range(problem.size)]
    cuts = [
        (bisect_left(listed, first), bisect_right(listed, last))
        for listed, first, last in zip(options, earliest, latest, strict=True)
    ]
    require_room(sum(max(0, end - begin) for begin, end in cuts), budget)
    choices = [listed[begin:end] for listed, (begin, end) in zip(options, cuts, strict=True)]
    if start is None:
        return choices
    return [sorted({*listed, station}) for listed, station in zip(choices, start, strict=True)]


def enough_stations(problem: Problem) -> int:
    """If any balance exists, one exists on so many stations."""
    return max(_numbered_stations(problem), default=-1) + 1 + problem.size


def _mirrored(earliest: list[int], latest: list[int], stations: int) -> tuple[list[int], list[int]]:
    return [stations - 1 - last for last in latest], [stations - 1 - first for first in earliest]


def _numbered_stations(problem: Problem) -> set[int]:
    rules = problem.rules
    homes = rules.homes.values() if rules.max_moves is not None else ()
    return {station for stations in (*rules.allowed.values(), *homes) for station in stations}


def _usable_stations(problem: Problem, stations: int) -> list[int]:
    """Tasks can always close up towards the start, or towards a station that a rule names. The last may be needed."""
    usable: list[int] = []
    for anchor in sorted({0, stations - 1, *_numbered_stations(problem)}):
        usable.extend(range(max(anchor, usable[-1] + 1 if usable else 0), min(anchor + problem.size, stations)))
    return usable


def _follow_pins(problem: Problem, allowed: dict[int, list[int]], earliest: list[int], latest: list[int]) -> None:
    """Narrow the windows to the allowed stations, and pass that on along the arcs."""
    precedence = problem.precedence
    for task in precedence.order:
        earliest[task] = max([earliest[task], *(earliest[before] for before in precedence.predecessors[task])])
        earliest[task] = _first_from(allowed.get(task, ()), earliest[task])
    for task in reversed(precedence.order):
        latest[task] = min([latest[task], *(latest[after] for after in precedence.successors[task])])
        latest[task] = max((k for k in allowed.get(task, ()) if k <= latest[task]), default=latest[task])


def _first_from(stations: Sequence[int], least: int) -> int:
    return next((station for station in stations if station >= least), least)
