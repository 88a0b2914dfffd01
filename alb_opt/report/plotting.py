"""The charts as matplotlib plots, for notebooks."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.result import Result
from alb_opt.drawing.marks import Drawing, stacked
from alb_opt.report.balance import Balance, require_same_line
from alb_opt.report.charts.convergence_chart import result_convergence
from alb_opt.report.charts.floor_plan import floor_drawings
from alb_opt.report.charts.model_chart import model_drawings
from alb_opt.report.charts.precedence_chart import precedence_drawings
from alb_opt.report.charts.schedule_chart import schedule_drawings
from alb_opt.report.charts.station_chart import before_and_after, station_drawings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Kind = Literal["stations", "precedence", "models", "moves", "convergence", "floor", "schedule"]


def plot(line: Line, result: Result, kind: Kind = "stations", ax: "Axes | None" = None) -> "Axes":
    """Draw one of the report's charts with matplotlib. It needs the `plot` extra.

    Args:
        line: the line that was solved.
        result: from `solve`.
        kind: ``stations``, ``floor``, ``schedule``, ``precedence``, ``models``, ``moves`` or ``convergence``.
        ax: the axes to draw on; by default those of a new figure.

    Returns:
        The axes. The chart brings its own scales and labels, so they serve as a canvas whose coordinates are not
        times.

    Raises:
        InputError: if the kind is unknown, or the result belongs to another line or lacks what the chart shows.
        ImportError: if matplotlib is not installed.

    >>> from matplotlib.figure import Figure
    >>> line, figure = alb_opt.read("example:bowman"), Figure()
    >>> axes = alb_opt.plot(line, alb_opt.solve(line, cycle_time=20), "precedence", figure.add_subplot())
    >>> axes.figure is figure
    True
    """
    if kind not in _CHARTS:
        raise InputError(f"the kind of plot must be one of {', '.join(_CHARTS)}, not {kind!r}")
    if not isinstance(result, Result):
        raise InputError(f"plot takes the Result of solve, not a {type(result).__name__}")
    require_same_line(line, result)
    try:
        from alb_opt.drawing.canvas import draw
    except ModuleNotFoundError as error:
        raise ImportError(
            "plots need matplotlib: install alb-opt's `plot` extra, or `pip install matplotlib`"
        ) from error
    return draw(stacked(_CHARTS[kind](Balance.of_result(line, result), result)), ax)


def _moves(balance: Balance) -> list[Drawing]:
    if balance.today is None:
        raise InputError("a plot of the moves needs today's balance, but no task has a station")
    return before_and_after(balance.today, balance)


_CHARTS: dict[str, Callable[[Balance, Result], list[Drawing]]] = {
    "stations": lambda balance, _: station_drawings(balance),
    "floor": lambda balance, _: floor_drawings(balance),
    "schedule": lambda balance, _: schedule_drawings(balance),
    "precedence": lambda balance, _: precedence_drawings(balance),
    "models": lambda balance, _: model_drawings(balance),
    "moves": lambda balance, _: _moves(balance),
    "convergence": lambda _, result: [result_convergence(result)],
}
