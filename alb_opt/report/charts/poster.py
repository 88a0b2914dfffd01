"""The station chart as a picture that stands alone, under the line's name and the verdict."""

from alb_opt.core.line import Line
from alb_opt.core.result import Result
from alb_opt.report.balance import Balance
from alb_opt.report.charts.station_chart import station_drawings
from alb_opt.report.drawing.axes import heading
from alb_opt.report.drawing.shapes import stacked
from alb_opt.report.drawing.svg import to_svg
from alb_opt.report.summary import title_of


def poster(line: Line, result: Result) -> str:
    chart = stacked(station_drawings(Balance.of_result(line, result)))
    efficiency = f" Efficiency {result.efficiency:.1%}." if result.stations else ""
    return to_svg(heading(chart, title_of(line), result.verdict + efficiency))
