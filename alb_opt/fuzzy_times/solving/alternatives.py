"""The best few balances on the fewest stations: from all of them where they can be listed, else by search."""

import math
import random
from collections.abc import Callable
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.fuzzy_score import RankBy
from alb_opt.fuzzy_times.result import Ranking
from alb_opt.fuzzy_times.shortlist import Shortlist
from alb_opt.fuzzy_times.solving.annealing import Annealer, StationCost, overflow_at
from alb_opt.fuzzy_times.solving.markings import QUICK_EFFORT, all_balances
from alb_opt.fuzzy_times.solving.ranking import rank
from alb_opt.fuzzy_times.staircase import Staircase

EFFORT_PER_SECOND = 200_000
"""Loads to try in listing all balances, for each second that is left."""
TRIALS_PER_TASK = 300
PATIENCE = 16
"""Annealing ends after so many runs in a row that bring nothing."""


class Alternatives(NamedTuple):
    stations: int
    best: list[Assignment]
    ranking: Ranking
    total: int
    capped: bool


def best_alternatives(stairs: Staircase, rank_by: RankBy, size: int, budget: Budget) -> Alternatives:
    fuzzy, stations = stairs.fuzzy, stairs.counts[0]
    shortlist = Shortlist(fuzzy, stations, rank_by, size)
    shortlist.offer(stairs.balance(stations))
    effort = QUICK_EFFORT + int(EFFORT_PER_SECOND * min(budget.remaining, 3600))
    layers = all_balances(fuzzy, stations, Fraction(0), effort, budget.part(budget.remaining / 2))
    if layers is not None and rank(layers, shortlist, budget):
        ranking = Ranking(rank_by, len(shortlist.entries), float(_figure(shortlist, shortlist.best)), "search")
    else:
        ranking = _search(stairs, shortlist, budget)
    total = shortlist.seen if layers is None else layers[0][0].balances
    return Alternatives(stations, [assignment for _, assignment in shortlist.entries], ranking, total, layers is None)


def _search(stairs: Staircase, shortlist: Shortlist, budget: Budget) -> Ranking:
    """Local search, and for E the 0-1 model. A balance is proved where it meets the bound."""
    fuzzy, stations, rank_by = shortlist.fuzzy, shortlist.stations, shortlist.rank_by
    bound, by_model = _closed_form_bound(stairs, shortlist), False
    rng = random.Random(budget.seed)

    def all_proved() -> bool:
        return shortlist.threshold is not None and _figure(shortlist, shortlist.entries[-1][1]) == bound

    _anneal(shortlist, all_proved, rng, budget.part(budget.remaining / 2) if rank_by == "efficiency" else budget)
    if rank_by == "efficiency":
        if _figure(shortlist, shortlist.best) != bound and not budget.spent:
            from alb_opt.fuzzy_times.solving.model import bound_overflow

            share = budget.part(0.85 * budget.remaining)
            overflow = bound_overflow(fuzzy, stations, shortlist.best, "cp-sat", share, shortlist.offer)
            model_bound = fuzzy.efficiency(overflow, stations)
            if model_bound < bound:
                bound, by_model = model_bound, True
        _anneal(shortlist, all_proved, rng, budget)
    proved = list(takewhile(lambda entry: _figure(shortlist, entry[1]) == bound, shortlist.entries))
    return Ranking(rank_by, len(proved), float(bound), "cp-sat" if by_model else "bound")


def _closed_form_bound(stairs: Staircase, shortlist: Shortlist) -> Fraction:
    fuzzy, stations = shortlist.fuzzy, shortlist.stations
    bounds: dict[RankBy, Fraction] = {
        "efficiency": fuzzy.efficiency(fuzzy.least_overflow(stations), stations),
        # The worst station holds no more than the frontier's bound, and no other holds more than 1.
        "mean": (stations - 1 + stairs.upper(stations)) / stations,
        "variance": Fraction(0),
        "worst": stairs.upper(stations),
    }
    return bounds[shortlist.rank_by]


def _figure(shortlist: Shortlist, assignment: Assignment) -> Fraction:
    """What the balance is ranked by, exactly."""
    fuzzy, stations = shortlist.fuzzy, shortlist.stations
    if shortlist.rank_by == "efficiency":
        return fuzzy.efficiency(fuzzy.overflow(assignment), stations)
    levels = [fuzzy.level_of(low, spread) for low, spread in fuzzy.loads(assignment)]
    levels += [Fraction(1)] * (stations - len(levels))
    if shortlist.rank_by == "worst":
        return min(levels)
    mean = sum(levels, Fraction(0)) / stations
    if shortlist.rank_by == "mean":
        return mean
    return sum(((level - mean) ** 2 for level in levels), Fraction(0)) / max(1, stations - 1)


def _anneal(shortlist: Shortlist, done: Callable[[], bool], rng: random.Random, budget: Budget) -> None:
    """Runs from the listed balances, each at a temperature of its own."""
    fuzzy, stations = shortlist.fuzzy, shortlist.stations
    idle_runs = 0
    estimate = _ESTIMATES[shortlist.rank_by]
    while idle_runs < PATIENCE and not budget.spent and not done():
        before = [key[0] for key, _ in shortlist.entries]
        to_beat = math.inf
        if shortlist.threshold is not None:
            to_beat = estimate(Annealer(fuzzy, shortlist.entries[-1][1], stations, rng))
        annealer = Annealer(fuzzy, rng.choice(shortlist.entries[:3])[1], stations, rng)
        trials = min(TRIALS_PER_TASK * fuzzy.low.size, 100_000)
        # Exact figures cost as much as a hundred moves, so the run keeps its own best by the estimates.
        finds: dict[Assignment, float] = {}
        cost = _station_cost(shortlist, annealer, rng)
        temperature = 10 ** rng.uniform(-1.8, -0.6)
        for _ in annealer.anneal(cost, trials, temperature, budget):
            shortlist.count(annealer.digest)
            if (value := estimate(annealer)) < to_beat - 1e-12:
                finds[annealer.assignment] = value
                if len(finds) >= 2 * shortlist.size:
                    finds = dict(sorted(finds.items(), key=lambda find: find[1])[: shortlist.size])
                    to_beat = max(finds.values())
        for assignment in finds:
            shortlist.offer(assignment)
        idle_runs = idle_runs + 1 if before == [key[0] for key, _ in shortlist.entries] else 0


_ESTIMATES: dict[RankBy, Callable[[Annealer], float]] = {
    "efficiency": lambda annealer: sum(annealer.overflows),
    "mean": lambda annealer: -sum(annealer.levels),
    "variance": lambda annealer: math.dist(
        annealer.levels, [sum(annealer.levels) / len(annealer.levels)] * len(annealer.levels)
    ),
    "worst": lambda annealer: -min(annealer.levels),
}
"""Floats that order balances as the shortlist does. Less is better."""


def _station_cost(shortlist: Shortlist, annealer: Annealer, rng: random.Random) -> StationCost:
    """A cost by station whose sum falls as the ranked figure improves."""
    fuzzy = shortlist.fuzzy
    if shortlist.rank_by == "efficiency":
        return overflow_at(fuzzy, 1)
    if shortlist.rank_by == "worst":
        return overflow_at(fuzzy, min(1, min(annealer.levels) + 10 ** rng.uniform(-2.5, -0.5)))
    mean = sum(annealer.levels) / len(annealer.levels)

    def level(low: int, spread: int) -> float:
        return 1 if low + spread <= fuzzy.cycle else (fuzzy.cycle - low) / spread

    if shortlist.rank_by == "mean":
        return lambda low, spread: -level(low, spread)
    return lambda low, spread: (level(low, spread) - mean) ** 2
