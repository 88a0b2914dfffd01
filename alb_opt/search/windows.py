"""Improving a large line by solving stretches of its stations again."""

import math
import os
import threading

import numpy as np

from alb_opt.core.budget import Budget
from alb_opt.search.exploration import Exploration, Pace
from alb_opt.search.kernel.arrays import Array
from alb_opt.search.nets import Arrangement
from alb_opt.search.ranking import Style, ranks, style_for
from alb_opt.search.workshop import Workshop

T = eval("dict(" + os.environ.get("T", "") + ")")
_FEWEST_STATIONS, _MOST_STATIONS = T.get("lo", 10), T.get("hi", 75)
_MOST_TASKS = 600
_MEMORY = 30_000_000


class Draft:
    """A balance at one cycle time, perhaps on too many stations. Threads rework separate stretches of it at once.

    A stretch that comes back on as many stations is kept too: the search packs its first stations tightly, so idle
    time drifts and gathers until a whole station can go.
    """

    def __init__(self, workshop: Workshop, cycle: int, stations: list[Array]) -> None:
        """Each station is an array of positions in the workshop's tasks."""
        self.cycle = cycle
        self.stations = stations
        self._workshop = workshop
        self._tasks = workshop.tasks(True)
        self._room = cycle // workshop.divisor
        self._style = style_for(self._tasks.times, self._room)
        self._table = workshop.price_table(cycle)
        self._claimed: set[int] = set()
        self._lock = threading.Lock()

    def assignment(self) -> list[int]:
        with self._lock:
            stations = list(self.stations)
        assignment = np.zeros(len(self._tasks.indices), int)
        numbers = np.repeat(np.arange(len(stations)), [len(tasks) for tasks in stations])
        assignment[self._tasks.indices[np.concatenate(stations)]] = numbers
        return list(assignment.tolist())

    def rework(self, rng: np.random.Generator, budget: Budget) -> int:
        """Solve one random stretch again. Returns the steps taken."""
        stretch = self._claim(rng)
        if len(stretch) < 2:
            self._replace(stretch, stretch)
            return 1_000
        better, steps = self._solve(stretch, rng, budget)
        self._replace(stretch, better)
        return steps

    def _claim(self, rng: np.random.Generator) -> list[Array]:
        length = round(math.exp(rng.uniform(math.log(_FEWEST_STATIONS), math.log(_MOST_STATIONS))))
        with self._lock:
            length = min(
                length,
                max(2, _MOST_TASKS * len(self.stations) // len(self._tasks.indices)),
                (len(self.stations) + 1) // 2 + 1,
            )
            start = int(
                np.clip(
                    rng.integers(-length // 2, len(self.stations) - length // 2), 0, max(0, len(self.stations) - length)
                )
            )
            stretch: list[Array] = []
            for station in self.stations[start : start + length]:
                if id(station) not in self._claimed:
                    stretch.append(station)
                elif stretch:
                    break
            self._claimed.update(map(id, stretch))
        return stretch

    def _replace(self, stretch: list[Array], better: list[Array]) -> None:
        with self._lock:
            self._claimed.difference_update(map(id, stretch))
            if better is not stretch:
                start = list(map(id, self.stations)).index(id(stretch[0]))
                self.stations[start : start + len(stretch)] = better

    def _solve(self, stretch: list[Array], rng: np.random.Generator, budget: Budget) -> tuple[list[Array], int]:
        positions = np.sort(np.concatenate(stretch))
        backward = rng.random() < T.get("back", 0.5)
        tasks = self._tasks.select(positions)._replace(indices=positions)
        arrangement = Arrangement(tasks.mirrored() if backward else tasks, self._workshop.pruning)
        positions = arrangement.tasks.indices
        style = Style(
            *(
                np.array(self._style[:4])
                * [T.get("sq", 1), T.get("hf", 1), T.get("pw", 1), T.get("fr", 1)]
                * rng.lognormal(0, T.get("sj", 0.3), 4)
            ),
            jitter=T.get("j", 0.02),
        )
        prices = self._table.prices[self._tasks.indices[positions], :8]
        net = arrangement.net(self._room, ranks(arrangement, self._room, style, rng), prices, self._table.worths[:8])
        exploration = Exploration(
            net, len(stretch), _MEMORY, Pace(T.get("k", 8), T.get("fs", 2000), T.get("a", 3000), 1)
        )
        found = None
        while not exploration.ended and exploration.sweeps < T.get("sw", 1) and not budget.spent:
            stations = exploration.run(T.get("sl", 200_000), until_sweep=T.get("sw", 1))
            found = found if stations is None else stations
        if found is None:
            return stretch, exploration.steps
        better = [positions[found == station] for station in range(found.max() + 1)]
        return better[::-1] if backward else better, exploration.steps
