"""Keeping the neighbourhood search in step with the incumbent, for every problem type."""

import threading

import numpy as np

from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.neighbourhoods import NeighbourhoodSearch
from alb_opt.core.budget import Budget

_FEWEST_STATIONS = 20
_PATIENCE_PER_TASK = 15_000


class Improver:
    """To shorten the cycle time, it splits the stations that a shorter one overloads, and then saves them again."""

    def __init__(self, context: SearchContext) -> None:
        self.work = 0
        self._context = context
        self._rng = context.random()
        """The threads share it. A generator has a lock of its own."""
        self._neighbourhoods: NeighbourhoodSearch | None = None
        self._goal = 0
        """A balance beats the incumbent on this many stations."""
        self._seen: int | None = None
        self._ambition = 0.25
        """The part of the gap in cycle time that the neighbourhood search tries to close."""
        self._deadline = 0
        self._lock = threading.Lock()

    def share(self) -> float:
        """How many steps it deserves for each step of the whole-line search."""
        problem, assignment = self._context.problem, self._context.incumbent.assignment
        if assignment is None or (problem.size < 1_000 and max(assignment) < _FEWEST_STATIONS):
            return 0.0
        # Ranked by smoothed prices, a search of the whole line is the likelier to save a station.
        on_long_lines = 2 if self._context.hardness is None or self._context.has_pins else 0.5
        return float(np.interp(problem.size, (150, 400, 1_000), (0.05, 0.3, on_long_lines)))

    def step(self, budget: Budget) -> None:
        with self._lock:
            neighbourhoods, goal = self._current_search(), self._goal
        steps = neighbourhoods.solve_a_stretch(self._rng, budget) if neighbourhoods else 0
        if neighbourhoods and neighbourhoods.fits(goal):
            self._context.offer(neighbourhoods.assignment(), "windows")
        with self._lock:
            self.work += steps + 20_000

    def _current_search(self) -> NeighbourhoodSearch | None:
        problem, incumbent = self._context.problem, self._context.incumbent
        if problem.cycle is not None:
            self._goal = (incumbent.objective or 0) - 1
            if self._neighbourhoods is None or len(self._neighbourhoods.stations) > self._goal + 1:
                self._neighbourhoods = self._from_incumbent(problem.cycle)
        elif self._seen != incumbent.objective or self.work > self._deadline:
            self._ambition = min(0.5, self._ambition * (2 if self._seen != incumbent.objective else 0.5))
            self._seen, self._deadline = incumbent.objective, self.work + _PATIENCE_PER_TASK * problem.size
            self._aim_lower()
        return self._neighbourhoods

    def _aim_lower(self) -> None:
        used = self._context.problem.station_count(self._context.incumbent.assignment or ())
        openings = sorted(self._context.incumbent.openings(), key=lambda opening: opening.stations != used)
        if not openings:
            return
        stations, shortest, longest = openings[0]
        cycle = longest - int(self._ambition * (longest - shortest))
        if self._neighbourhoods is None or (self._goal, self._neighbourhoods.cycle) != (stations, cycle):
            self._goal, self._neighbourhoods = stations, self._from_incumbent(cycle)

    def _from_incumbent(self, cycle: int) -> NeighbourhoodSearch | None:
        problem, tasks, best = self._context.problem, self._context.tasks(True), self._context.best()
        if best is None or cycle < self._context.longest_time:
            return None
        cycle = min(cycle, self._context.total_time)
        if self._context.has_pins:
            # Splitting a station would renumber those after it, so overloaded ones stay as they are.
            count = max(best.max() + 1, self._goal)
            in_place = [np.flatnonzero(best[tasks.indices] == station) for station in range(count)]
            return NeighbourhoodSearch(self._context, cycle, in_place)
        stations: list[list[int]] = []
        loads, current = [0] * len(problem.least_rows), -1
        for position in np.argsort(best[tasks.indices], kind="stable").tolist():
            task = tasks.indices[position]
            loads = [load + times[task] for load, times in zip(loads, problem.least_rows, strict=True)]
            if best[task] != current or max(loads) > cycle:
                loads, current = [times[task] for times in problem.least_rows], best[task]
                stations.append([])
            stations[-1].append(position)
        arrays: list[Array] = [np.array(positions) for positions in stations]
        return NeighbourhoodSearch(self._context, cycle, arrays)
