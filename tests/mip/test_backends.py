import itertools
import random

import pytest

from alb_opt.core.budget import Budget
from alb_opt.mip.backends import solve_program
from alb_opt.mip.program import Program


def random_program(seed):
    """Seven variables whose coefficients differ in the last digit only, at sizes up to far beyond 64 bits."""
    rng = random.Random(seed)
    size = rng.choice([1, 10**4, 10**8, 10**12, 10**25])
    program = Program()
    variables = [program.binary() for _ in range(6)] + [program.integer(-1, 2)]

    def terms():
        return {variable: rng.randint(-2, 5) * size + rng.randint(-1, 1) for variable in rng.sample(variables, 5)}

    for add in rng.choices([program.at_most, program.at_least, program.equal], [4, 4, 1], k=3):
        row = terms()
        add(row, sum(factor for factor in row.values() if rng.random() < 0.5) + rng.choice([-1, 0, 0, 0]))
    program.minimise(terms(), rng.randint(-5, 5))
    return program


def solutions(program):
    ranges = [range(low, high + 1) for low, high in zip(program.lower, program.upper, strict=True)]
    return [values for values in itertools.product(*ranges) if program.accepts(values)]


@pytest.mark.parametrize(("solver", "seed"), [("cp-sat", seed) for seed in range(40)] + [("cbc", s) for s in range(8)])
def test_agrees_with_enumeration_whatever_the_size_of_the_numbers(solver, seed):
    program = random_program(seed)
    valid = solutions(program)
    best = min(map(program.cost, valid), default=None)
    bounds = []
    hint = max(valid, key=program.cost) if valid and seed % 2 else None
    outcome = solve_program(program, solver, Budget(60), hint=hint, on_bound=lambda bound, _: bounds.append(bound))
    assert (outcome.status, outcome.objective) == ("optimal" if valid else "infeasible", best)
    assert not valid or max(bounds, default=best) == best
