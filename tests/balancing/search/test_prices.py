import random
from itertools import combinations

import numpy as np

from alb_opt import Line
from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.nets import Pruning
from alb_opt.balancing.search.prices import FIRST_COLUMNS, PriceTable
from alb_opt.checking.convex import dearest_load
from alb_opt.checking.knapsack import Allowance
from alb_opt.checking.load_terms import LoadTerms
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing
from tests.support.random_lines import SEARCHABLE, random_case


def test_no_load_is_worth_more_than_a_column_says_even_a_learnt_one():
    learnt = 0
    for seed in range(25):
        rng = random.Random(seed)
        cycle = rng.choice([100, 10**9])
        line = Line.from_dicts({task: rng.randint(cycle // 5 + 1, 2 * cycle // 3) for task in range(14)})
        problem = scale(line, ask(line, cycle_time=cycle))
        table = PriceTable(problem, problem.cycle)
        for _ in range(15):
            tasks = np.array(rng.sample(range(14), rng.randint(5, 14)))
            # With the first columns out of the way, the linear program has something to find.
            saved, table.prices[:, :FIRST_COLUMNS] = table.prices[:, :FIRST_COLUMNS].copy(), 0
            learnt += table.learn(tasks, sum(problem.least_times[task] for task in tasks) // problem.cycle, Budget())
            table.prices[:, :FIRST_COLUMNS] = saved
        loads = [load for size in range(1, 5) for load in combinations(range(14), size)]
        for load in (load for load in loads if sum(problem.least_times[task] for task in load) <= problem.cycle):
            assert (table.prices[list(load)].sum(axis=0) <= table.price_limits).all()
    assert learnt > 25


def test_a_learnt_convex_column_holds_for_the_loads_that_it_names():
    convex = 0
    for seed in range(40):
        rng = random.Random(seed)
        line, options = random_case(seed, rules=rng.sample(SEARCHABLE, seed % 4), most_tasks=10)
        question = ask(line, **options)
        problem = scale(line, question)
        context = SearchContext(Incumbent(problem), Budget(), Pruning())
        if not context.every_task_can_stand():
            continue
        table, times = context.price_table(problem.cycle), context.problem.least_times
        for _ in range(4):
            tasks = np.array(rng.sample(range(len(times)), rng.randint(1, len(times))))
            table.learn(tasks, -(-sum(times[task] for task in tasks) // problem.cycle), Budget())
        binding = timing(line, question).binding
        rows = {model: {task: time // problem.unit for task, time in row.items()} for model, row in binding.items()}
        one_task_of = dict(zip(context.merged.merged_into, problem.ids, strict=True))
        for column, basis in enumerate(table.bases):
            if basis.keeps:
                prices = {task: int(table.prices[block, column]) for block, task in one_task_of.items()}
                terms = LoadTerms(line, question, rows, problem.cycle, basis.keeps, basis.model)
                assert dearest_load(terms, prices, Allowance()) <= table.price_limits[column]
                convex += 1
    assert convex >= 10
