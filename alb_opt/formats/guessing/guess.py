"""Guessing a mapping, step by step. A step that cannot decide asks, and goes on with the likeliest answer."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from alb_opt.core.errors import InputError
from alb_opt.core.exact import lossless
from alb_opt.core.line_json import MODEL_PREFIX
from alb_opt.formats.answers import Answers
from alb_opt.formats.applying.durations import number, rough
from alb_opt.formats.applying.tasks import TaskRows
from alb_opt.formats.applying.times import TaskTimes, multiplier
from alb_opt.formats.files import located
from alb_opt.formats.guessing.columns import Columns
from alb_opt.formats.guessing.headings import model_name
from alb_opt.formats.guessing.other_columns import OtherColumns, scale_for, scale_of
from alb_opt.formats.guessing.precedences import Precedences
from alb_opt.formats.guessing.roles import pieces_timed, rate_period, unit_of
from alb_opt.formats.guessing.rows import Rows
from alb_opt.formats.guessing.settings import (
    Stated,
    demands_in,
    matched,
    meaning_of,
    setting_sheets,
    stated_around,
    stated_beside,
    stated_in,
    stated_on,
)
from alb_opt.formats.guessing.sheets import account_for_sheets, chosen_table, is_our_workbook, is_settings
from alb_opt.formats.guessing.spelling import Spelling
from alb_opt.formats.guessing.table import Table, find_table
from alb_opt.formats.guessing.takt import TaktFinder
from alb_opt.formats.guessing.times import TimeColumns, is_standard
from alb_opt.formats.mapping import FACTORS, Block, SheetMapping, Use, is_role, is_timed, runs_of
from alb_opt.formats.tables.cells import folded, is_nothing, quoted
from alb_opt.formats.tables.sheet import Row, Sheet


class Guess:
    """`columns` stays for a page to show, even where no mapping comes of them."""

    def __init__(self, tables: Sequence[Table], second_file: Table | None, answers: Answers) -> None:
        self._tables = tables
        self._second_file = second_file
        self._sheets = [table.sheet for table in (*tables, second_file) if table is not None]
        self._answers = answers
        self.columns: Columns | None = None

    def mapping(self) -> SheetMapping:
        table = chosen_table(self._tables, self._answers)
        with located(table.sheet.place):
            return self._mapping(table)

    def _mapping(self, table: Table) -> SheetMapping:
        answers, own = self._answers, {sheet.name for sheet, _ in table.blocks}
        others = [other for other in self._tables if other.sheet.name not in own]
        settings = setting_sheets(others)
        demands = demands_in(table, settings)
        products = {folded(spelling(name)) for name in demands for spelling in (str, model_name)}

        self.columns = columns = Columns(table, answers)
        beside, box = stated_beside(table, columns.free)
        columns.give(box, "ignore")
        TimeColumns(columns, products).settle()
        if not columns.timed:
            raise InputError(f"no column holds the task times; {columns.headers_found()}", row=table.header.number)
        rest = OtherColumns(columns, products)
        rest.account()

        is_ours = is_our_workbook(self._tables) or _is_our_table(table)
        rows = Rows(columns, is_ours=is_ours, has_outline=rest.outline is not None)
        mapping = SheetMapping(
            _blocks(table, rows.tasks), _uses(columns), table.turned, rest.outline, asked=_asked(columns)
        )
        Spelling(table, rows.tasks, mapping, answers, is_ours=is_ours).settle()
        Precedences(columns, self._sheets, mapping, answers).settle(others, self._second_file, is_ours=is_ours)

        stated = [*_stated_in_columns(columns), *stated_around(table, rows.others), *beside]
        stated += [entry for other in [*filter(is_settings, settings)] or settings for entry in stated_on(other)]
        self._take_factors(stated, mapping)
        if stated or demands:
            self._take_pace(stated, {name: cell for name, (cell, _) in demands.items()}, mapping)
        for column in mapping.all("cycle_time") if mapping.cycle_time is None else ():
            mapping.columns[column].role = "ignore"

        used = {*own, *(arcs.sheet for arcs in mapping.arcs), *(entry.sheet.name for entry in stated)}
        used |= {sheet.name for _, sheet in demands.values()}
        account_for_sheets(self._tables, used, {row[columns.key] for row in rows.tasks}, answers)
        return mapping

    def _take_pace(self, stated: Sequence[Stated], demands: Mapping[str, str], mapping: SheetMapping) -> None:
        rows = TaskRows(self._sheets, mapping)
        times = TaskTimes(mapping, rows.all)
        for name, cell in demands.items():
            if (model := matched(name, times.models)) and not is_nothing(cell):
                demand = number(cell.rstrip("% "), f"the demand for {quoted(model)}", mapping.notation.decimal)
                mapping.demands.setdefault(model, str(lossless(demand)))
        finder = TaktFinder(stated, _usual_times(rows, times) if stated else (), mapping, self._answers)
        if cycle_time := finder.cycle_time():
            mapping.cycle_time = str(lossless(cycle_time))

    def _take_factors(self, stated: Sequence[Stated], mapping: SheetMapping) -> None:
        """An allowance, a rating or a number of pieces for the whole sheet, which the times may not allow for."""
        headers = [use.header for use in mapping.columns.values() if is_timed(use.role) and use.header != use.role]
        given = [] if all(map(is_standard, headers)) and headers else [entry[:3] for entry in stated if not entry.unit]
        given += [("per", header, pieces) for header in headers[:1] if (pieces := pieces_timed(header))]
        factor = Fraction(1)
        for role, label, cell in given:
            if role in FACTORS and not mapping.all(role):
                scale = scale_for(role, rough(cell) or 0, "%" in label + cell)
                value = multiplier(cell, Use(role, label, scale), mapping.notation.decimal)
                text = f"The sheet gives {quoted(label)} as {cell}. Do the times include that already?"
                choices = {"apply": "No, apply it to each time", "included": "Yes"}
                if role == "per":
                    text = f"The sheet says {quoted(label)}. For how many pieces is each time?"
                    choices = {"apply": f"For {cell}: divide it by that", "included": "For one"}
                if value != 1 and self._answers.ask(f"factor:{label}", text, choices) == "apply":
                    factor *= value
        mapping.factor = str(lossless(factor))


def _is_our_table(table: Table) -> bool:
    """Whether alb-opt wrote it. Before it had the column `asked`, a result's table had stations and a cycle time."""
    return "asked" in table.headers or {"task", "predecessors", "station", "cycle_time"} <= set(table.headers)


def _stated_in_columns(columns: Columns) -> Iterator[Stated]:
    table = columns.table
    for column in columns.all("cycle_time"):
        header = table.headers[column]
        is_ours = header == "cycle_time" or (column in columns.named and meaning_of(header) is None)
        row = Row(table.header.number, ["takt" if is_ours else header, *table.cells(column)[:1]])
        yield from stated_in([row], table.sheet, is_setting=is_ours)


def _asked(columns: Columns) -> dict[str, object]:
    for column in columns.all("asked"):
        for cell in columns.table.values(column)[:1]:
            with suppress(ValueError, RecursionError):
                if isinstance(asked := json.loads(cell), dict):
                    return asked
            raise InputError(f"the column 'asked' no longer holds what alb-opt wrote: {quoted(cell)}; clear it")
    return {}


def _blocks(table: Table, rows: Sequence[Row]) -> list[Block]:
    return [
        Block(block.sheet, block.header_row, runs_of(row.number for row in rows if row.block == place), block.shift)
        for place, (_, block) in enumerate(table.blocks)
    ]


def _uses(columns: Columns) -> dict[int, Use]:
    table = columns.table
    roles = {column: role for column, role in sorted(columns.roles.items()) if is_role(role)}
    return {column: Use(role, table.label(column), _unit(table, column, role)) for column, role in roles.items()}


def _unit(table: Table, column: int, role: str) -> str | None:
    header = table.headers[column]
    if role in FACTORS:
        return scale_of(table, column, role)
    if role == "rate":
        return rate_period(header) or "h"
    return unit_of(header, role) if is_timed(role) and not header.startswith(MODEL_PREFIX) else None


def _usual_times(rows: TaskRows, times: TaskTimes) -> list[Fraction]:
    """Near enough to judge a cycle time by: each task's mean over its models, or the top of its range."""
    usual = []
    for task, own in zip(rows.ids, rows.by_task, strict=True):
        with suppress(InputError):  # The reading reports it, with its row.
            found = list(times.of(task, own).values())
            usual.append(
                sum(found, Fraction(0)) / len(found) if times.models and found else max(found, default=Fraction(0))
            )
    return usual


def places_mapping(sheets: Sequence[Sheet]) -> SheetMapping:
    """Of a table that is read only for where its tasks stand. Unlike a line's, it needs no times."""
    table = chosen_table([find_table(sheet) for sheet in sheets], Answers({}))
    columns = Columns(table, Answers({}))
    if columns.key is None or not columns.all("station"):
        raise InputError("a balance needs a task column and a station column")
    uses = {k: use for k, use in _uses(columns).items() if k == columns.key or use.role.startswith("station")}
    station = columns.all("station")[0]
    rows = [row for row in table.body if row[columns.key] and row.shared(station) and row.cells != table.header.cells]
    return SheetMapping(_blocks(table, rows), uses, table.turned, asked=_asked(columns))
