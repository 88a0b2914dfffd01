"""Balances under tight counts of machines, by a beam search with a price on each kind.

A station pays for each kind that it takes on, and earns that back by doing its fair share of the kind's work. After
each pass, a kind that was overdrawn gets dearer, and one with machines to spare gets cheaper.
"""

import heapq
import random
from operator import attrgetter
from typing import NamedTuple

from alb_opt.balancing.heuristics.filling import Trial
from alb_opt.balancing.heuristics.orientation import Orientation
from alb_opt.balancing.heuristics.priorities import positional_weight
from alb_opt.balancing.heuristics.ranking import Ranking
from alb_opt.balancing.heuristics.run import Run
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import WorkerBudget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem

SOURCE = "machine prices"
# In stations.
_LEAST_PRICE, _FIRST_PRICE, _MOST_PRICE = 0.02, 0.7, 3.0
_RISE, _FALL = 1.3, 0.75
_WIDTH_GROWTH = 1.25
_MOST_WIDTH = 80
_HOPE = 0.5
"""A kind that loses less than this part of its price may still pay together with a further one."""
_CYCLE_STEP = 50
"""Where the cycle time is sought, a pass moves it by one part in so many."""


def price_machines(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """On a straight line. It proves nothing, and goes on until the budget is spent or the incumbent is settled."""
    run = Run(problem, incumbent, budget, SOURCE)
    budgets, forward = run.problem.constraints.worker_budgets, run.filler.forward
    if run.filler.hopeless:
        return
    rng = random.Random(f"{budget.seed} {incumbent.objective}")
    orientations = [forward] if run.problem.constraints.allowed else [forward, forward.opposite]
    prices = [_FIRST_PRICE] * len(budgets)
    cycle, width = run.problem.cycle or 0, 1.0
    while not run.budget.spent:
        opening = None
        if run.problem.cycle is None:
            if (opening := next(run.openings(), None)) is None:
                return
            cycle = min(max(cycle or opening.shortest * 6 // 5, opening.shortest), opening.longest)
        orientation = rng.choice(orientations)
        priorities = _drawn_priorities(rng, orientation, Trial(cycle))
        assignment = _Beam(orientation, priorities, prices, cycle).run(int(width), run.budget)
        width = width * _WIDTH_GROWTH if width < _MOST_WIDTH else 1
        is_better = assignment is not None and run.offer(assignment)
        if assignment is not None:
            prices = [_repriced(price, machines, assignment) for price, machines in zip(prices, budgets, strict=True)]
        if opening is not None:
            step = 1 + cycle // _CYCLE_STEP
            cycle += -step if is_better else step


def _repriced(price: float, machines: WorkerBudget, assignment: list[int]) -> float:
    needed = len({assignment[task] for task in machines.tasks})
    if needed > machines.limit:
        return min(price * _RISE, _MOST_PRICE)
    return max(price * _FALL, _LEAST_PRICE) if needed < machines.limit else price


def _drawn_priorities(rng: random.Random, orientation: Orientation, trial: Trial) -> list[float]:
    """Long tasks first fill a station well, and those with many followers first leave the next one more choice."""
    weights = positional_weight(orientation, trial)
    for_time, noise = rng.choice([0, 3, 10, 30]), rng.choice([0.1, 0.3, 1]) * trial.cycle
    return [
        weight + for_time * time + rng.gauss(0, noise) for weight, time in zip(weights, orientation.times, strict=True)
    ]


class _Partial(NamedTuple):
    """The line up to some station. Sets of tasks are the ranking's."""

    gain: float
    unassigned: int
    enabled: int
    load: tuple[int, ...]
    before: "_Partial | None"


class _Beam:
    """One pass. After each station it keeps the partial balances that have gained most."""

    def __init__(self, orientation: Orientation, priorities: list[float], prices: list[float], cycle: int) -> None:
        budgets, times = orientation.problem.constraints.worker_budgets, orientation.times
        self._orientation, self._prices, self._cycle = orientation, prices, cycle
        self._ranking = ranking = Ranking(orientation, priorities)
        self._sets = [ranking.set_of(budget.tasks) for budget in budgets]
        self._needs = [ranking.set_of(tasks) for tasks in orientation.precedence.predecessors]
        self._worths = [time / (cycle or 1) for time in times]
        for budget, price in zip(budgets, prices, strict=True):
            work = sum(times[task] + 1 for task in budget.tasks)
            for task in budget.tasks:
                self._worths[task] += price * budget.limit * (times[task] + 1) / work

    def run(self, width: int, budget: Budget) -> list[int] | None:
        """Each task's station."""
        ranking = self._ranking
        first = ranking.set_of(task for task, needs in enumerate(self._needs) if not needs)
        beam, station = [_Partial(0, ranking.everything, first, (), None)], 0
        while beam and not budget.spent:
            children: dict[int, _Partial] = {}
            for child in (child for partial in beam for child in self._children(partial, station)):
                is_late, rival = child.unassigned & ranking.due_at.get(station, 0), children.get(child.unassigned)
                if not is_late and (rival is None or child.gain > rival.gain):
                    children[child.unassigned] = child
            beam = heapq.nlargest(width, children.values(), key=attrgetter("gain"))
            if beam and not beam[0].unassigned:
                return self._assignment(beam[0], station)
            station += 1
        return None

    def _children(self, partial: _Partial, station: int) -> list[_Partial]:
        """The station takes on one kind after another, for as long as that makes its load worth more."""
        if not partial.unassigned:
            return [partial._replace(load=(), before=partial)]
        kinds: list[int] = []
        best = self._filled(partial, station, kinds)
        children = [best]
        while others := [kind for kind, tasks in enumerate(self._sets) if kind not in kinds and tasks & best.enabled]:
            wider = {kind: self._filled(partial, station, [*kinds, kind]) for kind in others}
            children += wider.values()
            kind = max(wider, key=lambda kind: (bool(wider[kind].load), wider[kind].gain))
            if best.load and wider[kind].gain <= best.gain - _HOPE * self._prices[kind]:
                break
            best = wider[kind]
            kinds.append(kind)
        # Only a pin can leave a station with nothing to take.
        may_wait = station < max(self._ranking.due_at, default=0)
        return [child for child in children if child.load] or ([best] if may_wait else [])

    def _filled(self, partial: _Partial, station: int, kinds: list[int]) -> _Partial:
        """Greedily, with no other kinds than these, whose own tasks go first."""
        ranking, successors = self._ranking, self._orientation.precedence.successors
        wanted = barred = 0
        for kind, tasks in enumerate(self._sets):
            if kind in kinds:
                wanted |= tasks
            else:
                barred |= tasks
        gain, unassigned, enabled, _, _ = partial
        room, load = ranking.empty_room(station, self._cycle), []
        candidates = enabled
        while candidates := candidates & room[1] & ~barred:
            position = (candidates & wanted or candidates).bit_length() - 1
            candidates ^= 1 << position
            task = ranking.tasks[position]
            if (left := ranking.after(room, task)) is None:
                continue
            room, gain = left, gain + self._worths[task]
            load.append(task)
            unassigned ^= 1 << position
            enabled ^= 1 << position
            for later in successors[task]:
                if not self._needs[later] & unassigned:
                    enabled |= 1 << ranking.positions[later]
                    candidates |= 1 << ranking.positions[later]
        taken = partial.unassigned ^ unassigned
        gain -= sum(self._prices[kind] for kind in kinds if taken & self._sets[kind])
        return _Partial(gain, unassigned, enabled, tuple(load), partial)

    def _assignment(self, partial: _Partial, station: int) -> list[int]:
        station_of = [0] * len(self._needs)
        while partial.before is not None:
            for task in partial.load:
                station_of[task] = station
            partial, station = partial.before, station - 1
        last = max(station_of)
        return [last - station for station in station_of] if self._orientation.backward else station_of
