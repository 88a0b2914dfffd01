from fractions import Fraction

import pytest

from alb_opt import Line, Task
from alb_opt.core.budget import Budget
from alb_opt.fuzzy_times.result import RANKINGS
from alb_opt.fuzzy_times.shortlist import Shortlist
from alb_opt.fuzzy_times.solving import ranking
from alb_opt.fuzzy_times.solving.markings import all_balances
from tests.support.fuzzy_truth import kalender, problem_of, ranged_line


def best_keys(fuzzy, layers, rank_by, size):
    shortlist = Shortlist(fuzzy, len(layers) - 1, rank_by, size)
    assert ranking.rank(layers, shortlist, Budget())
    return [key for key, _ in shortlist.entries]


@pytest.mark.parametrize("rank_by", RANKINGS)
def test_pruning_keeps_the_head_of_the_whole_list(rank_by, monkeypatch):
    for fuzzy, stations in [
        (problem_of(kalender(), cycle_time=53), 4),
        (problem_of(ranged_line(3, 10, 0.3), cycle_time=60), 5),
    ]:
        layers = all_balances(fuzzy, stations, Fraction(0), 10**6, Budget())
        whole = best_keys(fuzzy, layers, rank_by, 10**6)
        assert len(whole) == layers[0][0].balances > 50
        assert best_keys(fuzzy, layers, rank_by, 20) == whole[:20]
        with monkeypatch.context() as patch:
            patch.setattr(ranking, "TIE_EFFORT", 0)
            assert [key[0] for key in best_keys(fuzzy, layers, rank_by, 20)] == [key[0] for key in whole[:20]]


@pytest.mark.parametrize("rank_by", RANKINGS)
def test_millions_of_tied_balances_are_counted_and_ranked_without_listing_them(rank_by):
    """Ten free tasks, each filling a station, stand in 10! orders."""
    fuzzy = problem_of(Line(Task(task, min=6, max=12) for task in range(10)), cycle_time=10)
    layers = all_balances(fuzzy, 10, Fraction(0), 10**6, Budget())
    assert layers[0][0].balances == 3_628_800
    assert len(best_keys(fuzzy, layers, rank_by, 3)) == 3


def test_a_line_beyond_the_effort_is_given_up_rather_than_miscounted():
    assert all_balances(problem_of(kalender(), cycle_time=53), 4, Fraction(0), 100, Budget()) is None
