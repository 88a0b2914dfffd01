"""A line as JSON, as CSV, or as the rows of a task table. All of them read back in."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import as_fraction, lossless, meant, plain
from alb_opt.core.frames import pandas_module
from alb_opt.core.line import Line
from alb_opt.core.line_json import CONTRACT, declared_column, line_to_dict, task_to_dict
from alb_opt.core.station_labels import labels_for
from alb_opt.formats.alb import alb_text
from alb_opt.formats.applying.rule_cells import Labels
from alb_opt.formats.guarding import guarded, marked
from alb_opt.formats.mapping import LABEL_HEADER, UNIT_HEADER
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import is_nothing
from alb_opt.rules import COLUMNS
from alb_opt.rules.equipment import NEEDS

LINE_FORMATS = ("alb", "csv", "json")
Value = str | int | float

_LABEL_COLUMNS = {column.name for column in COLUMNS if column.kind in ("label", "labels")}
_NUMBER_COLUMNS = {"time", "min", "likely", "max", *(column.name for column in COLUMNS if "number" in column.kind)}
_SIMPLE_LABEL = pattern(r"\w([\w.-]*\w)?")


def render_line(line: Line, format: str) -> bytes:
    if format == "json":
        return json.dumps(line_to_dict(line), indent=1, ensure_ascii=False).encode(errors="backslashreplace") + b"\n"
    if format == "csv":
        return csv_bytes(with_settings(labelled_task_table(line), line))
    if format == "alb":
        return alb_text(line).encode()
    raise InputError(f"a line is written as {', '.join(LINE_FORMATS)}, not as {format!r}")


def task_table(line: Line) -> list[list[Value]]:
    """A header row, then a row per task in the line's order. Unused columns are left out; a blank cell is ``""``."""
    tasks = [task_to_dict(task) for task in line.tasks]
    header = [column for column in CONTRACT if any(column in task for task in tasks)]
    others = dict.fromkeys(column for task in tasks for column in task if column not in CONTRACT)
    header += [column for column in others if declared_column(column)]
    header += [f"time:{model}" for model in line.models]
    return [list(header), *([_cell(task.get(column, ""), column) for column in header] for task in tasks)]


def labelled_task_table(line: Line) -> list[list[Value]]:
    """The plant's labels get a column of their own, so that programs still find numbers under ``station``."""
    header, *rows = task_table(line)
    if not line.station_labels or "station" not in header:
        return [header, *rows]
    labels = labels_for(line.station_labels, max(task.station or 0 for task in line.tasks))
    place = header.index("station") + 1
    header.insert(place, LABEL_HEADER)
    for row, task in zip(rows, line.tasks, strict=True):
        row.insert(place, labels[task.station - 1] if task.station else "")
    return [header, *rows]


def with_settings(table: Sequence[Sequence[Value]], line: Line) -> list[list[Value]]:
    """A task table for a file of one sheet: with the demands, the cycle time and the unit, where the line has them."""
    rows = [list(row) for row in table]
    if line.demands:
        demands: dict[Value, Value] = {f"time:{model}": lossless(demand) for model, demand in line.demands.items()}
        rows.append(["demand" if column == "task" else demands.get(column, "") for column in rows[0]])
    if line.cycle_time is not None:
        rows = _with_column(rows, "cycle_time", lossless(line.cycle_time))
    return with_own_columns(rows, line)


def with_own_columns(table: list[list[Value]], line: Line) -> list[list[Value]]:
    """The unit has its own, so that programs still find the times under ``time`` and ``time:MODEL``."""
    if line.time_unit:
        table = _with_column(table, UNIT_HEADER, line.time_unit)
    # Rules stand in every task's row, so that deleting a task cannot take them along.
    asked = json.dumps(line.asked, ensure_ascii=False, default=str)
    return _with_column(table, "asked", *[asked] * (len(line.tasks) if line.asked else 1))


def line_frame(line: Line) -> Any:
    """Every row is a task and bears the settings, so that no sum, filter or product over a column goes wrong."""
    header, *rows = with_own_columns(labelled_task_table(line), line)
    frame = pandas_module().DataFrame([list(map(_for_frame, row, header)) for row in rows], columns=header)
    settings = {"cycle_time": line.cycle_time} | {f"demand:{model}": units for model, units in line.demands.items()}
    for name, value in settings.items():
        if value is not None:
            frame[name] = _for_frame(lossless(value), "time")
    if line.time_unit:
        frame[UNIT_HEADER] = line.time_unit
    frame["asked"] = frame.pop("asked").iloc[0]
    # Left to itself, pandas makes floats of whole numbers among which one is missing.
    return frame.astype({"station": "Int64"}) if "station" in header else frame


def _for_frame(cell: Value, column: Value) -> Value | None:
    """A number that a table holds as text, such as 50/3, is a float wherever that reads back the same."""
    name = str(column).partition(":")[0]
    if isinstance(cell, str) and name in _NUMBER_COLUMNS and (number := as_fraction(cell)) is not None:
        return plain(number) if meant(plain(number)) == number else cell
    return None if cell == "" and name != "predecessors" else cell


def _with_column(table: list[list[Value]], header: str, *values: Value) -> list[list[Value]]:
    column = [header, *values, *[""] * (len(table) - 1 - len(values))]
    return [[*row, cell] for row, cell in zip(table, column, strict=True)]


def json_bytes(document: Mapping[str, Any]) -> bytes:
    return json.dumps(document, indent=2).encode() + b"\n"


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """CSV in which no text runs as a formula. Beyond ASCII it has a byte-order mark, which Excel needs."""
    output = io.StringIO()
    csv.writer(output).writerows([guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    text = output.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="backslashreplace")


def _cell(value: Value | list[str | int], column: str) -> Value:
    if isinstance(value, float) and float(f"{value:.12g}") != value:
        return repr(value)  # As text, since spreadsheets round long numbers.
    is_label = column in _LABEL_COLUMNS
    if not isinstance(value, list):
        return marked(str(value)) if is_label else value
    labels = [marked(str(label)) if is_label else str(label) for label in value]
    text = "; ".join(labels)
    if all(_SIMPLE_LABEL.fullmatch(label) and not is_nothing(label) for label in labels):
        return text
    # Elsewhere a space may part two labels, but "DC driver" is one tool.
    if column == NEEDS.name and Labels(()).several(text, by_spaces=False) == labels:
        return text
    return json.dumps(labels, ensure_ascii=False)
