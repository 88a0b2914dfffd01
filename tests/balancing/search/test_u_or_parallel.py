"""The search of U-lines and parallel stations alone, with no heuristic and no bound to help it."""

import random

import pytest

from alb_opt.balancing.search import line_search
from alb_opt.balancing.search.engine import search
from alb_opt.balancing.search.tree_search import Pace
from alb_opt.balancing.search.u_or_parallel.extra_copies import search_extra_copies
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.random_lines import SEARCHABLE
from tests.support.u_and_parallel import best_values, shaped_case


def searchable_case(seed, shape, most_tasks):
    rules = random.Random(seed).sample([*SEARCHABLE, "limit", "equipment_per_station"], seed % 3)
    return shaped_case(seed, shape, most_tasks, [rule for rule in rules if (rule, shape) != ("group", "u")])


def assert_search_is_exact(line, options):
    problem = scale(line, ask(line, **options))
    if problem.layout.cycles_per_count > 1:
        return
    incumbent, truth = Incumbent(problem), best_values(line, **options)
    search(problem, incumbent, Budget(60))
    assert incumbent.settled()
    if truth is None:
        assert incumbent.infeasibility
        return
    assert problem.in_user_units(incumbent.objective) == truth[0]
    if problem.layout.most_copies > 1:
        fixed = problem.at_cycle(problem.cycle or incumbent.objective)
        count = incumbent.objective if problem.cycle else problem.station_range[1]
        best, bound = search_extra_copies(fixed, count, incumbent.assignment, 0, Budget(60), print)
        assert sum(station.copies - 1 for station in fixed.accepted(best).stations) == bound == truth[1]


@pytest.mark.parametrize("shape", ["u", "parallel"])
def test_the_search_agrees_with_enumeration(shape):
    for seed in range(40):
        assert_search_is_exact(*searchable_case(seed, shape, 7))


@pytest.mark.parametrize("shape", ["u", "parallel"])
def test_a_marking_whose_loads_were_cut_short_is_taken_up_again(shape, monkeypatch):
    monkeypatch.setattr(line_search, "SMALL_PACE", Pace(first_keep=1, first_steps=1, allowance=1))
    for seed in range(40, 60):
        assert_search_is_exact(*searchable_case(seed, shape, 7))
