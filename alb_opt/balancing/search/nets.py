"""From a problem, or a stretch of it, to the kernel's net."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alb_opt.balancing.search.kernel.arrays import Array, Net, words_for
from alb_opt.balancing.search.kernel.closure import close, find_dominators
from alb_opt.balancing.search.tasks import NO_HOME, Tasks

# Comparing all pairs cannot be interrupted, and takes many seconds on the largest lines.
MOST_TASKS_FOR_DOMINANCE = 5_000
NO_DEADLINE = 2**31


@dataclass(frozen=True)
class Pruning:
    """Each rule can be switched off, so that the tests can try it alone.

    The bounds and the memory hold under any constraint on a load. Maximal loads need every part of a valid load to be
    valid. Dominance and better markings swap two tasks, so they compare only tasks of one of `Tasks.classes`.
    Allowed stations only narrow a station's candidates, and every rule moves nothing but a candidate into it.
    """

    remaining_time: bool = True
    prices: bool = True
    latest_stations: bool = True
    subset_sums: bool = True
    maximal_loads: bool = True
    dominance: bool = True
    memory: bool = True
    better_markings: bool = True
    convex_loads: bool = True


class Ranks(NamedTuple):
    """See the fields of `Net` that have these names."""

    scores: Array
    stay_bonus: float = 0.0


class Arranged:
    """Tasks in the order that an enumerator needs, with all that does not depend on the cycle time."""

    _dominators: Array

    def __init__(self, tasks: Tasks, order: Array, weights: Array, deadlines: Array) -> None:
        """The positional weights and the deadlines are still in the tasks' own order."""
        self.tasks = tasks = tasks.select(order)
        self.earliness: Array = weights[order] / (weights.max() or 1)
        self._deadlines = deadlines[order]
        self._allowed = _allowed_by_station(tasks)
        self._conflicts = _conflict_sets(tasks)
        self._constrained = tasks.constrained()

    def _net(self, cycle: int, ranks: Ranks, prices: Array, price_limits: Array, most_copies: int = 1) -> Net:
        """With the fields that both enumerators read."""
        tasks, ends = self.tasks, np.arange(len(self.earliness) + 1)
        # Rounded up, the longest task might seem not to fit even alone.
        times = np.minimum(tasks.times, most_copies * cycle)
        outgoing = tasks.arcs[np.argsort(tasks.arcs[:, 0], kind="stable")]
        return Net(
            cycle=cycle,
            times=np.ascontiguousarray(times[:, 0]),
            input_start=np.searchsorted(tasks.arcs[:, 1], ends).astype(np.int64),
            inputs=np.ascontiguousarray(tasks.arcs[:, 0], np.int64),
            output_start=np.searchsorted(outgoing[:, 0], ends).astype(np.int64),
            outputs=np.ascontiguousarray(outgoing[:, 1], np.int64),
            dominators=self._dominators,
            has_pins=bool(tasks.allowed),
            allowed=self._allowed,
            deadlines=self._deadlines,
            prices=prices,
            price_limits=price_limits,
            scores=ranks.scores,
            has_constraints=bool(self._constrained.any()),
            constrained=self._constrained,
            other_models=times.shape[1] - 1,
            rules=tasks.load_rules(times[:, 1:], most_copies * cycle),
            conflicts=self._conflicts,
            most_copies=most_copies,
        )


class Arrangement(Arranged):
    """A straight line's tasks, by falling positional weight."""

    def __init__(self, tasks: Tasks, pruning: Pruning) -> None:
        weights = _urgencies(tasks, _closure(tasks)[1])
        deadlines = deadlines_of(tasks) if pruning.latest_stations else np.full(len(weights), NO_DEADLINE)
        # A stable sort by falling weight is still a workable order, and puts each task before those it dominates.
        super().__init__(tasks, np.argsort(-weights, kind="stable"), weights, deadlines)
        self._pruning = pruning
        followers = _closure(self.tasks)[0]
        self._dominators, self._dominated = np.zeros_like(followers), np.zeros_like(followers)
        if pruning.dominance and len(followers) <= MOST_TASKS_FOR_DOMINANCE:
            find_dominators(self.tasks.lengths, followers, self.tasks.classes(), self._dominators, self._dominated)

    def net(self, cycle: int, ranks: Ranks, prices: Array, price_limits: Array, tails: Array | None = None) -> Net:
        """`ranks`, `prices` and `tails` are in this arrangement's order."""
        pruning = self._pruning
        columns = len(price_limits) if pruning.prices else 0
        prices = np.ascontiguousarray(prices[:, :columns], np.int32)
        if tails is None or not pruning.latest_stations:
            tails = np.ones(len(prices))
        return self._net(cycle, ranks, prices, np.ascontiguousarray(price_limits[:columns], np.int32))._replace(
            dominated=self._dominated,
            tails=tails.astype(np.int64),
            homes=self.tasks.homes,
            stays=self.tasks.stays,
            stay_bonus=float(ranks.stay_bonus),
            checks_time=pruning.remaining_time,
            checks_sums=pruning.subset_sums,
            keeps_maximal=pruning.maximal_loads,
            remembers=pruning.memory,
            compares_markings=pruning.better_markings,
        )


def bit_rows(sets: Sequence[int], size: int) -> Array:
    """Python's bitsets over so many members as the kernel's."""
    words = words_for(size)
    octets = b"".join(bitset.to_bytes(8 * words, "little") for bitset in sets)
    return np.frombuffer(octets, "<i8").astype(np.int64).reshape(len(sets), words)


def _allowed_by_station(tasks: Tasks) -> Array:
    pinned, size = tasks.allowed, len(tasks.indices)
    named = max((max(stations, default=-1) for stations in pinned.values()), default=-1)
    sets = [(1 << size) - 1 - sum(1 << task for task in pinned)] * (named + 2)
    for task, stations in pinned.items():
        for station in stations:
            sets[station] |= 1 << task
    return bit_rows(sets, size)


def deadlines_of(tasks: Tasks) -> Array:
    """For each task, the last station that is allowed for it and is not past the deadline of a successor, or −1."""
    deadlines = np.full(len(tasks.indices), NO_DEADLINE)
    if tasks.allowed:
        for task, successors in _successors_from_the_end(tasks):
            deadline = min((deadlines[later] for later in successors), default=NO_DEADLINE)
            if task in tasks.allowed:
                deadline = max((station for station in tasks.allowed[task] if station <= deadline), default=-1)
            deadlines[task] = deadline
    return deadlines


def _urgencies(tasks: Tasks, positional_weights: Array) -> Array:
    """The positional weights, where the stations after a task's last allowed one, or its home, follow it.

    They order and rank the tasks, and prove nothing. No task's is below that of a successor.
    """
    lasts = {task: home for task, home in enumerate(tasks.homes.tolist()) if home != NO_HOME}
    lasts |= {task: max(own, default=0) for task, own in tasks.allowed.items()}
    if not lasts:
        return positional_weights
    times, urgencies = tasks.times[:, 0].tolist(), positional_weights.tolist()
    mean_load = sum(times) // tasks.stations
    for task, successors in _successors_from_the_end(tasks):
        after = max((urgencies[later] for later in successors), default=0)
        if task in lasts:
            after = max(after, mean_load * (tasks.stations - 1 - lasts[task]))
        urgencies[task] = max(urgencies[task], times[task] + after)
    return np.array(urgencies, np.int64)


def _successors_from_the_end(tasks: Tasks) -> list[tuple[int, list[int]]]:
    successors: list[list[int]] = [[] for _ in tasks.indices]
    for earlier, later in tasks.arcs.tolist():
        successors[earlier].append(later)
    return list(enumerate(successors))[::-1]


def _conflict_sets(tasks: Tasks) -> Array:
    """For each task, the bitset of those with which it conflicts. No rows at all if there is no conflict."""
    size = len(tasks.indices)
    if not len(tasks.conflicts):
        return np.zeros((0, words_for(size)), np.int64)
    sets = np.zeros((size, words_for(size)), np.int64)
    for one, other in (tasks.conflicts.T, tasks.conflicts.T[::-1]):
        np.bitwise_or.at(sets, (one, other >> 6), 1 << (other & 63))
    return sets


def _closure(tasks: Tasks) -> tuple[Array, Array]:
    size = len(tasks.indices)
    followers, weights = np.zeros((size, words_for(size)), np.int64), np.zeros(size, np.int64)
    close(np.ascontiguousarray(tasks.times[:, 0]), np.ascontiguousarray(tasks.arcs, np.int64), followers, weights)
    return followers, weights
