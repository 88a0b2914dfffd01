"""Sets of tasks as bitsets in order of priority: the best task that a station can take is a set's highest bit."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence

from alb_opt.balancing.heuristics.orientation import NO_DEADLINE, Orientation
from alb_opt.core.constraints import Label

Room = tuple[int, int, tuple[int, ...], frozenset[Label] | None, tuple[object, ...]]
"""What is left of a station: its idle time, the set of tasks that it may still take, the other models' idle times,
the labels that its tasks have in common, and its usage of each load limit. A plain tuple, as Hoffmann's enumeration
makes one at every step."""

_MOST_TIME_CLASSES = 1024


class Ranking:
    """Tasks that are due by an earlier station come first, then those of higher priority, then the first in the file.

    A room's set may hold tasks that are slightly too long for it, or over a limit: `after` has the last word.
    """

    def __init__(self, orientation: Orientation, priorities: Sequence[float]) -> None:
        problem, deadlines = orientation.problem, orientation.deadlines
        self.priorities = priorities
        self.tasks = sorted(range(problem.size - 1, -1, -1), key=priorities.__getitem__)
        """By bit position."""
        if deadlines:
            self.tasks.sort(key=lambda task: -deadlines.get(task, NO_DEADLINE))
        self.positions = sorted(range(problem.size), key=self.tasks.__getitem__)
        self.everything = (1 << problem.size) - 1
        self._orientation = orientation
        self._times, *self._other_rows = problem.least_rows
        (self._floors, self._no_longer), *self._other_classes = map(self._time_classes, problem.least_rows)
        constraints = problem.constraints
        self._labels = constraints.labels
        self._conflicts = constraints.conflicts_of
        self._limits = constraints.load_limits
        self._time_alone_binds = not (self._other_rows or self._labels or self._conflicts or self._limits)
        self._unlabelled = self.everything ^ self.set_of(constraints.labels)
        self._unpinned = self.everything ^ self.set_of(constraints.allowed)
        self._with_label: dict[Label, int] = defaultdict(int)
        self._allowed_at: dict[int, int] = defaultdict(int)
        self.due_at: dict[int, int] = defaultdict(int)
        for task, labels in constraints.labels.items():
            for label in labels:
                self._with_label[label] |= 1 << self.positions[task]
        for task, stations in constraints.allowed.items():
            for station in stations:
                self._allowed_at[station] |= 1 << self.positions[task]
        for task, station in deadlines.items():
            self.due_at[station] |= 1 << self.positions[task]

    def set_of(self, tasks: Iterable[int]) -> int:
        return sum(1 << self.positions[task] for task in tasks)

    def empty_room(self, station: int, cycle: int) -> Room:
        allowed_here = self._unpinned | self._allowed_at.get(station, 0)
        usages = tuple([limit.unused for limit in self._limits])
        return cycle, allowed_here, (cycle,) * len(self._other_rows), None, usages

    def after(self, room: Room, task: int) -> Room | None:
        """The room that is left beside a task from the room's set, or None if the task is too long or over a limit."""
        idle, fitting, other_idles, labels, usages = room
        idle -= self._times[task]
        if idle < 0:
            return None
        fitting &= self._no_longer[bisect_right(self._floors, idle)]
        if self._time_alone_binds:
            return idle, fitting, other_idles, labels, usages
        if usages:
            usages = tuple([limit.usage_with(usage, task) for limit, usage in zip(self._limits, usages, strict=True)])
            if None in usages:
                return None
        if other_idles:
            other_idles = tuple([left - row[task] for left, row in zip(other_idles, self._other_rows, strict=True)])
            for left, (floors, no_longer) in zip(other_idles, self._other_classes, strict=True):
                if left < 0:
                    return None
                fitting &= no_longer[bisect_right(floors, left)]
        own_labels = self._labels.get(task)
        if own_labels is not None and (labels is None or not labels <= own_labels):
            labels = own_labels if labels is None else labels & own_labels
            welcome = self._unlabelled
            for label in labels:
                welcome |= self._with_label[label]
            fitting &= welcome
        if task in self._conflicts:
            fitting &= ~self.set_of(self._conflicts[task])
        return idle, fitting, other_idles, labels, usages

    def _time_classes(self, times: Sequence[int]) -> tuple[list[int], list[int]]:
        """The tasks cut into classes by time: each class's shortest time, and the union of the first k classes."""
        by_time = sorted(range(len(times)), key=times.__getitem__)
        step = 1 + len(times) * len(self._orientation.problem.least_rows) // _MOST_TIME_CLASSES
        unions, union = [], 0
        for count, task in enumerate(by_time):
            if count % step == 0:
                unions.append(union)
            union |= 1 << self.positions[task]
        return [times[task] for task in by_time[::step]], [*unions, union]
