"""The staircase: how many stations or workers each cycle time needs, and how efficient the line then is."""

from collections.abc import Iterator
from typing import NamedTuple

from alb_opt.drawing import palette
from alb_opt.drawing.axes import MARGIN, Axes, legend, notice
from alb_opt.drawing.lettering import text_width
from alb_opt.drawing.marks import Dot, Drawing, Group, Label, Shape, Stroke
from alb_opt.sweeps.report.table import standing, step_name, step_time
from alb_opt.sweeps.result import Sweep, SweepStep

_LEFT, _RIGHT = 62, 24
_STAIRS_BOTTOM, _EFFICIENCY_TOP, _EFFICIENCY_BOTTOM = 250, 272, 372
_POINTS_ON_A_CURVE = 8


class _Tread(NamedTuple):
    """A step, with the cycle time up to which it is the one that is needed."""

    step: SweepStep
    until: float


def staircase_drawing(sweep: Sweep, unit: str | None, *, linked: bool = False) -> Drawing:
    """Each step is a group with `data-step`, its number from 1, so that a page can open its balance.

    If they are `linked`, a click leads to the id ``step-1`` and so on, without a script.
    """
    title = f"How many {sweep.question.counted} each cycle time needs"
    if not sweep.steps:
        return notice(title, "There is no balance in this range of cycle times.")
    shortest, longest = map(float, sweep.cycle_times)
    ends = [longest, *(step.cycle_time for step in sweep.steps)]
    treads = [_Tread(step, until) for step, until in zip(sweep.steps, ends, strict=False)]
    least = min(shortest, sweep.steps[-1].lower_bound)
    air = 0.03 * ((longest - least) or longest)
    span = (max(0.0, least - air), longest + air)

    drawing = Drawing(title, height=_EFFICIENCY_BOTTOM + 48)
    right = drawing.width - _RIGHT
    fewest, most = sweep.steps[0].count, sweep.steps[-1].count
    room = max(0.6, 0.08 * (most - fewest))
    stairs = Axes(drawing, span, (max(0, fewest - room), most + room), _LEFT, MARGIN, right, _STAIRS_BOTTOM)
    lowest = min(efficiency for tread in treads for _, efficiency in _efficiencies(tread))
    below = Axes(drawing, span, (max(0, min(lowest - 4, 90)), 100), _LEFT, _EFFICIENCY_TOP, right, _EFFICIENCY_BOTTOM)

    if sweep.steps[-1].cycle_time > shortest:
        _shade_what_is_out_of_reach(sweep, stairs)
    stairs.y_axis(sweep.question.counted.capitalize(), whole=True)
    below.y_axis("Efficiency", text=lambda value: f"{value:.0f}%")
    below.x_axis(f"Cycle time ({unit})" if unit else "Cycle time")
    corners = [(x, tread.step.count) for tread in treads for x in (tread.until, tread.step.cycle_time)]
    stairs.line(corners, palette.FAINT, width=1)
    # From left to right, so that each dot lies on top of its neighbour's tread and takes the pointer.
    for number, tread in reversed(list(enumerate(treads, 1))):
        step = tread.step
        tooltip = (
            f"{step_name(sweep, step)} from {step_time(step, unit)}: "
            f"efficiency {step.efficiency:.1%}; {standing(step, unit)}"
        )
        marks = list(_marks(tread, stairs, below, unit, len(treads)))
        drawing.add(Group(marks, tooltip, {"step": number}, f"step-{number}" if linked else ""))
    if any(step.status != "optimal" for step in sweep.steps):
        legend(drawing, [("Held by a balance", palette.BLUE), ("Not yet ruled out", palette.ORANGE)], _LEFT)
    return drawing


def _shade_what_is_out_of_reach(sweep: Sweep, stairs: Axes) -> None:
    band = stairs.box((stairs.x_span[0], sweep.steps[-1].cycle_time), stairs.y_span, palette.WASH)
    stairs.drawing.add(band)
    words = "No balance exists" if sweep.gaps[-1].status == "infeasible" else "None was found"
    middle = (stairs.top + stairs.bottom) / 2
    if band.width > 18:
        upright = band.width < text_width(words, 12) + 12
        stairs.drawing.add(Label(band.x + band.width / 2, middle + 9, words, 12, palette.MUTED, upright=upright))


def _efficiencies(tread: _Tread) -> list[tuple[float, float]]:
    """In per cent. The same workers do the same work at a longer cycle time, so it falls as one over that time."""
    step = tread.step
    width = tread.until - step.cycle_time
    times = (step.cycle_time + width * point / _POINTS_ON_A_CURVE for point in range(_POINTS_ON_A_CURVE + 1))
    return [(time, 100 * step.efficiency * (step.cycle_time / time if time else 1)) for time in times]


def _marks(tread: _Tread, stairs: Axes, below: Axes, unit: str | None, steps: int) -> Iterator[Shape]:
    step = tread.step
    x, y, end = stairs.x(step.cycle_time), stairs.y(step.count), stairs.x(tread.until)
    radius = 5 if steps <= 30 else 2.5
    whole_height = Axes(stairs.drawing, stairs.x_span, (0, 1), stairs.left, stairs.top, stairs.right, below.bottom)
    yield whole_height.box((step.cycle_time, tread.until), (0, 1), None)
    if step.status != "optimal":
        yield Stroke([(stairs.x(step.lower_bound), y), (x, y)], palette.ORANGE, 3)
    yield Stroke([(x, y), (end, y)], palette.BLUE, 3)
    yield Dot(x, y, radius, palette.BLUE, palette.PAPER)
    curve = below.at(_efficiencies(tread))
    yield Stroke(curve, palette.SERIES[2], 2)
    yield Dot(*curve[0], radius - 1, palette.SERIES[2], palette.PAPER)
    # The staircase falls to the right, so there is room above a tread for as far as it reaches.
    for text in (f"{step.count} at {step_time(step, unit)}", step_time(step, None)):
        if text_width(text, 12) + 10 < end - x or steps == 1:
            yield Label(x + 6, y - 12, text, 12, anchor="start", bold=True)
            break
