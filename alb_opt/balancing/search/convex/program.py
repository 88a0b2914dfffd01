"""The linear program over convex loads, solved by column generation with ever less smoothing.

The bound is that of Peeters and Degraeve (2006). Smoothed prices lie in the middle of the optimal ones and move
little from round to round, so a few dozen rounds are enough, and no linear programming solver is needed.
"""

import math
import time
from typing import NamedTuple

import numpy as np

from alb_opt.balancing.bounds.knapsack import PRICE_SCALE
from alb_opt.balancing.search.convex.loads import ConvexLoads, Priced, whole_prices
from alb_opt.balancing.search.convex.pool import Pool, smooth, totals
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.core.budget import Budget

_FIRST_BETA, _LAST_BETA, _BETA_GROWTH = 30.0, 30_000.0, 1.3
_RIPE_BETA = 1_000
_MOST_ROUNDS_AT_A_BETA = 6
_MOST_LONG_ROUNDS = 6
"""After so many signs that a proof would take too long, it gives up."""
_MOST_REPAIRS = 3
_PASSES = 50
_PATIENCE = 1_000
"""Steps on each root, in a round that need prove nothing."""
_TOLERANCE = 0.002
_DEMAND_OF_OTHERS = 0.003


class Proved(NamedTuple):
    """Whole prices at which no load is worth more than `limit`, with what it took to show that."""

    prices: Array
    limit: int
    refuted: int
    """The most stations that are too few for the wanted tasks."""
    steps: int
    seconds: float


class ConvexProgram:
    """Cover the wanted tasks with the fewest loads.

    The others are wanted a very little. That gives them what price is left, so that the prices bound other sets well.
    """

    def __init__(self, loads: ConvexLoads, wanted: Array | None = None) -> None:
        self.rounds = 0
        self._loads = loads
        self._wanted = np.ones(len(loads.shares), bool) if wanted is None else wanted
        self._demands = np.where(self._wanted, 1, _DEMAND_OF_OTHERS)
        self._prices = np.minimum(1, loads.shares.max(axis=1))
        self._pool = Pool(len(self._prices))
        self._beta = _FIRST_BETA
        self._rounds_at_beta = 0
        self._estimates = [math.inf]
        self._long_rounds = 0

    @property
    def _ceiling(self) -> float:
        """Going by the loads' uses, the program's value should not pass this. It only decides when to stop."""
        return max(self._estimates[-2:])

    def refutation(self, stations: int, most_steps: int, budget: Budget, *, to_the_limit: bool) -> Proved | None:
        """Prices which show that so many stations are too few, with a proof of at most `most_steps`.

        With `to_the_limit` it goes on while more stations could be refuted.
        """
        best, first_half = None, budget.part(budget.remaining / 2)
        while self._beta < _LAST_BETA and self._ceiling > stations + _TOLERANCE and not budget.spent:
            self._round(most_steps, budget)
            if self._long_rounds > _MOST_LONG_ROUNDS:
                break
            total = float(self._prices[self._wanted].sum())
            # A proof costs more than a round, so it waits until most of what can be gained has been, or time is short.
            is_ripe = self._ceiling - total < max(1, total - stations) / 2 or self._beta > _RIPE_BETA
            if total > stations and (is_ripe or first_half.spent or not to_the_limit) and not self._rounds_at_beta:
                proved = self._prove(most_steps, budget)
                if proved is not None and proved.refuted >= stations:
                    best, stations = proved, proved.refuted + 1
                    if not to_the_limit:
                        break
        return best

    def _round(self, most_steps: int, budget: Budget) -> None:
        """List the loads that are nearly worth a station or more, and move the prices a little."""
        prices, beta = self._prices, self._beta
        priced = self._price(whole_prices(prices), 1 - 2 / beta, _PATIENCE, budget)
        # A root that was cut short takes a few times as long in a proof.
        self._long_rounds += priced.steps + 2 * _PATIENCE * int((priced.best < 0).sum()) > most_steps
        # A price that rose far would make many loads too dear that are not listed yet.
        reach = np.minimum(1, prices + 5 / beta)
        uses = smooth(self._pool.members, 1.0, prices, reach, beta, _PASSES, self._demands)
        self.rounds += 1
        held_back = np.count_nonzero((prices >= reach) & (reach < 1))
        excess = np.maximum(0, priced.best / PRICE_SCALE - 1).sum()
        size = len(prices)
        self._rounds_at_beta += 1
        if (held_back < 0.02 * size and excess * beta < 0.1 * size) or self._rounds_at_beta == _MOST_ROUNDS_AT_A_BETA:
            self._beta, self._rounds_at_beta = beta * _BETA_GROWTH, 0
            # What the loads leave uncovered is made up at its price.
            uncovered = prices @ self._demands - (uses * totals(self._pool.members, prices)).sum()
            for_others = _DEMAND_OF_OTHERS * prices[~self._wanted].sum()
            self._estimates.append(uses.sum() + abs(uncovered) - for_others if held_back < 0.02 * size else math.inf)

    def _prove(self, most_steps: int, budget: Budget) -> Proved | None:
        prices, proved = whole_prices(self._prices), None
        for _ in range(_MOST_REPAIRS):
            began = time.thread_time()
            priced = self._price(prices, 1, most_steps, budget, most_steps)
            if not priced.is_complete:
                self._long_rounds += _MOST_LONG_ROUNDS // 2
                break
            # Each load holds its root. So once each root has lost the excess of its dearest load, no load has an
            # excess, but for what a cheap root could not lose.
            lowered = prices - (priced.best - PRICE_SCALE)
            prices, limit = np.maximum(0, lowered), PRICE_SCALE - min(0, int(lowered.min()))
            refuted = (int(prices[self._wanted].sum()) - 1) // limit
            proved = Proved(prices, limit, refuted, priced.steps, time.thread_time() - began)
            if limit == PRICE_SCALE:
                break
        return proved

    def _price(
        self, prices: Array, floor: float, patience: int, budget: Budget, most_steps: float = math.inf
    ) -> Priced:
        priced = self._loads.price(prices, floor, patience, budget, most_steps)
        self._pool.add(priced.loads, self._prices, 0.99 - 12 / self._beta)
        return priced
