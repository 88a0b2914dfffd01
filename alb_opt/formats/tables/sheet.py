"""A grid of cells, whether it came from a workbook, a text file, JSON or a DataFrame."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field

from alb_opt.core.errors import InputError
from alb_opt.core.line import MAX_ARCS
from alb_opt.formats.tables.cells import to_cell

MAX_ROWS = MAX_ARCS + 1_000
MAX_COLUMNS = 2_000
MAX_CELLS = 3_000_000


@dataclass(slots=True)
class Row:
    number: int
    """As the user counts it, from 1."""
    cells: list[str]
    from_above: dict[int, str] = field(default_factory=dict)
    """By column, the text of a merged cell that begins in a row above."""
    from_left: dict[int, str] = field(default_factory=dict)
    block: int = 0
    """Which part of a table it is of, where that goes on beside itself or on further sheets."""

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def shared(self, column: int | None) -> str:
        """The cell, or the merged cell above that covers it."""
        return "" if column is None else self[column] or self.from_above.get(column, "")

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def cut(self, shift: int, width: int, block: int) -> "Row":
        """Its cells within one block of a table."""
        above, left = ({k - shift: cell for k, cell in merged.items()} for merged in (self.from_above, self.from_left))
        return Row(self.number, self.cells[shift : shift + width], above, left, block)


@dataclass
class Sheet:
    name: str
    rows: list[Row]
    """Empty rows are left out."""
    delimiter: str = ""
    records: bool = False
    """Made from objects with keys: the first row is the header and every other row is meant."""
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    """Those that are struck through count too."""
    doubtful_zeros: frozenset[tuple[int, int]] = frozenset()
    """The row and the column of each formula whose stored 0 may never have been calculated."""
    place: str = ""
    """Its file, and its name if that has several sheets, for messages."""
    problem: str = ""
    """Why the sheet could not be loaded. That matters only if it is the one wanted."""

    def transposed(self) -> "Sheet":
        width = max((len(row.cells) for row in self.rows), default=0)
        rows = rows_of(enumerate(([row[k] for row in self.rows] for k in range(width)), 1))
        return Sheet(self.name, rows, self.delimiter, hidden=self.hidden, place=self.place)

    def rows_in(self, runs: Iterable[tuple[int, int]]) -> list[Row]:
        """Those from the first number of each run to its last."""
        numbers = [row.number for row in self.rows]
        rows: list[Row] = []
        for first, last in runs:
            rows += self.rows[bisect_left(numbers, first) : bisect_right(numbers, last)]
            if len(rows) > MAX_ROWS:
                raise InputError(f"the table is over the limit of {MAX_ROWS:,} rows")
        return rows


def rows_of(numbered: Iterable[tuple[int, Iterable[object]]]) -> list[Row]:
    rows: list[Row] = []
    size = width = 0
    for number, values in numbered:
        try:
            cells = [to_cell(value) for value in values]
        except InputError as error:
            raise error.located(row=number) from None
        if any(cells):
            rows.append(Row(number, cells))
            width = max(width, len(cells))
        size += len(cells) or 1
        if len(rows) > MAX_ROWS or max(size, len(rows) * width) > MAX_CELLS:
            raise InputError(f"the table is over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
        if any(cells[MAX_COLUMNS:]):
            raise InputError(f"the table is over the limit of {MAX_COLUMNS:,} columns", row=number)
    return rows
