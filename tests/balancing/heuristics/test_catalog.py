import random
import subprocess
import sys
from itertools import combinations

import pytest

from alb_opt import InputError, Line, Task
from alb_opt.balancing.heuristics.catalog import HEURISTICS
from alb_opt.balancing.heuristics.filling import Filler
from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.core.budget import Budget
from tests.support.enumeration import optimum
from tests.support.heuristic_runs import BOWMAN, long_line, numbered_line, run, written
from tests.support.random_lines import random_case

FORWARD = ("reachability", "hoffmann", "rpw", "followers", "time-latest", "time-slack")


@pytest.mark.parametrize("kind", "12E")
@pytest.mark.parametrize("rules", [(), ("every_model", "zone"), ("group", "apart"), ("allowed_stations", "zone")])
def test_every_balance_keeps_the_rules_and_a_plain_line_always_gets_one(kind, rules):
    found = 0
    for seed in range(12):
        line, options = random_case(seed, kind=kind, rules=rules, most_tasks=7)
        best = optimum(line, **options)
        for name in FORWARD if "allowed_stations" in rules else HEURISTICS:
            incumbent = run(HEURISTICS[name], line, **options)
            assert incumbent.objective is not None or rules
            if incumbent.objective is not None:
                found += 1
                assert incumbent.problem.in_user_units(incumbent.objective) >= best
    assert found


def test_rpw_follows_the_positional_weights():
    """Bowman's weights are 75 64 42 20 18 15 10 3, so 4 goes before the longer 5."""
    assert written(BOWMAN, run(HEURISTICS["rpw"], BOWMAN, cycle_time=20)) == "1 | 2 | 3 4 | 5 6 | 7 8"


@pytest.mark.parametrize(
    ("name", "first"),
    [("reachability", "1"), ("followers", "2"), ("rpw", "3"), ("time-latest", "3"), ("time-slack", "3")],
)
def test_each_rule_starts_with_the_task_that_it_ranks_highest(name, first):
    """1 is the longest and 2 has the most followers; 3 has the most time behind it, and beats 2 on time."""
    line = numbered_line([10, 6, 8, 5, 5, 5, 9, 9], "2-4 2-5 2-6 3-7 3-8")
    assert written(line, run(HEURISTICS[name], line, cycle_time=10)).split(" | ")[0] == first


def test_the_directions_leave_the_idle_time_at_different_ends():
    line = numbered_line([4, 4, 4, 4, 3], "1-2 2-3 3-4 4-5")
    names = ("reachability", "reachability-backward")
    balances = [written(line, run(HEURISTICS[name], line, cycle_time=8)) for name in names]
    assert balances == ["1 2 | 3 4 | 5", "1 | 2 3 | 4 5"]


def test_from_both_ends_the_idle_time_is_left_in_the_middle():
    line = numbered_line([4, 4, 3, 4, 4], "1-2 2-3 3-4 4-5")
    assert written(line, run(HEURISTICS["hoffmann-both"], line, cycle_time=8)) == "1 2 | 3 | 4 5"


@pytest.mark.parametrize("seed", range(25))
def test_hoffmanns_first_station_is_the_fullest_that_exists(seed):
    line, options = random_case(seed)
    loads = [
        sum(task.time for task in tasks)
        for count in range(len(line.tasks) + 1)
        for tasks in combinations(line.tasks, count)
        if all(line.by_id[before] in tasks for task in tasks for before in task.predecessors)
    ]
    assignment = run(HEURISTICS["hoffmann"], line, **options).assignment
    first = sum(task.time for task, station in zip(line.tasks, assignment, strict=True) if station == 0)
    assert first == max(load for load in loads if load <= options["cycle_time"])


def test_rpw_keeps_a_group_whole_and_lets_a_task_use_its_near_zone():
    tasks = [
        Task("a", 5, zone="left"),
        Task("b", 4, zone="right"),
        Task("x", 4, ["a"], zone="right"),
        Task("c", 1, zone="right", near_zones=["left"]),
        Task("d", 1, ["b"], group="g"),
        Task("e", 1, ["d"]),
        Task("f", 1, ["e"], group="g"),
    ]
    line = Line(tasks)
    assert written(line, run(HEURISTICS["rpw"], line, cycle_time=7)) == "a c | b d e f | x"


def test_stations_stay_empty_until_a_pin_and_a_deadline_pulls_its_forerunners_ahead():
    tasks = [
        Task("big", 9),
        Task("a", 4),
        Task("b", 4, ["a"], allowed_stations=[1]),
        Task("z", 1, allowed_stations=[4]),
    ]
    line = Line(tasks)
    assert written(line, run(HEURISTICS["rpw"], line, cycle_time=10)) == "a b | big |  | z"


def test_a_rule_that_cannot_be_honoured_is_refused_by_name():
    line = Line([Task("a", 1, station=1, allowed_stations=[1])])
    for name, method in HEURISTICS.items():
        with pytest.raises(InputError, match=f"{name} cannot honour .*max_moves"):
            run(method, line, cycle_time=1, max_moves=0)
        if name not in FORWARD:
            with pytest.raises(InputError, match=f"{name} cannot honour allowed_stations"):
                run(method, line, cycle_time=1)


@pytest.mark.parametrize("name", ["fsb", "rpw-both"])
def test_the_cycle_search_takes_few_trials_on_huge_times(name, monkeypatch):
    fill, trials = Filler.fill, []
    monkeypatch.setattr(Filler, "fill", lambda *arguments: trials.append(1) or fill(*arguments))
    incumbent = run(HEURISTICS[name], long_line(100, 10**12), stations=45)
    assert len(trials) < 110
    assert incumbent.objective < 1.15 * incumbent.bound


def test_times_that_share_a_class_are_still_told_apart():
    """With more tasks than time classes, the set of tasks that fit holds some that do not."""
    rng = random.Random(0)
    times = rng.sample(range(1, 10**6), 2500)
    left, expected = sorted(times, reverse=True), {}
    while left:
        idle, station = 10**6, max(expected.values(), default=-1) + 1
        for time in left:
            if time <= idle:
                idle, expected[time] = idle - time, station
        left = [time for time in left if time not in expected]
    incumbent = run(HEURISTICS["reachability"], Line.from_dicts(dict(enumerate(times))), cycle_time=10**6)
    assert list(incumbent.assignment) == [expected[time] for time in times]


@pytest.mark.parametrize("method", [HEURISTICS["fsb"], HEURISTICS["hoffmann-both"], warm_start])
def test_a_stop_ends_a_pass_midway(method):
    polls = []
    budget = Budget(stops=(lambda: polls.append(1) or len(polls) > 10,))
    assert run(method, long_line(300, 100), budget, stations=100).assignment is None
    assert len(polls) < 25


def test_no_heavy_library_is_imported():
    code = (
        "import sys, alb_opt.balancing.heuristics.catalog, alb_opt.balancing.heuristics.smoothing; print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "networkx", "numba"} & set(loaded)
