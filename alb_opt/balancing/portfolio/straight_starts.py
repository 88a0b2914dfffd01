"""A straight balance is one of every shape, and the straight line's engines are the strongest."""

from functools import partial

from alb_opt.balancing.declarations import EXACT, NOT_SMALL, Method, Stage, Turn
from alb_opt.balancing.savings import solve_straight_briefly
from alb_opt.balancing.scheduler import schedule, sketch
from alb_opt.balancing.simpler import straight_line
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import FixedPlace
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem


def _may_help_sharing(incumbent: Incumbent) -> bool:
    """Workers who have a station each never wait, so a straight line is hard to beat for their number."""
    problem = incumbent.problem
    is_wanted = problem.layout.counted == "workers" or incumbent.balance is None
    return is_wanted and not problem.constraints.of_kind(FixedPlace)


def _briefly(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    solve_straight_briefly(incumbent, budget)


_start = partial(Method, "Solving the straight line", gives={"balances"}, on=straight_line)
_for_sharing = partial(_start, shapes={"shared"}, joins={"auto", "search"})

METHODS = (
    _start(sketch, turns=[Turn(Stage.FORMULAS, share=0.3)], shapes={"u", "parallel"}, joins=EXACT),
    _start(_briefly, turns=[Turn(Stage.STARTS)], shapes={"u", "parallel"}, on=None),
    _start(
        schedule,
        turns=[Turn(Stage.SIMPLER, share=0.3, most_seconds=60), Turn(Stage.WHOLE_LINE, share=0.5)],
        shapes={"u", "parallel"},
        tasks=NOT_SMALL,
    ),
    _for_sharing(sketch, turns=[Turn(Stage.SECOND_LOOK, share=0.1, when=_may_help_sharing)]),
    _for_sharing(
        schedule, turns=[Turn(Stage.STARTS, share=0.1, most_seconds=1, when=_may_help_sharing)], tasks=NOT_SMALL
    ),
)
