"""What a user should know about a line or a run. To a program a note is text, and its kind says where it is shown."""

from collections.abc import Collection, Iterable, Sequence
from typing import Literal

Kind = Literal["warning", "saving"]
_STORED_WARNING = "warning: "
"""The tag that a warning has among a document's notes."""


class Note(str):
    """A note that is shown beside the verdict. Any other is a plain string."""

    kind: Kind
    text: str


def _note(kind: Kind, text: str, tag: str = "") -> Note:
    note = Note(tag + text)
    note.kind, note.text = kind, text
    return note


def warning(text: str) -> Note:
    """On something that may have changed the numbers."""
    return _note("warning", text, _STORED_WARNING)


def saving(text: str) -> Note:
    """On what a shape saves against a straight line."""
    return _note("saving", text)


def is_warning(note: str) -> bool:
    return isinstance(note, Note) and note.kind == "warning"


def is_saving(note: str) -> bool:
    return isinstance(note, Note) and note.kind == "saving"


def warnings_among(notes: Iterable[str]) -> tuple[str, ...]:
    """Each once, and without its tag."""
    return tuple(dict.fromkeys(note.text for note in notes if isinstance(note, Note) and note.kind == "warning"))


def note_entries(notes: Sequence[str]) -> dict[str, list[str]]:
    """What a document holds of its notes."""
    savings = {"savings": found} if (found := [str(note) for note in notes if is_saving(note)]) else {}
    return {"warnings": list(warnings_among(notes)), **savings, "notes": list(map(str, notes))}


def stored_notes(texts: Iterable[str], savings: Collection[str] = ()) -> tuple[str, ...]:
    """A document's notes, with their kinds."""

    def restored(text: str) -> str:
        if text.startswith(_STORED_WARNING):
            return warning(text.removeprefix(_STORED_WARNING))
        return saving(text) if text in savings else text

    return tuple(map(restored, texts))
