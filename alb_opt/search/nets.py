"""From a problem, or a stretch of it, to the kernel's net."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alb_opt.core.problem import Problem
from alb_opt.search.kernel.arrays import Array, Net, words_for
from alb_opt.search.kernel.closure import close, find_dominators

MOST_ZONES = 63
LARGEST_SUM = 2**62
# Comparing all pairs cannot be interrupted, and takes many seconds on the largest lines.
_MOST_TASKS_FOR_DOMINANCE = 5_000


@dataclass(frozen=True)
class Pruning:
    """Each rule can be switched off, so that the tests can try it alone."""

    remaining_time: bool = True
    prices: bool = True
    latest_stations: bool = True
    subset_sums: bool = True
    maximal_loads: bool = True
    dominance: bool = True
    memory: bool = True
    better_markings: bool = True


class Ranks(NamedTuple):
    merits: Array
    freedoms: Array


class Tasks(NamedTuple):
    """Tasks in a workable order, as arrays. Arcs and pairs kept apart refer to positions in that order."""

    indices: Array
    """The problem's index of each."""
    times: Array
    """A column per row of the problem."""
    lengths: Array
    """The order of the exact times. Rounding may make two alike, and the shorter must not dominate the longer."""
    zones: Array
    arcs: Array
    apart: Array

    def select(self, positions: Array) -> "Tasks":
        """Some of the tasks, in the given order, with the links that stay among them."""
        renumbered = np.full(len(self.indices), -1)
        renumbered[positions] = np.arange(len(positions))
        arcs, apart = (links[(links >= 0).all(axis=1)] for links in (renumbered[self.arcs], renumbered[self.apart]))
        arcs = arcs[np.argsort(arcs[:, 1], kind="stable")]
        own = (values[positions] for values in (self.indices, self.times, self.lengths, self.zones))
        return Tasks._make((*own, arcs, apart))

    def mirrored(self) -> "Tasks":
        """The line read from its end."""
        return self._replace(arcs=self.arcs[:, ::-1]).select(np.arange(len(self.indices))[::-1])


def tasks_of(problem: Problem, divisor: int = 1, round_up: bool = False) -> Tasks:
    """The problem's tasks, with times in steps of `divisor`."""
    names = sorted({zone for zones in problem.rules.zones.values() for zone in zones})
    zones = np.full(problem.size, -1, np.int64)
    for task, own in problem.rules.zones.items():
        zones[task] = sum(1 << names.index(zone) for zone in own)
    slack = divisor - 1 if round_up else 0
    length_of = {time: length for length, time in enumerate(sorted(set(problem.times)))}
    unordered = Tasks(
        indices=np.arange(problem.size),
        times=np.array([[(time + slack) // divisor for time in row] for row in problem.rows], np.int64).T,
        lengths=np.array([length_of[time] for time in problem.times], np.int64),
        zones=zones,
        arcs=np.array(problem.precedence.arcs, np.int64).reshape(-1, 2),
        apart=np.array(problem.rules.apart, np.int64).reshape(-1, 2),
    )
    return unordered.select(np.array(problem.precedence.order))


class Arrangement:
    """Tasks in the kernel's order, with all that does not depend on the cycle time."""

    def __init__(self, tasks: Tasks, pruning: Pruning) -> None:
        # A stable sort by falling weight is still a workable order, and puts every dominator before its victim.
        self.tasks = tasks = tasks.select(np.argsort(-_closure(tasks)[1], kind="stable"))
        followers, self.weights = _closure(tasks)
        self.pruning = pruning
        size = len(tasks.indices)
        self._times = np.ascontiguousarray(tasks.times[:, 0])
        self._apart = np.zeros((size if len(tasks.apart) else 0, words_for(size)), np.int64)
        for one, other in (tasks.apart.T, tasks.apart.T[::-1]) if len(tasks.apart) else ():
            np.bitwise_or.at(self._apart, (one, other >> 6), 1 << (other & 63))
        unlike = np.full(size, tasks.times.shape[1] > 1)
        unlike[tasks.apart.ravel()] = True
        self._ruled = unlike | (tasks.zones != -1)
        self._dominators, self._victims = np.zeros_like(followers), np.zeros_like(followers)
        if pruning.dominance and size <= _MOST_TASKS_FOR_DOMINANCE:
            kinds = np.where(unlike, 0, tasks.zones)
            find_dominators(tasks.lengths, followers, kinds, self._dominators, self._victims)

    def net(self, cycle: int, ranks: Ranks, prices: Array, worths: Array, needs: Array | None = None) -> Net:
        """`ranks`, `prices` and `needs` are in this arrangement's order."""
        tasks, pruning, size = self.tasks, self.pruning, len(self._times)
        columns = len(worths) if pruning.prices else 0
        outgoing = tasks.arcs[np.argsort(tasks.arcs[:, 0], kind="stable")]
        return Net(
            cycle=cycle,
            # Rounded up, a task as long as the cycle would seem not to fit even alone.
            times=np.minimum(self._times, cycle),
            input_start=np.searchsorted(tasks.arcs[:, 1], np.arange(size + 1)).astype(np.int64),
            inputs=np.ascontiguousarray(tasks.arcs[:, 0], np.int64),
            output_start=np.searchsorted(outgoing[:, 0], np.arange(size + 1)).astype(np.int64),
            outputs=np.ascontiguousarray(outgoing[:, 1], np.int64),
            dominators=self._dominators,
            victims=self._victims,
            needs=np.ones(size, np.int64) if needs is None or not pruning.latest_stations else needs.astype(np.int64),
            prices=np.ascontiguousarray(prices[:, :columns], np.int32),
            worths=np.ascontiguousarray(worths[:columns], np.int32),
            merits=ranks.merits,
            freedoms=ranks.freedoms,
            ruled=self._ruled,
            zones=tasks.zones,
            apart=self._apart,
            other_times=np.ascontiguousarray(np.minimum(tasks.times[:, 1:], cycle)),
            has_rules=bool(self._ruled.any()),
            checks_time=pruning.remaining_time,
            checks_sums=pruning.subset_sums,
            keeps_maximal=pruning.maximal_loads,
            remembers=pruning.memory,
            compares_markings=pruning.better_markings,
        )


def _closure(tasks: Tasks) -> tuple[Array, Array]:
    size = len(tasks.indices)
    followers, weights = np.zeros((size, words_for(size)), np.int64), np.zeros(size, np.int64)
    close(np.ascontiguousarray(tasks.times[:, 0]), np.ascontiguousarray(tasks.arcs, np.int64), followers, weights)
    return followers, weights
