"""The loads of some tasks at one cycle time, and the search for the dearest of them."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alb_opt.balancing.bounds.knapsack import PRICE_SCALE
from alb_opt.balancing.search.convex import pricing
from alb_opt.balancing.search.convex.pricing import FULL_SIZE, TABLE_SHIFT, Findings, LoadSpace, Offer, Stack
from alb_opt.balancing.search.kernel.arrays import Array, integers, words_for
from alb_opt.balancing.search.kernel.closure import close
from alb_opt.balancing.search.tasks import Tasks, tasks_of
from alb_opt.checking.rules import LOAD_RULES
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Constraints, SameStation
from alb_opt.core.layouts.straight import STRAIGHT
from alb_opt.core.problem import Problem

LONGEST_LOAD = 24
"""Loads of more tasks count in every bound, but are not listed."""

_MOST_TASKS = 3_000
_MOST_ROWS = 12
_DEEPEST = 256
_RECORDS = 3
_NEARLY_TIGHTEST = 0.9
_STEPS_BETWEEN_LOOKS = 20_000


class Priced(NamedTuple):
    best: Array
    """By task, the worth of the dearest load that it roots, or the floor if that is more. −1 where it is unknown."""
    loads: Array
    """Some loads above the floor, a row for each, ended by −1."""
    steps: int

    @property
    def is_complete(self) -> bool:
        return bool(self.best.min() >= 0)


class ConvexLoads:
    """A load fits the cycle, keeps the tasks' constraints, and with two tasks holds all that lie between them.

    Each station of a straight line holds such a load. A station of a U-line need not.
    """

    def __init__(self, tasks: Tasks, cycle: int) -> None:
        size, rules = len(tasks.times), tasks.load_rules(tasks.times, cycle)
        mates = np.ones((size, size), bool)
        mates[tuple(tasks.conflicts.T)] = mates[tuple(tasks.conflicts.T[::-1])] = False
        self.space = LoadSpace(
            rules=rules,
            followers=_reach(size, tasks.arcs),
            forerunners=np.zeros((size, words_for(size)), np.int64),
            mates=mates,
        )
        self.space.forerunners[:] = _packed(unpacked(self.space.followers).T)
        pricing.strike_distant_mates(self.space)
        sums = slice(rules.first_unsuited)
        self.shares: Array = rules.amounts.reshape(size, -1)[:, sums] / np.maximum(1, rules.limits[sums])
        """Each task's part of each capacity."""
        needs = self.shares.sum(axis=0)
        self.blend: Array = self.shares[:, needs >= _NEARLY_TIGHTEST * needs.max()].mean(axis=1)
        """Its mean part of those that are about the tightest. A load's add up to at most 1."""
        # Rounded down with room to spare, so that no error of floating point lets a load pass the full size.
        blend = np.minimum(self.blend, 2)
        self._sizes = np.floor(blend * (FULL_SIZE - 1e-3)).astype(np.int64)
        self._table = np.zeros((size + 1, (FULL_SIZE >> TABLE_SHIFT) + 1), np.int32)
        self._stack = self._new_stack()

    def price(self, prices: Array, floor: float, patience: int, budget: Budget, most_steps: float = math.inf) -> Priced:
        """Look for loads worth more than `floor`, for `patience` steps on each root and about `most_steps` in all.

        The prices are those of `whole_prices`, and the floor is in stations.
        """
        return self._search(prices, floor, patience, budget, most_steps, self._findings(_RECORDS, seeks_best=True))

    def list_above(self, prices: Array, floor: float, patience: int, each: int, budget: Budget) -> Array:
        """Up to so many loads for each root that are worth more than `floor`."""
        return self._search(prices, floor, patience, budget, math.inf, self._findings(each, seeks_best=False)).loads

    def _findings(self, records: int, *, seeks_best: bool) -> Findings:
        size = len(self._sizes)
        return Findings(np.full(size, -1, np.int64), np.full((size, records, LONGEST_LOAD), -1, np.int16), seeks_best)

    def _search(
        self, prices: Array, floor: float, patience: int, budget: Budget, most_steps: float, found: Findings
    ) -> Priced:
        sizes = self._sizes
        ratios = np.where(sizes > 0, prices / np.maximum(sizes, 1), np.where(prices > 0, np.inf, 0))
        offer = Offer(prices.astype(np.int32), sizes, np.argsort(-ratios, kind="stable"), self._table)
        pricing.fill_table(offer)
        place, steps = 0, 0
        while place < len(prices) and steps <= most_steps and not budget.spent:
            place, taken = pricing.price_roots(
                self.space, offer, self._stack, found, place, round(floor * PRICE_SCALE), patience, _STEPS_BETWEEN_LOOKS
            )
            steps += taken
        return Priced(found.best, found.loads[found.loads[:, :, 0] >= 0], steps)

    def _new_stack(self) -> Stack:
        size, words = self.space.followers.shape
        depths = min(size + 2, _DEEPEST)
        return Stack(
            candidates=integers(depths, size),
            frames=integers(depths, 5),
            alive=integers(depths, words),
            load=integers(depths, words),
            after=integers(depths, words),
            before=integers(depths, words),
            usage=integers(depths * len(self.space.rules.limits)),
            members=np.zeros(size, np.int64),
        )


def has_convex_loads(problem: Problem) -> bool:
    """Only on a straight line does a station hold all that lies between two of its tasks."""
    groups_are_known = all(same.wording.rule in LOAD_RULES for same in problem.constraints.of_kind(SameStation))
    return problem.layout is STRAIGHT and problem.size <= _MOST_TASKS and groups_are_known


class Relaxation:
    """The part of a problem that convex loads keep, under the names by which the checker knows it.

    `merged` is the problem with each group as one task. Times are rounded down to steps of `divisor`.
    """

    def __init__(self, problem: Problem, merged: Problem, divisor: int) -> None:
        assert has_convex_loads(problem)
        rules = {constraint.wording.rule for constraint in problem.constraints}
        rows = merged.least_rows if len(merged.least_rows) <= _MOST_ROWS else merged.least_rows[:1]
        every_model = ["every_model"] if len(rows) > 1 else []
        self.keeps = ("precedence", *every_model, *(rule for rule in LOAD_RULES if rule in rules))
        """As in a certificate, whose model is that of the problem's first row."""
        kept = Constraints(constraint for constraint in merged.constraints if constraint.wording.rule in LOAD_RULES)
        self.tasks = tasks_of(replace(merged, least_rows=rows, constraints=kept), divisor)
        self._divisor = divisor
        self._longest_cycle = max(map(sum, rows))

    def loads(self, cycle: int) -> ConvexLoads:
        """Numbered like `tasks`."""
        return ConvexLoads(self.tasks, min(cycle, self._longest_cycle) // self._divisor)


def whole_prices(prices: Array) -> Array:
    """Prices of 0 to 1 stations in whole steps, so that the pricing is exact."""
    return np.asarray(np.rint(prices * PRICE_SCALE), np.int64)


def unpacked(sets: Array) -> Array:
    """A square matrix of bitsets as one of booleans."""
    return np.unpackbits(sets.astype("<i8").view(np.uint8), axis=1, count=len(sets), bitorder="little").view(bool)


def _packed(matrix: Array) -> Array:
    padded = np.zeros((len(matrix), 64 * words_for(len(matrix))), bool)
    padded[:, : len(matrix)] = matrix
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")


def _reach(size: int, arcs: Array) -> Array:
    followers = np.zeros((size, words_for(size)), np.int64)
    close(np.zeros(size, np.int64), np.ascontiguousarray(arcs, np.int64), followers, np.zeros(size, np.int64))
    return followers
