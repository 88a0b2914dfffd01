from fractions import Fraction

import pytest

from alb_opt.core.budget import Budget
from alb_opt.fuzzy_times.solving.model import bound_overflow, efficiency_model
from tests.support.fuzzy_truth import PAPERS_PICK, fuzzy_case, kalender, problem_of, true_figures


def assignment_of(problem, balance):
    station_of = {task: station for station, tasks in enumerate(balance) for task in tasks}
    return tuple(station_of[task] for task in problem.low.ids)


def test_every_balance_is_a_solution_that_costs_its_own_efficiency():
    compared = 0
    for seed in range(66):
        line, options = fuzzy_case(seed, most_tasks=5)
        whole, merged = problem_of(line, **options).merged
        problem = problem_of(line, **options)
        for balance, figures in (truth := true_figures(line, 3, **options)).items():
            if balance == next(iter(truth)):
                model = efficiency_model(whole, 3)
            values = model.values(merged.shrink(assignment_of(problem, balance)))
            assert model.program.accepts(values)
            assert problem.efficiency(model.program.cost(values), 3) == figures["efficiency"]
            compared += 1
    assert compared > 500


@pytest.mark.parametrize("solver", ["cbc", "cp-sat"])
def test_the_model_improves_on_the_papers_pick_and_proves_it(solver):
    problem, found = problem_of(kalender(), cycle_time=53), []
    overflow = bound_overflow(problem, 4, assignment_of(problem, PAPERS_PICK), solver, Budget(60), found.append)
    assert problem.efficiency(overflow, 4) == Fraction(177, 4 * 53)
    assert problem.overflow(found[-1]) == overflow
