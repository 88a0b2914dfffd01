"""The workpiece passes each station twice: on the entry leg going out, and on the exit leg coming back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from alb_opt.core.balance import Balance, StationPlan
from alb_opt.core.layouts.base import Layout, is_workable_order
from alb_opt.core.precedence import Precedence

if TYPE_CHECKING:
    from alb_opt.core.problem import Problem


@dataclass(frozen=True, kw_only=True)
class UShaped(Layout):
    shape = "u"

    def is_workable(self, problem: "Problem", balance: Balance) -> bool:
        stations = balance.stations
        if any(len(station.loads) != 1 or station.copies != 1 for station in stations):
            return False
        way_out = [task for station in stations for task in station.loads[0] if task not in station.exit_leg]
        way_back = [task for station in reversed(stations) for task in station.loads[0] if task in station.exit_leg]
        return is_workable_order(problem.precedence, way_out + way_back)

    def balance_of(self, problem: "Problem", station_of: Sequence[int]) -> Balance:
        leaving = exit_leg(problem.precedence, station_of)
        loads = super().balance_of(problem, station_of).loads()
        return Balance(tuple(StationPlan((load,), frozenset(leaving.intersection(load))) for load in loads))


def exit_leg(precedence: Precedence, station_of: Sequence[int]) -> set[int]:
    """The tasks that cannot be done on the way out. If any choice of legs works, this one does."""
    leaving: set[int] = set()
    for task in precedence.order:
        for before in precedence.predecessors[task]:
            if before in leaving or station_of[before] > station_of[task]:
                leaving.add(task)
    return leaving
