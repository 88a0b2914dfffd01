"""Filling stations when only so many may hold each kind of task, as when the plant owns few machines of a kind."""

import math
from functools import partial

from alb_opt.balancing.heuristics.filling import Direction, Picker, Strategy
from alb_opt.balancing.heuristics.front import Front
from alb_opt.balancing.heuristics.priorities import POSITIONAL_WEIGHT
from alb_opt.core.precedence import members
from alb_opt.core.problem import Problem

_RIPENESSES = (0.7, 1.0, 1.5, math.inf)


def sparing_passes(problem: Problem) -> list[tuple[Strategy, Direction]]:
    """From the most generous to the most sparing. None if no kind is scarce."""
    if not problem.constraints.worker_budgets:
        return []
    directions: list[Direction] = ["forward"] if problem.constraints.allowed else ["forward", "backward"]
    return [(strategy, direction) for strategy in sparing_forms(POSITIONAL_WEIGHT) for direction in directions]


def sparing_forms(strategy: Strategy) -> list[Strategy]:
    """A station takes on a scarce kind once it can do enough of it, and then takes all of that kind that it can.

    Enough is some ripeness times the kind's remaining work over the stations that its budget has left.
    """
    return [strategy._replace(picker=partial(_picker, ripeness)) for ripeness in _RIPENESSES]


def _picker(ripeness: float, front: Front) -> Picker:
    return _SparingPicker(front, ripeness).pick


class _SparingPicker:
    def __init__(self, front: Front, ripeness: float) -> None:
        budgets, times = front.orientation.problem.constraints.worker_budgets, front.orientation.times
        self._front = front
        self._ripeness = ripeness
        self._budgets = budgets
        self._sets = [front.ranking.set_of(budget.tasks) for budget in budgets]
        self._work_left = [sum(times[task] for task in budget.tasks) for budget in budgets]
        self._holders: list[set[int]] = [set() for _ in budgets]

    def pick(self) -> list[int]:
        front, station = self._front, len(self._front.stations)
        held = absent = 0
        for tasks, holders in zip(self._sets, self._holders, strict=True):
            if station in holders:
                held |= tasks
            else:
                absent |= tasks
        picked = front.best(held & ~absent)
        if not picked:
            kinds = [kind for kind, holders in enumerate(self._holders) if station not in holders]
            ripeness, ripest = max(((self._ripeness_of(kind), self._sets[kind]) for kind in kinds), default=(0, 0))
            if ripeness >= self._ripeness:
                picked = front.best(ripest)
        picked = picked or front.best(~absent)
        if not picked and not front.stations[-1]:
            # An empty station must take something, or the pass would stall.
            picked = front.best(ripest) or front.best()
        for task in picked:
            for kind, budget in enumerate(self._budgets):
                if task in budget.tasks:
                    self._holders[kind].add(station)
                    self._work_left[kind] -= front.orientation.times[task]
        return picked

    def _ripeness_of(self, kind: int) -> float:
        """The kind's work that the open station could take now, over each remaining station's fair share of it."""
        front, ready = self._front, 0
        for position in members(front.assignable & self._sets[kind]):
            ready += front.orientation.times[front.ranking.tasks[position]]
            if ready >= front.idle:
                break
        stations_left = self._budgets[kind].limit - len(self._holders[kind])
        return min(ready, front.idle) * stations_left / max(1, self._work_left[kind])
