"""How work is drawn in every chart of a balance: a task, a wait, and the silhouette of many stations."""

import math
from collections.abc import Sequence

from alb_opt.core.exact import shown
from alb_opt.core.units import brief
from alb_opt.drawing.axes import Axes, stepped
from alb_opt.drawing.lettering import text_width
from alb_opt.drawing.marks import Area, Box, Group, Label, Shape, Stroke
from alb_opt.drawing.palette import ALERT, FAINT, MUTED, PAPER, WASH, blend, station_colour
from alb_opt.report.balance import Balance, joined
from alb_opt.report.charts.task_labels import task_labels
from alb_opt.report.workplace import Step, Workplace

HATCH_PITCH = 7
MOST_CATEGORIES = 12
MOST_BARS = 120
MOST_STEPS = 600


def task_colour(balance: Balance, place: Workplace, step: Step) -> str:
    """Its category's if the line has any. Otherwise its station's, which is paler on the exit leg of a U."""
    if balance.categories:
        return balance.categories.of[step.task].colour
    return blend(station_colour(place.station), PAPER, 0.55 if step.leg == "exit" else 0)


def category_legend(balance: Balance) -> list[tuple[str, str]]:
    if not balance.categories:
        return []
    shares = list(balance.categories.shares().items())[:MOST_CATEGORIES]
    return [(f"{category.name[:28]} {share:.1%}", category.colour) for category, share in shares]


def task_block(balance: Balance, area: Box, step: Step, remark: str = "") -> Group:
    """`area` has the place and the colour. A task that breaks something is marked in red."""
    task, fault = step.task, balance.blamed.get(step.task, "")
    thickness = min(area.width, area.height)
    stroke, weight = (ALERT, 2.0) if fault else (PAPER, min(1.2, thickness / 5))
    box = Box(area.x, area.y, area.width, area.height, area.fill, stroke, weight, min(2, thickness / 4))
    name, time = balance.line.by_id[task].name, brief(balance.times.mean[task])
    labels = task_labels(box, f"! {task}" if fault else task, name, time)
    tooltip = joined((balance.describe(task), f"{step.leg} leg" if step.leg else "", remark, fault))
    return Group([box, *labels], tooltip, {"task": task})


def wait_block(area: Box, wait: float, cause: str = "") -> Group:
    """Hatched, so that it differs from work in print too."""
    shapes: list[Shape] = [Box(area.x, area.y, area.width, area.height, WASH)]
    for offset in range(HATCH_PITCH, int(area.width + area.height), HATCH_PITCH):
        across, down = min(offset, area.width), min(offset, area.height)
        ends = [(area.x + across, area.y + offset - across), (area.x + offset - down, area.y + down)]
        shapes.append(Stroke(ends, FAINT, 0.7))
    fitting = [text for text in (f"waits {brief(wait)}", brief(wait)) if text_width(text, 10) + 6 <= area.width]
    if fitting and area.height >= 12:
        x, y, width = area.x + area.width / 2, area.y + area.height / 2, text_width(fitting[0], 10) + 4
        shapes += [Box(x - width / 2, y - 6, width, 12, WASH), Label(x, y, fitting[0], 10, MUTED)]
    return Group(shapes, f"Waits {shown(wait)}" + (f" for task {cause}" if cause else ""), {"wait": shown(wait)})


def place_tooltip(place: Workplace) -> str:
    copies = f"{place.copies} copies, so {shown(place.capacity)} for a workpiece" if place.copies > 1 else ""
    slack = f"{shown(place.overrun)} over" if place.overrun else f"idle {shown(place.idle)}"
    waits = f"waits {shown(place.waiting)}" if place.waiting else ""
    return joined((place.name, copies, f"load {shown(place.load)}", waits, slack))


def place_data(place: Workplace) -> dict[str, object]:
    """What the page needs to know of a place where a task is dropped."""
    return {"station": place.station} | ({} if place.worker is None else {"worker": place.worker})


def stations_per_step(count: int) -> int:
    return max(1, math.ceil(count / MOST_STEPS))


def load_profile(axes: Axes, loads: Sequence[float], cycle_time: float, colour: str, noun: str = "Station") -> None:
    """Station k stands at x = k. Where several share a step, it is solid to their least load and pale to their most."""
    size = stations_per_step(len(loads))
    runs = [(start + 0.5, loads[start : start + size]) for start in range(0, len(loads), size)]
    if len(loads) <= MOST_BARS:
        for left, (load,) in runs:
            bar = axes.box((left + 0.1, left + 0.9), (0, min(load, cycle_time)), colour)
            axes.drawing.add(Group([bar], f"{noun} {left + 0.5:.0f} · load {load:g}"))
    else:
        for pick, fill in ((max, blend(colour, PAPER, 0.55)), (min, colour)):
            tops = [(left, min(pick(run), cycle_time)) for left, run in runs]
            axes.drawing.add(Area(axes.at(stepped([(0.5, 0), *tops, (len(loads) + 0.5, 0)])), fill))
    for left, run in runs:
        if max(run) > cycle_time:
            axes.drawing.add(axes.box((left + 0.1, left + len(run) - 0.1), (cycle_time, max(run)), ALERT, ALERT))
