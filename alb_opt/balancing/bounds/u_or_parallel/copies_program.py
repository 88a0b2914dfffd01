"""Gilmore and Gomory's linear program where a load costs the copies that it needs.

As in `bounds.column_generation`, the LP runs in floats and only suggests prices.
"""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from alb_opt.balancing.bounds.knapsack import Knapsack, whole_prices
from alb_opt.balancing.bounds.pricing import Packing
from alb_opt.core.budget import Budget
from alb_opt.mip.or_tools import loading_or_tools

_TOLERANCE = 1e-6
_LOADS_PER_ROUND = 30


def prices_with_copies(
    packing: Packing, capacities: Sequence[int], beat: float, rounds: int, budget: Budget
) -> list[int] | None:
    """A whole price for each of the packing's sizes, or None if none turn up that show more than `beat` workers."""
    with loading_or_tools():
        from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.SetSolverSpecificParametersAsString("use_preprocessing:false")
    rows = [solver.Constraint(count, math.inf) for count in packing.counts]
    rooms = dict(enumerate((capacity // packing.divisor for capacity in capacities), 1))

    def add(load: Counter[int], copies: int) -> None:
        uses = solver.NumVar(0, math.inf, "")
        solver.Objective().SetCoefficient(uses, copies)
        for item, count in load.items():
            rows[item].SetCoefficient(uses, count)

    for item, size in enumerate(packing.sizes):
        add(Counter([item]), min(copies for copies, room in rooms.items() if size <= room))
        if item:
            # A shorter task may take a longer one's place, which keeps the prices in order and saves most rounds.
            add(Counter({item - 1: 1, item: -1}), 0)
    best_value, best_prices = beat + _TOLERANCE, None
    for _ in range(rounds):
        solver.SetTimeLimit(max(1, int(1000 * min(budget.remaining, 0.7))))
        if budget.spent or solver.Solve() != solver.OPTIMAL:
            break
        # More columns only lower this value, so no later prices can show more.
        if solver.Objective().Value() <= math.ceil(best_value - 2 * _TOLERANCE) + _TOLERANCE:
            break
        prices = np.array([max(0.0, row.dual_value()) for row in rows])
        knapsacks = {copies: Knapsack(packing.sizes, packing.counts, prices, room) for copies, room in rooms.items()}
        per_worker = max(knapsack.best / copies for copies, knapsack in knapsacks.items())
        if (value := float(prices @ packing.counts) / per_worker) > best_value:
            best_value, best_prices = value, prices / per_worker
        if per_worker <= 1 + _TOLERANCE:
            break
        for copies, knapsack in knapsacks.items():
            for load in knapsack.loads_above(copies + _TOLERANCE, _LOADS_PER_ROUND):
                add(load, copies)
    return None if best_prices is None else [int(price) for price in whole_prices(best_prices / len(capacities))]
