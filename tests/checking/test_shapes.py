"""The checker on each shape of line, and its agreement with the layouts by which the engines judge a balance."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from alb_opt import InputError, Line, Task, bound, check, fuzzy, solve
from alb_opt.balancing.translating import balance_of, work_of
from alb_opt.checking.balance import violations
from alb_opt.checking.shapes import shape_of
from alb_opt.core.balance import Balance, StationPlan
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing
from tests.support.random_lines import random_case

CHAIN = Line.from_dicts({"a": 3, "b": 6, "c": 3}, {"b": ["a"], "c": ["b"]})
SIDED = Line([Task("a", 2, side="L"), Task("b", 3, ["a"], side="R"), Task("c", 3, side="L")])


def kinds(assessment):
    return [violation.kind for violation in assessment.violations]


def schedule(*entries):
    return [{"schedule": [dict(zip(("task", "worker", "start"), entry, strict=False)) for entry in entries]}]


def test_a_u_line_lets_the_first_and_the_last_task_share_a_station():
    stations = [["a", "c"], ["b"]]
    assert kinds(check(CHAIN, stations, cycle_time=6)) == ["precedence"]
    assessment = check(CHAIN, stations, cycle_time=6, layout="u")
    assert assessment.ok and assessment.stations[0].legs == {"entry": ("a",), "exit": ("c",)}


def test_legs_that_are_given_are_held_against_the_precedences():
    stations = [{"legs": {"entry": ["c"], "exit": ["a"]}}, ["b"]]
    assert "'c' in the entry leg of station 1" in check(CHAIN, stations, cycle_time=6, layout="u").violations[0].message
    stations = [{"tasks": ["a", "c"], "legs": {"entry": ["a"]}}, ["b"]]
    assert kinds(check(CHAIN, stations, cycle_time=6, layout="u")) == ["legs"]


def test_waiting_for_the_other_side_counts():
    given = schedule(("a", "L"), ("c", "L"), ("b", "R"))
    assert check(SIDED, given, cycle_time=5, layout="two-sided").efficiency == 0.8
    late = schedule(("c", "L"), ("a", "L"), ("b", "R"))
    assert "its last task ends at 8" in check(SIDED, late, cycle_time=5, layout="two-sided").violations[0].message


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ([("a", "L", 0), ("c", "L", 2), ("b", "R", 1)], ["schedule"]),
        ([("a", "L", 0), ("c", "L", 1), ("b", "R", 2)], ["schedule"]),
        ([("a", "L", 0), ("c", "L", 2), ("b", "R", 7)], ["overload"]),
        ([("a", "L", 0), ("c", "L", 2), ("b", "R", 6)], []),
        ([("a", "L"), ("c", "R"), ("b", "R")], ["side"]),
        ([("a", "L"), ("c", "L"), ("b", 3)], ["schedule", "side"]),
        ([("b", "L"), ("a", "L"), ("c", "L")], ["schedule", "side"]),
    ],
)
def test_a_given_schedule_is_played_through(entries, expected):
    assert kinds(check(SIDED, schedule(*entries), cycle_time=9, layout="two-sided")) == expected


def test_a_start_of_a_third_survives_being_written_as_a_float():
    line = Line.from_dicts({"a": Fraction(1, 3), "b": Fraction(2, 3)}, {"b": ["a"]})
    assert check(line, schedule(("a", 1, 0), ("b", 2, 1 / 3)), cycle_time=1, workers_per_station=2).ok


def test_a_station_gets_the_copies_that_it_needs_up_to_the_limit():
    assessment = check(CHAIN, [["a"], ["b"], ["c"]], cycle_time=3, parallel=2)
    assert [station.copies for station in assessment.stations] == [1, 2, 1] and assessment.efficiency == 1
    assert kinds(check(CHAIN, [["a", "b"], ["c"]], cycle_time=3, parallel=2)) == ["overload"]
    assert kinds(check(CHAIN, [{"tasks": ["a", "b"], "copies": 3}, ["c"]], cycle_time=3, parallel=2)) == ["copies"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layout": "u", "parallel": 2}, "exclude one another"),
        ({"layout": "u", "smooth": True}, "evening out the loads is for straight lines"),
        ({"layout": "two-sided", "every_model": True}, "every model does not combine"),
        ({"workers": 2}, "either a cycle time or a number of workers"),
    ],
)
def test_what_does_not_combine_is_refused_by_name(options, message):
    with pytest.raises(InputError, match=message):
        solve(CHAIN, cycle_time=6, **options)


def test_the_fuzzy_frontier_is_refused_for_a_shape():
    with pytest.raises(InputError, match="fuzzy frontier"):
        fuzzy(CHAIN, cycle_time=6, layout="u")


def test_on_a_straight_line_a_number_of_workers_is_a_number_of_stations():
    assert solve(CHAIN, workers=2).objective == 9
    assert solve(CHAIN, workers=3, stations=1).objective == 12


def random_balance(rng, problem, question):
    places = 1 if question.parallel else question.most_workers
    loads = [[[] for _ in range(places)] for _ in range(rng.randint(1, 3))]
    order = list(problem.precedence.order)
    if rng.random() < 0.3:
        rng.shuffle(order)
    for task in order:
        rng.choice(rng.choice(loads)).append(task)
    leaving = frozenset(task for task in order if question.layout == "u" and rng.random() < 0.4)
    copies = question.most_copies
    return Balance(tuple(StationPlan(tuple(map(tuple, own)), leaving, rng.randint(1, copies)) for own in loads))


@pytest.mark.parametrize(
    "shape", [{"layout": "u"}, {"layout": "two-sided"}, {"workers_per_station": 3}, {"parallel": 3}]
)
def test_the_checker_and_the_engines_layouts_agree_on_random_balances(shape):
    verdicts = []
    for seed in range(60):
        rng = random.Random(seed)
        rules = rng.sample(["zone", "group", "apart", "allowed_stations", "max_moves", "models"], seed % 2)
        line, options = random_case(seed, rules=rules, most_tasks=4)
        line = Line(replace(task, side=rng.choice(["L", "R", None, None])) for task in line.tasks)
        if seed % 3 == 0:
            options.update(cycle_time=None, workers=3)
        question = ask(line, **options, **shape)
        problem, checker = scale(line, question), shape_of(line, question, timing(line, question))
        for _ in range(10):
            balance = random_balance(rng, problem, question)
            stations = work_of(problem, question, balance)
            verdicts.append(problem.accepts(balance))
            assert verdicts[-1] == (not violations(line, question, stations))
            if verdicts[-1]:
                assert problem.in_user_units(problem.objective(balance)) == checker.objective(stations)
                assert problem.accepts(balance_of(problem, checker, stations))
    assert 30 < sum(verdicts) < len(verdicts) - 30


@pytest.mark.parametrize("shape", [{"layout": "two-sided"}, {"workers_per_station": 2}, {"parallel": 2}])
def test_the_bound_knows_that_a_cap_on_the_stations_leaves_workers_without_a_place(shape):
    line = Line([Task(name, 3) for name in "abcdefgh"])
    assert bound(line, workers=8, stations=2, **shape).lower_bound == 6


@pytest.mark.parametrize(
    ("station", "shape", "flag"),
    [
        ({"legs": {"entry": ["a"], "exit": ["b"]}}, {"layout": "u"}, "--layout u"),
        (
            {"schedule": [{"task": "a", "worker": "L"}, {"task": "b", "worker": "R"}]},
            {"layout": "two-sided"},
            "two-sided",
        ),
        ({"tasks": ["a", "b"], "copies": 2}, {"parallel": 2}, "--parallel"),
    ],
)
def test_a_balance_that_is_judged_without_its_shape_gets_a_note_and_advice(station, shape, flag):
    line = Line([Task("a", 3), Task("b", 3)])
    judged = check(line, [station], cycle_time=3)
    (advice,) = judged.advice
    assert "were not used" in judged.notes[0] and flag in advice.with_flag and {advice.option: advice.value} == shape
    assert not check(line, [station], cycle_time=3, **shape).notes


def test_a_side_that_is_priced_by_fine_times_needs_no_table():
    """The left is priced in thirds, which takes an exact knapsack. The fractional one is enough for the right."""
    tasks = {"a": ("8.99999999", "R"), "b": (7, "R"), "c": (9, "L"), "d": ("8.00000001", "L"), "e": ("4.99999999", "L")}
    line = Line(Task(task, time, side=side) for task, (time, side) in tasks.items())
    assert 11 < bound(line, layout="two-sided", workers=4).bounds["sides"] <= 13
