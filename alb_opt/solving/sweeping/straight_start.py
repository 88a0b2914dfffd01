"""The straight line's staircase as a start for shared stations, whose own methods need more time than a step gets."""

from fractions import Fraction

from alb_opt.core.budget import Budget
from alb_opt.core.constraints import FixedPlace
from alb_opt.core.failures import may_fail
from alb_opt.core.layouts.shared import Shared, one_worker_each
from alb_opt.core.problem import Problem
from alb_opt.core.progress import ProgressCallback
from alb_opt.solving.scheduler import schedule, sketch
from alb_opt.solving.simpler import straightened
from alb_opt.solving.sweeping.climbing import Climb
from alb_opt.solving.sweeping.ledger import Ledger

_SHARE = 0.5


def start_from_straight_line(
    problem: Problem, shortest: Fraction, ledger: Ledger, budget: Budget, progress: ProgressCallback | None
) -> None:
    """Workers who have a station each never wait. Only balances pass to `ledger`; the bounds do not hold there."""
    layout = problem.layout
    if not isinstance(layout, Shared) or layout.counted != "workers" or problem.constraints.of_kind(FixedPlace):
        return
    straight = straightened(problem)
    own = Ledger(straight, budget.clock)
    climb = Climb(straight, shortest // straight.unit, own, progress)
    with may_fail("The straight line's staircase", budget):
        climb.climb(schedule, sketch, budget.part(_SHARE * budget.remaining))
    for corner in own.corners:
        incumbent = ledger.incumbent_for(problem.on_stations(corner.size))
        if incumbent.offer(one_worker_each(problem, corner.balance), "straight line"):
            ledger.learn(incumbent)
