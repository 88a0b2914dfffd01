"""The methods that give a model to CP-SAT or CBC: of the whole line, which can prove, or of a neighbourhood."""

from functools import partial
from typing import Literal

from alb_opt.core.budget import Budget
from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    FixedPlace,
    Kinds,
    LabelLimit,
    MoveBudget,
    SameStation,
    WorkerBudget,
)
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem
from alb_opt.solving.declarations import (
    ANY_SIZE,
    LARGE,
    NOT_LARGE,
    NOT_SMALL,
    SINGLE_LOADS,
    SMALL,
    Method,
    Stage,
    Turn,
    has_balance,
    has_none,
)

Solver = Literal["cbc", "cp-sat"]

TOO_LARGE = (
    "The 0-1 model of this line is too large for the time or the memory given, so this is the best answer "
    "found without it. Raise the limits, or use the method auto."
)
MODELLED: Kinds = frozenset(
    {SameStation, CommonLabel, Capacity, LabelLimit, ConflictingPairs, AllowedStations, MoveBudget, WorkerBudget}
)
LONG_FOR_A_COST = ANY_SIZE[61:]
"""On so many tasks, stretches of the line lower a cost faster than one model of all of it."""


def _whole_line(solver: Solver, problem: Problem, incumbent: Incumbent, budget: Budget) -> str | None:
    from alb_opt.models.exact import solve_exactly

    return None if solve_exactly(problem, incumbent, budget, solver) else TOO_LARGE


def _schedules(problem: Problem, incumbent: Incumbent, budget: Budget) -> str | None:
    from alb_opt.models.shared.exact import solve_schedules

    return None if solve_schedules(problem, incumbent, budget) else TOO_LARGE


def _stretches(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.models.neighbourhoods import NeighbourhoodSearch

    NeighbourhoodSearch(problem, incumbent, budget.seed).run(budget)


def _bands(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.models.neighbourhoods import improve_in_bands

    improve_in_bands(problem, incumbent, budget)


def _near_today(solver: Solver, problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.models.neighbourhoods import start_near_today

    start_near_today(problem, incumbent, budget, solver)


def _stretches_for_cost(solver: Solver, problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.models.neighbourhoods import improve_cost

    improve_cost(problem, incumbent, budget, solver)


def _is_ruled(incumbent: Incumbent) -> bool:
    problem = incumbent.problem
    return not problem.is_plain if problem.layout.shape == "straight" else bool(problem.constraints)


def _needs_any_balance(incumbent: Incumbent) -> bool:
    """The stretches of a straight line need one to start from. Bands can start from today's stations."""
    return incumbent.problem.layout.shape == "straight" and has_none(incumbent)


def _for_costs(solver: Solver, joins: tuple[str, ...]) -> list[Method]:
    whole = Method(
        "The 0-1 model of the second objective",
        partial(_whole_line, solver),
        {"balances", "bounds"},
        [Turn(Stage.WHOLE_LINE)],
        SINGLE_LOADS,
        {"extra copies", "moves", "smoothing"},
        MODELLED,
        joins=joins,
    )
    near = whole._replace(gives={"balances"}, tasks=LONG_FOR_A_COST)
    return [
        whole,
        near._replace(run=partial(_near_today, solver), turns=[Turn(Stage.STARTS, 0.5)], objectives={"moves"}),
        near._replace(
            run=partial(_stretches_for_cost, solver),
            turns=[Turn(Stage.NEIGHBOURHOODS, 0.5), Turn(Stage.REST)],
            objectives={"moves", "smoothing"},
        ),
    ]


_CP_SAT = Method(
    "The 0-1 model",
    partial(_whole_line, "cp-sat"),
    {"balances", "bounds"},
    [
        Turn(Stage.WHOLE_LINE, tasks=NOT_LARGE),
        Turn(Stage.WHOLE_LINE, 0.5, share_without_balance=1, tasks=LARGE),
        Turn(Stage.MOMENT, 0.5, 2, tasks=SMALL, when=_is_ruled),
        Turn(Stage.ANY_BALANCE, 0, share_without_balance=1, when=_needs_any_balance),
    ],
    SINGLE_LOADS,
    keeps=MODELLED,
    leads="cp-sat",
)
_SCHEDULES = _CP_SAT._replace(
    name="The scheduling model", run=_schedules, shapes={"shared"}, keeps=MODELLED | {FixedPlace}
)
_NEAR = _CP_SAT._replace(gives={"balances"}, leads=None)

METHODS = (
    _CP_SAT,
    _CP_SAT._replace(run=partial(_whole_line, "cbc"), joins=(), leads="cbc"),
    _SCHEDULES._replace(turns=[Turn(Stage.WHOLE_LINE), Turn(Stage.MOMENT, 0.5, 2, tasks=SMALL)]),
    _SCHEDULES._replace(
        turns=[Turn(Stage.WHOLE_LINE)], objectives={"moves"}, joins=("auto", "search", "cp-sat"), leads=None
    ),
    _NEAR._replace(
        run=_stretches,
        turns=[
            Turn(Stage.NEIGHBOURHOODS, 0.3, 60, tasks=NOT_LARGE[NOT_SMALL.start :], when=has_balance),
            Turn(Stage.NEIGHBOURHOODS, 1, 60, tasks=LARGE, when=has_balance),
            Turn(Stage.REST, when=has_balance),
        ],
        shapes={"straight"},
    ),
    _NEAR._replace(
        run=_bands,
        turns=[Turn(Stage.NEIGHBOURHOODS, 0.3, 60, tasks=NOT_SMALL), Turn(Stage.REST)],
        shapes={"u", "parallel"},
    ),
    *_for_costs("cp-sat", ("auto", "search", "cp-sat")),
    *_for_costs("cbc", ("cbc",)),
)
