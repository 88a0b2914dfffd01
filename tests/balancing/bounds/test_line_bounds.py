import random
from functools import partial
from itertools import combinations

import numpy as np
import pytest

import alb_opt
from alb_opt import Line
from alb_opt.balancing.bounds import raising
from alb_opt.balancing.bounds.closed_form import CLOSED_FORMS, fractions
from alb_opt.balancing.bounds.column_generation import LoadProgram
from alb_opt.balancing.bounds.dual_feasible import _families, dual_feasible_pricings
from alb_opt.balancing.bounds.knapsack import Knapsack
from alb_opt.balancing.bounds.lagrangian import subgradient_pricing
from alb_opt.balancing.bounds.pricing import Packing
from alb_opt.balancing.bounds.tightening import raised_times, station_windows
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.enumeration import balances, optimum
from tests.support.random_lines import random_case
from tests.support.task_orders import fewest_stations, medium_line


def subsets(size):
    return [load for count in range(size + 1) for load in combinations(range(size), count)]


def test_no_load_is_worth_more_than_any_pricing_says():
    for seed in range(60):
        rng = random.Random(seed)
        cycle = rng.choice([1, 2, 7, 12, 60, 1000, 10**9 + 1])
        edges = [0, cycle, cycle // 2, cycle // 2 + 1, cycle // 3, 2 * cycle // 3]
        times = [min(cycle, rng.choice([rng.choice(edges), rng.randint(1, cycle)])) for _ in range(8)] + [
            cycle // 2 + 1
        ]
        packing = Packing(times, cycle)
        families = dual_feasible_pricings(packing, 99)
        pricings = [
            *(form(times, cycle) for form in (*CLOSED_FORMS.values(), partial(fractions, parts=5))),
            *families,
            subgradient_pricing(packing, families[-1], 20, Budget()),
            LoadProgram(packing).best_pricing(packing.counts, 0, 50, Budget(), to_the_limit=True),
        ]
        for load in (load for load in subsets(9) if sum(times[task] for task in load) <= cycle):
            assert all(sum(pricing.prices[task] for task in load) <= pricing.worth for pricing in pricings)


@pytest.mark.parametrize("capacity", [1, 2, 3, 10, 11, 24, 37])
def test_every_member_of_every_family_is_dual_feasible(capacity):
    """A function that is superadditive and at most the worth at the capacity keeps every load within it."""
    for prices, worths in _families(np.arange(capacity + 1), capacity):
        assert (prices[:, capacity] <= worths).all()
        for size in range(capacity + 1):
            assert (prices[:, size, None] + prices[:, : capacity - size + 1] <= prices[:, size:]).all()


def test_the_knapsack_finds_the_best_load():
    for seed in range(40):
        rng = random.Random(seed)
        sizes, counts = rng.sample(range(1, 20), 4), [rng.randint(1, 3) for _ in range(4)]
        prices = np.array([rng.randint(0, 9) for _ in range(4)], float)
        items = [item for item, count in enumerate(counts) for _ in range(count)]
        fitting = [load for load in subsets(len(items)) if sum(sizes[items[k]] for k in load) <= 25]
        knapsack = Knapsack(sizes, counts, prices, 25)
        assert knapsack.best == max(sum(prices[items[k]] for k in load) for load in fitting)
        assert sum(prices[item] * copies for item, copies in knapsack.best_load().items()) == knapsack.best
        for load in knapsack.loads_above(0, 9):
            assert sum(sizes[item] * copies for item, copies in load.items()) <= 25


@pytest.mark.parametrize("kind", "12E")
@pytest.mark.parametrize("rules", [(), ("every_model", "alpha", "extra_workers")])
def test_no_bound_exceeds_the_optimum(kind, rules):
    for seed in range(14):
        line, options = random_case(seed, kind=kind, rules=rules, most_tasks=7)
        found = alb_opt.bound(line, **options, time_limit=0.15)
        assert max(found.bounds.values()) == found.lower_bound <= float(optimum(line, **options))


def test_station_windows_bring_the_precedences_in():
    """Packed freely, a short and a long task share each station. In a chain of long ones and then short ones, not."""
    times = dict(enumerate([6, 6, 6, 6, 4, 4, 4, 4]))
    line = Line.from_dicts(times, {task: [task - 1] for task in range(1, 8)}, cycle_time=10)
    found = alb_opt.bound(line)
    assert found.bounds["column generation"] <= 5
    assert found.bounds["station windows"] == 6 == fewest_stations(scale(line, ask(line)))


def test_the_lagrangian_stays_below_the_optimum_of_medium_lines():
    gains = 0
    for seed in range(40):
        line = medium_line(seed)
        problem = scale(line, ask(line))
        incumbent = Incumbent(problem)
        before = incumbent.bound
        raising.lagrangian_bounds(problem, incumbent, Budget())
        raising.raise_bound(problem, incumbent, Budget(), raising.by_windows(problem, Budget(), steps=15))
        assert incumbent.bound <= fewest_stations(problem)
        gains += incumbent.bound > before
    assert gains >= 10


def test_raised_times_and_windows_keep_every_balance():
    raised = 0
    for seed in range(60):
        line, options = random_case(seed, most_tasks=6)
        problem = scale(line, ask(line, **options))
        stations = int(optimum(line, **options)) + seed % 2
        times = raised_times(problem, problem.cycle)
        earliest, latest = station_windows(problem, problem.cycle, stations)
        assert all(new >= old for new, old in zip(times, problem.least_times, strict=True))
        raised += times != problem.least_times
        for balance in balances(line, stations, **options):
            for number, ids in enumerate(balance):
                tasks = [problem.ids.index(task) for task in ids]
                assert sum(times[task] for task in tasks) <= problem.cycle
                assert all(earliest[task] <= number <= latest[task] for task in tasks)
    assert raised > 30


def test_published_bounds(benchmarks):
    assert alb_opt.bound(alb_opt.read(benchmarks / "otto/n1000_26.alb")).lower_bound == 515
    assert alb_opt.bound(alb_opt.read(benchmarks / "scholl/WEE-MAG.IN2"), stations=18).lower_bound == 87
