"""Simulated annealing over shifts and swaps of tasks, on a cost that adds up over the stations.

Kirkpatrick, Gelatt and Vecchi (1983), "Optimization by simulated annealing", Science 220(4598), 671-680.
"""

import math
import random
from collections.abc import Callable, Iterator

from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.fuzzy_times.problem import FuzzyProblem

StationCost = Callable[[int, int], float]
"""Takes a station's load at α = 0 and its spread."""
STRICT_SHARE = 0.35
"""The share of runs that allow no overload at all. On a long line, the others may never regain a valid balance."""


def overflow_at(fuzzy: FuzzyProblem, level: float) -> StationCost:
    """By what share of the cycle a station is over it at that level."""
    cycle = fuzzy.cycle
    return lambda low, spread: max(0.0, (low - cycle) / cycle + level * (spread / cycle))


class Annealer:
    """An assignment to a fixed number of stations that keeps every precedence and rule, wherever it goes.

    It may overload stations at α = 0, at a penalty: on a tight line, no one move leads to another balance.
    """

    def __init__(self, fuzzy: FuzzyProblem, start: Assignment, stations: int, rng: random.Random) -> None:
        merged_fuzzy, self._merged = fuzzy.merged
        self._problem, self._cycle, self._rng = merged_fuzzy.low, fuzzy.cycle, rng
        self._constraints = self._problem.constraints
        self._task_spreads = merged_fuzzy.spreads
        self._station_of = list(self._merged.shrink(start))
        self._tasks: list[list[int]] = [[] for _ in range(stations)]
        for task, station in enumerate(self._station_of):
            self._tasks[station].append(task)
        self._rows = [
            (row, [sum(row[task] for task in tasks) for tasks in self._tasks]) for row in self._problem.least_rows
        ]
        self._spreads = [sum(self._task_spreads[task] for task in tasks) for tasks in self._tasks]
        self._overloaded: set[int] = set()
        self.levels = [1.0] * stations
        self.overflows = [0.0] * stations
        for station in range(stations):
            self._update(station, self._low(station))

    @property
    def assignment(self) -> Assignment:
        return self._merged.expand(self._station_of)

    @property
    def digest(self) -> int:
        return hash(tuple(self._station_of))

    def anneal(self, station_cost: StationCost, trials: int, temperature: float, budget: Budget) -> Iterator[None]:
        """Cool linearly to zero, from `temperature` times the typical rise in cost. Yields at each valid balance."""
        draw, size = self._rng.random, len(self._station_of)
        cost = self._with_penalty(station_cost)
        costs = [cost(self._low(station), spread) for station, spread in enumerate(self._spreads)]
        typical_rise = 0.0
        for trial in range(trials):
            if trial % 256 == 0 and budget.spent:
                return
            task = int(draw() * size)
            first, last = self._window(task)
            if first == last:
                continue
            source = self._station_of[task]
            # Any station of the task's window but its own.
            target = first + int(draw() * (last - first))
            if target >= source:
                target += 1
            partner = self._partner(task, source, target)
            low_source, low_target = self._lows_after(task, partner, source, target)
            carried = self._task_spreads[task] - (0 if partner is None else self._task_spreads[partner])
            cost_source = cost(low_source, self._spreads[source] - carried)
            cost_target = cost(low_target, self._spreads[target] + carried)
            rise = cost_source + cost_target - costs[source] - costs[target]
            if rise == math.inf:
                continue
            if rise > 1e-15:
                typical_rise += (rise - typical_rise) / 50
                # The Metropolis rule: a rise is accepted with probability exp(−rise / the temperature now).
                cooled = temperature * typical_rise * (1 - trial / trials)
                if rise > -cooled * math.log(1 - draw()):
                    continue
            if self._exchange(task, partner, source, target):
                costs[source], costs[target] = cost_source, cost_target
                self._update(source, low_source)
                self._update(target, low_target)
                if not self._overloaded:
                    yield

    def _with_penalty(self, station_cost: StationCost) -> StationCost:
        """The cost, plus a penalty for overload at α = 0 that is a few times steeper than the cost itself."""
        cycle = self._cycle
        typical_spread = max(1, min(cycle, sum(self._spreads) // len(self._spreads)))
        # What a typical station costs at α = 0, 1/2 and 1.
        costs = [station_cost(cycle - typical_spread * halves // 2, typical_spread) for halves in range(3)]
        rate = max(1e-3, max(costs) - min(costs)) * self._rng.uniform(2, 8)
        if self._rng.random() < STRICT_SHARE:
            rate = math.inf

        def penalised(low: int, spread: int) -> float:
            if low <= cycle:
                return station_cost(low, spread)
            return station_cost(cycle, spread) + rate * ((low - cycle) / typical_spread + 0.02)

        return penalised

    def _window(self, task: int) -> tuple[int, int]:
        """The first and the last station that the task's predecessors and successors leave it."""
        precedence, station_of = self._problem.precedence, self._station_of.__getitem__
        return (
            max(map(station_of, precedence.predecessors[task]), default=0),
            min(map(station_of, precedence.successors[task]), default=len(self._tasks) - 1),
        )

    def _partner(self, task: int, source: int, target: int) -> int | None:
        """A task of the target station to take in exchange, or None for a plain shift."""
        others = self._tasks[target]
        place = int(self._rng.random() * (len(others) + 1))
        if place == len(others):
            return None
        self._station_of[task] = target
        first, last = self._window(others[place])
        self._station_of[task] = source
        return others[place] if first <= source <= last else None

    def _lows_after(self, task: int, partner: int | None, source: int, target: int) -> tuple[int, int]:
        low_source = low_target = 0
        for row, loads in self._rows:
            carried = row[task] if partner is None else row[task] - row[partner]
            low_source, low_target = max(low_source, loads[source] - carried), max(low_target, loads[target] + carried)
        return low_source, low_target

    def _exchange(self, task: int, partner: int | None, source: int, target: int) -> bool:
        """Make the change unless it breaks a rule."""
        moves = [(task, source, target)] + ([] if partner is None else [(partner, target, source)])
        for mover, _, destination in moves:
            self._station_of[mover] = destination
        if self._constraints and not self._constraints.hold(self._station_of):
            for mover, origin, _ in moves:
                self._station_of[mover] = origin
            return False
        for mover, origin, destination in moves:
            self._tasks[origin].remove(mover)
            self._tasks[destination].append(mover)
            for row, loads in (*self._rows, (self._task_spreads, self._spreads)):
                loads[origin] -= row[mover]
                loads[destination] += row[mover]
        return True

    def _low(self, station: int) -> int:
        return max(loads[station] for _, loads in self._rows)

    def _update(self, station: int, low: int) -> None:
        room, spread = self._cycle - low, self._spreads[station]
        if room < 0:
            self._overloaded.add(station)
            return
        self._overloaded.discard(station)
        self.levels[station] = 1.0 if spread <= room else room / spread
        self.overflows[station] = max(0, spread - room) / self._cycle
