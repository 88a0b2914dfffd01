"""Parallel stations: one that is built k times holds k cycle times of work, and costs k workers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from alb_opt.checking.shapes.base import Balance, Shape
from alb_opt.checking.violation import Violation
from alb_opt.core.station import Station, load_of
from alb_opt.core.timing import Times
from alb_opt.core.work import StationWork, as_work


class ParallelShape(Shape):
    def completed(self, stations: Balance) -> list[StationWork]:
        completed = []
        for station in map(as_work, stations):
            tasks = self.known(station.tasks)
            copies = station.copies or (1 if station.runs_today else self._copies_needed(tasks))
            completed.append(StationWork(tasks, copies=copies))
        return completed

    def _copies_needed(self, tasks: Sequence[str]) -> int:
        if self.question.cycle_time is None:
            return 1
        load = max(load_of(tasks, row) for row in self.times.binding.values())
        return min(max(1, math.ceil(load / self.question.cycle_time)), self.question.most_copies)

    def time_needed(self, station: StationWork, times: Times) -> Fraction:
        return load_of(station.tasks, times) / (station.copies or 1)

    def time_in_words(self, station: StationWork, needed: Fraction) -> str:
        if station.copies == 1:
            return super().time_in_words(station, needed)
        return f"a load of {self.timed(needed)} for each of its {station.copies} copies"

    def describe(self, station: StationWork, cycle_time: Fraction) -> Station:
        copies = station.copies or 1
        described = super().describe(station, copies * cycle_time)
        return replace(described, copies=copies, workers=copies * described.workers)

    def violations(self, stations: Sequence[StationWork]) -> Iterator[Violation]:
        most = self.question.most_copies
        for number, station in enumerate(stations, 1):
            if (station.copies or 1) > most:
                message = f"{self.named(number)} has {station.copies} copies; the most allowed is {most}"
                yield Violation("copies", message, station.tasks, number)
        yield from super().violations(stations)
