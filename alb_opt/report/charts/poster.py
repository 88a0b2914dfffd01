"""A balance's main charts as one picture that stands alone, under the line's name and the verdict."""

from alb_opt.core.line import Line
from alb_opt.core.result import Result, shown_verdict
from alb_opt.drawing.axes import heading
from alb_opt.drawing.marks import Drawing, stacked
from alb_opt.drawing.svg import to_svg
from alb_opt.report.balance import Balance
from alb_opt.report.charts.floor_plan import can_draw_floor, floor_drawings
from alb_opt.report.charts.schedule_chart import can_draw_schedule, schedule_drawings
from alb_opt.report.charts.station_chart import station_drawings
from alb_opt.report.measures import measures_of
from alb_opt.report.summary import saving_of, title_of, warnings_of


def poster(line: Line, result: Result) -> str:
    return to_svg(poster_drawing(line, result))


def poster_drawing(line: Line, result: Result) -> Drawing:
    balance = Balance.of_result(line, result)
    words = [shown_verdict(result, line.time_unit), *warnings_of(line, result), saving_of(result)]
    if result.stations:
        measures = measures_of(balance)
        words.append(f"{measures.efficiency_name} {measures.efficiency:.1%}.")
    chart = stacked(balance_drawings(balance))
    return heading(chart, title_of(line), " ".join(filter(None, words)))


def balance_drawings(balance: Balance) -> list[Drawing]:
    return [*shape_plan(balance), *(shared_schedule(balance) or station_drawings(balance))]


def shape_plan(balance: Balance) -> list[Drawing]:
    """Nothing for a straight line, whose plan tells no more than its stations' numbers do."""
    is_telling = balance.tasks and balance.question.shape != "straight" and can_draw_floor(balance)
    return floor_drawings(balance) if is_telling else []


def shared_schedule(balance: Balance) -> list[Drawing]:
    """Nothing unless workers share stations, as only they wait for one another."""
    return schedule_drawings(balance) if balance.tasks and balance.is_shared and can_draw_schedule(balance) else []
