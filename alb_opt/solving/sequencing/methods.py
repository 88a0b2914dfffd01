"""The sequencing methods, by name."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from alb_opt.bounds.sequence_gauges import open_runs
from alb_opt.bounds.sequence_tables import Tables
from alb_opt.core.budget import Budget
from alb_opt.core.parallel import run_together
from alb_opt.core.sequence_incumbent import SequenceIncumbent
from alb_opt.models.backends import Solver, solve_program
from alb_opt.models.program import OverBudgetError, require_room
from alb_opt.models.sequence import SequenceModel
from alb_opt.solving.sequencing.lagrangian import Lagrangian
from alb_opt.solving.sequencing.marking_search import MarkingSearch

Method = Callable[[Tables, SequenceIncumbent, Budget], None]

_WARM_START_SHARE = 0.25
_WARM_START_STEPS = 120
_SEARCH_ALONE_SECONDS = 1.0


def lagrangian(tables: Tables, incumbent: SequenceIncumbent, budget: Budget) -> None:
    procedure = Lagrangian(tables, incumbent, budget.seed)
    procedure.start(budget)
    procedure.climb(budget)
    procedure.try_runners_up(budget.part(budget.remaining / 2))
    procedure.climb_each_part(budget)


def search(tables: Tables, incumbent: SequenceIncumbent, budget: Budget) -> None:
    weights = _warm_start(tables, incumbent, budget)
    if not incumbent.settled() and not budget.spent:
        MarkingSearch(tables, weights, incumbent).run(budget)


def zero_one(solver: Solver, tables: Tables, incumbent: SequenceIncumbent, budget: Budget) -> None:
    solve_model(solver, tables, _warm_start(tables, incumbent, budget, runners_up=True), incumbent, budget)


def auto(tables: Tables, incumbent: SequenceIncumbent, budget: Budget) -> None:
    """The dual, then the search for about as long as a solver takes to load, then the 0-1 model as well."""
    weights = _warm_start(tables, incumbent, budget)
    budget = budget.part(until=incumbent.settled)
    if budget.spent:
        return
    markings = MarkingSearch(tables, weights, incumbent)
    markings.run(budget.part(_SEARCH_ALONE_SECONDS if budget.threads > 1 else budget.remaining / 2))

    def model(share: Budget) -> None:
        solve_model("cp-sat", tables, weights, incumbent, share.part(threads=max(1, share.threads - 1)))

    if budget.threads > 1 and not budget.spent:
        run_together([markings.run, model], budget)
    else:
        model(budget)
        markings.run(budget)


def solve_model(
    solver: Solver, tables: Tables, weights: tuple[int, ...], incumbent: SequenceIncumbent, budget: Budget
) -> None:
    """The model over the operations that the dual's prices leave open, started from the incumbent."""
    budget = budget.part(until=incumbent.settled)
    problem, plan = tables.problem, incumbent.plan
    most = problem.cost.most if plan is None else problem.cost.total(plan)
    with suppress(OverBudgetError):
        require_room(tables.arcs * problem.runs // 20, budget)
        model = SequenceModel(problem, open_runs(tables, weights, most), budget)
        outcome = solve_program(
            model.program,
            solver,
            budget,
            hint=None if plan is None else model.hint(plan),
            on_solution=lambda values: incumbent.offer(model.plan(values), solver),
            on_bound=lambda bound: incumbent.raise_bound(min(bound, most), solver),
        )
        incumbent.raise_bound(
            problem.cost.most + 1 if outcome.status == "infeasible" else min(outcome.bound, most), solver
        )


def _warm_start(
    tables: Tables, incumbent: SequenceIncumbent, budget: Budget, *, runners_up: bool = False
) -> tuple[int, ...]:
    """Returns the weights of the best dual bound."""
    procedure = Lagrangian(tables, incumbent, budget.seed)
    procedure.start(budget)
    procedure.climb(budget.part(budget.remaining * _WARM_START_SHARE), steps=_WARM_START_STEPS)
    if runners_up:
        procedure.try_runners_up(budget.part(budget.remaining * _WARM_START_SHARE / 2))
    return procedure.prices.weights


METHODS: dict[str, Method] = {
    "auto": auto,
    "cbc": partial(zero_one, "cbc"),
    "cp-sat": partial(zero_one, "cp-sat"),
    "search": search,
    "lagrangian": lagrangian,
}
