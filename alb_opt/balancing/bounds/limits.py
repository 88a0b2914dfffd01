"""Bounds from the limits on a worker's load, and from the machines owned. Amounts such as space pack as times do."""

from alb_opt.balancing.bounds.closed_form import CLOSED_FORMS
from alb_opt.core.constraints import Capacity, WorkerBudget
from alb_opt.core.exact import ceil_div
from alb_opt.core.incumbent import NO_BALANCE, Incumbent
from alb_opt.core.layouts.multi_manned import limits_for
from alb_opt.core.problem import Problem
from alb_opt.core.proof import Certificate

_RULE = "limit"
"""The name by which the checker knows them."""


def certify_limits(problem: Problem, incumbent: Incumbent) -> None:
    """For type 1. A limit binds at any cycle time, and so says nothing of the shortest one."""
    if problem.cycle is None or not any(problem.least_times) or problem.constraints.bar_a_task:
        return
    # The copies of a station all do one load.
    loads_per_count = problem.layout.cycles_per_count if problem.layout.most_copies == 1 else 1
    for rule in problem.constraints.of_kind(Capacity):
        if rule.wording.rule != _RULE or not any(rule.weights.values()):
            continue
        pricings = (form(list(rule.weights.values()), rule.limit) for form in CLOSED_FORMS.values())
        # A certificate's divisor is for times, so prices that rest on rounded amounts are left out.
        best = max((pricing for pricing in pricings if pricing.divisor == 1), key=lambda pricing: pricing.stations)
        too_few = ceil_div(best.stations, loads_per_count) - 1
        prices = {problem.ids[task]: price for task, price in zip(rule.weights, best.prices, strict=True) if price}
        cycle_time, model = problem.cycle * problem.unit, problem.row_models[0]
        certificate = Certificate(too_few, cycle_time, prices, model=model, keeps=(_RULE,))
        incumbent.refute(too_few, problem.cycle, "certificate", certificate)


def limit_bounds(problem: Problem, incumbent: Incumbent) -> None:
    """For shared stations, from the limits and the machines owned. They count as the search's word."""
    if problem.constraints.bar_a_task:
        incumbent.declare_infeasible(NO_BALANCE, "search")
        return
    workers, cycle = _least_workers(problem), _least_cycle(problem)
    most = limits_for(problem, problem.station_range[1] if problem.station_range else None, cycle)
    if workers > most.workers or (problem.cycle is not None and cycle > problem.cycle):
        incumbent.declare_infeasible(NO_BALANCE, "search")
        return
    too_few = ceil_div(workers, problem.layout.cycles_per_count) - 1
    incumbent.refute(too_few, problem.cycle or sum(problem.least_times), "search")
    if problem.station_range is not None:
        incumbent.refute(problem.station_range[1], cycle - 1, "search")


def _least_workers(problem: Problem) -> int:
    """Weights are packed into workers just as times are."""
    capacities = problem.constraints.of_kind(Capacity)
    forms = CLOSED_FORMS.values()
    return max(
        (form(list(rule.weights.values()), rule.limit).stations for rule in capacities for form in forms), default=1
    )


def _least_cycle(problem: Problem) -> int:
    """The few workers who have a machine do all the work that needs it."""
    budgets = problem.constraints.of_kind(WorkerBudget)
    return max(
        (ceil_div(sum(problem.least_times[task] for task in rule.tasks), rule.limit) for rule in budgets), default=0
    )
