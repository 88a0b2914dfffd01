"""Turning an assignment that breaks rules into a balance, by moving the tasks involved one at a time.

This is the breakout method: each step takes the move that lowers the weighted faults most, and a fault that no move
improves gains weight until mending it is worth a new fault elsewhere.
"""

import random
from collections.abc import Iterator, Sequence

from alb_opt.balancing.heuristics.working_balance import WorkingBalance
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.problem import Problem

_MOST_TASKS_TRIED = 10
_MOST_STATIONS_TRIED = 8
# Of two equally good steps, the one that leaves more tasks where they stand today wins.
_COST_OF_A_MOVE = 0.05


def repair(
    problem: Problem, start: Sequence[int], stations: int, cycle: int, steps: int, rng: random.Random, budget: Budget
) -> Assignment | None:
    """A balance within the stations and the cycle time, near `start`, if so many steps reach one. No groups."""
    balance = WorkingBalance(problem, [min(station, stations - 1) for station in start], stations, cycle)
    mender = _Mender(balance, rng)
    for _ in range(steps):
        if not mender.faults or budget.spent:
            break
        mender.step()
    return None if mender.faults else tuple(balance.station_of)


Fault = tuple[int, int]
"""A kind, and the station or task that has it."""
_STATION, _TASK, _MOVES, _WORKERS = range(4)


class _Mender:
    def __init__(self, balance: WorkingBalance, rng: random.Random) -> None:
        self._balance = balance
        self._problem = problem = balance.problem
        self._rng = rng
        self._homes = balance.move_budget.homes if balance.move_budget else {}
        self._typical_time = max(1, sum(problem.least_times) // problem.size)
        self._station_weights = [1.0] * len(balance.tasks)
        self._task_weights = [1.0] * problem.size
        self._moves_weight = 1.0
        self._workers_weight = 1.0
        self.faults: dict[Fault, None] = {}
        self._review(range(len(balance.tasks)), range(problem.size))

    def step(self) -> None:
        kind, index = self._rng.choice(list(self.faults))
        balance = self._balance
        if kind == _MOVES:
            suspects = [task for task, homes in self._homes.items() if self._can_go_home(task, homes)]
        elif kind == _WORKERS:
            suspects = balance.over_budget()
        elif kind == _STATION:
            suspects = balance.tasks[index]
        else:
            suspects = [index]
        suspects = self._rng.sample(suspects, min(len(suspects), _MOST_TASKS_TRIED))
        change, task, target = min((move for task in suspects for move in self._moves(task)), default=(0, 0, 0))
        if change < 0:
            origin = balance.station_of[task]
            balance.move(task, target)
            precedence = self._problem.precedence
            touched = (
                task,
                *precedence.predecessors[task],
                *precedence.successors[task],
                *balance.conflicts.get(task, ()),
            )
            self._review((origin, target), touched)
        elif kind == _MOVES:
            self._moves_weight += 1
        elif kind == _WORKERS:
            self._workers_weight += 1
        else:
            (self._station_weights if kind == _STATION else self._task_weights)[index] += 1

    def _can_go_home(self, task: int, homes: tuple[int, ...]) -> bool:
        return any(home != self._balance.station_of[task] for home in homes)

    def _moves(self, task: int) -> Iterator[tuple[float, int, int]]:
        """The change in weighted faults, with a little noise to break ties, for each station worth trying."""
        balance = self._balance
        origin = balance.station_of[task]
        targets = self._targets(task)
        before = self._station_cost(origin) + self._task_cost(task)
        for target in targets:
            change = -before - self._station_cost(target)
            balance.move(task, target)
            change += self._station_cost(origin) + self._station_cost(target) + self._task_cost(task)
            yield change + self._rng.random() / 100, task, target
        if targets:
            balance.move(task, origin)

    def _targets(self, task: int) -> set[int]:
        balance, allowed = self._balance, self._problem.constraints.allowed
        origin, count = balance.station_of[task], len(balance.tasks)
        first, last = sorted(balance.window(task))
        choices: Sequence[int] = sorted(allowed[task]) if task in allowed else range(first, last + 1)
        if len(choices) > _MOST_STATIONS_TRIED:
            choices = self._rng.sample(choices, _MOST_STATIONS_TRIED)
        near = () if task in allowed else (origin - 1, origin + 1, first, last)
        homes = self._homes.get(task, ())
        return {station for station in (*choices, *near, *homes) if 0 <= station < count and station != origin}

    def _station_cost(self, station: int) -> float:
        overload = self._balance.overload(station)
        size = self._balance.misfits(station) + (0.3 + overload / self._typical_time if overload else 0)
        return size * self._station_weights[station]

    def _task_cost(self, task: int) -> float:
        """A broken precedence or conflicting pair weighs as much as its two tasks together."""
        balance, weights, precedence = self._balance, self._task_weights, self._problem.precedence
        station_of, station = balance.station_of, balance.station_of[task]
        cost = 0.0
        if offences := balance.offences(task, station):
            cost = offences * weights[task]
            cost += sum(weights[other] for other in precedence.predecessors[task] if station_of[other] > station)
            cost += sum(weights[other] for other in precedence.successors[task] if station_of[other] < station)
            cost += sum(weights[other] for other in balance.conflicts.get(task, ()) if station_of[other] == station)
        if balance.move_budget:
            cost += self._moves_weight * balance.excess_moves + _COST_OF_A_MOVE * balance.moves
        return cost + self._workers_weight * len(balance.over_budget())

    def _review(self, stations: Sequence[int], tasks: Sequence[int]) -> None:
        balance = self._balance
        states = [((_STATION, station), balance.overload(station) or balance.misfits(station)) for station in stations]
        states += [((_TASK, task), balance.offences(task, balance.station_of[task])) for task in tasks]
        for fault, present in (
            *states,
            ((_MOVES, 0), balance.excess_moves),
            ((_WORKERS, 0), len(balance.over_budget())),
        ):
            if present:
                self.faults[fault] = None
            else:
                self.faults.pop(fault, None)
