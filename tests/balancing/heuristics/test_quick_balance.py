import random

import pytest

from alb_opt import Line, Task
from alb_opt.balancing.heuristics import quick_balance
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.enumeration import optimum
from tests.support.random_lines import random_case


def quickly(line, options, budget):
    problem = scale(line, ask(line, **options))
    incumbent = Incumbent(problem)
    quick_balance.quick_balance(problem, incumbent, budget)
    return incumbent


def test_every_line_with_a_balance_at_a_cycle_time_gets_one(monkeypatch):
    monkeypatch.setattr(quick_balance, "_LEAST_TIMES", 0)
    for seed in range(60):
        rules = random.Random(seed).sample(["every_model", "zone", "group", "apart"], seed % 4)
        line, options = random_case(seed, rules=rules, most_tasks=6)
        assert (quickly(line, options, Budget(60)).balance is None) == (optimum(line, **options) is None)


@pytest.mark.parametrize("options", [{"cycle_time": 150}, {"stations": 700}, {"stations": (600, 700)}])
def test_a_large_line_gets_a_close_balance_even_past_the_deadline(options):
    rng = random.Random(0)
    line = Line(
        Task(task, rng.randint(5, 45), rng.sample(range(max(0, task - 40), task), min(task, 2))) for task in range(4000)
    )
    incumbent = quickly(line, options, Budget(0))
    assert incumbent.objective < 1.05 * incumbent.bound
