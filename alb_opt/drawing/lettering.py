"""Making users' text safe to show, and fitting it into a given width."""

import re
import unicodedata

# Controls, surrogates and non-characters break XML; direction overrides would turn the neighbouring text round.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# Chinese and Japanese have no spaces, and break after any character.
_UNSPACED = "\u3000-\u30ff\u3400-\u9fff\uff00-\uffef"
_PIECES = re.compile(f"(?:[{_UNSPACED}]|[^ {_UNSPACED}-]+-?|-) ?")
_NARROW = frozenset("fijlrtI.,:;'!|()[]/- ")
_WIDE = frozenset("mwMW@%…")


def printable(text: str) -> str:
    """The text with U+FFFD in place of each character that a page or a workbook cannot hold."""
    return _UNPRINTABLE.sub("\ufffd", text)


def text_width(text: str, size: float) -> float:
    """A slightly generous estimate for Arial and its kin."""
    return size * sum(map(_em_width, text))


def clipped(text: str, width: float, size: float) -> str:
    """The text on one line, cut short with an ellipsis to fit. Empty if not even its first letter does."""
    text = " ".join(text[:400].split())
    if text_width(text, size) <= width:
        return text
    room = width / size - _em_width("…")
    for count, character in enumerate(text):
        room -= _em_width(character)
        if room < 0:
            return text[:count].rstrip() + "…" if count else ""
    return text


def wrapped(text: str, width: float, size: float, most_lines: int) -> list[str]:
    """The text broken between words; the last line is cut short if there is more."""
    text = " ".join(text[:2000].split())
    if not text:
        return []
    lines = _broken(text, width * 1.04 / size)
    lines[most_lines - 1 :] = ["".join(lines[most_lines - 1 :])]
    return [fitted for line in lines if (fitted := clipped(line, width * 1.04, size))]


def _broken(text: str, room: float) -> list[str]:
    """Lines of at most `room` ems that add up to the text. A word that is wider than a line is left for clipping."""
    lines, used = [""], 0.0
    for piece in _PIECES.findall(text):
        if lines[-1] and used + text_width(piece.rstrip(), 1) > room:
            lines.append("")
            used = 0
        lines[-1] += piece
        used += text_width(piece, 1)
    return lines


def _em_width(character: str) -> float:
    if character in _NARROW:
        return 0.32
    if character in _WIDE or unicodedata.east_asian_width(character) in "WF":
        return 0.9 if character.isascii() else 1.0
    return 0.7 if character.isupper() else 0.57
