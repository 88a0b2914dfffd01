"""Showing that a line of any shape has no balance of some size and cycle time, by trying all, station by station.

It may let pass what is no valid balance, but never passes over one that is. So it can only confirm.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from operator import ge, sub
from typing import NamedTuple

from alb_opt.checking.certificates import CertifiedBound
from alb_opt.checking.effort import Effort, UnfinishedError
from alb_opt.checking.enumeration.loads import Loads, Weights
from alb_opt.checking.knapsack import Allowance
from alb_opt.checking.load_terms import blocks_of, closure
from alb_opt.checking.optimality import least_meant
from alb_opt.checking.shapes.base import Shape
from alb_opt.core.exact import ceil_div, in_whole_units
from alb_opt.core.line import Line
from alb_opt.core.precedence import members
from alb_opt.core.question import Question
from alb_opt.core.timing import Timing

MOST_TASKS = 300
_STEPS = (50_000, 3_000_000)
"""For each direction: a glance, as one is often far easier than the other, and then some seconds."""

Stock = tuple[int, ...]
"""What is left of the count, the stations, the moves, the extra copies, ψ, and each kind of machine that is counted."""


class Caps(NamedTuple):
    """The most that a balance may have of the second objectives. ψ is over as many stations as are counted."""

    stations: int | None = None
    extra_copies: int | None = None
    psi: Fraction | None = None


def rules_out(
    line: Line,
    question: Question,
    times: Timing,
    count: int | None,
    cycle_time: Fraction | None,
    effort: Effort,
    caps: Caps | None = None,
) -> bool:
    """Whether no balance has at most `count` of what is counted, and holds `cycle_time`. None stands for any.

    False proves nothing: there may be one, or too many ways to try.
    """
    if len(line.tasks) > MOST_TASKS:
        return False
    caps = caps or Caps()
    if cycle_time is None:
        cycle_time = max(sum(row.values(), Fraction(0)) for row in times.binding.values())
    # Numbered stations, and a U, have no mirror image that would be any easier.
    directions = (False,) if _last_named(line, question) or question.shape == "u" else (False, True)
    for steps in _STEPS:
        for backward in directions:
            with suppress(UnfinishedError):
                return _Balances(
                    line, question, times, count, cycle_time, caps, backward, effort.steps(steps)
                ).are_none()
    return False


def _last_named(line: Line, question: Question) -> int:
    """The last station that a rule names. After it, no station need stay empty, and its number does not matter."""
    homes = [task.station or 0 for task in line.tasks if question.max_moves is not None]
    return max([0, *homes, *(station for task in line.tasks for station in task.allowed_stations)])


class _Balances:
    """Stations count from 1. A state is the set of finished tasks, the stations used, and the stock that is left."""

    def __init__(
        self,
        line: Line,
        question: Question,
        times: Timing,
        count: int | None,
        cycle_time: Fraction,
        caps: Caps,
        backward: bool,
        spend: Callable[[int], None],
    ) -> None:
        spend(len(line.tasks) * (4 + 4 * len(times.binding)) + sum(len(task.predecessors) for task in line.tasks))
        order = line.workable_order[::-1] if backward else line.workable_order
        tasks, size = [line.by_id[task] for task in order], len(order)
        number = {task: place for place, task in enumerate(order)}
        arcs = [(earlier, task.id) for task in tasks for earlier in task.predecessors]
        links = sorted((min(number[a], number[b]), max(number[a], number[b])) for a, b in arcs)
        self._before, self._after = [0] * size, [0] * size
        for earlier, later in links:
            self._before[later] |= 1 << earlier
            self._after[earlier] |= 1 << later
        self._spend, self._question, self._all = spend, question, (1 << size) - 1
        self._loads = loads = Loads(line, question, times, cycle_time, order, self._before, spend)
        self._is_u = question.shape == "u"
        # On a U, a task's followers may stand at any station, on the way back.
        self._onwards = closure(size, [] if self._is_u else links[::-1], Allowance())
        self._up_to = closure(size, [] if self._is_u else [link[::-1] for link in links], Allowance())
        blocks = blocks_of(line.workable_order, [] if self._is_u else arcs, loads.groups)
        self._blocks = [loads.set_of(block) for block in blocks]
        self._groups = [block for block in self._blocks if block.bit_count() > 1]
        self._pins = [set(task.allowed_stations) or None for task in tasks]
        self._homes = [0 if question.max_moves is None else task.station or 0 for task in tasks]
        self._crews = [times.workers[task] for task in order]
        self._users = [loads.set_of(task.id for task in tasks if kind in task.equipment) for kind in question.equipment]
        counts_extras = question.counted == "workers" and question["head_count"] and question.cycle_time is not None
        self._long = loads.set_of(task for task in order if counts_extras and times.workers[task] > 1)
        self._last_named = _last_named(line, question)
        stations = self._last_named + size
        if count is None:
            count = stations * question.most_workers * max(self._crews)
        if question.counted == "stations" or not (loads.is_shared and self._last_named):
            stations = min(stations, count)  # Only a shared station has no worker when it is empty.
        if question.workers is not None and isinstance(question.stations, int):
            stations = min(stations, question.stations)
        stations = stations if caps.stations is None else min(stations, caps.stations)
        self._counts_copies, self._spread_over = caps.extra_copies is not None, count
        self._models: list[Weights] = []
        excess = 0
        if caps.psi is not None:
            rows = times.by_model.values() or [times.mean]
            unit, steps = in_whole_units([row[task] for task in order] for row in rows)
            self._models, excess = [*map(Weights, steps)], math.floor(caps.psi * count / (2 * unit))
        second = (question.max_moves or 0, caps.extra_copies or 0, excess)
        self._stock = (count, stations, *second, *question.equipment.values())
        self._due = self._due_by_station(stations)
        self._measures = [*loads.limits, *((row, loads.cycle) for row in loads.rows), *self._packings()]
        """Each with the most that one worker can take on."""

    def are_none(self) -> bool:
        if not all(self._loads.fits(block, self._question.most_workers) for block in self._blocks):
            return True
        states = deque([(0, 0, self._stock)] if self._may_finish(0, 0, self._stock) else [])
        met: dict[tuple[int, int], list[Stock]] = {}
        while states:
            done, used, stock = states.popleft()
            for load, left in self._next_stations(done, used + 1, stock):
                if done | load == self._all:
                    return False
                stocks = met.setdefault((done | load, min(used + 1, self._last_named)), [])
                self._spend(5 + len(stocks))
                if not any(all(map(ge, other, left)) for other in stocks):
                    stocks.append(left)
                    if self._may_finish(done | load, used + 1, left):
                        states.append((done | load, used + 1, left))
        return True

    def _packings(self) -> Iterator[tuple[Weights, int]]:
        """No worker does two tasks of over half the cycle, nor three of over a third, nor one with two thirds too."""
        if self._question.shape != "parallel" and (cycle := self._loads.cycle):
            times = self._loads.rows[0].values
            yield Weights(2 * time > cycle for time in times), 1
            yield Weights((3 * time > cycle) + (3 * time > 2 * cycle) for time in times), 2

    def _due_by_station(self, stations: int) -> dict[int, int]:
        """For some stations, rising, all tasks that must stand there or earlier."""
        room = max(1, math.floor(self._question.most_workers * self._loads.cycle))
        latest = [stations] * len(self._pins)
        for task in reversed(range(len(latest))):
            onwards = self._onwards[task]
            needed = max(1, *(ceil_div(row(onwards), room) for row in self._loads.rows))
            last = min(stations + 1 - needed, *(latest[other] for other in members(onwards)))
            block = next((group for group in self._groups if group >> task & 1), 1 << task)
            if lists := [pins for other in members(block) if (pins := self._pins[other])]:
                last = max((station for station in set.intersection(*lists) if station <= last), default=0)
            latest[task] = last
        return {last: sum(1 << task for task, own in enumerate(latest) if own <= last) for last in sorted(set(latest))}

    def _workers(self, stock: Stock) -> int:
        most = self._question.most_workers * stock[1]
        return min(most, stock[0]) if self._question.counted == "workers" else most

    def _may_finish(self, done: int, used: int, stock: Stock) -> bool:
        self._spend(5 + len(self._measures) + len(self._due) + len(self._users))
        rest, time, cycle = self._all ^ done, self._loads.rows[0], self._loads.cycle
        workers, most = self._workers(stock), self._question.most_workers
        return (
            all(weights(rest) <= workers * limit for weights, limit in self._measures)
            and all(time(rest & users) <= left * cycle for users, left in zip(self._users, stock[5:], strict=True))
            and self._excess(rest, stock[1]) <= stock[4]
            and all(
                last > used and time(rest & due) <= (last - used) * most * cycle
                for last, due in self._due.items()
                if rest & due
            )
        )

    def _next_stations(self, done: int, station: int, stock: Stock) -> Iterator[tuple[int, Stock]]:
        most, by_workers = self._question.most_workers, self._question.counted == "workers"
        may_stay_empty = station < self._last_named
        if may_stay_empty and self._loads.is_shared and by_workers:
            left = tuple(map(sub, stock, self._cost(done, 0, station, 0)))
            yield from [(0, left)] if min(left) >= 0 else []
        # Where stations are counted, more workers at one cost nothing, unless each needs machines.
        for workers in range(1 if by_workers or self._users or self._counts_copies else most, most + 1):
            for load in self._full_loads(done, station, workers, stock):
                left = tuple(map(sub, stock, self._cost(done, load, station, workers)))
                if min(left) >= 0 and (load or may_stay_empty):
                    yield load, left

    def _cost(self, done: int, load: int, station: int, workers: int) -> Stock:
        """A move is counted where the task stands or where it stood, whichever comes first."""
        moves = 0
        if self._question.max_moves is not None:
            self._spend(len(self._homes) // 4)
            moves = sum(
                home > station if load >> task & 1 else home == station
                for task, home in enumerate(self._homes)
                if not done >> task & 1
            )
        count, *others = self._needs(load, workers)
        return count, 1, moves, *others

    def _excess(self, tasks: int, stations: int = 1) -> int:
        """How far the models' loads lie above their means. They lie as far below elsewhere, so ψ is twice that."""
        return sum(max(0, self._spread_over * row(tasks) - stations * row(self._all)) for row in self._models)

    def _needs(self, load: int, workers: int) -> list[int]:
        """What it takes of the stock, but for the station and the moves. A shared one may need more machines."""
        extras = [self._crews[task] - 1 for task in members(load & self._long)]
        if self._loads.is_shared:
            # A task with extra workers still takes more than half the cycle, so no worker has two.
            copies, heads = 1, workers + sum(extras)
        else:
            copies, heads = workers, workers * (1 + max(extras, default=0))
        crews = (max((self._crews[task] for task in members(load & users)), default=0) for users in self._users)
        second = (copies - 1 if self._counts_copies else 0, self._excess(load))
        return [heads if self._question.counted == "workers" else 1, *second, *(copies * crew for crew in crews)]

    def _full_loads(self, done: int, station: int, workers: int, stock: Stock) -> Iterator[int]:
        """The loads that leave the other stations no more than they can do, and that no task can join for nothing.

        Any balance can be made of such: a task that joins leaves a later station, whose other tasks still fit.
        """
        loads, before, after, spend = self._loads, self._before, self._after, self._spend
        total, times, room = loads.rows[0], loads.rows[0].values, math.floor(workers * loads.cycle)
        rest = self._all ^ done
        spend(rest.bit_count())
        candidates = early = at_home = 0
        for task in members(rest):
            pins = self._pins[task]
            at_home |= (self._homes[task] == station) << task
            is_near = not self._up_to[task] & rest & ~candidates & ~(1 << task)
            if is_near and (pins is None or station in pins) and total(self._up_to[task] & rest) <= room:
                candidates |= 1 << task
                early |= (self._homes[task] > station) << task
        # Neither part of a group nor a move is to be had for nothing.
        for_nothing = ~early & ~sum(self._groups)
        is_plain = loads.by_time_alone and not (self._users or self._long or self._models)
        due = rest & max((due for last, due in self._due.items() if last <= station), default=0)

        def can_join(load: int, time: int, task: int) -> bool:
            return time + times[task] <= room and (loads.by_time_alone or loads.fits(load | 1 << task, workers))

        def is_free(task: int, load: int) -> bool:
            return not before[task] & rest & ~load or (self._is_u and not after[task] & rest & ~load)

        def is_full(load: int, time: int, passed: int) -> bool:
            needs = self._needs(load, workers)
            return not any(
                can_join(load, time, task) and self._needs(load | 1 << task, workers) == needs
                for task in members(passed & for_nothing)
            )

        def grown(load: int, time: int, free: int, open_: int, passed: int, least: int) -> Iterator[int]:
            """Each free task is taken, and then passed over. `open_` has all that may still join."""
            for task in members(free):
                spend(2)
                moved = load & early | at_home & ~load & ~open_
                if time + total(open_) < least or least > room or moved.bit_count() > stock[2]:
                    return
                bit = 1 << task
                free, open_ = free ^ bit, open_ & ~bit
                if can_join(load, time, task):
                    near = (after[task] | before[task]) & open_
                    freed = sum(1 << other for other in members(near) if is_free(other, load | bit))
                    yield from grown(load | bit, time + times[task], free | freed, open_, passed, least)
                    passed |= bit
                    if is_plain and for_nothing & bit:
                        least = max(least, room - times[task] + 1)
                if due & bit:
                    return
                open_ &= ~self._onwards[task]
            spend(2 + (0 if is_plain else passed.bit_count()))
            is_whole = not due & ~load and all(load & group in (0, group) for group in self._groups)
            if time >= least and is_whole and (is_plain or is_full(load, time, passed)):
                yield load

        others = self._workers((stock[0] - self._needs(0, workers)[0], stock[1] - 1))
        free = sum(1 << task for task in members(candidates) if is_free(task, 0))
        return grown(0, 0, free, candidates, 0, total(rest) - math.floor(others * loads.cycle))


def confirmed_bound(
    shape: Shape, proved: CertifiedBound, claimed: float, objective: Fraction | None, effort: Effort
) -> Fraction | None:
    """The exact value of the claimed bound, if no balance is below it."""
    line, question, times = shape.line, shape.question, shape.times
    step = Fraction(1) if question.station_range is None else proved.step
    bound = least_meant(claimed, step, objective)
    if question.station_range is None:
        return bound if rules_out(line, question, times, int(bound) - 1, question.cycle_time, effort) else None
    fewest, most = question.station_range
    for count in range(fewest, most + 1):
        longest = (math.ceil(bound / (count if question.type == "E" else 1) / step) - 1) * step
        if longest >= proved.least_cycle(count) and not rules_out(line, question, times, count, longest, effort):
            return None
    return bound


def confirms_none(shape: Shape, effort: Effort) -> bool:
    """Whether the question has no balance at all."""
    question = shape.question
    most = question.station_range[1] if question.station_range else None
    return rules_out(shape.line, question, shape.times, most, question.cycle_time, effort)
