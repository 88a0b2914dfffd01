"""The best balance and the best bound so far: all that the methods of one run share."""

import threading
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar, cast

from alb_opt.core.balance import Assignment, Balance
from alb_opt.core.budget import Clock
from alb_opt.core.errors import SolverError
from alb_opt.core.exact import ceil_div, plain
from alb_opt.core.floors import Floors
from alb_opt.core.problem import Problem
from alb_opt.core.progress import Progress, ProgressCallback
from alb_opt.core.proof import Certificate, Proof, ProofKind
from alb_opt.core.recording import Recording

NO_BALANCE = "no balance keeps every rule"
"""The reason that an engine gives for infeasibility, before the conflict is named."""

Kept = TypeVar("Kept")


class Opening(NamedTuple):
    """On `stations` stations, any cycle from `shortest` to `longest` would beat the incumbent and is not refuted."""

    stations: int
    shortest: int
    longest: int


class Infeasibility(NamedTuple):
    reason: str
    kind: ProofKind
    conflict: tuple[str, ...] = ()


class Incumbent:
    """Safe to use from several threads. Values are in the problem's integer units.

    The objective and its bound are a count, a cycle time or their product, or else the layout's cost.
    """

    def __init__(self, problem: Problem, clock: Clock | None = None, progress: ProgressCallback | None = None) -> None:
        self.problem = problem
        self.balance: Balance | None = None
        self.objective: int | None = None
        self.infeasibility: Infeasibility | None = None
        self.history: list[Progress] = []
        self.notes: list[str] = []
        """What a method has to tell the user about its answer."""
        self.recording: Recording | None = None
        """Where the search writes down what it refutes, if a result is to be made of this."""
        self.clock = clock or Clock()
        self._progress = progress
        self._lock = threading.RLock()
        self._floors = Floors(problem)
        self._certified = Floors(problem)
        self._certificates: dict[int, Certificate] = {}
        self._engine: ProofKind = "certificate"
        self._kept: dict[object, Any] = {}

    def kept(self, make: Callable[["Incumbent"], Kept]) -> Kept:
        """What a method keeps from one of its turns to the next. It is made at the first call."""
        if make not in self._kept:
            self._kept.setdefault(make, make(self))
        return cast(Kept, self._kept[make])

    @property
    def assignment(self) -> Assignment | None:
        """Each task's station in the best balance."""
        balance = self.balance
        return None if balance is None else balance.station_of

    @property
    def bound(self) -> int:
        return self._floors.bound

    @property
    def certified_bound(self) -> int:
        return self._certified.bound

    def settled(self) -> bool:
        """Whether the incumbent is proved optimal, or the problem infeasible."""
        return self.infeasibility is not None or self.objective == self.bound

    def offer(self, balance: Balance | Sequence[int], source: str) -> bool:
        """Keep the balance if it is valid and better. Says whether it was kept."""
        valid, cost = self.problem.accepted(balance), self.problem.layout.cost
        if valid is None or (cost and any(earlier.of(valid) > most for earlier, most in cost.after)):
            return False
        objective = self.problem.objective(valid)
        with self._lock:
            if self.objective is not None and objective >= self.objective:
                return False
            self.balance, self.objective = valid, objective
            self._announce(source)
            return True

    def refute(self, stations: int, cycle: int, kind: ProofKind, certificate: Certificate | None = None) -> None:
        """Record the proved fact that no balance has at most `stations` stations and a cycle of at most `cycle`."""
        with self._lock:
            if self.infeasibility is not None:
                return
            if certificate is not None and self._certified.reaches(stations, cycle):
                self._certified.refute(stations, cycle)
                self._certificates[0 if self.problem.type == "1" else stations] = certificate
            before = self.bound
            if self._floors.refute(stations, cycle) and certificate is None:
                self._engine = kind
            if self.bound > before:
                self._announce("bound" if certificate else kind)

    def refute_cost(self, cost: int, kind: ProofKind) -> None:
        """Record the proved fact that every balance costs more than this."""
        assert self.problem.layout.cost
        with self._lock:
            if cost >= self.bound:
                self._floors.bound, self._engine = cost + 1, kind
                self._announce(kind)

    def declare_infeasible(self, reason: str, kind: ProofKind, conflict: Sequence[str] = ()) -> None:
        with self._lock:
            if self.balance is not None:
                raise SolverError(f"{kind} called a problem infeasible that has a valid balance")
            self.infeasibility = Infeasibility(reason, kind, tuple(conflict))

    def openings(self) -> list[Opening]:
        """For types 2 and E: where a better balance may still be, the most promising first."""
        assert self.problem.station_range is not None
        fewest, most = self.problem.station_range
        with self._lock:
            found = []
            longest = max(map(sum, self.problem.least_rows))
            for stations in range(fewest, most + 1):
                if self.objective is not None:
                    longest = ceil_div(self.objective, stations if self.problem.type == "E" else 1) - 1
                if self._floors.cycles[stations] <= longest:
                    found.append(Opening(stations, self._floors.cycles[stations], longest))
        return sorted(found, key=lambda opening: opening.stations * opening.shortest)

    def proof(self) -> Proof:
        with self._lock:
            if self.infeasibility is not None:
                return Proof(self.infeasibility.kind)
            certified = self._certified.bound
            return Proof(
                "certificate" if certified == self.bound else self._engine,
                plain(self.problem.in_user_units(certified)),
                tuple(certificate for _, certificate in sorted(self._certificates.items())),
            )

    def tell(self, message: str, source: str) -> None:
        """Pass a message to the progress callback."""
        with self._lock:
            if self._progress:
                self._progress(self._state(source, message))

    def _announce(self, source: str) -> None:
        if self.infeasibility is not None or (self.objective is not None and self.bound > self.objective):
            raise SolverError(f"a valid balance contradicts a bound (last news from {source}); please report this line")
        self.history.append(self._state(source))
        if self._progress:
            self._progress(self.history[-1])

    def _state(self, source: str, message: str = "") -> Progress:
        objective = None if self.objective is None else plain(self.problem.in_user_units(self.objective))
        bound = plain(self.problem.in_user_units(self.bound))
        return Progress(round(self.clock.elapsed(), 4), objective, bound, source, message)
