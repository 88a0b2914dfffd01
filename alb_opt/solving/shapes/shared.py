"""Two-sided lines, and several workers at a station."""

from dataclasses import replace

from alb_opt.bounds.raising import Refuter, raise_bound
from alb_opt.bounds.shapes.limits import bound_by_limits
from alb_opt.bounds.shared.certified import lagrangian_refuter, quick_refuters
from alb_opt.core.balance import Balance
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import MoveBudget
from alb_opt.core.exact import plain
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.shared import Shared, padded, workers_of
from alb_opt.core.problem import Problem
from alb_opt.core.result import Refinement, RefinementGoal
from alb_opt.solving.shapes.shared_methods import METHODS
from alb_opt.solving.shapes.shared_moves import fewest_moves
from alb_opt.solving.shapes.straight_line import StraightLine

__all__ = ["METHODS", "certified_bounds", "refine"]

_NOTE_SHARE = 0.25
_MOST_NOTE_SECONDS = 0.5
# Even the first straight balance of a long line takes a while, and the time limit comes before the note.
_LONG_LINE = 2_000
_NOTE_SECONDS_PER_TASK = 3e-5


def certified_bounds(problem: Problem, incumbent: Incumbent, budget: Budget) -> dict[str, int | float]:
    refuters: dict[str, Refuter] = quick_refuters(problem)
    refuters["lagrangian"] = lagrangian_refuter(problem, budget, hurried=False)
    bounds = {}
    for name, refuter in refuters.items():
        alone = Incumbent(problem)
        raise_bound(problem, alone, budget, refuter)
        bounds[name] = plain(problem.in_user_units(alone.bound))
        for certificate in alone.proof().certificates:
            incumbent.refute(certificate.stations, certificate.cycle_time // problem.unit, "certificate", certificate)
    bounds |= bound_by_limits(problem, incumbent)
    # Over a range of stations, the bounds together can prove more than the best of them.
    if (together := plain(problem.in_user_units(incumbent.bound))) > max(bounds.values()):
        bounds["together"] = together
    return bounds


def refine(
    incumbent: Incumbent, today: MoveBudget | None, method: str, budget: Budget
) -> tuple[Balance, tuple[Refinement, ...]]:
    """Whichever of stations and workers was not counted, at the count and the cycle time that were reached."""
    problem, balance = incumbent.problem, incumbent.balance
    assert balance is not None
    second = _other_count(problem, balance, budget)
    straight = StraightLine(second.problem, budget)
    if budget.remaining > _NOTE_SECONDS_PER_TASK * problem.size or problem.size < _LONG_LINE:
        straight.start(budget.part(min(_MOST_NOTE_SECONDS, _NOTE_SHARE * budget.remaining)))
    if problem.layout.most_workers > 1:
        METHODS[method](second.problem, second, budget.part(budget.remaining / 2) if today else budget)
    assert second.balance is not None and second.objective is not None
    balance = second.balance
    goal, bound = second.problem.layout.counted, second.bound
    moves: tuple[Refinement, ...] = ()
    if today is not None:
        balance, least = fewest_moves(second.problem, balance, today, method, budget)
        moves = (_outcome("moves", today.moves(balance.station_of), least),)
    incumbent.notes += _saving(second.problem, balance, straight)
    extra = problem.extra_workers if goal == "workers" else 0
    # Where the cycle time was sought, two long tasks may share their extra workers, and nothing is proved of those.
    is_told = problem.layout.most_workers > 1 and (not extra or problem.type == "1")
    other = _outcome(goal, second.problem.layout.count(balance) + extra, bound + extra)
    return padded(problem, balance), (other, *moves) if is_told else moves


def _other_count(problem: Problem, balance: Balance, budget: Budget) -> Incumbent:
    """The incumbent of the type 1 problem that counts the other thing, with the first as a cap."""
    layout = problem.layout
    assert isinstance(layout, Shared)
    if layout.counted == "stations":
        layout = replace(layout, counted="workers", most_stations=len(balance.stations))
    else:
        most = workers_of(balance) if problem.station_range is None else problem.station_range[1]
        layout = replace(layout, counted="stations", most_on_line=most)
    cycle = problem.cycle_of(balance) if problem.cycle is None else problem.cycle
    second = Incumbent(replace(problem, layout=layout).at_cycle(cycle), budget.clock)
    second.offer(balance, "start")
    return second


def _saving(problem: Problem, balance: Balance, straight: StraightLine) -> list[str]:
    """These shapes save floor space, so they are compared by their stations, at the cycle time that was reached."""
    by_stations = Incumbent(replace(problem, layout=replace(problem.layout, counted="stations")))
    by_stations.offer(balance, "start")
    straight.note(by_stations, "sharing the stations")
    return by_stations.notes


def _outcome(goal: RefinementGoal, value: int, bound: int) -> Refinement:
    return Refinement(goal, value, bound, "optimal" if value == bound else "feasible")
