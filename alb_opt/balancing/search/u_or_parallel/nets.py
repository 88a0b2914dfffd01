"""From a U-line, or one with parallel stations, to the kernel's net."""

from dataclasses import replace

import numpy as np

from alb_opt.balancing.search.kernel.arrays import Array, Net
from alb_opt.balancing.search.nets import MOST_TASKS_FOR_DOMINANCE, Arranged, Ranks, bit_rows, deadlines_of
from alb_opt.balancing.search.tasks import tasks_of
from alb_opt.core.layouts.u_shaped import UShaped
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem

_PIN_BONUS = 0.5


class ShapeArrangement(Arranged):
    """Tasks by falling time, so that those that fit a gap are the last ones. The problem has no groups.

    With a `divisor`, times are rounded up, which makes a harder line: good for finding balances, but not for proofs.
    """

    def __init__(self, problem: Problem, backward: bool = False, divisor: int = 1) -> None:
        if backward:
            problem = replace(problem, precedence=problem.precedence.reversed)
        self._is_u, self._most_copies = isinstance(problem.layout, UShaped), problem.layout.most_copies
        exact = problem.precedence.positional_weights(problem.least_times)
        if self._is_u:
            exact = list(map(max, exact, problem.precedence.reversed.positional_weights(problem.least_times)))
        tasks, heaviest = tasks_of(problem, divisor, round_up=True), max(exact) or 1
        weights = np.array([exact[task] / heaviest for task in tasks.indices.tolist()])
        order, wanted_by = np.lexsort((-weights, -tasks.times[:, 0])), deadlines_of(tasks)
        # On a U, a task may follow a pinned one at an earlier station, so only the pin itself is a deadline.
        deadlines = deadlines_of(tasks._replace(arcs=tasks.arcs[:0])) if self._is_u else wanted_by
        super().__init__(tasks, order, weights, deadlines)
        self._pin_bonuses = _PIN_BONUS * np.maximum(0, 1 - wanted_by[order] / len(self._allowed))
        predecessors: list[list[int]] = [[] for _ in order]
        for earlier, later in self.tasks.arcs.tolist():
            predecessors[later].append(earlier)
        precedence = Precedence(predecessors)
        self._dominators = self._find_dominators(precedence)
        self._exit_dominators = self._find_dominators(precedence.reversed) if self._is_u else self._dominators

    def net(self, cycle: int, ranks: Ranks, prices: Array, price_limits: Array) -> Net:
        """`ranks` and `prices` are in this arrangement's order."""
        prices, price_limits = np.ascontiguousarray(prices, np.int64), np.ascontiguousarray(price_limits, np.int64)
        net = self._net(cycle, ranks, prices, price_limits, self._most_copies)
        scores = ranks.scores + self._pin_bonuses
        return net._replace(
            is_u=self._is_u,
            exit_dominators=self._exit_dominators,
            scores=scores,
            score_rates=np.maximum.accumulate((scores / np.maximum(net.times, 1))[::-1])[::-1].copy(),
            numbers_stations=net.has_pins,
        )

    def _find_dominators(self, precedence: Precedence) -> Array:
        """A task has all of another's followers if it comes before each of that one's successors."""
        size = len(precedence)
        if size > MOST_TASKS_FOR_DOMINANCE:
            return bit_rows([], size)
        forerunners, of_class, sets = precedence.reversed.followers, {0: 0}, []
        for task, kind in enumerate(self.tasks.classes().tolist()):
            found = of_class.get(kind, 0)
            for later in precedence.successors[task]:
                found &= forerunners[later]
            sets.append(found)
            if kind:
                of_class[kind] = of_class.get(kind, 0) | 1 << task
        return bit_rows(sets, size)
