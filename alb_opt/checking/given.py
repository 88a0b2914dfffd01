"""A balance as users pass it: a result, its document, its stations, or lists of task ids."""

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.result import Result
from alb_opt.core.station import Station

GivenBalance = Result | Mapping[str, Any] | Iterable[Station | Iterable[Hashable]]


def listed_stations(line: Line, given: GivenBalance, *, reorder: bool = False) -> list[list[str]]:
    """Each station's ids. A set has no order of its own, so it gets a workable one; with `reorder`, every station."""
    stations = (
        given.stations if isinstance(given, Result) else given.get("stations") if isinstance(given, Mapping) else given
    )
    groups: list[Any] = [_tasks_of(station) for station in stations] if isinstance(stations, Iterable) else [stations]
    if any(isinstance(tasks, str) or not isinstance(tasks, Iterable) for tasks in groups):
        raise InputError("a balance is a list of stations, each a list of task ids")
    if not groups:
        raise InputError("the balance has no stations")
    rank = {task: place for place, task in enumerate(line.workable_order)}
    return [
        sorted(map(str, tasks), key=lambda task: rank.get(task, -1))
        if reorder or isinstance(tasks, Set)
        else [*map(str, tasks)]
        for tasks in groups
    ]


def _tasks_of(station: object) -> Any:
    if isinstance(station, Mapping):
        return station.get("tasks")
    return station.tasks if isinstance(station, Station) else station
