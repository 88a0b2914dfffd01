"""What a file says of its line as a whole, in labelled values around the table or on other sheets."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import filterfalse, pairwise
from typing import NamedTuple

from alb_opt.core.errors import InputError
from alb_opt.formats.applying.durations import rough, unit_called, units_in
from alb_opt.formats.guessing.headings import has_term, heading, is_made_of
from alb_opt.formats.guessing.roles import DEMAND_PREFIX, counts_pieces, kind_of, rate_period, unit_of
from alb_opt.formats.guessing.sheets import holds_tasks, is_settings, lists_products
from alb_opt.formats.guessing.table import Table, label_of
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import folded, is_nothing, quoted
from alb_opt.formats.tables.sheet import Row, Sheet

_MODEL_DEMAND = pattern(r"demand\s*:\s*(\S.*)", re.IGNORECASE | re.DOTALL)
_LABELLED = pattern(r"#?([^:=：]{1,60})[:=：]\s*(\d.*)")
_IN_A_TITLE = pattern(r"([^\W\d]+(?: [^\W\d]+)?) (\d[\d.,]* ?[^\W\d]+)")
_FIGURE_AND_WORDS = pattern(r"([\d.,]+) ?(\D+)")
_SEARCHED_ROWS = 200


class Stated(NamedTuple):
    meaning: str
    label: str
    value: str
    unit: str | None
    """That which its label names, or the cell after it."""
    is_setting: bool
    """Whether it stands where settings belong, and is not just some text near a table."""
    sheet: Sheet
    row: int


def meaning_of(label: str) -> str | None:
    """Which of the values that bear on the line a label is for. The first that fits counts."""
    words = heading(label)
    is_qualified = is_made_of(label, "target", "rated")
    meanings = {
        "rate": rate_period(label),
        "demand": counts_pieces(label) == "wanted" or (counts_pieces(label) and is_made_of(label, "output", "target")),
        "takt": words.says("takt", besides="time cycle model units standard")
        or (is_qualified and "takt" in words.concepts)
        or (is_made_of(label, "target") and words.concepts & {"time", "cycle", "in s"}),
        "target": is_made_of(label, "target"),
        "cycle": words.says("cycle", besides="time model units"),
        "breaks": is_made_of(label, "breaks"),
        "shifts": is_made_of(label, "shifts", "daily") and has_term(label, "shifts"),
        "available": words.says("available", besides="time units")
        or (has_term(label, "working_time") and "total" not in words.concepts),
        "efficiency": is_made_of(label, "efficiency", "target"),
        "allowance": is_made_of(label, "allowance"),
        "rating": kind_of(label) == "rating",
        "per": kind_of(label) == "per" and has_term(label, "output") and "size" not in label.lower(),
    }
    return next((meaning for meaning, fits in meanings.items() if fits), None)


def stated_in(rows: Iterable[Row], sheet: Sheet, *, is_setting: bool = False) -> Iterator[Stated]:
    for row in rows:
        for label, value, after in _labelled_values(row):
            # Among settings, any other time or share may have to come off the working time.
            loss = "breaks" if unit_of(label) else "efficiency" if "%" in label + value else None
            if _MODEL_DEMAND.fullmatch(label) or not (meaning := meaning_of(label) or (is_setting and loss)):
                continue
            # In "Target: 120 pcs/h", what follows the number says what it is.
            figure, words = both.groups() if (both := _FIGURE_AND_WORDS.fullmatch(value)) else (value, after)
            if meaning != "available" and not re.search(r"\d", words) and (rate_period(words) or counts_pieces(words)):
                meaning = "rate" if rate_period(words) or meaning == "rate" else "demand"
                label, value = f"{label} ({words})", figure
            if rough(value) is not None:
                unit = unit_of(label) or unit_called(after.strip("()"))
                yield Stated(meaning, label, value, unit, is_setting, sheet, row.number)
            elif is_setting and meaning in ("takt", "cycle", "available") and not heading(value).sequence:
                raise InputError(f"{quoted(label)} is not a number: {quoted(value)}", sheet.place or None, row.number)


def stated_on(table: Table) -> Iterator[Stated]:
    """On a sheet beside the tasks. Labels may stand above their values."""
    rows = table.sheet.rows[:_SEARCHED_ROWS]
    if len(rows) == 2 and _are_labels_over_values(*rows):
        rows = table.sheet.transposed().rows
    return stated_in(rows, table.sheet, is_setting=is_settings(table))


def stated_around(table: Table, others: Iterable[Row]) -> list[Stated]:
    """In the rows that are no tasks. Above the header, labels may have a row of their own."""
    rows = list(others)
    for labels, values in pairwise(table.above):
        if _are_labels_over_values(labels, values):
            rows += [Row(values.number, [label, values[column]]) for column, label in enumerate(labels.cells)]
    return list(stated_in(rows, table.sheet))


def _are_labels_over_values(labels: Row, values: Row) -> bool:
    """A label before one number, perhaps with a unit or a remark, makes the lower row a setting by itself."""
    is_labelled = [rough(cell) is None for cell in values.filled] in ([True, False], [True, False, True])
    return len(labels.filled) > 1 and all(rough(cell) is None for cell in labels.filled) and not is_labelled


def stated_beside(table: Table, free: Collection[int]) -> tuple[list[Stated], list[int]]:
    """In a box of labels and values that an empty column sets off from the table; and the columns of that box."""
    rows = [table.header, *table.body[:_SEARCHED_ROWS]]
    used = [column for column in range(len(table.headers)) if any(row[column] for row in rows)]
    box = next((used[place:] for place in range(2, len(used)) if used[place] > used[place - 1] + 1), [])
    if not 1 < len(box) <= 3 or any(column in table.filled_columns and column not in free for column in box):
        return [], []
    stated = list(stated_in((row.cut(box[0], len(table.headers), 0) for row in rows), table.sheet))
    return stated, box if stated else []


def setting_sheets(tables: Sequence[Table]) -> list[Table]:
    """A sheet called Settings comes first, and has the last word: a result's other sheets show what was achieved."""
    others = [table for table in tables if not (table.sheet.hidden or holds_tasks(table)) or lists_products(table)]
    return [*filter(is_settings, tables), *filterfalse(is_settings, others)]


def demands_in(table: Table, others: Sequence[Table]) -> dict[str, tuple[str, Sheet]]:
    """By the name of each model that the file lists, its cell of demand, which may be blank, and the sheet of that."""
    found: dict[str, tuple[str, Sheet]] = {}
    for source, pairs in ((table, _demands_among_tasks(table)), *((other, _demands_on(other)) for other in others)):
        for name, cell in pairs:
            if name and not found.get(name, ("",))[0]:
                found[name] = (cell, source.sheet)
    return found


def _demands_among_tasks(table: Table) -> Iterator[tuple[str, str]]:
    """In a row under the models' columns, in a column for each model, or in one beside that of the models."""
    for row in (*table.above, *table.body[:3], *table.body[-9:]):
        if heading(label_of(row)).says("demand", besides="model other") and (
            len(row.filled) > 2 or row not in table.above
        ):
            yield from (
                (heading(table.headers[k]).model or table.label(k), cell)
                for k, cell in enumerate(row.cells)
                if rough(cell) is not None
            )
    for column, header in enumerate(table.headers):
        if header.startswith(DEMAND_PREFIX):
            yield from ((header.removeprefix(DEMAND_PREFIX), cell) for cell in table.values(column)[:1])
    model, demand = _column_for(table, "model"), _column_for(table, "demand")
    if model is not None and demand is not None:
        yield from ((row[model], row[demand]) for row in table.sample)
    yield from _labelled_demands(table.above)


def _demands_on(table: Table) -> Iterator[tuple[str, str]]:
    """On a sheet beside the tasks: labelled ones, or a list of the products, which may lie on its side."""
    rows = table.sheet.rows[:_SEARCHED_ROWS]
    yield from _labelled_demands(rows)
    model, demand = _column_for(table, "model"), _column_for(table, "demand")
    if demand is None and "demand" in heading(table.sheet.name).concepts:
        is_turned = len(rows) == 2 and rough(rows[1].filled[0]) is not None
        yield from ((row.filled[0], row.filled[-1]) for row in (table.sheet.transposed().rows if is_turned else rows))
    elif not is_settings(table) and (lists_products(table) or None not in (model, demand)):
        yield from ((row[model] or row.filled[0], row[demand]) for row in table.sample)


def _labelled_demands(rows: Iterable[Row]) -> Iterator[tuple[str, str]]:
    labelled = ((_MODEL_DEMAND.fullmatch(label), value) for row in rows for label, value, _ in _labelled_values(row))
    return ((demand[1], value) for demand, value in labelled if demand)


def _column_for(table: Table, concept: str) -> int | None:
    headed = (k for k, header in enumerate(table.headers) if concept in heading(header).concepts and ":" not in header)
    return next(headed, None)


def matched(name: str, models: Iterable[str]) -> str | None:
    """The model that is called so, however it is spelt."""
    for spelling in (str, folded, lambda text: folded(heading(text).model or heading(text).rest or text)):
        if matches := [model for model in models if spelling(model) == spelling(name)]:
            return matches[0]
    return None


def _labelled_values(row: Row) -> Iterator[tuple[str, str, str]]:
    """Each label with the value and the unit that follow it, in its own cell or in the next ones."""
    # A gap before a number is only layout, but before a remark it is a value left blank.
    cells = [
        cell
        for k, cell in enumerate(row.cells[:40])
        if cell or (row[k - 1] and row[k + 1] and not row[k + 1][0].isdigit())
    ]
    cells += ["", ""]
    for place, cell in enumerate(cells[:-2]):
        yield from ((label, value, "") for label, value in _IN_A_TITLE.findall(cell[:200]) if units_in(value))
        joined = None if _MODEL_DEMAND.fullmatch(cell) else _LABELLED.fullmatch(cell)
        label, value = joined.groups() if joined else (cell, cells[place + 1])
        if label and rough(label) is None and not is_nothing(value):
            yield label, value, cells[place + (1 if joined else 2)]
