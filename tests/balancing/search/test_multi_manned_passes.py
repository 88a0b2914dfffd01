"""The beam search for shared stations, the waiting bound and the scheduling model, each alone against enumeration."""

import random

import pytest

from alb_opt.balancing.bounds.multi_manned.certified import lagrangian_refuter, quick_refuters
from alb_opt.balancing.bounds.multi_manned.waiting import Waiting, waiting_bound
from alb_opt.balancing.bounds.raising import raise_bound
from alb_opt.balancing.models.multi_manned.exact import solve_schedules
from alb_opt.balancing.search.multi_manned.directed_line import DirectedLine
from alb_opt.balancing.search.multi_manned.one_pass import INTERPRETED, Pass, PassStyle
from alb_opt.checking.shapes.bounds import ShapeBound
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.multi_manned import LineLimits, workers_of
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing
from tests.support.random_lines import LIMITS
from tests.support.shared_truth import Truth, shared_case

PROVABLE = ["zone", "apart", "limit", "equipment_per_station"]
THOROUGH = PassStyle(width=500, patience=10**6, thorough=True)
SEEDS = range(24)


def drawn(seed, kind, rules):
    line, options = shared_case(seed, kind=kind, rules=rules, most_tasks=5)
    truth = Truth(line, **options)
    return scale(line, truth.question), truth


def limits_around(problem, truth):
    """Those of each outcome, and each with one step less of one kind."""
    around = set()
    for stations, workers, cycle, _ in truth.outcomes:
        cycle = int(cycle / problem.unit)
        around |= {(cycle - a, stations - b, workers - c) for a, b, c in [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]}
    return [LineLimits(*limits) for limits in sorted(around) if min(limits) > 0]


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_thorough_pass_finds_a_balance_exactly_if_one_is_within_the_limits(mirrored):
    verdicts = set()
    for seed in SEEDS:
        problem, truth = drawn(seed, "1", random.Random(seed).sample(PROVABLE, seed % 3))
        directed = DirectedLine(problem, mirrored=mirrored)
        for limits in limits_around(problem, truth):
            done = Pass(directed, limits, THOROUGH, INTERPRETED, random.Random(seed))
            done.run(Budget())
            exists = bool(truth.within(limits.stations, limits.workers, limits.cycle * problem.unit))
            assert (done.balance is not None, done.refuted) == (exists, not exists), (seed, limits)
            assert not (exists and Waiting(problem, limits.cycle).refutes(limits))
            if exists:
                assert problem.at_cycle(limits.cycle).accepts(done.balance)
                assert len(done.balance.stations) <= limits.stations
                assert workers_of(done.balance) <= limits.workers
            verdicts.add(exists)
    assert verdicts == {True, False}


def test_the_compiled_kernel_takes_the_same_path_to_valid_balances_under_every_rule():
    from alb_opt.balancing.search.multi_manned.compiling import COMPILED

    found = 0
    for seed in SEEDS:
        rules = [PROVABLE[seed % 4], ["group", "allowed_stations", "max_moves", "equipment"][seed // 4 % 4]]
        problem, truth = drawn(seed, "1", rules)
        directed = DirectedLine(problem, mirrored=False)
        for limits in limits_around(problem, truth) if directed.is_passable else ():
            style = PassStyle.drawn(random.Random(seed), 3)
            slow, fast = (Pass(directed, limits, style, way, random.Random(seed)) for way in (INTERPRETED, COMPILED))
            slow.run(Budget())
            fast.run(Budget())
            assert (slow.balance, slow.effort) == (fast.balance, fast.effort)
            assert fast.balance is None or problem.at_cycle(limits.cycle).accepts(fast.balance)
            found += fast.balance is not None
    assert found > 20
    assert len(COMPILED.advance.signatures) == 1


@pytest.mark.parametrize("kind", ["1", "2", "W", "E"])
def test_the_model_alone_proves_the_optimum_under_limits_on_loads(kind):
    for seed in SEEDS[:9]:
        problem, truth = drawn(seed, kind, [LIMITS[seed % 3]])
        incumbent = Incumbent(problem)
        assert solve_schedules(problem, incumbent, Budget(60))
        assert incumbent.settled()
        assert truth.optimum == (incumbent.balance and problem.in_user_units(incumbent.objective)), seed


@pytest.mark.parametrize("kind", ["1", "2", "W", "E"])
def test_no_bound_passes_the_optimum_and_the_checker_admits_every_certificate(kind):
    for seed in SEEDS:
        line, options = shared_case(seed, kind=kind, most_tasks=5)
        truth = Truth(line, **options)
        problem = scale(line, truth.question)
        refuters = [*quick_refuters(problem).values(), lagrangian_refuter(problem, Budget(), hurried=True)]
        for refuter in refuters if truth.optimum is not None else ():
            incumbent, checker = Incumbent(problem), ShapeBound(line, truth.question, timing(line, truth.question))
            raise_bound(problem, incumbent, Budget(), refuter)
            for certificate in incumbent.proof().certificates:
                checker.admit(certificate)
            assert problem.in_user_units(incumbent.bound) == checker.value
            waiting_bound(problem, incumbent, Budget())
            assert problem.in_user_units(incumbent.bound) <= truth.optimum
