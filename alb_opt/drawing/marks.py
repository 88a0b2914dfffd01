"""What a chart is made of. `svg.to_svg` and `plotting.draw` both draw these shapes.

Lengths are pixels at full size, with y running down.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from alb_opt.drawing.palette import INK

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

CHART_WIDTH = 960
FONTS = ("Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans")


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    fill: str | None
    """None is see-through, but still takes the pointer."""
    stroke: str | None = None
    stroke_width: float = 1
    radius: float = 0


@dataclass(frozen=True)
class Dot:
    x: float
    y: float
    radius: float
    fill: str
    stroke: str | None = None


@dataclass(frozen=True)
class Stroke:
    """A line through the points. A `curved` one leaves and meets each point level."""

    points: Sequence[Point]
    colour: str
    width: float = 1
    dashed: bool = False
    curved: bool = False


@dataclass(frozen=True)
class Area:
    """A filled polygon."""

    points: Sequence[Point]
    fill: str


@dataclass(frozen=True)
class Label:
    """One line of text, centred on `y`. An `upright` one reads from bottom to top."""

    x: float
    y: float
    text: str
    size: float = 12
    colour: str = INK
    anchor: Anchor = "middle"
    bold: bool = False
    upright: bool = False

    @property
    def baseline(self) -> Point:
        drop = 0.35 * self.size
        return (self.x + drop, self.y) if self.upright else (self.x, self.y + drop)


@dataclass(frozen=True)
class Group:
    """Shapes that stand for one thing. In SVG, each entry of `data` becomes a ``data-`` attribute."""

    shapes: Sequence["Shape"]
    tooltip: str = ""
    data: Mapping[str, object] = field(default_factory=dict)
    anchor: str = ""
    """The id of the place in the same page to which a click leads."""


Mark = Box | Dot | Stroke | Area | Label
Shape = Mark | Group


@dataclass
class Drawing:
    """Shapes from back to front. The `title` is not drawn: it is what a screen reader says."""

    title: str
    width: float = CHART_WIDTH
    height: float = 340
    shapes: list[Shape] = field(default_factory=list)
    headroom: float = 0
    """Extra room above y = 0, for a heading or a legend."""

    def add(self, *shapes: Shape) -> None:
        self.shapes.extend(shapes)


def stacked(drawings: Sequence[Drawing]) -> Drawing:
    """The drawings one below the other, under the first one's title."""
    first = drawings[0]
    whole = replace(first, width=max(drawing.width for drawing in drawings), shapes=list(first.shapes))
    for drawing in drawings[1:]:
        whole.height += drawing.headroom
        whole.add(*(_lowered(shape, whole.height) for shape in drawing.shapes))
        whole.height += drawing.height
    return whole


def _lowered(shape: Shape, drop: float) -> Shape:
    if isinstance(shape, Group):
        return replace(shape, shapes=[_lowered(part, drop) for part in shape.shapes])
    if isinstance(shape, Stroke | Area):
        return replace(shape, points=[(x, y + drop) for x, y in shape.points])
    return replace(shape, y=shape.y + drop)


def marks(shapes: Sequence[Shape]) -> Iterator[Mark]:
    """The shapes with their groups undone."""
    for shape in shapes:
        if isinstance(shape, Group):
            yield from marks(shape.shapes)
        else:
            yield shape


def bends(points: Sequence[Point]) -> Iterator[tuple[Point, Point, Point]]:
    """The two control points and the end of each cubic piece of a curved stroke."""
    for (x, y), (next_x, next_y) in pairwise(points):
        middle = (x + next_x) / 2
        yield (middle, y), (middle, next_y), (next_x, next_y)
