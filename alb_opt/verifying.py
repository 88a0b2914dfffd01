"""Re-checking any result or bound, with no solver."""

import math
import threading
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Protocol

from alb_opt.assembly_plans.checking.results import verify_sequence
from alb_opt.assembly_plans.product import Product
from alb_opt.checking.claims import Document, quoted, record_at, same
from alb_opt.checking.effort import DEFAULT_SECONDS, Effort
from alb_opt.checking.questions import WITH_NOISE, stored_question
from alb_opt.checking.results import verify_result
from alb_opt.checking.verification import Verification
from alb_opt.core.advice import doubts_about_the_takt, unused_input
from alb_opt.core.budget import DEFAULT_MEMORY_LIMIT, Budget
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.line_json import line_among
from alb_opt.core.notes import stored_notes, warnings_among
from alb_opt.core.progress import ProgressCallback
from alb_opt.core.question import Question, as_solved, fingerprint_under
from alb_opt.core.recording import ProofSource
from alb_opt.core.result import RESULT_FORMAT
from alb_opt.core.timing import timing
from alb_opt.fuzzy_times.checking import verify_fuzzy
from alb_opt.sweeps.checking import verify_sweep


class Storable(Protocol):
    def to_dict(self) -> dict[str, Any]: ...


def verify(
    line: Line | Product | Storable | Document | None = None,
    result: Storable | Document | None = None,
    *,
    strict: bool = False,
    proof: ProofSource | None = None,
    time_limit: float | None = None,
    memory_limit: float = DEFAULT_MEMORY_LIMIT,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> Verification:
    """Re-check any result or bound, in exact arithmetic and with no solver. ``verify(result)`` needs nothing else.

    Args:
        line: a line or a product, which must then be the one that was solved. A result stored before release 2.0
            needs it, as it holds none.
        result: a result, a bound, a sweep, or what `to_dict` made of one.
        strict: also check the bounds of second objectives, and fail the document if one is left unchecked.
        proof: the name or the bytes of the proof file that `solve` wrote. It is replayed in place of the result's own.
        time_limit, memory_limit, progress, stop: for the checking of proofs, as in `solve`. What they cut off is left
            unchecked. The time is 60 s by default, and without limit for a proof file.

    Returns:
        What was checked and what was not. A document that is false or malformed is refused there, with the reasons in
        `problems`. One whose status or bound rests on an engine's word does not pass either.

    Raises:
        InputError: if it is no alb-opt document at all, is a product's where a line is given, or has no line to be
            held against.

    >>> document = alb_opt.solve(alb_opt.read("example:bowman"), cycle_time=20).to_dict()
    >>> alb_opt.verify(document).ok
    True
    >>> alb_opt.verify({**document, "objective": 4}).ok
    False
    """
    subject, stored = (None, line) if result is None else (line, result)
    document = stored.to_dict() if stored is not None and hasattr(stored, "to_dict") else stored
    if not isinstance(document, Mapping) or not same(document.get("format"), RESULT_FORMAT):
        raise InputError(f"this is not an alb-opt result of format {RESULT_FORMAT}")
    if time_limit is None:
        time_limit = DEFAULT_SECONDS if proof is None else math.inf
    effort = Effort(Budget.start(time_limit, 1, 0, memory_limit, stop), progress, proof, strict)
    is_sequence = "sequence" in document
    if proof is not None and (is_sequence or document.get("type") == "sweep"):
        raise InputError("a proof file goes with a result of solve; a sequence or a sweep has none")
    if subject is None and document.get(kind := "product" if is_sequence else "line") is None:
        raise InputError(f"this result does not hold its {kind}, as none before release 2.0 did; give the {kind} too")
    if (subject is None and not is_sequence) or isinstance(subject, Line):
        if is_sequence:
            raise InputError("this is the result for a product, not for a line")
        return replace(_verify_with_line(subject, document, effort), strict=strict)
    if not isinstance(subject, Product | None):
        raise InputError("a result is verified against a Line or a Product, such as `read` returns")
    return replace(verify_sequence(subject, document, effort), strict=strict)


def _verify_with_line(line: Line | None, document: Document, effort: Effort) -> Verification:
    try:
        own = line_among(document)
        question = Question.from_dict(record_at(document, "question"))
    except InputError as error:
        return Verification((f"the document is malformed: {error}",))
    fingerprint = document.get("fingerprint")
    if line and own and fingerprint != fingerprint_under(own, question):
        return Verification(("the line that it holds is not the one that was solved: its fingerprint differs",))
    line = line or own
    assert line is not None
    solved = line if own else as_solved(line, question, fingerprint)
    verification = _with_warnings(_verify_claims(solved, {**document, "line": None}, effort), solved, document)
    return verification if solved is line else replace(verification, overrides=(*verification.overrides, WITH_NOISE))


def _verify_claims(line: Line, document: Document, effort: Effort) -> Verification:
    if document.get("type") == "sweep":
        return verify_sweep(line, document, effort)
    is_fuzzy = "frontier" in document or "alternatives" in document
    return (verify_fuzzy if is_fuzzy else verify_result)(line, document, effort)


def _with_warnings(verification: Verification, line: Line, document: Document) -> Verification:
    """The verification of the document's claims, with the warnings that it should give, or refused for lack of one."""
    if verification.problems:
        return verification
    question = stored_question(line, document["question"])
    doubts = unused_input(line, question)
    if document.get("type") != "sweep" and (document.get("stations") or "bounds" not in document):
        doubts += doubts_about_the_takt(line, question, timing(line, question).total_work)
    due, listed, notes = warnings_among(doubts), document.get("warnings", []), document.get("notes", [])
    if not all(
        isinstance(texts, list | tuple) and all(type(text) is str for text in texts) for texts in (listed, notes)
    ):
        problems = ["the document is malformed: its warnings and notes must be lists of texts"]
    else:
        # Another release may word a warning otherwise, so they are counted. Release 1.0.0 gave none.
        is_short = len(set(listed)) < len(due) and not document.keys().isdisjoint(("warnings", "task_count", "line"))
        owed = (*warnings_among(stored_notes(notes)), *(due if is_short else ()))
        missing = [text for text in owed if text not in listed]
        problems = [f"it leaves out the warning {quoted(text)}" for text in dict.fromkeys(missing)]
    if problems:
        return Verification(tuple(problems), question=verification.question, overrides=verification.overrides)
    return replace(verification, warnings=tuple(dict.fromkeys((*listed, *due))))
