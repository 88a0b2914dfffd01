"""A balance as users pass it: a result, its document, its stations, or lists of task ids."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import plain
from alb_opt.core.line import Line
from alb_opt.core.precedence import Precedence
from alb_opt.core.result import Result
from alb_opt.core.station import Station, work_at
from alb_opt.core.task import Task
from alb_opt.core.work import SIDES, StationWork, worker_named

GivenBalance = Result | Mapping[str, Any] | Iterable[Station | StationWork | Mapping[str, Any] | Iterable[Hashable]]


def listed_stations(line: Line, given: GivenBalance, *, reorder: bool = False) -> list[StationWork]:
    """Each station's work. A set has no order of its own, so it gets a workable one; with `reorder`, every station."""
    stations: object = given
    if isinstance(given, Result):
        stations = given.stations
    elif isinstance(given, Mapping):
        stations = given.get("stations")
    if not isinstance(stations, Iterable):
        raise InputError("a balance is a list of stations, each a list of task ids")
    rank = {task: place for place, task in enumerate(line.workable_order)}
    listed = []
    for station in stations:
        work = _work_of(station)
        if reorder or isinstance(station, Set):
            work = replace(work, tasks=tuple(sorted(work.tasks, key=lambda task: rank.get(task, -1))))
        listed.append(work)
    if not listed:
        raise InputError("the balance has no stations")
    return listed


def todays_balance(line: Line) -> list[list[str]]:
    """The balance in the line's station column, each station in a workable order."""
    station_of = {task: number for task in line.workable_order if (number := line.by_id[task].station) is not None}
    if not station_of:
        raise InputError("there is no balance: no task has a station")
    stations: list[list[str]] = [[] for _ in range(max(station_of.values()))]
    for task, number in station_of.items():
        stations[number - 1].append(task)
    return stations


def todays_work(line: Line) -> list[StationWork]:
    """The same with the legs, workers, order and copies that the table gives."""
    return [_stated_work(_by_steps([line.by_id[task] for task in tasks])) for tasks in todays_balance(line)]


def stated_shape(line: Line) -> dict[str, Any]:
    """The options for the shape that today's legs, workers or copies speak of; none for a straight line."""
    placed = [task for task in line.tasks if task.station is not None]
    workers = {worker_named(task.station_worker) for task in placed if task.station_worker}
    if any(task.station_leg for task in placed):
        return {"layout": "u"}
    if workers.intersection(SIDES):
        return {"layout": "two-sided"}
    if numbers := [worker for worker in workers if isinstance(worker, int)]:
        return {"workers_per_station": max(numbers)}
    copies = [int(task.station_copies) for task in placed if task.station_copies]
    return {"parallel": max(copies)} if copies else {}


def _by_steps(tasks: Sequence[Task]) -> Sequence[Task]:
    """A task that was moved here by hand brings its old step, so the steps give way to the precedences."""
    if all(task.station_step is None for task in tasks):
        return tasks
    index = {task.id: place for place, task in enumerate(tasks)}
    within = Precedence([[index[before] for before in task.predecessors if before in index] for task in tasks])
    steps = [math.inf if task.station_step is None else float(task.station_step) for task in tasks]
    return [tasks[place] for place in within.order_by(steps)]


def _stated_work(tasks: Sequence[Task]) -> StationWork:
    stated: dict[str, object] = {"tasks": [task.id for task in tasks]}
    if tasks and all(task.station_leg for task in tasks):
        stated["legs"] = {leg: [task.id for task in tasks if task.station_leg == leg] for leg in ("entry", "exit")}
    if tasks and all(task.station_worker for task in tasks):
        stated["schedule"] = [{"task": task.id, "worker": worker_named(task.station_worker)} for task in tasks]
    # A task that was moved here by hand brings its old station's copies, so most rows decide, and then the fewest.
    if votes := Counter(task.station_copies for task in tasks if task.station_copies is not None):
        stated["copies"] = plain(min(votes, key=lambda copies: (-votes[copies], copies)))
    return replace(StationWork.from_dict(stated), runs_today=True)


def _work_of(station: object) -> StationWork:
    if isinstance(station, StationWork):
        return station
    if isinstance(station, Station):
        return work_at(station)
    return StationWork.from_dict(station if isinstance(station, Mapping) else {"tasks": station})
