"""The methods that give a model to CP-SAT or CBC: of the whole line, which can prove, or of a neighbourhood."""

from functools import partial
from typing import Literal

from alb_opt.balancing.declarations import (
    ANY_SIZE,
    LARGE,
    MIDDLING,
    NOT_LARGE,
    NOT_SMALL,
    SINGLE_LOADS,
    SMALL,
    Method,
    Stage,
    Turn,
    has_none,
)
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
    from alb_opt.balancing.models.exact import solve_exactly

    return None if solve_exactly(problem, incumbent, budget, solver) else TOO_LARGE


def _schedules(problem: Problem, incumbent: Incumbent, budget: Budget) -> str | None:
    from alb_opt.balancing.models.multi_manned.exact import solve_schedules

    return None if solve_schedules(problem, incumbent, budget) else TOO_LARGE


def _bands(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.models.neighbourhoods import improve_in_bands

    improve_in_bands(problem, incumbent, budget)


def _stretches(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.models.neighbourhoods import gather_idle_time

    gather_idle_time(problem, incumbent, budget)


def _near_today(solver: Solver, problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.models.neighbourhoods import start_near_today

    start_near_today(problem, incumbent, budget, solver)


def _stretches_for_cost(solver: Solver, problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.models.neighbourhoods import improve_cost

    improve_cost(problem, incumbent, budget, solver)


def _suits_cp_sat(incumbent: Incumbent) -> bool:
    """The search is at its best on plain loads."""
    problem, shape = incumbent.problem, incumbent.problem.layout.shape
    return shape == "shared" or bool(problem.constraints) or (shape == "straight" and not problem.is_plain)


def _needs_any_balance(incumbent: Incumbent) -> bool:
    """On the other shapes the model is larger, and the bands go first, from today's stations."""
    return incumbent.problem.layout.shape == "straight" and has_none(incumbent)


def _for_costs(solver: Solver, joins: set[str]) -> list[Method]:
    method = partial(Method, "The 0-1 model of the second objective", shapes=SINGLE_LOADS, keeps=MODELLED, joins=joins)
    return [
        method(
            partial(_whole_line, solver),
            gives={"balances", "bounds"},
            turns=[Turn(Stage.WHOLE_LINE)],
            objectives={"extra copies", "moves", "smoothing"},
        ),
        method(
            partial(_near_today, solver),
            gives={"balances"},
            turns=[Turn(Stage.STARTS, share=0.5)],
            shapes={"u", "parallel"},
            objectives={"moves"},
            tasks=LONG_FOR_A_COST,
        ),
        method(
            partial(_stretches_for_cost, solver),
            gives={"balances"},
            turns=[Turn(Stage.NEIGHBOURHOODS, share=0.5), Turn(Stage.REST)],
            objectives={"moves", "smoothing"},
            tasks=LONG_FOR_A_COST,
        ),
    ]


_zero_one = partial(Method, "The 0-1 model", gives={"balances", "bounds"}, shapes=SINGLE_LOADS, keeps=MODELLED)
_scheduling = partial(
    Method, "The scheduling model", _schedules, {"balances", "bounds"}, shapes={"shared"}, keeps=MODELLED | {FixedPlace}
)
_MOMENT = Turn(Stage.MOMENT, share=0.5, most_seconds=2, tasks=SMALL, when=_suits_cp_sat)

METHODS = (
    _zero_one(
        partial(_whole_line, "cp-sat"),
        turns=[
            Turn(Stage.WHOLE_LINE, tasks=NOT_LARGE),
            Turn(Stage.WHOLE_LINE, share=0.5, share_without_balance=1, tasks=LARGE),
            Turn(Stage.ANY_BALANCE, share=0, share_without_balance=1, when=_needs_any_balance),
            _MOMENT,
        ],
        leads="cp-sat",
    ),
    _zero_one(partial(_whole_line, "cbc"), turns=[Turn(Stage.WHOLE_LINE)], joins=(), leads="cbc"),
    # The compiled neighbourhood search cannot count machines.
    _zero_one(
        _stretches,
        gives={"balances"},
        turns=[Turn(Stage.NEIGHBOURHOODS, share=0.6, most_seconds=60)],
        shapes={"straight"},
        objectives={"1"},
        tasks=NOT_SMALL,
        fits=lambda problem: problem.constraints.worker_budgets and not problem.constraints.move_budget,
    ),
    _zero_one(
        _bands,
        gives={"balances"},
        turns=[Turn(Stage.NEIGHBOURHOODS, share=0.3, most_seconds=60, tasks=NOT_SMALL), Turn(Stage.REST)],
    ),
    _scheduling(
        turns=[
            Turn(Stage.WHOLE_LINE),
            _MOMENT,
            # With no thread of its own, it would have to wait for half of the time.
            Turn(Stage.SEARCH, share=0.25, most_seconds=2, tasks=MIDDLING, threads=range(2)),
        ],
        leads="cp-sat",
    ),
    _scheduling(
        turns=[Turn(Stage.WHOLE_LINE), Turn(Stage.MOMENT, share=0.2, most_seconds=1, tasks=MIDDLING)],
        objectives={"moves"},
        joins={"auto", "search", "cp-sat"},
    ),
    *_for_costs("cp-sat", {"auto", "search", "cp-sat"}),
    *_for_costs("cbc", {"cbc"}),
)
