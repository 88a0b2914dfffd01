"""A search of the whole line for one station count and one cycle time, in one direction, whatever its shape."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.kernel.arrays import MOST_LEVELS, Array
from alb_opt.balancing.search.prices import PriceColumns
from alb_opt.balancing.search.tree_search import NO_CAPS, SLICE, Caps, Pace, TreeSearch
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div

SMALL_PACE = Pace()
MOST_TASKS_FOR_SMALL_PACE = 400
_SETUP_STEPS = 100_000
_STEPS_TO_COMPARE = 10 * SLICE
_CLEAR_LEAD = 0.85


class Target(NamedTuple):
    stations: int
    cycle: int
    caps: Caps = NO_CAPS


class Start(NamedTuple):
    """One tree search of the line, from the empty marking on."""

    tree: TreeSearch
    order: Array
    """The problem's tasks as the net numbers them."""
    prices: PriceColumns
    most_steps: float = math.inf
    """After so many, a fresh start with another ranking is the better bet."""


class LineSearch(ABC):
    """A subclass makes the net and chooses the ranking for its shapes of line."""

    def __init__(
        self, context: SearchContext, target: Target, *, backward: bool, randomised: bool, round_up: bool = False
    ) -> None:
        self.target = target
        """It may be lowered at any time. The search then goes on with all that it knows."""
        self.work = 0
        self.refuted: Target | None = None
        """It is proved that no balance is within this."""
        self.hopeless = min(target.stations, context.enough_stations) > MOST_LEVELS
        """It can neither find nor prove any more."""
        self._context = context
        self._backward, self._randomised, self._round_up = backward, randomised, round_up
        self._rng = context.random()
        self._start: Start | None = None
        self._first_stations = 0
        self._columns = 0
        self._learn_at = 2.0 * SLICE
        self._steps_between_learning = float(SLICE)

    @abstractmethod
    def _begin(self, target: Target, memory: int) -> Start:
        """The target has no more stations and no longer a cycle than any balance needs."""

    def _is_outdated(self) -> bool:
        """Whether a better ranking has become known since the start."""
        return False

    def _record(self, start: Start) -> None:  # noqa: B027 (only a straight line's refutations can be replayed)
        """Write down the refutation that the tree has made."""

    @property
    def memory(self) -> int:
        start = self._start
        return start.tree.bytes_held if start else 0

    def is_outrun_by(self, other: "LineSearch") -> bool:
        """Whether a search in the other direction is clearly nearer to its end. Few lines are alike at both."""
        own, others = self._start, other._start
        if own is None or others is None or min(own.tree.steps, others.tree.steps) < _STEPS_TO_COMPARE:
            return False
        return others.tree.open_part < _CLEAR_LEAD * own.tree.open_part

    def step(self, budget: Budget, memory: int) -> Assignment | None:
        """Work for a few milliseconds, growing to at most `memory` bytes. Returns any balance that turns up."""
        context, target = self._context, self.target
        shortest = ceil_div(context.longest_time, context.problem.layout.most_copies)
        if target.cycle < shortest:
            self._refute_by_longest_task(target._replace(cycle=shortest - 1))
            return None
        if self._start is None or self._is_outdated():
            self._first_stations = min(target.stations, context.enough_stations)
            # Only a line with no time at all has a cycle of zero, and any other cycle suits it as well.
            cycle = min(max(target.cycle, 1), context.total_time)
            self._columns, self._start = 0, self._begin(Target(self._first_stations, cycle, target.caps), memory)
            self.work += _SETUP_STEPS
        start, tree = self._start, self._start.tree
        tree.memory = memory
        tree.aim_at(target.stations, target.caps)
        self._learn(start, budget)
        before = tree.steps
        stations = tree.run(SLICE)
        self.work += tree.steps - before
        if stations is not None:
            return self._balance(start, stations)
        if tree.ended and not tree.overflowed:
            self._conclude(start, target)
        elif tree.overflowed or tree.steps > start.most_steps:
            # A search that ran out of memory or of luck forgets all, and starts again with another ranking.
            self._randomised, self._start = True, None
        return None

    def _learn(self, start: Start, budget: Budget) -> None:
        """Now and then, try the linear program on a recent marking; less often while that teaches nothing."""
        table = start.prices
        if self.work >= self._learn_at:
            unfinished, stations_left = start.tree.sample(self._rng)
            rounds = table.rounds
            learnt = table.learn(start.order[unfinished], stations_left, budget)
            self._steps_between_learning = SLICE if learnt else 1.04 * self._steps_between_learning
            self._learn_at = self.work + self._steps_between_learning * (1 if learnt else max(1, table.rounds - rounds))
        if self._columns < table.used:
            self._columns = table.used
            start.tree.add_prices(*table.snapshot(start.order))

    def _balance(self, start: Start, stations: Array) -> Assignment | None:
        context = self._context
        if self._backward:
            # Pins were mirrored about the end of the line that the search began with, however few stations it filled.
            stations = (self._first_stations - 1 if context.mirrors_pins else stations.max()) - stations
        if context.mirrors_pins:
            # Going on backwards would give up the line's first station, not its last, and so would prove nothing.
            self._start = None
        assignment = np.empty_like(stations)
        assignment[start.order] = stations
        if context.divisor > 1 and not context.problem.at_cycle(self.target.cycle).accepts(assignment.tolist()):
            # It fitted only because the times were rounded down, so start again with them rounded up.
            self.hopeless, self._round_up, self._start = self._round_up, True, None
        return context.merged.expand(assignment.tolist())

    def _conclude(self, start: Start, target: Target) -> None:
        context, tree = self._context, start.tree
        # Times that were rounded up make a harder line, whose refutation says nothing of the real one.
        if tree.refuted and context.loses_no_balance and not (self._round_up and context.divisor > 1):
            self._record(start)
            # No balance needs more than enough stations, so with that count every larger one is refuted too.
            stations = tree.stations if tree.stations < context.enough_stations else target.stations
            self.refuted = Target(stations, context.alike_cycles(target.cycle)[-1], tree.caps)
        self.hopeless, self._start = True, None

    def _refute_by_longest_task(self, too_short: Target) -> None:
        self.hopeless = True
        if self._context.loses_no_balance:
            self.refuted = too_short
