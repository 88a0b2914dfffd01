"""The search of a whole straight line: its net, and how it ranks."""

import math

import numpy as np

from alb_opt.balancing.bounds.tightening import stations_needed
from alb_opt.balancing.search import line_search
from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.line_search import MOST_TASKS_FOR_SMALL_PACE, LineSearch, Start, Target
from alb_opt.balancing.search.ranking import CONSTRAINED_TASKS, LONG_TASKS, SHORT_TASKS, ranks, style_for
from alb_opt.balancing.search.recording import record_misfit, record_search
from alb_opt.balancing.search.tree_search import SLICE, Pace, TreeSearch

_LARGE_PACE = Pace(first_keep=6, first_steps=4_000, allowance=2_000, growth=1.8)
# Among many pins, a search gets stuck at one deadline that another ranking passes with ease.
_MANY_PINS = 0.05
_STYLES_AMONG_PINS = SHORT_TASKS, SHORT_TASKS, CONSTRAINED_TASKS, LONG_TASKS
_STEPS_PER_TASK_BEFORE_RESTART = 3_000


class StraightSearch(LineSearch):
    """Even variants run forwards and odd ones backwards. Beyond the first two, the ranking is randomised."""

    def __init__(self, context: SearchContext, target: Target, variant: int) -> None:
        super().__init__(context, target, backward=bool(variant % 2), randomised=variant > 1)
        self._hardness = context.hardness
        """What the ranking was made with."""
        self._restarts = len(context.problem.constraints.allowed) > _MANY_PINS * context.problem.size
        self._patience = max(5.0 * SLICE, _STEPS_PER_TASK_BEFORE_RESTART * context.problem.size)

    def _is_outdated(self) -> bool:
        return self._hardness is not self._context.hardness

    def _begin(self, target: Target, memory: int) -> Start:
        context, problem = self._context, self._context.problem
        stations, cycle, _ = target
        arrangement = context.arrangement(self._backward, self._round_up, stations)
        order, table = arrangement.tasks.indices, context.price_table(cycle)
        precedence = problem.precedence.reversed if self._backward else problem.precedence
        tails = np.max([stations_needed(precedence, times, cycle) for times in problem.least_rows], axis=0)
        room = max(1, cycle // context.divisor)
        style, most_steps = style_for(arrangement.tasks, room, stations), math.inf
        if self._restarts:
            # Wasting the least time is the surest way to a first balance.
            is_first_try = context.incumbent.balance is None and not self._randomised
            style = SHORT_TASKS if is_first_try else _STYLES_AMONG_PINS[self._rng.integers(len(_STYLES_AMONG_PINS))]
            # Each start gets longer, so a proof still comes, at a few times the cost.
            most_steps, self._patience = self._patience, 1.5 * self._patience
        if self._randomised:
            style = style.randomised(self._rng)
        self._hardness = context.hardness
        hardness = None if self._hardness is None else self._hardness[order]
        ranking = ranks(arrangement, room, style, self._rng, hardness)
        net = arrangement.net(room, ranking, *table.snapshot(order), tails[order])
        is_large = problem.size > MOST_TASKS_FOR_SMALL_PACE
        if is_large and hardness is not None and not context.has_pins:
            # No proof is in reach, and the ranking already shuns what these two rules would cut off.
            net = net._replace(
                compares_markings=False, prices=net.prices[:, :0].copy(), price_limits=net.price_limits[:0]
            )
        self._cycle, self._table = cycle, table
        tree = TreeSearch(net, stations, memory, _LARGE_PACE if is_large else line_search.SMALL_PACE)
        return Start(tree, order, table, most_steps)

    def _record(self, start: Start) -> None:
        if self._context.incumbent.recording:
            record_search(self._context, start.tree, self._cycle, self._backward, start.order, self._table)

    def _refute_by_longest_task(self, too_short: Target) -> None:
        if self._context.incumbent.recording:
            record_misfit(self._context, too_short.cycle)
        super()._refute_by_longest_task(too_short)
