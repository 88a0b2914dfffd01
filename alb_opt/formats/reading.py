"""Reading a line from a file, a DataFrame or plain Python data."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from alb_opt.core.asking import Choice, OpenQuestion
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line, altered, in_unit
from alb_opt.core.task import Task
from alb_opt.formats.examples import resolved
from alb_opt.formats.files import located, read_file
from alb_opt.formats.reading_options import Columns, PrecedenceFile, ReadingOptions, TimesAre
from alb_opt.formats.sources import Content, content_of_bytes, content_of_object
from alb_opt.formats.tables.cells import quoted

if TYPE_CHECKING:
    from alb_opt.formats.tables.settings import Settings

_ORDER = OpenQuestion(
    "order",
    "The table has no precedences. Must the tasks be done in the order of its rows?",
    (
        Choice("keep", "Yes, each follows the row above", "--keep-order"),
        Choice("any", "No, in any order", "--any-order"),
    ),
)


def read(
    source: Any,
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
) -> Line:
    """Read a line.

    Args:
        source: a path, a pandas DataFrame, a list of task dicts, or a dict as JSON would give it. The path
            ``example:NAME`` means a packaged example.
        sheet: a workbook's sheet, by name or by its place from 1.
        columns: by role, a header that is not recognised, as in ``{"time": "Kesto"}``.
        precedence: a second file that holds the arcs.
        times_are: what several time columns mean: ``"parts"`` to add up, ``"readings"`` to average, or ``"models"``.
        keep_order: each row follows the row above, besides any precedences that are given.
        any_order: a table with no precedences really has none.
        time_unit: that of the task times.
        answers: by the key of an open question, its answer.
        mapping: an earlier line's `mapping`.

    Returns:
        The line. Its `notes` say what was taken, guessed and left out, and its `warnings` are those that may have
        changed the numbers.

    Raises:
        InputError: naming the file, the row and the cause.

    >>> rows = [{"task": "a", "time": 4}, {"task": "b", "time": "0:30", "predecessors": "a"}]
    >>> alb_opt.read(rows).by_id["b"].time
    Fraction(30, 1)
    """
    options = ReadingOptions(sheet, columns, precedence, times_are, keep_order, any_order, time_unit, answers, mapping)
    if isinstance(source, str | os.PathLike):
        path = resolved(source)
        return read_bytes(read_file(path), path, **vars(options))
    if isinstance(source, bytes) or hasattr(source, "read") or not hasattr(source, "__iter__"):
        raise InputError(f"a line is read from a path, a DataFrame, a list or a dict, not from {type(source).__name__}")
    return line_of(content_of_object(source), "", options)


def read_bytes(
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
) -> Line:
    """As `read`, for a file's content. `filename` names the line, and the file in messages."""
    options = ReadingOptions(sheet, columns, precedence, times_are, keep_order, any_order, time_unit, answers, mapping)
    with located(filename):
        return line_of(content_for(data, filename, options), filename, options)


def content_for(data: bytes, filename: str, options: ReadingOptions) -> Content:
    """Beside a file of precedences, a list of numbers is one of times, even if the first counts the others."""
    content = content_of_bytes(data, filename)
    is_unlinked = content.line is not None and not any(task.predecessors for task in content.line.tasks)
    if options.precedence is not None and is_unlinked and data.strip()[:1].isdigit() and b"-" not in data:
        return content_of_bytes(data, filename, only_tables=not filename.lower().endswith(".in2"))
    return content


def line_of(content: Content, filename: str, options: ReadingOptions) -> Line:
    answers = {**(options.mapping or {}).get("answers", {}), **(options.answers or {})}
    if options.keep_order or options.any_order:
        answers["order"] = "keep" if options.keep_order else "any"
    line = _line_of(content, filename, replace(options, keep_order=answers.get("order") == "keep"))
    asked = getattr(content, "line", None) is None and _asked(content)
    is_open = content.line is None and asked is None and "order" not in answers and len(line.tasks) > 1
    if is_open and not any(task.predecessors for task in line.tasks):
        raise InputError(f"{_ORDER.text} Give --keep-order or --any-order", questions=(_ORDER,))
    if content.line is None:
        line = altered(line, mapping={"format": 1, "answers": answers}, asked=asked)
    return in_unit(line, options.time_unit)


def _asked(content: Content) -> Any:
    for sheet in content.sheets:
        if sheet.rows and "asked" in sheet.rows[0].cells:
            place = sheet.rows[0].cells.index("asked")
            return json.loads(next((row[place] for row in sheet.rows[1:] if row[place]), "{}"))
    return None


def _line_of(content: Content, filename: str, options: ReadingOptions) -> Line:
    # A file name may hold bytes that are no text.
    name = content.name or PurePath(filename).stem.encode(errors="replace").decode()
    if (line := content.line) is None:
        from alb_opt.formats.table_reading import read_tables

        tasks, settings, notes, place = read_tables(content, filename, options)
        with located(place):
            return _line(tasks, settings, name, [*content.notes, *notes], options.keep_order)
    if options.sheet is not None or options.columns or options.precedence is not None:
        raise InputError("this file is a whole line, not a table, so it takes no sheet, columns or precedence file")
    if line.models and options.times_are in ("parts", "readings"):
        raise InputError(f"this file is a whole line with times for each model, and they cannot be {options.times_are}")
    return _line(line.tasks, line, line.name or name, [*content.notes, *line.notes], options.keep_order)


def _line(tasks: Sequence[Task], given: "Line | Settings", name: str, notes: list[str], keep_order: bool) -> Line:
    if keep_order:
        tasks = _chained(tasks)
        notes = [*notes, "each task follows the one in the row above, as was asked"]
    return Line(
        tasks,
        cycle_time=given.cycle_time,
        demands=given.demands,
        name=name,
        notes=dict.fromkeys(notes),
        time_unit=given.time_unit,
        station_labels=given.station_labels,
        asked=getattr(given, "asked", None),
    )


def _chained(tasks: Sequence[Task]) -> list[Task]:
    place = {task.id: number for number, task in enumerate(tasks)}
    for task in tasks:
        if below := [other for other in task.predecessors if place.get(other, -1) > place[task.id]]:
            cause = f"task {quoted(task.id)} needs {quoted(below[0])}, which stands below it"
            raise InputError(f"{cause}, so the order of the rows cannot be kept", row=task.row)
    return [tasks[0], *(replace(task, predecessors=(*task.predecessors, above.id)) for above, task in pairwise(tasks))]
