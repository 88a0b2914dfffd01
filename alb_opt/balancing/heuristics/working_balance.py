"""A balance that changes one task at a time, for the heuristics that repair or smooth one."""

from collections import Counter
from collections.abc import Sequence

from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    Kinds,
    Label,
    LabelLimit,
    MoveBudget,
    WorkerBudget,
)
from alb_opt.core.problem import Problem

SUPPORTED: Kinds = frozenset(
    {CommonLabel, Capacity, LabelLimit, ConflictingPairs, AllowedStations, MoveBudget, WorkerBudget}
)


class WorkingBalance:
    """Keeps the stations' labels and the number of moves up to date. The problem has no groups.

    It may break any constraint: its users ask what is broken.
    """

    def __init__(self, problem: Problem, assignment: Sequence[int], stations: int, cycle: int) -> None:
        problem.constraints.require(SUPPORTED, "local search")
        self.problem = problem
        self.cycle = cycle
        self.station_of = list(assignment)
        self.tasks: list[list[int]] = [[] for _ in range(stations)]
        self.conflicts = problem.constraints.conflicts_of
        self.move_budget = problem.constraints.move_budget
        self.moves = 0
        self._holders: list[Counter[int]] = [Counter() for _ in problem.constraints.worker_budgets]
        """For each budget of workers, the number of its tasks at each station that has any."""
        self._turns = sorted(range(problem.size), key=problem.precedence.order.__getitem__)
        """Each task's place in the order in which a worker takes them."""
        self._overloads: dict[int, int] = {}
        """Of the stations that have not changed since they were last evaluated."""
        self._labelled = [0] * stations
        self._with_label: list[Counter[Label]] = [Counter() for _ in range(stations)]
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
        if station not in self._overloads:
            times = self.problem.load_times(tuple(sorted(self.tasks[station], key=self._turns.__getitem__)))
            self._overloads[station] = sum([time - self.cycle for time in times if time > self.cycle])
        return self._overloads[station]

    def misfits(self, station: int) -> float:
        """About how many tasks must leave the station before the rest have a label in common and keep the limits."""
        count: float = 0
        if self._labelled[station]:
            count = self._labelled[station] - max(self._with_label[station].values())
        for limit in self.problem.constraints.load_limits:
            count += limit.excess(self.tasks[station])
        return count

    def offences(self, task: int, station: int) -> int:
        """How many of its precedences, conflicting pairs and allowed stations the task would break there."""
        precedence, station_of = self.problem.precedence, self.station_of
        allowed = self.problem.constraints.allowed.get(task)
        count = int(allowed is not None and station not in allowed)
        for before in precedence.predecessors[task]:
            count += station_of[before] > station
        for after in precedence.successors[task]:
            count += station_of[after] < station
        for other in self.conflicts.get(task, ()):
            count += station_of[other] == station
        return count

    def broken_stations(self) -> list[int]:
        return [
            station
            for station, tasks in enumerate(self.tasks)
            if self.overload(station) or self.misfits(station) or any(self.offences(task, station) for task in tasks)
        ]

    @property
    def excess_moves(self) -> int:
        return max(0, self.moves - self.move_budget.limit) if self.move_budget else 0

    def over_budget(self) -> list[int]:
        """The fewest tasks that must join others of their kind before every budget of workers holds."""
        tasks = []
        for budget, holders in zip(self.problem.constraints.worker_budgets, self._holders, strict=True):
            if len(holders) > budget.limit:
                for station, _ in holders.most_common()[budget.limit :]:
                    tasks += [task for task in self.tasks[station] if task in budget.tasks]
        return tasks

    def _count(self, task: int, station: int, sign: int) -> None:
        self._overloads.pop(station, None)
        if labels := self.problem.constraints.labels.get(task):
            self._labelled[station] += sign
            for label in labels:
                self._with_label[station][label] += sign
        if self.move_budget:
            self.moves += sign * self.move_budget.moves_at(task, station)
        for budget, holders in zip(self.problem.constraints.worker_budgets, self._holders, strict=True):
            if task in budget.tasks:
                holders[station] += sign
                if not holders[station]:
                    del holders[station]
