"""Raising an incumbent's bound with certificates, for every problem type."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple

from alb_opt.balancing.bounds.closed_form import CLOSED_FORMS, precedence_bound
from alb_opt.balancing.bounds.pricing import Packing, Pricing
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem
from alb_opt.core.proof import Certificate

MOST_WINDOW_CELLS = 30_000
"""Tasks × stations up to which the checker can solve a knapsack for every station in a moment."""


class Refutation(NamedTuple):
    """Prices which show that `stations` stations are too few."""

    stations: int
    prices: Sequence[int]
    divisor: int = 1
    windows: bool = False


Refuter = Callable[[tuple[int, ...], int, int], Refutation | None]
"""Takes times, a cycle that holds the longest of them, and the station count that is to be refuted at least."""


def closed_form_bounds(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    certify_capacity(problem, incumbent)
    for form in CLOSED_FORMS.values():
        raise_bound(problem, incumbent, budget, by_prices(form))
    if problem.size <= 2_000:
        raise_bound(problem, incumbent, budget, by_precedence(problem))


def lagrangian_bounds(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Dual-feasible prices, and then column generation if a gap is left.

    Rounds are counted, not timed, so that a line gets the same bound on every machine.
    """
    raise_bound(problem, incumbent, budget, partial(by_lagrangian, budget=budget, steps=0, rounds=25, hurried=True))


def raise_bound(problem: Problem, incumbent: Incumbent, budget: Budget, refuter: Refuter) -> None:
    """Refute what `refuter` can: station counts for type 1, else ever longer cycles where the bound is weakest."""

    def refutes(row: int, stations: int, cycle: int) -> bool:
        found = refuter(problem.least_rows[row], cycle, stations)
        if found is None or found.stations < stations:
            return False
        if problem.type != "1":
            # Prices that refute more stations refute these too, and the question is about these.
            found = found._replace(stations=stations)
        _certify(problem, incumbent, row, cycle, found)
        return True

    for row, times in enumerate(problem.least_rows):
        if row and budget.spent:
            return
        if not any(times):
            continue
        if problem.cycle is None:
            raise_cycles(incumbent, budget, partial(refutes, row))
        elif not incumbent.settled() and max(times) <= problem.cycle * problem.layout.most_copies:
            refutes(row, incumbent.bound, problem.cycle)


def _certify(problem: Problem, incumbent: Incumbent, row: int, cycle: int, found: Refutation) -> None:
    prices = {task: price for task, price in zip(problem.ids, found.prices, strict=True) if price}
    model = problem.row_models[row]
    certificate = Certificate(found.stations, cycle * problem.unit, prices, found.windows, found.divisor, model)
    incumbent.refute(found.stations, cycle, "certificate", certificate)


def certify_capacity(problem: Problem, incumbent: Incumbent) -> None:
    """The incumbent starts from the capacity bound; this spells out its certificate, the times themselves."""
    total = ceil_div(sum(problem.least_times), problem.layout.cycles_per_count)
    if problem.cycle is not None:
        stations, cycle = ceil_div(total, problem.cycle or 1) - 1, problem.cycle
    else:
        assert problem.station_range is not None
        stations = problem.station_range[1]
        cycle = ceil_div(total, stations) - 1
    if problem.type != "E" and stations > 0 and cycle * problem.layout.most_copies >= max(1, *problem.least_times):
        _certify(problem, incumbent, 0, cycle, Refutation(stations, problem.least_times))


def raise_cycles(incumbent: Incumbent, budget: Budget, refutes: Callable[[int, int], bool]) -> None:
    """For the station count with the weakest bound, find the longest cycle that can be refuted: gallop, then bisect."""
    tried = set()
    while (openings := incumbent.openings()) and openings[0].stations not in tried and not budget.spent:
        stations, shortest, longest = openings[0]
        tried.add(stations)
        trial = shortest
        stride = max(1, shortest // 4_096)
        resolution = shortest // 32_768  # With very fine times, the last digits are not worth their trials.
        while shortest + resolution <= longest and not budget.spent:
            if refutes(stations, trial):
                shortest, stride = trial + 1, 4 * stride
            else:
                longest = trial - 1
            trial = min(shortest + stride, (shortest + longest) // 2)


def by_prices(form: Callable[[Sequence[int], int], Pricing]) -> Refuter:
    return lambda times, cycle, _: _refutation(form(times, cycle))


def by_precedence(problem: Problem) -> Refuter:
    weights = cache(partial(_heads_and_tails, problem))

    def refuter(times: tuple[int, ...], cycle: int, _: int) -> Refutation:
        stations, task = precedence_bound(*weights(times), cycle)
        # On one station fewer this task's window is empty, so a price on it alone is more than any station holds.
        return Refutation(stations - 1, [int(other == task) for other in range(len(times))], windows=True)

    return refuter


def by_lagrangian(
    times: tuple[int, ...], cycle: int, stations: int, *, budget: Budget, steps: int, rounds: int, hurried: bool = False
) -> Refutation | None:
    from alb_opt.balancing.bounds.column_generation import best_fit_loads, column_generation_pricing
    from alb_opt.balancing.bounds.dual_feasible import dual_feasible_pricings
    from alb_opt.balancing.bounds.lagrangian import subgradient_pricing

    packing = Packing(times, cycle)
    packed = len(best_fit_loads(packing, packing.counts))
    if budget.spent or packed <= stations:
        return None
    pricing = dual_feasible_pricings(packing)[0]
    if hurried and not packing.is_lumpy:
        return _refutation(pricing)
    if steps and pricing.stations < packed:
        pricing = subgradient_pricing(packing, pricing, steps, budget)
    if rounds and pricing.stations < packed:
        pricing = column_generation_pricing(packing, pricing, budget, max(stations, pricing.stations), rounds)
    return _refutation(pricing)


def by_windows(problem: Problem, budget: Budget, steps: int) -> Refuter:
    """The Lagrangian with a knapsack of its own for each station, which brings the precedences in."""
    weights = cache(partial(_heads_and_tails, problem))

    def refuter(times: tuple[int, ...], cycle: int, stations: int) -> Refutation | None:
        from alb_opt.balancing.bounds.dual_feasible import dual_feasible_pricings
        from alb_opt.balancing.bounds.lagrangian import window_prices

        packing = Packing(times, cycle)
        if not packing.sizes:
            return None
        found, start = None, dual_feasible_pricings(packing)[0]
        while len(times) * stations <= MOST_WINDOW_CELLS and not budget.spent:
            windows = [
                range(ceil_div(head, cycle) - 1, stations + 1 - ceil_div(tail, cycle))
                for head, tail in zip(*weights(times), strict=True)
            ]
            prices = window_prices(packing, windows, stations, start, steps, budget)
            if prices is None:
                break
            found = Refutation(stations, prices, packing.divisor, windows=True)
            stations += 1
            if problem.cycle is None:
                break
        return found

    return refuter


def _refutation(pricing: Pricing) -> Refutation:
    return Refutation(pricing.stations - 1, pricing.prices, pricing.divisor)


def _heads_and_tails(problem: Problem, times: tuple[int, ...]) -> tuple[list[int], list[int]]:
    return problem.precedence.reversed.positional_weights(times), problem.precedence.positional_weights(times)
