import pytest

from alb_opt.core.budget import Budget
from alb_opt.mip import backends
from alb_opt.mip.cbc import CBC_LARGEST
from alb_opt.mip.coarsening import Coarsened
from alb_opt.mip.program import Program
from tests.mip.test_backends import random_program, solutions


@pytest.mark.parametrize("largest", [1, 8, CBC_LARGEST])
def test_no_solution_is_lost_and_none_costs_more(largest):
    """With 1 as the largest number, the variable from -1 to 2 is counted in grains too."""
    for seed in range(120):
        program = random_program(seed)
        coarse = Coarsened(program, largest)
        for values in solutions(program):
            assert coarse.program.accepts(coarse.extend(values))
            assert coarse.origin + coarse.step * coarse.program.cost(coarse.extend(values)) <= program.cost(values)


def shorter_of_two_loads(one, other):
    program = Program()
    first, second, cycle = program.binary(), program.binary(), program.integer(0, 2 * max(one, other))
    program.equal({first: 1, second: 1}, 1)
    program.at_most({first: one, second: other, cycle: -1}, 0)
    program.minimise({cycle: 1})
    return program


def test_a_wide_variable_comes_back_exact():
    coarse = Coarsened(shorter_of_two_loads(10**20 + 7, 3 * 10**20), CBC_LARGEST)
    assert coarse.restore((1, 0, 0)) == (1, 0, 10**20 + 7)


@pytest.mark.parametrize(("size", "prover"), [(1000, "cbc"), (10**20, "cp-sat")])
def test_cbc_sees_small_numbers_only_and_cp_sat_owns_the_last_digits(size, prover, monkeypatch):
    seen, provers, run_cbc = [], [], backends.run_cbc
    monkeypatch.setattr(backends, "run_cbc", lambda job: (seen.append(job.program), run_cbc(job))[1])
    program = shorter_of_two_loads(size + 1, size)
    outcome = backends.solve_program(program, "cbc", Budget(60), on_bound=lambda _, by: provers.append(by))
    assert (outcome.status, outcome.objective, outcome.prover) == ("optimal", size, prover)
    assert (provers[0], provers[-1]) == ("cbc", prover)
    (given,) = seen
    assert max(*given.upper, *(abs(factor) for row in given.rows for factor in row.terms.values())) <= CBC_LARGEST
