"""A list of loads, and the smoothed prices over it."""

import numpy as np

from alb_opt.balancing.search.convex import scaling
from alb_opt.balancing.search.convex.loads import LONGEST_LOAD
from alb_opt.balancing.search.kernel.arrays import Array

_LARGEST_EXPONENT = 200


class Pool:
    """Starts with each task alone, and always keeps those loads."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._keys = np.random.default_rng(0).random(size)
        self.members = np.full((size, LONGEST_LOAD), -1, np.int16)
        self.members[:, 0] = np.arange(size)

    def add(self, loads: Array, prices: Array, least_worth: float) -> None:
        """Take in the loads that are new, and drop all that are worth less than `least_worth`."""
        members = np.vstack((self.members, loads))
        # Two loads with the same sum of random keys are the same load, or one is lost, which does no harm.
        firsts = np.sort(np.unique(totals(members, self._keys).round(11), return_index=True)[1])
        wanted = (firsts < self._size) | (totals(members, prices)[firsts] >= least_worth)
        self.members = members[firsts[wanted]]

    def narrow_members(self) -> Array:
        """`members` without the columns that no load reaches."""
        width = 1
        while width < LONGEST_LOAD and self.members[:, width].max() >= 0:
            width += 1
        return np.ascontiguousarray(self.members[:, :width])


def totals(members: Array, values: Array) -> Array:
    """For each load, the sum of its tasks' values."""
    sums = np.zeros(len(members))
    scaling.add_up(members, values, sums)
    return sums


def smooth(
    members: Array,
    weights: Array | float,
    prices: Array,
    most: Array,
    beta: float,
    passes: int,
    demands: Array | None = None,
) -> Array:
    """Move the prices, in place and up to `most`, towards the smoothed ones at `beta`. Returns each load's use.

    Each task is to be covered as often as `demands` says, or else once.
    """
    incidence = scaling.Incidence(np.zeros(len(prices) + 2, np.int64), np.zeros(members.size, np.uint32))
    scaling.index_loads(members, incidence)
    uses = weights * np.exp(np.minimum(_LARGEST_EXPONENT, beta * (totals(members, prices) - 1)))
    least = np.clip(prices - 30 / beta, 0, most)
    ranges = scaling.PriceRanges(least, most, np.ones(len(prices)) if demands is None else demands)
    scaling.scale(incidence, uses, prices, ranges, float(beta), passes)
    return np.asarray(uses)
