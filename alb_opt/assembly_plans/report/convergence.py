"""How the Lagrangian bound rose, step by step, towards the best sequence."""

from itertools import accumulate

from alb_opt.assembly_plans.result import SequenceResult
from alb_opt.core.exact import shown
from alb_opt.drawing import palette
from alb_opt.drawing.axes import Axes, legend, notice, padded
from alb_opt.drawing.marks import Drawing

TITLE = "The Lagrangian bound at each subgradient step"


def dual_drawing(result: SequenceResult) -> Drawing:
    values = result.dual_values
    if not values:
        return notice(TITLE, "No dual value was recorded.")
    best = list(accumulate(values, max))
    levels = [value for value in (result.objective, result.lower_bound) if value is not None]
    low, high = padded([best[0], best[-1], *levels], 0.25)
    drawing = Drawing(TITLE, height=300)
    axes = Axes.filling(drawing, (0, max(1, len(values) - 1)), (low, high), right_margin=120)
    axes.y_axis(f"Total {result.minimize}")
    # A step that overshoots gives a value far below the others, which would flatten the chart.
    axes.line([(step, max(low, value)) for step, value in enumerate(values)], palette.FAINT, width=1)
    if result.objective is not None:
        name = "optimum" if result.status == "optimal" else "best sequence"
        axes.level(result.objective, name, shown(result.objective), colour=palette.BLUE)
    if result.status != "optimal" and result.lower_bound is not None:
        room = abs(axes.y(result.lower_bound) - axes.y(high if result.objective is None else result.objective))
        names = ("proved bound", shown(result.lower_bound)) if room > 28 else ()
        axes.level(result.lower_bound, *names, colour=palette.MUTED)
    axes.steps([*enumerate(best)], palette.ORANGE, width=2.5)
    axes.dot((len(best) - 1, best[-1]), palette.ORANGE, f"Best dual value: {shown(best[-1])}")
    axes.x_axis("Subgradient step", whole=True)
    legend(drawing, [("Best dual value so far", palette.ORANGE), ("Dual value at this step", palette.FAINT)], axes.left)
    return drawing
