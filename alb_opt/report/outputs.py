"""A result as a file. Each format loads its libraries only when it is asked for."""

import json
import os
from collections.abc import Callable
from pathlib import Path

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.result import Result
from alb_opt.formats.files import FilePath, write_atomically
from alb_opt.formats.writing import render_line
from alb_opt.report.balance import Balance, require_same_line
from alb_opt.report.rebalanced import rebalanced


def save(line: Line, result: Result, path: FilePath) -> None:
    """Write the result in the format of the path's extension: .json, .csv, .xlsx, .svg or .html.

    The file is replaced whole or not at all.
    """
    write_atomically(path, render_result(line, result, output_format(path)))


def output_format(path: FilePath) -> str:
    """The format that a path asks for. Call it before a long run, so that a wrong name is refused at once."""
    format = Path(path).suffix.lower().removeprefix(".")
    if format not in RESULT_FORMATS:
        endings = ", ".join(f".{known}" for known in RESULT_FORMATS)
        raise InputError(f"the name of the output must end in one of {endings}", os.fspath(path))
    return format


def render_result(line: Line, result: Result, format: str) -> bytes:
    if format not in _WRITERS:
        raise InputError(f"a result is written as {', '.join(_WRITERS)}, not as {format!r}")
    require_same_line(line, result)
    return _WRITERS[format](line, result)


def _json(line: Line, result: Result) -> bytes:
    return json.dumps(result.to_dict(), indent=2).encode() + b"\n"


def _csv(line: Line, result: Result) -> bytes:
    return render_line(rebalanced(Balance.of_result(line, result)), "csv")


def _xlsx(line: Line, result: Result) -> bytes:
    from alb_opt.report.workbook import result_workbook

    return result_workbook(line, result)


def _svg(line: Line, result: Result) -> bytes:
    from alb_opt.report.poster import poster

    return poster(line, result).encode()


def _html(line: Line, result: Result) -> bytes:
    from alb_opt.report.page import report_page

    return report_page(line, result).encode()


_WRITERS: dict[str, Callable[[Line, Result], bytes]] = {
    "json": _json,
    "csv": _csv,
    "xlsx": _xlsx,
    "svg": _svg,
    "html": _html,
}
RESULT_FORMATS = tuple(_WRITERS)
