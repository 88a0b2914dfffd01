"""The compiled searches: branch, bound and remember, the rebalancer, and the beam for shared stations."""

from functools import partial
from typing import TYPE_CHECKING

from alb_opt.balancing.declarations import (
    EXACT,
    NOT_LARGE,
    SINGLE_LOADS,
    SMALL,
    Method,
    Stage,
    Turn,
    counts_stations_with_copies,
)
from alb_opt.balancing.scheduler import schedule, sketch
from alb_opt.balancing.search.kernel.fitting import SUPPORTED
from alb_opt.balancing.simpler import all_copies, relaxation
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import FixedPlace, MoveBudget, SameStation, WorkerBudget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem

if TYPE_CHECKING:
    from alb_opt.balancing.search.multi_manned.beams import Beams

BEYOND_THE_SEARCH = "The search can get no further on this line. The method auto would go on with {}."


def _search(problem: Problem, incumbent: Incumbent, budget: Budget) -> str | None:
    """It gives up on the few lines that it cannot decide, such as those with times beyond 64 bits."""
    from alb_opt.balancing.search.engine import search

    search(problem, incumbent, budget)
    return None if budget.spent else BEYOND_THE_SEARCH.format("the 0-1 model")


def _from_scratch(problem: Problem, incumbent: Incumbent, budget: Budget) -> str | None:
    sketch(problem, incumbent, budget)
    return None if budget.spent else _search(problem, incumbent, budget)


def _rebalance(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.search.rebalancer import can_rebalance, rebalance

    if not budget.spent and can_rebalance(problem):
        rebalance(problem, incumbent, budget)


def _beams(incumbent: Incumbent) -> "Beams":
    from alb_opt.balancing.search.multi_manned.beams import Beams

    return incumbent.kept(Beams)


def _first_pass(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    _beams(incumbent).first(budget)


def _interpreted_beam(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    _beams(incumbent).interpreted(budget)


def _compiled_beam(problem: Problem, incumbent: Incumbent, budget: Budget) -> str | None:
    _beams(incumbent).compiled(budget)
    return None if budget.spent else BEYOND_THE_SEARCH.format("CP-SAT")


def _needs_the_model(incumbent: Incumbent) -> bool:
    """Whether a model gains more with half of the threads than the search would."""
    problem, constraints = incumbent.problem, incumbent.problem.constraints
    if problem.layout.shape == "straight":
        return not problem.is_plain and problem.size in NOT_LARGE
    if problem.layout.shape == "shared":
        is_at_a_loss = incumbent.balance is None or constraints.move_budget is not None or bool(constraints.groups)
        return is_at_a_loss or problem.size in NOT_LARGE
    # The search hardly looks ahead to a pin, and on a U it keeps a group on one leg.
    return bool(constraints.allowed or constraints.groups)


def _is_known_in_part(problem: Problem) -> bool:
    is_beyond = bool(problem.constraints.beyond(SUPPORTED)) or not problem.has_plain_sums
    return is_beyond and not counts_stations_with_copies(problem)


def _owes_a_proof_file(incumbent: Incumbent) -> bool:
    """Only the search can write one, so what a model settled first would be proved twice."""
    return incumbent.problem.layout.shape == "straight" and bool(incumbent.recording and incumbent.recording.for_file)


_TURNS = [
    # If most of the time passes without a balance, the model may yet prove that there is none.
    Turn(Stage.SEARCH, share_without_balance=0.75, when=lambda incumbent: not _needs_the_model(incumbent)),
    Turn(Stage.SEARCH, alongside=True, when=_needs_the_model),
    Turn(Stage.REST, when=lambda incumbent: not incumbent.problem.is_plain or _needs_the_model(incumbent)),
]
_method = partial(Method, "The search", gives={"balances", "bounds"})
_asked_for = partial(_method, keeps=SUPPORTED, leads="search", needs_help={WorkerBudget: "counts of machines"})
_of_shared = partial(_method, shapes={"shared"}, keeps=SUPPORTED | {FixedPlace, MoveBudget, WorkerBudget})

METHODS = (
    _asked_for(
        _search,
        turns=[*_TURNS, Turn(Stage.STARTS, share=0.5, most_seconds=60, tasks=SMALL, when=_owes_a_proof_file)],
        shapes={"straight", "parallel"},
        fits=lambda problem: not counts_stations_with_copies(problem),
    ),
    _asked_for(
        _search,
        turns=_TURNS,
        shapes={"u"},
        needs_help={WorkerBudget: "counts of machines", SameStation: "groups or single machines on a U"},
    ),
    _asked_for(
        _from_scratch,
        turns=[Turn(Stage.STARTS)],
        shapes={"parallel"},
        fits=counts_stations_with_copies,
        on=all_copies,
        joins=(),
    ),
    _method(schedule, turns=[Turn(Stage.STARTS)], shapes={"parallel"}, fits=counts_stations_with_copies, on=all_copies),
    _method(
        _from_scratch,
        gives={"bounds"},
        turns=[Turn(Stage.SIMPLER, share=0.3, most_seconds=60, share_without_balance=0.1)],
        shapes=SINGLE_LOADS,
        needs_plain_sums=False,
        fits=_is_known_in_part,
        on=partial(relaxation, kept=SUPPORTED),
    ),
    Method(
        "The rebalancer",
        _rebalance,
        gives={"balances"},
        turns=[Turn(Stage.SEARCH, alongside=True), Turn(Stage.REST)],
        shapes={"straight"},
        keeps=SUPPORTED | {MoveBudget},
        fits=lambda problem: problem.constraints.move_budget,
    ),
    _of_shared(_first_pass, gives={"balances"}, turns=[Turn(Stage.HEURISTICS)], joins=EXACT),
    _of_shared(
        _interpreted_beam,
        turns=[Turn(Stage.SECOND_LOOK, share=0.5, tasks=NOT_LARGE)],
        joins={"auto", "search"},
    ),
    # It settles most lines in a moment, and then OR-Tools need not be loaded.
    _of_shared(_compiled_beam, turns=[*_TURNS, Turn(Stage.MOMENT, most_seconds=0.7)], leads="search"),
)
