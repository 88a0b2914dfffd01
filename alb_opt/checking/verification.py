"""What re-checking a document found."""

from dataclasses import dataclass
from typing import Any

VERIFICATION_FORMAT = 1


@dataclass(frozen=True)
class Verification:
    """True when nothing is wrong. The entries are sentences for people to read."""

    problems: tuple[str, ...] = ()
    """Why the document is refused."""
    checked: tuple[str, ...] = ()
    """What was re-checked, and holds."""
    unchecked: tuple[str, ...] = ()
    """What rests on an engine's word."""
    certified_bound: int | float | None = None
    """The bound that was re-checked."""

    @property
    def ok(self) -> bool:
        return not self.problems

    def __bool__(self) -> bool:
        return self.ok

    @property
    def verdict(self) -> str:
        if self.problems:
            return "Refused."
        return "Verified, apart from what rests on an engine's word." if self.unchecked else "Verified in full."

    def __str__(self) -> str:
        parts = (("problem", self.problems), ("checked", self.checked), ("not checked", self.unchecked))
        return "\n".join((self.verdict, *(f"{label}: {entry}" for label, entries in parts for entry in entries)))

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        return {
            "format": VERIFICATION_FORMAT,
            "ok": self.ok,
            "verdict": self.verdict,
            "problems": list(self.problems),
            "checked": list(self.checked),
            "unchecked": list(self.unchecked),
            "certified_bound": self.certified_bound,
        }
