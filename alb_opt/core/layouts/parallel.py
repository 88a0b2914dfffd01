"""A station may be built several times. Its copies take workpieces in turn, so each has that many cycles for one."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from alb_opt.core.balance import Balance, StationPlan
from alb_opt.core.exact import ceil_div
from alb_opt.core.layouts.base import Layout, is_workable_order

if TYPE_CHECKING:
    from alb_opt.core.problem import Problem


@dataclass(frozen=True, kw_only=True)
class Parallel(Layout):
    """Times are scaled so that every count of copies divides them, which makes each station's time exact."""

    shape = "parallel"
    meets_each_worker_once = True
    copies: int
    """The most of one station."""

    def is_workable(self, problem: "Problem", balance: Balance) -> bool:
        for station in balance.stations:
            if len(station.loads) != 1 or station.exit_leg or not 1 <= station.copies <= self.copies:
                return False
        order = (task for load in balance.loads() for task in load)
        return _keeps_worker_budgets(problem, balance) and is_workable_order(problem.precedence, order)

    def balance_of(self, problem: "Problem", station_of: Sequence[int]) -> Balance:
        """Each station has the fewest copies that hold the cycle time: the given one, or else the shortest possible."""
        stations = problem.station_count(station_of) if self.counted == "stations" else max(station_of) + 1
        loads = list(Balance.of_assignment(station_of, problem.precedence.order, stations).loads())
        work = [max(problem.load_times(load)) for load in loads]

        def built_for(cycle: int) -> Balance:
            copies = [min(max(1, ceil_div(time, cycle or 1)), self.copies) for time in work]
            return Balance(tuple(StationPlan((load,), copies=count) for load, count in zip(loads, copies, strict=True)))

        if problem.cycle is not None:
            return built_for(problem.cycle)
        # The cycle time is that of some station. A longer one never takes more copies, so bisection finds the least.
        shortest = ceil_div(max(work), self.copies)
        station_times = {ceil_div(time, count) for time in work for count in range(1, self.copies + 1)}
        cycles = sorted(cycle for cycle in station_times if cycle >= shortest)
        first = bisect_left(cycles[:-1], True, key=lambda cycle: self._is_affordable(problem, built_for(cycle)))
        return built_for(cycles[first])

    def _is_affordable(self, problem: "Problem", balance: Balance) -> bool:
        assert problem.station_range is not None
        return self.count(balance) <= problem.station_range[1] and _keeps_worker_budgets(problem, balance)

    def station_time(self, problem: "Problem", station: StationPlan, model: int) -> int:
        return ceil_div(super().station_time(problem, station, model), station.copies)

    def workers_at(self, station: StationPlan) -> int:
        return station.copies

    @property
    def most_workers(self) -> int:
        return self.copies

    @property
    def most_copies(self) -> int:
        return self.copies


def _keeps_worker_budgets(problem: "Problem", balance: Balance) -> bool:
    """Each copy of a station needs machines of its own."""
    for budget in problem.constraints.worker_budgets:
        holders = {balance.station_of[task] for task in budget.tasks}
        if sum(balance.stations[station].copies for station in holders) > budget.limit:
            return False
    return True
