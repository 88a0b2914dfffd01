"""The CP-SAT back end."""

import math
import queue
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import Any

from alb_opt.core.budget import Budget
from alb_opt.core.failures import EngineError
from alb_opt.mip.or_tools import loading_or_tools
from alb_opt.mip.program import POLL_SECONDS, Ending, Job, Values, require_room

# Far below 64 bits: with coefficients near 2^31, the presolve of OR-Tools 9.15 has called feasible models infeasible.
CP_SAT_LARGEST = 2**24
_NO_LOWER_END = -(2**63)


def run_cp_sat(job: Job) -> Ending:
    with loading_or_tools():
        from ortools.sat.python import cp_model  # Takes over half a second.

    model = cp_model.CpModel()
    _state(job, model.proto)
    on_bound = job.on_bound if job.program.objective else lambda _: None
    return run_model(model, job.budget, job.on_solution, on_bound, hasty=job.hasty)


def run_model(
    model: Any,
    budget: Budget,
    on_solution: Callable[[Values], None],
    on_bound: Callable[[int], None],
    *,
    hasty: bool = False,
) -> Ending:
    """Solve a model that is stated in CP-SAT's own terms. The callbacks are called on this thread."""
    with loading_or_tools():
        from ortools.sat.python import cp_model

    news: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
    sources: list[str] = []

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            response = self.response_proto
            sources.append(response.solution_info)
            news.put(partial(on_solution, tuple(response.solution)))

    def pass_on_news() -> None:
        while not news.empty():
            news.get()()

    solver = cp_model.CpSolver()
    _configure(solver.parameters, budget, hasty)
    solver.best_bound_callback = lambda bound: news.put(partial(_report_bound, on_bound, bound))
    with ThreadPoolExecutor(1, "cp-sat") as pool:
        solving = pool.submit(solver.solve, model, Listener())
        try:
            while wait([solving], POLL_SECONDS).not_done and not budget.spent:
                pass_on_news()
        finally:
            # A stop that is sent before the search has begun is lost, so keep sending it.
            while not solving.done():
                solver.stop_search()
                wait([solving], POLL_SECONDS)
    status = solving.result()
    if status == cp_model.MODEL_INVALID:
        raise EngineError(f"CP-SAT refused the model: {solver.solution_info()}")
    pass_on_news()
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        on_solution(tuple(solver.response_proto.solution))
        _report_bound(on_bound, solver.best_objective_bound)
    complete = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    warm_started = bool(sources) and "hint" in sources[0]
    return Ending(complete, warm_started)


def _state(job: Job, proto: Any) -> None:
    """Fills the protocol buffer directly, which is several times faster than building expressions."""
    program = job.program
    for variable, ends in enumerate(zip(program.lower, program.upper, strict=True)):
        proto.variables.add().domain.extend(ends)
        if variable % 1000 == 0:
            require_room(0, job.budget)
    for number, row in enumerate(program.rows):
        linear = proto.constraints.add().linear
        linear.vars.extend(list(row.terms))
        linear.coeffs.extend(list(row.terms.values()))
        linear.domain.extend((row.limit if row.equal else _NO_LOWER_END, row.limit))
        if number % 100 == 0:
            require_room(0, job.budget)
    if program.objective:
        proto.objective.vars.extend(list(program.objective))
        proto.objective.coeffs.extend(list(program.objective.values()))
    if job.hint is not None:
        proto.solution_hint.vars.extend(list(range(len(job.hint))))
        proto.solution_hint.values.extend(
            [
                min(max(value, low), high)
                for low, value, high in zip(program.lower, job.hint, program.upper, strict=True)
            ]
        )


def _configure(parameters: Any, budget: Budget, hasty: bool) -> None:
    parameters.num_workers = budget.threads
    parameters.random_seed = budget.seed
    parameters.catch_sigint_signal = False
    parameters.max_time_in_seconds = budget.remaining
    parameters.absolute_gap_limit = 0
    # The step of the presolve that goes wrong on large coefficients.
    parameters.presolve_inclusion_work_limit = 0
    if hasty:
        parameters.linearization_level = parameters.cp_model_probing_level = parameters.symmetry_level = 0
        parameters.max_presolve_iterations = 1
        if 1 < budget.threads < 8:
            # With so few workers, the default portfolio leaves out the one without an LP.
            parameters.subsolvers.extend(["no_lp", "default_lp", "quick_restart_no_lp", "max_lp"])
            parameters.num_full_subsolvers = max(2, budget.threads // 2 + 1)


def _report_bound(on_bound: Callable[[int], None], bound: float) -> None:
    if math.isfinite(bound):
        # Costs are whole, so the bound may be rounded up, once a float's error is taken off.
        on_bound(math.ceil(bound - 0.01))
