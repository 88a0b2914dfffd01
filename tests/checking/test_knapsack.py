import random
import sys
from itertools import combinations

import numpy
import pytest

from alb_opt import InputError
from alb_opt.checking import knapsack
from alb_opt.checking.knapsack import Allowance, best_worth, fractional_bound


def brute_force(items, capacity):
    subsets = (subset for size in range(len(items) + 1) for subset in combinations(items, size))
    return max(sum(price for _, price in chosen) for chosen in subsets if sum(w for w, _ in chosen) <= capacity)


@pytest.fixture(params=["lists", "numpy"])
def table_filler(request, monkeypatch):
    if request.param == "lists":
        monkeypatch.delitem(sys.modules, numpy.__name__)
        monkeypatch.setattr(knapsack, "_fill_with_numpy", None)


@pytest.mark.usefixtures("table_filler")
@pytest.mark.parametrize(("heaviest", "dearest"), [(9, 9), (4, 3), (30, 10**6), (10**6, 30), (10**25, 9), (9, 10**25)])
def test_the_optimum_is_that_of_brute_force_and_never_above_the_fractional_bound(heaviest, dearest):
    rng = random.Random(heaviest + 2 * dearest)
    for _ in range(120):
        kinds = [(rng.randint(0, heaviest), rng.randint(0, dearest)) for _ in range(rng.randint(1, 8))]
        items = rng.choices(kinds, k=rng.randint(0, 8))
        # Half the capacities are met exactly by some subset, where an error of one would show.
        capacity = rng.choice([rng.randint(0, 3 * heaviest), sum(weight for weight, _ in items[::2])])
        assert best_worth(items, capacity, Allowance()) == brute_force(items, capacity)
        assert fractional_bound(items, capacity) >= brute_force(items, capacity)


def test_ratios_too_close_for_floats_are_ordered_exactly():
    """Only the heavier item is worth more than its weight, so taking the other first would lose one."""
    big = 10**20
    assert fractional_bound([(big, big), (big + 1, big + 2)], big + 1) == big + 2


def test_sums_beyond_int64_do_not_wrap_round():
    assert best_worth([(2, 2**62), (2, 2**62 + 1), (2, 2**62 + 2), (3, 1)], 7, Allowance()) == 3 * 2**62 + 3


def test_thousands_of_like_items_cost_little_work():
    """Six of weight 10 fill 60 of 64; swapping one for a 13 gains the most."""
    assert best_worth([(10, 100)] * 15_000 + [(13, 120)] * 5_000, 64, Allowance(10**5)) == 620


def test_a_table_too_long_both_ways_is_refused():
    with pytest.raises(InputError, match="too large"):
        best_worth([(10**12 + k, 10**12 - k) for k in range(9)], 3 * 10**12, Allowance())


def test_the_allowance_is_shared_between_knapsacks():
    items, allowance = [(k, k + 1) for k in range(1, 30)], Allowance(10**6)
    with pytest.raises(InputError, match="too large"):
        for _ in range(1000):
            best_worth(items, 100, allowance)
