"""The arrays of the station that is being filled. The net's tasks are numbered by falling time."""

from typing import NamedTuple

import numpy as np

from alb_opt.balancing.search.kernel.arrays import KEPT, VISIT, Array, Net, integers, record, words_for

FRAME = record(
    idle=np.int64,
    most_idle=np.int64,  # a load that ends with more idle time is useless or not maximal
    score=np.float64,
    taken=np.int64,
    enters=np.bool_,  # the taken task had all its predecessors done
)

FILLING = record(
    **VISIT,
    number=np.int64,  # the stations before this one
    unfinished=np.int64,
    work=np.int64,  # the time of the unfinished tasks
)


class ShapeStation(NamedTuple):
    """The station being filled. There is a frame, and a row of each array below it, for each task taken."""

    filling: Array
    missing_before: Array
    """For each task, its predecessors that are neither finished nor taken."""
    missing_after: Array
    """The same for successors. Off a U it is one too high, and so never frees a task."""
    prices_left: Array
    """For each packing bound, the price of the unfinished tasks."""
    kept: Array
    kept_loads: Array
    frames: Array
    free: Array
    """The tasks that are free, allowed here and not taken."""
    alive: Array
    """Those of them that have not been tried."""
    usage: Array


def new_station(net: Net, most_kept: int) -> ShapeStation:
    size, words = len(net.times), words_for(len(net.times))
    # No load has more tasks than the shortest ones that fit together.
    frames = 1 + int(np.searchsorted(np.cumsum(net.times[::-1]), net.most_copies * net.cycle, side="right"))
    filling = np.zeros(1, FILLING)
    filling["words"] = words
    return ShapeStation(
        filling=filling,
        missing_before=integers(size),
        missing_after=integers(size),
        prices_left=integers(len(net.price_limits)),
        kept=np.empty(most_kept, KEPT),
        kept_loads=np.empty((most_kept, words), np.int64),
        frames=np.zeros(frames, FRAME),
        free=integers(frames, words),
        alive=integers(frames, words),
        usage=integers(frames * len(net.rules.limits)),
    )
