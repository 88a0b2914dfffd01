"""The search over trial cycle times that turns a type 1 heuristic into one for type 2 (as in Kılınççı's FSb-2).

Kılınççı, "Petri net-based algorithm for maximizing production rate in assembly lines", doi:10.17341/gazimmfd.514759.
"""

from collections.abc import Callable

from alb_opt.balancing.heuristics.filling import Outcome, Trial
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.incumbent import Opening

RESOLUTION = 10**6
"""Cycle times closer than one part in this many are not told apart, so that fine units cost no more trials."""


def search_cycle(attempt: Callable[[Trial], Outcome], opening: Opening, budget: Budget, patience: int = 64) -> None:
    """Raise the cycle time by ⌈excess / m⌉ after each failure, then bisect below the first success.

    That rule can crawl, so after `patience` failures each rise is at least twice the one before.
    """
    stations, cycle, longest = opening
    shortest, rise = cycle, 0
    while (outcome := attempt(Trial(cycle, stations))).assignment is None:
        if cycle >= longest or budget.spent:
            return
        patience -= 1
        rise = max(ceil_div(outcome.excess, stations), 1 + cycle // RESOLUTION, 2 * rise if patience < 0 else 0)
        shortest, cycle = cycle + 1, min(longest, cycle + rise)
    while cycle - shortest > cycle // RESOLUTION and not budget.spent:
        middle = (shortest + cycle) // 2
        if attempt(Trial(middle, stations)).assignment is None:
            shortest = middle + 1
        else:
            cycle = middle
