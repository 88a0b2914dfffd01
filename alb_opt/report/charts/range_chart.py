"""Each station's range of loads against the takt line."""

from alb_opt.checking.fuzzy_score import fuzzy_score
from alb_opt.core.exact import shown
from alb_opt.core.fuzzy_score import FuzzyScore, StationScore, shown_level
from alb_opt.core.line import Line
from alb_opt.core.question import Question
from alb_opt.core.ramps import has_ranges
from alb_opt.core.result import Result
from alb_opt.drawing import palette
from alb_opt.drawing.axes import Axes, legend
from alb_opt.drawing.marks import Drawing, Group, Label, Shape, Stroke
from alb_opt.drawing.svg import to_svg
from alb_opt.report.balance import Balance, pace_name
from alb_opt.report.charts.pace import pace_lines, pace_margin

SURE = palette.FILLS[0]
HELD = palette.BLUE
BEYOND = palette.ORANGE
WIDEST_BAR = 110
LABEL_ROOM = 32


def range_chart(score: FuzzyScore, cycle_time: float, question: Question | None = None) -> str:
    return to_svg(range_drawing(score, cycle_time, question or Question()))


def result_ranges(line: Line, result: Result) -> Drawing | None:
    """For the report of an ordinary result. None unless the line has ranges, and the result stations of one worker."""
    if not result.stations or not result.cycle_time or not has_ranges(line) or result.question.most_workers > 1:
        return None
    balance = Balance.of_result(line, result)
    score = fuzzy_score(line, result.question, balance.tasks, balance.cycle_time)
    return range_drawing(score, float(balance.shown_cycle_time), result.question)


def range_drawing(score: FuzzyScore, cycle_time: float, question: Question) -> Drawing:
    drawing = Drawing("Each station's range of loads", height=380)
    stations, pace = score.stations, pace_name(question)
    tallest = max(float(question["takt"] or cycle_time), *(station.max for station in stations)) or 1
    margin = pace_margin(question, cycle_time)
    axes = Axes.filling(drawing, (0.5, len(stations) + 0.5), (0, tallest * 1.1), margin)
    axes.y_axis("Load")
    pitch = axes.x(2) - axes.x(1)
    for number, station in enumerate(stations, 1):
        shapes = _bar(axes, number, station, cycle_time, min(0.36, WIDEST_BAR / 2 / pitch))
        if pitch >= LABEL_ROOM:
            shapes.append(_level_label(axes, number, station, cycle_time, roomy=pitch >= 3 * LABEL_ROOM))
        drawing.add(Group(shapes, _tooltip(number, station), {"station": number}))
    pace_lines(axes, question, cycle_time)
    axes.x_axis("Station", whole=True, values=range(1, len(stations) + 1) if pitch >= 22 else None)
    entries = [("Load at α = 0", SURE), (f"Range within the {pace}", HELD), (f"Range beyond the {pace}", BEYOND)]
    if any(station.alpha is None for station in stations):
        entries.append(("Over even at α = 0", palette.ALERT))
    if any(_has_whisker(station) for station in stations):
        entries.append(("Line: all tasks at min to all at max", palette.INK))
    legend(drawing, entries, axes.left)
    return drawing


def _bar(axes: Axes, number: int, station: StationScore, cycle_time: float, half: float) -> list[Shape]:
    bands = (
        (0, min(station.low, cycle_time), SURE),
        (cycle_time, station.low, palette.ALERT),
        (station.low, min(station.high, cycle_time), HELD),
        (max(station.low, cycle_time), station.high, BEYOND),
    )
    across = number - half, number + half
    shapes: list[Shape] = [axes.box(across, (start, end), colour) for start, end, colour in bands if end > start]
    if _has_whisker(station):
        shapes.append(Stroke(axes.at([(number, station.min), (number, station.max)]), palette.INK, 1.5))
        shapes.extend(
            Stroke(axes.at([(number - half / 4, end), (number + half / 4, end)]), palette.INK, 1.5)
            for end in (station.min, station.max)
        )
    return shapes


def _level_label(axes: Axes, number: int, station: StationScore, cycle_time: float, *, roomy: bool) -> Label:
    y = axes.y(station.max) - 10
    if abs(y - axes.y(cycle_time)) < 9:
        y = min(y, axes.y(cycle_time) - 10)
    if station.alpha is None:
        return Label(axes.x(number), y, "over", 12, palette.ALERT, bold=True)
    text = f"α = {shown_level(station.alpha)}" if roomy else f"{station.alpha * 100 // 1 / 100:g}"
    return Label(axes.x(number), y, text, 12 if roomy else 11, bold=station.alpha < 1)


def _has_whisker(station: StationScore) -> bool:
    return (station.min, station.max) != (station.low, station.high)


def _tooltip(number: int, station: StationScore) -> str:
    level = "over even at α = 0" if station.alpha is None else f"α = {shown_level(station.alpha)}"
    return f"Station {number}: {shown(station.low)} to {shown(station.high)}, {level}\nTasks: {' '.join(station.tasks)}"
