import random
from dataclasses import fields, replace
from fractions import Fraction

import pytest

from alb_opt import Line, Task
from alb_opt.balancing.search.engine import search
from alb_opt.balancing.search.nets import Pruning
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.enumeration import optimum
from tests.support.model_checks import assert_settled_at
from tests.support.random_lines import SEARCHABLE, SEARCHABLE_LIMITS, random_case
from tests.support.stress import no_opening
from tests.support.task_orders import fewest_stations, medium_line

NOTHING = Pruning(**{rule.name: False for rule in fields(Pruning)})
PRUNINGS = {
    "none": NOTHING,
    "all": Pruning(),
    **{rule.name: replace(NOTHING, **{rule.name: True}) for rule in fields(Pruning)},
    # Only remembered markings can be compared, and only with dominators is one task swapped for another.
    "better_markings": replace(NOTHING, memory=True, better_markings=True),
    "better_markings by swaps": replace(NOTHING, memory=True, better_markings=True, dominance=True),
}


def searched(line, options, pruning=PRUNINGS["all"], budget=None):
    """The search alone: no warm start and no bound but the total time."""
    problem = scale(line, ask(line, **options))
    incumbent = Incumbent(problem)
    search(problem, incumbent, budget or Budget(60), pruning)
    return incumbent


@pytest.mark.parametrize("name", PRUNINGS)
def test_each_pruning_rule_keeps_the_optimum(name):
    for seed in range(36):
        rules = random.Random(seed).sample(["every_model", "zone", "group", "apart"], seed % 2 * (1 + seed % 3))
        line, options = random_case(seed, kind="112E"[seed // 2 % 4], rules=rules, most_tasks=7)
        assert_settled_at(searched(line, options, PRUNINGS[name]), optimum(line, **options))


@pytest.mark.parametrize("name", PRUNINGS)
def test_each_pruning_rule_keeps_the_optimum_among_pins(name):
    for seed in range(36):
        rng = random.Random(seed)
        rules = rng.sample(["every_model", "zone", "group", "apart"], seed % 2 * (1 + seed % 3))
        line, options = random_case(seed, kind="112E"[seed // 2 % 4], rules=rules, most_tasks=6)
        # Tasks share their sets of stations, or none could dominate another.
        choices = [(), (), *(rng.sample(range(1, 6), rng.randint(1, 4)) for _ in range(2))]
        line = Line(replace(task, allowed_stations=rng.choice(choices)) for task in line.tasks)
        assert_settled_at(searched(line, options, PRUNINGS[name]), optimum(line, **options))


@pytest.mark.parametrize("name", PRUNINGS)
def test_each_pruning_rule_keeps_the_optimum_under_limits(name):
    for seed in range(12):
        rng = random.Random(seed)
        rules = rng.sample(SEARCHABLE_LIMITS, rng.randint(1, 2)) + rng.sample(SEARCHABLE, seed % 2)
        line, options = random_case(seed, kind="112E"[seed % 4], rules=rules, most_tasks=6)
        assert_settled_at(searched(line, options, PRUNINGS[name]), optimum(line, **options))


@pytest.mark.parametrize("name", ["convex_loads", "all"])
def test_the_search_keeps_the_optimum_after_the_convex_bound(name):
    """Left to itself, the search settles a small line before that bound has its turn."""
    rules, certified = [*SEARCHABLE, *SEARCHABLE_LIMITS], 0
    for seed in range(14):
        line, options = random_case(seed, kind="112"[seed % 3], rules={rules[seed % 7], rules[seed // 2]}, most_tasks=6)
        with no_opening():
            incumbent = searched(line, options, PRUNINGS[name])
        assert_settled_at(incumbent, optimum(line, **options))
        certified += any(certificate.keeps for certificate in incumbent.proof().certificates)
    assert certified >= 4


def test_a_late_pin_takes_more_stations_than_there_are_tasks():
    line = Line([Task("a", 3), Task("b", 3, ["a"], allowed_stations=[70, 90]), Task("c", 3, ["b"])])
    assert_settled_at(searched(line, {"cycle_time": 5}), 71)


@pytest.mark.parametrize("threads", [1, 3])
def test_medium_lines_agree_with_the_recursion_over_task_orders(threads):
    for seed in range(60):
        incumbent = searched(medium_line(seed), {}, budget=Budget(60, threads))
        assert_settled_at(incumbent, fewest_stations(incumbent.problem))


def test_one_thread_and_one_seed_give_the_same_balance():
    line = medium_line(5, size=60)
    first, second = (searched(line, {}, budget=Budget(60, seed=3)) for _ in range(2))
    assert first.settled()
    assert first.assignment == second.assignment


def test_times_beyond_64_bits_give_no_false_balance_and_no_false_proof():
    """Rounded down, three of the first line's tasks seem to fit. Rounded up, the second line's seem not to."""
    third = Fraction(1, 3) + Fraction(1, 10**25)
    line = Line([Task("a", Fraction(1, 10**25)), *(Task(task, third) for task in "bcdef")])
    incumbent = searched(line, {"cycle_time": 1})
    assert incumbent.objective == 3
    tiny = Fraction(1, 10**25)
    line = Line([Task("a", Fraction(1, 3) + tiny), Task("b", Fraction(1, 3) - tiny), Task("c", Fraction(1, 3))])
    assert searched(line, {"cycle_time": 1}).objective == 1
