import random
from itertools import count

import pytest

from alb_opt import Line, Task
from alb_opt.balancing.heuristics.machine_prices import price_machines
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.enumeration import optimum
from tests.support.random_lines import SEARCHABLE, random_case


def priced(line, looks_at_the_clock, **options):
    """The best objective, or None. The work is counted, not timed."""
    problem = scale(line, ask(line, **options))
    incumbent, looks = Incumbent(problem), count()
    price_machines(problem, incumbent, Budget(60).part(until=lambda: next(looks) > looks_at_the_clock))
    return incumbent.objective and problem.in_user_units(incumbent.objective)


@pytest.mark.parametrize("kind", "12E")
def test_it_mostly_finds_the_optimum_of_a_small_line_under_any_rule_on_a_load(kind):
    reached = []
    for seed in range(60):
        rules = ["equipment", random.Random(seed).choice([*SEARCHABLE, "limit", "equipment_per_station"])]
        line, options = random_case(seed, kind=kind, rules=rules, most_tasks=6)
        if scale(line, ask(line, **options)).constraints.worker_budgets and (best := optimum(line, **options)):
            found = priced(line, 150, **options)
            assert found is None or found >= best
            reached.append(found == best)
    assert sum(reached) >= 0.7 * len(reached) > 2


def test_work_for_a_machine_waits_until_it_fills_a_station():
    tasks = []
    for n in range(12):
        tasks += [Task(f"pin {n}", 7, [f"pin {n - 1}"] * (n > 0)), Task(n, 3, [f"pin {n}"], equipment=["press"])]
    assert priced(Line(tasks), 300, cycle_time=10, equipment={"press": 4}) == 16
