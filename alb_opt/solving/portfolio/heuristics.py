"""The methods in plain Python that give balances alone."""

import random
from dataclasses import replace
from typing import cast

from alb_opt.core.budget import Budget
from alb_opt.core.constraints import WorkerBudget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem
from alb_opt.heuristics.catalog import HEURISTICS, Heuristic
from alb_opt.heuristics.filling import supported_by
from alb_opt.heuristics.portfolio import warm_start
from alb_opt.heuristics.quick_balance import quick_balance
from alb_opt.solving.declarations import EXACT, NOT_SMALL, Method, Stage, Turn, has_none
from alb_opt.solving.simpler import all_copies, straight_line


def _draw_again(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """The model may be too large to find a first balance; the heuristics can always draw again."""
    seeds = random.Random(budget.seed)
    while not budget.spent:
        warm_start(problem, incumbent, replace(budget, seed=seeds.randrange(2**31 - 1)))


def _fill_stations(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.heuristics.shapes.filling import fill_stations

    fill_stations(problem, incumbent, budget)


def _price_machines(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.heuristics.machine_prices import price_machines

    price_machines(problem, incumbent, budget)


def _counts_stations_with_copies(problem: Problem) -> bool:
    return problem.layout.shape == "parallel" and problem.layout.counted == "stations"


def _counts_machines(problem: Problem) -> bool:
    """The priced beam knows nothing of moves."""
    return bool(problem.constraints.worker_budgets) and problem.constraints.move_budget is None


_START = Method("The warm start", warm_start, {"balances"}, [Turn(Stage.HEURISTICS)], {"straight"}, joins=EXACT)
_MACHINES = Method("The priced beam", _price_machines, {"balances"}, [], tasks=NOT_SMALL, fits=_counts_machines)

METHODS = (
    *(
        Method(
            f"The method {name!r}",
            heuristic,
            {"balances"},
            [Turn(Stage.FIRST_BALANCE)],
            {"straight"},
            keeps=supported_by(cast(Heuristic, heuristic).direction) | {WorkerBudget},
            joins=(),
            leads=name,
        )
        for name, heuristic in HEURISTICS.items()
    ),
    _START._replace(run=quick_balance, turns=[Turn(Stage.FIRST_BALANCE)]),
    _START,
    _START._replace(
        run=_fill_stations, shapes={"u", "parallel"}, fits=lambda problem: not _counts_stations_with_copies(problem)
    ),
    _START._replace(
        turns=[Turn(Stage.HEURISTICS, when=lambda real: has_none(real) or _counts_stations_with_copies(real.problem))],
        shapes={"parallel"},
        on=all_copies,
    ),
    _START._replace(
        run=_draw_again,
        turns=[Turn(Stage.REST, 0, share_without_balance=1, when=has_none)],
        fits=lambda problem: not problem.is_plain,
        joins=("auto",),
    ),
    _MACHINES._replace(turns=[Turn(Stage.SEARCH, 0.3, 60, 1, alongside=True)], shapes={"straight"}),
    # Under tight counts of machines, a long line's first good balance is mostly a straight one.
    _MACHINES._replace(turns=[Turn(Stage.STARTS, 0.25, 60, 0.6)], shapes={"u", "parallel", "shared"}, on=straight_line),
)
