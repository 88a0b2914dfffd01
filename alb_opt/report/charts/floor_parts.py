"""What a floor plan is made of: belts, workers, and benches that list their tasks."""

import math
from collections.abc import Sequence

from alb_opt.core.station import load_of
from alb_opt.core.units import brief
from alb_opt.drawing.lettering import clipped, text_width
from alb_opt.drawing.marks import Area, Box, Dot, Group, Label, Point, Shape, Stroke
from alb_opt.drawing.palette import ALERT, FAINT, GRID, INK, MUTED, PAPER, blend, station_colour
from alb_opt.report.balance import Balance, joined
from alb_opt.report.workplace import Step, Workplace

BELT = 16
HEAD, ROW = 20, 14
MOST_ROWS = 9


def belt(points: Sequence[Point]) -> Stroke:
    return Stroke(points, GRID, BELT)


def arrow(x: float, y: float, direction: int) -> Area:
    return Area([(x + 5 * direction, y), (x - 4 * direction, y - 5), (x - 4 * direction, y + 5)], MUTED)


def worker(x: float, y: float, place: Workplace) -> list[Shape]:
    """A head and shoulders, which carry the size of the crew if there are extra workers."""
    if not place.steps:
        return []
    turns = [math.pi * part / 12 for part in range(13)]
    shoulders = Area([(x + 11 * math.cos(turn), y + 11 - 12 * math.sin(turn)) for turn in turns], INK)
    shapes: list[Shape] = [shoulders, Dot(x, y - 6, 5.5, INK, PAPER)]
    return [*shapes, Label(x, y + 6, str(place.crew), 9, PAPER, bold=True)] if place.crew > 1 else shapes


def vacancy(area: Box, text: str) -> list[Shape]:
    box = Box(area.x, area.y, area.width, area.height, None, GRID, 1, 4)
    return [box, Label(area.x + area.width / 2, area.y + area.height / 2, text, 10, FAINT)]


def bench_height(steps: Sequence[Step]) -> float:
    return HEAD + ROW * min(len(steps), MOST_ROWS) + 5


def bench(balance: Balance, place: Workplace, steps: Sequence[Step], area: Box, title: str) -> list[Shape]:
    """Its title and load, then its tasks in order."""
    colour, load = station_colour(place.station), brief(load_of([step.task for step in steps], balance.times.mean))
    edge, weight = (ALERT, 2) if place.overrun else (blend(colour, INK, 0.35), 1)
    right, middle = area.x + area.width - 5, area.y + HEAD / 2
    title = clipped(title, (area.width - 14 - text_width(load, 11)) / 1.05, 11)
    shapes: list[Shape] = [
        Box(area.x, area.y, area.width, area.height, blend(colour, PAPER, 0.75), edge, weight, 4),
        Box(area.x + 1, area.y + 1, area.width - 2, HEAD - 1, colour, radius=3),
        Label(area.x + 5, middle, title, 11, anchor="start", bold=True),
        Label(right, middle, load, 11, ALERT if place.overrun else INK, "end", bold=True),
    ]
    listed = steps if len(steps) <= MOST_ROWS else steps[: MOST_ROWS - 1]
    for row, step in enumerate(listed):
        shapes.append(
            _row(balance, step.task, Box(area.x + 2, area.y + HEAD + 2 + ROW * row, area.width - 4, ROW, None))
        )
    if rest := len(steps) - len(listed):
        shapes.append(Label(area.x + 5, area.y + area.height - 10, f"and {rest:,} more", 10, MUTED, "start"))
    return shapes


def _row(balance: Balance, task: str, box: Box) -> Group:
    fault, y = balance.blamed.get(task, ""), box.y + box.height / 2
    time, name = brief(balance.times.mean[task]), balance.line.by_id[task].name
    # A name tells more than a time, which the other charts have.
    has_time = not balance.has_names or box.width > 170
    room = box.width - 6 - (text_width(time, 10) + 5 if has_time else 0)
    own = clipped(f"! {task}" if fault else task, room / 1.05, 10)
    indent, colour = 1.05 * text_width(own, 10) + 4, ALERT if fault else INK
    shapes: list[Shape] = [box, Label(box.x + 3, y, own, 10, colour, "start", bold=True)]
    if name := clipped(name, room - indent, 10):
        shapes.append(Label(box.x + 3 + indent, y, name, 10, colour, "start"))
    if has_time:
        shapes.append(Label(box.x + box.width - 3, y, time, 10, MUTED, "end"))
    return Group(shapes, joined((balance.describe(task), fault)), {"task": task})
