"""The station chart as a picture that stands alone, under the line's name and the verdict."""

from alb_opt.core.line import Line
from alb_opt.core.result import Result
from alb_opt.report.axes import heading
from alb_opt.report.balance import Balance
from alb_opt.report.shapes import stacked
from alb_opt.report.station_chart import station_drawings
from alb_opt.report.summary import title_of
from alb_opt.report.svg import to_svg


def poster(line: Line, result: Result) -> str:
    chart = stacked(station_drawings(Balance.of_result(line, result)))
    efficiency = f" Efficiency {result.efficiency:.1%}." if result.stations else ""
    return to_svg(heading(chart, title_of(line), result.verdict + efficiency))
