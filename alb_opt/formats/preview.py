"""How an uploaded file was read, for a page on which the user can correct that."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.task import Task
from alb_opt.formats.faults import faults_of
from alb_opt.formats.files import parse_json
from alb_opt.formats.line_json import LINE_FORMAT
from alb_opt.formats.reading import content_for, line_of
from alb_opt.formats.reading_options import Columns, PrecedenceFile, ReadingOptions, TimesAre
from alb_opt.formats.sources import Content
from alb_opt.formats.table_reading import read_table
from alb_opt.formats.tables.columns import checked_columns
from alb_opt.formats.tables.draft import DraftTable
from alb_opt.formats.tables.role_finding import find_roles
from alb_opt.formats.tables.roles import candidates, is_timed
from alb_opt.formats.tables.sheet_choice import chosen_table
from alb_opt.formats.writing import line_to_dict, task_table

SHOWN_ROWS = 8
_SHOWN_CHARACTERS = 200


@dataclass
class Preview:
    sheets: list[str] = field(default_factory=list)
    """Empty unless the file is a workbook."""
    sheet: str | None = None
    headers: list[str] = field(default_factory=list)
    """Each is unique, and names its column in the reader's `columns`."""
    roles: list[str | None] = field(default_factory=list)
    """One for each header; None where the column is left out."""
    rows: list[list[str]] = field(default_factory=list)
    adjustable: bool = False
    """Whether the file is a table, whose columns can be named."""
    notes: list[str] = field(default_factory=list)
    error: str | None = None
    line: Line | None = None
    """None exactly when there is an `error`."""
    draft: dict[str, Any] | None = None
    """In place of `line` where only cells are at fault: the line's JSON form, with those cells as they were typed."""
    questions: list[dict[str, Any]] = field(default_factory=list)
    answered: list[dict[str, Any]] = field(default_factory=list)
    mapping: Any = None

    def to_dict(self) -> dict[str, Any]:
        """JSON values, with the number of tasks in place of the line."""
        entries = {name: value for name, value in vars(self).items() if name not in ("line", "draft")}
        return entries | {"tasks": len(self.line.tasks) if self.line else None}


def preview(
    data: bytes,
    filename: str,
    *,
    sheet: str | int | None = None,
    columns: Columns | None = None,
    precedence: PrecedenceFile | None = None,
    times_are: TimesAre | None = None,
    keep_order: bool = False,
    any_order: bool = False,
    time_unit: str | None = None,
    answers: Mapping[str, str] | None = None,
    mapping: Any = None,
) -> Preview:
    """Takes what `read_bytes` takes. Where reading fails, it holds the message and all that was found before."""
    shown = Preview()
    content = None
    try:
        options = ReadingOptions(
            sheet, columns, precedence, times_are, keep_order, any_order, time_unit, answers, mapping
        )
        content = content_for(data, filename, options)
        shown.sheets = [entry.name for entry in content.sheets if content.is_workbook]
        if content.line is None:
            _show_table(shown, content, options)
        else:
            header, *rows = task_table(content.line)
            shown.headers = [str(name) for name in header]
            shown.roles = list(shown.headers)
            shown.rows = [[str(cell) for cell in row] for row in rows[:SHOWN_ROWS]]
        shown.line = line_of(content, filename, options)
        shown.notes, shown.mapping = list(shown.line.notes), shown.line.mapping
    except InputError as error:
        shown.error = str(error.located(filename))
        shown.questions = [question.to_dict() for question in error.questions]
        with suppress(InputError):
            if content is None:
                shown.draft = _own_json_draft(data)
            elif shown.adjustable and error.row is not None:
                _read_draft(shown, content, filename, options)
    return shown


def _own_json_draft(data: bytes) -> dict[str, Any] | None:
    """A file in alb-opt's own format is a draft already, once its ids are text."""
    document = parse_json(data, "")
    faults = faults_of(document)
    if not faults or any(fault.column is None for fault in faults):
        return None
    # The table has no cell in which a bad setting could be mended.
    Line([Task("stand-in", 1)], **{key: document.get(key) for key in ("cycle_time", "time_unit", "station_labels")})
    tasks = [
        {key: [*map(str, value)] if isinstance(value, list) else value for key, value in entry.items()}
        | {"task": str(entry["task"])}
        for entry in document["tasks"]
    ]
    return {**document, "format": LINE_FORMAT, "tasks": tasks}


def _read_draft(shown: Preview, content: Content, filename: str, options: ReadingOptions) -> None:
    named = checked_columns(options.columns)
    columns = find_roles(
        chosen_table(content.sheets, options.sheet, named, options.times_are), named, options.times_are
    )
    if not columns.timed:
        return
    table = DraftTable(columns)
    stand_ins, settings, notes = read_table(columns, content, filename, options, table)
    if options.keep_order:
        for above, entry in pairwise(table.entries):
            entry["predecessors"] = list(dict.fromkeys((*entry["predecessors"], above["task"])))
    frame = Line(
        stand_ins,
        cycle_time=settings.cycle_time,
        demands=settings.demands,
        time_unit=settings.time_unit,
        station_labels=settings.station_labels,
    )
    draft = line_to_dict(frame) | {"tasks": table.entries}
    # A draft that showed no fault would hide the one that the reader found.
    if faults_of(draft):
        shown.draft, shown.notes = draft, [*content.notes, *notes]


def _show_table(shown: Preview, content: Content, options: ReadingOptions) -> None:
    named = checked_columns(options.columns)
    table = chosen_table(content.sheets, options.sheet, named, options.times_are)
    try:
        roles = find_roles(table, named, options.times_are).roles
    except InputError:  # Reading fails in the same way, and reports it.
        roles = {column: found.role for column, found in candidates(table.headers).items() if not is_timed(found.role)}
    kept = [column for column, header in enumerate(table.headers) if header or table.values(column)]
    shown.adjustable = True
    shown.sheet = table.sheet.name if content.is_workbook else None
    shown.headers = [table.label(column) for column in kept]
    shown.roles = [roles.get(column) for column in kept]
    shown.rows = [[row[column][:_SHOWN_CHARACTERS] for column in kept] for row in table.body[:SHOWN_ROWS]]
