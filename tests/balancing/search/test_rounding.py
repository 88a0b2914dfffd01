"""Times beyond 64 bits, which the kernel sees rounded while its prices come from the exact ones."""

from fractions import Fraction

import pytest

from alb_opt import Line, Task
from tests.balancing.search.test_engine import searched
from tests.support.enumeration import optimum
from tests.support.model_checks import assert_settled_at

SHORT, LONG = (Fraction(1, 2) + sign * Fraction(1, 10**25) for sign in (-1, 1))


@pytest.mark.parametrize("options", [{"cycle_time": 1}, {"stations": 3}, {"stations": (3, 4)}], ids=["1", "2", "E"])
def test_a_task_does_not_dominate_a_longer_one_that_rounds_to_the_same_time(options):
    """The first station must take "long". With "short" in its place, two tasks above a half are left for the last."""
    chain = [Task("first", SHORT), Task("full", 1, ["first"]), Task("last", LONG, ["full"])]
    line = Line([Task("short", SHORT), Task("long", LONG), *chain])
    assert_settled_at(searched(line, options), optimum(line, **options))
