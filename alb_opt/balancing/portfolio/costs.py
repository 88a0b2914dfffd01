"""The methods for second objectives, but for the models: the extra copies, the moves, and smoothing."""

from dataclasses import replace
from functools import partial

from alb_opt.balancing.declarations import EXACT, NOT_SMALL, Method, Stage, Turn
from alb_opt.balancing.moves import forced_moves, with_moves
from alb_opt.balancing.savings import solve_straight_briefly
from alb_opt.balancing.scheduler import schedule
from alb_opt.balancing.search.kernel.fitting import SUPPORTED
from alb_opt.balancing.simpler import Simpler, straight_line
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.grouping import merge_groups, merge_groups_if_sound
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem

_TRIES = 4
"""A trial limit on moves has this part of the time of all trials."""


def _count(problem: Problem) -> int:
    assert problem.station_range is not None
    return problem.station_range[1]


def _forced_copies(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """A task or group that takes over k cycles adds k copies, whatever shares its station."""
    problem = merge_groups_if_sound(problem).problem
    forced = max(sum(max(0, ceil_div(time, problem.cycle or 1) - 1) for time in row) for row in problem.least_rows)
    incumbent.refute_cost(forced - 1, "search")


def _without_copies(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """A straight line within the count has no extra copies. One that needs more stations gives a bound.

    Cut a load of k cycles, in its order, wherever the next task does not fit. Any two parts in a row take over a
    cycle, so there are at most 2k − 1. Each extra copy thus saves at most one worker, and two stations.
    """
    straight, count = incumbent.kept(straight_line), _count(problem)
    solve_straight_briefly(incumbent, budget.part(until=lambda: straight.bound > count))
    if straight.infeasibility is None:
        saved = straight.bound - count
        incumbent.refute_cost((saved if problem.layout.counted == "workers" else ceil_div(saved, 2)) - 1, "search")


def _search_copies(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.search.u_or_parallel.extra_copies import search_extra_copies

    assert incumbent.assignment is not None
    merged = merge_groups(_uncosted(problem))
    start, tell = merged.shrink(incumbent.assignment), partial(incumbent.tell, source="search")
    best, bound = search_extra_copies(merged.problem, _count(problem), start, incumbent.bound, budget, tell)
    incumbent.offer(merged.expand(best), "search")
    incumbent.refute_cost(bound - 1, "search")


def _forced_moves(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    problem = merge_groups_if_sound(problem).problem
    today, layout = problem.constraints.move_budget, problem.layout
    if today is not None and problem.cycle is not None:
        stations = problem.station_range[1] if problem.station_range else layout.most_stations
        incumbent.refute_cost(forced_moves(problem, today, layout.most_workers * problem.cycle, stations) - 1, "search")


def _under_limits(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Whatever finds a balance under a limit on moves finds fewer moves. A limit that yields none is given up."""
    today, least, seconds = problem.constraints.move_budget, incumbent.bound, budget.remaining / _TRIES
    while today and incumbent.objective is not None and least < incumbent.objective and not budget.spent:
        limit = (least + 2 * incumbent.objective) // 3
        if not _finds(incumbent, with_moves(_uncosted(problem), today, limit), budget.part(seconds)):
            least = limit + 1


def _finds(incumbent: Incumbent, harder: Problem, budget: Budget) -> bool:
    before, trial = incumbent.objective, Simpler(incumbent, harder, relaxes=False)
    budget = budget.part(until=lambda: incumbent.objective != before)
    schedule(harder, trial, budget, first=Stage.SEARCH, wanted="balances")
    return incumbent.objective != before


def _uncosted(problem: Problem) -> Problem:
    """The type 1 problem at the same cycle time."""
    return replace(problem, layout=replace(problem.layout, cost=None), station_range=None)


def _uneven_loads(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Whole loads cannot all equal a mean that is not whole, and a task or group above it overfills a station."""
    problem = merge_groups_if_sound(problem).problem
    stations, bound = _count(problem), 0
    for row in problem.model_rows or problem.least_rows:
        total = sum(row)
        bound += max(total % stations * (-total % stations), sum(max(0, stations * time - total) for time in row))
    incumbent.refute_cost(bound - 1, "search")


def _smooth(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.heuristics.smoothing import smooth

    assert incumbent.assignment is not None
    incumbent.offer(smooth(problem, incumbent.assignment, budget), "smoothing")


_formula = partial(
    Method, "The bound on the second objective", gives={"bounds"}, turns=[Turn(Stage.FORMULAS)], joins=None
)
_for_copies = partial(
    Method,
    "The search for fewer copies",
    gives={"balances", "bounds"},
    shapes={"parallel"},
    objectives={"extra copies"},
)

METHODS = (
    _formula(_forced_moves, objectives={"moves"}),
    _formula(_forced_copies, objectives={"extra copies"}),
    _formula(_uneven_loads, objectives={"smoothing"}),
    _for_copies(_without_copies, turns=[Turn(Stage.STARTS)], fits=lambda problem: problem.is_plain, joins=EXACT),
    _for_copies(_search_copies, turns=[Turn(Stage.SEARCH)], keeps=SUPPORTED, joins={"auto", "search"}),
    Method(
        "The search under a limit on moves",
        _under_limits,
        gives={"balances"},
        turns=[Turn(Stage.SEARCH, share=0.5, most_seconds=60)],
        shapes={"straight", "shared"},
        objectives={"moves"},
        tasks=NOT_SMALL,
        joins={"auto", "search"},
    ),
    Method(
        "Smoothing",
        _smooth,
        gives={"balances"},
        turns=[Turn(Stage.HEURISTICS, share=0.5), Turn(Stage.REST)],
        shapes={"straight"},
        objectives={"smoothing"},
        joins=None,
    ),
)
