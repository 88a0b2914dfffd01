"""Large-neighbourhood search with the kernel: solve one stretch of stations again, while the rest stays."""

import math
import threading

import numpy as np

from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.ranking import style_for
from alb_opt.balancing.search.stretches import StretchSolver
from alb_opt.balancing.search.tree_search import Pace
from alb_opt.core.budget import Budget

_FEWEST_STATIONS, _MOST_STATIONS = 20, 200
_MOST_TASKS = 500
_LEAST_ALLOWANCE, _MOST_ALLOWANCE = 1_500, 12_000
_BACKWARD_SHARE_AMONG_PINS = 0.25
_MEMORY = 30_000_000


class NeighbourhoodSearch:
    """A balance at one cycle time, perhaps on too many stations. Threads solve separate stretches of it at once.

    A stretch that comes back on as many stations is kept too: the search packs its first stations tightly, so idle
    time drifts and gathers until a whole station can go. Before a pinned task it stays as an empty station, which
    drifts on in the same way. With pins, stations may also start out overloaded, until a stretch relieves them.
    """

    def __init__(self, context: SearchContext, cycle: int, stations: list[Array]) -> None:
        """Each station is an array of positions in the context's tasks."""
        self.cycle = cycle
        self.stations = stations
        self._context = context
        self._tasks = context.tasks(True)
        self._solver = StretchSolver(context, cycle, _MEMORY)
        self._style = style_for(self._tasks, self._solver.room, len(stations))
        self._claimed: set[int] = set()
        self._pinned = np.zeros(len(self._tasks.indices), bool)
        self._pinned[list(self._tasks.allowed)] = True
        self._overloaded: set[int] = set()
        if context.has_pins:
            times = self._tasks.times
            self._overloaded = {id(tasks) for tasks in stations if times[tasks].sum(axis=0).max() > self._solver.room}
        self._lock = threading.Lock()

    def fits(self, most_stations: int) -> bool:
        """Whether the balance keeps the cycle time on so many stations."""
        with self._lock:
            return len(self.stations) <= most_stations and not self._overloaded

    def assignment(self) -> list[int]:
        with self._lock:
            stations = list(self.stations)
        assignment = np.zeros(len(self._tasks.indices), int)
        numbers = np.repeat(np.arange(len(stations)), [len(tasks) for tasks in stations])
        assignment[self._tasks.indices[np.concatenate(stations)]] = numbers
        return list(assignment.tolist())

    def solve_a_stretch(self, rng: np.random.Generator, budget: Budget) -> int:
        """Solve one random stretch again. Returns the steps taken."""
        stretch, start = self._claim(rng)
        if len(stretch) < 2 or not any(map(len, stretch)):
            self._replace(stretch, stretch)
            return 1_000
        better, steps = self._solve(stretch, start, rng, budget)
        self._replace(stretch, better)
        return steps

    def _claim(self, rng: np.random.Generator) -> tuple[list[Array], int]:
        """Some stations in a row that no other thread is working on, and the number of the first."""
        with self._lock:
            count = len(self.stations)
            most = max(3, min(_MOST_STATIONS, count // 2 + 1, _MOST_TASKS * count // len(self._tasks.indices)))
            length = _log_uniform(rng, min(_FEWEST_STATIONS, most / 2), most)
            # Stretches that overhang an end are moved inside, so that the ends get their turn as often as the middle.
            start = max(0, min(int(rng.integers(count)) - length // 2, count - length))
            stretch: list[Array] = []
            for station in self.stations[start : start + length]:
                if id(station) not in self._claimed:
                    stretch.append(station)
                elif stretch:
                    break
                else:
                    start += 1
            self._claimed.update(map(id, stretch))
        return stretch, start

    def _replace(self, stretch: list[Array], better: list[Array]) -> None:
        with self._lock:
            self._claimed.difference_update(map(id, stretch))
            if better is not stretch:
                start = list(map(id, self.stations)).index(id(stretch[0]))
                end = start + len(stretch)
                self._overloaded.difference_update(map(id, stretch))
                if self._overloaded or self._holds_a_pin(self.stations[end:]):
                    # The room is needed elsewhere, or the later stations must keep their numbers.
                    better = better + [stretch[0][:0] for _ in range(len(stretch) - len(better))]
                self.stations[start:end] = better

    def _holds_a_pin(self, stations: list[Array]) -> bool:
        return bool(self._tasks.allowed and stations and self._pinned[np.concatenate(stations)].any())

    def _solve(
        self, stretch: list[Array], start: int, rng: np.random.Generator, budget: Budget
    ) -> tuple[list[Array], int]:
        """One round in a random direction, with a randomised ranking."""
        positions = np.sort(np.concatenate(stretch))
        # Among pins a station is saved only at the end of the line, and a backward search moves idle time away from it.
        drifts_to_end = self._context.problem.type == "1" and self._holds_a_pin(self.stations[start:])
        backward = rng.random() < (_BACKWARD_SHARE_AMONG_PINS if drifts_to_end else 0.5)
        pace = Pace(6, 2_000, allowance=_log_uniform(rng, _LEAST_ALLOWANCE, _MOST_ALLOWANCE), growth=1)
        tasks, numbers = self._tasks.select(positions), range(start, start + len(stretch))
        found, steps = self._solver.solve(tasks, numbers, self._style, pace, rng, budget, backward=backward)
        if found is None:
            return stretch, steps
        return [positions[found == station] for station in range(found.max() + 1)], steps


def _log_uniform(rng: np.random.Generator, least: float, most: float) -> int:
    return round(math.exp(rng.uniform(math.log(least), math.log(most))))
