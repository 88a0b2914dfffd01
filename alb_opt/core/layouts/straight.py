"""The workpiece passes each station once, and each station has one worker."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from alb_opt.core.balance import Balance
from alb_opt.core.layouts.base import Layout, is_workable_order

if TYPE_CHECKING:
    from alb_opt.core.problem import Problem


@dataclass(frozen=True, kw_only=True)
class Straight(Layout):
    """The line of the simple assembly line balancing problem."""

    shape = "straight"
    meets_each_worker_once = True

    def is_workable(self, problem: "Problem", balance: Balance) -> bool:
        if any(len(station.loads) != 1 or station.exit_leg or station.copies != 1 for station in balance.stations):
            return False
        return is_workable_order(problem.precedence, (task for load in balance.loads() for task in load))


STRAIGHT = Straight()
