"""One pass of the beam search within given limits: its arrays, and what it ends with."""

import random
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, compress
from typing import NamedTuple

from alb_opt.balancing.search.multi_manned.directed_line import DirectedLine
from alb_opt.balancing.search.multi_manned.kernel import arrays
from alb_opt.balancing.search.multi_manned.kernel.arrays import Array, Beam, Line, Target, Workpiece
from alb_opt.balancing.search.multi_manned.kernel.beam import advance
from alb_opt.core.balance import Balance
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.layouts.multi_manned import LineLimits

_RANK_STEPS = 2**16
_AHEAD = 4.0
"""More urgency than any liking or noise makes up for."""


class Runner(NamedTuple):
    """A way to run the kernel."""

    advance: Callable[[Line, Target, Workpiece, Beam, int], int]
    array: Callable[[Sequence[float], type], Array]
    zeros: Callable[[int, type], Array]
    slice_of_effort: int
    """The budget is looked at after so much."""
    longest_cycle: int | None = None
    """Times beyond this are rounded up to a coarser unit."""


INTERPRETED = Runner(advance, lambda values, _: list(values), lambda size, _: [0] * size, 10_000)


@dataclass(frozen=True)
class PassStyle:
    """How hard a pass tries, and which tasks it likes to get out of the way."""

    width: int = 1
    dives: int = 1
    patience: int = 10
    reach: int | None = None
    thorough: bool = False
    for_weight: float = 1.0
    for_length: float = 0.3
    for_side: float = 0.1
    noise: float = 0.0
    lookahead: float = 0.02
    """How much those likings count beside the idle time, when partial balances are compared."""
    opening_cost: float = 0.01
    """The idle time, in cycles, that is worth spending to save a station or a worker."""
    for_machines: float = 1.0
    """The same for one machine."""

    @classmethod
    def drawn(cls, rng: random.Random, width: int) -> "PassStyle":
        return cls(
            width=width,
            dives=min(2 + width // 2, rng.choice([4, 8, 16])),
            patience=rng.choice([10, 30, 100]),
            for_weight=rng.choice([0.2, 1, 1, 3]),
            for_length=rng.choice([0.1, 0.3, 1]),
            for_side=rng.choice([0.03, 0.1, 0.3]),
            noise=rng.choice([0.1, 0.3, 0.6]),
            lookahead=rng.choice([0.003, 0.01, 0.03, 0.1]),
            opening_cost=rng.choice([0.001, 0.01, 0.05, 0.2]),
            for_machines=rng.choice([0.3, 1, 3, 10]),
        )


class Pass:
    def __init__(
        self, directed: DirectedLine, limits: LineLimits, style: PassStyle, runner: Runner, rng: random.Random
    ) -> None:
        self._directed, self._runner = directed, runner
        problem = directed.problem
        self._places = problem.layout.most_workers
        self._divisor = ceil_div(limits.cycle, runner.longest_cycle) if runner.longest_cycle else 1
        cycle = limits.cycle // self._divisor
        # A task that fits must still do so when rounded. If it fills the cycle then, it shares it with no other.
        times = [min(ceil_div(time, self._divisor), cycle + (time > limits.cycle)) for time in problem.least_times]
        self._line = directed.line(runner.array)._replace(times=runner.array(times, int))
        self._target = self._aim(limits, times, cycle, style)
        self._piece = self._empty_workpiece(times, rng)
        self._beam = self._empty_beam(limits, times, cycle, style.width)
        self._can_prove = directed.can_prove and style.thorough and style.reach is None and self._divisor == 1
        self.balance: Balance | None = None
        self.refuted = False
        """Whether the pass left nothing out, and so has shown that no balance is within the limits."""

    @property
    def effort(self) -> int:
        return int(self._piece.tally[arrays.EFFORT])

    def run(self, budget: Budget) -> None:
        ending, piece = arrays.PAUSED, self._piece
        while ending == arrays.PAUSED and not budget.spent:
            until = self.effort + self._runner.slice_of_effort
            ending = self._runner.advance(self._line, self._target, piece, self._beam, until)
        if ending == arrays.FOUND:
            placements = [(int(task), int(piece.station[task]), int(piece.place[task])) for task in piece.trail]
            self.balance = self._directed.balance(placements)
        self.refuted = ending == arrays.RAN_DRY and self._can_prove and not self._beam.cursor[arrays.LOST]

    def _aim(self, limits: LineLimits, times: Sequence[int], cycle: int, style: PassStyle) -> Target:
        directed, array, places = self._directed, self._runner.array, self._places
        by_tail, margins = directed.last_moments(limits)
        due = directed.due_stations(by_tail)
        latest = [
            cycle - time - (margins[task] // self._divisor if due[task] == by_tail[task] else 0)
            for task, time in enumerate(times)
        ]
        likings = self._likings(times, style)
        urgencies = self._urgencies(limits.cycle)
        most = max(liking + urgency for liking, urgency in zip(likings, urgencies, strict=True))
        full_crew = (1 << places) - 1
        crews = [full_crew]
        if limits.workers < limits.stations * places:
            crews = [3, 1, 2] if directed.has_sides else [full_crew >> fewer for fewer in range(places)]
        longest = max(1, *times)
        return Target(
            cycle=cycle,
            stations=limits.stations,
            workers=limits.workers,
            places=places,
            crews=array(crews, int),
            due=array(due, int),
            latest=array(latest, int),
            ranks=array([int(_RANK_STEPS * (most - a - b)) for a, b in zip(likings, urgencies, strict=True)], int),
            noise=int(_RANK_STEPS * style.noise),
            scores=array(self._scores(times, cycle, likings, style), float),
            # A whole number in place of a float would have the kernel compiled a second time.
            opening_cost=float(style.opening_cost * longest / cycle),
            move_cost=float(style.lookahead * 5),
            holder_cost=float(style.for_machines),
            reach=style.reach or len(times),
            dives=style.dives,
            patience=style.patience,
            thorough=style.thorough,
        )

    def _likings(self, times: Sequence[int], style: PassStyle) -> list[float]:
        directed, longest = self._directed, max(1, *times)
        return [
            style.for_weight * weight + style.for_length * time / longest + style.for_side * (places.bit_count() == 1)
            for weight, time, places in zip(directed.weights, times, directed.places, strict=True)
        ]

    def _scores(self, times: Sequence[int], cycle: int, likings: Sequence[float], style: PassStyle) -> list[float]:
        """In cycles. The tasks that need a machine are together worth what all its holders cost."""
        directed = self._directed
        scores = [time / cycle * (1 + style.lookahead * liking) for time, liking in zip(times, likings, strict=True)]
        for budget, needs in zip(directed.problem.constraints.worker_budgets, directed.machine_needs, strict=True):
            each = style.for_machines * budget.limit / sum(needs)
            scores = [score + each * need for score, need in zip(scores, needs, strict=True)]
        return scores

    def _urgencies(self, cycle: int) -> list[float]:
        """Tasks go by their deadlines and their homes, in stations. Ahead go blocks, and work that needs a machine."""
        directed = self._directed
        urgencies = [_AHEAD * any(marks) for marks in zip(directed.in_block, *directed.machine_needs, strict=True)]
        deadlines = directed.deadlines(cycle)
        last = max(deadlines.values(), default=0)
        for task, deadline in deadlines.items():
            urgencies[task] += 1 + 2 * (last - deadline) / cycle
        if today := directed.problem.constraints.move_budget:
            for task, homes in today.homes.items():
                urgencies[task] -= 2 * min(homes)
        return urgencies

    def _empty_workpiece(self, times: Sequence[int], rng: random.Random) -> Workpiece:
        directed, array, zeros = self._directed, self._runner.array, self._runner.zeros
        size = len(times)
        waiting = [len(before) for before in directed.problem.precedence.predecessors]
        free = sorted((task for task in range(size) if not waiting[task]), key=self._target.ranks.__getitem__)
        next_free, previous_free = [size] * (size + 1), [size] * (size + 1)
        for one, other in zip([size, *free], [*free, size], strict=True):
            next_free[one], previous_free[other] = other, one
        tally = [0] * (arrays.TIED_WORK + self._places)
        tally[arrays.WORK_LEFT], tally[arrays.SALT] = sum(times), rng.getrandbits(31)
        for time, places in zip(times, directed.places, strict=True):
            if places.bit_count() == 1:
                tally[arrays.TIED_WORK + places.bit_length() - 1] += time
        machine_work = [sum(compress(times, needs)) for needs in directed.machine_needs]
        return Workpiece(
            tally=array(tally, int),
            trail=zeros(size, int),
            waiting=array(waiting, int),
            next_free=array(next_free, int),
            previous_free=array(previous_free, int),
            station=array([-1] * size, int),
            place=zeros(size, int),
            finish=zeros(size + 1, int),
            ready=zeros(size, int),
            ready_in=zeros(size, int),
            follows=zeros(size, int),
            last=array([size] * self._places, int),
            usage=zeros((size + 1) * len(self._line.rules.limits), int),
            holders=zeros(len(machine_work), int),
            machine_work=array(machine_work, int),
            vacated=zeros(len(self._line.homes_at), int),
            score=zeros(size + 1, float),
        )

    def _empty_beam(self, limits: LineLimits, times: Sequence[int], cycle: int, width: int) -> Beam:
        """Its one entry is the line before its first station."""
        zeros, places = self._runner.zeros, self._places
        room = min(limits.workers, limits.stations * places)
        entries, nodes = (places + 1) * width, min(room, len(times) * places) * width + 2
        longest_load = max(1, bisect_right(list(accumulate(sorted(times))), places * cycle))
        crews = len(self._target.crews)
        beam = Beam(
            cursor=zeros(arrays.CURSOR_SIZE, int),
            width=width,
            longest_load=longest_load,
            sizes=zeros(places + 1, int),
            floors=zeros(places + 1, float),
            scores=zeros(entries, float),
            keys=zeros(entries, int),
            parents=zeros(entries, int),
            stations=zeros(entries, int),
            workers=zeros(entries, int),
            lengths=zeros(entries, int),
            loads=zeros(entries * longest_load, int),
            node_parents=zeros(nodes, int),
            node_stations=zeros(nodes, int),
            node_ends=zeros(nodes, int),
            node_loads=zeros(min(nodes * longest_load, (1 + crews) * width * len(times)), int),
            path=zeros(len(times) + 2, int),
        )
        beam.cursor[arrays.ROOM], beam.cursor[arrays.NODES] = room, 1
        beam.sizes[room % (places + 1)] = 1
        beam.stations[room % (places + 1) * width] = -1
        return beam
