"""The frontier: the largest α that each number of stations can hold."""

from collections.abc import Sequence

from alb_opt.core.fuzzy_score import shown_level
from alb_opt.drawing import palette
from alb_opt.drawing.axes import Axes, legend, notice
from alb_opt.drawing.marks import Area, Drawing, Label
from alb_opt.drawing.svg import to_svg
from alb_opt.fuzzy_times.result import FrontierPoint

TITLE = "The largest α that each number of stations can hold"
LABEL_ROOM = 48


def frontier_chart(frontier: Sequence[FrontierPoint]) -> str:
    return to_svg(frontier_drawing(frontier))


def frontier_drawing(frontier: Sequence[FrontierPoint]) -> Drawing:
    if not frontier:
        return notice(TITLE, "There is no balance, so there is no frontier.")
    drawing = Drawing(TITLE, height=320)
    axes = Axes.filling(drawing, (frontier[0].stations - 0.5, frontier[-1].stations + 0.5), (0, 1.1))
    axes.y_axis("α that all stations hold")
    held = [(point.stations, float(point.alpha)) for point in frontier]
    bounds = [(point.stations, float(point.upper_bound)) for point in frontier]
    pitch = axes.x(1) - axes.x(0)
    radius = 5 if pitch > 14 else 2.5
    if unproved := [point for point in frontier if point.status != "optimal"]:
        drawing.add(Area(axes.at([*held, *reversed(bounds)]), palette.blend(palette.ORANGE, palette.PAPER, 0.85)))
        axes.line(bounds, palette.ORANGE, dashed=True, width=1.5)
        legend(drawing, [("Held by a balance", palette.BLUE), ("Bound: none holds more", palette.ORANGE)], axes.left)
    axes.line(held, palette.BLUE)
    for point in unproved:
        tooltip = f"{point.stations} stations: {point.verdict}"
        axes.dot((point.stations, float(point.upper_bound)), palette.ORANGE, tooltip, radius - 1)
    for point, (count, level) in zip(frontier, held, strict=True):
        axes.dot(
            (count, level), palette.BLUE, f"{count} stations: α = {shown_level(point.alpha)}; {point.verdict}", radius
        )
        if pitch >= LABEL_ROOM:
            # The curve rises, so there is room below on the right, or else above on the left.
            offset = 14 if level > 0.1 else -14
            x, y = axes.x(count) + offset / 3, axes.y(level) + offset
            drawing.add(Label(x, y, shown_level(point.alpha), 12, anchor="start" if offset > 0 else "end", bold=True))
    counts = range(frontier[0].stations, frontier[-1].stations + 1)
    axes.x_axis("Stations", whole=True, values=counts if pitch >= 28 else None)
    return drawing
