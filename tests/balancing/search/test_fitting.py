import random

import numpy as np
import pytest

from alb_opt.balancing.search.kernel import fitting
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.random_lines import random_case


@pytest.mark.parametrize("array", [list, lambda values: np.array(values, np.int64)])
def test_a_task_fits_exactly_if_the_rules_admit_the_load_with_it(array):
    verdicts = set()
    for seed in range(60):
        rng = random.Random(seed)
        line, options = random_case(seed, rules=rng.sample(["zone", "limit", "equipment_per_station"], 1 + seed % 3))
        problem = scale(line, ask(line, **options))
        rules = fitting.side_by_side(fitting.columns_of(problem.constraints, problem.size), array)
        load, usage = [], array([0] * len(rules.limits))
        for task in rng.sample(range(problem.size), problem.size):
            fits = fitting.fits(rules, usage, 0, task)
            assert fits == problem.constraints.admit_load([*load, task])
            verdicts.add(fits)
            if fits:
                fitting.join(rules, usage, 0, task, 0)
                load.append(task)
    assert verdicts == {True, False}
