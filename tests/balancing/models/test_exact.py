import csv
import re
import runpy
from fractions import Fraction
from pathlib import Path

import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.balancing.models import exact
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from alb_opt.mip.backends import SOLVERS, solve_program
from tests.support.enumeration import optimum
from tests.support.model_checks import assert_settled_at, check_optimum, solved


@pytest.mark.parametrize("seed", range(108))
def test_cp_sat_agrees_with_enumeration_on_every_rule_and_type(seed):
    check_optimum(seed, "cp-sat")


@pytest.mark.parametrize("seed", range(0, 56, 4))
def test_cbc_agrees_with_enumeration(seed):
    check_optimum(seed + 2 + seed // 4 % 2, "cbc")


def chain_free_problem():
    line = Line.from_dicts(dict(enumerate([7, 7, 6, 6, 5, 5, 4, 4, 3, 3])), {2: [0], 5: [1, 2], 9: [4]})
    return scale(line, ask(line, cycle_time=13))


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_solver_takes_the_incumbent_as_its_first_solution(solver, monkeypatch):
    problem, outcomes = chain_free_problem(), []
    incumbent = Incumbent(problem)
    assert incumbent.offer((0, 1, 1, 2, 2, 3, 3, 4, 4, 4), "test")

    def spy(*arguments, **options):
        outcomes.append(solve_program(*arguments[:2], Budget(), **options))
        return outcomes[-1]

    monkeypatch.setattr(exact, "solve_program", spy)
    exact.solve_exactly(problem, incumbent, Budget(), solver)
    assert outcomes[0].warm_started
    assert_settled_at(incumbent, 4)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(("last", "stations"), [("16.33333333", 1), ("16.33333334", 2)])
def test_the_eighth_decimal_decides(solver, last, stations):
    line = Line.from_dicts({"a": "16.33333333", "b": "16.33333334", "c": last, "d": 49})
    assert_settled_at(solved(line, {"cycle_time": 49}, solver, warm=False), stations + 1)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_cycle_time_beyond_64_bits_is_exact(solver):
    line = Line.from_dicts({"a": 10**14, "b": 10**14, "c": 10**14, "d": "3e-9", "e": "1e-9"}, {"d": ["b"], "c": ["d"]})
    incumbent = solved(line, {"stations": 3}, solver, warm=False)
    assert incumbent.settled()
    assert incumbent.objective == 10**23 + 3


def test_a_far_allowed_station_does_not_blow_up_the_model():
    line = Line([Task("a", 2), Task("b", 2, ["a"], allowed_stations=[15_000]), Task("c", 2, ["b"])])
    assert_settled_at(solved(line, {"cycle_time": 3}, "cp-sat", warm=False), 15_001)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_model_beyond_the_memory_is_not_built_and_the_warm_start_stands(solver):
    problem = chain_free_problem()
    incumbent = Incumbent(problem)
    incumbent.offer(range(10), "test")
    exact.solve_exactly(problem, incumbent, Budget(memory=10_000), solver)
    assert (incumbent.objective, incumbent.bound) == (10, 4)


@pytest.mark.parametrize("solver", SOLVERS)
def test_scholls_gunther_line_is_proved_at_every_cycle_time(benchmarks, solver):
    line = alb_opt.read(benchmarks / "scholl" / "GUNTHER.IN2")
    with (benchmarks / "scholl-type1.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["graph"] == "GUNTHER"]
    results = [alb_opt.solve(line, cycle_time=row["cycle_time"], method=solver, time_limit=120) for row in rows]
    assert [(one.status, one.objective) for one in results] == [("optimal", int(row["optimum"])) for row in rows]


def test_the_worked_example_prints_bowmans_optima(capsys):
    runpy.run_path(Path(__file__).parents[3] / "models" / "patterson_albracht.py", run_name="__main__")
    assert re.findall(r"optimal at (\d+)", capsys.readouterr().out) == ["5", "5", "22", "22"]


def test_cbcs_crash_after_it_has_refuted_a_model_is_no_error():
    line = Line(
        [
            Task("t1", model_times={"A": 68, "B": 15}, station=2),
            Task("t0", min=62, max=99, station=1, allowed_stations=[2, 3, 4]),
            Task("t2", predecessors=["t0"], model_times={"A": 60, "B": 50}, group="h", allowed_stations=[3]),
        ]
    )
    options = {"cycle_time": "108.9", "demands": {"A": 4, "B": 3}, "max_moves": 1, "alpha": Fraction(1, 6)}
    assert_settled_at(solved(line, options, "cbc", warm=False), optimum(line, **options))


def test_cbc_keeps_a_balance_that_fits_to_the_last_of_thirteen_digits():
    rows = [
        ("t1", "8", "4", []),
        ("t2", "2.000000000001", "3.999999999999", ["t0"]),
        ("t3", "9.000000000001", "2.999999999999", []),
        ("t6", "6.000000000001", "3.000000000001", ["t5"]),
        ("t4", "2.999999999999", "9.000000000001", []),
        ("t5", "9.000000000001", "2", ["t0", "t1"]),
        ("t0", "1.000000000001", "2.999999999999", []),
    ]
    line = Line([Task(task, model_times={"A": a, "B": b}, predecessors=before) for task, a, b, before in rows])
    options = {"stations": 3, "demands": {"A": 1, "B": 0}}
    assert_settled_at(solved(line, options, "cbc", warm=True), optimum(line, **options))
