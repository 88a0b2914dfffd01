"""Precedences in a table of their own: pairs, a list for each task, or a matrix."""

from collections.abc import Iterator
from typing import NamedTuple

from alb_opt.core.errors import InputError
from alb_opt.formats.mapping import ArcTable
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import is_unticked
from alb_opt.formats.tables.sheet import Row, Sheet

_ARROW = pattern(r"-+>|→|=>|[>,;\t]")


class Link(NamedTuple):
    """The tasks of one cell come before those of another."""

    row: int
    earlier: str
    later: str


def links_in(sheet: Sheet, table: ArcTable) -> Iterator[Link]:
    above: dict[int, str] = {}
    for row in sheet.rows_in(table.rows):
        cells = {k: row.shared(k) or above.get(k, "") for k in (*table.earlier, *table.later)}
        above = {column: cells.get(column, "") for column in table.ditto}
        if table.heads:
            own = next(iter(cells.values()), "")
            marked = [task for k, task in table.heads.items() if not is_unticked(row[k]) and task != own]
            yield from (Link(row.number, *((own, task) if table.earlier else (task, own))) for task in marked)
        elif cells:
            yield from (Link(row.number, cells[first], cells[last]) for first in table.earlier for last in table.later)
        elif len(pair := bare_pair(row)) == 2:
            yield Link(row.number, *pair)
        else:
            cause = "a precedence is two tasks, the earlier one first; or head the columns 'from' and 'to'"
            raise InputError(cause, sheet.place or None, row.number)


def bare_pair(row: Row) -> list[str]:
    cells = [cell for cell in row.filled if not _ARROW.fullmatch(cell)]
    return [cell.strip() for cell in _ARROW.split(cells[0])] if len(cells) == 1 else cells
