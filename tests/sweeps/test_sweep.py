"""The staircase against enumeration, and what the checker makes of one that was tampered with."""

import random
import threading
from copy import deepcopy
from fractions import Fraction

import pytest

import alb_opt
from alb_opt import InputError, Line, Task
from alb_opt.balancing import methods
from alb_opt.core.question import ask
from alb_opt.core.timing import timing
from alb_opt.sweeps.solving import answer
from tests.support.enumeration import optimum
from tests.support.random_lines import LIMITS, RULES, random_case
from tests.support.shared_truth import Truth, shared_case
from tests.support.u_and_parallel import best_values, shaped_case

FIXED_TIMES = [rule for rule in (*RULES, *LIMITS) if rule != "extra_workers"]
GOALS = ("cycle_time", "stations", "workers", "fewest_moves")
BOWMAN = alb_opt.read("example:bowman")


def true_staircase(line, options, shortest, longest, best):
    """From the definition: the fewest at a cycle time, the shortest cycle time for those, and on from just below it."""
    counted = ask(line, cycle_time=longest, **options).counted
    steps, cycle_time = [], longest
    while cycle_time >= shortest and (count := best(line, cycle_time=cycle_time, **options)) is not None:
        steps.append((int(count), best(line, **{counted: int(count)}, **options)))
        cycle_time = steps[-1][1] - Fraction(1, 10**14)
    return steps


def assert_is_exact(seed, line, options, best):
    options = {name: value for name, value in options.items() if name not in GOALS}
    rows = timing(line, ask(line, cycle_time=1, **options)).binding.values()
    longest_task = max(max(row.values()) for row in rows) or Fraction(1)
    rng = random.Random(seed)
    ends = [longest_task * Fraction(rng.choice(tenths), 10) for tenths in ((3, 9, 10, 12), (12, 17, 25, 40))]
    found = alb_opt.sweep(line, cycle_time=ends, threads=1, time_limit=60, **options)
    steps = true_staircase(line, options, *ends, best)
    assert [(step.count, step.cycle_time) for step in found.steps] == [(count, float(time)) for count, time in steps]
    assert found.status == ("optimal" if steps else "infeasible")
    assert all(step.lower_bound == step.cycle_time for step in found.steps)
    assert alb_opt.verify(line, alb_opt.Sweep.from_dict(found.to_dict())).ok


@pytest.mark.parametrize("seed", range(30))
def test_a_straight_line_has_the_staircase_of_enumeration(seed):
    rules = random.Random(seed).sample(FIXED_TIMES, seed % 3)
    assert_is_exact(seed, *random_case(seed, rules=rules, most_tasks=6), optimum)


@pytest.mark.parametrize("shape", ["u", "parallel"])
@pytest.mark.parametrize("seed", range(8))
def test_u_lines_and_parallel_stations_have_it_too(shape, seed):
    rules = random.Random(seed).sample(["zone", "group", "apart", "allowed_stations"], seed % 2)
    line, options = shaped_case(seed, shape, most_tasks=5, rules=rules)
    assert_is_exact(seed, line, options, lambda line, **asked: (best_values(line, **asked) or [None])[0])


@pytest.mark.parametrize("seed", range(8))
def test_shared_stations_have_it_too(seed):
    assert_is_exact(seed, *shared_case(seed, most_tasks=4), lambda line, **asked: Truth(line, **asked).optimum)


@pytest.mark.parametrize("seed", range(10))
def test_with_a_heuristic_the_bounds_still_hold(seed):
    line, options = random_case(seed, most_tasks=7)
    found = alb_opt.sweep(line, cycle_time=(options["cycle_time"] / 2, options["cycle_time"] * 2), method="rpw")
    assert found.steps
    for step in found.steps:
        assert step.lower_bound <= float(optimum(line, stations=step.count)) <= step.cycle_time
    if found.status == "optimal":
        assert len(found.steps) == len(true_staircase(line, {}, *found.cycle_times, optimum))


@pytest.mark.parametrize(
    ("ends", "counts"),
    [
        ("22..28", [3, 4]),
        ("21.999..27.999", [4, 5]),
        ("22..22", [4]),
        ("22.5..27.5", [4]),
        ("1..17", [5]),
        ("75..1e9", [1]),
        ("1..16.9", []),
    ],
)
def test_both_ends_belong_to_the_range(ends, counts):
    assert [step.stations for step in alb_opt.sweep(BOWMAN, cycle_time=ends).steps] == counts


def test_a_count_that_gains_nothing_is_no_step():
    found = alb_opt.sweep(Line.from_dicts(dict.fromkeys("abcd", 5)), cycle_time=(4, 10))
    assert [(step.stations, step.cycle_time, step.efficiency) for step in found.steps] == [(2, 10, 1), (4, 5, 1)]
    assert found.verdict.endswith("No balance exists below a cycle time of 5.")
    assert alb_opt.verify(Line.from_dicts(dict.fromkeys("abcd", 5)), found, strict=True).ok


def test_a_step_starts_from_its_neighbours_and_no_question_is_asked_twice(monkeypatch):
    runs, auto = [], methods.METHODS["auto"]
    monkeypatch.setattr(answer, "sketch", None)

    def watched(problem, incumbent, budget):
        runs.append((problem.cycle, problem.station_range, incumbent.balance is not None))
        auto(problem, incumbent, budget)

    monkeypatch.setitem(methods.METHODS, "auto", watched)
    alb_opt.sweep(BOWMAN, cycle_time=(17, 40), time_limit=600)
    assert len(runs) == len(set(runs)) > 2
    assert all(has_start for _, stations, has_start in runs if stations)


def test_shared_stations_start_from_the_straight_lines_balances_but_not_from_its_bounds(monkeypatch):
    monkeypatch.setitem(methods.METHODS, "auto", lambda problem, incumbent, budget: None)
    found = alb_opt.sweep(BOWMAN, cycle_time=(17, 30), workers_per_station=2, threads=1)
    assert [(step.workers, step.cycle_time) for step in found.steps] == [(3, 28), (4, 22), (5, 17)]
    assert found.status == "feasible" and found.steps[1].lower_bound < 22


def test_extra_workers_make_no_staircase_and_are_taken_only_where_none_is_needed():
    line = Line.from_dicts({"a": 95, "b": 37})
    assert [alb_opt.solve(line, cycle_time=takt, extra_workers=True).objective for takt in (95, 90)] == [2, 1]
    assert [step.count for step in alb_opt.sweep(line, cycle_time=(95, 140), extra_workers=True).steps] == [1, 2]


def test_each_step_gets_its_second_objective():
    found = alb_opt.sweep(BOWMAN, cycle_time=(22, 30), smooth=True, threads=1)
    alone = [alb_opt.solve(BOWMAN, stations=step.stations, smooth=True, threads=1) for step in found.steps]
    assert [step.result.refinements for step in found.steps] == [result.refinements for result in alone]


def test_a_stopped_sweep_keeps_its_steps_and_claims_no_more():
    stop = threading.Event()
    found = alb_opt.sweep(BOWMAN, cycle_time=(17, 40), stop=stop, progress=lambda _: stop.set())
    assert (found.status, len(found.steps)) == ("feasible", 1) and "No balance was found below" in found.verdict
    assert alb_opt.sweep(BOWMAN, cycle_time=(17, 40), stop=stop).status == "unknown"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"cycle_time": 20}, "needs a range"),
        ({"cycle_time": "20...30"}, "needs a range"),
        ({"cycle_time": (30, 20)}, "backwards"),
        ({"cycle_time": (0, 20)}, "above zero"),
        (
            {"cycle_time": (10, 20), "extra_workers": True},
            "takes 17: .* no staircase.* parallel stations",
        ),
    ],
)
def test_what_is_no_sweep_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        alb_opt.sweep(BOWMAN, **options)


def test_a_range_with_too_many_steps_is_refused():
    with pytest.raises(InputError, match="narrow it"):
        alb_opt.sweep(Line(Task(task, 1) for task in range(1000)), cycle_time=(1, 1000))


def with_another_question(document):
    document["steps"][0] = alb_opt.sweep(BOWMAN, cycle_time=(30, 30), layout="u").to_dict()["steps"][0]


@pytest.mark.parametrize(
    "tamper",
    [
        lambda document: document["steps"].pop(0),
        lambda document: document["steps"].pop(1),
        lambda document: document["steps"].pop(),
        lambda document: document["steps"].reverse(),
        lambda document: document["gaps"].clear(),
        lambda document: document["steps"][1].update(cycle_time=21),
        lambda document: document["steps"][1]["result"]["stations"][0]["tasks"].pop(),
        lambda document: document["steps"][1].update(result=deepcopy(document)),
        lambda document: document["gaps"][0].update(lower_bound=2),
        lambda document: document.update(cycle_times=[16, 30]),
        lambda document: document.update(cycle_times=[22, 30]),
        lambda document: document.update(cycle_times=[17, 40], question={"cycle_time": 40}),
        lambda document: document.update(counted="workers"),
        lambda document: document.update(steps=[], gaps=[]),
        lambda document: document.update(steps=None),
        with_another_question,
    ],
)
def test_the_checker_refuses_a_staircase_that_was_tampered_with(tamper):
    document = alb_opt.sweep(BOWMAN, cycle_time=(17, 30)).to_dict()
    for part in (document, *document["gaps"]):
        del part["verdict"]
    assert alb_opt.verify(BOWMAN, document).ok
    tamper(document)
    assert alb_opt.verify(BOWMAN, document).problems
