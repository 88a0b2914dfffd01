"""A straight balance is one of every shape, and the straight line's engines are the strongest."""

from alb_opt.core.constraints import FixedPlace
from alb_opt.core.incumbent import Incumbent
from alb_opt.solving.declarations import EXACT, NOT_SMALL, Method, Stage, Turn
from alb_opt.solving.savings import solve_straight_briefly
from alb_opt.solving.scheduler import schedule, sketch
from alb_opt.solving.simpler import straight_line


def _may_help_sharing(incumbent: Incumbent) -> bool:
    """Workers who have a station each never wait, so a straight line is hard to beat for their number."""
    problem = incumbent.problem
    is_wanted = problem.layout.counted == "workers" or incumbent.balance is None
    return is_wanted and not problem.constraints.of_kind(FixedPlace)


_STRAIGHT = Method("Solving the straight line", schedule, {"balances"}, [], {"u", "parallel"}, on=straight_line)
_SHARED = _STRAIGHT._replace(shapes={"shared"}, joins=("auto", "search"))

METHODS = (
    _STRAIGHT._replace(run=sketch, turns=[Turn(Stage.FORMULAS, 1 / 3)], joins=EXACT),
    _STRAIGHT._replace(
        run=lambda _, incumbent, budget: solve_straight_briefly(incumbent, budget), turns=[Turn(Stage.STARTS)], on=None
    ),
    _STRAIGHT._replace(
        turns=[Turn(Stage.SIMPLER, 0.3, 60, tasks=NOT_SMALL), Turn(Stage.WHOLE_LINE, 0.5, tasks=NOT_SMALL)]
    ),
    _SHARED._replace(run=sketch, turns=[Turn(Stage.SECOND_LOOK, 0.1, when=_may_help_sharing)]),
    _SHARED._replace(turns=[Turn(Stage.STARTS, 0.1, 1, tasks=NOT_SMALL, when=_may_help_sharing)]),
)
