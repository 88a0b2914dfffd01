"""A search of the whole line for one station count and one cycle time, in one direction."""

from typing import NamedTuple

import numpy as np

from alb_opt.bounds.tightening import stations_needed
from alb_opt.core.budget import Budget
from alb_opt.search.exploration import SLICE, Exploration, Pace
from alb_opt.search.ranking import ranks, style_for
from alb_opt.search.workshop import Workshop

_SETUP_STEPS = 100_000
_LARGE_PACE = Pace(first_keep=6, first_steps=4_000, allowance=2_000, growth=1.8)
_MOST_TASKS_FOR_SMALL_PACE = 400


class Target(NamedTuple):
    stations: int
    cycle: int


class Attempt:
    """Even variants run forwards and odd ones backwards. Beyond the first two, the ranking is shaken."""

    def __init__(self, workshop: Workshop, target: Target, variant: int) -> None:
        self.target = target
        self.work = 0
        self.hopeless = False
        """It can neither find nor prove any more."""
        self._workshop = workshop
        self._backward = bool(variant % 2)
        self._shaken = variant > 1
        self._round_up = False
        self._rng = workshop.random()
        self._exploration: Exploration | None = None
        self._next_lesson, self._lesson_gap = 2.0 * SLICE, float(SLICE)

    @property
    def memory(self) -> int:
        exploration = self._exploration
        return exploration.bytes_held if exploration else 0

    def step(self, budget: Budget, memory: int) -> None:
        """Work for a few milliseconds, growing to at most `memory` bytes."""
        if self.target.cycle < self._workshop.longest_time:
            self._workshop.incumbent.refute(self.target.stations, self._workshop.longest_time - 1, "search")
            return
        if self._exploration is None:
            self._exploration = self._begin(memory)
            self.work += _SETUP_STEPS
        exploration = self._exploration
        exploration.memory = memory
        exploration.aim_at(self.target.stations)
        self._learn(exploration, budget)
        before = exploration.steps
        stations = exploration.run(SLICE)
        self.work += exploration.steps - before
        if stations is not None:
            self._offer(stations)
        elif exploration.ended:
            self._conclude(exploration)

    def _begin(self, memory: int) -> Exploration:
        workshop, (stations, cycle) = self._workshop, self.target
        problem, cycle = workshop.problem, min(max(cycle, 1), workshop.total_time)
        arrangement = workshop.arrangement(self._backward, self._round_up)
        self._indices = arrangement.tasks.indices
        self._table = workshop.price_table(cycle)
        self._columns = self._table.used
        precedence = problem.precedence.reversed if self._backward else problem.precedence
        needs = np.max([stations_needed(precedence, times, cycle) for times in problem.rows], axis=0)
        room = max(1, cycle // workshop.divisor)
        style = style_for(arrangement.tasks, room, stations)
        ranking = ranks(arrangement, room, style.shaken(self._rng) if self._shaken else style, self._rng)
        net = arrangement.net(room, ranking, *self._table.snapshot(self._indices), needs[self._indices])
        pace = Pace() if problem.size <= _MOST_TASKS_FOR_SMALL_PACE else _LARGE_PACE
        return Exploration(net, min(stations, problem.size), memory, pace)

    def _learn(self, exploration: Exploration, budget: Budget) -> None:
        """Now and then, try the linear program on a recent marking; less often while that teaches nothing."""
        if self.work >= self._next_lesson:
            unfinished, stations_left = exploration.sample(self._rng)
            rounds = self._table.rounds
            learnt = self._table.learn(self._indices[unfinished], stations_left, budget)
            self._lesson_gap = SLICE if learnt else 1.04 * self._lesson_gap
            self._next_lesson = self.work + self._lesson_gap * (1 if learnt else max(1, self._table.rounds - rounds))
        if self._columns < self._table.used:
            self._columns = self._table.used
            exploration.add_prices(*self._table.snapshot(self._indices))

    def _offer(self, stations: np.ndarray) -> None:
        assignment = np.empty_like(stations)
        assignment[self._indices] = stations.max() - stations if self._backward else stations
        self._workshop.offer(assignment.tolist(), "search")
        if self._workshop.problem.at_cycle(self.target.cycle).accepts(assignment.tolist()):
            return
        # It fitted only because the times were rounded down.
        self.hopeless, self._round_up, self._exploration = self._round_up, True, None

    def _conclude(self, exploration: Exploration) -> None:
        if exploration.refuted and not self._round_up:
            covers_all = exploration.stations >= self._workshop.problem.size
            stations = max(exploration.stations, self.target.stations) if covers_all else exploration.stations
            self._workshop.incumbent.refute(stations, self.target.cycle, "search")
        # A search that ran out of memory forgets all, and starts again with another ranking.
        self.hopeless = not exploration.overflowed
        self._shaken, self._exploration = True, None
