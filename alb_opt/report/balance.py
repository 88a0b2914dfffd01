"""A balance with the exact numbers that every chart, page and workbook shows."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from alb_opt.checking.balance import station_numbers, violations
from alb_opt.checking.given import todays_work
from alb_opt.checking.shapes import shape_of
from alb_opt.checking.shapes.base import Shape
from alb_opt.checking.violation import Violation
from alb_opt.core.asked import to_keep
from alb_opt.core.errors import InputError
from alb_opt.core.exact import Number, exact, shown
from alb_opt.core.line import Line
from alb_opt.core.phrases import cycle_time_name
from alb_opt.core.question import Question, fingerprint_under
from alb_opt.core.ramps import has_ranges
from alb_opt.core.result import Result
from alb_opt.core.station import Station, describe_station, load_of, work_at
from alb_opt.core.station_labels import labels_for
from alb_opt.core.task import Task
from alb_opt.core.timing import Timing, timing
from alb_opt.core.units import with_unit, workable
from alb_opt.core.work import StationWork
from alb_opt.report.categories import Categories
from alb_opt.report.workplace import Workplace, steps_by_worker

Stations = Sequence[Station | StationWork | Sequence[str]]
"""Each station, or just its task ids."""
_NOWHERE = dict.fromkeys(("station", "station_leg", "station_worker", "station_step", "station_copies"))


@dataclass(frozen=True)
class Balance:
    """It need not be valid: today's balance and one edited by hand are drawn too. The checker's shape judges it."""

    line: Line
    question: Question
    times: Timing
    work: Sequence[StationWork]
    """By station, with the legs, schedule or copies that the shape needs."""
    cycle_time: Fraction

    @classmethod
    def of(
        cls, line: Line, stations: Stations, cycle_time: Number | None = None, question: Question | None = None
    ) -> "Balance":
        """Without a cycle time, the question's counts, or else the shortest that the balance holds."""
        question = question or Question(demands=line.demands)
        shape = shape_of(line, question, timing(line, question))
        work = shape.completed([work_at(entry) if isinstance(entry, Station) else entry for entry in stations])
        cycle = shape.cycle_time(work) if work else question.cycle_time or Fraction(0)
        # A result holds its cycle time as a float. Taken at its word, 1/3 would be overloaded by 1/3.
        if cycle_time is not None and not (isinstance(cycle_time, float) and cycle_time == float(cycle)):
            cycle = cycle_time if isinstance(cycle_time, Fraction) else exact(cycle_time, "the cycle time")
        return cls(line, question, shape.times, work, cycle)

    @classmethod
    def of_result(cls, line: Line, result: Result) -> "Balance":
        return cls.of(line, result.stations, question=result.question)

    @cached_property
    def shape(self) -> Shape:
        return shape_of(self.line, self.question, self.times)

    @cached_property
    def today(self) -> "Balance | None":
        """The balance in the line's station column, against the same cycle time."""
        if all(task.station is None for task in self.line.tasks):
            return None
        return replace(self, work=self.shape.completed(todays_work(self.line)))

    @cached_property
    def tasks(self) -> list[Sequence[str]]:
        """By station."""
        return [station.tasks for station in self.work]

    @cached_property
    def station_of(self) -> dict[str, int]:
        return station_numbers(self.tasks)

    @cached_property
    def turn_of(self) -> dict[str, int]:
        """At which of its stops the workpiece gets each task. On a U it passes every station again on the way out."""
        last = 2 * len(self.work) + 1
        exits = ((task, number) for number, at in enumerate(self.work, 1) if at.legs for task in at.legs["exit"])
        return self.station_of | {task: last - number for task, number in exits}

    @cached_property
    def stations(self) -> tuple[Station, ...]:
        return tuple(self.shape.describe(station, self.cycle_time) for station in self.work)

    @cached_property
    def _labels(self) -> list[str]:
        """Today's stations are named too, in the moves."""
        return labels_for(self.line.station_labels, max(len(self.work), *self.line.station_labels, 0))

    def label(self, number: int) -> str:
        """What a station, counted from 1, is called wherever it is shown."""
        return self._labels[number - 1] if number <= len(self._labels) else str(number)

    def time(self, value: Fraction | float) -> str:
        return with_unit(value, self.line.time_unit)

    def axis_title(self, quantity: str) -> str:
        return f"{quantity} ({self.line.time_unit})" if self.line.time_unit else quantity

    @property
    def takt(self) -> Fraction | None:
        """Only where the cycle time is planned at a share of it."""
        takt: Fraction | None = self.question["takt"]
        return takt

    @property
    def pace_name(self) -> str:
        return pace_name(self.question)

    @cached_property
    def shown_cycle_time(self) -> Fraction | float:
        return workable(self.cycle_time, max(self.times_needed, default=0))

    @cached_property
    def level(self) -> str:
        """At which α estimated times are taken. Blank if none is."""
        alpha = self.question.alpha
        if alpha is None:
            return "at α = 1" if any(task.time is None and task.max is not None for task in self.line.tasks) else ""
        return f"at α = {shown(alpha)}" if has_ranges(self.line) else ""

    @cached_property
    def workplaces_at(self) -> list[list[Workplace]]:
        """By station."""
        cycle = self.cycle_time, self.shown_cycle_time
        return [
            [
                Workplace(number, self.label(number), worker, station.copies or 1, steps, self.times, *cycle)
                for worker, steps in steps_by_worker(station, self.times).items()
            ]
            for number, station in enumerate(self.stations, 1)
        ]

    @cached_property
    def workplaces(self) -> list[Workplace]:
        return [place for places in self.workplaces_at for place in places]

    @cached_property
    def workplace_of(self) -> dict[str, Workplace]:
        return {task: place for place in self.workplaces for task in place.tasks}

    @cached_property
    def awaited(self) -> dict[str, str]:
        """For each task that is waited with, the predecessor at its station that ends last."""
        awaited = {}
        for places in self.workplaces_at:
            ends = {step.task: step.end for place in places for step in place.steps}
            for task in (step.task for place in places for step in place.steps if step.wait > 0):
                if here := [before for before in self.line.by_id[task].predecessors if before in ends]:
                    awaited[task] = max(here, key=ends.__getitem__)
        return awaited

    @cached_property
    def times_needed(self) -> list[Fraction]:
        """The shortest cycle time that each station can keep."""
        rows = self.times.binding.values()
        return [max(self.shape.time_needed(station, row) for row in rows) for station in self.work]

    @cached_property
    def overloads(self) -> list[Fraction]:
        """By how much each station is over the time that it has for a workpiece; zero where it fits."""
        return [
            (needed - self.cycle_time) * (station.copies or 1) if needed > self.cycle_time else Fraction(0)
            for station, needed in zip(self.work, self.times_needed, strict=True)
        ]

    @cached_property
    def model_times(self) -> list[dict[str, float]]:
        """How long each model stays at each station. Where workers share one, that is until the last has finished."""
        if not self.is_shared:
            return [dict(station.model_loads) for station in self.stations]
        rows = self.times.by_model.items()
        return [{model: float(self.shape.time_needed(station, row)) for model, row in rows} for station in self.work]

    @cached_property
    def faults(self) -> list[Violation]:
        """All that the checker finds wrong at this cycle time."""
        question = replace(self.question, cycle_time=self.cycle_time, stations=None, workers=None)
        return violations(self.line, question, self.work, self.times)

    @cached_property
    def blamed(self) -> dict[str, str]:
        """Each task that breaks something, with the message. An overload is the station's fault, and shown there."""
        faults = (fault for fault in self.faults if fault.kind not in ("overload", "max_moves"))
        return {task: fault.message for fault in faults for task in fault.tasks}

    @property
    def is_shared(self) -> bool:
        return self.question.shape in ("two-sided", "shared")

    @cached_property
    def has_extra_workers(self) -> bool:
        return any(count > 1 for count in self.times.workers.values())

    @cached_property
    def has_names(self) -> bool:
        return any(task.name for task in self.line.tasks)

    @cached_property
    def has_whole_times(self) -> bool:
        times = (time for row in (self.times.mean, *self.times.by_model.values()) for time in row.values())
        return self.cycle_time.denominator == 1 and all(time.denominator == 1 for time in times)

    @cached_property
    def has_zones(self) -> bool:
        return any(task.zones for task in self.line.tasks)

    @cached_property
    def categories(self) -> Categories | None:
        return Categories(self.line, self.times) if any(task.category for task in self.line.tasks) else None

    @cached_property
    def machines(self) -> dict[str, int]:
        return self.shape.machines(self.work)

    @cached_property
    def resources(self) -> list[str]:
        """The names in the line's ``uses:`` columns."""
        return list(dict.fromkeys(name for task in self.line.tasks for name in task.uses))

    def equipment_at(self, place: Workplace) -> list[str]:
        return sorted({kind for task in place.tasks for kind in self.line.by_id[task].equipment})

    def use_at(self, place: Workplace, name: str) -> Fraction:
        return load_of(place.tasks, {task: self.line.by_id[task].uses.get(name, Fraction(0)) for task in place.tasks})

    def use_in_words(self, place: Workplace, name: str) -> str:
        """Such as "4 of 6" where there is a limit."""
        limit = f" of {shown(self.question.limit[name])}" if name in self.question.limit else ""
        return shown(self.use_at(place, name)) + limit

    def zone_at(self, place: Workplace) -> str | None:
        """A zone binds a worker, so those who share a station may each have their own."""
        if place.worker is None:
            return self.stations[place.station - 1].zone
        return describe_station(self.line, self.times, place.tasks, self.cycle_time).zone

    def describe(self, task: str) -> str:
        """A task in a few words, for a tooltip."""
        entry, workers = self.line.by_id[task], self.times.workers[task]
        place = self.workplace_of.get(task)
        return joined(
            (
                f"Task {task}: {entry.name}" if entry.name else f"Task {task}",
                f"time {shown(self.times.mean[task])}" + (f" for each of {workers} workers" if workers > 1 else ""),
                place.name if place else "",
                entry.category or "",
                ", ".join(entry.equipment),
            )
        )


def pace_name(question: Question) -> str:
    """What the time that each station has is called."""
    return "takt" if question.type == "1" and not question["takt"] else cycle_time_name(question)


def joined(parts: Iterable[str]) -> str:
    return " · ".join(part for part in parts if part)


def require_same_line(line: object, result: Result) -> None:
    if not isinstance(line, Line):
        raise InputError(f"a result goes with the Line that was solved, not with a {type(line).__name__}")
    if fingerprint_under(line, result.question) != result.fingerprint:
        raise InputError("the result belongs to another line, or to this one before it was changed")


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
