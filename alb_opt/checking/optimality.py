"""What a document's bound and status claim, against what was re-checked. Balances and sequences share this."""

import math
from fractions import Fraction
from typing import NamedTuple

from alb_opt.checking.claims import Document, Findings, exceeds, same
from alb_opt.core.exact import plain, shown
from alb_opt.core.progress import relative_gap


class BoundClaim(NamedTuple):
    """The part of a bound between `proved` and `claimed` is the engine's word. Whatever else confirms a bound, such as
    a replayed search, has only to raise `proved`."""

    claimed: int | float
    proved: Fraction
    engine: str | None
    """In words. None where the document says that certificates prove it all."""

    @property
    def beyond_proof(self) -> bool:
        return exceeds(self.claimed, self.proved)

    def note_engines_part(self, status: str, found: Findings) -> None:
        if self.beyond_proof:
            rise = f"from {shown(self.proved, 8)} to {shown(self.claimed, 8)}"
            found.take_on_trust(f"the rise of the bound {rise} rests on {self.engine}", self._shortfall(status))

    def _shortfall(self, status: str) -> str:
        claim = "optimal" if status == "optimal" else f"a bound of {shown(self.claimed, 8)}"
        return f"claimed {claim}; checked down to {shown(self.proved, 8)}"

    def audit_status(self, document: Document, objective: Fraction, solution: str, found: Findings) -> None:
        """`objective` is the true one of the document's valid `solution`, a "balance" or a "sequence"."""
        gap = relative_gap(plain(objective), self.claimed)
        found.expect_near("gap", document.get("gap", gap), gap)

        called_optimal = document["status"] == "optimal"
        # Two numbers may differ and still be written as one float. So certificates must reach the objective exactly.
        proved_optimal = self.proved == objective
        engine_says_optimal = self.engine is not None and same(self.claimed, objective)
        supported = engine_says_optimal or (proved_optimal and same(self.claimed, objective))

        if exceeds(self.claimed, objective):
            found.problems.append(f"lower_bound is given as {self.claimed}, above the objective of {plain(objective)}")
        elif called_optimal and not supported:
            found.problems.append("the status is 'optimal', but the proved bound is below the objective")
        elif proved_optimal:
            found.checked.append(f"the bound equals the objective, so the {solution} is optimal")
        elif called_optimal and not self.beyond_proof:
            # The engine's part of the bound is too small for a float to show, so nothing has mentioned it yet.
            found.take_on_trust(f"that the {solution} is optimal rests on {self.engine}", self._shortfall("optimal"))


def least_meant(claimed: float, step: Fraction, objective: Fraction | None) -> Fraction:
    """The exact bound that a stored one stands for, where every objective is a multiple of `step`."""
    if objective is not None and same(claimed, objective):
        return objective
    bound = math.ceil(Fraction(claimed) / step) * step
    return bound if exceeds(claimed, bound - step) else bound - step


def answer_in_words(document: Document, solution: str) -> str:
    """What goes with the status of a document that holds."""
    if document["status"] == "infeasible":
        return f"no {solution} exists"
    bound = f"lower bound {shown(document['lower_bound'], 8)}"
    if document["status"] == "unknown":
        return f"no {solution}, {bound}"
    return f"objective {shown(document['objective'], 8)}, {bound}"
