"""The straight line, from which each other shape differs in a few of these methods."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from alb_opt.checking.certificates import CertifiedBound
from alb_opt.checking.violation import Violation, station_named
from alb_opt.core.line import Line
from alb_opt.core.phrases import cycle_time_name, task_named
from alb_opt.core.question import Question
from alb_opt.core.station import Station, describe_station, load_of
from alb_opt.core.timing import Times, Timing
from alb_opt.core.units import with_unit
from alb_opt.core.work import StationWork, as_work

Balance = Sequence[StationWork | Sequence[str]]
"""Each station's work, or just its task ids in the order in which they are done."""
Visit = tuple[int, Sequence[str]]
"""A station's number, and the tasks that are done while the workpiece is there."""


class Shape:
    """All methods but `completed` take what that one returns."""

    def __init__(self, line: Line, question: Question, times: Timing) -> None:
        self.line = line
        self.question = question
        self.times = times

    def completed(self, stations: Balance) -> list[StationWork]:
        """Without unknown tasks, and with whatever the shape needs and the balance leaves open filled in."""
        return [StationWork(self.known(as_work(station).tasks)) for station in stations]

    def known(self, tasks: Sequence[str]) -> tuple[str, ...]:
        return tuple(task for task in tasks if task in self.line.by_id)

    def loads(self, station: StationWork) -> dict[str | int, Sequence[str]]:
        """The tasks of each worker, by the worker's name. Copies of a station all do the same, and count as one."""
        return {1: station.tasks}

    def workers(self, station: StationWork) -> int:
        """Those that a count of workers takes in."""
        loads = self.loads(station).values()
        crews = sum(map(self.crew, loads)) if self.question["head_count"] else len(loads)
        return crews * (station.copies or 1)

    def crew(self, tasks: Sequence[str]) -> int:
        """Whoever has these tasks, and the extra workers on the long ones."""
        return max((self.times.workers[task] for task in tasks), default=1)

    def time_needed(self, station: StationWork, times: Times) -> Fraction:
        """The shortest cycle time that the station can keep."""
        return load_of(station.tasks, times)

    def count(self, stations: Sequence[StationWork]) -> int:
        """The stations or the workers, whichever the question counts."""
        return len(stations) if self.question.counted == "stations" else sum(map(self.workers, stations))

    def cycle_time(self, stations: Sequence[StationWork]) -> Fraction:
        """The cycle time that was asked for, or else the shortest that the balance holds."""
        if self.question.cycle_time is not None:
            return self.question.cycle_time
        return max(self.time_needed(station, row) for station in stations for row in self._slowest_rows(station))

    def _slowest_rows(self, station: StationWork) -> list[Times]:
        """Without a schedule, the model with the heaviest load takes longest. This spares a fraction for each other."""
        rows = list(self.times.binding.values())
        if len(rows) == 1 or station.schedule is not None:
            return rows
        loads = self.times.whole_models.loads(station.tasks)
        return [rows[loads.index(max(loads))]]

    def objective(self, stations: Sequence[StationWork]) -> Fraction:
        """m, c or m·c."""
        if self.question.type == "1":
            return Fraction(self.count(stations))
        if self.question.type == "2":
            return self.cycle_time(stations)
        return self.count(stations) * self.cycle_time(stations)

    def machines(self, stations: Sequence[StationWork]) -> dict[str, int]:
        """For each kind of equipment, how many workers hold it. All who share a long task hold what it needs."""
        holders: Counter[str] = Counter()
        for station in stations:
            for tasks in self.loads(station).values():
                for kind in {kind for task in tasks for kind in self.line.by_id[task].equipment}:
                    crew = max(self.times.workers[task] for task in tasks if kind in self.line.by_id[task].equipment)
                    holders[kind] += crew * (station.copies or 1)
        return dict(sorted(holders.items()))

    def certified_bound(self) -> CertifiedBound:
        """What the task times prove by themselves, ready to admit certificates."""
        if self.question.shape == "straight":
            return CertifiedBound(self.line, self.question, self.times)
        from alb_opt.checking.shapes.bounds import ShapeBound

        return ShapeBound(self.line, self.question, self.times)

    def describe(self, station: StationWork, cycle_time: Fraction) -> Station:
        return describe_station(self.line, self.times, station.tasks, cycle_time)

    def violations(self, stations: Sequence[StationWork]) -> Iterator[Violation]:
        """What breaks the shape itself or a precedence."""
        yield from self.precedences([(number, station.tasks) for number, station in enumerate(stations, 1)])

    def precedences(self, visits: Sequence[Visit], *, ordered: bool = True) -> Iterator[Violation]:
        """`visits` follow the workpiece. If they are `ordered`, each does its tasks one after another as listed."""
        turn = {task: (visit, place) for visit, (_, tasks) in enumerate(visits) for place, task in enumerate(tasks)}
        for task, (visit, place) in turn.items():
            number = visits[visit][0]
            for before in self.line.by_id[task].predecessors:
                if before not in turn or turn[before] < (visit, place):
                    continue
                other_visit = turn[before][0]
                late, early = task_named(self.line, task), task_named(self.line, before)
                if other_visit != visit:
                    message = (
                        f"task {late} in {self.place_name(visit, visits)} comes before "
                        f"its predecessor {early} in {self.place_name(other_visit, visits)}"
                    )
                    yield Violation("precedence", message, (before, task), number)
                elif ordered:
                    message = f"{self.named(number)} lists task {late} before its predecessor {early}"
                    yield Violation("order", message, (before, task), number)

    def place_name(self, visit: int, visits: Sequence[Visit]) -> str:
        return self.named(visits[visit][0])

    def named(self, number: int) -> str:
        return station_named(self.line, number)

    def timed(self, time: Fraction | float) -> str:
        return with_unit(time, self.line.time_unit)

    def overloads(self, stations: Sequence[StationWork], cycle_time: Fraction) -> Iterator[Violation]:
        by_model = None not in self.times.binding
        for number, station in enumerate(stations, 1):
            # Without a schedule, no station needs longer than its load. This spares a fraction for each model.
            if by_model and station.schedule is None and self.times.whole_models.longest(station.tasks) <= cycle_time:
                continue
            for model, row in self.times.binding.items():
                if (needed := self.time_needed(station, row)) > cycle_time:
                    mix = " on average over the model mix" if len(self.line.models) > 1 else ""
                    whose = mix if model is None else f" for model {model!r}"
                    message = (
                        f"{self.named(number)} is {self.timed(needed - cycle_time)} over "
                        f"the {cycle_time_name(self.question)}{whose}: "
                        f"{self.time_in_words(station, needed)} against {self.timed(cycle_time)}"
                    )
                    yield Violation("overload", message, station.tasks, number)

    def time_in_words(self, station: StationWork, needed: Fraction) -> str:
        return f"a load of {self.timed(needed)}"
