"""Reading a line from a file, a DataFrame or plain Python data."""

import os
from collections.abc import Mapping
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.task import Task
from alb_opt.formats.examples import resolved
from alb_opt.formats.files import FilePath, located, read_file
from alb_opt.formats.reader import Reader
from alb_opt.formats.reading_options import Columns, PrecedenceFile, ReadingOptions, TimesAre
from alb_opt.formats.sources import content_of_bytes, content_of_object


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
    mapping: Mapping[str, Any] | FilePath | None = None,
) -> Line:
    """Read a line. What the source leaves open is asked, and never guessed.

    Args:
        source: a path, a pandas DataFrame, a list of task dicts, or a dict as JSON would give it. The path
            ``example:NAME`` means a packaged example.
        sheet: a workbook's sheet, by name or by its place from 1.
        columns: by role, a header that is not recognised, as in ``{"time": "Kesto"}``.
        precedence: a second file that holds the arcs.
        times_are: what several time columns mean: ``"parts"`` to add up, ``"readings"`` to average, or ``"models"``.
        keep_order: each row follows the row above, besides any precedences that are given.
        any_order: a table with no precedences really has none.
        time_unit: that of the task times, if the source does not name it.
        answers: by the key of each open question, the value of a choice.
        mapping: an earlier line's `mapping`, or the path of a saved one. Its answers are used again.

    Returns:
        The line. Its `notes` say what was taken and left out, and its `mapping` reads it again.

    Raises:
        InputError: naming the file, the row and the cause, or with the open `questions`.

    >>> rows = [{"task": "a", "time": 4}, {"task": "b", "time": "0:30", "predecessors": "a"}]
    >>> alb_opt.read(rows).by_id["b"].time
    Fraction(30, 1)
    """
    options = ReadingOptions(sheet, columns, precedence, times_are, keep_order, any_order, time_unit, answers, mapping)
    if isinstance(source, str | os.PathLike):
        path = resolved(source)
        line = read_bytes(read_file(path), path, **vars(options))
        others = [os.fspath(file) for file in (precedence, mapping) if isinstance(file, str | os.PathLike)]
        vars(line)["files"] = tuple(map(os.path.abspath, (path, *others)))  # A copy would check every task again.
        return line
    if isinstance(source, bytes) or hasattr(source, "read") or not hasattr(source, "__iter__"):
        raise InputError(f"a line is read from a path, a DataFrame, a list or a dict, not from {type(source).__name__}")
    return Reader(content_of_object(source), "", options).line()


def read_bytes(data: bytes, filename: str, **options: Any) -> Line:
    """As `read`, for a file's content. `filename` names the line, and the file in messages."""
    checked = ReadingOptions(**options)
    with located(filename):
        return Reader(content_of_bytes(data, filename), filename, checked).line()


def read_places(data: bytes, filename: str) -> Line:
    """A line of which only the tasks' places and what was `asked` count."""
    from alb_opt.formats.applying.tasks import TaskTable
    from alb_opt.formats.guessing.guess import places_mapping

    content = content_of_bytes(data, filename)
    if not content.sheets:
        return read_bytes(data, filename)
    mapping = places_mapping(content.sheets)
    return Line((Task(**fields, time=0) for fields in TaskTable(content.sheets, mapping).fields), asked=mapping.asked)
