import random
from fractions import Fraction

import pytest

from alb_opt import InputError, Line, read_product, solve
from alb_opt.core import precedence
from alb_opt.core.precedence import Precedence, members
from tests.support.random_products import document_of, operation


def unlike_ratios(count):
    return [1 + Fraction(1, 10**9 + step) for step in range(count)]


@pytest.mark.parametrize("method", ["time-latest", "time-slack"])
def test_the_longest_common_denominator_still_fits_a_float(method):
    line = Line.from_dicts({0: 10**15, **dict(enumerate(unlike_ratios(22), 1))})
    assert solve(line, cycle_time=10**15, method=method).objective == 2


def test_a_longer_one_is_refused():
    with pytest.raises(InputError, match="common denominator"):
        Line.from_dicts(dict(enumerate(unlike_ratios(40))))
    twins = (operation(f"o{number}", "a b", str(time)) for number, time in enumerate(unlike_ratios(40)))
    with pytest.raises(InputError, match="common denominator"):
        read_product(document_of(*twins))


@pytest.mark.parametrize("most_work", [-1, 10**9])
@pytest.mark.parametrize("longest", [0, 9, 10**40])
def test_positional_weights_are_exact_by_table_and_by_popcount(most_work, longest, monkeypatch):
    monkeypatch.setattr(precedence, "_MOST_POPCOUNT_WORK", most_work)
    rng = random.Random(longest)
    graph = Precedence([[before for before in range(task) if rng.random() < 0.1] for task in range(43)])
    times = [rng.randint(0, longest) for _ in range(43)]
    sums = [sum(times[task] for task in members(followers | 1 << own)) for own, followers in enumerate(graph.followers)]
    assert graph.positional_weights(times) == sums
