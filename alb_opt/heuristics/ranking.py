"""Sets of tasks as bitsets in order of priority: the best task that a station can take is a set's highest bit."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence

from alb_opt.heuristics.side import NO_DEADLINE, Side

Room = tuple[int, int, tuple[int, ...], frozenset[str] | None]
"""What is left of a station: its idle time, the set of tasks that it may still take, the other models' idle times,
and the zones that its tasks have in common. A plain tuple, as Hoffmann's enumeration makes one at every step."""

_MOST_TIME_CLASSES = 1024


class Ranking:
    """Tasks that are due by an earlier station come first, then those of higher priority, then the first in the file.

    A room's set may hold a few tasks that are slightly too long for it: `after` has the last word.
    """

    def __init__(self, side: Side, priorities: Sequence[float]) -> None:
        problem, deadlines = side.problem, side.deadlines
        self.priorities = priorities
        self.tasks = sorted(range(problem.size - 1, -1, -1), key=priorities.__getitem__)
        """By bit position."""
        if deadlines:
            self.tasks.sort(key=lambda task: -deadlines.get(task, NO_DEADLINE))
        self.positions = sorted(range(problem.size), key=self.tasks.__getitem__)
        self.everything = (1 << problem.size) - 1
        self._side = side
        self._times, *self._other_rows = problem.rows
        (self._floors, self._no_longer), *self._other_classes = map(self._time_classes, problem.rows)
        rules = problem.rules
        self._zones = rules.zones
        self._ruled = bool(self._other_rows or rules.zones or rules.apart)
        self._anywhere = self.everything ^ self.set_of(rules.zones)
        self._unpinned = self.everything ^ self.set_of(rules.allowed)
        self._in_zone: dict[str, int] = defaultdict(int)
        self._allowed_at: dict[int, int] = defaultdict(int)
        self.due_at: dict[int, int] = defaultdict(int)
        for task, zones in rules.zones.items():
            for zone in zones:
                self._in_zone[zone] |= 1 << self.positions[task]
        for task, stations in rules.allowed.items():
            for station in stations:
                self._allowed_at[station] |= 1 << self.positions[task]
        for task, station in deadlines.items():
            self.due_at[station] |= 1 << self.positions[task]

    def set_of(self, tasks: Iterable[int]) -> int:
        return sum(1 << self.positions[task] for task in tasks)

    def empty_room(self, station: int, cycle: int) -> Room:
        return cycle, self._unpinned | self._allowed_at.get(station, 0), (cycle,) * len(self._other_rows), None

    def after(self, room: Room, task: int) -> Room | None:
        """The room that is left beside a task from the room's set, or None if the task is too long."""
        idle, fitting, other_idles, zones = room
        idle -= self._times[task]
        if idle < 0:
            return None
        fitting &= self._no_longer[bisect_right(self._floors, idle)]
        if not self._ruled:
            return idle, fitting, other_idles, zones
        if other_idles:
            other_idles = tuple([left - row[task] for left, row in zip(other_idles, self._other_rows, strict=True)])
            for left, (floors, no_longer) in zip(other_idles, self._other_classes, strict=True):
                if left < 0:
                    return None
                fitting &= no_longer[bisect_right(floors, left)]
        own_zones = self._zones.get(task)
        if own_zones is not None and (zones is None or not zones <= own_zones):
            zones = own_zones if zones is None else zones & own_zones
            welcome = self._anywhere
            for zone in zones:
                welcome |= self._in_zone[zone]
            fitting &= welcome
        if task in self._side.apart:
            fitting &= ~self.set_of(self._side.apart[task])
        return idle, fitting, other_idles, zones

    def _time_classes(self, times: Sequence[int]) -> tuple[list[int], list[int]]:
        """The tasks cut into classes by time: each class's shortest time, and the union of the first k classes."""
        by_time = sorted(range(len(times)), key=times.__getitem__)
        step = 1 + len(times) * len(self._side.problem.rows) // _MOST_TIME_CLASSES
        unions, union = [], 0
        for count, task in enumerate(by_time):
            if count % step == 0:
                unions.append(union)
            union |= 1 << self.positions[task]
        return [times[task] for task in by_time[::step]], [*unions, union]
