"""A balance that changes one task at a time, for the heuristics that repair or smooth one."""

from collections import Counter
from collections.abc import Sequence

from alb_opt.core.problem import Problem
from alb_opt.heuristics.side import kept_apart


class Layout:
    """Keeps the stations' loads and zones and the number of moves up to date. The problem has no groups.

    It may break any rule: its users ask what is broken.
    """

    def __init__(self, problem: Problem, assignment: Sequence[int], stations: int, cycle: int) -> None:
        self.problem = problem
        self.cycle = cycle
        self.station_of = list(assignment)
        self.tasks: list[list[int]] = [[] for _ in range(stations)]
        self.apart = kept_apart(problem)
        self.moves = 0
        self._times = list(zip(*problem.rows, strict=True))
        self._loads = [[0] * len(problem.rows) for _ in range(stations)]
        self._zoned = [0] * stations
        self._in_zone: list[Counter[str]] = [Counter() for _ in range(stations)]
        for task, station in enumerate(assignment):
            self.tasks[station].append(task)
            self._count(task, station, 1)

    def move(self, task: int, station: int) -> None:
        self.tasks[self.station_of[task]].remove(task)
        self._count(task, self.station_of[task], -1)
        self.station_of[task] = station
        self.tasks[station].append(task)
        self._count(task, station, 1)

    def window(self, task: int) -> tuple[int, int]:
        """The station of the task's last predecessor, and that of its first successor."""
        precedence, station_of = self.problem.precedence, self.station_of
        return (
            max([station_of[before] for before in precedence.predecessors[task]], default=0),
            min([station_of[after] for after in precedence.successors[task]], default=len(self.tasks) - 1),
        )

    def overload(self, station: int) -> int:
        """The time over the cycle, summed over the models that must fit."""
        return sum([load - self.cycle for load in self._loads[station] if load > self.cycle])

    def strays(self, station: int) -> int:
        """How many tasks must leave the station before the rest have a zone in common."""
        return self._zoned[station] and self._zoned[station] - max(self._in_zone[station].values())

    def offences(self, task: int, station: int) -> int:
        """How many of its precedences, separations and allowed stations the task would break there."""
        precedence, station_of = self.problem.precedence, self.station_of
        allowed = self.problem.rules.allowed.get(task)
        count = int(allowed is not None and station not in allowed)
        for before in precedence.predecessors[task]:
            count += station_of[before] > station
        for after in precedence.successors[task]:
            count += station_of[after] < station
        for other in self.apart.get(task, ()):
            count += station_of[other] == station
        return count

    def broken_stations(self) -> list[int]:
        return [
            station
            for station, tasks in enumerate(self.tasks)
            if self.overload(station) or self.strays(station) or any(self.offences(task, station) for task in tasks)
        ]

    def moves_at(self, task: int, station: int) -> int:
        """How many moves from today's balance the task counts for in that station."""
        homes = self.problem.rules.homes.get(task, ())
        return len(homes) - homes.count(station)

    @property
    def excess_moves(self) -> int:
        most = self.problem.rules.max_moves
        return 0 if most is None else max(0, self.moves - most)

    def _count(self, task: int, station: int, sign: int) -> None:
        loads = self._loads[station]
        for row, time in enumerate(self._times[task]):
            loads[row] += sign * time
        if zones := self.problem.rules.zones.get(task):
            self._zoned[station] += sign
            for zone in zones:
                self._in_zone[station][zone] += sign
        self.moves += sign * self.moves_at(task, station)
