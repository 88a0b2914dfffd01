"""One station more, by cutting the station that holds the lowest level in two."""

from itertools import accumulate

from alb_opt.core.balance import Assignment
from alb_opt.fuzzy_times.problem import FuzzyProblem
from alb_opt.fuzzy_times.shortlist import Grader

ATTEMPTS = 3


def split(fuzzy: FuzzyProblem, assignment: Assignment) -> Assignment | None:
    """No station's level falls. None if the rules allow no cut, as when they number the stations."""
    ungrouped, merged = fuzzy.merged
    station_of = merged.shrink(assignment)
    tasks_at: dict[int, list[int]] = {}
    for task in ungrouped.low.precedence.order:
        tasks_at.setdefault(station_of[task], []).append(task)
    loads = ungrouped.loads(station_of)
    shared = [station for station, tasks in tasks_at.items() if len(tasks) > 1]
    grader = Grader(ungrouped)
    shared.sort(key=lambda station: (grader.station(*loads[station])[0], -sum(loads[station])))
    for station in shared[:ATTEMPTS]:
        tasks = tasks_at[station]
        # The tasks are in a workable order, so any cut keeps the precedences. Take the one nearest the middle.
        *before, total = accumulate(ungrouped.low.least_times[task] + ungrouped.spreads[task] for task in tasks)
        cut = 1 + min(range(len(before)), key=lambda place: abs(2 * before[place] - total))
        later = set(tasks[cut:])
        candidate = [old + 1 if old > station or task in later else old for task, old in enumerate(station_of)]
        if ungrouped.low.accepts(candidate):
            return merged.expand(candidate)
    return None
