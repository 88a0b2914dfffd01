"""Formatted worksheets in which text stays text and numbers keep their digits."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

from xlsxwriter import Workbook

from alb_opt.core.errors import InputError
from alb_opt.drawing.lettering import text_width
from alb_opt.drawing.palette import GRID, INK, PAPER

Cell = str | int | float
MOST_LETTERS = 32_767
"""Excel's limit for one cell."""


class Book:
    """A workbook in memory. Styles are XlsxWriter's format properties, and each mix of them is stored once."""

    def __init__(self) -> None:
        self._output = io.BytesIO()
        self._styles: dict[tuple[tuple[str, object], ...], Any] = {}
        self.workbook = Workbook(self._output, {"in_memory": True})

    def sheet(self, name: str) -> Any:
        sheet = self.workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def style(self, **properties: object) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format({"font_color": INK, "valign": "top", **properties})
        return self._styles[key]

    def write(self, sheet: Any, row: int, column: int, value: Cell, **properties: object) -> None:
        if isinstance(value, str):
            self._write_text(sheet, row, column, value, self.style(num_format="@", **properties))
        else:
            sheet.write_number(row, column, value, self.style(**properties))

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if len(text) > MOST_LETTERS:
            raise InputError(
                f"row {row + 1} of sheet {sheet.name!r} needs a cell of {len(text):,} characters, "
                f"and a workbook holds {MOST_LETTERS:,}; write CSV or JSON instead"
            )
        text = text.encode(errors="backslashreplace").decode()
        if not text:
            sheet.write_blank(row, column, None, style)
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter takes such a string for its own markup, and would not escape it.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
        else:
            sheet.write_string(row, column, text, style)

    def table(self, name: str, rows: Sequence[Sequence[Cell]], number_formats: Sequence[str] = ()) -> Any:
        """A sheet whose first row is a header that stays in view, and is repeated on each printed page."""
        sheet = self.sheet(name)
        for column, (title, *values) in enumerate(zip(*rows, strict=True)):
            align: dict[str, object] = {"align": "left", "indent": 1}
            if not all(isinstance(value, str) for value in values):
                align = {"align": "right"}
            self.write(sheet, 0, column, title, bold=True, font_color=PAPER, bg_color=INK, **align)
            digits = {"num_format": number_formats[column]} if any(number_formats[column : column + 1]) else {}
            look = {"bottom": 1, "bottom_color": GRID, **align}
            for row, value in enumerate(values, 1):
                self.write(sheet, row, column, value, **look, **({} if isinstance(value, str) else digits))
            sheet.set_column(column, column, _width([title, *values[:500]]))
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # Ids such as "12" are text on purpose.
        return sheet

    def close(self) -> bytes:
        self.workbook.close()
        return self._output.getvalue()


def lossless_cell(value: Cell) -> Cell:
    """A spreadsheet keeps 15 digits of a number, so a longer one goes in as text."""
    return value if isinstance(value, str) or float(f"{value:.15g}") == value else repr(value)


def _width(values: Iterable[Cell]) -> float:
    """In widths of a digit, which is how Excel measures columns."""
    texts = (value[:80] if isinstance(value, str) else f"{value:.8g}" for value in values)
    return min(70, 4 + max(text_width(text, 1) for text in texts) / text_width("0", 1))
