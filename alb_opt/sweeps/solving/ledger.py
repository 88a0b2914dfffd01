"""All that the runs of one sweep have found and proved, so that each starts from what the others know.

The runs differ only in their cycle time or their count. They have the same times, rules and layout, so a balance or a
refutation of one holds for all.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from alb_opt.core.balance import Balance, StationPlan
from alb_opt.core.budget import Clock
from alb_opt.core.errors import SolverError
from alb_opt.core.incumbent import Incumbent, Infeasibility
from alb_opt.core.problem import Problem
from alb_opt.core.progress import ProgressCallback
from alb_opt.core.proof import Certificate, ProofKind
from alb_opt.core.recording import MOST_CARRIED_BYTES, Recording

SOURCE = "another step"
_MOST_RECORDED_BYTES = 2 * MOST_CARRIED_BYTES
"""Of the proofs of all steps together."""


class Corner(NamedTuple):
    """A balance that no other known one matches in both its count and its cycle."""

    size: int
    """Its stations or workers, whichever are counted."""
    cycle: int
    balance: Balance


class _Refuted(NamedTuple):
    """No balance has a count of at most `size` and a cycle of at most `cycle`. Either may be without limit."""

    size: float
    cycle: float
    kind: ProofKind


class Ledger:
    def __init__(self, problem: Problem, clock: Clock, *, keeps_proofs: bool = False) -> None:
        self._problem = problem
        self._clock = clock
        self.corners: list[Corner] = []
        """By rising count, and so by falling cycle."""
        self._certificates: dict[tuple[int, int], Certificate] = {}
        self._recording = Recording(_MOST_RECORDED_BYTES) if keeps_proofs else None
        self._refuted: set[_Refuted] = set()
        self._impossible: dict[_Refuted, Infeasibility] = {}

    def learn(self, incumbent: Incumbent) -> None:
        problem, proof = incumbent.problem, incumbent.proof()
        if incumbent.balance is not None:
            self._add(incumbent.balance)
        for certificate in proof.certificates:
            self._certificates[certificate.stations, certificate.cycle_time // problem.unit] = certificate
        beaten = math.inf if incumbent.infeasibility else incumbent.bound - 1
        if problem.cycle is not None:
            refuted = _Refuted(beaten, problem.cycle, proof.kind)
        else:
            refuted = _Refuted(_size_of(problem), beaten, proof.kind)
        if incumbent.infeasibility:
            self._impossible[refuted] = incumbent.infeasibility
        elif proof.kind != "certificate":
            self._refuted.add(refuted)
        for corner in self.corners:
            if corner.size <= refuted.size and corner.cycle <= refuted.cycle:
                raise SolverError("a balance of one step contradicts the bound of another; please report this line")

    def incumbent_for(self, problem: Problem, progress: ProgressCallback | None = None) -> Incumbent:
        """One that already has the best balance and the best bound that follow from what is known."""
        incumbent = Incumbent(problem, self._clock, progress)
        incumbent.recording = self._recording
        if problem.cycle is not None:
            self._prime_for_cycle(incumbent, problem.cycle)
        else:
            self._prime_for_size(incumbent, _size_of(problem))
        return incumbent

    def is_settled(self, problem: Problem) -> bool:
        return self.incumbent_for(problem).settled()

    def _prime_for_cycle(self, incumbent: Incumbent, cycle: int) -> None:
        if holding := next((corner for corner in self.corners if corner.cycle <= cycle), None):
            incumbent.offer(holding.balance, SOURCE)
        # What is impossible at a cycle is impossible at every shorter one.
        if certified := [key for key in self._certificates if key[1] >= cycle]:
            incumbent.refute(*max(certified), "certificate", self._certificates[max(certified)])
        for refuted in sorted((*self._refuted, *self._impossible)):
            if refuted.cycle < cycle:
                continue
            if refuted.size == math.inf:
                incumbent.declare_infeasible(*self._impossible[refuted])
            else:
                incumbent.refute(int(refuted.size), cycle, refuted.kind)

    def _prime_for_size(self, incumbent: Incumbent, size: int) -> None:
        if fitting := [corner for corner in self.corners if corner.size <= size]:
            incumbent.offer(self._padded(fitting[-1].balance, size), SOURCE)
        # A result keeps only the certificates for its own count.
        if certified := [key for key in self._certificates if key[0] == size]:
            incumbent.refute(*max(certified), "certificate", self._certificates[max(certified)])
        # What is impossible for a count is impossible for every smaller one.
        for refuted in sorted((*self._refuted, *self._impossible)):
            if refuted.size < size or refuted.kind == "certificate":
                continue
            if refuted.cycle == math.inf:
                incumbent.declare_infeasible(*self._impossible[refuted])
            else:
                incumbent.refute(size, int(refuted.cycle), refuted.kind)

    def _add(self, balance: Balance) -> None:
        stations = list(balance.stations)
        while not stations[-1].tasks:
            stations.pop()
        balance = Balance(tuple(stations))
        new = Corner(self._problem.layout.count(balance), self._problem.cycle_of(balance), balance)
        corners: list[Corner] = []
        for corner in sorted((*self.corners, new), key=lambda corner: (corner.size, corner.cycle)):
            if not corners or corner.cycle < corners[-1].cycle:
                corners.append(corner)
        self.corners = corners

    def _padded(self, balance: Balance, size: int) -> Balance:
        """A question about so many stations is answered with so many, even if the last stay empty."""
        if self._problem.layout.counted != "stations":
            return balance
        empty = StationPlan(((),) * len(balance.stations[0].loads))
        return replace(balance, stations=balance.stations + (empty,) * (size - len(balance.stations)))


def _size_of(problem: Problem) -> int:
    assert problem.station_range is not None
    return problem.station_range[1]
