"""How the best balance and the proved bound closed in on each other."""

import math
from collections.abc import Sequence

from alb_opt.core.exact import shown
from alb_opt.core.progress import Progress
from alb_opt.core.question import Question
from alb_opt.core.result import Result
from alb_opt.core.units import brief, rounded_down, rounded_up
from alb_opt.drawing.axes import Axes, legend, notice, padded, stepped
from alb_opt.drawing.lettering import text_width
from alb_opt.drawing.marks import Area, Drawing, Label, Point
from alb_opt.drawing.palette import BLUE, MUTED, ORANGE
from alb_opt.drawing.svg import to_svg

TITLE = "The best balance and the lower bound over time"
SHORTEST = 1e-4
MOST_DOTS = 25
OUTLIER = 5
GAP_FILL = "#e9f1f8"

News = tuple[float, float, Progress]
"""A moment on the axis, a value, and the step that brought it."""


def convergence_chart(history: Sequence[Progress], seconds: float = 0, quantity: str = "Objective") -> str:
    """The lines run on to `seconds`, if that is later than the last news."""
    return to_svg(convergence_drawing(history, seconds, quantity))


def result_convergence(result: Result) -> Drawing:
    return convergence_drawing(result.history, result.seconds, objective_name(result.question))


def objective_name(question: Question) -> str:
    return {"1": question.counted.capitalize(), "2": "Cycle time", "E": "Stations × cycle time"}[question.type]


def convergence_drawing(history: Sequence[Progress], seconds: float, quantity: str) -> Drawing:
    """Time is on a logarithmic axis, since most news comes in the first moments of a run."""
    balances = [(_moment(step.seconds), step.objective, step) for step in history if step.objective is not None]
    bounds = [(_moment(step.seconds), step.lower_bound, step) for step in history if step.lower_bound is not None]
    if not balances and not bounds:
        return notice(TITLE, "No balance or bound was recorded.")
    first, balances = balances[:1], balances[_off_scale(balances, bounds) :]
    end = _moment(max(seconds, history[-1].seconds))
    start = min(_moment(history[0].seconds) - 0.1, end - 0.8)
    values = [value for _, value, _ in (*balances, *bounds)]
    whole = all(value == int(value) for value in values)
    drawing = Drawing(TITLE, height=220)
    y_span = padded([*values, min(values) - 1, max(values) + 1] if whole and len(set(values)) == 1 else values, 0.15)
    axes = Axes.filling(drawing, (start, end), y_span, 20 + text_width(brief(max(values) + 0.5), 13))
    upper, lower = _run_on(balances, end), _run_on(bounds, end)
    if upper and lower:
        under = _run_on([news for news in bounds if news[2].objective is not None and news[0] >= upper[0][0]], end)
        drawing.add(Area(axes.at([*stepped(upper), *reversed(stepped(under))]), GAP_FILL))
    axes.y_axis(quantity, whole=whole)
    axes.x_axis("Time (logarithmic)", values=_time_ticks(*axes.x_span), text=_time_text)
    for name, news, points, colour in (("Best balance", balances, upper, BLUE), ("Bound", bounds, lower, ORANGE)):
        axes.steps(points, colour, dashed=news is bounds, width=2.5)
        changes = [entry for place, entry in enumerate(news) if place == 0 or entry[1] != news[place - 1][1]]
        for moment, value, step in changes if len(changes) <= MOST_DOTS else ():
            axes.dot((moment, value), colour, f"{name} {shown(value)} after {step.seconds:g} s ({step.source})")
    finals = {value: rounded_down(value) for _, value in lower[-1:]}
    finals |= {value: rounded_up(value) for _, value in upper[-1:]}
    _final_values(axes, [(end, float(value)) for value in sorted(finals.values())])
    if first != balances[:1]:
        note = f"The first balance, {brief(first[0][1])}, is off the scale"
        drawing.add(Label(axes.right, -10, note, 12, MUTED, "end"))
    legend(drawing, [("Best balance found", BLUE), ("Proved lower bound (dashed)", ORANGE)], axes.left)
    return drawing


def _moment(seconds: float) -> float:
    return math.log10(max(seconds, SHORTEST))


def _off_scale(balances: Sequence[News], bounds: Sequence[News]) -> int:
    """How many of the first few balances are so poor that they would flatten the rest of the chart."""
    if not bounds:
        return 0
    gaps = [value - bounds[0][1] for _, value, _ in balances[:-1][:4]]
    return max((place for place in range(1, len(gaps)) if gaps[place - 1] > OUTLIER * gaps[place]), default=0)


def _run_on(news: Sequence[News], end: float) -> list[Point]:
    points = [(moment, value) for moment, value, _ in news]
    return [*points, (end, points[-1][1])] if points else []


def _final_values(axes: Axes, ends: Sequence[Point]) -> None:
    """The lower one first; the upper one moves up if they would touch."""
    floor = math.inf
    for x, value in ends:
        floor = min(axes.y(value), floor - 14)
        axes.drawing.add(Label(axes.x(x) + 9, floor, brief(value), 13, anchor="start", bold=True))


def _time_ticks(start: float, end: float) -> list[float]:
    factors = (1, 2, 5) if end - start <= 4 else (1,)
    moments = (power + math.log10(factor) for power in range(math.floor(start), math.ceil(end)) for factor in factors)
    return [moment for moment in moments if start <= moment <= end]


def _time_text(moment: float) -> str:
    return f"{10**moment:.6g} s" if moment >= 0 else f"{1000 * 10**moment:.6g} ms"
