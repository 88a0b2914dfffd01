"""The checker's own enumeration, against brute force: it must never rule out a balance that exists."""

import random
from fractions import Fraction

import pytest

from alb_opt import read_product
from alb_opt.assembly_plans.checking import enumeration as sequences
from alb_opt.checking.effort import Effort
from alb_opt.checking.enumeration import balances
from alb_opt.checking.enumeration.balances import confirmed_bound, confirms_none
from alb_opt.checking.shapes import shape_of
from alb_opt.core.budget import Budget
from alb_opt.core.errors import InputError
from alb_opt.core.question import ask
from alb_opt.core.timing import timing
from tests.support import random_products
from tests.support.enumeration import optimum
from tests.support.proofs import lumpy_line
from tests.support.random_lines import LIMITS, RULES, random_case
from tests.support.shared_truth import Truth, shared_case
from tests.support.u_and_parallel import best_values, shaped_case

EFFORT = Effort(Budget())


def case(shape, seed):
    """A line, its options and the true optimum."""
    rng = random.Random(seed)
    rules = rng.sample(RULES + LIMITS, rng.randint(0, 4))
    if shape == "straight":
        line, options = random_case(seed, kind=rng.choice("112E"), rules=rules, most_tasks=7)
        return line, options, optimum(line, **options)
    if shape == "shared":
        rules = [rule for rule in rules if rule != "every_model"]
        line, options = shared_case(seed, kind=rng.choice("112WE"), rules=rules, most_tasks=5)
        return line, options, Truth(line, **options).optimum
    line, options = shaped_case(seed, shape)
    best = best_values(line, **options)
    return line, options, best and best[0]


def is_settled(name, seed):
    """Whether the enumeration confirms the truth. It fails if that confirms anything beyond."""
    try:
        line, options, truth = case(name, seed)
    except InputError:
        return True
    question = ask(line, **options)
    shape = shape_of(line, question, timing(line, question))
    if truth is None:
        return confirms_none(shape, EFFORT)
    proved = shape.certified_bound()
    beyond = truth + (1 if question.type == "1" else proved.step)
    assert not confirms_none(shape, EFFORT), (name, seed)
    assert confirmed_bound(shape, proved, float(beyond), beyond, EFFORT) is None, (name, seed)
    return truth == proved.value or confirmed_bound(shape, proved, float(truth), Fraction(truth), EFFORT) == truth


@pytest.mark.parametrize("shape", ["straight", "u", "parallel", "shared"])
def test_it_confirms_the_optimum_and_nothing_beyond(shape):
    unsettled = [seed for seed in range(150) if not is_settled(shape, seed)]
    # The machines of a shared station are counted too kindly.
    assert len(unsettled) <= (3 if shape == "shared" else 0), unsettled


@pytest.mark.parametrize("seed", range(60))
def test_it_confirms_the_best_sequence_and_nothing_beyond(seed):
    document, every, minimize, limits = random_products.random_case(seed)
    product, best = read_product(document), random_products.least(every, minimize, limits)
    assert sequences.rules_out(product, limits, EFFORT) == (best is None)
    if best is not None:
        assert not sequences.rules_out(product, limits | {minimize: best}, EFFORT)
        assert sequences.rules_out(product, limits | {minimize: best - Fraction(1, 10**6)}, EFFORT)


def test_it_confirms_nothing_once_its_steps_or_its_time_are_spent(monkeypatch):
    line = lumpy_line(1, 14)
    question = ask(line, cycle_time=30)
    claim = line, question, timing(line, question), 2, question.cycle_time
    assert balances.rules_out(*claim, EFFORT) and not balances.rules_out(*claim, Effort(Budget(0)))
    monkeypatch.setattr(balances, "_STEPS", (10,))
    assert not balances.rules_out(*claim, EFFORT)
