"""One narrow round of the search over some stations in a row, while the rest of the line stays as it is."""

import numpy as np

from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.nets import Arrangement, Pruning
from alb_opt.balancing.search.prices import FIRST_COLUMNS
from alb_opt.balancing.search.ranking import Style, ranks
from alb_opt.balancing.search.tasks import Tasks
from alb_opt.balancing.search.tree_search import SLICE, Pace, TreeSearch
from alb_opt.core.budget import Budget

# Comparing markings pays in a proof, not in a single narrow round. Where tasks have homes, a swap may cost a move.
_PRUNING = Pruning(better_markings=False)
_PRUNING_WITH_HOMES = Pruning(better_markings=False, dominance=False)


class StretchSolver:
    """At one cycle time. It proves nothing, and threads may share it."""

    def __init__(self, context: SearchContext, cycle: int, memory: int) -> None:
        self.room = max(1, cycle // context.divisor)
        self._context, self._memory = context, memory
        self._table = context.price_table(cycle)

    def solve(
        self,
        tasks: Tasks,
        stretch: range,
        style: Style,
        pace: Pace,
        rng: np.random.Generator,
        budget: Budget,
        *,
        backward: bool,
        stay_bonus: float = 0,
    ) -> tuple[Array | None, int]:
        """Each task's station within the stretch, counted from 0, if the round places them all; and the steps taken.

        It looks for the fewest stations. With a bonus for staying at home, it takes its first balance instead.
        """
        own = tasks._replace(indices=np.arange(len(tasks.indices))).within(stretch)
        arrangement = Arrangement(own.mirrored() if backward else own, _PRUNING_WITH_HOMES if stay_bonus else _PRUNING)
        order, known = arrangement.tasks.indices, self._context.hardness
        hardness = None if known is None else known[tasks.indices[order]]
        ranking = ranks(arrangement, self.room, style.randomised(rng), rng, hardness)._replace(stay_bonus=stay_bonus)
        prices = self._table.prices[tasks.indices[order], :FIRST_COLUMNS]
        net = arrangement.net(self.room, ranking, prices, self._table.price_limits[:FIRST_COLUMNS])
        tree, found = TreeSearch(net, len(stretch), self._memory, pace), None
        while not (tree.ended or tree.rounds or budget.spent or (stay_bonus and found is not None)):
            stations = tree.run(SLICE, until_round=1)
            found = found if stations is None else stations
        if found is None:
            return None, tree.steps
        if backward:
            # Pins and homes were mirrored about the end of the stretch, however few stations were then filled.
            found = (len(stretch) - 1 if tasks.allowed or stay_bonus else found.max()) - found
        return found[np.argsort(order)], tree.steps
