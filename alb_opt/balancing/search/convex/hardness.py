"""How hard each task is to place: its smoothed price, over loads that are likely in a balance.

The linear program's own prices rank badly, as most are 0, ½ or 1. A smoothed price is high where a task has few good
loads, or where other tasks compete for them. Nothing here proves anything.
"""

import numpy as np

from alb_opt.balancing.search.convex.loads import LONGEST_LOAD, ConvexLoads, unpacked, whole_prices
from alb_opt.balancing.search.convex.pool import Pool, smooth
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.core.budget import Budget

_BETAS = (20, 26, 33, 42, 54, 70, 70, 70)
_PASSES = 15
_LOADS_PER_ROOT = 20
_LISTING_PATIENCE, _PRICING_PATIENCE = 100, 300
_LIKELY_SPREAD = 0.4
"""A load is unlikely if its tasks lie much further apart than this part of the line."""
_WEIGHT_OF_ANOTHER_TASK = 0.8
_LEAST_FULL_PAIR = 0.6
_MOST_PAIRS = 150_000


def hardness_of(loads: ConvexLoads, budget: Budget) -> Array:
    """For each of the loads' tasks."""
    places, prices = _places(loads), np.minimum(1, loads.shares.max(axis=1))
    pool = Pool(len(prices))
    pool.add(_pairs(loads, places), prices, 0)
    for beta in _BETAS:
        whole = whole_prices(prices)
        good = loads.list_above(whole, 1 - 3 / beta, _LISTING_PATIENCE, _LOADS_PER_ROOT, budget)
        best = loads.price(whole, 1 - 1 / beta, _PRICING_PATIENCE, budget).loads
        pool.add(np.vstack((good, best)), prices, 1 - 12 / beta)
        members = pool.narrow_members()
        smooth(members, _likelihoods(members, places), prices, np.minimum(1, prices + 5 / beta), beta, _PASSES)
        if budget.spent:
            break
    return np.asarray(prices)


def _pairs(loads: ConvexLoads, places: Array) -> Array:
    """Where two tasks fill a station, each has more good partners than a listing would reach."""
    space, time = loads.space, loads.blend
    one, other = np.nonzero(np.triu(space.mates, 1))
    spread = np.abs(places[one] - places[other])
    likely = np.flatnonzero((time[one] + time[other] > _LEAST_FULL_PAIR) & (spread < 1.7 * _LIKELY_SPREAD))
    likely = likely[np.argsort(spread[likely], kind="stable")[:_MOST_PAIRS]]
    one, other = one[likely], other[likely]
    pairs = np.full((len(one), LONGEST_LOAD), -1, np.int16)
    pairs[:, 0], pairs[:, 1] = one, other
    return np.asarray(pairs[~(space.followers[one] & space.forerunners[other]).any(axis=1)])


def _likelihoods(members: Array, places: Array) -> Array:
    earliest = latest = places[members[:, 0]]
    weights = np.ones(len(members))
    for column in range(1, members.shape[1]):
        is_task = members[:, column] >= 0
        own = np.where(is_task, places[members[:, column]], earliest)
        earliest, latest = np.minimum(earliest, own), np.maximum(latest, own)
        if column > 1:
            weights[is_task] *= _WEIGHT_OF_ANOTHER_TASK
    return np.asarray(weights * np.exp(-np.square((latest - earliest) / _LIKELY_SPREAD)))


def _places(loads: ConvexLoads) -> Array:
    """Where in the line each task tends to stand, from 0 to 1: its head over its head and tail."""
    time, follows = loads.blend, unpacked(loads.space.followers)
    heads, tails = time + np.einsum("ij,i->j", follows, time), time + np.einsum("ij,j->i", follows, time)
    return np.asarray(heads / np.maximum(heads + tails, 1e-9))
