"""Text in a written table stays text: no spreadsheet runs it, and no reader takes it for a blank.

Both are done with an apostrophe in front, as spreadsheets do it.
"""

from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables import cells
from alb_opt.rules import COLUMNS

_SIGN = r"[=+\-@＝＋－＠]"
_AT_START = rf"""['"\s]*{_SIGN}|'*[\t\r]"""
# A spreadsheet that splits on ; or on tabs pays no heed to our quotes, so it starts a cell after each of these.
_BREAK = r"(?<=[;\t\r\n])"
_AFTER_BREAK = rf"""(?:['"]|[^\S\t\r\n])*{_SIGN}"""
_UNGUARDED = pattern(rf"^(?={_AT_START})|{_BREAK}(?={_AFTER_BREAK})")
_GUARD = pattern(rf"^'(?={_AT_START})|{_BREAK}'(?={_AFTER_BREAK})")
_FORCED_TEXT = pattern(r'="([^"]*)"')
_NO_LABEL = {"any", "all", "anywhere", "*", *(word for column in COLUMNS for word in column.blank_words.split())}


def guarded(text: str) -> str:
    """For any cell of a CSV file."""
    return _UNGUARDED.sub("'", text)


def unguarded(cell: str) -> str:
    """Undoes `guarded`, and the ``="007"`` with which other programs keep a number as text."""
    if "'" in cell:
        return _GUARD.sub("", cell)
    forced = _FORCED_TEXT.fullmatch(cell) if cell.startswith("=") else None
    return forced[1] if forced else cell


def marked(label: str) -> str:
    """For a label such as "none", which in a cell would say that there is no label."""
    return "'" + label if _says_nothing(label.lstrip("'")) else label


def marked_label(cell: str) -> str | None:
    """The label that `marked` kept; None for any other cell."""
    return cell[1:] if cell.startswith("'") and _says_nothing(cell.lstrip("'")) else None


def _says_nothing(text: str) -> bool:
    return bool(text) and (cells.is_nothing(text) or cells.folded(text).replace(" ", "") in _NO_LABEL)
