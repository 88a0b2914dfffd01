"""The best of many dual-feasible functions: where the Lagrangian prices start.

A dual-feasible function maps times to prices so that no load that fits the cycle is worth more than a known amount.
One applied after another is dual feasible too. The first two families are those of `closed_form`. The third is from
Carlier, Clautiaux and Moukrim (2007), "New reduction procedures and lower bounds for the two-dimensional bin packing
problem with fixed orientation", Computers & Operations Research 34(8), 2223-2250.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from alb_opt.balancing.bounds.pricing import Packing, Pricing
from alb_opt.core.exact import ceil_div

Integers = NDArray[np.int64]

_MOST_PARTS = 24
_MOST_THRESHOLDS = 120
_MOST_STEPS = 500


def dual_feasible_pricings(packing: Packing, most: int = 1) -> list[Pricing]:
    """The best member of each family, for the `most` best families."""
    sizes, counts = np.array(packing.sizes, np.int64), np.array(packing.counts, np.int64)
    winners = []
    for prices, price_limits in _families(sizes, packing.capacity):
        values = (prices * counts).sum(axis=1) / price_limits
        best = int(values.argmax())
        winners.append((float(values[best]), prices[best].tolist(), int(price_limits[best])))
    winners.sort(key=lambda winner: -winner[0])
    return [packing.pricing(dict(zip(packing.sizes, row, strict=True)), worth) for _, row, worth in winners[:most]]


def _families(sizes: Integers, capacity: int) -> Iterator[tuple[Integers, Integers]]:
    """Each family is a matrix with a row of prices per member, and the most that a load is worth to each."""
    turning_points = np.minimum(sizes, capacity - sizes + 1)
    turning_points = np.unique(np.append(turning_points[(turning_points > 0) & (2 * turning_points <= capacity)], 1))
    least = _spread(turning_points, _MOST_THRESHOLDS)[:, None]
    rounded = np.where(sizes > capacity - least, capacity, np.where(sizes < least, 0, sizes))
    yield rounded, np.full(len(least), capacity)

    for parts in range(2, _MOST_PARTS):  # Fekete and Schepers, after each of Martello and Toth's thresholds
        pieces, rest = np.divmod(parts * np.arange(capacity + 1), capacity)
        yield (pieces * np.where(rest, parts, parts - 1))[rounded], np.full(len(least), parts * (parts - 1))

    step = _spread(turning_points, _MOST_STEPS)[:, None]  # Carlier, Clautiaux and Moukrim
    per_station = capacity // step
    # A short task counts its whole steps, and a long one all the steps but those that fit beside it. Prices are
    # doubled, so that a task of exactly half the cycle can count half a station.
    short = 2 * (sizes // step)
    long = 2 * (per_station - (capacity - sizes) // step)
    up_to_half = np.where(2 * sizes == capacity, per_station, short)
    yield np.where(2 * sizes > capacity, long, up_to_half), 2 * per_station[:, 0]


def _spread(values: Integers, most: int) -> Integers:
    """At most so many of the values, evenly spaced."""
    return values[:: ceil_div(len(values), most)]
