"""What a result says cannot be done, held against its certificates, any proof, and an enumeration."""

import base64
from fractions import Fraction
from typing import get_args

from alb_opt.checking.certificates import CertifiedBound, Refuted
from alb_opt.checking.claims import (
    Document,
    Findings,
    exceeds,
    fraction_at,
    number_at,
    quoted,
    record_at,
    records_at,
    same,
)
from alb_opt.checking.counterexamples import naive_balance, why_impossible
from alb_opt.checking.effort import Effort, UnfinishedError
from alb_opt.checking.optimality import BoundClaim
from alb_opt.checking.shapes.base import Shape
from alb_opt.core.errors import InputError
from alb_opt.core.exact import plain, shown
from alb_opt.core.line import Line
from alb_opt.core.proof import Certificate, ProofKind
from alb_opt.core.question import Question
from alb_opt.core.recording import MOST_CARRIED_BYTES, MOST_CARRIED_MARKINGS
from alb_opt.core.result import (
    PROOF_WORDS,
)
from alb_opt.core.timing import Timing

_LONGEST_REASON = 300


class BoundAudit:
    """An entry of the wrong form ends it with an InputError."""

    def __init__(
        self,
        line: Line,
        question: Question,
        times: Timing,
        shape: Shape,
        document: Document,
        effort: Effort | None,
        found: Findings,
    ) -> None:
        self.line, self.question, self.times, self.shape = line, question, times, shape
        self.document, self.effort, self.found = document, effort, found
        self.proof = record_at(document, "proof")
        if self.proof.get("kind") not in get_args(ProofKind):
            raise InputError(f"the kind of proof is unknown: {quoted(self.proof.get('kind'))}")
        self.engine = None if self.proof["kind"] == "certificate" else PROOF_WORDS[self.proof["kind"]]

    def infeasibility(self) -> None:
        time, task = max((time, task) for row in self.times.binding.values() for task, time in row.items())
        cycle_time = self.question.cycle_time
        refuted, is_whole_proof = replayed(self.effort, self.shape, self.proof, self.found)
        if cycle_time is not None and time > cycle_time * self.question.most_copies:
            self.found.checked.append(
                f"no balance exists: task {task!r} takes {shown(time)}, more than the cycle time of {shown(cycle_time)}"
            )
        elif not self.engine:
            self.found.problems.append("it claims a certificate that no balance exists, but every task fits the cycle")
        elif any(self.shape.certified_bound().grant(part) for part in refuted):
            self.found.checked.append("no balance exists: that follows from the replayed search")
        elif is_whole_proof:
            self.found.problems.append("the proof file does not show that no balance exists")
        elif how := naive_balance(self.shape):
            self.found.problems.append(f"it claims that no balance exists, but {how} gives one")
        elif self._confirms_none():
            self.found.checked.append("no balance exists: the checker has tried every way")
        else:
            claim = "that no balance exists"
            self.found.take_on_trust(f"{claim} rests on {self.engine}", f"claimed {claim}; not checked")

    def _confirms_none(self) -> bool:
        if self.effort is None or self.found.problems:
            return False
        from alb_opt.checking.enumeration.balances import confirms_none

        return confirms_none(self.shape, self.effort)

    def _certified_bound(self) -> CertifiedBound:
        """What the task times and the certificates prove."""
        bound = self.shape.certified_bound()
        records = records_at(self.proof, "certificates")
        for number, record in enumerate(records, 1):
            try:
                bound.admit(_stored_certificate(record))
            except InputError as error:
                self.found.problems.append(f"certificate {number} does not hold: {error}")
        if self.proof.get("certified_bound") is not None:
            self._within_certificates("certified_bound", number_at(self.proof, "certified_bound"), bound.value)
        basis = {0: "the task times alone", 1: "the certificate"}.get(len(records), "the certificates")
        self.found.checked.append(f"a lower bound of {shown(bound.value, 8)} follows from {basis}")
        return bound

    def claimed_bound(self, objective: Fraction | None = None) -> BoundClaim:
        """Holds `lower_bound` against what the certificates and any proof show. `objective` is the true one."""
        proved = self._certified_bound()
        certified = proved.value
        refuted, is_whole_proof = replayed(self.effort, self.shape, self.proof, self.found)
        for part in refuted:
            proved.grant(part)
        bound = BoundClaim(number_at(self.document, "lower_bound"), proved.value, self.engine)
        if bound.proved > certified:
            self.found.checked.append(f"a lower bound of {shown(bound.proved, 8)} follows from the replayed search")
        if not self.engine:
            self._within_certificates("lower_bound", bound.claimed, certified)
        elif bound.beyond_proof and is_whole_proof:
            self.found.problems.append(f"the proof file reaches a bound of only {shown(bound.proved, 8)}")
        elif bound.beyond_proof and (reason := why_impossible(self.shape, bound.claimed)):
            self.found.problems.append(f"lower_bound is given as {bound.claimed}, which is impossible: {reason}")
        self._named_bounds(bound.claimed)
        is_open = bound.beyond_proof or (same(bound.claimed, objective) and bound.proved != objective)
        if is_open and self.engine and self.effort and not self.found.problems:
            from alb_opt.checking.enumeration.balances import confirmed_bound

            if confirmed := confirmed_bound(self.shape, proved, bound.claimed, objective, self.effort):
                bound = bound._replace(proved=confirmed)
                self.found.checked.append(f"a lower bound of {shown(confirmed, 8)} follows from trying every balance")
        bound.note_engines_part(self.document["status"], self.found)
        return bound

    def _within_certificates(self, key: str, stated: float, certified: Fraction) -> None:
        if exceeds(stated, certified):
            self.found.problems.append(
                f"{key} is given as {stated}, but the certificates prove only {plain(certified)}"
            )

    def _named_bounds(self, claimed: float) -> None:
        """`bound` lists each method's value, of which only the best comes with its certificate."""
        named = record_at(self.document, "bounds") if "bounds" in self.document else {}
        for name in named:
            if number_at(named, name, "the bound ") > claimed:
                self.found.problems.append(f"the bound {name!r} is above lower_bound, and has no certificate")


def _stored_certificate(record: Document) -> Certificate:
    try:
        return Certificate(**{**record, "cycle_time": fraction_at(record, "cycle_time")})
    except TypeError:
        optional = "windows, divisor, model and keeps"
        raise InputError(f"it needs stations, cycle_time and prices, and may have {optional}") from None


def replayed(effort: Effort | None, shape: Shape, stated: Document, found: Findings) -> tuple[list[Refuted], bool]:
    """The refutations that hold, and whether they must prove all: they are the whole file, and the result says so.

    `stated` is the result's entry ``proof``. Any fault of the proof goes into `found`.
    """
    if effort is None or found.problems or (effort.file is None and stated.get("search") is None):
        return [], False
    from alb_opt.checking.replay.replaying import Replay

    name = "the result's own proof" if effort.file is None else "the proof file"
    replay = Replay(effort.budget, effort.report, MOST_CARRIED_MARKINGS if effort.file is None else None)
    try:
        source = _carried(stated["search"]) if effort.file is None else effort.file
        replay.run(source, shape.line, shape.question, shape.times)
    except InputError as error:
        found.problems.append(f"{name} is refused: {_shortened(str(error))}")
    except UnfinishedError as error:
        found.unchecked.append(f"{name} was not replayed to its end: {error}")
    else:
        found.checked.append(f"{name} holds; markings replayed: {replay.markings:,}")
        return replay.refuted, effort.file is not None and stated.get("replayable") is True
    return replay.refuted, False


def _carried(text: object) -> bytes:
    if not isinstance(text, str) or len(text) > 2 * MOST_CARRIED_BYTES:
        raise InputError(f"it must be a text of at most {2 * MOST_CARRIED_BYTES:,} characters")
    try:
        return base64.b64decode(text, validate=True)
    except ValueError:
        raise InputError("it is not in base64") from None


def _shortened(reason: str) -> str:
    """It may quote a name from the file, of any length."""
    return reason if len(reason) <= _LONGEST_REASON else f"{reason[:_LONGEST_REASON]}..."
