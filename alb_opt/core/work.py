"""What is done at a station, in the user's ids: all that a balance decides, before any figure is worked out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import exact, whole
from alb_opt.core.sizes import MAX_STATIONS

SIDES = ("L", "R")


@dataclass(frozen=True)
class ScheduledTask:
    """When and by whom a task is done at a station that several workers share.

    Attributes:
        task: its id.
        worker: ``"L"`` or ``"R"`` on a two-sided line, and otherwise a number from 1.
        start: the time since the workpiece came in. In a balance that you give, None means as early as possible.
        end: the start plus the task's time.

    >>> from alb_opt import Line, check
    >>> line = Line.from_dicts({"a": 2, "b": 3}, {"b": ["a"]})
    >>> given = [{"schedule": [{"task": "a", "worker": 1}, {"task": "b", "worker": 2}]}]
    >>> check(line, given, workers_per_station=2).stations[0].schedule[1]
    ScheduledTask(task='b', worker=2, start=2, end=5)
    """

    task: str
    worker: str | int
    start: int | float | None = None
    end: int | float | None = None


@dataclass(frozen=True)
class StationWork:
    """What only some shapes have is None where it was not given."""

    tasks: tuple[str, ...]
    legs: Mapping[str, tuple[str, ...]] | None = None
    schedule: tuple[ScheduledTask, ...] | None = None
    copies: int | None = None
    runs_today: bool = False
    """Then no worker or copy may be added to make it work."""

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "StationWork":
        """From a station of a result. The list of tasks may be left out if the legs or the schedule name them."""
        legs = None if data.get("legs") is None else _legs(data["legs"])
        schedule = None if data.get("schedule") is None else _schedule(data["schedule"])
        copies = None if data.get("copies") is None else whole(data["copies"], "a station's copies", 1, MAX_STATIONS)
        if data.get("tasks") is None and schedule is not None:
            tasks = tuple(entry.task for entry in schedule)
        elif data.get("tasks") is None and legs is not None:
            tasks = legs["entry"] + legs["exit"]
        else:
            tasks = _ids(data.get("tasks"), "a balance is a list of stations, each a list of task ids")
        return cls(tasks, legs, schedule, copies)


def worker_named(cell: str | None) -> str | int:
    """The worker in a table's cell: a side, or a number."""
    name = (cell or "").strip().upper()
    return int(name) if name.isdecimal() and len(name) < 9 else name


def as_work(station: StationWork | Sequence[str]) -> StationWork:
    return station if isinstance(station, StationWork) else StationWork(tuple(station))


def _ids(tasks: object, complaint: str) -> tuple[str, ...]:
    if isinstance(tasks, str | Mapping) or not isinstance(tasks, Iterable):
        raise InputError(complaint)
    return tuple(map(str, tasks))


def _legs(legs: object) -> dict[str, tuple[str, ...]]:
    complaint = "a station's legs are two lists of task ids, under 'entry' and 'exit'"
    if not isinstance(legs, Mapping) or not legs.keys() <= {"entry", "exit"}:
        raise InputError(complaint)
    return {leg: _ids(legs.get(leg, ()), complaint) for leg in ("entry", "exit")}


def _schedule(entries: object) -> tuple[ScheduledTask, ...]:
    complaint = "a station's schedule is a list of entries, each with a 'task', a 'worker' and perhaps a 'start'"
    if not isinstance(entries, list | tuple):
        raise InputError(complaint)
    schedule = []
    for entry in entries:
        fields = vars(entry) if isinstance(entry, ScheduledTask) else entry
        if not isinstance(fields, Mapping) or "task" not in fields or type(fields.get("worker")) not in (str, int):
            raise InputError(complaint)
        task = str(fields["task"])
        if fields.get("start") is not None and exact(fields["start"], f"the start of task {task!r}") < 0:
            raise InputError(f"the start of task {task!r} is negative")
        schedule.append(ScheduledTask(task, fields["worker"], fields.get("start"), fields.get("end")))
    return tuple(schedule)
