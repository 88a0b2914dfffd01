"""A problem's tasks and constraints as arrays, from which a stretch or a mirror image can be cut."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.kernel.fitting import LoadRules, columns_of, side_by_side
from alb_opt.core.problem import Problem

NO_HOME = -1


class Tasks(NamedTuple):
    """Tasks in a workable order. Arcs and conflicting pairs refer to positions in that order."""

    indices: Array
    """The problem's index of each."""
    times: Array
    """A column per row of the problem."""
    lengths: Array
    """The order of the exact times. Rounding may make two alike, and the shorter must not dominate the longer."""
    rules: LoadRules
    """The rules on a load, with the amounts still as a table."""
    arcs: Array
    conflicts: Array
    allowed: Mapping[int, frozenset[int]]
    """The stations of each pinned task, by its position."""
    stations: int
    """How many stations those are chosen from."""
    homes: Array
    """Each task's station of today, or NO_HOME. Only the rebalancer gives tasks homes."""
    stays: Array
    """The moves that the task saves by standing there."""

    def select(self, positions: Array) -> "Tasks":
        """Some of the tasks, in the given order, with the links that stay among them."""
        renumbered = np.full(len(self.indices), -1)
        renumbered[positions] = np.arange(len(positions))

        def among_them(links: Array) -> Array:
            links = renumbered[links]
            return links[(links >= 0).all(axis=1)]

        arcs = among_them(self.arcs)
        return self._replace(
            indices=self.indices[positions],
            times=self.times[positions],
            lengths=self.lengths[positions],
            rules=self.rules._replace(amounts=self.rules.amounts[positions]),
            homes=self.homes[positions],
            stays=self.stays[positions],
            arcs=arcs[np.argsort(arcs[:, 1], kind="stable")],
            conflicts=among_them(self.conflicts),
            allowed={int(renumbered[task]): own for task, own in self.allowed.items() if renumbered[task] >= 0},
        )

    def within(self, stretch: range) -> "Tasks":
        """The tasks on these stations alone, which then count from 0."""
        allowed = {
            task: frozenset(station - stretch.start for station in own if station in stretch)
            for task, own in self.allowed.items()
        }
        inside = (stretch.start <= self.homes) & (self.homes < stretch.stop)
        homes = np.where(inside, self.homes - stretch.start, NO_HOME)
        return self._replace(allowed=allowed, homes=homes, stations=len(stretch))

    def mirrored(self) -> "Tasks":
        """The line read from its end. With pins or homes, that is the end of exactly `stations` stations."""
        last = self.stations - 1
        allowed = {task: frozenset(last - station for station in own) for task, own in self.allowed.items()}
        homes = np.where(self.homes == NO_HOME, NO_HOME, last - self.homes)
        turned = self._replace(arcs=self.arcs[:, ::-1], allowed=allowed, homes=homes)
        return turned.select(np.arange(len(self.indices))[::-1])

    def load_rules(self, times: Array, room: int) -> LoadRules:
        """For a kernel. Ahead of the rules' own columns come these times, each column of which must fit the room."""
        models, rules = times.shape[1], self.rules
        limits = np.concatenate((np.full(models, room, np.int64), rules.limits))
        amounts = np.hstack((times, rules.amounts)).ravel()
        return LoadRules(models + rules.first_unsuited, models + rules.first_labels, limits, amounts)

    def labelled(self) -> Array:
        """For each task, whether some label does not suit it."""
        return np.asarray(self.rules.amounts[:, self.rules.first_unsuited : self.rules.first_labels].any(axis=1))

    def constrained(self) -> Array:
        """For each task, whether other tasks can keep it out of a load by anything but their time."""
        return np.asarray(self._unique() | self.rules.amounts.any(axis=1))

    def classes(self) -> Array:
        """Two tasks of one class can trade places without breaking a constraint. Class 0 is like no other task."""
        pins = np.ones(len(self.indices), np.int64)
        numbers: dict[frozenset[int], int] = {}
        for task, own in self.allowed.items():
            pins[task] = numbers.setdefault(own, 2 + len(numbers))
        if not self.constrained().any():
            return pins
        demands = np.column_stack((pins, self.rules.amounts))
        classes = 1 + np.unique(demands, axis=0, return_inverse=True)[1].ravel()
        return np.where(self._unique(), 0, classes).astype(np.int64)

    def _unique(self) -> Array:
        """With several models, the first row of times does not say which task is the longer."""
        unique = np.full(len(self.indices), self.times.shape[1] > 1)
        unique[self.conflicts.ravel()] = True
        return unique


def enough_stations(problem: Problem) -> int:
    """If there is a balance, there is one on so many: past the last station that is named, none need be empty.

    Each copy of a station counts.
    """
    return (max(problem.constraints.named_stations, default=-1) + 1 + problem.size) * problem.layout.most_copies


def tasks_of(problem: Problem, divisor: int = 1, round_up: bool = False) -> Tasks:
    """The problem's tasks, with times in steps of `divisor`."""
    constraints, size = problem.constraints, problem.size
    rules = side_by_side(columns_of(constraints, size), partial(np.array, dtype=np.int64))
    slack = divisor - 1 if round_up else 0
    length_of = {time: length for length, time in enumerate(sorted(set(problem.least_times)))}
    unordered = Tasks(
        indices=np.arange(size),
        times=np.array([[(time + slack) // divisor for time in row] for row in problem.least_rows], np.int64).T,
        lengths=np.array([length_of[time] for time in problem.least_times], np.int64),
        rules=rules._replace(amounts=rules.amounts.reshape(size, len(rules.limits))),
        arcs=np.array(problem.precedence.arcs, np.int64).reshape(-1, 2),
        conflicts=np.array(constraints.conflicting_pairs, np.int64).reshape(-1, 2),
        allowed=constraints.allowed,
        stations=enough_stations(problem),
        homes=np.full(size, NO_HOME, np.int64),
        stays=np.zeros(size, np.int64),
    )
    return unordered.select(np.array(problem.precedence.order))
