"""The most valuable station loads at given prices: the Lagrangian subproblem."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

PRICE_SCALE = 60_000
"""A station's worth in whole price steps: fine enough to lose under 0.2 stations on the largest line."""


class Knapsack:
    """A table of best values by capacity. Values are exact where the prices are whole numbers."""

    def __init__(self, sizes: Sequence[int], counts: Sequence[int], prices: NDArray[np.float64], capacity: int) -> None:
        self._capacity = capacity
        self._bundles = [
            (item, copies, copies * sizes[item], copies * price)
            for item, price in enumerate(prices.tolist())
            if price > 0
            for copies in _bundle_sizes(min(counts[item], capacity // sizes[item]))
        ]
        self._table = table = np.zeros((len(self._bundles) + 1, capacity + 1))
        for before, after, (_, _, weight, value) in zip(table, table[1:], self._bundles, strict=False):
            after[:weight] = before[:weight]
            np.maximum(before[weight:], before[:-weight] + value, out=after[weight:])
        self.best = float(table[-1, -1])

    def best_load(self) -> Counter[int]:
        """How many of each item the most valuable load holds."""
        return self._load(len(self._bundles), self._capacity)

    def loads_above(self, value: float, most: int) -> list[Counter[int]]:
        """For each item, the best load in which it comes last; of those, the `most` best that beat `value`."""
        values = [
            (self._table[row, self._capacity - weight] + worth, row)
            for row, (_, _, weight, worth) in enumerate(self._bundles)
        ]
        loads = []
        for _, row in sorted((entry for entry in values if entry[0] > value), reverse=True)[:most]:
            item, copies, weight, _ = self._bundles[row]
            loads.append(self._load(row, self._capacity - weight))
            loads[-1][item] += copies
        return loads

    def _load(self, rows: int, room: int) -> Counter[int]:
        load: Counter[int] = Counter()
        while self._table[rows, room] > 0:
            # A column never falls, so its first row with this value names the bundle that was taken.
            rows = int(self._table[: rows + 1, room].searchsorted(self._table[rows, room])) - 1
            item, copies, weight, _ = self._bundles[rows]
            load[item] += copies
            room -= weight
        return load


def whole_prices(prices: NDArray[np.float64]) -> NDArray[np.float64]:
    """Prices in stations as whole steps, so that the knapsack on them is exact."""
    return np.floor(np.clip(prices, 0, 1) * PRICE_SCALE + 1e-6)


def _bundle_sizes(copies: int) -> Iterator[int]:
    """1, 2, 4, … and a rest, from which every number of copies can be made."""
    bundle = 1
    while copies > 0:
        yield min(bundle, copies)
        copies -= bundle
        bundle *= 2
