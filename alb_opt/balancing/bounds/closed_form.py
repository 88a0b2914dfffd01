"""Bounds that take one pass over the tasks. They import nothing heavy, as most small lines end here."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

from alb_opt.balancing.bounds.pricing import Packing, Pricing
from alb_opt.core.exact import ceil_div


def capacity(times: Sequence[int], cycle: int) -> Pricing:
    """The total time over the cycle time."""
    return Pricing(times, cycle)


def fractions(times: Sequence[int], cycle: int, parts: int) -> Pricing:
    """Count whole halves, thirds or smaller `parts` of the cycle in each task.

    A task that is an exact number of parts keeps its share of the cycle. Any other rounds down to whole parts, each
    worth 1 / (parts − 1) of a station: a load that holds such a task has room for at most parts − 1 whole ones.

    Fekete and Schepers (2001), "New classes of fast lower bounds for bin packing problems", Mathematical Programming
    91(1), 11-31.
    """
    prices = []
    for time in times:
        pieces, rest = divmod(parts * time, cycle)
        prices.append(pieces * (parts if rest else parts - 1))
    return Pricing(prices, parts * (parts - 1))


def halves(times: Sequence[int], cycle: int) -> Pricing:
    return fractions(times, cycle, 2)


def thirds(times: Sequence[int], cycle: int) -> Pricing:
    return fractions(times, cycle, 3)


def threshold(times: Sequence[int], cycle: int) -> Pricing:
    """Ignore tasks below the best threshold; one that leaves less room than that fills its station.

    Such a task can share a station only with ignored ones, so no load is worth more than the cycle. This is the bound
    L2 of Martello and Toth (1990), "Lower bounds and reduction procedures for the bin packing problem", Discrete
    Applied Mathematics 28(1), 59-70.
    """
    packing = Packing(times, cycle)
    room, weights = packing.capacity, sorted(packing.weights)
    total_before = [0, *accumulate(weights)]

    def total_price(least: int) -> int:
        first, beyond = bisect_left(weights, least), bisect_right(weights, room - least)
        return total_before[beyond] - total_before[first] + (len(weights) - beyond) * room

    # The total changes only where the threshold passes a size, or the room that a size leaves.
    candidates = {min(size, room - size + 1) for size in packing.sizes}
    least = max(sorted(size for size in candidates if 2 * size <= room + 1), key=total_price, default=0)
    return packing.pricing(
        {size: room if size > room - least else size for size in packing.sizes if size >= least}, room
    )


def precedence_bound(heads: Sequence[int], tails: Sequence[int], cycle: int) -> tuple[int, int]:
    """The most stations that one task's forerunners and followers need around it, and that task.

    A head is a task's time plus all its forerunners', and a tail the same with its followers. The stations that the
    head needs and those that the tail needs have only the task's own in common.
    """
    return max(
        (max(1, ceil_div(head, cycle)) + max(1, ceil_div(tail, cycle)) - 1, task)
        for task, (head, tail) in enumerate(zip(heads, tails, strict=True))
    )


CLOSED_FORMS = {"capacity": capacity, "halves": halves, "thirds": thirds, "threshold": threshold}
