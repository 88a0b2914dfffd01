"""Each model's load at each station, with what runs over the takt line."""

from alb_opt.core.exact import shown
from alb_opt.core.units import brief
from alb_opt.drawing.axes import Axes, Span, left_margin, legend, notice
from alb_opt.drawing.lettering import clipped, text_width
from alb_opt.drawing.marks import Drawing, Group, Label, Shape
from alb_opt.drawing.palette import ALERT, MUTED, PAPER, SERIES, series_colour
from alb_opt.report.balance import Balance, joined
from alb_opt.report.charts.blocks import load_profile
from alb_opt.report.charts.station_chart import takt_line, takt_margin

TITLE = "Each model's load by station"
MOST_BARS = 100
MOST_PANELS = 12


def model_drawings(balance: Balance) -> list[Drawing]:
    """Bars side by side while they stay legible; then a panel per model, the most overloaded first."""
    models = balance.line.models
    if not models or not balance.tasks:
        return [notice(TITLE, "There is no balance to show." if models else "The line has a single model.")]
    if len(models) <= len(SERIES) and len(balance.tasks) * (len(models) + 1) <= MOST_BARS:
        rooms = [float(places[0].capacity) for places in balance.workplaces_at]
        highest = max(float(balance.takt or 0), *rooms, *(max(times.values()) for times in balance.model_times))
        return [_side_by_side(balance, (0.0, (highest or 1) * 1.08))]
    highest = max(float(balance.takt or balance.cycle_time), *(max(_for_each_copy(balance, model)) for model in models))
    span = (0.0, (highest or 1) * 1.08)
    worst_first = sorted(models, key=lambda model: -sum(each.overloads.get(model, 0) for each in balance.stations))
    panels = [_panel(balance, model, span) for model in worst_first[:MOST_PANELS]]
    if len(models) > MOST_PANELS:
        panels.append(notice(TITLE, f"These are the {MOST_PANELS} most overloaded of {len(models)} models."))
    return panels


def _side_by_side(balance: Balance, span: Span) -> Drawing:
    drawing, count = Drawing(TITLE, height=300), len(balance.tasks)
    axes = Axes.filling(drawing, (0.5, count + 0.5), span, takt_margin(balance))
    axes.y_axis(balance.axis_title("Time with the waiting" if balance.is_shared else "Time"))
    for number in range(1, count + 1):
        drawing.add(*(_bar(axes, balance, number, place) for place in range(len(balance.line.models))))
    axes.x_axis("Station", values=range(1, count + 1), text=lambda number: balance.label(int(number)))
    takt_line(axes, balance, [places[0] for places in balance.workplaces_at], 0.5, named=False)
    entries = [(_named(balance, model), series_colour(place)) for place, model in enumerate(balance.line.models)]
    if any(station.overloads for station in balance.stations):
        entries.append((f"over the {balance.pace_name}", ALERT))
    legend(drawing, entries, axes.left)
    return drawing


def _bar(axes: Axes, balance: Balance, number: int, place: int) -> Group:
    models, station = balance.line.models, balance.stations[number - 1]
    model, width = models[place], min(0.78 / len(models), 0.05 * len(balance.tasks))
    left = number + width * (place - len(models) / 2)
    load, overload = balance.model_times[number - 1][model], station.overloads.get(model)
    bar = axes.box((left, left + width), (0, load), series_colour(place), PAPER)
    shapes: list[Shape] = [bar]
    if overload:
        shapes.append(axes.box((left, left + width), (load - overload, load), ALERT, PAPER))
        text = f"+{brief(overload)}"
        if text_width(text, 10) < bar.width + 8:
            shapes.append(Label(bar.x + bar.width / 2, bar.y - 8, text, 10, ALERT, bold=True))
    over = f"{shown(overload)} over" if overload else ""
    measure = "ends at" if balance.is_shared else "load"
    return Group(
        shapes, joined((balance.workplaces_at[number - 1][0].station_name, model, f"{measure} {shown(load)}", over))
    )


def _panel(balance: Balance, model: str, span: Span) -> Drawing:
    drawing, count = Drawing(TITLE, height=172), len(balance.tasks)
    right = drawing.width - takt_margin(balance)
    axes = Axes(drawing, (0.5, count + 0.5), span, left_margin(span), 28, right, drawing.height - 26)
    axes.y_axis(balance.axis_title("Time for each copy" if balance.question.shape == "parallel" else "Time"))
    loads = _for_each_copy(balance, model)
    load_profile(axes, loads, float(balance.cycle_time), series_colour(balance.line.models.index(model)))
    axes.x_axis(whole=True)
    takt_line(axes, balance)
    over = sum(model in station.overloads for station in balance.stations)
    summary = f"over the {balance.pace_name} at {over:,} of {count:,} stations" if over else "fits at every station"
    drawing.add(
        Label(axes.left, 15, clipped(_named(balance, model), 500, 13), 13, anchor="start", bold=True),
        Label(axes.right, 15, summary, 12, ALERT if over else MUTED, "end"),
    )
    return drawing


def _for_each_copy(balance: Balance, model: str) -> list[float]:
    return [float(balance.shape.time_needed(station, balance.times.by_model[model])) for station in balance.work]


def _named(balance: Balance, model: str) -> str:
    demands = balance.question.demands
    return f"{model} ({float(demands[model] / sum(demands.values())):.0%} of demand)" if demands else model
