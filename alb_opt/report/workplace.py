"""One worker's part of a station, which is what a bar, a column or a work sheet shows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from alb_opt.core.station import Station, load_of
from alb_opt.core.timing import Timing

SIDE_NAMES: dict[str | int, str] = {"L": "left", "R": "right"}


class Step(NamedTuple):
    task: str
    start: float
    end: float
    wait: float = 0
    """How long the worker stands idle before it, for a predecessor that another is doing."""
    leg: str = ""


@dataclass(frozen=True)
class Workplace:
    """The copies of a parallel station all do the same, and are one workplace. So is a station without tasks."""

    station: int
    label: str
    """The station's, as it is shown."""
    worker: str | int | None
    """None unless workers share the station."""
    copies: int
    steps: Sequence[Step]
    times: Timing
    cycle_time: Fraction
    shown_cycle_time: Fraction | float

    @cached_property
    def tasks(self) -> list[str]:
        return [step.task for step in self.steps]

    @cached_property
    def load(self) -> Fraction:
        return load_of(self.tasks, self.times.mean)

    @cached_property
    def model_loads(self) -> dict[str, Fraction]:
        return {model: load_of(self.tasks, row) for model, row in self.times.by_model.items()}

    @cached_property
    def capacity(self) -> Fraction:
        """The time that it has for one workpiece."""
        return self.copies * self.cycle_time

    @property
    def idle(self) -> Fraction:
        """Waiting is part of it."""
        return max(Fraction(0), self.capacity - self.load)

    @property
    def excess(self) -> Fraction:
        """The part of its load for which it has no time."""
        return max(Fraction(0), self.load - self.capacity)

    @property
    def used(self) -> float:
        return float(self.load / self.capacity) if self.capacity else 0.0

    @property
    def waiting(self) -> float:
        return sum(step.wait for step in self.steps)

    @property
    def finish(self) -> float:
        return self.steps[-1].end if self.steps else 0.0

    @property
    def overrun(self) -> float:
        """By how much its last task ends too late, at the mean times."""
        return max(0.0, self.finish - float(self.capacity))

    @property
    def crew(self) -> int:
        """Of one copy: the worker, and the extra workers on long tasks."""
        return max((self.times.workers[task] for task in self.tasks), default=1)

    @property
    def role(self) -> str:
        """Which of the station's workers this is: "left" or "worker 2". Blank for the only one."""
        return "" if self.worker is None else SIDE_NAMES.get(self.worker, f"worker {self.worker}")

    @property
    def station_name(self) -> str:
        """A plant's own label, such as ST01, needs no word before it."""
        return f"Station {self.label}" if self.label.isdigit() else self.label

    @property
    def name(self) -> str:
        return f"{self.station_name}, {self.role}" if self.role else self.station_name

    @property
    def tag(self) -> str:
        """Its name where there is little room: 3, 3L or 3.2."""
        return self.label if self.worker is None else tag_of(self.label, self.worker)


def tag_of(label: str, worker: str | int) -> str:
    return f"{label}{worker}" if worker in SIDE_NAMES and label[-1].isdigit() else f"{label}.{worker}"


def steps_by_worker(station: Station, times: Timing) -> dict[str | int | None, list[Step]]:
    if not station.schedule:
        return {None: list(_one_after_another(station, times))}
    steps: dict[str | int | None, list[Step]] = {}
    for entry in station.schedule:
        own, start = steps.setdefault(entry.worker, []), entry.start or 0
        own.append(Step(entry.task, start, entry.end or 0, start - (own[-1].end if own else 0)))
    return {worker: steps[worker] for worker in sorted(steps, key=lambda name: (len(str(name)), str(name)))}


def _one_after_another(station: Station, times: Timing) -> Iterator[Step]:
    on_exit_leg = set(station.legs["exit"]) if station.legs else set()
    done = Fraction(0)
    for task in sorted(station.tasks, key=on_exit_leg.__contains__):
        start, done = done, done + times.mean[task]
        leg = "exit" if task in on_exit_leg else "entry"
        yield Step(task, float(start), float(done), leg=leg if station.legs else "")
