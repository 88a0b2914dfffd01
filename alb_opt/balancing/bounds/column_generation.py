"""The limit of the Lagrangian bound: Gilmore and Gomory's linear program over station loads.

Gilmore and Gomory (1961), "A linear programming approach to the cutting-stock problem", Operations Research 9(6),
849-859. The LP runs in floats and only suggests prices: `exact_pricing` turns them into a proof.
"""

import math
from bisect import bisect_right, insort
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from alb_opt.balancing.bounds.knapsack import Knapsack
from alb_opt.balancing.bounds.lagrangian import exact_pricing
from alb_opt.balancing.bounds.pricing import Packing, Pricing
from alb_opt.core.budget import Budget
from alb_opt.mip.or_tools import loading_or_tools

_TOLERANCE = 1e-6
_LOADS_PER_ROUND = 60


def column_generation_pricing(packing: Packing, start: Pricing, budget: Budget, beat: int, rounds: int) -> Pricing:
    """Better prices than `start`, unless it turns out that none show more than `beat` stations."""
    found = LoadProgram(packing).best_pricing(packing.counts, beat, rounds, budget, to_the_limit=False)
    return found if found is not None and found.value > start.value else start


def best_fit_loads(packing: Packing, counts: Sequence[int]) -> list[Counter[int]]:
    """A packing that ignores precedence, longest task first. No prices can show more stations than it uses."""
    loads: list[Counter[int]] = []
    rooms: list[tuple[int, int]] = []
    for item in reversed(range(len(packing.sizes))):
        size = packing.sizes[item]
        for _ in range(counts[item]):
            tightest = bisect_right(rooms, (size, -1))
            if tightest == len(rooms):
                loads.append(Counter())
                room, station = packing.capacity, len(loads) - 1
            else:
                room, station = rooms.pop(tightest)
            loads[station][item] += 1
            insort(rooms, (room - size, station))
    return loads


def _best_fitting_pairs(packing: Packing) -> Iterable[Counter[int]]:
    for item, size in enumerate(packing.sizes):
        partner = bisect_right(packing.sizes, packing.capacity - size) - 1
        if partner >= 0 and (partner != item or packing.counts[item] > 1):
            yield Counter((item, partner))


class LoadProgram:
    """Cover so many tasks of each size with the fewest loads. Its dual values are the prices."""

    def __init__(self, packing: Packing) -> None:
        with loading_or_tools():
            from ortools.linear_solver import pywraplp

        self.rounds = 0
        """Taken so far, as a measure of work."""
        self._packing = packing
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        # Without presolve, GLOP goes on from its last basis.
        self._solver.SetSolverSpecificParametersAsString("use_preprocessing:false")
        self._rows = [self._solver.Constraint(0, math.inf) for _ in packing.sizes]
        self._known: set[frozenset[tuple[int, int]]] = set()
        for shorter, longer in pairwise(self._rows):
            # A shorter task may take a longer one's place, which keeps the prices in order and saves most rounds.
            exchange = self._solver.NumVar(0, math.inf, "")
            shorter.SetCoefficient(exchange, 1)
            longer.SetCoefficient(exchange, -1)
        self._add([*best_fit_loads(packing, packing.counts), *_best_fitting_pairs(packing)])

    def best_pricing(
        self, counts: Sequence[int], beat: float, rounds: int, budget: Budget, *, to_the_limit: bool
    ) -> Pricing | None:
        """Prices, valid for the whole line, at which the tasks in `counts` are worth more than `beat` stations.

        Unless `to_the_limit`, it stops once more rounds could not add a whole station.
        """
        packing = self._packing
        for row, count in zip(self._rows, counts, strict=True):
            row.SetLb(count)
        best_value, best_prices = beat + _TOLERANCE, None
        for _ in range(rounds):
            self.rounds += 1
            self._solver.SetTimeLimit(max(1, int(1000 * min(budget.remaining, 0.7))))
            if budget.spent or self._solver.Solve() != self._solver.OPTIMAL:
                break
            enough = best_value if to_the_limit else math.ceil(best_value - 2 * _TOLERANCE) + _TOLERANCE
            # More columns only lower the restricted master's value, so no later prices can show more than it does.
            if self._solver.Objective().Value() <= enough:
                break
            prices = np.array([max(0.0, row.dual_value()) for row in self._rows])
            knapsack = Knapsack(packing.sizes, packing.counts, prices, packing.capacity)
            # Divided by the dearest load, any prices are dual feasible, so every round gives a bound.
            value = float((prices * counts).sum()) / knapsack.best
            if value > best_value:
                best_value, best_prices = value, prices / knapsack.best
            if not self._add(knapsack.loads_above(1 + _TOLERANCE, _LOADS_PER_ROUND)):
                break
        return None if best_prices is None else exact_pricing(packing, best_prices)

    def _add(self, loads: Iterable[Counter[int]]) -> bool:
        """Says whether any load was new."""
        fresh = [key for key in dict.fromkeys(frozenset(load.items()) for load in loads) if key not in self._known]
        self._known.update(fresh)
        for load in fresh:
            uses = self._solver.NumVar(0, math.inf, "")
            self._solver.Objective().SetCoefficient(uses, 1)
            for item, copies in load:
                self._rows[item].SetCoefficient(uses, copies)
        return bool(fresh)
