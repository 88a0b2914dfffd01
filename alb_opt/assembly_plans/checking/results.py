"""Re-checking an assembly sequence and its bound, with no solver."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from alb_opt.assembly_plans.checking.certificate import certified_bound, dual_value, least_charge, measure_unit
from alb_opt.assembly_plans.checking.enumeration import rules_out
from alb_opt.assembly_plans.limits import LIMITS, Limits, in_words
from alb_opt.assembly_plans.product import Product, product_as_solved
from alb_opt.assembly_plans.proof import SequenceCertificate
from alb_opt.assembly_plans.result import SEQUENCE_FORMAT, SequenceResult
from alb_opt.assembly_plans.step import describe_steps, total_steps
from alb_opt.checking.claims import Document, Findings, exceeds, is_number, number_at
from alb_opt.checking.effort import Effort
from alb_opt.checking.optimality import BoundClaim, answer_in_words, least_meant
from alb_opt.checking.questions import WITH_NOISE
from alb_opt.checking.verification import Verification
from alb_opt.core.errors import InputError
from alb_opt.core.exact import in_full, plain, shown
from alb_opt.core.result import PROOF_WORDS


def verify_sequence(product: Product | None, document: Document, effort: Effort) -> Verification:
    """Replay the firing sequence, and work out again what the multipliers prove. Without `product`, it has its own."""
    if "sequence" not in document:
        raise InputError(f"this is not an alb-opt sequence result of format {SEQUENCE_FORMAT}")
    found = Findings()
    certified = None
    try:
        certified = _Audit(product, document, found, effort).run()
    except InputError as error:
        found.problems.append(f"the document is malformed: {error}")
    if found.problems:
        return found.refusal()
    return found.acceptance(document["status"], answer_in_words(document, "sequence"), certified)


class _Audit:
    def __init__(self, product: Product | None, document: Document, found: Findings, effort: Effort) -> None:
        self.claims = SequenceResult.from_dict(document)
        product = product or self.claims.product
        assert product is not None
        if (solved := product_as_solved(product, self.claims.fingerprint)) is not product:
            product = solved
            found.overrides.append(WITH_NOISE)
        self.product, self.document, self.found, self.effort = product, document, found, effort
        sequence = document["sequence"]
        if not isinstance(sequence, list | tuple) or not all(isinstance(name, str) for name in sequence):
            raise InputError("the sequence must be a list of operation ids in quotes")
        product.check_objective(self.claims.minimize)
        proof = self.claims.proof
        self.certificate = proof.certificate or SequenceCertificate()
        self.engine = None if proof.kind == "certificate" else PROOF_WORDS[proof.kind]

    def run(self) -> Fraction | None:
        """Returns the certified bound."""
        claims, found = self.claims, self.found
        self._question()
        own = product_as_solved(claims.product or self.product, claims.fingerprint)
        if claims.fingerprint == self.product.fingerprint == own.fingerprint:
            found.checked.append("the product is the one that was sequenced")
        else:
            found.problems.append("the product is not the one that was sequenced: its fingerprint differs")
        if claims.plan_count != self.product.plan_count:
            found.contradict("the number of plans", claims.plan_count, self.product.plan_count)
        if claims.status in ("infeasible", "unknown"):
            for key in ("objective", "gap", "sequence", "steps", "totals"):
                if self.document.get(key) not in (None, [], {}):
                    found.problems.append(f"the status is {claims.status!r}, yet {key!r} is filled in")

        certified = None
        if claims.status == "infeasible":
            self._infeasibility()
        elif claims.status == "unknown":
            certified = self._bound().proved
        else:
            objective = self._sequence()
            bound = self._bound(objective)
            certified = bound.proved
            if objective is not None:
                bound.audit_status(self.document, objective, "sequence", found)
        if "verdict" in self.document and not found.problems:
            found.expect_verdict(self.document["verdict"], claims.verdict)
        return certified

    def _question(self) -> None:
        limits, own_limits = self.claims.limits, self.product.limits
        self.found.question = f"the sequence of least total {self.claims.minimize}; limits: {limits}"
        for name in LIMITS:
            asked, own = getattr(limits, name), getattr(own_limits, name)
            if own is not None and asked != own:
                now = "lifted" if asked is None else in_full(asked)
                self.found.overrides.append(
                    f"the limit on {in_words(name)} is {now}, where the file has {in_full(own)}"
                )

    def _sequence(self) -> Fraction | None:
        """Returns the true objective, or None if the sequence is not valid."""
        sequence, found = self.document["sequence"], self.found
        if faults := sequence_faults(self.product, self.claims.limits, sequence):
            found.problems.extend(faults)
            return None
        steps = describe_steps(self.product, [self.product.by_id[name] for name in sequence])
        if [step.content() for step in steps] != [step.content() for step in self.claims.steps]:
            found.problems.append("the steps do not describe the operations of the sequence")
        totals = total_steps(steps)
        for name, total in totals.items():
            found.expect(f"the total of {in_words(name)}", self.claims.totals.get(name), total)
        found.expect("objective", self.claims.objective, totals[self.claims.minimize])
        found.checked.append(
            f"the {len(steps)} operations fire in order from the single parts to the product, within the limits "
            f"({self.claims.limits}); the totals are as stated"
        )
        return totals[self.claims.minimize]

    def _bound(self, objective: Fraction | None = None) -> BoundClaim:
        claims = self.claims
        if self.certificate.refutes:
            raise InputError(f"the status is {claims.status!r}, yet the certificate is one of infeasibility")
        certified = certified_bound(self.product, claims.minimize, claims.limits, self.certificate)
        claimed = number_at(self.document, "lower_bound")
        for key, value in (
            ("lower_bound", None if self.engine else claimed),
            ("certified_bound", claims.proof.certified_bound),
        ):
            if value is not None and exceeds(value, certified):
                self.found.problems.append(
                    f"{key} is given as {value}, but the multipliers prove only {plain(certified)}"
                )
        self.found.checked.append(f"a lower bound of {shown(certified, 8)} follows from the multipliers")
        bound = BoundClaim(claimed, certified, self.engine)
        if self.engine and bound.beyond_proof and (reason := self._why_impossible(claimed)):
            self.found.problems.append(f"lower_bound is given as {claimed}, which is impossible: {reason}")
        step = measure_unit(self.product, claims.minimize)
        exact = least_meant(claimed, step, objective)
        if self.engine and exact > certified and self._rules_out({claims.minimize: exact - step}):
            bound = bound._replace(proved=exact)
            self.found.checked.append(f"a lower bound of {shown(exact, 8)} follows from trying every sequence")
        bound.note_engines_part(claims.status, self.found)
        return bound

    def _rules_out(self, further: Mapping[str, Fraction]) -> bool:
        limits = {**self.claims.limits.in_force, **further}
        return not self.found.problems and rules_out(self.product, limits, self.effort)

    def _why_impossible(self, bound: float) -> str | None:
        minimize = self.claims.minimize
        if not self.claims.limits.in_force:
            # With no limits every plan counts, so the cheapest is the optimum.
            cheapest = least_charge(self.product, {minimize: Fraction(1)})
            if exceeds(bound, cheapest):
                return f"there are no limits, and a plan has a total {minimize} of {shown(cheapest, 8)}"
        # A bound past every plan says that none meets the limits, and the status for that is 'infeasible'.
        dearest = -least_charge(self.product, {minimize: Fraction(-1)})
        if exceeds(bound, dearest):
            return f"no plan has a total {minimize} above {shown(dearest, 8)}"
        return None

    def _infeasibility(self) -> None:
        claims, found = self.claims, self.found
        if claims.lower_bound is not None or claims.proof.certified_bound is not None:
            found.problems.append("the status is 'infeasible', yet a bound is filled in")
        if not claims.limits.in_force:
            found.problems.append("it claims that no sequence meets the limits, but there are none")
        elif (
            self.certificate.refutes and dual_value(self.product, claims.minimize, claims.limits, self.certificate) > 0
        ):
            found.checked.append(f"the multipliers show that no sequence meets the limits ({claims.limits})")
        elif self.engine and self._rules_out({}):
            found.checked.append(f"no sequence meets the limits ({claims.limits}): the checker has tried every way")
        elif self.engine:
            claim = "that no sequence meets the limits"
            found.take_on_trust(f"{claim} ({claims.limits}) rests on {self.engine}", f"claimed {claim}; not checked")
        else:
            found.problems.append("it claims a certificate that no sequence meets the limits, but that does not hold")
        for name, least in claims.least.items():
            if name not in claims.limits.in_force or not is_number(least.alone):
                raise InputError(f"the least value of {name!r} is not a number, or there is no such limit")
            if name != "tool_changes":
                found.expect(f"the least {name}", least.alone, least_charge(self.product, {name: Fraction(1)}))
            if name == "tool_changes" or len(claims.limits.in_force) > 1:
                found.unchecked.append(
                    f"how far the limit on {in_words(name)} must give way rests on the engine's word"
                )


def sequence_faults(product: Product, limits: Limits, sequence: Sequence[str]) -> list[str]:
    """Why the operations, in this order, do not build the product within the limits. Empty if they do."""
    on_hand = {frozenset([part]) for part in product.parts}
    for number, name in enumerate(sequence, 1):
        if (operation := product.by_id.get(name)) is None:
            return [f"step {number} is the unknown operation {name!r}"]
        if missing := [piece for piece in operation.inputs if piece not in on_hand]:
            return [f"step {number}, operation {name!r}, needs {product.label(missing[0])}, which is not at hand"]
        on_hand = on_hand - set(operation.inputs) | {operation.output}
    if on_hand != {product.whole}:
        return [f"the sequence ends with {len(on_hand)} separate pieces, not with the product"]
    totals = total_steps(describe_steps(product, [product.by_id[name] for name in sequence]))
    return [
        f"the total of {in_words(name)} is {shown(total, 8)}, above the limit of {shown(limit, 8)}"
        for name, limit in limits.in_force.items()
        if (total := totals[name]) is not None and total > limit
    ]
