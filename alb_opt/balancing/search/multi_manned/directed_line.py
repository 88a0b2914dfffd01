"""A problem as the kernel takes it, from the start of the line or from its end."""

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, reduce
from itertools import accumulate, chain
from operator import and_

from alb_opt.balancing.bounds.multi_manned.waiting import Waiting
from alb_opt.balancing.search.kernel.fitting import LABELS, Column, columns_of, side_by_side
from alb_opt.balancing.search.multi_manned.blocks import mates_of, merged_blocks, with_blocks_in_one_piece
from alb_opt.balancing.search.multi_manned.kernel.arrays import Array, Line, Lists
from alb_opt.core.balance import Balance
from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    FixedPlace,
    Kinds,
    LabelLimit,
    MoveBudget,
    SameStation,
    WorkerBudget,
)
from alb_opt.core.exact import ceil_div
from alb_opt.core.layouts.multi_manned import LineLimits, balance_from, places_open
from alb_opt.core.problem import Problem

PROVING: Kinds = frozenset({FixedPlace, CommonLabel, Capacity, LabelLimit, ConflictingPairs})
"""Under these it never hurts to do a task in an earlier station, and all that matters later is which tasks are done."""
SUPPORTED: Kinds = PROVING | {SameStation, AllowedStations, MoveBudget, WorkerBudget}

_WORD_BITS = 62
_MOST_TASKS_FOR_WEIGHTS = 3_000


class DirectedLine:
    def __init__(self, problem: Problem, *, mirrored: bool) -> None:
        problem.constraints.require(SUPPORTED, "the beam search")
        assert not (mirrored and problem.constraints.named_stations)
        self.mirrored = mirrored
        self.can_prove = problem.size <= _WORD_BITS and not problem.constraints.beyond(PROVING)
        """With more tasks than bits, two sets of them may have the same key."""
        self._blocks = merged_blocks(problem)
        if problem.constraints.groups:
            problem = problem.of_blocks(self._blocks)
        if mirrored:
            problem = replace(problem, precedence=problem.precedence.reversed)
        self.problem, self.in_block = with_blocks_in_one_piece(problem)
        self._mates = mates_of(problem)
        own = [sum(1 << place for place in places) for places in places_open(problem)]
        self.places = [reduce(and_, (own[mate] for mate in mates), own[task]) for task, mates in enumerate(self._mates)]
        self.has_sides = bool(problem.constraints.of_kind(FixedPlace))
        budgets = problem.constraints.worker_budgets
        self.machine_needs = [[int(task in budget.tasks) for task in range(problem.size)] for budget in budgets]
        """For each scarce kind of machine, 1 for each task that needs it."""
        self.tails = lru_cache(4)(self._tails)
        self.line = lru_cache(4)(self._line)

    @property
    def is_passable(self) -> bool:
        """False if some task or merged group cannot stand even alone."""
        problem = self.problem
        fits = problem.cycle is None or max(problem.least_times) <= problem.cycle
        return fits and all(self.places) and not problem.constraints.bar_a_task

    @cached_property
    def weights(self) -> list[float]:
        """Each task's time and its followers', as a share of the most. A very long line takes its longest path."""
        problem = self.problem
        if problem.size <= _MOST_TASKS_FOR_WEIGHTS:
            weights = problem.precedence.positional_weights(problem.least_times)
        else:
            weights = self.tails(max(1, sum(problem.least_times)))
        most = max(1, *weights)
        return [weight / most for weight in weights]

    def last_moments(self, limits: LineLimits) -> tuple[list[int], list[int]]:
        """Going by its tail: each task's last station, and how long before that station's end it must end there."""
        stations, margins = [], []
        for tail, time in zip(self.tails(limits.cycle), self.problem.least_times, strict=True):
            behind = max(0, ceil_div(tail + time, limits.cycle) - 1)
            stations.append(limits.stations - 1 - behind)
            margins.append(max(0, tail - behind * limits.cycle))
        return stations, margins

    def due_stations(self, last_stations: Iterable[int]) -> list[int]:
        """The last stations, brought forward as far as the allowed stations of each task and its followers demand."""
        due, allowed = list(last_stations), self.problem.constraints.allowed
        precedence = self.problem.precedence
        for task in reversed(precedence.order) if allowed else ():
            due[task] = min([due[task], *(due[later] for later in precedence.successors[task])])
            if task in allowed:
                due[task] = max((station for station in allowed[task] if station <= due[task]), default=-1)
        return due

    def deadlines(self, cycle: int) -> dict[int, int]:
        """Along the whole line, the latest start of each task that has allowed stations or leads to one that has."""
        problem, allowed = self.problem, self.problem.constraints.allowed
        deadlines: dict[int, int] = {}
        for task in reversed(problem.precedence.order) if allowed else ():
            ends = [deadlines[later] for later in problem.precedence.successors[task] if later in deadlines]
            if task in allowed:
                ends.append((max(allowed[task], default=-1) + 1) * cycle)
            if ends:
                deadlines[task] = min(ends) - problem.least_times[task]
        return deadlines

    def balance(self, placements: Sequence[tuple[int, int, int]]) -> Balance:
        if self.mirrored:
            last = placements[-1][1]
            placements = [(block, last - station, place) for block, station, place in reversed(placements)]
        expanded = [(task, station, place) for block, station, place in placements for task in self._blocks[block]]
        return balance_from(expanded, self.problem.layout.most_workers)

    def _tails(self, cycle: int) -> list[int]:
        return Waiting(self.problem, cycle).tails

    def _line(self, array: Callable[[Sequence[float], type], Array]) -> Line:
        """All but the times, which a pass may have to round."""
        problem, constraints = self.problem, self.problem.constraints
        tasks = range(problem.size)

        def lists(lists: Sequence[Sequence[int]]) -> Lists:
            begins = [0, *accumulate(map(len, lists))]
            return Lists(array(begins, int), array(list(chain.from_iterable(lists)), int))

        today = constraints.move_budget
        homes = [today.homes.get(task, ()) if today else () for task in tasks]
        homes_at = [0] * (max(chain.from_iterable(homes), default=-1) + 1)
        for home in chain.from_iterable(homes):
            homes_at[home] += 1
        columns = columns_of(constraints, problem.size) + [Column(LABELS, 1, needs) for needs in self.machine_needs]
        rng = random.Random(0)
        keys = [1 << task if task < _WORD_BITS else rng.getrandbits(_WORD_BITS) for task in tasks]
        return Line(
            times=None,
            places=array(self.places, int),
            has_sides=self.has_sides,
            predecessors=lists(problem.precedence.predecessors),
            successors=lists(problem.precedence.successors),
            conflicts=lists([constraints.conflicts_of.get(task, ()) for task in tasks]),
            mates=lists(self._mates),
            allowed=lists([_ends_of_runs(constraints.allowed.get(task, frozenset())) for task in tasks]),
            homes=lists(homes),
            homes_at=array(homes_at, int),
            most_moves=today.limit if today else 0,
            rules=side_by_side(columns, lambda values: array(values, int)),
            machines=array([budget.limit for budget in constraints.worker_budgets], int),
            keys=array(keys, int),
        )


def _ends_of_runs(stations: frozenset[int]) -> list[int]:
    firsts = [station for station in stations if station - 1 not in stations]
    lasts = [station for station in stations if station + 1 not in stations]
    return sorted(firsts + lasts)
