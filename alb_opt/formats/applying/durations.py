"""Times as people type them: 0,70 and .19, 1:15 and "42 s"."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from alb_opt.core.errors import InputError
from alb_opt.core.exact import meant
from alb_opt.core.units import SECONDS, time_parts, unit_spelt
from alb_opt.formats.mapping import Notation
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import Date, Items, Numeric, folded, quoted

_DAYS = {"d": 1, "wk": 5}

CLOCK = pattern(r"(?:(\d{1,6}):(?=[0-5]?\d:))?(\d{1,6}):([0-5]?\d(?:[.,]\d{1,9})?)")
EITHER_WAY = pattern(r"[1-9]\d{0,2}[.,]\d{3}")
"""1,250 is one and a quarter where commas are decimal, and else more than a thousand."""
_SPACED_THOUSANDS = pattern(r"\d{1,3}([ '’]\d{3})+([.,]\d+)?")
_GROUPED = {mark: pattern(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?") for mark, other in (",.", ".,")}
_LONGEST = 130


def unit_called(word: str) -> str | None:
    return unit_spelt(folded(word))


def seconds_in(unit: str, notation: Notation) -> Fraction:
    """Besides our own units it knows working days and weeks, and fractions such as ``min/100``."""
    whole, _, part = unit.partition("/")
    if whole in _DAYS:
        hours = number(notation.day_hours, "the hours of a working day")
        if not 0 < hours <= 24:
            raise InputError(f"a working day cannot have {notation.day_hours} hours")
        return _DAYS[whole] * hours * SECONDS["h"]
    if whole not in SECONDS or part not in ("", "100", "1000", "10000"):
        raise InputError(f"{quoted(unit)} is no unit of time")
    return SECONDS[whole] / int(part or 1)


def duration(cell: str, what: str, notation: Notation, unit: str | None = None, into: str | None = None) -> Fraction:
    """The time in the unit `into`. A bare number is in `unit`. Where either is not known, nothing is converted."""
    if isinstance(cell, Date):
        raise InputError(f"{what} is the date {cell}; format the column as numbers and type it again")
    if isinstance(cell, Items) and len(cell.items) > 1:
        raise InputError(f"{what} is a list, not a number: {quoted(cell)}")
    text = _normal(cell[:_LONGEST])
    if notation.clock == "m.s" and (dotted := re.fullmatch(r"(\d+)(?:[.,](\d\d?))?", text)):
        text = f"{dotted[1]}:{(dotted[2] or '').ljust(2, '0')}"
    parts: list[tuple[Fraction, str | None]]
    if clock := CLOCK.fullmatch(text):
        hours, minutes, seconds = (Fraction((part or "0").replace(",", ".")) for part in clock.groups())
        time = 3600 * hours + 60 * minutes + seconds
        if notation.clock == ("m:s:00" if clock[1] else "h:m"):
            time = time / 60 if clock[1] else time * 60
        parts = [(time, "s")]
    else:
        parts = [(number(part, what, notation.decimal), own) for part, own in _parts(text) or [(cell, unit)]]
    first, *others = (
        time * seconds_in(own, notation) / seconds_in(into, notation) if own and into and own != into else time
        for time, own in parts
    )
    return sum(others, first)


def number(cell: str, what: str, decimal: str = ".") -> Fraction:
    if isinstance(cell, Numeric) or len(cell) > _LONGEST:
        return meant(cell, what)
    text = _normal(cell)
    if _SPACED_THOUSANDS.fullmatch(text):
        text = re.sub("[ '’]", "", text)
    if not EITHER_WAY.fullmatch(text) or text[-4] != decimal:
        text = next((text.replace(mark, "") for mark, form in _GROUPED.items() if form.fullmatch(text)), text)
    try:
        return meant(text.replace(",", "."), what)
    except InputError:
        return meant(cell, what)  # Fails too, and quotes the cell as it was typed.


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Those that the cells show beyond doubt."""
    typed = {_normal(cell) for cell in cells if not isinstance(cell, Numeric) and len(cell) < _LONGEST}
    figures = {text for cell in typed for text in re.findall(r"[\d.,]*\d", cell) if not EITHER_WAY.fullmatch(text)}
    lasts = ((text, re.search(r"[.,](?=\d+$)", text)) for text in figures)
    return {last[0] for text, last in lasts if last and text.count(last[0]) == 1}


@lru_cache(maxsize=65536)
def rough(cell: str) -> float | None:
    """Near enough to judge a column by: a time or a percentage without its unit. None for any other text."""
    text = cell.rstrip("% ")
    if not text or (text[0].isalpha() and text.isascii()):
        return None
    try:
        return float(
            duration(text, "it", Notation("," if "," in text else "."), into=min(units_in(text), default=None))
        )
    except InputError:
        return None


def units_in(cell: str) -> set[str]:
    """Those that the cell itself names. A clock time counts as seconds."""
    text = _normal(cell[:_LONGEST])
    return {"s"} if CLOCK.fullmatch(text) else {unit for _, unit in _parts(text) if unit}


def _normal(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-").replace("′′", '"')


def _parts(text: str) -> Sequence[tuple[str, str | None]]:
    return time_parts(folded(text))
