"""What re-checking a document found."""

from dataclasses import dataclass
from typing import Any, Literal

from alb_opt.core.result import Status

VERIFICATION_FORMAT = 1
Outcome = Literal["verified", "unchecked", "false"]


@dataclass(frozen=True)
class Verification:
    """What `verify` found. It is true when the document passes. The entries are sentences for people to read.

    Attributes:
        ok: whether the document passes: nothing in it is false, and its status and bound have been checked.
        outcome: ``verified`` if it passes, ``false`` if it is refused, and otherwise ``unchecked``.
        verdict: ``Verified in full.`` needs a balance or a sequence, nothing left unchecked, and nothing overridden.
        problems: why the document is refused.
        checked: what was re-checked, and holds.
        unchecked: what the document claims and the checker cannot confirm, such as a bound that rests on an engine's
            word.
        unproved: those of them on which the status or a bound rests. The others concern second objectives.
        shortfall: that in brief, such as ``claimed optimal; checked down to 86``. None if nothing is unproved.
        warnings: what puts in doubt whether the line was read, or the question asked, as meant.
        certified_bound: the bound that was re-checked.
        question: what the document answers. None if it is too malformed to say.
        overrides: where that question departs from the line's or the product's own times, demands, cycle time or
            limits.
        status: the document's status. None if the document is refused.
        answer: what goes with that status: the objective and the bound, or that there is no balance.
        strict: whether any claim that is left unchecked fails the document, even a second objective.

    >>> line = alb_opt.Line.from_dicts({"a": 6, "b": 6, "c": 6}, cycle_time=10)
    >>> verification = alb_opt.verify(line, alb_opt.solve(line))
    >>> verification.verdict, verification.to_dict()["certified_bound"]
    ('Verified in full.', 3)
    """

    problems: tuple[str, ...] = ()
    checked: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()
    certified_bound: int | float | None = None
    question: str | None = None
    overrides: tuple[str, ...] = ()
    status: Status | None = None
    answer: str | None = None
    strict: bool = False
    unproved: tuple[str, ...] = ()
    shortfall: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def outcome(self) -> Outcome:
        if self.problems:
            return "false"
        return "unchecked" if self.unproved or (self.strict and self.unchecked) else "verified"

    @property
    def ok(self) -> bool:
        return self.outcome == "verified"

    def __bool__(self) -> bool:
        return self.ok

    @property
    def verdict(self) -> str:
        """``Verified in full.`` needs a balance or a sequence, nothing left unchecked, and nothing overridden."""
        if self.problems:
            return "Refused."
        if not self.ok:
            return f"Not verified: {self.shortfall or 'a strict check accepts no claim that is left unchecked'}."
        reservations = []
        if self.status == "unknown":
            reservations.append("as a lower bound only, with no solution")
        if self.status == "infeasible":
            reservations.append("as a report that there is no solution")
        if self.overrides:
            reservations.append("for a question that overrides the file")
        if self.unchecked:
            reservations.append("apart from what is not checked")
        return f"Verified, {', '.join(reservations)}." if reservations else "Verified in full."

    def __str__(self) -> str:
        return "\n".join((self.verdict, *(f"{label}: {entry}" for label, entry in labelled_entries(self))))

    def to_dict(self) -> dict[str, Any]:
        """Return what ``alb-opt verify --json`` prints."""
        return {
            "format": VERIFICATION_FORMAT,
            "ok": self.ok,
            "outcome": self.outcome,
            "verdict": self.verdict,
            "question": self.question,
            "overrides": list(self.overrides),
            "status": self.status,
            "answer": self.answer,
            "strict": self.strict,
            "problems": list(self.problems),
            "checked": list(self.checked),
            "unchecked": list(self.unchecked),
            "unproved": list(self.unproved),
            "shortfall": self.shortfall,
            "warnings": list(self.warnings),
            "certified_bound": self.certified_bound,
        }


def labelled_entries(verification: Verification) -> list[tuple[str, str]]:
    """Every sentence under its label, in the order in which they are shown."""
    entries = []
    if verification.question:
        entries.append(("question", verification.question))
    entries += [("overrides the file", text) for text in verification.overrides]
    entries += [("warning", text) for text in verification.warnings]
    if verification.status:
        entries.append(("status", f"{verification.status} ({verification.answer})"))
    entries += [("problem", text) for text in verification.problems]
    entries += [("checked", text) for text in verification.checked]
    entries += [("not checked", text) for text in verification.unchecked]
    return entries
