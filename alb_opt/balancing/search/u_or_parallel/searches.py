"""The search of a whole U-line, or of one with parallel stations: its net, and how it ranks."""

import math
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from alb_opt.balancing.bounds.u_or_parallel.packing import pricings_per_worker, station_capacities, time_step
from alb_opt.balancing.search import line_search
from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.line_search import MOST_TASKS_FOR_SMALL_PACE, LineSearch, Start, Target
from alb_opt.balancing.search.nets import Pruning, Ranks
from alb_opt.balancing.search.prices import PriceColumns, PriceTable
from alb_opt.balancing.search.ranking import SHORT_TASKS, ranks, style_for
from alb_opt.balancing.search.tree_search import Enumerator, Pace, TreeSearch
from alb_opt.balancing.search.u_or_parallel.kernel.arrays import new_station
from alb_opt.balancing.search.u_or_parallel.kernel.visits import advance
from alb_opt.balancing.search.u_or_parallel.nets import ShapeArrangement
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Constraints
from alb_opt.core.exact import ceil_div
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.straight import STRAIGHT
from alb_opt.core.layouts.u_shaped import UShaped
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem

_LOADS = Enumerator(advance, new_station)
# Workers times the cycle time must stay within 64 bits.
_LARGEST_TOTAL = 2**44
_LARGE_PACE = Pace(first_keep=6, first_steps=1_000, allowance=2_000, growth=1.8)
_COPY_PENALTY = 0.01
_RESTART_STYLE = SHORT_TASKS._replace(square=0.025, position=0.007)
_RESTART_PACE = Pace(first_keep=4, first_steps=4_000, allowance=4_000)
_LEAST_SHORT_PENALTY, _MOST_SHORT_PENALTY = 0.001, 0.04
_STEPS_PER_TASK_BEFORE_RESTART = 20_000.0


class ShapeContext(SearchContext):
    def __init__(self, incumbent: Incumbent, budget: Budget) -> None:
        super().__init__(incumbent, budget, Pruning())
        self.divisor = ceil_div(self.total_time, _LARGEST_TOTAL)
        # A U is its own mirror image, and pins count from the start of the line.
        self.has_mirror = not isinstance(self.problem.layout, UShaped) and not self.has_pins
        self.mirrors_pins = False
        self.by_falling_time = cache(lambda backward: ShapeArrangement(self.problem, backward, self.divisor))
        self.packing_prices = lru_cache(8)(self._packing_prices)
        self._budget = budget

    def alike_cycles(self, cycle: int) -> range:
        step, capacities = time_step(self.problem), list(enumerate(station_capacities(self.problem, cycle), 1))
        shortest = max(ceil_div(capacity * step, copies) for copies, capacity in capacities)
        return range(shortest, min(ceil_div((capacity + 1) * step, copies) for copies, capacity in capacities))

    def _packing_prices(self, cycle: int) -> PriceColumns:
        if self.problem.layout.most_copies > 1:
            return _PricesPerWorker(self.problem, cycle, self._budget)
        # Prices that rest on the straight line's precedence would not hold on a U, so the table is shown none.
        packing = replace(self.problem, precedence=Precedence([()] * self.problem.size), constraints=Constraints())
        return PriceTable(replace(packing, layout=STRAIGHT), cycle)


class _PricesPerWorker:
    """A `PriceTable` for stations with copies. It learns nothing more."""

    rounds = 0

    def __init__(self, problem: Problem, cycle: int, budget: Budget) -> None:
        step, capacities = time_step(problem), station_capacities(problem, cycle)
        rows = [[time // step for time in row] for row in problem.least_rows[:4]]
        pricings = [
            pricing for row in rows if any(row) for pricing in pricings_per_worker(row, capacities, budget, rounds=0)
        ]
        self.used = len(pricings)
        self._prices = np.array([pricing.prices for pricing in pricings], np.int64).reshape(-1, problem.size).T
        self._limits = np.array([pricing.worth for pricing in pricings], np.int64)

    def snapshot(self, tasks: Array) -> tuple[Array, Array]:
        return self._prices[tasks], self._limits

    def learn(self, tasks: Array, stations: int, budget: Budget) -> bool:
        return False


class ShapeSearch(LineSearch):
    """Odd variants run backwards where that makes another search. Beyond the first, or two, rankings are random."""

    _context: ShapeContext

    def __init__(self, context: ShapeContext, target: Target, variant: int, copy_penalty: float = _COPY_PENALTY):
        backward, randomised = context.has_mirror and bool(variant % 2), variant > context.has_mirror
        # Rounded down, a cycle would lose time with each copy, so the rounded line would be no relaxation.
        super().__init__(context, target, backward=backward, randomised=randomised, round_up=True)
        self._copy_penalty = copy_penalty
        self._patience = _STEPS_PER_TASK_BEFORE_RESTART * context.problem.size

    def _begin(self, target: Target, memory: int) -> Start:
        context, rng = self._context, self._rng
        cycle = max(1, context.alike_cycles(target.cycle)[0])
        arrangement, table = context.by_falling_time(self._backward), context.packing_prices(cycle)
        order, room = arrangement.tasks.indices, max(1, cycle // context.divisor)
        style, copy_penalty = style_for(arrangement.tasks, room, target.stations), self._copy_penalty
        pace = line_search.SMALL_PACE if len(order) <= MOST_TASKS_FOR_SMALL_PACE else _LARGE_PACE
        most_steps = math.inf
        if self._randomised:
            copy_penalty *= rng.lognormal(0, 0.5)
            if style == SHORT_TASKS:
                # Among short tasks, a last station is saved by luck in filling every gap, so fresh starts pay.
                self._patience *= 1.1
                penalty = math.exp(rng.uniform(math.log(_LEAST_SHORT_PENALTY), math.log(_MOST_SHORT_PENALTY)))
                style, pace, most_steps = _RESTART_STYLE._replace(short_penalty=penalty), _RESTART_PACE, self._patience
            style = style.randomised(rng)
        net = arrangement.net(room, ranks(arrangement, room, style, rng), *table.snapshot(order))
        net = net._replace(copy_penalty=float(copy_penalty))
        return Start(TreeSearch(net, target.stations, memory, pace, _LOADS, target.caps), order, table, most_steps)


def exercise() -> None:
    """Call the kernel once."""
    arrangement = ShapeArrangement(Problem(("a", "b"), ((1, 1),), Precedence([[], [0]]), layout=UShaped()))
    net = arrangement.net(2, Ranks(np.ones(2)), np.ones((2, 1)), np.array([2]))
    TreeSearch(net, 1, 10**6, Pace(), _LOADS).run(1_000)
