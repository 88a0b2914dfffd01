"""What all the search's jobs on one problem share."""

import threading
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from alb_opt.balancing.search.convex.hardness import hardness_of
from alb_opt.balancing.search.convex.loads import Relaxation, has_convex_loads
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.kernel.fitting import LARGEST_SUM
from alb_opt.balancing.search.nets import Arrangement, Pruning
from alb_opt.balancing.search.prices import PriceTable
from alb_opt.balancing.search.ranking import style_for
from alb_opt.balancing.search.tasks import Tasks, enough_stations, tasks_of
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.grouping import merge_groups_on_one_leg
from alb_opt.core.incumbent import Incumbent

_MOST_PRICE_TABLES = 32


class SearchContext:
    """The problem with its groups merged, as arrays, and the way back to the incumbent.

    Times too fine for 64 bits are taken in coarser steps. Rounded down they still prove; rounded up they still fit.
    """

    def __init__(self, incumbent: Incumbent, budget: Budget, pruning: Pruning) -> None:
        self.incumbent = incumbent
        self.pruning = pruning
        self.merged = merge_groups_on_one_leg(incumbent.problem)
        self.problem = problem = self.merged.problem
        self.loses_no_balance = problem.layout.meets_each_worker_once or not incumbent.problem.constraints.groups
        """Whether merging the groups left every balance possible. If not, the search proves nothing."""
        self.has_pins = bool(problem.constraints.allowed)
        self.mirrors_pins = self.has_pins
        """Whether a search runs backwards among pins, which ties it to one station count."""
        self.enough_stations = enough_stations(problem)
        self.total_time = max(1, *map(sum, problem.least_rows))
        self.longest_time = max(map(max, problem.least_rows))
        self.divisor = ceil_div(self.total_time * (self.enough_stations + 2), LARGEST_SUM)
        self._seeds = np.random.SeedSequence(budget.seed)
        self._lock = threading.Lock()
        self.tasks = lru_cache(None)(self._tasks)
        self._shared_arrangement = lru_cache(None)(self._arrangement)
        self._price_tables: dict[int, PriceTable] = {}
        self.hardness: Array | None = None
        """Each task's. Only a line that is not settled at once gets it."""

    @cached_property
    def relaxation(self) -> Relaxation | None:
        whole = self.incumbent.problem
        return Relaxation(whole, self.problem, self.divisor) if has_convex_loads(whole) else None

    def heeds_hardness(self) -> bool:
        """Whether long tasks or rules make this line hard, rather than the last units of idle time."""
        problem, bound = self.problem, self.incumbent.bound
        if problem.station_range is None:
            cycle, stations = problem.cycle or 1, bound
        else:
            stations = problem.station_range[1]
            cycle = problem.least_cycle(stations)
        room = max(1, min(cycle, self.total_time) // self.divisor)
        return style_for(self.tasks(False), room, stations).hardness > 0

    def find_hardness(self, budget: Budget) -> None:
        """Where the cycle time is sought, one near the bound stands for all that are tried."""
        cycle = self.problem.cycle
        if cycle is None and (openings := self.incumbent.openings()):
            cycle = (3 * openings[0].shortest + openings[0].longest) // 4
        if cycle is not None and self.hardness is None and self.heeds_hardness() and self.relaxation is not None:
            self.hardness = hardness_of(self.relaxation.loads(cycle), budget)[np.argsort(self.relaxation.tasks.indices)]

    def every_task_can_stand(self) -> bool:
        """A merged group may be too long, or break a constraint by itself."""
        problem = self.problem
        too_long = problem.cycle is not None and self.longest_time > problem.cycle * problem.layout.most_copies
        return not too_long and not problem.constraints.bar_a_task

    def alike_cycles(self, cycle: int) -> range:
        """Cycle times at which a station holds the same loads as at this one."""
        return range(cycle, cycle + 1)

    def arrangement(self, backward: bool, round_up: bool, stations: int) -> Arrangement:
        """Without pins, one serves every station count."""
        if self.has_pins:
            return self._arrangement(backward, round_up, stations)
        return self._shared_arrangement(backward, round_up, self.enough_stations)

    def price_table(self, cycle: int) -> PriceTable:
        with self._lock:
            tables = self._price_tables
            if cycle not in tables:
                tables[cycle] = PriceTable(self.problem, cycle, self.relaxation if self.pruning.convex_loads else None)
                if longer := [other for other in tables if other > cycle]:
                    tables[cycle].inherit(tables[min(longer)])
                if len(tables) > _MOST_PRICE_TABLES:
                    del tables[next(iter(tables))]
            return tables[cycle]

    def random(self) -> np.random.Generator:
        with self._lock:
            return np.random.default_rng(self._seeds.spawn(1)[0])

    def best(self) -> Array | None:
        """The incumbent's station for each merged task."""
        assignment = self.incumbent.assignment
        return None if assignment is None else np.array(self.merged.shrink(assignment))

    def offer(self, stations: Sequence[int], source: str) -> bool:
        return self.incumbent.offer(self.merged.expand(stations), source)

    def _tasks(self, round_up: bool) -> Tasks:
        return tasks_of(self.problem, self.divisor, round_up)

    def _arrangement(self, backward: bool, round_up: bool, stations: int) -> Arrangement:
        tasks = self.tasks(round_up).within(range(stations))
        return Arrangement(tasks.mirrored() if backward else tasks, self.pruning)
