"""The lines that loads are held against: the cycle time under its own name, and the takt if that is another."""

from fractions import Fraction

from alb_opt.core.question import Question
from alb_opt.core.units import brief
from alb_opt.drawing.axes import Axes
from alb_opt.drawing.lettering import text_width
from alb_opt.drawing.marks import Label, Stroke
from alb_opt.drawing.palette import INK, MUTED
from alb_opt.report.balance import pace_name

_PITCH = 14


def pace_margin(question: Question, cycle_time: Fraction | float) -> float:
    """The room for their names, right of the plot."""
    names = [*_names(question, cycle_time), f"Takt {brief(question['takt'])}" if question["takt"] else ""]
    return 14 + max(34.0, *(text_width(name, 13) for name in names))


def pace_lines(axes: Axes, question: Question, cycle_time: Fraction | float, *, is_level: bool = True) -> None:
    """A cycle time that is not level is only named: the caller draws its steps."""
    names, y = _names(question, cycle_time), axes.y(float(cycle_time))
    top = y - _PITCH * (len(names) - 1) / 2
    if is_level:
        axes.level(float(cycle_time))
    if takt := question["takt"]:
        above = axes.y(float(takt))
        top = max(top, above + _PITCH + 2)
        axes.drawing.add(
            Stroke([(axes.left if is_level else axes.right - 10, above), (axes.right + 3, above)], MUTED, 1),
            Label(axes.right + 8, above, f"Takt {brief(takt)}", 12, MUTED, "start", bold=True),
        )
    for row, name in enumerate(names):
        axes.drawing.add(Label(axes.right + 8, top + _PITCH * row, name, 12, INK, "start", bold=True))


def _names(question: Question, cycle_time: Fraction | float) -> list[str]:
    """Line by line."""
    return [*pace_name(question).capitalize().split(maxsplit=1), brief(cycle_time)]
