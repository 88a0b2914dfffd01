"""The sequencing methods, by name."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

from alb_opt.assembly_plans.incumbent import SequenceIncumbent
from alb_opt.assembly_plans.solving.lagrangian import Lagrangian
from alb_opt.assembly_plans.solving.marking_search import MarkingSearch
from alb_opt.assembly_plans.solving.model import SequenceModel
from alb_opt.assembly_plans.solving.surrogates import open_runs
from alb_opt.assembly_plans.tables import Tables
from alb_opt.core.budget import Budget
from alb_opt.core.failures import may_fail
from alb_opt.core.parallel import run_together
from alb_opt.mip.backends import Solver, solve_program
from alb_opt.mip.or_tools import loading_or_tools
from alb_opt.mip.program import OverBudgetError, require_room

Method = Callable[[Tables, SequenceIncumbent, Budget], None]

_WARM_START_SHARE = 0.25
_WARM_START_STEPS = 120
_SEARCH_ALONE_SECONDS = 1.0


def lagrangian(tables: Tables, incumbent: SequenceIncumbent, budget: Budget) -> None:
    procedure = Lagrangian(tables, incumbent, budget.seed)
    procedure.start(budget)
    procedure.ascend(budget.part(budget.remaining / 2))
    procedure.try_tool_orders(budget.part(budget.remaining / 2))
    procedure.try_near_best_trees(budget.part(budget.remaining / 2))
    procedure.ascend_each_part(budget)


def search(tables: Tables, incumbent: SequenceIncumbent, budget: Budget) -> None:
    weights = _warm_start(tables, incumbent, budget)
    if not incumbent.settled() and not budget.spent:
        MarkingSearch(tables, weights, incumbent).run(budget)


def zero_one(solver: Solver, tables: Tables, incumbent: SequenceIncumbent, budget: Budget) -> None:
    budget = budget.part(until=incumbent.settled)
    weights = _warm_start(tables, incumbent, budget, near_best_trees=True)
    if model := _model_run(solver, tables, weights, incumbent, budget):
        model(budget)


def auto(tables: Tables, incumbent: SequenceIncumbent, budget: Budget, steps: int = _WARM_START_STEPS) -> None:
    """The dual, then the search for about as long as a solver takes to load, then the 0-1 model as well."""
    weights = _warm_start(tables, incumbent, budget, steps)
    budget = budget.part(until=incumbent.settled)
    if budget.spent:
        return
    markings = MarkingSearch(tables, weights, incumbent)
    markings.run(budget.part(min(_SEARCH_ALONE_SECONDS, budget.remaining / 2)))
    if model := _model_run("cp-sat", tables, weights, incumbent, budget):
        with may_fail("The 0-1 model", budget):
            # An import takes many times longer once another thread competes for the interpreter.
            with loading_or_tools():
                import_module("ortools.sat.python.cp_model")
            if budget.threads > 1:
                run_together([markings.run, lambda share: model(share.part(threads=share.threads - 1))], budget)
            else:
                model(budget.part(budget.remaining / 2))
    markings.run(budget)


def _model_run(
    solver: Solver, tables: Tables, weights: tuple[int, ...], incumbent: SequenceIncumbent, budget: Budget
) -> Callable[[Budget], None] | None:
    """Builds the model over the operations that the prices leave open, if the budget has room for it."""
    problem, plan = tables.problem, incumbent.plan
    most = problem.cost.most if plan is None else incumbent.cutoff
    try:
        require_room(tables.arcs * problem.runs // 20, budget)
        model = SequenceModel(problem, open_runs(tables, weights, most), budget)
    except OverBudgetError:
        return None

    def run(share: Budget) -> None:
        outcome = solve_program(
            model.program,
            solver,
            share,
            hint=None if plan is None else model.hint(plan),
            on_solution=lambda values: incumbent.offer(model.plan(values), solver),
            on_bound=lambda bound, prover: incumbent.raise_bound(min(bound, most), prover),
        )
        # The model holds every plan that costs at most `most`, and may lack the dearer ones. So its bound is one on
        # all plans only up to `most`, and if it has no solution, every plan costs more.
        if outcome.status == "infeasible":
            incumbent.raise_bound(most + 1, outcome.prover)
        else:
            incumbent.raise_bound(min(outcome.bound, most), outcome.prover)

    return run


def _warm_start(
    tables: Tables,
    incumbent: SequenceIncumbent,
    budget: Budget,
    steps: int = _WARM_START_STEPS,
    *,
    near_best_trees: bool = False,
) -> tuple[int, ...]:
    """Returns the weights of the best dual bound."""
    procedure = Lagrangian(tables, incumbent, budget.seed)
    procedure.start(budget)
    procedure.ascend(budget.part(budget.remaining * _WARM_START_SHARE), steps)
    procedure.try_tool_orders(budget.part(budget.remaining * _WARM_START_SHARE))
    if near_best_trees:
        procedure.try_near_best_trees(budget.part(budget.remaining * _WARM_START_SHARE / 2))
    return procedure.prices.weights


METHODS: dict[str, Method] = {
    "auto": auto,
    "cbc": partial(zero_one, "cbc"),
    "cp-sat": partial(zero_one, "cp-sat"),
    "search": search,
    "lagrangian": lagrangian,
}
