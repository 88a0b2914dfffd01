"""Tables that fit the terminal. They are laid out here because rich takes a third of a second for 500 stations."""

import textwrap
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from alb_opt.cli import terminal

GUTTER = "  "
NARROWEST_TEXT = 16


def print_table(
    headers: Sequence[str], rows: Sequence[Sequence[str]], align: str = "", colours: Mapping[int, str] | None = None
) -> None:
    """`align` has ``<`` or ``>`` for each column; by default the last is text and the others are numbers.

    A last column of text wraps, under the others if no room is left beside them. `colours` is by row index.
    """
    align = align or ">" * (len(headers) - 1) + "<"
    cells = [[terminal.printable(cell) for cell in row] for row in (headers, *rows)]
    widths = [max(_width(row[column]) for row in cells) for column in range(len(headers))]
    room = terminal.width() - 1
    heading, *body = ("\n".join(_lay_out(row, widths, align, room)) for row in cells)
    rule = "─" * min(room, sum(widths) + len(GUTTER) * (len(widths) - 1))
    coloured = (terminal.styled(text, (colours or {}).get(index)) for index, text in enumerate(body))
    terminal.emit("\n".join((terminal.styled(heading, bold=True), rule, *coloured)))


def _lay_out(row: Sequence[str], widths: Sequence[int], align: str, room: int) -> Iterator[str]:
    padded = [_pad(cell, size, side) for cell, size, side in zip(row, widths, align, strict=True)]
    start = "".join(cell + GUTTER for cell in padded[:-1])
    indent = _width(start)
    if align[-1] == ">" or indent + widths[-1] <= room or not row[-1]:
        yield (start + padded[-1]).rstrip()
        return
    if room - indent < NARROWEST_TEXT:
        yield start.rstrip()
        start, indent = GUTTER * 2, len(GUTTER) * 2
    # Double-width characters take more room than textwrap counts.
    columns = max(1, (room - indent) * len(row[-1]) // max(len(row[-1]), _width(row[-1])))
    for text in textwrap.wrap(row[-1], columns, break_long_words=False, break_on_hyphens=False):
        yield start + text
        start = " " * indent


def _pad(cell: str, size: int, side: str) -> str:
    padding = " " * (size - _width(cell))
    return padding + cell if side == ">" else cell + padding


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
