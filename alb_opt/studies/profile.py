"""The performance profile, taken against the proved bound instead of the best method.

Dolan and Moré (2002), "Benchmarking optimization software with performance profiles", Mathematical Programming 91(2),
201-213.
"""

from collections.abc import Mapping, Sequence

from alb_opt.core.phrases import counted
from alb_opt.drawing import palette
from alb_opt.drawing.axes import Axes, heading, legend, notice, stepped, tick_text
from alb_opt.drawing.marks import Drawing, Point, Stroke
from alb_opt.drawing.svg import to_svg

TITLE = "Performance profile"
_WIDTH = 1.6


def profile_chart(excesses: Mapping[str, Sequence[float]], lines: int, proved: int) -> str:
    """A curve per method, from its excess on each line where it was scored. If colours run out, only the best."""
    if not lines:
        return to_svg(notice(TITLE, "No line was scored."))
    ranked = sorted(excesses, key=lambda method: (-len(excesses[method]), sum(excesses[method])))
    drawn = ranked[: len(palette.SERIES)]
    reach = 105 * max(0.01, *(max(excesses[method], default=0) for method in drawn))
    drawing = Drawing(TITLE, height=400)
    axes = Axes.filling(drawing, (-reach / 100, reach), (0, 103))
    axes.y_axis("Lines solved within that excess", text=_percent)
    for index, method in reversed(list(enumerate(drawn))):
        # Curves often coincide, so each is set off from the next by its own width.
        offset = _WIDTH * (index - (len(drawn) - 1) / 2)
        corners = axes.at(stepped(_curve(excesses[method], lines, reach)))
        drawing.add(Stroke([(x + offset, y + offset) for x, y in corners], palette.series_colour(index), _WIDTH))
    axes.x_axis("Excess over the proved bound", text=_percent)
    legend(drawing, ((method, palette.series_colour(index)) for index, method in enumerate(drawn)), axes.left)
    subtitle = f"{counted(lines, 'line')}; on {proved:,} the bound is the optimum."
    subtitle += " Higher is better; equal curves run side by side."
    if len(drawn) < len(ranked):
        subtitle += f" The best {len(drawn)} of {len(ranked)} methods are shown."
    return to_svg(heading(drawing, TITLE, subtitle))


def _curve(excesses: Sequence[float], lines: int, reach: float) -> list[Point]:
    shares = {0.0: 0.0} | {100 * excess: 100 * count / lines for count, excess in enumerate(sorted(excesses), 1)}
    return [*shares.items(), (reach, 100 * len(excesses) / lines)]


def _percent(value: float) -> str:
    return f"{tick_text(value)} %"
