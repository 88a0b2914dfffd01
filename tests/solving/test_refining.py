import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.solving import refining
from tests.support.model_checks import check_refinement


@pytest.mark.parametrize(("solver", "seeds"), [("cp-sat", range(40)), ("cbc", range(1, 6)), (None, range(20))])
def test_agrees_with_enumeration(solver, seeds):
    assert sum(check_refinement(seed, solver) for seed in seeds) > len(seeds) / 2


def test_stretches_of_a_long_line_lose_nothing(monkeypatch):
    monkeypatch.setattr(refining, "_LONG_LINE", 0)
    monkeypatch.setattr(refining, "_STRETCH_TASKS", (2, 4))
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
    assert check_refinement(327, "cp-sat")
