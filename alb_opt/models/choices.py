"""Which stations each task gets a binary for."""

from bisect import bisect_left, bisect_right
from dataclasses import replace

from alb_opt.bounds.tightening import station_windows
from alb_opt.core.budget import Budget
from alb_opt.core.problem import Assignment, Problem
from alb_opt.models.peeling import peel
from alb_opt.models.solvers.program import require_room

# The windows' cost and the smallest useful model both grow by about this many coefficients a task.
TERMS_PER_TASK = 40


def station_choices(
    problem: Problem, cycle: int, stations: int, budget: Budget, start: Assignment | None = None
) -> list[list[int]]:
    """Enough stations for the best balance within the station count and the cycle time, and for `start` too.

    A task with no choice refutes the pair.
    """
    require_room(TERMS_PER_TASK * problem.size, budget)
    earliest, latest = _windows(problem, cycle, stations, budget)
    allowed = {task: sorted(choices) for task, choices in problem.rules.allowed.items()}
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


def _windows(problem: Problem, cycle: int, stations: int, budget: Budget) -> tuple[list[int], list[int]]:
    """Narrowed from the start of the line, and then in the same way on its mirror image."""
    earliest, latest = station_windows(problem, cycle, stations)
    for _ in range(2):
        require_room(0, budget)
        _follow_rules(problem, earliest)
        peel(problem.precedence, problem.times, cycle, stations, earliest, latest)
        earliest, latest = [stations - 1 - k for k in latest], [stations - 1 - k for k in earliest]
        allowed = {task: frozenset(stations - 1 - k for k in listed) for task, listed in problem.rules.allowed.items()}
        problem = replace(
            problem, precedence=problem.precedence.reversed, rules=replace(problem.rules, allowed=allowed)
        )
    return earliest, latest


def _follow_rules(problem: Problem, earliest: list[int]) -> None:
    """A task at its earliest station shares it with each predecessor that has the same one, so they must get along."""
    rules, precedence = problem.rules, problem.precedence
    apart = {*rules.apart, *((other, one) for one, other in rules.apart)}
    shared_zones: dict[int, frozenset[str] | None] = {}
    for task in precedence.order:
        predecessors = precedence.predecessors[task]
        station = max([earliest[task], *(earliest[before] for before in predecessors)])
        mates = [before for before in predecessors if earliest[before] == station]
        choices = [zones for zones in (rules.zones.get(task), *map(shared_zones.get, mates)) if zones is not None]
        common = frozenset.intersection(*choices) if choices else None
        least = station + (common == frozenset() or any((task, mate) in apart for mate in mates))
        earliest[task] = min((k for k in rules.allowed.get(task, ()) if k >= least), default=least)
        shared_zones[task] = common if earliest[task] == station else rules.zones.get(task)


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
