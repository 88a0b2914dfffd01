"""Pricing each task's "in exactly one station" row, which leaves a knapsack per station."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

import numpy as np

from alb_opt.balancing.bounds.knapsack import Knapsack, whole_prices
from alb_opt.balancing.bounds.pricing import Packing, Pricing
from alb_opt.balancing.bounds.subgradient import Vector, ascend
from alb_opt.core.budget import Budget


def exact_pricing(packing: Packing, size_prices: Vector) -> Pricing:
    """Any prices per size, in stations, made into a proved bound by rounding them and solving the knapsack."""
    prices = whole_prices(size_prices)
    worth = Knapsack(packing.sizes, packing.counts, prices, packing.capacity).best
    return packing.pricing(dict(zip(packing.sizes, map(int, prices), strict=True)), int(worth))


def subgradient_pricing(packing: Packing, start: Pricing, steps: int, budget: Budget) -> Pricing:
    """Raise Σy / K from `start` by subgradient steps, with one price for all tasks of one size."""
    counts = np.array(packing.counts, float)
    price_of_size = dict(zip(packing.weights, start.prices, strict=True))
    best = np.array([price_of_size[size] / start.worth for size in packing.sizes])

    def evaluate(prices: Vector) -> tuple[float, Vector]:
        knapsack = Knapsack(packing.sizes, packing.counts, prices, packing.capacity)
        if not knapsack.best:
            return 0.0, counts
        value = float((counts * prices).sum()) / knapsack.best
        return value, (counts - value * _as_vector(knapsack.best_load(), len(counts))) / knapsack.best

    for point in islice(ascend(evaluate, best, lambda: start.stations + 0.2, patience=8), steps):
        best = point.multipliers
        if budget.spent:
            break
    worth = Knapsack(packing.sizes, packing.counts, best, packing.capacity).best
    return max(start, exact_pricing(packing, best / (worth or 1)), key=lambda pricing: pricing.value)


def window_prices(
    packing: Packing, windows: Sequence[range], stations: int, start: Pricing, steps: int, budget: Budget
) -> list[int] | None:
    """Prices whose sum exceeds what the stations can hold, each from the tasks whose window it lies in; or None."""
    # Stations that admit the same tasks share one knapsack.
    members = Counter(
        tuple(task for task, window in enumerate(windows) if station in window and packing.weights[task])
        for station in range(stations)
    )
    priced = np.array(packing.weights) > 0

    def evaluate(prices: Vector) -> tuple[float, Vector]:
        surplus, subgradient = float(prices.sum()), priced.astype(float)
        for tasks, copies in members.items():
            sizes = [packing.weights[task] for task in tasks]
            knapsack = Knapsack(sizes, [1] * len(tasks), prices[list(tasks)], packing.capacity)
            surplus -= copies * knapsack.best
            subgradient[[tasks[item] for item in knapsack.best_load()]] -= copies
        return surplus, subgradient

    first = np.array(start.prices, float) / start.worth * priced
    for point in islice(ascend(evaluate, first, lambda: 0.1), steps):
        if point.value > 0:
            # A surplus in floats proves nothing, so it must hold in whole prices too.
            prices = whole_prices(point.multipliers / point.multipliers.max())
            if evaluate(prices)[0] > 0:
                return [int(price) for price in prices]
        if budget.spent:
            break
    return None


def _as_vector(load: Counter[int], length: int) -> Vector:
    vector = np.zeros(length)
    vector[list(load)] = list(load.values())
    return vector
