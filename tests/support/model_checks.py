"""The 0-1 model, its refinements and its conflicts beside exhaustive enumeration, one seeded case a call."""

import random
from fractions import Fraction

import pytest

from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.balancing.models.exact import solve_exactly
from alb_opt.balancing.refining import refine
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing
from alb_opt.rules.moves import move_budget
from tests.support.enumeration import balances, optimum
from tests.support.random_lines import RULES, random_case


def mixed_case(seed, most_tasks=7, always=()):
    """The seed picks the type, and by turns one rule or a mix of them."""
    rules = [RULES[seed // 6 % len(RULES)]] if seed % 2 else random.Random(seed).sample(RULES, 2 + seed % 5)
    return random_case(seed, kind="12E"[seed % 3], rules={*rules, *always}, most_tasks=most_tasks)


def solved(line, options, solver, *, warm):
    problem = scale(line, ask(line, **options))
    incumbent = Incumbent(problem)
    if warm:
        warm_start(problem, incumbent, Budget(0.05))
    solve_exactly(problem, incumbent, Budget(60), solver)
    return incumbent


def assert_settled_at(incumbent, truth):
    assert incumbent.settled()
    assert truth == (None if incumbent.infeasibility else incumbent.problem.in_user_units(incumbent.objective))


def check_optimum(seed, solver):
    line, options = mixed_case(seed)
    assert_settled_at(solved(line, options, solver, warm=seed % 4 < 2), optimum(line, **options))


def check_refinement(seed, solver):
    """Says whether the case had a balance to refine."""
    line, options = mixed_case(seed, 6, always=["max_moves"])
    if seed % 4:
        del options["max_moves"]
    if "stations" in options:
        # The enumeration below is asked at a cycle time, which would change the number of workers.
        options.pop("extra_workers", None)
    return check_refinement_of(line, options, solver, fewest_moves=seed % 5 < 3, smooth=seed % 5 > 0)


def check_refinement_of(line, options, solver, **goals):
    question = ask(line, **options, **goals)
    incumbent = solved(line, options, "cp-sat", warm=False)
    if incumbent.assignment is None:
        return False
    problem = incumbent.problem
    today = move_budget(line, 0) if question.fewest_moves else None
    balance, refinements = refine(incumbent, today, question.smooth, solver or "rpw", Budget(60))
    refined = balance.station_of
    stations = problem.station_count(incumbent.assignment)
    assert problem.accepts(refined)
    assert (problem.station_count(refined), problem.objective(refined)) == (stations, incumbent.objective)
    times = timing(line, question)

    def loads(balance, row):
        return [sum((row[task] for task in station), Fraction(0)) for station in balance]

    def scores(balance):
        moves = sum(line.by_id[task].station not in (None, k + 1) for k, ids in enumerate(balance) for task in ids)
        rows = [loads(balance, row) for row in (times.by_model or {None: times.mean}).values()]
        psi = sum(abs(load - sum(row) / stations) for row in rows for load in row)
        return [moves] * question.fewest_moves + [psi] * question.smooth

    cycle = question.cycle_time or problem.longest_load(refined) * problem.unit
    at_that_cycle = {name: value for name, value in options.items() if name != "stations"} | {"cycle_time": cycle or 1}
    best = min(map(scores, balances(line, stations, **at_that_cycle)))
    found = scores([[task for task, at in zip(problem.ids, refined, strict=True) if at == k] for k in range(stations)])
    assert [entry.value for entry in refinements] == pytest.approx(found, rel=1e-12)
    if solver is None:
        assert refinements[0].lower_bound <= float(best[0])
    else:
        assert found == best
        assert all(entry.status == "optimal" and entry.lower_bound == entry.value for entry in refinements)
    return True
