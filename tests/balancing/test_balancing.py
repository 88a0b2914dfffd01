import subprocess
import sys
import threading
from fractions import Fraction

import networkx
import pytest

import alb_opt
from alb_opt import InputError, Line, Result, SolverError, Task
from alb_opt.balancing import answer as balancing
from alb_opt.balancing.methods import METHODS
from alb_opt.core.problem import Problem
from alb_opt.mip import program
from tests.support.enumeration import optimum
from tests.support.model_checks import mixed_case
from tests.support.random_lines import random_case
from tests.support.task_orders import medium_line

BOWMAN = Line.from_dicts(
    dict(enumerate([11, 17, 9, 5, 8, 12, 10, 3], 1)), {2: [1], 3: [2], 4: [2], 5: [3], 6: [3, 4], 7: [5], 8: [6]}
)


def assert_is_optimum(result, truth):
    if truth is None:
        assert (result.status, result.stations) == ("infeasible", ())
    else:
        assert (result.status, result.objective, result.lower_bound) == ("optimal", float(truth), float(truth))


@pytest.mark.parametrize("method", ["auto", "search", "cp-sat", "cbc"])
@pytest.mark.parametrize("kind", "12E")
def test_exact_methods_agree_with_enumeration(method, kind):
    for seed in range(6 if method == "cbc" else 25):
        line, options = random_case(seed, kind=kind)
        assert_is_optimum(alb_opt.solve(line, **options, method=method, threads=1), optimum(line, **options))


def test_auto_agrees_with_enumeration_under_rules():
    for seed in range(60):
        line, options = mixed_case(seed)
        result = alb_opt.solve(line, **options)
        assert_is_optimum(result, optimum(line, **options))
        assert Result.from_dict(result.to_dict()).to_dict() == result.to_dict()


def test_decimals_are_exact():
    result = alb_opt.solve(Line.from_dicts({"a": 0.1, "b": 0.2}), cycle_time=0.3)
    assert (result.objective, result.stations[0].load, result.efficiency) == (1, 0.3, 1)


@pytest.mark.parametrize("options", [{"cycle_time": 0.5}, {"stations": 2}, {"stations": (1, 3)}])
def test_a_line_of_zero_times_is_solved(options):
    result = alb_opt.solve(Line.from_dicts({"a": 0, "b": 0}), **options)
    assert (result.status, result.objective, result.gap) == ("optimal", int("cycle_time" in options), 0)


def test_a_task_longer_than_the_cycle_time_is_named():
    result = alb_opt.solve(BOWMAN, cycle_time=16)
    assert result.status == "infeasible"
    assert "task '2' takes 17" in result.reason


def test_a_graph_is_a_line():
    graph = networkx.DiGraph([("b", "a")])
    networkx.set_node_attributes(graph, {"a": 2, "b": Fraction(3, 2)}, "time")
    assert alb_opt.solve(Line.from_graph(graph), stations=1).stations[0].tasks == ("b", "a")


def test_a_start_is_checked_and_then_used():
    start = [[1], [2], [4, 3], [5, 6], [7, 8]]
    result = alb_opt.solve(BOWMAN, cycle_time=20, initial=start)
    assert [set(station.tasks) for station in result.stations] == [set(map(str, tasks)) for tasks in start]
    with pytest.raises(InputError, match="starting balance is not valid"):
        alb_opt.solve(BOWMAN, cycle_time=20, initial=[[2], [1], *start[2:]])


def test_progress_closes_in_and_nothing_is_printed(capfd):
    steps = []
    result = alb_opt.solve(medium_line(5, size=60), progress=steps.append)
    gaps = [step.gap for step in steps if step.gap is not None]
    assert gaps == sorted(gaps, reverse=True)
    assert gaps[-1] == result.gap
    assert capfd.readouterr() == ("", "")


def test_stopping_keeps_the_first_balance():
    stop = threading.Event()
    result = alb_opt.solve(medium_line(1, size=300), stop=stop, progress=lambda step: step.objective and stop.set())
    assert result.status == "feasible"
    assert sum(step.objective is not None for step in result.history) == 1


def test_a_wrong_balance_never_leaves(monkeypatch):
    monkeypatch.setattr(Problem, "accepted", lambda problem, balance: problem.as_balance(balance))
    monkeypatch.setitem(METHODS, "auto", lambda _, incumbent, budget: incumbent.offer([4, 3, 2, 2, 1, 1, 0, 0], "x"))
    with pytest.raises(SolverError, match="checker refused"):
        alb_opt.solve(BOWMAN, cycle_time=20)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "either a cycle time or"),
        ({"cycle_time": 20, "stations": 3}, "either a cycle time or"),
        ({"cycle_time": 0}, "above zero"),
        ({"cycle_time": float("nan")}, "not a number"),
        ({"stations": (4, 3)}, "runs backwards"),
        ({"stations": 2.5}, "whole number"),
        ({"stations": 3, "method": "magic"}, "no method 'magic'"),
        ({"stations": 3, "time_limit": 0}, "time limit"),
        ({"stations": 3, "alpha": 2}, "between 0 and 1"),
        ({"stations": 3, "max_moves": 1}, "today's balance"),
        ({"stations": 3, "demands": {"A": 1}}, "unknown model"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        alb_opt.solve(BOWMAN, **options)


def test_the_search_refuses_a_rule_that_it_cannot_honour():
    with pytest.raises(InputError, match="cannot honour max_moves"):
        alb_opt.solve(Line([Task("a", 1, station=2)]), cycle_time=1, max_moves=0, method="search")


def test_an_easy_line_loads_no_solver():
    script = (
        "import sys, alb_opt; alb_opt.solve(alb_opt.Line.from_dicts({1: 2, 2: 2}), cycle_time=3);"
        "print({'numpy', 'numba', 'ortools', 'pulp', 'networkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("graph", "options", "best"),
    [
        ("TONGE70", {"cycle_time": 176}, 21),
        ("TONGE70", {"stations": 10}, 352),
        ("WEE-MAG", {"cycle_time": 47}, 33),
        ("WEE-MAG", {"stations": 31}, 51),  # Scholl's type E table has 52.
        ("BOWMAN8", {"stations": (4, 5)}, 85),
    ],
)
def test_published_optima_are_proved(benchmarks, graph, options, best):
    assert_is_optimum(alb_opt.solve(alb_opt.read(benchmarks / f"scholl/{graph}.IN2"), **options, time_limit=60), best)


@pytest.mark.parametrize("method", ["cbc", "cp-sat"])
def test_a_model_that_is_too_large_leaves_a_note(method, monkeypatch):
    monkeypatch.setattr(program, "BYTES_PER_TERM", 10**9)
    result = alb_opt.solve(medium_line(1, size=300), method=method)
    assert result.status == "feasible"
    assert "too large for the time or the memory" in result.notes[0]


def test_cp_sat_is_named_where_it_finishes_a_proof_of_cbc():
    """The best cycle is 4/3 and a hair, and CBC cannot see the hair."""
    third = Fraction(1, 3)
    line = Line([Task("a", third, apart=["b"]), Task("b", third + Fraction(1, 10**20)), Task("c", 1, apart=["a"])])
    result = alb_opt.solve(line, stations=2, method="cbc")
    assert (result.status, result.proof.kind) == ("optimal", "cp-sat")
    assert "CP-SAT finished it" in result.notes[0]


def test_a_heuristic_refuses_fewest_moves_before_it_runs():
    steps = []
    with pytest.raises(InputError, match="cannot find the fewest moves"):
        alb_opt.solve(
            Line([Task("a", 1, station=1)]), stations=1, method="rpw", fewest_moves=True, progress=steps.append
        )
    assert not steps


def test_the_search_says_who_refined_its_balance():
    assert "CP-SAT refined" in alb_opt.solve(BOWMAN, cycle_time=80, method="search", smooth=True).notes[-1]


def test_time_kept_for_smoothing_goes_to_finding_a_balance(monkeypatch):
    def slow(problem, incumbent, budget):
        if not budget.spent:
            incumbent.offer([0] * problem.size, "slow")

    monkeypatch.setattr(balancing, "_MAIN_SHARE", 0)
    monkeypatch.setitem(METHODS, "rpw", slow)
    assert alb_opt.solve(BOWMAN, cycle_time=80, method="rpw", smooth=True).objective == 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("options", [{"cycle_time": 20}, {"stations": 4, "smooth": True}, {"stations": (1, 5000)}])
def test_a_run_that_is_stopped_at_once_ends_cleanly(method, options):
    stop = threading.Event()
    stop.set()
    result = alb_opt.solve(BOWMAN, **options, method=method, stop=stop)
    assert (result.status, result.reason) == ("unknown", "the run was stopped")


@pytest.mark.parametrize("function", [alb_opt.solve, alb_opt.bound, alb_opt.check, alb_opt.fuzzy])
def test_a_path_in_place_of_a_line_points_to_read(function):
    with pytest.raises(InputError, match=r"alb_opt\.read"):
        function("line.csv", cycle_time=20)


def test_a_result_starts_a_run_and_is_judged_in_any_of_its_forms():
    result = alb_opt.solve(BOWMAN, cycle_time=20, method="fsb")
    for form in (result, result.to_dict(), result.stations, result.to_dict()["stations"]):
        assert alb_opt.solve(BOWMAN, cycle_time=20, initial=form).stations == result.stations
        assert alb_opt.check(BOWMAN, form, cycle_time=20).stations == result.stations
