"""Certified bounds for U-lines and parallel stations. They treat the line as a packing, and never read an arc."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from alb_opt.balancing.bounds.closed_form import CLOSED_FORMS
from alb_opt.balancing.bounds.pricing import Packing, Pricing
from alb_opt.balancing.bounds.raising import Refutation, Refuter, by_lagrangian, by_prices
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.problem import Problem

_DUAL_FEASIBLE_PRICINGS = 4


def lagrangian_refuter(problem: Problem, budget: Budget, *, hurried: bool) -> Refuter:
    """Dual-feasible prices, then column generation. If `hurried`, that is for lines with few short tasks only."""
    steps, rounds = (0, 25) if hurried else (150, 10_000)
    if _counts_copies(problem):
        return partial(_by_prices_per_worker, problem, budget, rounds, not hurried)
    return _with_all_copies(problem, partial(by_lagrangian, budget=budget, steps=steps, rounds=rounds, hurried=hurried))


def quick_refuters(problem: Problem) -> dict[str, Refuter]:
    if _counts_copies(problem):
        # Other prices need a knapsack for each number of copies, and so numpy. They wait for the Lagrangian stage.
        return {"capacity": partial(_by_capacity, problem)}
    return {name: _with_all_copies(problem, by_prices(form)) for name, form in CLOSED_FORMS.items()}


def station_capacities(problem: Problem, cycle: int) -> list[int]:
    """What a station holds with 1, 2, … copies, in steps of `time_step`."""
    step = time_step(problem)
    return [copies * cycle // step for copies in range(1, problem.layout.most_copies + 1)]


def time_step(problem: Problem) -> int:
    """The times' own unit, which certificates count in. With copies, a cycle time can be a fraction of it."""
    return math.lcm(*range(1, problem.layout.most_copies + 1))


def pricings_per_worker(
    times: Sequence[int], capacities: Sequence[int], budget: Budget, rounds: int, beat: int = 0
) -> list[Pricing]:
    """Prices whose `worth` is what a station can hold for each of its workers, whatever its number of copies.

    The linear program gets so many rounds to show more workers than `beat` and the other prices.
    """
    from alb_opt.balancing.bounds.dual_feasible import dual_feasible_pricings
    from alb_opt.balancing.bounds.u_or_parallel.copies_program import prices_with_copies

    packing = Packing(times, capacities[-1])
    if not packing.sizes:
        return []
    pricings = []
    for pricing in dual_feasible_pricings(packing, _DUAL_FEASIBLE_PRICINGS):
        price_of_size = dict(zip(packing.weights, pricing.prices, strict=True))
        pricings.append(_per_worker(packing, [price_of_size[size] for size in packing.sizes], capacities))
    beat = max(beat, *(pricing.stations for pricing in pricings))
    if rounds and (prices := prices_with_copies(packing, capacities, beat, rounds, budget)):
        pricings.append(_per_worker(packing, prices, capacities))
    return pricings


def _counts_copies(problem: Problem) -> bool:
    return problem.layout.most_copies > 1 and problem.layout.counted == "workers"


def _with_all_copies(problem: Problem, refuter: Refuter) -> Refuter:
    """`refuter` knows single stations only. Where stations are counted, each may have all its copies."""
    step = time_step(problem)

    def refute(times: tuple[int, ...], cycle: int, stations: int) -> Refutation | None:
        return refuter(tuple(time // step for time in times), station_capacities(problem, cycle)[-1], stations)

    return refuter if step == 1 else refute


def _by_prices_per_worker(
    problem: Problem, budget: Budget, rounds: int, thorough: bool, fine_times: Sequence[int], cycle: int, workers: int
) -> Refutation | None:
    step, capacities = time_step(problem), station_capacities(problem, cycle)
    times = [time // step for time in fine_times]
    if not thorough and not Packing(times, capacities[-1]).is_lumpy:
        rounds = 0
    pricings = pricings_per_worker(times, capacities, budget, rounds, workers)
    best = max(pricings, key=lambda pricing: pricing.value, default=None)
    return None if best is None else Refutation(best.stations - 1, best.prices, best.divisor)


def _by_capacity(problem: Problem, fine_times: tuple[int, ...], cycle: int, _: int) -> Refutation:
    step = time_step(problem)
    times = [time // step for time in fine_times]
    per_worker = _most_per_worker(station_capacities(problem, cycle), lambda capacity: capacity)
    return Refutation(ceil_div(sum(times) * per_worker.denominator, per_worker.numerator) - 1, times)


def _per_worker(packing: Packing, size_prices: Sequence[int], capacities: Sequence[int]) -> Pricing:
    """The prices are scaled up until the worth is whole."""
    import numpy as np

    from alb_opt.balancing.bounds.knapsack import Knapsack

    by_size = np.array(size_prices, float)

    def dearest(capacity: int) -> int:
        return int(Knapsack(packing.sizes, packing.counts, by_size, capacity // packing.divisor).best)

    worth = _most_per_worker(capacities, dearest)
    scaled = {size: price * worth.denominator for size, price in zip(packing.sizes, size_prices, strict=True)}
    return packing.pricing(scaled, worth.numerator)


def _most_per_worker(capacities: Sequence[int], dearest: Callable[[int], int]) -> Fraction:
    return max(Fraction(dearest(capacity), copies) for copies, capacity in enumerate(capacities, 1))
