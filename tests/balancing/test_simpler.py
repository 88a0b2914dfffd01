import pytest

from alb_opt import Line
from alb_opt.balancing.simpler import straight_line
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale


@pytest.mark.parametrize(("options", "goes_on"), [({"stations": 2}, True), ({"workers": 2}, False)])
def test_a_straight_start_goes_on_while_copies_may_make_it_the_best(options, goes_on):
    line = Line.from_dicts({"a": 6, "b": 6, "c": 6, "d": 6})
    real = Incumbent(scale(line, ask(line, parallel=2, **options)))
    straight = straight_line(real)
    assert real.offer([0, 0, 0, 1] if goes_on else [0, 0, 1, 1], "test")
    straight.refute(2, straight.problem.least_cycle(2) - 1, "search")
    assert straight.may_give("balances") == goes_on
