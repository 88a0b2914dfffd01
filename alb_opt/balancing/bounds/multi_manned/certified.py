"""The bounds with a certificate: the packing of the workers' loads, of each side's alone, and the longest path."""

from collections.abc import Sequence
from functools import partial

from alb_opt.balancing.bounds.closed_form import CLOSED_FORMS, capacity
from alb_opt.balancing.bounds.raising import Refutation, Refuter, by_lagrangian, by_prices
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.layouts.multi_manned import places_open
from alb_opt.core.problem import Problem


def quick_refuters(problem: Problem) -> dict[str, Refuter]:
    """By the names that `bound` shows. None of them loads a heavy library."""
    refuters = {name: by_packing(problem, by_prices(form)) for name, form in CLOSED_FORMS.items()}
    if any(tied := _tied_tasks(problem)):
        refuters["sides"] = partial(_by_sides, problem, tied)
    return {**refuters, "longest path": partial(_by_longest_path, problem)}


def lagrangian_refuter(problem: Problem, budget: Budget, *, hurried: bool) -> Refuter:
    steps, rounds = (0, 25) if hurried else (150, 10_000)
    return by_packing(problem, partial(by_lagrangian, budget=budget, steps=steps, rounds=rounds, hurried=hurried))


def by_packing(problem: Problem, straight: Refuter) -> Refuter:
    """Each worker's load fits the cycle, so prices that refute so many straight stations refute so many workers."""
    each = problem.layout.cycles_per_count

    def refuter(times: tuple[int, ...], cycle: int, count: int) -> Refutation | None:
        found = straight(times, cycle, count * each)
        return found and found._replace(stations=found.stations // each)

    return refuter


def _tied_tasks(problem: Problem) -> list[frozenset[int]]:
    """For each of two sides, the tasks that only it can do."""
    places = places_open(problem)
    sides = range(2) if problem.layout.most_workers == 2 else ()
    return [frozenset(task for task, open_to in enumerate(places) if open_to == {side}) for side in sides]


def _by_sides(
    problem: Problem, tied: Sequence[frozenset[int]], times: tuple[int, ...], cycle: int, _: int
) -> Refutation:
    """A station has one worker on each side, and no worker serves both."""
    pricings = []
    for tasks in tied:
        own = [time if task in tasks else 0 for task, time in enumerate(times)]
        forms = CLOSED_FORMS.values() if any(own) else [capacity]
        exact = (pricing for form in forms if (pricing := form(own, cycle)).divisor == 1)
        pricings.append(max(exact, key=lambda pricing: pricing.stations))
    if problem.layout.counted == "stations":
        busier = max(pricings, key=lambda pricing: pricing.stations)
        return Refutation(busier.stations - 1, busier.prices)
    left, right = pricings
    prices = [one + other for one, other in zip(left.prices, right.prices, strict=True)]
    return Refutation(left.stations + right.stations - 1, prices)


def _by_longest_path(problem: Problem, times: tuple[int, ...], cycle: int, _: int) -> Refutation:
    """The tasks of a path follow one another however many workers there are, and each station on it has a worker."""
    ends = [0] * len(times)
    for task in problem.precedence.order:
        start = max([ends[before] for before in problem.precedence.predecessors[task]], default=0)
        if start % cycle + times[task] > cycle:
            start += -start % cycle
        ends[task] = start + times[task]
    last = max(range(len(times)), key=ends.__getitem__)
    return Refutation(ceil_div(ends[last], cycle) - 1, [int(task == last) for task in range(len(times))], windows=True)
