"""Showing that an engine's bound is false, where that takes no search.

A valid balance is a counterexample to every bound above its objective. The balances tried here are naive, and each is
believed only after `violations` has passed it, so no true bound can be refused.
"""

from collections.abc import Iterator
from fractions import Fraction

from alb_opt.checking.balance import TaskLists, violations
from alb_opt.checking.claims import exceeds
from alb_opt.checking.shapes.base import Shape
from alb_opt.core.exact import common_unit, shown
from alb_opt.core.line import Line
from alb_opt.core.question import Question
from alb_opt.core.timing import Timing

_BISECTION_STEPS = 12
"""Any capacity that fits will do, so the bisection need not run to its end."""


def naive_balance(shape: Shape) -> str | None:
    """How a valid balance is found without search, if one is."""
    line, question, times = shape.line, shape.question, shape.times
    for how, stations in _naive_balances(line, question, _NextFit(line, times)):
        if not violations(line, question, stations, times):
            return how
    return None


def why_impossible(shape: Shape, bound: float) -> str | None:
    """Why the bound cannot be true. None proves nothing."""
    line, question, times = shape.line, shape.question, shape.times
    filler = _NextFit(line, times)
    for how, stations in _naive_balances(line, question, filler):
        objective = shape.objective(shape.completed(stations))
        if exceeds(bound, objective) and not violations(line, question, stations, times):
            return f"{how} gives a valid balance with an objective of {shown(objective, 8)}"

    # A bound past the worst possible balance says that none exists, and the status for that is 'infeasible'.
    # An engine that is stopped just after refuting the worst may be one step past it.
    if question.station_range is None:
        # Empty stations help only to reach a station that a rule or today's balance names.
        last_named = max(max((task.station or 0, *task.allowed_stations)) for task in line.tasks)
        worst = Fraction(last_named + sum(times.workers.values()) * question.most_copies)
        one_past = worst + 1
    else:
        factor = question.station_range[1] if question.type == "E" else 1
        worst = factor * filler.all_work * filler.unit
        one_past = worst + factor * filler.unit
    if exceeds(bound, one_past):
        return f"if this line has a balance at all, it has one with an objective of at most {shown(worst, 8)}"
    return None


class _NextFit:
    """Takes the tasks in a workable order, and opens a station whenever the next does not fit. Times are in units."""

    def __init__(self, line: Line, times: Timing) -> None:
        rows = list(times.binding.values())
        self.unit = common_unit(time for row in rows for time in row.values())
        self._times = {task: [row[task] // self.unit for row in rows] for task in line.workable_order}
        self.all_work: int = max(map(sum, zip(*self._times.values(), strict=True)))

    def fill(self, capacity: int) -> list[list[str]]:
        stations: list[list[str]] = []
        loads: list[int] = []
        for task, times in self._times.items():
            if stations:
                loads = [load + time for load, time in zip(loads, times, strict=True)]
            if not stations or max(loads) > capacity:
                stations.append([])
                loads = times
            stations[-1].append(task)
        return stations

    def spread_over(self, count: int) -> list[list[str]]:
        """Exactly `count` stations, at about the least capacity that needs no more."""
        too_small, enough = self.all_work // count - 1, self.all_work
        for _ in range(_BISECTION_STEPS):
            middle = (too_small + enough) // 2
            if len(self.fill(middle)) <= count:
                enough = middle
            else:
                too_small = middle
        stations = self.fill(enough)
        return stations + [[] for _ in range(count - len(stations))]


def _naive_balances(line: Line, question: Question, filler: _NextFit) -> Iterator[tuple[str, TaskLists]]:
    in_order = "filling the stations in a workable order"
    if question.cycle_time is not None:
        yield in_order, filler.fill(question.cycle_time // filler.unit)
        yield "one task to a station", [[task] for task in line.workable_order]
    elif question.station_range is not None:
        for count in sorted(set(question.station_range)):
            yield in_order, filler.spread_over(count)
