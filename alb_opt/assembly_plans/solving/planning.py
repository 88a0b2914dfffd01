"""From a product and its limits to a checked assembly sequence."""

import threading
from dataclasses import replace

from alb_opt.assembly_plans.checking.results import sequence_faults
from alb_opt.assembly_plans.incumbent import SequenceIncumbent
from alb_opt.assembly_plans.limits import Limits, in_words
from alb_opt.assembly_plans.problem import Graph, Plan, SequenceProblem, tool_changes
from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.result import SequenceResult
from alb_opt.assembly_plans.solving.least_limits import explain, least_limits
from alb_opt.assembly_plans.solving.methods import METHODS
from alb_opt.assembly_plans.solving.ordering import order_by_tool
from alb_opt.assembly_plans.step import Step, describe_steps, total_steps
from alb_opt.assembly_plans.tables import Tables
from alb_opt.balancing.results import handover_notes
from alb_opt.core.budget import DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT, Budget
from alb_opt.core.errors import InputError, SolverError
from alb_opt.core.exact import Number, plain
from alb_opt.core.failures import callers_own, failure_notes, may_fail, raise_any_failure
from alb_opt.core.progress import ProgressCallback
from alb_opt.core.result import Status

_ORDERING_WORK = 20_000


def sequence(
    product: Product,
    *,
    minimize: str = "time",
    max_handling: Number | None = None,
    max_joining: Number | None = None,
    max_tool_changes: Number | None = None,
    method: str = "auto",
    time_limit: float = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    memory_limit: float = DEFAULT_MEMORY_LIMIT,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> SequenceResult:
    """Find the assembly sequence of least total time or cost within the limits, and prove a lower bound on it.

    A limit left at None is the product's own, if it has one; ``math.inf`` lifts that. After Yee and Ventura (1999), "A
    Petri net model to determine optimal assembly sequences with assembly operation constraints", Journal of
    Manufacturing Systems 18(3).

    Args:
        product: from `read_product`.
        minimize: ``time`` or ``cost``.
        max_handling: the most that the operations' handling scores may add up to.
        max_joining: the same for their joining scores.
        max_tool_changes: the most pairs of consecutive operations that may have different tools.
        method: ``auto``, ``search``, ``cp-sat``, ``cbc`` or ``lagrangian``.
        time_limit, threads, seed, memory_limit, progress, stop: as in `solve`.

    Returns:
        A checked sequence with its bound. If no sequence meets the limits, the least value that each could take.

    Raises:
        InputError: if an option cannot be used, or an operation lacks the time or cost that is to be minimized.
        SolverError: if an engine fails, or the checker refuses its answer.

    >>> result = alb_opt.sequence(alb_opt.read_product("example:pen"), max_tool_changes=2, max_handling=15)
    >>> result.status, result.objective
    ('optimal', 23)
    """
    if not isinstance(product, Product):
        raise InputError("sequence takes a product; read one with alb_opt.read_product")
    if method not in METHODS:
        raise InputError(f"there is no sequencing method called {method!r}; the methods are {', '.join(METHODS)}")
    product.check_objective(minimize)
    limits = product.limits.overridden(
        {"handling": max_handling, "joining": max_joining, "tool_changes": max_tool_changes}
    )
    budget = Budget.start(time_limit, threads, seed, memory_limit, stop)
    # On a large product these take a while, which must fall within the time limit.
    fingerprint, plan_count = product.fingerprint, product.plan_count
    graph = Graph(product)
    problem = SequenceProblem.scale(graph, minimize, limits)
    incumbent = SequenceIncumbent(problem, budget.clock, callers_own(progress))
    with may_fail(f"The method {method!r}", budget):
        METHODS[method](Tables(problem), incumbent, budget)
    if incumbent.plan is None and not incumbent.settled():
        raise_any_failure(budget)

    steps = () if incumbent.plan is None else _checked_steps(graph, incumbent.plan, limits)
    totals = total_steps(steps) if steps else {}
    result = SequenceResult(
        status=_status(incumbent),
        objective=incumbent.in_user_units(incumbent.cutoff) if steps else None,
        lower_bound=None if incumbent.infeasible else incumbent.in_user_units(incumbent.bound),
        steps=steps,
        totals={name: None if total is None else plain(total) for name, total in totals.items()},
        proof=incumbent.proof(),
        minimize=minimize,
        limits=limits,
        plan_count=plan_count,
        fingerprint=fingerprint,
        method=method,
        seconds=0,
        product=product,
        notes=(
            *product.notes,
            *_idle_limits(product, limits),
            *failure_notes(budget),
            *handover_notes(method, incumbent.proof().kind),
        ),
        history=tuple(incumbent.history),
        dual_values=tuple(incumbent.dual_values),
    )
    if incumbent.infeasible:
        least = least_limits(graph, limits, budget)
        result = replace(result, least=least, reason=explain(limits, least))
    elif not steps:
        result = replace(result, reason=_why_unknown(method, budget))
    return replace(result, seconds=round(budget.clock.elapsed(), 4))


def _status(incumbent: SequenceIncumbent) -> Status:
    if incumbent.plan is None:
        return "infeasible" if incumbent.infeasible else "unknown"
    return "optimal" if incumbent.settled() else "feasible"


def _checked_steps(graph: Graph, plan: Plan, limits: Limits) -> tuple[Step, ...]:
    """The plan with no more tool changes than its tree needs, limit or not."""
    width = max(1, _ORDERING_WORK // (len(plan) * len({graph.tools[operation] for operation in plan})))
    plan = min(order_by_tool(graph, plan, width), plan, key=lambda order: tool_changes(graph.tools, order))
    operations = [graph.product.usable[operation] for operation in plan]
    if faults := sequence_faults(graph.product, limits, [operation.id for operation in operations]):
        raise SolverError(f"the checker refused the sequence: {faults[0]}; please report this product")
    return describe_steps(graph.product, operations)


def _idle_limits(product: Product, limits: Limits) -> list[str]:
    traits = {name: "tool" if name == "tool_changes" else name for name in limits.in_force}
    return [
        f"the limit on {in_words(name)} has no effect, since no operation has a value for {trait!r}"
        for name, trait in traits.items()
        if not any(getattr(operation, trait) for operation in product.usable)
    ]


def _why_unknown(method: str, budget: Budget) -> str:
    if budget.spent:
        return "the run was stopped" if budget.stopped else "the time ran out"
    if method == "lagrangian":
        return "none of the dual's plans met the limits; the method auto searches further"
    return "the product is too large for this method in the time and memory given"
