"""Bounds that take one pass over the tasks. They import nothing heavy, as most small lines end here."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

from alb_opt.bounds.pricing import Packing, Pricing
from alb_opt.core.exact import ceil_div


def capacity(times: Sequence[int], cycle: int) -> Pricing:
    """The total time over the cycle time."""
    return Pricing(times, cycle)


def fractions(times: Sequence[int], cycle: int, parts: int) -> Pricing:
    """Count whole halves, thirds or smaller `parts` of the cycle in each task (Fekete and Schepers, 2001)."""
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

    This is Martello and Toth's (1990) second bound.
    """
    packing = Packing(times, cycle)
    room, weights = packing.capacity, sorted(packing.weights)
    total_before = [0, *accumulate(weights)]

    def total_price(least: int) -> int:
        first, beyond = bisect_left(weights, least), bisect_right(weights, room - least)
        return total_before[beyond] - total_before[first] + (len(weights) - beyond) * room

    candidates = {min(size, room - size + 1) for size in packing.sizes}
    least = max(sorted(size for size in candidates if 2 * size <= room + 1), key=total_price, default=0)
    return packing.pricing(
        {size: room if size > room - least else size for size in packing.sizes if size >= least}, room
    )


def precedence_bound(heads: Sequence[int], tails: Sequence[int], cycle: int) -> tuple[int, int]:
    """The most stations that one task's forerunners and followers need around it, and that task."""
    return max(
        (max(1, ceil_div(head, cycle)) + max(1, ceil_div(tail, cycle)) - 1, task)
        for task, (head, tail) in enumerate(zip(heads, tails, strict=True))
    )


CLOSED_FORMS = {"capacity": capacity, "halves": halves, "thirds": thirds, "threshold": threshold}
