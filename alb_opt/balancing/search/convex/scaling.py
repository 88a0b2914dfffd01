"""Smoothed prices over a list of loads, by iterative scaling.

A load is used to the extent weight · exp(β (its price − 1)). Each task in turn gets the price at which the loads that
hold it are used once in all. That is coordinate ascent on the dual of the linear program over loads with an entropy
term, and as β grows it tends to that program's own prices.
"""

import math
from typing import NamedTuple

from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.kernel.compiled import lone_entry_point

_TINY = 1e-200
_OVERSHOOT = 1.8
"""Successive over-relaxation: each small step goes this many times as far."""


class Incidence(NamedTuple):
    """Task j is in the loads loads[starts[j]:starts[j + 1]]."""

    starts: Array
    loads: Array


class PriceRanges(NamedTuple):
    """For each task, the range of its price and how often it is to be covered."""

    least: Array
    most: Array
    demands: Array


@lone_entry_point
def index_loads(members: Array, incidence: Incidence) -> None:
    """`members` has a row for each load, ended by −1. `starts` comes as zeros, with one spare at the end."""
    starts = incidence.starts
    for load in range(len(members)):
        for task in members[load]:
            if task < 0:
                break
            starts[task + 2] += 1
    for task in range(2, len(starts)):
        starts[task] += starts[task - 1]
    for load in range(len(members)):
        for task in members[load]:
            if task < 0:
                break
            incidence.loads[starts[task + 1]] = load
            starts[task + 1] += 1


@lone_entry_point
def add_up(members: Array, prices: Array, totals: Array) -> None:
    """The price of each load."""
    for load in range(len(members)):
        totals[load] = 0
        for task in members[load]:
            if task < 0:
                break
            totals[load] += prices[task]


@lone_entry_point
def scale(incidence: Incidence, uses: Array, prices: Array, ranges: PriceRanges, beta: float, passes: int) -> None:
    """Move each price within its ranges, and keep the loads' `uses` in step."""
    for _ in range(passes):
        for task in range(len(prices)):
            loads = incidence.loads[incidence.starts[task] : incidence.starts[task + 1]]
            cover = _TINY
            for load in loads:
                cover += uses[load]
            step = math.log(ranges.demands[task] / cover)
            if abs(step) < 1:
                step *= _OVERSHOOT
            price = min(max(prices[task] + step / beta, ranges.least[task]), ranges.most[task])
            factor = math.exp(beta * (price - prices[task]))
            prices[task] = price
            for load in loads:
                uses[load] *= factor
