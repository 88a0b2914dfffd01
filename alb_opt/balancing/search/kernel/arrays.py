"""The arrays that the kernel works on. Python allocates them; the kernel keeps all its state in them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from alb_opt.balancing.search.kernel.fitting import LoadRules

Array = NDArray[Any]
AnyStation = Any
"""Either enumerator's station. Each has `filling` with the fields of `VISIT`, `frames`, `kept` and `kept_loads`."""

MOST_LEVELS = 32_000
"""A node holds its level in 16 bits."""
MOST_CANDIDATES = 1024
MOST_SUMS = 1 << 14
"""Longer cycles share one bit of the subset-sum table between several sums."""


class Net(NamedTuple):
    """A line read in one direction, at one cycle time, with its tasks in the order that its enumerator needs."""

    cycle: int
    times: Array
    input_start: Array
    inputs: Array
    """Task j's direct predecessors are inputs[input_start[j]:input_start[j + 1]]."""
    output_start: Array
    outputs: Array
    dominators: Array
    """For each task, the set of earlier tasks that could take its place by Jackson's rule."""
    has_pins: bool
    allowed: Array
    """For each station, the set of tasks that may stand there. The last row serves all later stations."""
    deadlines: Array
    """The last station at which each task can stand."""
    prices: Array
    """A column of prices for each packing bound."""
    price_limits: Array
    """For each column, the most that a station can hold for each of its workers."""
    scores: Array
    """What finishing the task adds to a marking's rank."""
    has_constraints: bool
    constrained: Array
    """Whether other tasks can keep the task out of a load by anything but the first model's time."""
    other_models: int
    rules: LoadRules
    """Its first columns are the times of the other models that must fit."""
    conflicts: Array
    """For each task, the set of those with which it may not share a station. No rows if there are none."""
    remembers: bool = True

    # On a straight line alone:
    dominated: Any = None
    """The reverse of `dominators`: the set of later tasks whose place the task could take."""
    tails: Any = None
    """The task's tail: the fewest stations from its own to the end of the line."""
    homes: Any = None
    """The station where the task stands today, or a number below zero. With any home, the search proves nothing."""
    stays: Any = None
    """The moves that the task saves by standing there: more than one for a group."""
    stay_bonus: float = 0.0
    """What each of those adds to the rank. Zero if no task has a home."""
    checks_time: bool = True
    checks_sums: bool = True
    keeps_maximal: bool = True
    compares_markings: bool = True

    # On a U-line or with parallel stations alone:
    is_u: bool = False
    most_copies: int = 1
    exit_dominators: Any = None
    """As `dominators`, on the exit leg. Neither has rows where dominance is not used."""
    score_rates: Any = None
    """The most score for each unit of time, among the task and all shorter ones."""
    copy_penalty: float = 0.0
    """What each extra copy takes off the rank."""
    numbers_stations: bool = False
    """Whether the stations so far matter apart from their workers. A marking then has them as a last word."""


def record(**fields: type) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


NODE = record(
    parent=np.int32,
    child=np.int32,  # with the sibling, it links the level's heap
    sibling=np.int32,
    rank=np.float32,
    level=np.int16,  # the stations so far, each counted once for each of its copies
    effort=np.int16,  # the expansions that were cut short
    stays=np.int16,  # the finished tasks that stand at their homes
)

CURSOR = record(
    target=np.int64,  # the highest level that a balance may have
    most_stations=np.int64,  # not counting copies
    most_extra=np.int64,  # copies beyond each station's first, over the whole line
    nodes=np.int64,
    indexed=np.int64,  # the nodes that are in the hash table
    waiting=np.int64,  # the nodes that are in the heaps
    level=np.int64,
    allowance=np.float64,  # the steps that each level may take in this round
    growth=np.float64,
    rounds=np.int64,
    node=np.int64,  # being expanded, or −1
    steps=np.int64,
    first_keep=np.int64,
    first_steps=np.int64,
    lost=np.bool_,  # something was left out for good, so running dry proves nothing
)


class Tree(NamedTuple):
    """Every marking reached so far, and for each level a heap of those still to expand."""

    cursor: Array
    nodes: Array
    markings: Array
    table: Array
    heaps: Array
    credit: Array


VISIT: dict[str, type] = {
    "level": np.int64,  # the node's
    "rank": np.float64,
    "copies": np.int64,  # of the station that is being filled
    "depth": np.int64,
    "words": np.int64,  # in a load
    "most_idle": np.int64,
    "kept": np.int64,
    "most_kept": np.int64,
    "steps_left": np.int64,
    "cut_short": np.bool_,  # some load of this marking was not kept, or not reached
}

KEPT = record(score=np.float64, idle=np.int64, slot=np.int64)

FRAME = record(
    idle=np.int64,
    most_idle=np.int64,  # a load that ends with more idle time is useless or dominated
    available=np.int64,  # the time of the candidates that are still alive
    score=np.float64,
    forced=np.int64,  # how many of the tasks that must stand here are still missing
    passed=np.int64,  # the height of the stack of passed tasks on entry
    taken=np.int64,
)

FILLING = record(
    **VISIT,
    candidates=np.int64,
    passed=np.int64,
    stations_left=np.int64,
    sum_shift=np.int64,
)


class Station(NamedTuple):
    """A straight line's open station. Its candidates have numbers of their own, in the net's order."""

    filling: Array
    tasks: Array
    numbers: Array
    """Each task's candidate number, or −1."""
    times: Array
    scores: Array
    heads: Array
    """The least load that holds the candidate."""
    shortest: Array
    """The shortest time among this and all later candidates."""
    before: Array
    after: Array
    sums: Array
    """For each candidate, the set of sums that it and later ones can make."""
    shortfalls: Array
    """For each packing bound, the price that this station must take."""
    due_times: Array
    """Where tasks are pinned: the unfinished time that is due at this station, at the next, and so on."""
    frames: Array
    alive: Array
    usage: Array
    """A row for each frame, of what its load uses under the net's rules."""
    passed_tasks: Array
    """A stack of the free tasks that fitted and were left out."""
    passed: Array
    kept: Array
    """A heap of the best loads so far, the worst on top."""
    kept_loads: Array


def words_for(members: int) -> int:
    return (members + 63) // 64


def integers(*shape: int) -> Array:
    return np.zeros(shape, np.int64)


def new_station(net: Net, most_kept: int) -> Station:
    size = min(len(net.times), MOST_CANDIDATES)
    words = words_for(size)
    return Station(
        filling=np.zeros(1, FILLING),
        tasks=integers(size),
        numbers=integers(len(net.times)),
        times=integers(size),
        scores=np.zeros(size),
        heads=integers(size),
        shortest=integers(size),
        before=integers(size, words),
        after=integers(size, words),
        sums=integers(size + 1, words_for(min(net.cycle + 1, MOST_SUMS))),
        shortfalls=np.zeros((2, len(net.price_limits)), np.int32),
        due_times=integers(net.has_pins * MOST_LEVELS),
        frames=np.zeros(size + 1, FRAME),
        alive=integers(size + 1, words),
        usage=integers((size + 1) * len(net.rules.limits)),
        passed_tasks=integers(size),
        passed=integers(1, words_for(len(net.times))),
        kept=np.empty(most_kept, KEPT),
        kept_loads=np.empty((most_kept, words), np.int64),
    )


def new_tree(tasks: int, stations: int, room: int) -> Tree:
    """`room` is a power of two."""
    return Tree(
        cursor=np.zeros(1, CURSOR),
        nodes=np.zeros(room, NODE),
        markings=np.zeros((room, words_for(tasks)), np.int64),
        table=np.full(2 * room, -1, np.int32),
        heaps=np.full(stations + 1, -1, np.int64),
        credit=np.zeros(stations + 1),
    )


def bytes_per_node(tasks: int) -> int:
    return NODE.itemsize + 8 * words_for(tasks) + 8
