"""A line as JSON, as CSV, or as the rows of a task table. All of them read back in."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import lossless
from alb_opt.core.line import Line
from alb_opt.core.task import Task
from alb_opt.formats.alb import alb_text
from alb_opt.formats.cells import guarded, is_nothing

LINE_FORMAT = 1
LINE_FORMATS = ("alb", "csv", "json")
Value = str | int | float

_COLUMNS = (
    *("task", "name", "time", "predecessors", "station", "zone", "near_zone", "group", "apart", "allowed_stations"),
    *("min", "likely", "max"),
)
_SIMPLE_LABEL = re.compile(r"\w([\w.-]*\w)?")


def render_line(line: Line, format: str) -> bytes:
    if format == "json":
        return json.dumps(line_to_dict(line), indent=1, ensure_ascii=False).encode(errors="backslashreplace") + b"\n"
    if format == "csv":
        return csv_bytes(with_settings(task_table(line), line))
    if format == "alb":
        return alb_text(line).encode()
    raise InputError(f"a line is written as {', '.join(LINE_FORMATS)}, not as {format!r}")


def line_to_dict(line: Line) -> dict[str, Any]:
    """The line in alb-opt's JSON format. A number with no exact decimal form is text, such as ``"50/3"``."""
    document: dict[str, Any] = {"format": LINE_FORMAT}
    if line.name:
        document["name"] = line.name
    if line.cycle_time is not None:
        document["cycle_time"] = lossless(line.cycle_time)
    if line.demands:
        document["demands"] = {model: lossless(demand) for model, demand in line.demands.items()}
    return document | {"tasks": [_entries(task) for task in line.tasks]}


def task_table(line: Line) -> list[list[Value]]:
    """A header row, then a row per task in the line's order. Unused columns are left out; a blank cell is ``""``."""
    tasks = [_entries(task) for task in line.tasks]
    header = [column for column in _COLUMNS if any(column in task for task in tasks)]
    header += [f"time:{model}" for model in line.models]
    return [list(header), *([_cell(task.get(column, "")) for column in header] for task in tasks)]


def with_settings(table: Sequence[Sequence[Value]], line: Line) -> list[list[Value]]:
    """A task table for a file of one sheet: with a `demand` row and a `cycle_time` column, where the line has them."""
    rows = [list(row) for row in table]
    if line.demands:
        demands: dict[Value, Value] = {f"time:{model}": lossless(demand) for model, demand in line.demands.items()}
        rows.append(["demand" if column == "task" else demands.get(column, "") for column in rows[0]])
    if line.cycle_time is not None:
        column: list[Value] = ["cycle_time", lossless(line.cycle_time), *[""] * (len(rows) - 2)]
        rows = [[*row, cell] for row, cell in zip(rows, column, strict=True)]
    return rows


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """CSV in which no text runs as a formula. Beyond ASCII it has a byte-order mark, which Excel needs."""
    output = io.StringIO()
    csv.writer(output).writerows([guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    text = output.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="backslashreplace")


def _entries(task: Task) -> dict[str, Any]:
    values: dict[str, object] = {
        **{column: getattr(task, column, None) for column in _COLUMNS},
        "task": task.id,
        "near_zone": task.near_zones,
        **{f"time:{model}": time for model, time in task.model_times.items()},
    }
    return {
        column: lossless(value) if isinstance(value, Fraction) else list(value) if isinstance(value, tuple) else value
        for column, value in values.items()
        if column == "predecessors" or value not in (None, "", ())
    }


def _cell(value: Value | list[str | int]) -> Value:
    if not isinstance(value, list):
        return value
    labels = [str(label) for label in value]
    if all(_SIMPLE_LABEL.fullmatch(label) and not is_nothing(label) for label in labels):
        return "; ".join(labels)
    return json.dumps(labels, ensure_ascii=False)
