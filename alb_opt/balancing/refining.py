"""Second objectives. Each is a problem of its own for the scheduler, which keeps all that was reached before it."""

from dataclasses import replace
from fractions import Fraction
from typing import Literal, cast

from alb_opt.balancing.heuristics.smoothing import psi
from alb_opt.balancing.moves import with_moves
from alb_opt.balancing.savings import compared, saving_notes
from alb_opt.balancing.scheduler import schedule
from alb_opt.core.balance import Balance
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import MoveBudget
from alb_opt.core.exact import plain
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.base import Cost
from alb_opt.core.layouts.multi_manned import Shared, padded
from alb_opt.core.problem import Problem
from alb_opt.core.progress import Progress
from alb_opt.core.result import Refinement, RefinementGoal

_NOTE_SHARE, _MOST_NOTE_SECONDS = 0.25, 0.5
# Even the first straight balance of a long line takes a while, and the time limit comes before the note.
_LONG_LINE = 2_000
_NOTE_SECONDS_PER_TASK = 3e-5


def refine(
    incumbent: Incumbent, today: MoveBudget | None, smoothing: bool, choice: str, budget: Budget
) -> tuple[Balance, tuple[Refinement, ...]]:
    """The incumbent's balance after the shape's own second objective, the moves from `today`, and smoothing.

    The count and the cycle time may get better on the way, but never worse. The limit of `today` does not count.
    """
    problem, balance = incumbent.problem, incumbent.balance
    assert balance is not None
    if isinstance(problem.layout, Shared):
        return _refine_shared(incumbent, problem.layout, balance, today, choice, budget)
    goals: list[RefinementGoal] = ["extra copies"] if problem.layout.most_copies > 1 else []
    goals += ["moves"] if today else []
    goals += ["smoothing"] if smoothing else []
    settled: list[tuple[Cost, int]] = []
    bounds = []
    for done, goal in enumerate(goals):
        within = _within(problem, balance, today if goal != "extra copies" else None)
        cost = _cost(goal, within, today)._replace(after=tuple(settled))
        share = budget.part(budget.remaining / (len(goals) - done))
        balance, bound = _minimised(incumbent, within, cost, balance, choice, share)
        settled.append((cost, cost.of(balance)))
        bounds.append(bound)
    balance = problem.as_balance(balance.station_of)
    outcomes = [
        _outcome(cost.name, cost.of(balance), bound, cost.unit)
        for (cost, _), bound in zip(settled, bounds, strict=True)
    ]
    return balance, tuple(outcomes)


def _within(problem: Problem, balance: Balance, today: MoveBudget | None) -> Problem:
    """The count, the cycle time and the moves of the balance as limits."""
    fewest, most = problem.station_range or (1, 1)
    count = most if problem.type == "2" else problem.layout.count(balance)
    fewest = fewest if problem.layout.counted == "stations" else 1
    within = replace(problem.at_cycle(_cycle(problem, balance)), station_range=(fewest, count))
    return with_moves(within, today, today.moves(balance.station_of)) if today else within


def _cycle(problem: Problem, balance: Balance) -> int:
    return problem.cycle_of(balance) if problem.cycle is None else problem.cycle


def _cost(goal: RefinementGoal, problem: Problem, today: MoveBudget | None) -> Cost:
    if goal == "extra copies":
        return Cost(goal, lambda balance: sum(station.copies - 1 for station in balance.stations))
    if goal == "moves":
        assert today is not None
        return Cost(goal, lambda balance: today.moves(balance.station_of))
    assert problem.station_range is not None
    # In whole steps, as the model counts it.
    unit = 2 * problem.model_unit / problem.station_range[1]
    return Cost(goal, lambda balance: int(psi(problem, balance.station_of) / unit), unit)


def _minimised(
    first: Incumbent, problem: Problem, cost: Cost | None, start: Balance, choice: str, budget: Budget
) -> tuple[Balance, int]:
    """The best balance found, and the bound."""

    def pass_on_messages(news: Progress) -> None:
        if news.message:
            first.tell(news.message, news.source)

    problem = replace(problem, layout=replace(problem.layout, cost=cost))
    second = Incumbent(problem, budget.clock, pass_on_messages)
    second.offer(start, "start")
    schedule(problem, second, budget, choice)
    return second.balance or start, second.bound


def _refine_shared(
    incumbent: Incumbent, layout: Shared, balance: Balance, today: MoveBudget | None, choice: str, budget: Budget
) -> tuple[Balance, tuple[Refinement, ...]]:
    """Whichever of stations and workers was not counted comes second, with the first as a cap."""
    problem = incumbent.problem
    given = problem.station_range if layout.counted == "workers" else None
    layout = _capped(layout, given[1] if given else layout.count(balance))
    layout = replace(layout, counted="workers" if layout.counted == "stations" else "stations")
    other = replace(problem, layout=layout).at_cycle(_cycle(problem, balance))
    has_time = budget.remaining > _NOTE_SECONDS_PER_TASK * problem.size or problem.size < _LONG_LINE
    for_note = budget.part(min(_MOST_NOTE_SECONDS, _NOTE_SHARE * budget.remaining) if has_time else 0)
    straight = compared(Incumbent(other, budget.clock), for_note)
    outcomes, bound = [], 0
    # With one place at a station there is no second count.
    if layout.places > 1:
        share = budget.part(budget.remaining / 2) if today else budget
        balance, bound = _minimised(incumbent, other, None, balance, choice, share)
        layout = _capped(layout, layout.count(balance))
    if today is not None:
        within = with_moves(replace(other, layout=layout), today, today.moves(balance.station_of))
        moves = _cost("moves", within, today)
        balance, least = _minimised(incumbent, within, moves, balance, choice, budget)
        outcomes.append(_outcome(moves.name, moves.of(balance), least))
    # These shapes save floor space, so they are compared by their stations.
    by_stations = replace(other, layout=replace(layout, counted="stations"))
    incumbent.notes += saving_notes(straight, by_stations, len(balance.stations), "sharing the stations")
    extra = problem.extra_workers if layout.counted == "workers" else 0
    # Where the cycle time was sought, two long tasks may share their extra workers, and nothing is proved of those.
    if layout.places > 1 and (not extra or problem.type == "1"):
        outcomes.insert(0, _outcome(layout.counted, layout.count(balance) + extra, bound + extra))
    return padded(problem, balance), tuple(outcomes)


def _capped(layout: Shared, most: int) -> Shared:
    """With a cap on what it counts."""
    return replace(layout, most_stations=most) if layout.counted == "stations" else replace(layout, most_on_line=most)


def _outcome(goal: str, value: int, bound: int, unit: Fraction = Fraction(1)) -> Refinement:
    status: Literal["optimal", "feasible"] = "optimal" if value == bound else "feasible"
    return Refinement(cast(RefinementGoal, goal), plain(value * unit), plain(bound * unit), status)
