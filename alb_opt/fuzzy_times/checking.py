"""Re-checking the frontier and the alternatives of a stored result, with no solver."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any, get_args

from alb_opt.checking import results
from alb_opt.checking.balance import violations
from alb_opt.checking.certificates import CertifiedBound
from alb_opt.checking.claims import Document, Findings, is_number, quoted, records_at
from alb_opt.checking.effort import Effort
from alb_opt.checking.enumeration.balances import rules_out
from alb_opt.checking.fuzzy_score import Scoring
from alb_opt.checking.verification import Verification
from alb_opt.core.errors import InputError
from alb_opt.core.fuzzy_score import FuzzyScore
from alb_opt.core.line import Line
from alb_opt.core.proof import ProofKind
from alb_opt.core.ramps import ramp_times
from alb_opt.core.result import PROOF_WORDS
from alb_opt.core.timing import Times, Timing, timing
from alb_opt.fuzzy_times.levels import Levels
from alb_opt.fuzzy_times.result import RANKINGS, FrontierPoint, FuzzyResult, LevelProof


def verify_fuzzy(line: Line, document: Document, effort: Effort | None) -> Verification:
    return results.verify_result(line, document, effort, audit_fuzzy)


def audit_fuzzy(line: Line, document: Document, found: Findings, effort: Effort | None) -> None:
    """Add to the findings on the ordinary part of the document. One of the wrong form raises an InputError."""
    result = FuzzyResult.from_dict(document)
    if result.question.cycle_time is None or result.question.alpha != 0:
        raise InputError("a frontier belongs to a question with a cycle time, at alpha 0")
    if bool(result.frontier) != bool(result.stations) or bool(result.alternatives) != bool(result.stations):
        found.problems.append("a balance, a frontier and alternatives go together, but only some are there")
    elif result.stations:
        audit = _Audit(line, result, result.question.cycle_time, found, effort)
        audit.frontier(records_at(document, "frontier"))
        audit.alternatives(records_at(document, "alternatives"))


class _Audit:
    def __init__(
        self, line: Line, result: FuzzyResult, cycle_time: Fraction, found: Findings, effort: Effort | None
    ) -> None:
        self.line, self.result, self.cycle_time, self.found = line, result, cycle_time, found
        self.timing, self.times = timing(line, result.question), ramp_times(line, result.question)
        self.effort = effort
        self.scoring = Scoring(line, result.question)
        self.levels = Levels.of(self.times, cycle_time)

    def frontier(self, records: Sequence[Document]) -> None:
        points, found = self.result.frontier, self.found
        for point, record in zip(points, records, strict=True):
            where = f"the frontier at {quoted(point.stations)} stations"
            if (score := self._rescored(where, point.score, point.stations)) is None:
                return
            found.expect(f"the exact α of {where}", str(point.alpha), str(score.worst_alpha))
            self._expect(where, record, replace(point, score=score).to_dict())
            self._upper_bound(where, point)
        self._bounds_against_other_balances()
        counts = [point.stations for point in points]
        if counts[0] != len(self.result.stations) or counts != sorted(set(counts)):
            found.problems.append("the frontier must start at the fewest stations and rise from there")
        found.checked.append("every balance on the frontier keeps every rule and holds the α that is stated")
        confirmed = []
        for point in (point for point in points if point.upper_bound < 1):
            if self._is_confirmed(point):
                confirmed.append(str(point.stations))
            else:
                found.take_on_trust(
                    f"the bound on α at {point.stations} stations rests on {PROOF_WORDS[point.proof.kind]}",
                    f"claimed a bound on α at {point.stations} stations; not checked",
                )
        if confirmed:
            found.checked.append(f"the bound on α at {', '.join(confirmed)} stations follows without an engine")

    def _bounds_against_other_balances(self) -> None:
        """A bound for so many stations covers every balance on fewer, and so the earlier points."""
        held = Fraction(0)
        for point in self.result.frontier:
            if point.upper_bound < held:
                self.found.problems.append(
                    f"the bound on α at {point.stations} stations is impossible: fewer stations hold α = {held}"
                )
            held = max(held, point.alpha)

    def _upper_bound(self, where: str, point: FrontierPoint) -> None:
        proof, problems = point.proof, self.found.problems
        if proof.kind not in get_args(ProofKind) or not (proof.refuted is None or 0 < proof.refuted <= 1):
            raise InputError(f"the proof of {where} has an unknown kind, or a level outside 0 to 1")
        proved = Fraction(1) if proof.refuted is None else self.levels.below(proof.refuted)
        if point.upper_bound < max(proved, point.alpha):
            problems.append(f"the bound on α of {where} is lower than its proof or its balance allows")
        try:
            if proof.kind == "certificate" and not self._refutes(proof, point.stations):
                problems.append(f"the certificates of {where} do not rule out α = {proof.refuted}")
        except InputError as error:
            problems.append(f"a certificate of {where} does not hold: {error}")

    def _timing_at(self, level: Fraction) -> Timing:
        rows: dict[str | None, Times] = {
            model: {task: low + level * self.times.spread[task] for task, low in row.items()}
            for model, row in self.times.low.items()
        }
        return Timing({}, {}, self.times.workers, rows)

    def _is_confirmed(self, point: FrontierPoint) -> bool:
        if point.proof.kind == "certificate" or point.proof.refuted is None:
            return True
        if self.effort is None or self.found.problems:
            return False
        times = self._timing_at(point.proof.refuted)
        return rules_out(self.line, self.result.question, times, point.stations, self.cycle_time, self.effort)

    def _refutes(self, proof: LevelProof, stations: int) -> bool:
        if proof.refuted is None:
            return True
        times = self._timing_at(proof.refuted)
        if any(time > self.cycle_time for row in times.binding.values() for time in row.values()):
            return True
        bound = CertifiedBound(self.line, self.result.question, times)
        for certificate in proof.certificates:
            bound.admit(certificate)
        return bound.value > stations

    def alternatives(self, records: Sequence[Document]) -> None:
        result, problems, scores = self.result, self.found.problems, []
        if result.ranking.by not in RANKINGS:
            raise InputError(f"the ranking is unknown: {quoted(result.ranking.by)}")
        for rank, (stated, record) in enumerate(zip(result.alternatives, records, strict=True), 1):
            if (score := self._rescored(f"alternative {rank}", stated, len(result.stations))) is None:
                return
            self._expect(f"alternative {rank}", record, score.to_dict())
            scores.append(score)
        if len({tuple(map(frozenset, score.balance)) for score in scores}) < len(scores):
            problems.append("an alternative is listed twice")
        if type(result.alternative_count) is not int or result.alternative_count < len(scores):
            problems.append("the count of alternatives is below the number that are listed")
        if any((score.worst_alpha or 0) > result.frontier[0].upper_bound for score in scores):
            problems.append("the bound on α at the fewest stations is impossible: an alternative holds more")
        self._proved_ranks(scores)
        sign = -1 if result.ranking.by == "variance" else 1
        figures = [result.ranking.bound, *(score.figure(result.ranking.by) for score in scores)]
        if not all(is_number(one) and sign * (one - (other or 0)) > -1e-12 for one, other in pairwise(figures)):
            problems.append("the alternatives are out of order, or beat their own bound")
        self.found.checked.append("the alternatives are distinct, valid, scored as stated and in order")
        self.found.unchecked.append("the count of alternatives, and their bound, rest on the engine's word")

    def _proved_ranks(self, scores: Sequence[FuzzyScore]) -> None:
        ranking = self.result.ranking
        if ranking.proof not in (*get_args(ProofKind), "bound"):
            raise InputError(f"the ranking's kind of proof is unknown: {quoted(ranking.proof)}")
        if type(ranking.proved) is not int or not 0 <= ranking.proved <= len(scores):
            self.found.problems.append("more alternatives are called proved than are listed")
        elif ranking.proved and is_number(ranking.bound):
            self.found.expect_near("the bound of a proved ranking", ranking.bound, scores[0].figure(ranking.by) or 0)

    def _rescored(self, where: str, stated: FuzzyScore, stations: object) -> FuzzyScore | None:
        """The true score, or None if the balance is not valid."""
        problems = [str(broken) for broken in violations(self.line, self.result.question, stated.balance, self.timing)]
        if len(stated.stations) != stations:
            problems.append(f"its balance has {len(stated.stations)} stations")
        self.found.problems.extend(f"{where}: {problem}" for problem in problems)
        return None if problems else self.scoring.score(stated.balance)

    def _expect(self, where: str, record: Document, true: dict[str, Any]) -> None:
        for key, value in true.items():
            self.found.expect(f"{key} of {where}", record.get(key), value)
