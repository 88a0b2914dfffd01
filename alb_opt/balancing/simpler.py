"""Simpler problems, for engines that know only a part of the real one. They serve as starts, or as relaxations."""

import math
from collections.abc import Sequence
from dataclasses import replace

from alb_opt.core.balance import Balance
from alb_opt.core.constraints import Constraints, FixedPlace, Kinds
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.straight import STRAIGHT
from alb_opt.core.problem import Problem
from alb_opt.core.proof import Certificate, ProofKind


class Simpler(Incumbent):
    """The incumbent of a simpler problem on the same tasks. The real one is offered its balances, and judges them.

    If it `relaxes` the real problem, no real balance is lost, and so its proofs hold there too.
    """

    def __init__(self, real: Incumbent, problem: Problem, *, relaxes: bool, source: str | None = None) -> None:
        super().__init__(problem, real.clock)
        self._real, self._relaxes, self._source = real, relaxes, source
        self._is_same_shape = problem.layout.shape == real.problem.layout.shape
        self._step = int(problem.unit / real.problem.unit)
        """One of its steps of time, in the real problem's."""
        if relaxes and real.balance is not None:
            super().offer(real.balance if self._is_same_shape else real.balance.station_of, "start")

    def may_give(self, gift: str) -> bool:
        """Whether more work here may still give the real problem better "balances", or better "bounds"."""
        real, step = self._real, 1 if self.problem.type == "1" else self._step
        if gift == "balances":
            # Where only stations count, the real layout adds copies to a start, and so shortens its cycle.
            layout = real.problem.layout
            gains_copies = not self._relaxes and self.problem.type != "1" and layout.counted == "stations"
            copies = layout.most_copies if gains_copies else 1
            return real.objective is None or self.bound * step < real.objective * copies
        return self.objective is None or self.objective * step > real.bound

    def offer(self, balance: Balance | Sequence[int], source: str) -> bool:
        is_kept = super().offer(balance, source)
        if is_kept or self._relaxes:
            self._real.offer(self._in_real_shape(balance), self._source or source)
        return is_kept

    def refute(self, stations: int, cycle: int, kind: ProofKind, certificate: Certificate | None = None) -> None:
        if self._relaxes and self._is_same_shape:
            self._real.refute(stations, cycle, kind, certificate)
        elif self._relaxes:
            # No station's time lies between two steps. The checker would not take another shape's certificate.
            self._real.refute(stations, (cycle + 1) * self._step - 1, "search" if kind == "certificate" else kind)
        super().refute(stations, cycle, kind, certificate)

    def declare_infeasible(self, reason: str, kind: ProofKind, conflict: Sequence[str] = ()) -> None:
        if self._relaxes:
            self._real.declare_infeasible(reason, kind, conflict)
        super().declare_infeasible(reason, kind, conflict)

    def tell(self, message: str, source: str) -> None:
        self._real.tell(message, source)

    def _in_real_shape(self, balance: Balance | Sequence[int]) -> Balance | Sequence[int]:
        if self._is_same_shape:
            return balance
        if self._real.problem.layout.shape == "shared":
            from alb_opt.core.layouts.multi_manned import one_worker_each

            return one_worker_each(self._real.problem, self.problem.as_balance(balance))
        return balance.station_of if isinstance(balance, Balance) else balance


def relaxation(real: Incumbent, kept: Kinds) -> Simpler:
    """With these kinds of constraint only. An engine that adds up times takes each task at its least."""
    problem = real.problem
    return Simpler(real, replace(problem, constraints=problem.constraints.only(kept)), relaxes=True)


def straight_line(real: Incumbent) -> Simpler:
    """Each station has one worker, who takes either side. It is a start, and the measure of what a shape saves."""
    straight = Simpler(real, problem := straightened(real.problem), relaxes=False, source="straight line")
    if problem.cycle is not None and max(map(max, problem.least_rows)) > problem.cycle:
        straight.declare_infeasible("a task is longer than the cycle time", "certificate")
    return straight


def all_copies(real: Incumbent) -> Simpler:
    """The straight line on which every station has all its copies, so that each task takes that part of its time.

    The real layout leaves out the copies that a balance does not need. Where stations are counted, nothing is lost.
    """
    problem, copies = real.problem, real.problem.layout.most_copies
    shorter = replace(problem, least_rows=tuple(tuple(time // copies for time in row) for row in problem.least_rows))
    return Simpler(real, straightened(shorter), relaxes=problem.layout.counted == "stations")


def straightened(problem: Problem) -> Problem:
    """Parallel stations count in fractions of the times' unit, which would only weaken a straight line's bounds."""
    step = math.gcd(*(time for row in problem.least_rows for time in row)) or 1
    counts, cap = problem.station_range, problem.layout.most_stations
    if counts is not None and cap is not None:
        counts = min(counts[0], cap), min(counts[1], cap)
    return replace(
        problem,
        least_rows=tuple(tuple(time // step for time in row) for row in problem.least_rows),
        cycle=None if problem.cycle is None else problem.cycle // step,
        unit=problem.unit * step,
        station_range=counts if problem.cycle is None else None,
        constraints=Constraints(rule for rule in problem.constraints if not isinstance(rule, FixedPlace)),
        layout=STRAIGHT,
    )
