"""Balances that the user brings: a starting balance, and today's stations."""

from alb_opt.checking.balance import violations
from alb_opt.checking.given import GivenBalance, listed_stations
from alb_opt.core.errors import InputError
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.question import Question


def offer_starts(
    line: Line, question: Question, incumbent: Incumbent, initial: GivenBalance | None, *, today: bool
) -> None:
    """A given start must be valid. Today's stations are merely tried, as they are often the reason for solving."""
    if initial is not None:
        stations = listed_stations(line, initial, reorder=True)
        if broken := violations(line, question, stations):
            raise InputError(f"the starting balance is not valid: {broken[0].message}")
        station_of = {task: number for number, tasks in enumerate(stations) for task in tasks}
        incumbent.offer([station_of[task.id] for task in line.tasks], "start")
    current = [task.station - 1 for task in line.tasks if task.station is not None]
    if today and len(current) == len(line.tasks):
        incumbent.offer(current, "today")
