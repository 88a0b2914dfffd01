"""Axes with round ticks, and the lines, bars, legends and headings that go with them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from alb_opt.drawing.lettering import clipped, text_width, wrapped
from alb_opt.drawing.marks import Box, Dot, Drawing, Group, Label, Point, Stroke
from alb_opt.drawing.palette import FAINT, GRID, INK, MUTED, PAPER

Span = tuple[float, float]

MARGIN = 16


def ticks(low: float, high: float, most: int = 6, *, whole: bool = False) -> list[float]:
    """Round values from `low` to `high`, at most `most` steps apart."""
    if high <= low:
        return [low]
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor * most >= high - low)
    step = max(step, 1) if whole else step
    return [count * step for count in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def tick_text(value: float) -> str:
    return f"{value:,.10g}"


def padded(values: Iterable[float], share: float = 0.1) -> Span:
    """A span that holds the values with some air around them, and goes below zero only if they do."""
    listed = list(values)
    low, high = min(listed), max(listed)
    air = ((high - low) or abs(high) or 1) * share
    return (low - air if low < 0 else max(0.0, low - air)), high + air


@dataclass(frozen=True)
class Axes:
    """A plot area on a drawing. Its methods take data values, not pixels."""

    drawing: Drawing
    x_span: Span
    y_span: Span
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def filling(cls, drawing: Drawing, x_span: Span, y_span: Span, right_margin: float = 24) -> "Axes":
        """Axes over the whole drawing, with room for ticks and titles."""
        right, bottom = drawing.width - right_margin, drawing.height - 48
        return cls(drawing, x_span, y_span, left_margin(y_span), MARGIN, right, bottom)

    def x(self, value: float) -> float:
        return self.left + _share(value, self.x_span) * (self.right - self.left)

    def y(self, value: float) -> float:
        return self.bottom - _share(value, self.y_span) * (self.bottom - self.top)

    def at(self, points: Iterable[Point]) -> list[Point]:
        return [(self.x(x), self.y(y)) for x, y in points]

    def x_axis(
        self,
        title: str = "",
        *,
        whole: bool = False,
        values: Iterable[float] | None = None,
        text: Callable[[float], str] = tick_text,
    ) -> None:
        self.drawing.add(Stroke([(self.left, self.bottom), (self.right, self.bottom)], FAINT))
        for value in ticks(*self.x_span, 10, whole=whole) if values is None else values:
            x = self.x(value)
            self.drawing.add(
                Stroke([(x, self.bottom), (x, self.bottom + 4)], FAINT),
                Label(x, self.bottom + 15, text(value), 11, MUTED),
            )
        if title:
            self.drawing.add(Label((self.left + self.right) / 2, self.bottom + 35, title, 12, MUTED))

    def y_axis(self, title: str = "", *, whole: bool = False, text: Callable[[float], str] = tick_text) -> None:
        """Grid lines with their values. Draw it before the data."""
        for value in ticks(*self.y_span, whole=whole):
            y = self.y(value)
            self.drawing.add(
                Stroke([(self.left, y), (self.right, y)], GRID), Label(self.left - 7, y, text(value), 11, MUTED, "end")
            )
        if title:
            self.drawing.add(Label(10, (self.top + self.bottom) / 2, title, 12, MUTED, upright=True))

    def line(self, points: Sequence[Point], colour: str, *, dashed: bool = False, width: float = 2) -> None:
        if points:
            self.drawing.add(Stroke(self.at(points), colour, width, dashed))

    def steps(self, points: Sequence[Point], colour: str, *, dashed: bool = False, width: float = 2) -> None:
        """Each value holds until the next point."""
        self.line(stepped(points), colour, dashed=dashed, width=width)

    def dot(self, point: Point, colour: str, tooltip: str = "", radius: float = 4) -> None:
        self.drawing.add(Group([Dot(self.x(point[0]), self.y(point[1]), radius, colour, PAPER)], tooltip))

    def box(self, x_span: Span, y_span: Span, fill: str | None, stroke: str | None = None, width: float = 1) -> Box:
        """A bar or a band, for the caller to add or to put in a group."""
        left, top = self.x(x_span[0]), self.y(y_span[1])
        return Box(left, top, self.x(x_span[1]) - left, self.y(y_span[0]) - top, fill, stroke, width)

    def level(self, value: float, *names: str, colour: str = INK) -> None:
        """A dashed line across the plot, named on one or more lines in the right margin."""
        y = self.y(value)
        self.drawing.add(Stroke([(self.left, y), (self.right + 3, y)], colour, 1.5, dashed=True))
        for index, name in enumerate(names):
            offset = 14 * (index - (len(names) - 1) / 2)
            self.drawing.add(Label(self.right + 8, y + offset, name, 12, colour, "start", bold=True))


def stepped(points: Sequence[Point]) -> list[Point]:
    return [*points[:1], *(corner for (_, y), after in pairwise(points) for corner in ((after[0], y), after))]


def left_margin(y_span: Span) -> float:
    return 32 + max(20.0, *(text_width(tick_text(value), 11) for value in ticks(*y_span)))


def legend(drawing: Drawing, entries: Iterable[tuple[str, str]], left: float = MARGIN) -> None:
    """Put (name, colour) pairs above the drawing, on as many lines as they need."""
    placed, x, row = [], left, 0
    for name, colour in entries:
        name = clipped(name, 260, 12)
        width = 36 + text_width(name, 12)
        if x + width > drawing.width and x > left:
            x, row = left, row + 1
        placed.append((x, row, name, colour))
        x += width
    drawing.headroom += 20 * (row + 1) + 4
    for x, row, name, colour in placed:
        y = 14 + 20 * row - drawing.headroom
        drawing.add(Box(x, y - 6, 12, 12, colour, radius=2), Label(x + 17, y, name, anchor="start"))


def heading(drawing: Drawing, title: str, subtitle: str = "") -> Drawing:
    """Put a heading above everything else, for a chart that stands alone."""
    width = drawing.width - 2 * MARGIN
    lines = wrapped(subtitle, width, 13, 6)
    drawing.headroom += 50 + 18 * len(lines)
    top = -drawing.headroom
    drawing.add(Label(MARGIN, top + 26, clipped(title, width * 0.92, 20), 20, anchor="start", bold=True))
    drawing.add(*(Label(MARGIN, top + 51 + 18 * row, text, 13, MUTED, "start") for row, text in enumerate(lines)))
    return drawing


def notice(title: str, text: str) -> Drawing:
    """What stands in for a chart that has nothing to show."""
    return Drawing(title, height=64, shapes=[Label(MARGIN, 32, text, 13, MUTED, "start")])


def _share(value: float, span: Span) -> float:
    low, high = span
    return (value - low) / (high - low) if high > low else 0.5
