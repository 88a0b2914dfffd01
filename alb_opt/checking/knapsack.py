"""The most that one station can be worth: a 0-1 knapsack in integers of any size."""

import sys
from collections import Counter
from collections.abc import Iterable

from alb_opt.core.errors import InputError

Item = tuple[int, int]
"""A weight and a price, neither negative."""

# Work is counted in table cells that numpy fills, about a nanosecond each.
MOST_WORK = 2 * 10**10
PYTHON_CELL = 60
ITEM_WORK = 2_000
NUMPY_IMPORT = 10**8
LONGEST_TABLE = 10**7
INT64_ROOM = 2**62


class Allowance:
    """The work that one document may ask for, so that no certificate can hang the checker."""

    def __init__(self, work: int = MOST_WORK) -> None:
        self._work = work
        self.spent = 0

    def spend(self, work: int) -> None:
        if self.spent + work > self._work:
            raise InputError("it is too large to re-check; a larger divisor or smaller prices would do")
        self.spent += work


def fractional_bound(items: Iterable[Item], capacity: int) -> int:
    """Dantzig's upper bound: fill by price per weight, and take a part of the first item that does not fit."""
    worth, copies = _sort_out(items, capacity)
    # Two different ratios lie at least 1 / capacity² apart, so this key orders them exactly.
    shift = 2 * capacity.bit_length()
    for weight, price in sorted(copies, key=lambda item: -((item[1] << shift) // item[0])):
        count = copies[weight, price]
        if weight * count > capacity:
            return worth + price * capacity // weight
        worth, capacity = worth + price * count, capacity - weight * count
    return worth


def best_worth(items: Iterable[Item], capacity: int, allowance: Allowance) -> int:
    """The exact optimum, from a table over the weights or over the prices, whichever is shorter."""
    weightless, copies = _sort_out(items, capacity)
    ceiling = fractional_bound(copies.elements(), capacity)
    if sum(weight for weight, _ in copies.elements()) <= capacity:
        return weightless + ceiling
    bundles = _bundles(copies, capacity)
    if capacity <= ceiling:
        return weightless + _fill_table(bundles, capacity, 0, allowance)[capacity]
    # Entry v is minus the least weight that is worth exactly v, so the same maximising step serves.
    lightest = _fill_table([(price, -weight) for weight, price in bundles], ceiling, -capacity - 1, allowance)
    return weightless + next(worth for worth in range(ceiling, -1, -1) if -lightest[worth] <= capacity)


def _sort_out(items: Iterable[Item], capacity: int) -> tuple[int, Counter[Item]]:
    """The worth of all that weighs nothing, and the copies of each other item that fits and has a price."""
    copies = Counter(items)
    weightless = sum(price * count for (weight, price), count in copies.items() if not weight)
    return weightless, Counter({item: count for item, count in copies.items() if 0 < item[0] <= capacity and item[1]})


def _bundles(copies: Counter[Item], capacity: int) -> list[Item]:
    """Of each weight, the dearest copies that fit together, in bundles of 1, 2, 4, ... that make up any count."""
    taken: Counter[int] = Counter()
    bundles = []
    for weight, price in sorted(copies, reverse=True):
        left = min(copies[weight, price], capacity // weight - taken[weight])
        taken[weight] += left
        size = 1
        while left:
            size = min(size, left)
            bundles.append((weight * size, price * size))
            left, size = left - size, 2 * size
    return bundles


def _fill_table(steps: list[tuple[int, int]], last: int, blank: int, allowance: Allowance) -> list[int]:
    """The table from 0 to `last` after each step (size, gain) has been offered once. It starts as 0, blank, blank..."""
    if last > LONGEST_TABLE:
        allowance.spend(MOST_WORK + 1)
    cells = (last + 1) * len(steps)
    fits_int64 = abs(blank) + sum(abs(gain) for _, gain in steps) < INT64_ROOM
    worth_importing = "numpy" in sys.modules or allowance.spent + cells * PYTHON_CELL > NUMPY_IMPORT
    fast = fits_int64 and worth_importing
    allowance.spend(cells * (1 if fast else PYTHON_CELL) + (last + 1) * PYTHON_CELL)
    table = [0] + [blank] * last
    return (_fill_with_numpy if fast else _fill_with_lists)(table, [step for step in steps if step[0] <= last])


def _fill_with_lists(table: list[int], steps: list[tuple[int, int]]) -> list[int]:
    for size, gain in steps:
        pairs = zip(table[size:], table, strict=False)
        table[size:] = [old if old >= source + gain else source + gain for old, source in pairs]
    return table


def _fill_with_numpy(start: list[int], steps: list[tuple[int, int]]) -> list[int]:
    import numpy  # Slower to import than most certificates are to check.

    table = numpy.array(start, dtype=numpy.int64)
    for size, gain in steps:
        numpy.maximum(table[size:], table[:-size] + gain, out=table[size:])
    filled: list[int] = table.tolist()
    return filled
