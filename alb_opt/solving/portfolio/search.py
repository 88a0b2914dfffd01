"""The compiled searches: branch, bound and remember, the rebalancer, and the beam for shared stations."""

from functools import partial

from alb_opt.core.budget import Budget
from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    Constraint,
    Kinds,
    LabelLimit,
    MoveBudget,
    SameStation,
    WorkerBudget,
)
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem
from alb_opt.solving.declarations import EXACT, NOT_LARGE, SINGLE_LOADS, Method, Stage, Turn
from alb_opt.solving.scheduler import schedule, sketch
from alb_opt.solving.simpler import all_copies, relaxation

BEYOND_THE_SEARCH = "The search can get no further on this line. The method auto would go on with {}."
SEARCHED: Kinds = frozenset({SameStation, CommonLabel, Capacity, LabelLimit, ConflictingPairs, AllowedStations})


def _search(problem: Problem, incumbent: Incumbent, budget: Budget) -> str | None:
    """It gives up on the few lines that it cannot decide, such as those with times beyond 64 bits."""
    if problem.layout.shape == "straight":
        from alb_opt.search.engine import search

        search(problem, incumbent, budget)
    else:
        from alb_opt.search.shapes.engine import search_shape

        search_shape(problem, incumbent, budget)
    return None if budget.spent else BEYOND_THE_SEARCH.format("the 0-1 model")


def _from_scratch(problem: Problem, incumbent: Incumbent, budget: Budget) -> str | None:
    sketch(problem, incumbent, budget)
    return None if budget.spent else _search(problem, incumbent, budget)


def _rebalance(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.search.rebalancer import can_rebalance, rebalance

    if can_rebalance(problem):
        rebalance(problem, incumbent, budget)


def _beam(effort: str, problem: Problem, incumbent: Incumbent, budget: Budget) -> str | None:
    from alb_opt.solving.beams import Beams

    getattr(incumbent.kept(Beams), effort)(budget)
    return None if budget.spent else BEYOND_THE_SEARCH.format("CP-SAT")


def _has_all_copies(problem: Problem) -> bool:
    """Where stations are counted, each may as well have all its copies, and the line is a straight one."""
    return problem.layout.shape == "parallel" and problem.layout.counted == "stations"


def _needs_the_model(incumbent: Incumbent) -> bool:
    """Whether a 0-1 model gains more with half of the threads than the search would."""
    problem, constraints = incumbent.problem, incumbent.problem.constraints
    if problem.layout.shape == "straight":
        return not problem.is_plain and problem.size in NOT_LARGE
    if problem.layout.shape == "shared":
        is_lost = incumbent.balance is None or constraints.move_budget is not None or bool(constraints.groups)
        return is_lost or problem.size in NOT_LARGE
    # The search hardly looks ahead to a pin, and on a U it keeps a group on one leg.
    return bool(constraints.allowed or constraints.groups)


_TURNS = [
    # If most of the time passes without a balance, the model may yet prove that there is none.
    Turn(Stage.SEARCH, share_without_balance=0.75, when=lambda incumbent: not _needs_the_model(incumbent)),
    Turn(Stage.SEARCH, alongside=True, when=_needs_the_model),
    Turn(Stage.REST, when=lambda incumbent: not incumbent.problem.is_plain or _needs_the_model(incumbent)),
]
_MACHINES: dict[type[Constraint], str] = {WorkerBudget: "counts of machines"}
_SEARCH = Method(
    "The search", _search, {"balances", "bounds"}, _TURNS, keeps=SEARCHED, leads="search", needs_help=_MACHINES
)
_COPIES = _SEARCH._replace(turns=[Turn(Stage.STARTS)], shapes={"parallel"}, fits=_has_all_copies, on=all_copies)
_BEAM = Method("The search", partial(_beam, "compiled"), {"balances", "bounds"}, _TURNS, {"shared"})

METHODS = (
    _SEARCH._replace(shapes={"straight", "parallel"}, fits=lambda problem: not _has_all_copies(problem)),
    _SEARCH._replace(shapes={"u"}, needs_help={**_MACHINES, SameStation: "groups or single machines on a U"}),
    _COPIES._replace(run=_from_scratch, joins=()),
    _COPIES._replace(run=schedule, keeps=None, leads=None),
    Method(
        "The search of a relaxation",
        _from_scratch,
        {"bounds"},
        [Turn(Stage.SIMPLER, 0.3, 60, 0.1)],
        SINGLE_LOADS,
        fits=lambda problem: problem.constraints.beyond(SEARCHED) and not _has_all_copies(problem),
        on=partial(relaxation, kept=SEARCHED),
    ),
    Method(
        "The rebalancer",
        _rebalance,
        {"balances"},
        [Turn(Stage.SEARCH, alongside=True), Turn(Stage.REST)],
        {"straight"},
        keeps=SEARCHED | {MoveBudget},
        fits=lambda problem: problem.constraints.move_budget,
    ),
    _BEAM._replace(run=partial(_beam, "first"), gives={"balances"}, turns=[Turn(Stage.HEURISTICS)], joins=EXACT),
    _BEAM._replace(
        run=partial(_beam, "interpreted"),
        turns=[Turn(Stage.SECOND_LOOK, 0.5, tasks=NOT_LARGE)],
        joins=("auto", "search"),
    ),
    # Most lines that it settles take it a moment, and then OR-Tools need not be loaded.
    _BEAM._replace(turns=[*_TURNS, Turn(Stage.MOMENT, 1, 0.7)], leads="search"),
)
