"""The line as it stands once a result is put into practice."""

from copy import copy
from fractions import Fraction

from alb_opt.core.asked import to_keep
from alb_opt.core.line import Line
from alb_opt.core.task import Task
from alb_opt.report.balance import Balance

_NOWHERE = dict.fromkeys(("station", "station_leg", "station_worker", "station_step", "station_copies"))


def rebalanced(balance: Balance) -> Line:
    """The line with the balance in its station columns, and the cycle time, demands and rules that it was made for."""
    line, places = balance.line, _places(balance)
    return line.replace(
        tasks=(_placed(task, places.get(task.id, {})) for task in line.tasks),
        cycle_time=balance.cycle_time or None,
        demands=balance.question.demands,
        asked=to_keep(balance.question),
        notes=(),
    )


def _places(balance: Balance) -> dict[str, dict[str, object]]:
    """Each task's fields. Starts follow from the order, since every task starts as early as it can."""
    if balance.question.shape == "straight":
        return {task: {"station": number} for task, number in balance.station_of.items()}
    turn = {task: place for station in balance.stations for place, task in enumerate(station.tasks, 1)}
    return {
        step.task: {
            "station": place.station,
            "station_leg": step.leg or None,
            "station_worker": None if place.worker is None else str(place.worker),
            "station_step": Fraction(turn[step.task]),
            "station_copies": Fraction(place.copies) if balance.question.shape == "parallel" else None,
        }
        for place in balance.workplaces
        for step in place.steps
    }


def _placed(task: Task, place: dict[str, object]) -> Task:
    moved = copy(task)
    vars(moved).update(_NOWHERE | place)
    return moved
