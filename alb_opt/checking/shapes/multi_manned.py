"""Two-sided lines, and several workers at a station: a task starts once its predecessors there have ended."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from alb_opt.checking.shapes.base import Balance, Shape
from alb_opt.checking.violation import Violation
from alb_opt.core.exact import exact, plain, shown
from alb_opt.core.phrases import listed, task_named, tasks_named
from alb_opt.core.station import Station
from alb_opt.core.timing import Times
from alb_opt.core.work import SIDES, ScheduledTask, StationWork, as_work, worker_named

_Moment = int | Fraction
"""Whole ones are kept as integers, which are much faster."""


class _Timeline(NamedTuple):
    starts: dict[str, _Moment]
    """In an order in which the tasks can be done."""
    ends: dict[str, _Moment]
    finish: Fraction
    faults: list[tuple[str, tuple[str, ...]]]
    """Each is a message, and the tasks that it names."""


class _Station:
    """What has been worked out for one station. Most checks ask for the same again."""

    def __init__(self, work: StationWork, entries: dict[str | int, list[ScheduledTask]]) -> None:
        self.work = work  # While this lives, no other object can have its id.
        self.entries = entries
        self.by_mean_times: _Timeline | None = None


class SharedShape(Shape):
    @cached_property
    def _stations(self) -> dict[int, _Station]:
        return {}

    def _station(self, work: StationWork) -> _Station:
        if id(work) not in self._stations:
            self._stations[id(work)] = _Station(work, self._entries(work))
        return self._stations[id(work)]

    @cached_property
    def _worker_names(self) -> Sequence[str | int]:
        return SIDES if self.question.shape == "two-sided" else range(1, self.question.most_workers + 1)

    def completed(self, stations: Balance) -> list[StationWork]:
        completed = []
        for station in map(as_work, stations):
            tasks = self.known(station.tasks)
            schedule = station.schedule
            if schedule is None:
                schedule = self._first_free_worker(tasks, self._named_workers(tasks) if station.runs_today else {})
            completed.append(StationWork(tasks, schedule=schedule))
        return completed

    def _named_workers(self, tasks: Sequence[str]) -> dict[str, list[str | int]]:
        """Who may do each task at a station of today: only those whom its rows name, by worker or side, or else one."""
        entries = (self.line.by_id[task] for task in tasks)
        names = {task.id: worker_named(task.station_worker) or task.side for task in entries}
        named = {task: name for task, name in names.items() if name and name in self._worker_names}
        present = list(dict.fromkeys(named.values())) or [self._worker_names[0]]
        return {task: [named[task]] if task in named else present for task in tasks}

    def _first_free_worker(
        self, tasks: Sequence[str], workers_for: Mapping[str, Sequence[str | int]]
    ) -> tuple[ScheduledTask, ...]:
        """For a station that comes with no schedule: each task in turn goes to a worker who can start it soonest."""
        free_from = dict.fromkeys(self._worker_names, Fraction(0))
        ends: dict[str, Fraction] = {}
        schedule = []
        for task in dict.fromkeys(tasks):
            entry = self.line.by_id[task]
            ready = max((ends[before] for before in entry.predecessors if before in ends), default=Fraction(0))
            able = workers_for.get(task) or ([entry.side] if entry.side in free_from else self._worker_names)
            start, _, worker = min((max(ready, free_from[name]), -free_from[name], name) for name in able if name)
            ends[task] = free_from[worker] = start + self.times.mean[task]
            schedule.append(ScheduledTask(task, worker))
        return tuple(schedule)

    def _entries(self, station: StationWork) -> dict[str | int, list[ScheduledTask]]:
        """Each worker's entries in working order: by their starts if all have one, and otherwise as listed."""
        here = set(station.tasks)
        entries: dict[str | int, list[ScheduledTask]] = {}
        for entry in {entry.task: entry for entry in station.schedule or () if entry.task in here}.values():
            entries.setdefault(entry.worker, []).append(entry)
        for own in entries.values():
            if all(entry.start is not None for entry in own):
                # Of two tasks with the same start, one without time must be the first.
                own.sort(key=lambda entry: (_as_number(entry.start), bool(self.times.mean[entry.task])))
        # However the workers' entries were interleaved, the same schedule is then played and described alike.
        return {worker: entries[worker] for worker in sorted(entries, key=str)}

    def loads(self, station: StationWork) -> dict[str | int, Sequence[str]]:
        return {worker: [entry.task for entry in own] for worker, own in self._station(station).entries.items()}

    def time_needed(self, station: StationWork, times: Times) -> Fraction:
        return self._timeline(station, times).finish

    def time_in_words(self, station: StationWork, needed: Fraction) -> str:
        return f"its last task ends at {self.timed(needed)}"

    def _timeline(self, station: StationWork, times: Times) -> _Timeline:
        if times is not self.times.mean:
            return self._play(station, times)
        known = self._station(station)
        known.by_mean_times = known.by_mean_times or self._play(station, times)
        return known.by_mean_times

    def _play(self, station: StationWork, times: Times) -> _Timeline:
        """Play the schedule through. Stated starts speak of the mean times; with a model's own, all start at once."""
        queues = {worker: deque(own) for worker, own in self._station(station).entries.items()}
        unfinished = {entry.task for queue in queues.values() for entry in queue}
        free_from: dict[str | int, _Moment] = dict.fromkeys(queues, 0)
        starts: dict[str, _Moment] = {}
        ends: dict[str, _Moment] = {}
        faults: list[tuple[str, tuple[str, ...]]] = []
        while unfinished:
            heads = [queue[0] for queue in queues.values() if queue]
            entry = next((head for head in heads if unfinished.isdisjoint(self._predecessors(head))), None)
            if entry is None:
                entry = heads[0]
                awaited = tuple(before for before in self._predecessors(entry) if before in unfinished)
                late, early = task_named(self.line, entry.task), tasks_named(self.line, awaited)
                faults.append((f"task {late} comes before its predecessor {early}", (entry.task,)))
            start = max(
                [free_from[entry.worker], *(ends[before] for before in self._predecessors(entry) if before in ends)]
            )
            # A float that is the earliest start to its last digit means that start, such as 1/3.
            if times is self.times.mean and entry.start is not None and entry.start != plain(start):
                if exact(entry.start) < start:
                    message = f"starts at {entry.start}, but cannot before {shown(start)}"
                    faults.append((f"task {task_named(self.line, entry.task)} {message}", (entry.task,)))
                start = max(start, exact(entry.start))
            time = times[entry.task]
            starts[entry.task] = start
            ends[entry.task] = free_from[entry.worker] = start + (time.numerator if time.denominator == 1 else time)
            queues[entry.worker].popleft()
            unfinished.remove(entry.task)
        return _Timeline(starts, ends, Fraction(max(free_from.values(), default=0)), faults)

    def _predecessors(self, entry: ScheduledTask) -> Sequence[str]:
        return self.line.by_id[entry.task].predecessors

    def describe(self, station: StationWork, cycle_time: Fraction) -> Station:
        mean, loads = self.times.mean, self.loads(station)
        worker_of = {task: worker for worker, tasks in loads.items() for task in tasks}
        starts, ends, _, _ = self._timeline(station, mean)
        schedule = tuple(
            ScheduledTask(task, worker_of[task], plain(starts[task]), plain(ends[task]))
            for task in sorted(starts, key=starts.__getitem__)
        )
        finishes = {model: self.time_needed(station, row) for model, row in self.times.by_model.items()}
        in_order = [entry.task for entry in schedule] + [task for task in station.tasks if task not in starts]
        return replace(
            super().describe(StationWork(tuple(in_order)), cycle_time),
            schedule=schedule,
            workers=sum(map(self.crew, loads.values())),
            overloads={model: plain(end - cycle_time) for model, end in finishes.items() if end > cycle_time},
        )

    def violations(self, stations: Sequence[StationWork]) -> Iterator[Violation]:
        visits = [(number, station.tasks) for number, station in enumerate(stations, 1)]
        yield from self.precedences(visits, ordered=False)
        for number, station in enumerate(stations, 1):
            schedule = station.schedule or ()
            if sorted(entry.task for entry in schedule) != sorted(station.tasks):
                message = f"the schedule of {self.named(number)} must hold each of its tasks once, and no other"
                yield Violation("schedule", message, station.tasks, number)
            for worker in dict.fromkeys(entry.worker for entry in schedule):
                if worker not in self._worker_names:
                    known = listed([*map(repr, self._worker_names)])
                    message = f"{self.named(number)} has no worker {worker!r}, only {known}"
                    yield Violation("schedule", message, station.tasks, number)
            for message, tasks in self._timeline(station, self.times.mean).faults:
                yield Violation("schedule", f"in {self.named(number)}, {message}", tasks, number)


def _as_number(start: object) -> float | Fraction:
    """A given balance may spell a start as text."""
    return start if isinstance(start, int | float) else exact(start)
