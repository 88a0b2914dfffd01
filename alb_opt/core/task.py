"""One task of a line: its time, its predecessors and the rules that bind it."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from alb_opt.core.columns import Amounts, amount, labels
from alb_opt.core.errors import InputError
from alb_opt.core.exact import Number, shown
from alb_opt.rules import COLUMNS


@dataclass(frozen=True, init=False)
class Task:
    """A piece of work that one station does whole. It needs a `time`, a range from `min` to `max`, or `model_times`.

    Numbers are kept as fractions, as written but for float noise, and ids as strings. Stations count from 1.

    Args:
        id: unique in the line.
        time: in any unit, the same as the cycle time's. Beside a range it lies within, and counts if no α is given.
        predecessors: the ids of the tasks that must be finished first.
        name: for reports.
        station: where the task stands today.
        zone: the zone that its station must lie in; None is anywhere.
        near_zones: other zones that will do too.
        group: tasks of one group share a station.
        apart: the ids of the tasks with which it may not share a station.
        allowed_stations: the only stations at which it may stand; empty is any.
        side: ``"L"`` or ``"R"`` on a two-sided line; None for either.
        uses: how much it uses of each thing that may be limited, such as ``{"space": 2}``.
        equipment: the kinds of machine or tool that it needs.
        category: value-added, waste, walking and the like, for charts.
        station_leg, station_worker, station_step, station_copies: what a shape adds to today's `station`: ``"entry"``
            or ``"exit"``; ``"L"``, ``"R"`` or a worker's number; its place in the order of work; the station's copies.
        min, likely, max: an estimated time: a range, or with `likely` a triangular fuzzy number.
        model_times: by model. A model that is missing skips the task. With no entry at all, every model takes the
            task's own time.
        row: the row of its file, for messages.
        _excused: for `dataclasses.replace` alone.

    Attributes:
        zones: the zones in which the task may stand, its own first. Empty means anywhere.

    Raises:
        InputError: if it has no id or no time, a time is negative or no number, the range is out of order, or
            a value would have no effect, such as a `time` beside `model_times`.

    >>> task = alb_opt.Task(7, "2.5", predecessors=[3, 4], zone="left", near_zones=["front"])
    >>> task.time, task.predecessors, task.zones
    (Fraction(5, 2), ('3', '4'), ('left', 'front'))
    """

    id: str
    time: Fraction | None
    predecessors: tuple[str, ...]
    name: str
    station: int | None
    zone: str | None
    near_zones: tuple[str, ...]
    group: str | None
    apart: tuple[str, ...]
    allowed_stations: tuple[int, ...]
    side: str | None
    uses: Mapping[str, Fraction]
    equipment: tuple[str, ...]
    category: str | None
    station_leg: str | None
    station_worker: str | None
    station_step: Fraction | None
    station_copies: Fraction | None
    min: Fraction | None
    likely: Fraction | None
    max: Fraction | None
    model_times: Mapping[str, Fraction]
    row: int | None = field(compare=False, repr=False)
    _excused: tuple[object, ...] | None = field(compare=False, repr=False)
    """The values with no effect that its file gave. `dataclasses.replace` hands them on, and may add none."""

    def __init__(
        self,
        id: Hashable,
        time: Number | None = None,
        predecessors: Iterable[Hashable] = (),
        *,
        name: str = "",
        station: int | None = None,
        zone: str | None = None,
        near_zones: Iterable[str] = (),
        group: str | None = None,
        apart: Iterable[Hashable] = (),
        allowed_stations: Iterable[int] = (),
        side: str | None = None,
        uses: Mapping[str, Number] | None = None,
        equipment: Iterable[str] = (),
        category: str | None = None,
        station_leg: str | None = None,
        station_worker: str | int | None = None,
        station_step: Number | None = None,
        station_copies: Number | None = None,
        min: Number | None = None,
        likely: Number | None = None,
        max: Number | None = None,
        model_times: Mapping[str, Number] | None = None,
        row: int | None = None,
        _excused: tuple[object, ...] | None = None,
    ) -> None:
        given = locals()
        of_task = f"of task {str(id)!r}"
        try:
            vars(self).update(
                id=str(id),
                time=_duration(time, f"the time {of_task}"),
                predecessors=labels(predecessors),
                name=str(name),
                min=_duration(min, f"min {of_task}"),
                likely=_duration(likely, f"likely {of_task}"),
                max=_duration(max, f"max {of_task}"),
                model_times=Amounts(_model_times(model_times or {}, of_task)),
                row=row,
            )
            for column in COLUMNS:
                vars(self)[column.task_field] = column.checked(given[column.task_field], self.id)
            self._check()
            idle = self._without_effect()
            # Stored lines hold such values, and their results' fingerprints cover them.
            if _excused is not None or row is None:
                for value in idle.keys() - set(_excused or ()):
                    raise InputError(f"task {self.id!r} {idle[value]}")
            vars(self)["_excused"] = tuple(idle)
        except InputError as error:
            raise error.located(row=row) from None

    def _check(self) -> None:
        if not self.id.strip():
            raise InputError("a task has no id")
        if self.min is None and self.max is None and self.likely is None:
            if self.time is None and not self.model_times:
                raise InputError(f"task {self.id!r} has no time")
            return
        if self.min is None or self.max is None:
            raise InputError(f"task {self.id!r} needs both min and max")
        if self.min > self.max:
            raise InputError(f"task {self.id!r} has min {shown(self.min)} above max {shown(self.max)}")
        if self.likely is not None and not self.min <= self.likely <= self.max:
            raise InputError(f"task {self.id!r} has likely {shown(self.likely)} outside its range from min to max")
        if self.model_times:
            raise InputError(f"task {self.id!r} has both a range and times per model; give one or the other")

    def _without_effect(self) -> dict[object, str]:
        """Each value that another field overrules, with the reason."""
        idle: dict[object, str] = {}
        if self.time is not None and self.model_times:
            idle[self.time] = "has times per model, so its time would not count; change model_times, or drop either"
        if (
            self.time is not None
            and self.min is not None
            and self.max is not None
            and not self.min <= self.time <= self.max
        ):
            idle[self.time, self.min, self.max] = (
                f"has time {shown(self.time)} outside its range from {shown(self.min)} to {shown(self.max)}; "
                "change both, or drop either"
            )
        if self.near_zones and self.zone is None:
            idle[self.near_zones] = "has near_zones and no zone, so it could stand anywhere; give a zone, or drop them"
        return idle

    @property
    def zones(self) -> tuple[str, ...]:
        """The zones in which the task may stand, its own first. Empty means anywhere."""
        return () if self.zone is None else tuple(dict.fromkeys((self.zone, *self.near_zones)))

    def content(self) -> dict[str, object]:
        """All that bears on a balance, in a canonical form. Stored fingerprints depend on it: only add to it."""
        entries: dict[str, object] = {
            "id": self.id,
            "time": self.time,
            "predecessors": sorted(self.predecessors),
            "min": self.min,
            "likely": self.likely,
            "max": self.max,
            "model_times": {model: time for model, time in self.model_times.items() if time},
        }
        for column in COLUMNS:
            if column.in_fingerprint:
                entries[column.task_field] = column.canonical(getattr(self, column.task_field))
        return {key: value for key, value in entries.items() if value not in (None, [], {})}


def _model_times(given: Mapping[str, Number], of_task: str) -> dict[str, Fraction]:
    try:
        return {str(model): Fraction(0) if value is None else amount(value, "") for model, value in given.items()}
    except InputError:
        # Wording a message for each of two million times takes seconds, so that waits until one is wrong.
        for model, value in given.items():
            _duration(value, f"the time {of_task} for {model!r}")
        raise


def _duration(value: Number | None, what: str) -> Fraction | None:
    return None if value is None else amount(value, what)
