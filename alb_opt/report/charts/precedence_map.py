"""Where the precedences run on a line too large for a diagram: a grid that counts the arcs between its stretches."""

import math
from collections import Counter

from alb_opt.report.balance import Balance
from alb_opt.report.drawing.axes import Axes, legend
from alb_opt.report.drawing.lettering import counted
from alb_opt.report.drawing.palette import BLUE, PAPER, blend
from alb_opt.report.drawing.shapes import Drawing, Group

MOST_CELLS = 50


def precedence_map(balance: Balance) -> Drawing:
    """By station, or by place in a workable order if some task has no station."""
    line = balance.line
    place, unit = balance.station_of, "station"
    if len(place) < len(line.tasks):
        place, unit = {task: number for number, task in enumerate(line.workable_order, 1)}, "place"
    last = max(place.values())
    size = math.ceil(last / MOST_CELLS)
    cell = {task: (number - 1) // size for task, number in place.items()}
    counts = Counter((cell[before], cell[task.id]) for task in line.tasks for before in task.predecessors)
    most = max(counts.values(), default=1)

    def shade(count: int) -> str:
        return blend(PAPER, BLUE, 0.15 + 0.85 * math.sqrt(count / most))

    def span(index: int) -> tuple[float, float]:
        return index * size + 0.5, min((index + 1) * size, last) + 0.5

    drawing = Drawing("Precedences counted between stretches of the line", height=480)
    axes = Axes.filling(drawing, (0.5, last + 0.5), (0.5, last + 0.5))
    axes.y_axis(f"The later task's {unit}", whole=True)
    for (earlier, later), count in sorted(counts.items()):
        box = axes.box(span(earlier), span(later), shade(count), PAPER, 0.5)
        drawing.add(Group([box], counted(count, "precedence")))
    axes.x_axis(f"The earlier task's {unit}", whole=True)
    steps = sorted({1, max(1, most // 4), most})
    legend(drawing, [(counted(count, "precedence"), shade(count)) for count in steps], axes.left)
    return drawing
