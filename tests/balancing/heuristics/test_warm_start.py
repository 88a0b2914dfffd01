import random

import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.balancing.heuristics.catalog import HEURISTICS
from alb_opt.balancing.heuristics.filling import Filler
from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.core.budget import Budget
from tests.support.enumeration import optimum
from tests.support.heuristic_runs import long_line, run, written
from tests.support.random_lines import RULES, random_case

MIXES = [(), ("every_model", "zone", "group"), ("apart", "allowed_stations"), ("max_moves",), RULES]


@pytest.mark.parametrize("kind", "12E")
@pytest.mark.parametrize("rules", MIXES)
def test_a_small_line_gets_a_balance_exactly_if_it_has_one(kind, rules):
    for seed in range(12):
        line, options = random_case(seed, kind=kind, rules=rules, most_tasks=6)
        best, incumbent = optimum(line, **options), run(warm_start, line, **options)
        assert (incumbent.objective is None) == (best is None), seed
        assert best is None or incumbent.problem.in_user_units(incumbent.objective) >= best


def _ruled_like_a_plan(seed, pins):
    """Made-up rules that a known balance keeps, so that there is something to find."""
    rng, plain = random.Random(seed), long_line(100, 300, seed=seed)
    plan = run(HEURISTICS["rpw-both"], plain, cycle_time=950).assignment
    zones = [rng.choice("ABCD") for _ in range(max(plan) + 1)]
    pinned = rng.sample(range(100), pins)
    tasks = [
        Task(
            task.id,
            predecessors=task.predecessors,
            model_times={model: task.time * rng.randint(80, 105) // 100 for model in "xyz"},
            zone=zones[station] if rng.random() < 0.6 else None,
            group=str(station) if station < 10 and rng.random() < 0.4 else None,
            allowed_stations=[station + 1] * (index in pinned),
        )
        for index, (task, station) in enumerate(zip(plain.tasks, plan, strict=True))
    ]
    return Line(tasks), len(zones)


@pytest.mark.parametrize("pins", [0, 8])
@pytest.mark.parametrize("seed", range(4))
def test_a_line_with_models_zones_groups_and_pins_gets_a_balance(seed, pins):
    line, stations = _ruled_like_a_plan(seed, pins)
    assert run(warm_start, line, cycle_time=1000, every_model=True).assignment
    assert run(warm_start, line, stations=stations, every_model=True).assignment


def test_an_overloaded_station_is_mended_with_the_one_move_allowed():
    today = {"a": (6, 1), "b": (4, 1), "c": (3, 1), "d": (7, 2), "e": (9, 3)}
    line = Line(Task(task, time, station=station) for task, (time, station) in today.items())
    assert written(line, run(warm_start, line, cycle_time=10, max_moves=1)) == "a b | c d | e"
    assert run(warm_start, line, stations=3, max_moves=1).objective == 10
    assert run(warm_start, line, cycle_time=10, max_moves=0).assignment is None


def test_spare_moves_empty_the_last_station():
    today = {"a": (2, 1), "b": (8, 2), "c": (3, 1), "d": (5, 3), "e": (2, 4)}
    line = Line(Task(task, time, station=station) for task, (time, station) in today.items())
    assert [run(warm_start, line, cycle_time=10, max_moves=moves).objective for moves in range(3)] == [4, 3, 2]


def test_the_same_seed_gives_the_same_balance():
    line = long_line(150, 700)
    assert len({run(warm_start, line, Budget(seed=3), stations=60).assignment for _ in range(2)}) == 1


def test_nothing_more_is_tried_once_the_bound_is_met(monkeypatch):
    fill, passes = Filler.fill, []
    monkeypatch.setattr(Filler, "fill", lambda *arguments: passes.append(1) or fill(*arguments))
    assert run(warm_start, Line.from_dicts({"a": 2, "b": 3, "c": 4}), cycle_time=5).settled()
    assert len(passes) == 1


@pytest.mark.parametrize("number", [1, 51, 151])
def test_ottos_long_lines_of_short_tasks_are_settled(benchmarks, number):
    assert run(warm_start, alb_opt.read(benchmarks / "otto" / f"n1000_{number}.alb")).settled()
