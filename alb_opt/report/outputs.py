"""A balancing result in each of its file formats. Each loads its libraries only when it is asked for."""

import json
from collections.abc import Callable

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.result import Result
from alb_opt.formats.writing import render_line
from alb_opt.report.balance import Balance, require_same_line
from alb_opt.report.rebalanced import rebalanced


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
    from alb_opt.report.charts.poster import poster

    return poster(line, result).encode()


def _html(line: Line, result: Result) -> bytes:
    from alb_opt.report.page import report_page

    return report_page(line, result).encode()


def _sheets(line: Line, result: Result) -> bytes:
    from alb_opt.report.page import sheets_page

    return sheets_page(line, result).encode()


_WRITERS: dict[str, Callable[[Line, Result], bytes]] = {
    "json": _json,
    "csv": _csv,
    "xlsx": _xlsx,
    "svg": _svg,
    "html": _html,
    "sheets.html": _sheets,
}
RESULT_FORMATS = tuple(_WRITERS)
