"""The Gantt chart: a bar for each worker through one cycle, with the waiting shown."""

import math
from collections.abc import Sequence

from alb_opt.core.units import brief
from alb_opt.drawing.axes import Axes, legend, notice, ticks
from alb_opt.drawing.lettering import clipped, text_width
from alb_opt.drawing.marks import Box, Drawing, Group, Label, Shape, Stroke
from alb_opt.drawing.palette import ALERT, ALERT_WASH, GRID, INK, MUTED
from alb_opt.report.balance import Balance
from alb_opt.report.charts.blocks import (
    category_legend,
    place_data,
    place_tooltip,
    task_block,
    task_colour,
    wait_block,
)
from alb_opt.report.workplace import Workplace

TITLE = "Each worker's tasks and waits through one cycle"
MOST_BARS = 300
MOST_TASKS = 2_000
BARS_PER_PAGE = 14
BAR, BAR_GAP, STATION_GAP = 32, 2, 8
TOP = 24
COLUMNS = (("Work", 72), ("Waits", 10))
"""The figures beside each bar, and how far from the right edge each ends."""


def can_draw_schedule(balance: Balance) -> bool:
    return len(balance.workplaces) <= MOST_BARS and len(balance.line.tasks) <= MOST_TASKS


def schedule_drawings(balance: Balance) -> list[Drawing]:
    """One drawing for each page. A station's workers stay together."""
    if not balance.tasks:
        return [notice(TITLE, "There is no balance to show.")]
    if not can_draw_schedule(balance):
        return [notice(TITLE, "The line is too large for a bar for each worker. The workbook has every start.")]
    per_page = math.ceil(len(balance.workplaces) / math.ceil(len(balance.workplaces) / BARS_PER_PAGE))
    pages: list[list[Workplace]] = [[]]
    for places in balance.workplaces_at:
        if pages[-1] and (len(pages[-1]) >= per_page or len(pages[-1]) + len(places) > BARS_PER_PAGE + 1):
            pages.append([])
        pages[-1] += places
    end = max(max(place.finish, float(place.capacity)) for place in balance.workplaces) or 1
    left = 16 + min(190, max(text_width(place.name, 12) for place in balance.workplaces) + 8)
    return [_page(balance, places, end, left) for places in pages]


def _page(balance: Balance, places: Sequence[Workplace], end: float, left: float) -> Drawing:
    first = places[0].station
    tops = [TOP + row * (BAR + BAR_GAP) + STATION_GAP * (place.station - first) for row, place in enumerate(places)]
    bottom = tops[-1] + BAR + 6
    drawing = Drawing(TITLE, height=bottom + 46)
    axes = Axes(drawing, (0, end), (0, 1), left, TOP, drawing.width - 130, bottom)
    drawing.add(*(Stroke([(axes.x(tick), TOP), (axes.x(tick), bottom)], GRID) for tick in ticks(0, end, 10)))
    drawing.add(*(Label(drawing.width - inset, 10, name, 11, MUTED, "end") for name, inset in COLUMNS))
    drawing.add(*(_bar(balance, axes, place, top) for place, top in zip(places, tops, strict=True)))
    axes.x_axis(balance.axis_title("Time since the workpiece came in"))
    takt = axes.x(float(balance.cycle_time))
    name = f"{balance.pace_name.capitalize()} {brief(balance.shown_cycle_time)}"
    if balance.takt:
        name += f", for a takt of {brief(balance.takt)}"
    drawing.add(
        Stroke([(takt, TOP - 4), (takt, bottom)], INK, 1.5, dashed=True),
        Label(takt, 10, name, 12, anchor="end", bold=True),
    )
    if entries := category_legend(balance):
        legend(drawing, entries, left)
    return drawing


def _bar(balance: Balance, axes: Axes, place: Workplace, top: float) -> Group:
    def span(start: float, end: float, fill: str | None) -> Box:
        # A task of no time still needs a sliver to point at.
        return Box(axes.x(start), top, max(axes.x(end) - axes.x(start), 2), BAR, fill)

    middle, width = top + BAR / 2, axes.drawing.width
    colour = ALERT if place.overrun else INK
    name = place.name + (f" × {place.copies}" if place.copies > 1 else "")
    shapes: list[Shape] = [
        Box(8, top, width - 10, BAR, ALERT_WASH if place.overrun else None),
        Label(14, middle, clipped(name, axes.left - 16, 12), 12, colour, "start", bold=bool(place.overrun)),
        Box(axes.left, top, axes.x(float(place.capacity)) - axes.left, BAR, None, GRID),
    ]
    for step in place.steps:
        if step.wait > 0:
            waited = span(step.start - step.wait, step.start, None)
            shapes.append(wait_block(waited, step.wait, balance.awaited.get(step.task, "")))
    for step in sorted(place.steps, key=lambda step: step.start == step.end):
        area = span(step.start, step.end, task_colour(balance, place, step))
        shapes.append(task_block(balance, area, step, f"from {brief(step.start)} to {brief(step.end)}"))
    if place.overrun:
        late = span(float(place.capacity), place.finish, ALERT)
        shapes.append(Box(late.x, top + BAR - 3, late.width, 3, ALERT))
    texts = brief(place.load), brief(place.waiting) if place.waiting else "–"
    for text, (_, inset) in zip(texts, COLUMNS, strict=True):
        shapes.append(Label(width - inset, middle, text, 12, colour, "end"))
    return Group(shapes, place_tooltip(place), place_data(place))
