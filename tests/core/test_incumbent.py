import pytest

from alb_opt import Line, SolverError
from alb_opt.core.incumbent import Incumbent, Opening
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale

LINE = Line.from_dicts({"a": 4, "b": 4, "c": 3}, {"c": ["a"]})


def incumbent_for(**options):
    return Incumbent(scale(LINE, ask(LINE, **options)))


def test_only_valid_and_better_balances_are_kept():
    incumbent = incumbent_for(cycle_time=7)
    offers = [(0, 0, 1), (1, 2, 0), (0, 1, 2), (0, 2, 1), (0, 1, 0)]
    assert [incumbent.offer(offer, "test") for offer in offers] == [False, False, True, False, True]
    assert incumbent.settled()


def test_a_refutation_at_a_shorter_cycle_says_nothing():
    incumbent = incumbent_for(cycle_time=7)
    incumbent.refute(2, 6, "search")
    assert (incumbent.bound, incumbent.proof().kind) == (2, "certificate")


def test_a_bound_above_a_balance_is_an_error():
    incumbent = incumbent_for(cycle_time=7)
    incumbent.offer((0, 1, 0), "test")
    with pytest.raises(SolverError):
        incumbent.refute(2, 7, "search")


def test_type_e_is_bounded_by_its_weakest_station_count():
    incumbent = incumbent_for(stations=(2, 3))
    incumbent.offer((0, 1, 0), "test")
    assert incumbent.openings() == [Opening(2, 6, 6), Opening(3, 4, 4)]
    incumbent.refute(2, 6, "search")
    assert (incumbent.bound, incumbent.openings()) == (12, [Opening(3, 4, 4)])
