import json
import subprocess
import sys
import threading
from fractions import Fraction

import pytest

from alb_opt import FuzzyResult, InputError, Line, Task, bound, fuzzy, solve, verify
from alb_opt.fuzzy_times.result import RANKINGS
from alb_opt.fuzzy_times.solving import alternatives, fewest, frontier, results
from tests.support.enumeration import optimum
from tests.support.fuzzy_truth import (
    PAPERS_PICK,
    RULE_SETS,
    fuzzy_case,
    ids,
    kalender,
    ranged_line,
    true_figures,
    true_level,
)


@pytest.fixture(scope="module")
def paper():
    return fuzzy(kalender(), cycle_time=53, best=2_000)


@pytest.fixture
def no_enumeration(monkeypatch):
    """Small lines take the path of large ones."""
    for module in (alternatives, fewest, frontier):
        monkeypatch.setattr(module, "all_balances", lambda *_: None)
    monkeypatch.setattr(alternatives, "PATIENCE", 2)
    monkeypatch.setattr(alternatives, "TRIALS_PER_TASK", 30)


def assert_verified(line, result):
    document = json.loads(json.dumps(result.to_dict()))
    assert verify(line, document).problems == ()
    assert FuzzyResult.from_dict(document).to_dict() == document


def test_the_papers_line_needs_four_stations_where_capacity_says_three(paper):
    assert (paper.status, paper.objective) == ("optimal", 4)
    assert bound(kalender(), cycle_time=53, alpha=0).bounds["capacity"] == 3


def test_the_papers_line_has_1423_balances_and_its_pick_is_one(paper):
    assert (paper.alternative_count, paper.count_capped, len(paper.alternatives)) == (1423, False, 1423)
    (pick,) = (score for score in paper.alternatives if score.balance == PAPERS_PICK)
    assert round(pick.efficiency, 4) == 0.8255


def test_two_balances_that_the_paper_missed_have_the_best_efficiency(paper):
    assert [round(score.efficiency, 4) for score in paper.alternatives[:3]] == [0.8349, 0.8349, 0.8337]
    assert paper.alternatives[0].balance == ids([1, 2, 3, 7], [4, 5, 6, *range(8, 18)], [18, 19], range(20, 25))
    assert [list(station.tasks) for station in paper.stations] == paper.alternatives[0].balance


def test_four_stations_hold_fifteen_sixteenths_and_five_hold_all(paper):
    points = [(point.stations, point.alpha, point.status) for point in paper.frontier]
    assert points == [(4, Fraction(15, 16), "optimal"), (5, 1, "optimal")]


def test_the_papers_line_loads_no_solver():
    script = (
        "import sys, alb_opt; from alb_opt.formats.examples import example_path;"
        "alb_opt.fuzzy(alb_opt.read(example_path('kalender')), cycle_time=53);"
        "print(sorted({'numba', 'ortools', 'pulp'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"


def agrees_with_enumeration(seed):
    """Returns the result, with the true figures of its alternatives and of all balances, best first."""
    line, options = fuzzy_case(seed)
    rank_by = RANKINGS[seed // len(RULE_SETS) % len(RANKINGS)]
    result = fuzzy(line, rank_by=rank_by, best=4, threads=1, time_limit=60, **options)
    assert result.objective == optimum(line, alpha=0, **options)
    assert_verified(line, result)
    if not result.stations:
        assert (result.status, result.frontier, result.alternatives) == ("infeasible", (), ())
        return result, [], []
    counts = [point.stations for point in result.frontier]
    assert counts == list(range(result.objective, counts[-1] + 1))
    for point in result.frontier[:3]:
        assert point.alpha == point.upper_bound == true_level(line, point.stations, **options)
    if (last := result.frontier[-1]).alpha < 1 and last.stations < 5:
        assert true_level(line, last.stations + 1, **options) == last.alpha
    truth = {balance: figures[rank_by] for balance, figures in true_figures(line, counts[0], **options).items()}
    listed = [truth[tuple(map(frozenset, score.balance))] for score in result.alternatives]
    return result, listed, sorted(truth.values(), reverse=rank_by != "variance")


@pytest.mark.parametrize("seed", range(88))
def test_small_lines_agree_with_enumeration(seed):
    result, listed, truth = agrees_with_enumeration(seed)
    assert listed == truth[:4]
    assert (result.alternative_count, result.count_capped, result.ranking.proved) == (len(truth), False, len(listed))


@pytest.mark.parametrize("seed", range(44))
@pytest.mark.usefixtures("no_enumeration")
def test_the_methods_for_large_lines_claim_only_what_is_true(seed):
    result, listed, truth = agrees_with_enumeration(seed)
    ranking = result.ranking
    assert listed[: ranking.proved] == truth[: ranking.proved]
    assert result.alternative_count <= len(truth)
    if truth:
        assert result.count_capped
        assert ranking.bound <= float(truth[0]) if ranking.by == "variance" else ranking.bound >= float(truth[0])
        assert ranking.proved or ranking.by not in ("efficiency", "worst")


@pytest.mark.usefixtures("no_enumeration")
def test_the_papers_values_need_no_enumeration():
    result = fuzzy(kalender(), cycle_time=53, best=1, time_limit=60, threads=1)
    assert [point.upper_bound for point in result.frontier] == [Fraction(15, 16), 1]
    assert (round(result.ranking.bound, 4), result.ranking.proved, result.ranking.proof) == (0.8349, 1, "cp-sat")


def test_a_level_is_exact_where_floats_cannot_tell_two_balances_apart():
    tiny = Fraction(1, 10**20)
    line = Line([Task("a", min=5, max=8), Task("b", min=5, max=8 + tiny), Task("c", min=4, max=7)])
    point = fuzzy(line, cycle_time=10).frontier[0]
    assert (point.alpha, point.status) == (Fraction(1, 6), "optimal")
    assert solve(line, cycle_time=10, alpha=point.alpha + tiny**2 * 10**12).objective == 3


def test_a_task_that_never_fits_at_one_ends_the_frontier():
    result = fuzzy(kalender(), cycle_time=48, best=1)
    assert result.frontier[-1].alpha == result.frontier[-1].upper_bound == Fraction(48 - 42, 49 - 42)
    assert all(point.alpha < result.frontier[-1].alpha for point in result.frontier[:-1])
    assert "α = 1 is never held: at that level the cycle time is too short for task '19' (49)." in result.notes


def test_rules_can_end_the_frontier_too():
    line = Line([Task(name, min=4, max=6, allowed_stations=[1]) for name in "ab"] + [Task("c", 1)])
    result = fuzzy(line, cycle_time=10)
    assert [(point.stations, point.alpha) for point in result.frontier] == [(1, Fraction(1, 4)), (2, Fraction(1, 2))]
    assert "the rules leave no balance" in result.notes[0]


def test_a_station_that_buys_nothing_is_still_a_point_with_all_its_stations_in_use():
    line = Line([Task(name, min=4, max=6) for name in "abcd"])
    points = fuzzy(line, cycle_time=10).frontier
    assert [(point.stations, point.alpha) for point in points] == [(2, 0.5), (3, 0.5), (4, 1)]
    assert all(tasks for point in points for tasks in point.score.balance)


def test_rules_that_clash_are_named():
    line = Line([Task("a", min=1, max=2, group="g"), Task("b", 1, group="g", apart=["a"])])
    result = fuzzy(line, cycle_time=10)
    assert (result.status, bool(result.conflict)) == ("infeasible", True)


@pytest.mark.parametrize("rank_by", RANKINGS)
def test_a_line_of_100_tasks_gets_every_point_with_honest_bounds(rank_by):
    line = ranged_line(1, 100, density=0.03)
    result = fuzzy(line, cycle_time=120, rank_by=rank_by, time_limit=1, threads=1)
    assert_verified(line, result)
    counts = [point.stations for point in result.frontier]
    assert counts == list(range(result.objective, counts[-1] + 1))
    assert result.count_capped
    assert "capped" in result.ranking_verdict


def test_a_run_that_is_stopped_returns_what_it_has():
    line, stop = ranged_line(2, 100, density=0.03), threading.Event()
    result = fuzzy(line, cycle_time=70, time_limit=600, stop=stop, progress=lambda news: news.objective and stop.set())
    assert_verified(line, result)
    assert result.frontier[0].upper_bound > result.frontier[0].alpha
    assert any("more stations may hold more" in note for note in result.notes)


def test_a_frontier_that_cannot_be_checked_in_time_keeps_both_ends_and_says_so(monkeypatch):
    monkeypatch.setattr(results, "ALWAYS_CHECKED", 0)
    monkeypatch.setattr("alb_opt.fuzzy_times.solving.balancing.GRACE", -1_000)
    result = fuzzy(Line([Task(name, min=4, max=6) for name in "abcdef"]), cycle_time=10)
    assert [point.stations for point in result.frontier] == [3, 6]
    assert "lists 2 of its 4 station counts" in result.notes[-1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"cycle_time": None}, "give a cycle time"),
        ({"best": 0}, "number of alternatives"),
        ({"best": 10**6}, "number of alternatives"),
        ({"rank_by": "luck"}, "cannot be ranked by 'luck'"),
        ({"ramp": "hope"}, "ramp"),
        ({"max_moves": 1}, "no task has a station"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        fuzzy(kalender(), **{"cycle_time": 53} | options)


def test_alternatives_that_there_is_no_time_to_check_are_left_out(monkeypatch):
    monkeypatch.setattr(results, "ALWAYS_CHECKED", 0)
    monkeypatch.setattr("alb_opt.fuzzy_times.solving.balancing.GRACE", -1000)
    result = fuzzy(kalender(), cycle_time=53)
    assert (len(result.alternatives), result.ranking.proved) == (1, 1)
    assert "no time to check all the alternatives" in result.notes[0]
    assert_verified(kalender(), result)
