"""The best sequence and the best bound so far: all that the sequencing methods of one run share."""

import threading

from alb_opt.assembly_plans.problem import Plan, SequenceProblem
from alb_opt.assembly_plans.proof import SequenceCertificate, SequenceProof
from alb_opt.core.budget import Clock
from alb_opt.core.errors import SolverError
from alb_opt.core.exact import plain
from alb_opt.core.progress import Progress, ProgressCallback
from alb_opt.core.proof import ProofKind


class SequenceIncumbent:
    """Safe to use from several threads. Values are in the problem's integer units.

    A bound above the dearest plan says that no sequence meets the limits. That one number is all there is to
    prove, whereas a line's `Incumbent` keeps a refuted cycle time for each station count, so the two share no logic.
    """

    def __init__(
        self, problem: SequenceProblem, clock: Clock | None = None, progress: ProgressCallback | None = None
    ) -> None:
        self.problem = problem
        self.plan: Plan | None = None
        self.cutoff = problem.cost.most + 1
        """Only a plan that costs less is of interest: the best plan's cost, or at first more than any plan's."""
        self.bound = 0
        self.history: list[Progress] = []
        self.dual_values: list[float] = []
        self._clock = clock or Clock()
        self._progress = progress
        self._lock = threading.RLock()
        self._certified = 0
        self._certificate = SequenceCertificate()
        self._engine: ProofKind = "certificate"

    @property
    def infeasible(self) -> bool:
        return self.bound > self.problem.cost.most

    def settled(self) -> bool:
        return self.bound >= self.cutoff

    def offer(self, plan: Plan, source: str) -> None:
        """Keep the sequence if it is valid and better."""
        with self._lock:
            cost = self.problem.cost.total(plan)
            if cost < self.cutoff and self.problem.accepts(plan):
                self.plan, self.cutoff = plan, cost
                self._announce(source)

    def raise_bound(self, bound: int, kind: ProofKind, certificate: SequenceCertificate | None = None) -> None:
        """Record the proved fact that no sequence within the limits costs less than `bound`."""
        with self._lock:
            if certificate is not None and bound > self._certified:
                self._certified, self._certificate = bound, certificate
            if bound > self.bound:
                self.bound, self._engine = bound, kind
                self._announce("lagrangian" if certificate else kind)

    def proof(self) -> SequenceProof:
        with self._lock:
            if self._certificate.refutes:
                return SequenceProof("certificate", None, self._certificate)
            if self.infeasible:
                return SequenceProof(self._engine)
            kind = "certificate" if self._certified == self.bound else self._engine
            return SequenceProof(kind, self.in_user_units(self._certified), self._certificate)

    def in_user_units(self, cost: int) -> int | float:
        return plain(cost * self.problem.cost.unit)

    def _announce(self, source: str) -> None:
        if self.bound > self.cutoff:
            raise SolverError(f"a valid sequence contradicts a bound (last news from {source}); please report this")
        if not self.infeasible:
            objective = None if self.plan is None else self.in_user_units(self.cutoff)
            self.history.append(
                Progress(round(self._clock.elapsed(), 4), objective, self.in_user_units(self.bound), source)
            )
            if self._progress:
                self._progress(self.history[-1])
