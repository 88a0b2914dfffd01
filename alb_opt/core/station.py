"""A station of a balance, as users see it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from alb_opt.core.exact import plain
from alb_opt.core.line import Line
from alb_opt.core.station_labels import labels_for
from alb_opt.core.timing import Times, Timing
from alb_opt.core.work import ScheduledTask, StationWork

Loads = dict[str, int | float]


@dataclass(frozen=True)
class Station:
    """One station of a balance. Loads are in the user's units.

    Attributes:
        tasks: their ids, each after its predecessors.
        load: their total time. On a mixed-model line, the demand-weighted mean.
        model_loads: by model; empty on a single-model line.
        overloads: by how much each model runs over the cycle time here, for those that do.
        workers: how many work here.
        zone: the zone in which the station lies, if its tasks name any.
        legs: on a U-line, the tasks of the ``"entry"`` leg and of the ``"exit"`` leg.
        schedule: where workers share the station, who does each task and when.
        copies: with parallel stations, how many times this one is built.
        label: what the plant calls it, such as ``ST01``. None where the line has no labels.
        equipment: the kinds that its tasks need.

    >>> (station,) = alb_opt.solve(alb_opt.Line.from_dicts({"a": 2, "b": 3}, {"a": ["b"]}), cycle_time=5).stations
    >>> station.to_dict()
    {'tasks': ['b', 'a'], 'load': 5}
    """

    tasks: tuple[str, ...]
    load: int | float
    model_loads: Mapping[str, int | float] = field(default_factory=dict)
    overloads: Mapping[str, int | float] = field(default_factory=dict)
    workers: int = 1
    zone: str | None = None
    legs: Mapping[str, tuple[str, ...]] | None = None
    schedule: tuple[ScheduledTask, ...] | None = None
    copies: int | None = None
    equipment: tuple[str, ...] = ()
    label: str | None = field(default=None, kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form. Entries that the line has no use for are left out."""
        data: dict[str, Any] = {"tasks": list(self.tasks), "load": self.load}
        if self.label is not None:
            data["label"] = self.label
        if self.model_loads:
            data.update(model_loads=dict(self.model_loads), overloads=dict(self.overloads))
        if self.workers != 1:
            data["workers"] = self.workers
        if self.zone is not None:
            data["zone"] = self.zone
        if self.equipment:
            data["equipment"] = list(self.equipment)
        if self.legs is not None:
            data["legs"] = {leg: list(tasks) for leg, tasks in self.legs.items()}
        if self.schedule is not None:
            data["schedule"] = [{**vars(entry)} for entry in self.schedule]
        if self.copies is not None:
            data["copies"] = self.copies
        return data

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Station":
        work = StationWork.from_dict(data)
        parts = {name: getattr(work, name) for name in ("tasks", "legs", "schedule", "copies")}
        return cls(**{**data, **parts, "equipment": tuple(data.get("equipment", ()))})


def labelled(line: Line, stations: Iterable[Station]) -> tuple[Station, ...]:
    """The stations of a balance, each with the plant's label for its place."""
    listed = tuple(stations)
    if not line.station_labels:
        return listed
    labels = labels_for(line.station_labels, len(listed))
    return tuple(replace(station, label=label) for station, label in zip(listed, labels, strict=True))


def work_at(station: Station) -> StationWork:
    return StationWork(station.tasks, station.legs, station.schedule, station.copies)


def worker_loads(station: Station) -> list[float]:
    """The work in one cycle of each worker or copy. Extra workers on long tasks are not told apart."""
    if station.schedule is None:
        copies = station.copies or 1
        return [station.load / copies] * copies if copies > 1 else [station.load]
    loads: dict[str | int, float] = {}
    for entry in station.schedule:
        loads[entry.worker] = loads.get(entry.worker, 0) + (entry.end or 0) - (entry.start or 0)
    return list(loads.values())


def cycle_time_needed(stations: Iterable[Station], every_model: bool) -> float:
    """The pace of the slowest station."""

    def needed(station: Station) -> float:
        if station.schedule is not None:
            return max((entry.end or 0 for entry in station.schedule), default=0)
        return max([station.load, *(station.model_loads.values() if every_model else ())]) / (station.copies or 1)

    return max(map(needed, stations), default=0)


def load_of(tasks: Iterable[str], times: Times) -> Fraction:
    # Adding fractions one by one would reduce each partial sum, which takes several times as long.
    ratios = [times[task].as_integer_ratio() for task in tasks]
    common = math.lcm(*[denominator for _, denominator in ratios])
    return Fraction(sum([numerator * (common // denominator) for numerator, denominator in ratios]), common)


def describe_station(line: Line, times: Timing, tasks: Sequence[str], cycle_time: Fraction) -> Station:
    model_loads, overloads = _model_loads(times, tasks, cycle_time)
    zoned = [zones for task in tasks if (zones := line.by_id[task].zones)]
    common = [zone for zones in zoned[:1] for zone in zones if all(zone in others for others in zoned)]
    return Station(
        tasks=tuple(tasks),
        load=plain(load_of(tasks, times.mean)),
        model_loads=model_loads,
        overloads=overloads,
        workers=max((times.workers[task] for task in tasks), default=1),
        equipment=tuple(sorted({kind for task in tasks for kind in line.by_id[task].equipment})),
        zone=max(common, key=lambda zone: sum(zones[0] == zone for zones in zoned), default=None),
    )


def _model_loads(times: Timing, tasks: Sequence[str], cycle_time: Fraction) -> tuple[Loads, Loads]:
    """Each model's load, and the overloads. They are added up in integers over one denominator, for speed."""
    if not times.by_model:
        return {}, {}
    whole = times.whole_models
    below = math.lcm(whole.unit.denominator, cycle_time.denominator)
    unit, cycle = int(whole.unit * below), int(cycle_time * below)
    loads = {model: unit * steps for model, steps in zip(times.by_model, whole.loads(tasks), strict=True)}

    def plainly(above: int) -> int | float:
        return above / below if above % below else above // below

    overloads = {model: plainly(load - cycle) for model, load in loads.items() if load > cycle}
    return {model: plainly(load) for model, load in loads.items()}, overloads
