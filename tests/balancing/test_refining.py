import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.balancing.declarations import Stage
from alb_opt.balancing.models import neighbourhoods
from tests.support.model_checks import check_refinement, check_refinement_of
from tests.support.portfolio import as_if_long, redeclare


@pytest.mark.parametrize(("solver", "seeds"), [("cp-sat", range(40)), ("cbc", range(1, 6)), (None, range(20))])
def test_agrees_with_enumeration(solver, seeds):
    assert sum(check_refinement(seed, solver) for seed in seeds) > len(seeds) / 2


def test_stretches_of_a_long_line_lose_nothing(monkeypatch):
    as_if_long(monkeypatch)
    monkeypatch.setattr(neighbourhoods, "_TASKS_OF_STRETCH", (2, 4))
    assert sum(check_refinement(seed, "cp-sat") for seed in range(40, 60)) > 10


def test_one_move_closes_a_station():
    line = Line([Task("a", 6, station=1), Task("b", 7, station=2), Task("c", 3, ["a"], station=3)])
    result = alb_opt.solve(line, cycle_time=10, fewest_moves=True, smooth=True)
    assert [station.tasks for station in result.stations] == [("a", "c"), ("b",)]
    assert [(one.goal, one.value, one.status) for one in result.refinements] == [
        ("moves", 1, "optimal"),
        ("smoothing", 2, "optimal"),
    ]


def test_times_of_eight_decimals_that_mislead_cp_sats_presolve():
    rows = [
        ("t0", "9.00000001", "4.99999999", 1),
        ("t4", "2.99999999", "2.00000001", 2),
        ("t3", "7", "9.00000001", 2),
        ("t5", "2", "3.00000001", 5),
        ("t2", "7", "1", 3),
        ("t1", "1", "5", 2),
    ]
    line = Line([Task(task, model_times={"A": a, "B": b}, station=today) for task, a, b, today in rows])
    options = {"cycle_time": "9.900000011", "demands": {"A": 1, "B": 2}}
    assert check_refinement_of(line, options, "cp-sat", fewest_moves=True, smooth=True)


def test_a_group_that_overfills_its_station_bounds_the_smoothing_with_no_solver():
    line = Line([Task("a", 5, group="g"), Task("b", 5, group="g"), Task("c", 1), Task("d", 1)])
    (smoothing,) = alb_opt.solve(line, stations=3, smooth=True, method="rpw").refinements
    assert (smoothing.value, smoothing.lower_bound) == (12, 12)


def test_a_group_of_over_a_cycle_bounds_the_extra_copies_with_no_solver(monkeypatch):
    redeclare(monkeypatch, lambda method: method if method.turns[0].stage <= Stage.HEURISTICS else None)
    line = Line([Task("a", 7, group="g"), Task("b", 7, group="g"), Task("c", 9)])
    (copies,) = alb_opt.solve(line, cycle_time=10, parallel=2, method="cp-sat").refinements
    assert (copies.value, copies.lower_bound) == (1, 1)
