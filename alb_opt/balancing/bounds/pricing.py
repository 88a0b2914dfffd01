"""Dual prices on the tasks, the one form that every bin-packing bound takes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from alb_opt.core.exact import ceil_div


class Pricing(NamedTuple):
    """No load that fits the cycle is worth more than `worth`, so the line needs ⌈Σ prices / worth⌉ stations."""

    prices: Sequence[int]
    worth: int
    divisor: int = 1
    """The step to which times and cycle were rounded down, where they were."""

    @property
    def stations(self) -> int:
        return ceil_div(sum(self.prices), self.worth) if self.worth else 0

    @property
    def value(self) -> float:
        return sum(self.prices) / self.worth if self.worth else 0.0


class Packing:
    """The times as a bin-packing problem over distinct sizes, on a grid small enough for a knapsack table.

    Times and cycle are rounded down. A sum of rounded times is at most the rounded sum, so every load that fitted
    still does, and every bound stays valid.
    """

    def __init__(self, times: Sequence[int], cycle: int) -> None:
        grid = min(20_000, max(2_000, 2_000_000 // len(times)))
        self.divisor = 1 if cycle <= grid else ceil_div(cycle, min(grid, 4_000))
        self.capacity = cycle // self.divisor
        self.weights = [time // self.divisor for time in times]
        counted = sorted(Counter(weight for weight in self.weights if weight).items())
        self.sizes = [size for size, _ in counted]
        self.counts = [count for _, count in counted]

    @property
    def is_lumpy(self) -> bool:
        """Whether short tasks are too scarce to fill every gap. If not, finer prices cost much and add little."""
        return 8 * sum(weight for weight in self.weights if 5 * weight <= self.capacity) < sum(self.weights)

    def pricing(self, price_of_size: Mapping[int, int], worth: int) -> Pricing:
        return Pricing([price_of_size.get(weight, 0) for weight in self.weights], worth, self.divisor)
