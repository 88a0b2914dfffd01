import pytest

from alb_opt import Line, Task
from alb_opt.balancing.models.choices import station_choices
from alb_opt.core.budget import Budget
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.enumeration import balances, optimum
from tests.support.random_lines import random_case


@pytest.mark.parametrize("rules", [(), ("zone",), ("apart",), ("allowed_stations", "zone", "every_model")])
def test_every_optimal_balance_lies_inside_the_windows(rules):
    checked = 0
    for seed in range(40):
        line, options = random_case(seed, rules=rules, most_tasks=6)
        if (stations := optimum(line, **options)) is None or stations > len(line.tasks):
            continue
        problem = scale(line, ask(line, **options))
        choices = dict(zip(problem.ids, station_choices(problem, problem.cycle, int(stations), Budget()), strict=True))
        for balance in balances(line, int(stations), **options):
            assert all(station in choices[task] for station, tasks in enumerate(balance) for task in tasks)
            checked += 1
    assert checked > 40


def choices_of(line, cycle, stations):
    problem = scale(line, ask(line, cycle_time=cycle))
    return station_choices(problem, problem.cycle, stations, Budget())


def test_a_change_of_zone_along_a_path_takes_a_new_station():
    line = Line([Task("a", 1, zone="left"), Task("b", 1, ["a"]), Task("c", 1, ["b"], zone="right")])
    assert choices_of(line, 10, 2) == [[0], [0, 1], [1]]


def test_a_line_with_no_idle_time_must_fill_its_first_station():
    # Only a and c fill a station of 10 without a task that is not yet free.
    line = Line.from_dicts({"a": 7, "b": 4, "c": 3, "d": 6}, {"d": ["a"]})
    assert choices_of(line, 10, 2) == [[0], [1], [0], [1]]
