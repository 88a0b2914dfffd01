"""A balancing result in each of its file formats. Each loads its libraries only when it is asked for."""

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.result import Result
from alb_opt.formats.writing import json_bytes, render_line
from alb_opt.report.balance import Balance, rebalanced, require_same_line

RESULT_FORMATS = ("json", "csv", "xlsx", "svg", "html", "sheets.html")


def render_result(line: Line, result: Result, format: str) -> bytes:
    if format not in RESULT_FORMATS:
        raise InputError(f"a result is written as {', '.join(RESULT_FORMATS)}, not as {format!r}")
    require_same_line(line, result)
    if format == "json":
        return json_bytes(result.to_dict())
    if format == "csv":
        return render_line(rebalanced(Balance.of_result(line, result)), "csv")
    if format == "xlsx":
        from alb_opt.report.workbook import result_workbook

        return result_workbook(line, result)
    if format == "svg":
        from alb_opt.report.charts.poster import poster

        return poster(line, result).encode()
    from alb_opt.report.page import report_page, sheets_page

    return (report_page if format == "html" else sheets_page)(line, result).encode()
