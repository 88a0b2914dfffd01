import runpy
import threading
from pathlib import Path

import pytest

import alb_opt
from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.balancing.portfolio import heuristics
from alb_opt.balancing.scheduler import Stage, schedule
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.enumeration import optimum
from tests.support.model_checks import assert_settled_at, mixed_case
from tests.support.portfolio import as_if_long, redeclare


def check_constrained(seed):
    line, options = mixed_case(seed)
    problem = scale(line, ask(line, **options))
    incumbent = Incumbent(problem)
    if problem.cycle is None or max(map(max, problem.least_rows)) <= problem.cycle:
        schedule(problem, incumbent, Budget(60, threads=1 + seed // 2 % 2), first=Stage.STARTS)
        assert_settled_at(incumbent, optimum(line, **options))


@pytest.mark.parametrize("seed", range(200, 212))
def test_a_small_line_agrees_with_enumeration(seed):
    check_constrained(seed)


@pytest.mark.parametrize("seed", range(212, 236))
def test_the_search_and_the_model_together_agree_with_enumeration(seed, monkeypatch):
    as_if_long(monkeypatch)
    monkeypatch.setattr("alb_opt.balancing.scheduler._MOST_SECONDS_IN_TURN", 0.05)
    check_constrained(seed)


def test_the_benchmarks_lines_have_the_stated_rules_and_a_balance():
    line = runpy.run_path(Path(__file__).parents[2] / "benchmarks" / "benchmark_rules.py")["ruled_line"](100, 1)
    zones, groups = ({getattr(task, rule) for task in line.tasks} - {None} for rule in ("zone", "group"))
    assert (len(line.models), len(zones), len(groups)) == (3, 4, 10)
    assert alb_opt.solve(line, method="rpw", every_model=True).stations


def test_without_a_balance_the_hunt_goes_on_until_the_run_ends_and_says_what_to_try(monkeypatch):
    """Neither the rebalancer nor the model can take this line, and the heuristics never find anything."""
    stop, hunts = threading.Event(), []

    def fruitless(problem, incumbent, budget):
        hunts.append(budget.seed)
        if len(hunts) == 5:
            stop.set()

    redeclare(monkeypatch, lambda method: method.run is not warm_start and not method.on and method)
    monkeypatch.setattr("alb_opt.balancing.search.rebalancer.MOST_TASKS_FOR_WHOLE_LINE", 0)
    monkeypatch.setattr("alb_opt.balancing.models.exact.solve_exactly", lambda *_: False)
    monkeypatch.setattr(heuristics, "warm_start", fruitless)
    line = alb_opt.Line([alb_opt.Task("a", 3, station=1), alb_opt.Task("b", 3, station=1)])
    result = alb_opt.solve(line, cycle_time=5, max_moves=1, stop=stop)
    assert (result.status, len(set(hunts))) == ("unknown", 5)
    assert any("Try a longer run; or more moves than 1" in note for note in result.notes)
