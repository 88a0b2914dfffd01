import random
import runpy
from pathlib import Path

import pytest

from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.nets import Pruning
from alb_opt.balancing.search.rebalancer import Rebalancer, can_rebalance
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.enumeration import optimum
from tests.support.random_lines import SEARCHABLE, random_case

PLANTED = runpy.run_path(Path(__file__).parents[3] / "benchmarks" / "benchmark_planted.py")


def rebalanced(problem, steps, enough):
    """The incumbent after the rebalancer alone. Every balance that it offers must be valid."""
    incumbent, budget = Incumbent(problem), Budget(60)
    context = SearchContext(incumbent, budget, Pruning())
    offer = context.offer

    def offer_valid(stations, source):
        assert context.problem.accepts(stations)
        return offer(stations, source)

    context.offer = offer_valid
    rebalancer = Rebalancer(context)
    for _ in range(steps * context.every_task_can_stand()):
        if not rebalancer.step(budget) or (incumbent.objective is not None and enough(incumbent.objective)):
            break
    return incumbent


def test_small_lines_get_valid_balances_and_mostly_the_best():
    reached = []
    for seed in range(45):
        rules = ["max_moves", *random.Random(seed).sample(SEARCHABLE, seed % 2 * 2)]
        line, options = random_case(seed, kind="12E"[seed % 3], rules=rules, most_tasks=6)
        problem, best = scale(line, ask(line, **options)), optimum(line, **options)
        if best is not None and can_rebalance(problem):
            value = best / problem.in_user_units(1)
            incumbent = rebalanced(problem, 40, value.__ge__)
            assert incumbent.bound <= value
            reached.append(incumbent.objective == value)
    assert sum(reached) > len(reached) / 2 > 10


@pytest.mark.parametrize("kind", ["moves", "repacked"])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_planted_balance_is_matched(kind, seed):
    line, stations, options = PLANTED["KINDS"][kind](300, seed)
    problem = scale(line, ask(line, cycle_time=PLANTED["CYCLE_TIME"], **options))
    assert rebalanced(problem, 200, stations.__ge__).objective <= stations
