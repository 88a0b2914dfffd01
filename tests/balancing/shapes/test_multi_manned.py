"""Two-sided lines and several workers at a station, against exhaustive enumeration."""

import random

import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.balancing.search.multi_manned.passes import Passes
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.random_lines import LIMITS, RULES
from tests.support.shared_checks import assert_is_optimal
from tests.support.shared_truth import shared_case

COMBINING = [rule for rule in (*RULES, *LIMITS) if rule != "every_model"]


@pytest.mark.parametrize("kind", ["1", "2", "W", "E"])
@pytest.mark.parametrize("method", ["auto", "cp-sat"])
def test_each_method_proves_the_optimum_and_the_second_objectives_under_any_mix_of_rules(method, kind):
    for seed in range(10):
        rules = random.Random(f"{seed} {kind}").sample(COMBINING, seed % 4)
        line, options = shared_case(seed, kind=kind, rules=rules, most_tasks=5)
        assert_is_optimal(line, {**options, "fewest_moves": "max_moves" in rules}, method=method)


def two_sided(*tasks, **options):
    return alb_opt.solve(Line(tasks), layout="two-sided", **options)


def test_waiting_for_the_other_side_counts_and_the_longest_path_certifies_it():
    chain = [Task("a", 4, side="L"), Task("b", 7, ["a"], side="R"), Task("c", 4, ["b"], side="L")]
    result = two_sided(*chain, cycle_time=10, minimize="stations")
    assert (result.objective, result.proof.kind, result.proof.certified_bound) == (3, "certificate", 3)
    assert two_sided(*chain, cycle_time=15, minimize="stations").stations[0].schedule[-1].start == 11


@pytest.mark.parametrize(
    "tasks",
    [
        [Task("a", 4), Task("b", 7, ["a"]), Task("c", 4, ["b"])],
        [Task("a", 1, side="L"), Task("b", 1, side="R")],
    ],
)
def test_a_certificate_of_the_path_or_the_sides_that_claims_one_more_is_refused(tasks):
    line = Line(tasks)
    document = alb_opt.bound(line, cycle_time=10, layout="two-sided").to_dict()
    assert document["lower_bound"] == len(tasks) and alb_opt.verify(line, document).ok
    document["proof"]["certificates"][0]["stations"] += 1
    assert "certificate" in alb_opt.verify(line, document).problems[0]


def test_a_group_on_both_sides_is_named_as_the_conflict():
    result = two_sided(Task("a", 1, side="L", group="g"), Task("b", 1, side="R", group="g"), Task("c", 1), cycle_time=5)
    assert result.conflict == (
        "group 'g' keeps 'a' and 'b' in one station",
        "task 'a' must be on the left",
        "task 'b' must be on the right",
    )


def test_the_search_lets_the_other_worker_do_the_task_between_a_groups_members():
    tasks = []
    for k in range(40):
        tasks += [
            Task(f"a{k}", 3, [f"c{k - 1}"] if k else [], side="L", group=f"g{k}"),
            Task(f"b{k}", 3, [f"a{k}"], side="R"),
            Task(f"c{k}", 3, [f"b{k}"], group=f"g{k}"),
        ]
    problem = scale(line := Line(tasks), ask(line, cycle_time=9, layout="two-sided", minimize="stations"))
    incumbent = Incumbent(problem)
    Passes(incumbent, 0).first(Budget())
    assert incumbent.objective == 40


def test_a_starting_balance_is_kept_when_there_is_no_time_and_the_note_says_what_is_saved():
    line = alb_opt.read("example:van")
    best = alb_opt.solve(line, cycle_time=120, layout="two-sided")
    assert "A straight line needs 7 stations, so sharing the stations saves 3." in best.notes
    again = alb_opt.solve(line, cycle_time=120, layout="two-sided", initial=best, time_limit=1e-9)
    assert again.stations == best.stations


@pytest.mark.parametrize("method", ["cbc", "rpw"])
def test_a_method_for_straight_lines_is_refused_by_name(method):
    with pytest.raises(alb_opt.InputError, match=f"'{method}' cannot honour the shape 'two-sided'"):
        two_sided(Task("a", 1), cycle_time=1, method=method)


def test_one_worker_at_a_station_may_man_every_station_to_save_moves():
    line, options = shared_case(10726, kind="E", rules=["max_moves"], most_tasks=5)
    assert options["workers_per_station"] == 1
    assert_is_optimal(line, {**options, "fewest_moves": True})


@pytest.mark.parametrize(
    "options", [{"stations": 4, "layout": "two-sided"}, {"cycle_time": 3, "workers_per_station": 1}]
)
def test_the_fewest_moves_may_leave_stations_empty_with_no_limit_on_moves(options):
    line = Line([Task("a", 3, station=1), Task("b", 3, ["a"], station=4)])
    assert not assert_is_optimal(line, {**options, "fewest_moves": True}).moves


def test_a_long_line_on_few_stations_has_a_good_balance_after_the_first_pass():
    rng = random.Random(0)
    line = Line([Task(k, rng.randint(1, 9), side=rng.choice("LRE")) for k in range(2_500)])
    incumbent = Incumbent(scale(line, ask(line, stations=3, layout="two-sided")))
    Passes(incumbent, 0).first(Budget())
    assert incumbent.objective <= 1.25 * incumbent.bound
