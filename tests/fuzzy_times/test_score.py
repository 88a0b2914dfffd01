from fractions import Fraction

import pytest

from alb_opt import FuzzyScore, Line, Task, check
from alb_opt.checking.fuzzy_score import fuzzy_score
from alb_opt.core.question import ask
from tests.support.fuzzy_truth import PAPERS_PICK, fuzzy_case, kalender, true_figures


def scored(tasks, stations, **options):
    line = Line(tasks)
    return fuzzy_score(line, ask(line, **options), stations)


def test_the_papers_pick_has_the_papers_figures():
    score = check(kalender(), PAPERS_PICK, cycle_time=53, alpha=0).fuzzy
    assert [station.alpha for station in score.stations] == [Fraction(2, 5), 1, 1, 1]
    assert (score.mean_alpha, score.variance, round(score.efficiency, 4)) == (0.85, 0.09, 0.8255)
    assert FuzzyScore.from_dict(score.to_dict()) == score


def test_figures_agree_with_the_definition_under_every_rule():
    compared = 0
    for seed in range(44):
        line, options = fuzzy_case(seed, most_tasks=5)
        for balance, figures in list(true_figures(line, 3, **options).items())[:10]:
            score = fuzzy_score(line, ask(line, alpha=0, **options), [sorted(tasks) for tasks in balance])
            assert {name: score.figure(name) for name in figures} == {k: float(v) for k, v in figures.items()}
            compared += 1
    assert compared > 150


@pytest.mark.parametrize(
    ("ramp", "cycle", "low", "high", "alpha"), [("necessity", 9, 7, 13, "1/3"), ("possibility", 6, 5, 7, "1/2")]
)
def test_a_triangle_is_scored_on_its_ramp_and_keeps_its_whole_range(ramp, cycle, low, high, alpha):
    tasks = [Task("a", min=2, likely=4, max=10), Task("crisp", 3)]
    (station,) = scored(tasks, [["a", "crisp"]], cycle_time=cycle, ramp=ramp).stations
    assert (station.min, station.low, station.high, station.max) == (5, low, high, 13)
    assert (station.alpha, station.load) == (Fraction(alpha), cycle)


def test_a_full_station_holds_one_if_it_is_crisp_and_zero_if_it_is_not():
    tasks = [Task("a", 0.1), Task("b", 0.2), Task("c", min=0.3, max=0.4)]
    score = scored(tasks, [["a", "b"], ["c"], []], cycle_time=0.3)
    assert [station.alpha for station in score.stations] == [1, 0, 1]


def test_a_station_that_is_over_at_zero_has_no_level_and_the_line_no_figures():
    score = scored([Task("a", min=6, max=7), Task("b", min=1, max=2)], [["a"], ["b", "unknown"]], cycle_time=5)
    assert [station.alpha for station in score.stations] == [None, 1]
    assert (score.efficiency, score.mean_alpha, score.variance, score.worst_alpha) == (None,) * 4
    assert FuzzyScore.from_dict(score.to_dict()) == score
