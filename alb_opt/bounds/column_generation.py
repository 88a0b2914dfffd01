"""The limit of the Lagrangian bound: Gilmore and Gomory's linear program over station loads."""

import math
from bisect import bisect_right, insort
from collections import Counter
from collections.abc import Iterable

import numpy as np

from alb_opt.bounds.knapsack import Knapsack
from alb_opt.bounds.lagrangian import exact_pricing
from alb_opt.bounds.pricing import Packing, Pricing
from alb_opt.bounds.subgradient import Vector
from alb_opt.core.budget import Budget

_TOLERANCE = 1e-6
_LOADS_PER_ROUND = 60


def column_generation_pricing(packing: Packing, start: Pricing, budget: Budget, beat: int | None = None) -> Pricing:
    """The best prices found. With `beat`, it ends as soon as it is clear that no prices show more stations."""
    seeds = best_fit_loads(packing)
    if not seeds or (beat is not None and len(seeds) <= beat):
        return start
    program = _LoadProgram(packing.counts)
    program.add([*seeds, *_best_fitting_pairs(packing)])
    counts = np.array(packing.counts)
    best_value, best_prices = start.value, None
    while not budget.spent and (solved := program.solve(budget)):
        limit, prices = solved
        if beat is not None and limit <= max(beat, math.ceil(best_value - _TOLERANCE)) + _TOLERANCE:
            break
        knapsack = Knapsack(packing.sizes, packing.counts, prices, packing.capacity)
        if (value := float((counts * prices).sum()) / knapsack.best) > best_value:
            best_value, best_prices = value, prices / knapsack.best
        if not program.add(knapsack.loads_above(1 + _TOLERANCE, _LOADS_PER_ROUND)):
            break
    if best_prices is None:
        return start
    return max(start, exact_pricing(packing, best_prices), key=lambda pricing: pricing.value)


def best_fit_loads(packing: Packing) -> list[Counter[int]]:
    """A packing that ignores precedence, longest task first. No prices can show more stations than it uses."""
    loads: list[Counter[int]] = []
    rooms: list[tuple[int, int]] = []
    for item in reversed(range(len(packing.sizes))):
        size = packing.sizes[item]
        for _ in range(packing.counts[item]):
            tightest = bisect_right(rooms, (size, -1))
            if tightest == len(rooms):
                loads.append(Counter())
            room, station = rooms.pop(tightest) if tightest < len(rooms) else (packing.capacity, len(loads) - 1)
            loads[station][item] += 1
            insort(rooms, (room - size, station))
    return loads


def _best_fitting_pairs(packing: Packing) -> Iterable[Counter[int]]:
    for item, size in enumerate(packing.sizes):
        partner = bisect_right(packing.sizes, packing.capacity - size) - 1
        if partner >= 0 and (partner != item or packing.counts[item] > 1):
            yield Counter((item, partner))


class _LoadProgram:
    """Cover every size's count with the fewest loads. Its dual values are the prices."""

    def __init__(self, counts: list[int]) -> None:
        from ortools.linear_solver import pywraplp

        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        # Without presolve, GLOP goes on from its last basis.
        self._solver.SetSolverSpecificParametersAsString("use_preprocessing:false")
        self._rows = [self._solver.Constraint(count, math.inf) for count in counts]
        self._known: set[frozenset[tuple[int, int]]] = set()
        for shorter, longer in zip(self._rows, self._rows[1:], strict=False):
            # A shorter task may take a longer one's place, which keeps the prices in order and saves most rounds.
            exchange = self._solver.NumVar(0, math.inf, "")
            shorter.SetCoefficient(exchange, 1)
            longer.SetCoefficient(exchange, -1)

    def add(self, loads: Iterable[Counter[int]]) -> bool:
        """Says whether any load was new."""
        fresh = [key for key in dict.fromkeys(frozenset(load.items()) for load in loads) if key not in self._known]
        self._known.update(fresh)
        for load in fresh:
            uses = self._solver.NumVar(0, math.inf, "")
            self._solver.Objective().SetCoefficient(uses, 1)
            for item, copies in load:
                self._rows[item].SetCoefficient(uses, copies)
        return bool(fresh)

    def solve(self, budget: Budget) -> tuple[float, Vector] | None:
        self._solver.SetTimeLimit(max(1, int(1000 * min(budget.remaining, 0.7))))
        if self._solver.Solve() != self._solver.OPTIMAL:
            return None
        return self._solver.Objective().Value(), np.array([max(0.0, row.dual_value()) for row in self._rows])
