"""The assembly tree: a row for each part, and the joins from left to right in the order of the sequence."""

from collections.abc import Sequence

from alb_opt.assembly_plans.product import MEASURES
from alb_opt.assembly_plans.step import Step
from alb_opt.core.exact import shown
from alb_opt.drawing import palette
from alb_opt.drawing.axes import MARGIN, legend, notice
from alb_opt.drawing.lettering import clipped, text_width
from alb_opt.drawing.marks import CHART_WIDTH, Box, Dot, Drawing, Group, Label, Point, Shape, Stroke
from alb_opt.drawing.svg import to_svg

TITLE = "The assembly tree, in the order of the sequence"
NO_TOOL = "no tool"
ROW = 26
TOP = 30
NARROWEST_STEP = 26
WIDEST_NAME = 200


def tree_chart(steps: Sequence[Step]) -> str:
    return to_svg(tree_drawing(steps))


def tool_colours(steps: Sequence[Step]) -> dict[str | None, str]:
    tools = dict.fromkeys(step.tool for step in steps)
    return {tool: palette.FILLS[index % len(palette.FILLS)] for index, tool in enumerate(tools)}


def tree_drawing(steps: Sequence[Step]) -> Drawing:
    if not steps:
        return notice(TITLE, "There is no sequence, so there is no tree.")
    names = {part: clipped(part, WIDEST_NAME, 12) for part in _parts_in_tree_order(steps)}
    left = MARGIN + 8 + max(text_width(name, 12) for name in names.values())
    pitch = max(NARROWEST_STEP, (CHART_WIDTH - left - 88) / len(steps))
    right = left + 10 + pitch * len(steps)
    drawing = Drawing(TITLE, right + 78, TOP + ROW * len(names) + MARGIN)
    colours = tool_colours(steps)
    _draw_runs(drawing, steps, colours, left + 10, pitch)

    ends: dict[frozenset[str], Point] = {}
    for row, (part, name) in enumerate(names.items()):
        _, y = ends[frozenset([part])] = (left, TOP + ROW * (row + 0.5))
        drawing.add(Group([Label(left - 8, y, name, anchor="end"), Dot(left, y, 3, palette.MUTED)], part))
    joins = []
    for number, step in enumerate(steps, 1):
        starts = [ends.pop(frozenset(piece)) for piece in step.inputs]
        x, y = left + 10 + pitch * (number - 0.5), (min(y for _, y in starts) + max(y for _, y in starts)) / 2
        drawing.add(*(Stroke([start, (x, start[1]), (x, y)], palette.MUTED, 1.5) for start in starts))
        joins.append(_join(number, step, (x, y), colours[step.tool]))
        ends[frozenset().union(*step.inputs)] = (x, y)
    drawing.add(Stroke([(x, y), (right + 8, y)], palette.MUTED, 1.5), *joins)
    drawing.add(Label(right + 12, y, "product", anchor="start", bold=True))
    if any(colours):
        legend(drawing, [(tool or NO_TOOL, colour) for tool, colour in colours.items()], left + 10)
    return drawing


def _parts_in_tree_order(steps: Sequence[Step]) -> list[str]:
    """Each subassembly's parts stand together, so that no two lines cross."""
    orders: dict[frozenset[str], list[str]] = {}
    for step in steps:
        pieces = sorted(step.inputs, key=len, reverse=True)
        parts = [part for piece in pieces for part in orders.get(frozenset(piece), piece)]
        orders[frozenset(parts)] = parts
    return parts


def _draw_runs(
    drawing: Drawing, steps: Sequence[Step], colours: dict[str | None, str], left: float, pitch: float
) -> None:
    starts = [index for index, step in enumerate(steps) if step.tool_change or not index]
    bottom = drawing.height - MARGIN
    for start, end in zip(starts, [*starts[1:], len(steps)], strict=True):
        x, width = left + pitch * start, pitch * (end - start)
        tool = steps[start].tool
        drawing.add(Box(x, 6, width, bottom - 6, palette.blend(colours[tool], palette.PAPER, 0.75)))
        drawing.add(Label(x + width / 2, 18, clipped(tool or "", width - 4, 11), 11, palette.MUTED))
        if start:
            drawing.add(Stroke([(x, 6), (x, bottom)], palette.FAINT, dashed=True))


def _join(number: int, step: Step, at: Point, colour: str) -> Shape:
    values = ", ".join(f"{name} {shown(value)}" for name in MEASURES if (value := getattr(step, name)))
    shapes: list[Shape] = [Dot(*at, 11, colour, palette.INK), Label(*at, str(number), 11, bold=True)]
    return Group(
        shapes, f"Step {number}, {step.operation}: {step.description}; {values}", {"operation": step.operation}
    )
