"""Each kind of constraint, alone and mixed, in every engine, against a plain enumeration of assignments."""

import random
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import product

import pytest

from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.balancing.methods import METHODS
from alb_opt.balancing.models.exact import solve_exactly
from alb_opt.balancing.search.engine import search
from alb_opt.balancing.search.kernel.fitting import SUPPORTED
from alb_opt.checking.rules import CHECKS
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    Constraints,
    LabelLimit,
    MoveBudget,
    SameStation,
    Wording,
)
from alb_opt.core.errors import InputError, SolverError
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem
from alb_opt.rules import RULES

WORDING = Wording("scratch", "scratches", lambda parts: [])
SIZE, STATIONS = 6, 3


def some_labels(rng, most):
    return {task: frozenset(rng.sample("abc", rng.randint(1, most))) for task in range(SIZE) if rng.random() < 0.7}


def draw(rng, kind):
    """A constraint, and a second statement of it as a test on the stations' lists of tasks."""
    one, other = rng.sample(range(SIZE), 2)
    if kind is Capacity:
        weights, limit = {task: rng.randint(1, 3) for task in range(SIZE) if rng.random() < 0.8}, rng.randint(3, 6)
        return (weights, limit), lambda loads: all(sum(weights.get(t, 0) for t in load) <= limit for load in loads)
    if kind is LabelLimit:
        brought, most = some_labels(rng, 2), rng.choice([1, 2, 2])
        return (brought, most), lambda loads: all(
            len({label for task in load for label in brought.get(task, ())}) <= most for load in loads
        )
    if kind is CommonLabel:
        suits = some_labels(rng, 3)
        return (suits,), lambda loads: all(
            any(all(label in suits.get(task, "abc") for task in load) for label in "abc") for load in loads
        )
    if kind is SameStation:
        return (((one, other),),), lambda loads: any({one, other} <= set(load) for load in loads)
    if kind is ConflictingPairs:
        return (((one, other),),), lambda loads: not any({one, other} <= set(load) for load in loads)
    if kind is AllowedStations:
        allowed = frozenset(rng.sample(range(STATIONS), 2))
        return ({one: allowed},), lambda loads: any(one in loads[station] for station in allowed)
    homes = {task: (task * STATIONS // SIZE,) for task in range(SIZE)}
    return (homes, 2), lambda loads: sum(task not in loads[home] for task, (home,) in homes.items()) <= 2


def case(seed, kinds):
    """A type 2 problem, and its shortest cycle or None."""
    rng = random.Random(seed)
    times = [rng.choice([0, 2, 3, 3, 5, 8]) for _ in range(SIZE - 1)] + [1]
    predecessors = [[before for before in range(task) if rng.random() < 0.15] for task in range(SIZE)]
    drawn = [(kind, *draw(rng, kind)) for kind in kinds]
    constraints = Constraints(kind(*fields, wording=WORDING) for kind, fields, _ in drawn)
    problem = Problem(tuple("abcdef"), (tuple(times),), Precedence(predecessors), constraints=constraints)
    problem = problem.on_stations(STATIONS)
    cycles = []
    for assignment in product(range(STATIONS), repeat=SIZE):
        if all(assignment[before] <= assignment[after] for before, after in problem.precedence.arcs):
            loads = [[task for task in range(SIZE) if assignment[task] == k] for k in range(STATIONS)]
            holds = all(test(loads) for _, _, test in drawn)
            assert constraints.hold(assignment) == holds
            if holds:
                cycles.append(max(sum(times[task] for task in load) for load in loads))
    return problem, min(cycles, default=None)


MIXES = [
    [Capacity],
    [LabelLimit],
    [Capacity, Capacity, SameStation],
    [CommonLabel, CommonLabel],
    [LabelLimit, LabelLimit, SameStation, SameStation],
    [Capacity, LabelLimit, CommonLabel, ConflictingPairs],
    [Capacity, AllowedStations, AllowedStations, SameStation],
    [LabelLimit, MoveBudget, ConflictingPairs, ConflictingPairs],
]


@pytest.mark.parametrize("kinds", MIXES, ids=lambda kinds: "+".join(kind.__name__ for kind in kinds))
def test_the_exact_engines_reach_the_optimum_and_the_heuristics_a_balance(kinds):
    feasible = found = 0
    for seed in range(16):
        problem, best = case(seed, kinds)
        engines = [partial(solve_exactly, solver="cp-sat")]
        if set(kinds) <= SUPPORTED:
            engines.append(search)
        for engine in engines:
            incumbent = Incumbent(problem)
            engine(problem, incumbent, Budget(60))
            assert incumbent.settled() and incumbent.objective == best
        if best is not None:
            incumbent = Incumbent(problem)
            warm_start(problem, incumbent, Budget(60))
            feasible += 1
            found += incumbent.balance is not None
    assert found >= 0.8 * feasible > 0


@dataclass(frozen=True, eq=False)
class NewKind(ConflictingPairs):
    pass


@pytest.mark.parametrize("engine", [search, partial(solve_exactly, solver="cbc"), METHODS["search"], METHODS["rpw"]])
def test_no_engine_passes_over_a_kind_that_it_does_not_know(engine):
    problem, _ = case(0, [])
    problem = replace(problem, constraints=Constraints([NewKind(((0, 1),), wording=WORDING)]))
    with pytest.raises((InputError, SolverError), match="scratch"):
        engine(problem, Incumbent(problem), Budget(60))


def test_a_capacity_in_decimals_is_exact():
    weights = {0: Fraction("0.1"), 1: Fraction("0.2"), 2: Fraction(0)}
    assert not Capacity.scaled(weights, Fraction("0.3"), wording=WORDING).binds
    assert Capacity.scaled(weights, Fraction("0.299"), wording=WORDING).binds


def test_every_rule_with_constraints_has_an_independent_check():
    assert {rule.name for rule in RULES if rule.constraints} == CHECKS.keys()
