"""The methods in plain Python that give balances alone."""

import random
from dataclasses import replace
from functools import partial
from typing import cast

from alb_opt.balancing.declarations import EXACT, NOT_SMALL, Method, Stage, Turn, counts_stations_with_copies, has_none
from alb_opt.balancing.heuristics.catalog import HEURISTICS, Heuristic
from alb_opt.balancing.heuristics.filling import supported_by
from alb_opt.balancing.heuristics.quick_balance import quick_balance
from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.balancing.simpler import all_copies, straight_line
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import WorkerBudget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem


def _draw_again(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """The model may be too large to find a first balance; the heuristics can always draw again."""
    seeds = random.Random(budget.seed)
    while not budget.spent:
        warm_start(problem, incumbent, replace(budget, seed=seeds.randrange(2**31 - 1)))


def _fill_stations(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.heuristics.u_or_parallel import fill_stations

    fill_stations(problem, incumbent, budget)


def _price_machines(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.heuristics.machine_prices import price_machines

    price_machines(problem, incumbent, budget)


def _counts_machines(problem: Problem) -> bool:
    """The priced beam knows nothing of moves."""
    return bool(problem.constraints.worker_budgets) and problem.constraints.move_budget is None


def _needs_all_copies(incumbent: Incumbent) -> bool:
    return has_none(incumbent) or counts_stations_with_copies(incumbent.problem)


def _named(name: str, heuristic: Heuristic) -> Method:
    return Method(
        f"The method {name!r}",
        heuristic,
        gives={"balances"},
        turns=[Turn(Stage.FIRST_BALANCE)],
        shapes={"straight"},
        keeps=supported_by(heuristic.direction) | {WorkerBudget},
        joins=(),
        leads=name,
    )


_start = partial(Method, "The warm start", gives={"balances"}, joins=EXACT)
_priced_beam = partial(
    Method, "The priced beam", _price_machines, gives={"balances"}, tasks=NOT_SMALL, fits=_counts_machines
)

METHODS = (
    *(_named(name, cast(Heuristic, heuristic)) for name, heuristic in HEURISTICS.items()),
    _start(quick_balance, turns=[Turn(Stage.FIRST_BALANCE)], shapes={"straight"}),
    _start(warm_start, turns=[Turn(Stage.HEURISTICS)], shapes={"straight"}),
    _start(
        _fill_stations,
        turns=[Turn(Stage.HEURISTICS)],
        shapes={"u", "parallel"},
        fits=lambda problem: not counts_stations_with_copies(problem),
    ),
    _start(warm_start, turns=[Turn(Stage.HEURISTICS, when=_needs_all_copies)], shapes={"parallel"}, on=all_copies),
    _start(
        _draw_again,
        turns=[Turn(Stage.REST, share=0, share_without_balance=1, when=has_none)],
        shapes={"straight"},
        joins={"auto"},
    ),
    _priced_beam(
        turns=[
            Turn(Stage.SEARCH, share=0.3, most_seconds=60, share_without_balance=1, alongside=True),
            Turn(Stage.REST),
        ],
        shapes={"straight"},
    ),
    # Under tight counts of machines, a long line's first good balance is mostly a straight one.
    _priced_beam(
        turns=[Turn(Stage.STARTS, share=0.25, most_seconds=60, share_without_balance=0.6)],
        shapes={"u", "parallel", "shared"},
        on=straight_line,
    ),
)
