"""A count of workers is the number of people at the line, wherever it is given."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest

import alb_opt
from alb_opt import InputError, Line, Task
from alb_opt.balancing.answer import answer
from alb_opt.core.budget import Budget
from alb_opt.core.question import ask
from alb_opt.report.balance import Balance
from alb_opt.report.measures import measures_of
from alb_opt.report.summary import key_figures
from tests.support.random_lines import random_case
from tests.support.shared_truth import Truth

MOWER = alb_opt.read("example:mower")
CYCLE = 10


def line_with_long_tasks(seed, longest):
    rng = random.Random(seed)
    times = [rng.randint(CYCLE + 1, longest), *(rng.randint(1, rng.choice([6, longest])) for _ in range(4))]
    rng.shuffle(times)
    return Line(Task(str(j), time, [str(i) for i in range(j) if rng.random() < 0.3]) for j, time in enumerate(times))


def partitions(tasks):
    if not tasks:
        yield []
        return
    for rest in partitions(tasks[1:]):
        yield [[tasks[0]], *rest]
        for index, block in enumerate(rest):
            yield [*rest[:index], [tasks[0], *block], *rest[index + 1 :]]


def are_in_some_order(line, blocks):
    done, left = set(), list(blocks)
    while ready := [b for b in left if all({*task.predecessors} <= done | {t.id for t in b} for task in b)]:
        done |= {task.id for task in ready[0]}
        left.remove(ready[0])
    return not left


def fewest_people(line, people_for):
    """Over every way to split the tasks into loads that can stand one after another."""
    costs = (list(map(people_for, blocks)) for blocks in partitions(line.tasks) if are_in_some_order(line, blocks))
    return min(sum(cost) for cost in costs if None not in cost)


def with_a_crew(load):
    crews = [-(-task.time // CYCLE) for task in load]
    return max(crews) if sum(task.time / crew for task, crew in zip(load, crews, strict=True)) <= CYCLE else None


def heads(line, result):
    assert not alb_opt.verify(line, result).problems
    count = sum(station.workers for station in result.stations)
    assert measures_of(Balance.of_result(line, result)).workers == count
    return count


@pytest.mark.parametrize("seed", range(30))
def test_with_parallel_stations_and_extra_workers_the_optimum_is_the_fewest_people(seed):
    copies = 2 + seed % 2
    line = line_with_long_tasks(seed, copies * CYCLE)

    def by_copies_or_a_crew(load):
        needed = -(-sum(task.time for task in load) // CYCLE)
        return min(filter(None, (needed if needed <= copies else None, with_a_crew(load))), default=None)

    result = alb_opt.solve(line, cycle_time=CYCLE, parallel=copies, extra_workers=True)
    assert result.status == "optimal"
    assert result.objective == result.lower_bound == heads(line, result) == fewest_people(line, by_copies_or_a_crew)


@pytest.mark.parametrize("seed", range(30))
def test_where_workers_share_stations_the_extra_ones_are_counted(seed):
    line = line_with_long_tasks(seed, 4 * CYCLE)
    shape = {"layout": "two-sided"} if seed % 2 else {"workers_per_station": 2}
    crews = {task.id: -(-task.time // CYCLE) for task in line.tasks}
    shares = Line(Task(task.id, Fraction(task.time, crews[task.id]), task.predecessors) for task in line.tasks)
    least = Truth(shares, cycle_time=CYCLE, **shape).optimum + sum(crews.values()) - len(crews)
    options = {"cycle_time": CYCLE, "extra_workers": True, **shape}
    result = alb_opt.solve(line, **options)
    assert result.status == "optimal" and result.objective == result.lower_bound == heads(line, result) == least
    assert result.history[-1].objective == least <= fewest_people(line, with_a_crew)
    assert sum(crews.values()) - len(crews) < alb_opt.bound(line, **options).lower_bound <= least
    by_stations = alb_opt.solve(line, minimize="stations", **options)
    assert [(one.goal, one.value) for one in by_stations.refinements] == [("workers", heads(line, by_stations))]


def test_the_mower_needs_eleven_and_claims_no_saving():
    result = alb_opt.solve(MOWER, cycle_time=35, parallel=2, extra_workers=True)
    workers = key_figures(Balance.of_result(MOWER, result), result)[0]
    assert workers[:3] == ("Workers", 11, "proved best") and "better than 11 workers" in result.verdict
    assert not [note for note in result.notes if "saves" in note]
    assert alb_opt.check(MOWER, result, cycle_time=35, parallel=2, extra_workers=True).stations == result.stations


def test_extra_workers_at_each_copy_are_not_counted_but_refused():
    with pytest.raises(InputError, match=r"'6' \(Mount motor\) needs 3 workers"):
        alb_opt.solve(MOWER, cycle_time=20, parallel=2, extra_workers=True)
    assert alb_opt.solve(MOWER, cycle_time=20, parallel=2, extra_workers=True, minimize="stations", time_limit=1)


@pytest.mark.parametrize("shape", [{"parallel": 2}, {"layout": "two-sided"}])
def test_a_stored_result_that_left_the_extra_workers_out_still_verifies(shape):
    line = Line.from_dicts({"a": 15, "b": 2, "c": 9})
    question = ask(line, cycle_time=CYCLE, extra_workers=True, head_count=False, **shape)
    stored = answer(line, question, "auto", Budget.start(10)).to_dict()
    assert stored["objective"] == 2 and "head_count" not in stored["question"]
    assert not alb_opt.verify(line, stored).problems


@pytest.mark.parametrize("shape", [{"parallel": 2}, {"layout": "two-sided"}, {"workers_per_station": 3}, {}])
def test_todays_balance_gets_nobody_to_help_it(shape):
    judged = alb_opt.check(MOWER, cycle_time=60, **shape)
    assert [station.workers for station in judged.stations] == [1] * 8
    assert [(violation.kind, violation.station) for violation in judged.violations] == [("overload", 4)]
    today = Balance.of_result(MOWER, alb_opt.solve(MOWER, cycle_time=60, time_limit=1, **shape)).today
    assert measures_of(today).workers == 8 and any(today.overloads)


def test_todays_station_has_the_workers_that_its_rows_name():
    sided = Line([Task("a", 6, side="L", station=1), Task("b", 6, side="R", station=1), Task("c", 3, station=1)])
    judged = alb_opt.check(sided, cycle_time=CYCLE, layout="two-sided")
    assert judged.verdict == "The balance is valid at a cycle time of 10, with 2 workers."
    partly = Line([Task("a", 6, station=1, station_worker="2"), Task("b", 6, station=1)])
    assert not alb_opt.check(partly, cycle_time=CYCLE, workers_per_station=2).ok


def test_a_proposal_that_is_given_copies_says_so():
    judged = alb_opt.check(Line.from_dicts({"a": 15}), [["a"]], cycle_time=CYCLE, parallel=2)
    assert judged.verdict.endswith("with 2 workers.") and "No copies were given" in judged.notes[-1]


@pytest.mark.parametrize("shape", [{}, {"layout": "u"}, {"parallel": 2}, {"workers_per_station": 2}, {"smooth": True}])
def test_empty_stations_come_last(shape):
    result = alb_opt.solve(MOWER, stations=13, time_limit=1, **shape)
    is_empty = [not station.tasks for station in result.stations]
    assert len(is_empty) == 13 and is_empty == sorted(is_empty)


@pytest.mark.parametrize("seed", range(40))
def test_an_empty_station_in_the_middle_stands_before_a_pin(seed):
    line, options = random_case(seed, kind="12"[seed % 2], rules=["allowed_stations"], most_tasks=6)
    stations = alb_opt.solve(line, **options).stations
    for number, (before, station) in enumerate(pairwise(stations), 1):
        if station.tasks and not before.tasks:
            assert any(number not in (line.by_id[task].allowed_stations or [number]) for task in station.tasks)


def test_the_head_count_leaves_out_the_stations_that_a_pin_leaves_empty():
    line = Line([Task("a", 6), Task("b", 6, ["a"], allowed_stations=[4])])
    result = alb_opt.solve(line, cycle_time=CYCLE)
    figures = {figure.name: figure for figure in key_figures(Balance.of_result(line, result), result)}
    assert [station.tasks for station in result.stations] == [("a",), (), (), ("b",)]
    assert figures["Stations"][1:3] == (4, "proved best; 2 empty")
    assert (figures["Workers"].value, figures["Efficiency per worker"].value) == (2, 0.6)
