import random
from fractions import Fraction

import pytest

from alb_opt import fuzzy
from alb_opt.core.budget import Budget
from alb_opt.fuzzy_times.result import RANKINGS
from alb_opt.fuzzy_times.shortlist import Shortlist
from alb_opt.fuzzy_times.solving import alternatives
from alb_opt.fuzzy_times.solving.annealing import Annealer, overflow_at
from alb_opt.fuzzy_times.solving.markings import all_balances
from alb_opt.fuzzy_times.solving.ranking import rank
from tests.support.fuzzy_truth import fuzzy_case, problem_of, ranged_line


def test_the_annealer_keeps_every_rule_and_its_own_books():
    changes = 0
    for seed in range(66):
        line, options = fuzzy_case(seed, most_tasks=7)
        problem = problem_of(line, **options)
        start = Shortlist(problem, 4, "worst", 1)
        rank(all_balances(problem, 4, Fraction(0), 10**6, Budget()), start, Budget())
        if not start.entries:
            continue
        annealer = Annealer(problem, start.best, 4, random.Random(seed))
        for _ in annealer.anneal(overflow_at(problem, 1), 100, 10, Budget()):
            changes += 1
            assert problem.low.accepts(annealer.assignment)
            assert min(annealer.levels) == float(problem.worst_level(annealer.assignment))
            assert sum(annealer.overflows) == pytest.approx(problem.overflow(annealer.assignment) / problem.cycle)
    assert changes > 500


@pytest.mark.parametrize("rank_by", RANKINGS)
def test_local_search_finds_the_best_that_enumeration_does(rank_by, monkeypatch):
    line = ranged_line(5, 14, density=0.25)
    exact = fuzzy(line, cycle_time=70, rank_by=rank_by, best=3, time_limit=60)
    monkeypatch.setattr(alternatives, "all_balances", lambda *_: None)
    searched = fuzzy(line, cycle_time=70, rank_by=rank_by, best=3, time_limit=60, threads=1)
    assert (exact.count_capped, searched.count_capped) == (False, True)
    assert searched.alternatives[0].figure(rank_by) == exact.alternatives[0].figure(rank_by)
