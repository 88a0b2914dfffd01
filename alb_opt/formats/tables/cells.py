"""One cell of a table. Every cell is trimmed text; its class says what a workbook or JSON knew beyond that."""

import datetime
import numbers
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from functools import lru_cache

from alb_opt.core.errors import InputError
from alb_opt.core.line_json import check_text
from alb_opt.formats.patterns import pattern

NEVER_CALCULATED = "#formula-never-calculated"
"""What stands for a formula whose result the workbook does not hold."""
SPREADSHEET_ERROR = pattern(rf"#([A-Z/0]+[!?]|N/A)|{NEVER_CALCULATED}")

_INVISIBLE = pattern("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_DASHES = "-‐‑‒–—―−－_"
_TICKS = frozenset("1 1.0 x × ✓ ✔ √ ● • ○ ■ * y yes true evet sim oui ja si ya 是 예".split())  # noqa: SIM905
_NO_TICKS = frozenset("0 0.0 -1 n no false hayir nao non nein tidak 否".split())  # noqa: SIM905
_UNACCENTED = str.maketrans("ıøłđ", "iold")
_NOTHING = frozenset(
    "none null nil nan na n/a n.a. <na> [] () {} / . ∅ yok nenhum nenhuma aucun aucune neant keine kein keiner "  # noqa: SIM905
    "ninguno ninguna tidakada 없음 无 無 没有".split()
)


class Numeric(str):
    """A true number, so its point is a decimal point."""


class Clock(str):
    """A clock or duration cell, as h:mm:ss."""


class Date(str):
    """A date, which is never meant: a spreadsheet made it out of something like 1-3."""


class Items(str):
    """A true list, whose items need no splitting."""

    items: tuple[str, ...]


def to_cell(value: object) -> str:
    if type(value) is str:
        return _trimmed(value)
    if isinstance(value, str):
        return value if isinstance(value, Numeric | Clock | Date | Items) else _trimmed(value)
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value)
    if isinstance(value, numbers.Real | Decimal):
        return _number(value)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value, None) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return _clock(value)
    if isinstance(value, datetime.date):
        return Date(value.isoformat()[:10])
    if isinstance(value, Iterable) and isinstance(value, Collection) and not isinstance(value, Mapping | bytes):
        return _items(value)
    return _trimmed(str(value))


def _trimmed(text: str) -> str:
    if not text.isascii():
        check_text(text)
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\xa0", " ")
    return text.strip()


def _number(value: numbers.Real | Decimal) -> str:
    try:
        text = str(value)
    except ValueError:
        raise InputError("a number has too many digits") from None
    return "" if text.lower() == "nan" else Numeric(text.removesuffix(".0"))


def _clock(duration: datetime.timedelta) -> Clock:
    # Spreadsheets keep times as fractions of a day, which leaves noise below the millisecond.
    seconds, milliseconds = divmod(round(abs(duration).total_seconds() * 1000), 1000)
    sign = "-" if duration.days < 0 else ""
    return Clock(
        f"{sign}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}.{milliseconds:03}".removesuffix(".000")
    )


def _items(values: Iterable[object]) -> str:
    items = tuple(cell for value in values if (cell := to_cell(value)))
    cell = Items(", ".join(items))
    cell.items = items
    return cell


def is_nothing(text: str) -> bool:
    """Blank, a dash, or a word for "none"."""
    return not text.strip(_DASHES) or (len(text) < 12 and folded(text).replace(" ", "") in _NOTHING)


def is_ticked(cell: str) -> bool:
    return folded(cell) in _TICKS


def is_unticked(cell: str) -> bool:
    """Some matrices repeat each arc as -1 on the other side of the diagonal."""
    return is_nothing(cell) or folded(cell) in _NO_TICKS


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Without case, accents and surplus spaces."""
    if not text.isascii():
        bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
        text = unicodedata.normalize("NFC", bare).casefold().translate(_UNACCENTED)
    return " ".join(text.lower().split())


def quoted(text: str) -> str:
    """Users' text inside a message: short, and with no control characters."""
    return repr(str(text) if len(text) <= 40 else text[:39] + "…")


def listed(texts: Iterable[str], most: int = 12) -> str:
    entries = list(texts)
    more = f" and {len(entries) - most:,} more" if len(entries) > most else ""
    return ", ".join(entries[:most]) + more
