"""The Yamazumi: the tasks of each station, or of each worker who shares one, stacked against the takt line."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from alb_opt.core.units import brief
from alb_opt.drawing.axes import MARGIN, Axes, Span, left_margin, legend, notice
from alb_opt.drawing.lettering import clipped, text_width
from alb_opt.drawing.marks import CHART_WIDTH, Box, Drawing, Group, Label, Shape, Stroke
from alb_opt.drawing.palette import ALERT, ALERT_WASH, FAINT, FILLS, INK, MUTED, station_colour
from alb_opt.report.balance import Balance
from alb_opt.report.charts.blocks import (
    category_legend,
    load_profile,
    place_data,
    place_tooltip,
    stations_per_step,
    task_block,
    task_colour,
    wait_block,
)
from alb_opt.report.charts.pace import pace_lines, pace_margin
from alb_opt.report.workplace import Workplace

TITLE = "Tasks stacked by station"
COLUMNS_PER_ROW = 25
MARGINS = 130
MOST_COLUMNS = 250
MOST_TASKS = 2_000
CAPTION_PITCH = 16
UNMOVED = "#dde3e9"

Caption = tuple[str, bool]
"""A line of text under a column, and whether it is a warning."""


def before_and_after(before: Balance, after: Balance) -> list[Drawing]:
    """Both balances on the same scales. Only the tasks that move have colour."""
    moved = {task for task, number in before.station_of.items() if after.station_of.get(task) != number}
    drawings = []
    for name, balance, other in (("Before", before, after), ("After", after, before)):
        first, *rest = station_drawings(balance, other, moved)
        first.headroom += 16
        first.add(Label(0, -4, name, 14, anchor="start", bold=True))
        drawings += [first, *rest]
    return drawings


def station_drawings(
    balance: Balance, beside: Balance | None = None, moved: Collection[str] | None = None, width: int = CHART_WIDTH
) -> list[Drawing]:
    """One drawing for each row of stations. A narrower one has more rows, and text of the same size."""
    if not balance.tasks:
        return [notice(TITLE, "There is no balance to show.")]
    both = [balance, beside] if beside else [balance]
    limits = [float(each.takt or each.cycle_time) for each in both]
    highest = max(*limits, *(max(float(place.capacity), place.finish) for each in both for place in each.workplaces))
    count = max(len(each.workplaces) for each in both)
    if count > MOST_COLUMNS or len(balance.line.tasks) > MOST_TASKS:
        longest = max(place.finish / place.copies for each in both for place in each.workplaces)
        return [_overview(balance, count, (0.0, (max(longest, *limits) or 1) * 1.07), width)]
    span = (0.0, (highest or 1) * 1.07)
    fitting = max(1, COLUMNS_PER_ROW * (width - MARGINS) // (CHART_WIDTH - MARGINS))
    per_row = math.ceil(count / math.ceil(count / fitting))
    deepest = max(len(place.steps) for each in both for place in each.workplaces)
    if beside:
        least_height = 270
    elif count > per_row:
        least_height = 305  # Two rows share a page of the report.
    else:
        least_height = 390  # A single row fills its first page.
    chart = _Chart(balance, span, per_row, width, min(max(least_height, 80 + 16 * deepest), 480), moved)
    rows = [chart.row(first) for first in range(0, len(balance.workplaces), per_row)]
    if moved is None and (entries := category_legend(balance)):
        legend(rows[0], entries, max(76, left_margin(span)))
    return rows


def takt_margin(balance: Balance) -> float:
    return pace_margin(balance.question, balance.shown_cycle_time)


def takt_line(
    axes: Axes, balance: Balance, places: Sequence[Workplace] = (), start: float = 0, *, named: bool = True
) -> None:
    """Over columns of width 1 from `start`. A station built k times has k cycle times, so the line steps up there."""
    cycle = balance.shown_cycle_time
    is_level = all(place.copies == 1 for place in places)
    pace_lines(axes, balance.question, cycle, is_level=is_level)
    if is_level:
        return
    levels = [(start + index, float(place.capacity)) for index, place in enumerate(places)]
    ends = [(start + len(places), float(cycle)), (axes.x_span[1], float(cycle))]
    axes.steps([*levels, *ends], INK, dashed=True, width=1.5)
    for (left, level), place in zip(levels, places, strict=True):
        text = f"{place.copies} × {brief(cycle)}"
        if named and place.copies > 1 and not place.overrun and text_width(text, 11) < axes.x(1) - axes.x(0):
            axes.drawing.add(Label(axes.x(left + 0.5), axes.y(level) - 9, text, 11, bold=True))


def _overview(balance: Balance, count: int, span: Span, width: int) -> Drawing:
    drawing = Drawing("Load by station", width, 270)
    axes = Axes.filling(drawing, (0.5, count + 0.5), span, takt_margin(balance))
    axes.y_axis(balance.axis_title("Time for each copy" if balance.question.shape == "parallel" else "Time"))
    # A float of the quotient could pass the takt by its last digit.
    loads = [place.finish if place.copies == 1 else float(place.load / place.copies) for place in balance.workplaces]
    load_profile(axes, loads, float(balance.cycle_time), FILLS[0], "Worker" if balance.is_shared else "Station")
    step = stations_per_step(len(loads))
    shared = f" ({step} to a step: solid up to their least load, pale up to their greatest)" if step > 1 else ""
    axes.x_axis(f"Worker, along the line{shared}" if balance.is_shared else f"Station{shared}", whole=True)
    takt_line(axes, balance)
    return drawing


@dataclass(frozen=True)
class _Chart:
    balance: Balance
    span: Span
    per_row: int
    width: int
    height: float
    moved: Collection[str] | None

    def row(self, first: int) -> Drawing:
        balance, drawing = self.balance, Drawing(TITLE, self.width, self.height)
        places = balance.workplaces[first : first + self.per_row]
        names = list(self._captions(places[0]))
        drawing.height += CAPTION_PITCH * max(0, len(names) - 4)
        bottom = drawing.height - CAPTION_PITCH * len(names) - 14
        left, right = max(76, left_margin(self.span)), drawing.width - takt_margin(balance)
        axes = Axes(drawing, (0, self.per_row), self.span, left, MARGIN, right, bottom)
        axes.y_axis(balance.axis_title(f"{'Mean time' if balance.line.models else 'Time'} {balance.level}".rstrip()))
        for row, name in enumerate(names):
            drawing.add(Label(left - 7, bottom + CAPTION_PITCH * (row + 1), name, 11, MUTED, "end"))
        drawing.add(*(self._column(axes, index, place) for index, place in enumerate(places)))
        drawing.add(Stroke([(left, bottom), (right, bottom)], FAINT))
        takt_line(axes, balance, places)
        return drawing

    def _captions(self, place: Workplace) -> dict[str, Caption]:
        balance, over = self.balance, place.load > place.capacity
        captions = {"Worker" if balance.is_shared else "Station": (place.tag, self._is_overloaded(place))}
        captions["Load"] = brief(place.load), over
        if self.moved is not None:
            return captions  # Before and after must share a page.
        if balance.question.shape == "parallel":
            captions["Copies"] = str(place.copies), False
        captions["Used"] = f"{place.used:.0%}", over
        if balance.question.shape == "u":
            captions["On exit leg"] = brief(sum(s.end - s.start for s in place.steps if s.leg == "exit")), False
        if balance.categories and balance.categories.knows_value:
            share = balance.categories.value_added(place.tasks)
            captions["Value-added"] = "–" if share is None else f"{share:.0%}", False
        if place.model_loads:
            worst = max(place.model_loads.values())
            captions["Worst model"] = brief(worst), worst > place.capacity
        if balance.has_extra_workers:
            captions["Workers"] = str(place.crew * place.copies), False
        if balance.has_zones:
            captions["Zone"] = balance.zone_at(place) or "–", False
        return captions

    def _is_overloaded(self, place: Workplace) -> bool:
        return bool(place.overrun if self.balance.is_shared else self.balance.overloads[place.station - 1])

    def _column(self, axes: Axes, index: int, place: Workplace) -> Group:
        slot = axes.box((index, index + 1), self.span, ALERT_WASH if self._is_overloaded(place) else None)
        middle = axes.x(index + 0.5)
        width = min(slot.width - max(3, 0.14 * slot.width), 190)
        shapes: list[Shape] = [slot, *self._stack(axes, place, middle - width / 2, width)]
        if place.overrun:
            top = axes.y(place.finish)
            excess = Box(middle + width / 2 - 3, top, 3, axes.y(float(place.capacity)) - top, ALERT)
            shapes += [excess, Label(middle, top - 8, f"+{brief(place.overrun)}", 11, ALERT, bold=True)]
        for row, (text, warns) in enumerate(self._captions(place).values()):
            size = min(13 if row == 0 else 11, max(8, (slot.width - 2) / text_width(text, 1)))
            y = axes.bottom + CAPTION_PITCH * (row + 1)
            usual_colour = INK if row < 2 else MUTED
            colour = ALERT if warns else usual_colour
            shapes.append(Label(middle, y, clipped(text, slot.width, size), size, colour, bold=warns or row == 0))
        tooltip, overload = place_tooltip(place), self.balance.overloads[place.station - 1]
        if self._is_overloaded(place) and not place.overrun:
            tooltip += f" · a model is {brief(overload)} over"
        return Group(shapes, tooltip, place_data(place))

    def _stack(self, axes: Axes, place: Workplace, left: float, width: float) -> list[Group]:
        balance, waits, blocks = self.balance, [], []
        for step in place.steps:
            foot = axes.y(step.start)
            if step.wait > 0:
                waited = Box(left, foot, width, axes.y(step.start - step.wait) - foot, None)
                waits.append(wait_block(waited, step.wait, balance.awaited.get(step.task, "")))
            # A task of no time still needs a sliver to point at.
            height = max(foot - axes.y(step.end), 2)
            if self.moved is None:
                fill = task_colour(balance, place, step)
            else:
                fill = station_colour(place.station) if step.task in self.moved else UNMOVED
            block = task_block(balance, Box(left, foot - height, width, height, fill), step)
            blocks.append((step.task in balance.blamed, height <= 2, block))
        return [*waits, *(group for *_, group in sorted(blocks, key=lambda block: block[:2]))]
