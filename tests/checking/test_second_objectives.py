"""A strict check confirms the true bound of a second objective, and never a higher one."""

import random

import pytest

from alb_opt import InputError, Line, solve, verify
from alb_opt.checking.effort import Effort
from alb_opt.checking.second_objectives import _is_confirmed, _value, psi_of
from alb_opt.checking.shapes import shape_of
from alb_opt.core.budget import Budget
from alb_opt.core.question import ask
from alb_opt.core.station import work_at
from alb_opt.core.timing import timing
from tests.support.enumeration import balances
from tests.support.random_lines import LIMITS, RULES, random_case
from tests.support.shared_truth import shared_case
from tests.support.u_and_parallel import shaped_case

EFFORT = Effort(Budget())


def solved(shape, seed):
    rng = random.Random(seed)
    rules = rng.sample([rule for rule in RULES + LIMITS if rule != "every_model"], rng.randint(0, 2))
    if shape == "straight":
        line, options = random_case(seed, kind=rng.choice("112E"), rules=rules, most_tasks=6)
        options["smooth"] = True
    elif shape == "shared":
        line, options = shared_case(seed, kind=rng.choice("112WE"), rules=rules, most_tasks=5)
    else:
        line, options = shaped_case(seed, shape)
    if any(task.station for task in line.tasks):
        options["fewest_moves"] = True
    return line, solve(line, threads=1, **options)


def is_confirmed_and_no_more(shape_name, seed):
    """The balance itself is a counterexample to any bound above its values."""
    try:
        line, result = solved(shape_name, seed)
    except InputError:
        return True
    shape = shape_of(line, result.question, timing(line, result.question))
    stations, kept = shape.completed([work_at(station) for station in result.stations]), {}
    for refinement in result.refinements:
        beyond = refinement.value + 1e-6
        assert not _is_confirmed(shape, stations, kept, refinement.goal, beyond, EFFORT), (shape_name, seed)
        kept[refinement.goal] = _value(shape, stations, refinement.goal)
    return verify(result, strict=True).ok


@pytest.mark.parametrize("shape", ["straight", "u", "parallel", "shared"])
def test_an_honest_result_on_a_small_line_passes_and_no_higher_bound_would(shape):
    assert [seed for seed in range(25) if not is_confirmed_and_no_more(shape, seed)] == []


@pytest.mark.parametrize("seed", range(10))
def test_of_all_balances_only_the_smoothest_is_confirmed(seed):
    rng = random.Random(seed)
    line = Line.from_dicts({task: rng.randint(1, 9) for task in "abcde"}, {"c": ["a"], "e": ["c", "d"]}, cycle_time=14)
    question = ask(line)
    shape = shape_of(line, question, timing(line, question))
    every = {psi_of(shape.times, found): found for found in balances(line, solve(line).objective)}
    for psi, found in every.items():
        stations = shape.completed([list(tasks) for tasks in found])
        assert _is_confirmed(shape, stations, {}, "smoothing", float(psi), EFFORT) == (psi == min(every))
