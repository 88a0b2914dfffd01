"""Which stations each task gets a binary for."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import replace

from alb_opt.balancing.bounds.tightening import station_windows
from alb_opt.balancing.models.peeling import peel
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Label
from alb_opt.core.problem import Problem
from alb_opt.mip.program import require_room

# The windows' cost and the smallest useful model both grow by about this many coefficients a task.
TERMS_PER_TASK = 40


def station_choices(problem: Problem, cycle: int, stations: int, budget: Budget) -> list[list[int]]:
    """Enough stations for the best balance within the station count and the cycle time.

    A task with no choice refutes the pair.
    """
    require_room(TERMS_PER_TASK * problem.size, budget)
    earliest, latest = _windows(problem, cycle, stations, budget)
    allowed = {task: sorted(choices) for task, choices in problem.constraints.allowed.items()}
    usable = usable_stations(problem, stations)
    options = [allowed.get(task, usable) for task in range(problem.size)]
    cuts = [
        (bisect_left(listed, first), bisect_right(listed, last))
        for listed, first, last in zip(options, earliest, latest, strict=True)
    ]
    require_room(sum(max(0, end - begin) for begin, end in cuts), budget)
    return [listed[begin:end] for listed, (begin, end) in zip(options, cuts, strict=True)]


def enough_stations(problem: Problem) -> int:
    """If any balance exists, one exists on so many stations."""
    return max(problem.constraints.named_stations, default=-1) + 1 + problem.size


def _windows(problem: Problem, cycle: int, stations: int, budget: Budget) -> tuple[list[int], list[int]]:
    """Narrowed from the start of the line, and then in the same way on its mirror image."""
    earliest, latest = station_windows(problem, cycle, stations)
    allowed = problem.constraints.allowed
    for _ in range(2):
        require_room(0, budget)
        _follow_constraints(problem, allowed, earliest)
        peel(problem.precedence, problem.least_times, cycle, stations, earliest, latest)
        earliest, latest = [stations - 1 - k for k in latest], [stations - 1 - k for k in earliest]
        allowed = {task: frozenset(stations - 1 - k for k in listed) for task, listed in allowed.items()}
        problem = replace(problem, precedence=problem.precedence.reversed)
    return earliest, latest


def _follow_constraints(problem: Problem, allowed: Mapping[int, frozenset[int]], earliest: list[int]) -> None:
    """A task at its earliest station shares it with each predecessor that has the same one, so they must get along."""
    labels, conflicts = problem.constraints.labels, problem.constraints.conflicts_of
    precedence = problem.precedence
    # For each task, the labels that are left if it stands at its earliest station; None if any will do.
    labels_left: dict[int, frozenset[Label] | None] = {}
    for task in precedence.order:
        predecessors = precedence.predecessors[task]
        station = max([earliest[task], *(earliest[before] for before in predecessors)])
        mates = [before for before in predecessors if earliest[before] == station]
        choices = [left for left in (labels.get(task), *map(labels_left.get, mates)) if left is not None]
        common = frozenset.intersection(*choices) if choices else None
        clashes = common == frozenset() or not set(mates).isdisjoint(conflicts.get(task, ()))
        least = station + 1 if clashes else station
        earliest[task] = min((k for k in allowed.get(task, ()) if k >= least), default=least)
        labels_left[task] = common if earliest[task] == station else labels.get(task)


def usable_stations(problem: Problem, stations: int) -> list[int]:
    """Tasks can always close up towards the start, or towards a named station. The last may be needed."""
    usable: list[int] = []
    for anchor in sorted({0, stations - 1, *problem.constraints.named_stations}):
        first = max(anchor, usable[-1] + 1) if usable else anchor
        usable.extend(range(first, min(anchor + problem.size, stations)))
    return usable
