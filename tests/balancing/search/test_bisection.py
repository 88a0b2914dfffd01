import math

import pytest

from alb_opt import Line
from alb_opt.balancing.search.bisection import Bisection
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale


def stuck_bisection():
    """The bound is 100, and the incumbent 151."""
    line = Line.from_dicts({"a": 51, "b": 50, "c": 50, "d": 49})
    incumbent = Incumbent(scale(line, ask(line, stations=2)))
    incumbent.offer([0, 0, 0, 1], "start")
    return Bisection(incumbent)


def cycles_in_rounds(work_on_each, total_work):
    bisection = stuck_bisection()
    return [{target.cycle for target in bisection.targets(lambda _: work_on_each, total_work)} for _ in range(20)]


@pytest.mark.parametrize(("work_on_each", "total_work"), [(10**9, 9 * 10**9), (math.inf, 10**12)])
def test_trials_that_stick_or_are_hopeless_move_to_the_ends(work_on_each, total_work):
    assert all(cycles == {100, 150} for cycles in cycles_in_rounds(work_on_each, total_work)[5:])
