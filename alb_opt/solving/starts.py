"""Balances that the user brings: a starting balance, and today's stations."""

from collections.abc import Hashable, Iterable

from alb_opt.checking.balance import violations
from alb_opt.core.errors import InputError
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.question import Question
from alb_opt.core.result import Result

Start = Result | Iterable[Iterable[Hashable]]


def offer_starts(line: Line, question: Question, incumbent: Incumbent, initial: Start | None, *, today: bool) -> None:
    """A given start must be valid. Today's stations are merely tried, as they are often the reason for solving."""
    if initial is not None:
        stations = _listed(line, initial)
        if broken := violations(line, question, stations):
            raise InputError(f"the starting balance is not valid: {broken[0].message}")
        station_of = {task: number for number, tasks in enumerate(stations) for task in tasks}
        incumbent.offer([station_of[task.id] for task in line.tasks], "start")
    current = [task.station - 1 for task in line.tasks if task.station is not None]
    if today and len(current) == len(line.tasks):
        incumbent.offer(current, "today")


def _listed(line: Line, initial: Start) -> list[list[str]]:
    """The order within a station is ours to choose."""
    given = [station.tasks for station in initial.stations] if isinstance(initial, Result) else initial
    rank = {task: position for position, task in enumerate(line.workable_order)}
    try:
        return [sorted(map(str, tasks), key=lambda task: rank.get(task, -1)) for tasks in given]
    except TypeError:
        raise InputError("a starting balance is a list of stations, each a list of task ids") from None
