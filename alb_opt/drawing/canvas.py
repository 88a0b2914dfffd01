"""A drawing on matplotlib axes. Only this file imports matplotlib."""

from functools import cache
from typing import Literal
from unicodedata import east_asian_width

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyBboxPatch, PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.text import Text

from alb_opt.drawing.lettering import printable
from alb_opt.drawing.marks import FONTS, Anchor, Area, Box, Dot, Drawing, Label, Mark, Stroke, bends, marks

PIXELS_PER_INCH = 96
POINTS_PER_INCH = 72
FALLBACK_FONTS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "PingFang SC"),
    *("Hiragino Sans", "Apple SD Gothic Neo", "WenQuanYi Micro Hei", "Arial Unicode MS"),
)
"""A browser finds a font for Chinese, Japanese or Korean by itself. Matplotlib must be told."""
ALIGNMENTS: dict[Anchor, Literal["left", "center", "right"]] = {"start": "left", "middle": "center", "end": "right"}


def draw(drawing: Drawing, ax: Axes | None = None) -> Axes:
    """The drawing keeps its proportions, and its text is sized for the axes as they are now."""
    if ax is None:
        from matplotlib import pyplot

        inches = drawing.width / PIXELS_PER_INCH, (drawing.height + drawing.headroom) / PIXELS_PER_INCH
        ax = pyplot.figure(figsize=inches, facecolor="white").add_axes((0, 0, 1, 1))
    ax.set(xlim=(0, drawing.width), ylim=(drawing.height, -drawing.headroom), aspect="equal")
    ax.set_axis_off()
    ax.apply_aspect()
    points_per_pixel = ax.bbox.width / ax.figure.dpi * POINTS_PER_INCH / drawing.width
    for mark in marks(drawing.shapes):
        artist = _artist(mark, points_per_pixel)
        artist.set(zorder=1, in_layout=False)
        ax.add_artist(artist)
    return ax


def _artist(mark: Mark, scale: float) -> Artist:
    match mark:
        case Box():
            return FancyBboxPatch(
                (mark.x, mark.y),
                mark.width,
                mark.height,
                f"round,pad=0,rounding_size={mark.radius}",
                facecolor=mark.fill or "none",
                edgecolor=mark.stroke or "none",
                linewidth=mark.stroke_width * scale,
            )
        case Dot():
            edge = mark.stroke or "none"
            return Circle((mark.x, mark.y), mark.radius, facecolor=mark.fill, edgecolor=edge, linewidth=scale)
        case Stroke():
            style = "dashed" if mark.dashed else "solid"
            return PathPatch(_path(mark), fill=False, color=mark.colour, linewidth=mark.width * scale, linestyle=style)
        case Area():
            return Polygon(mark.points, facecolor=mark.fill, linewidth=0)
        case Label():
            return Text(
                *mark.baseline,
                printable(mark.text),
                color=mark.colour,
                fontfamily=_fonts(wide=any(east_asian_width(letter) in "WF" for letter in mark.text)),
                fontsize=mark.size * scale,
                fontweight="bold" if mark.bold else "normal",
                horizontalalignment=ALIGNMENTS[mark.anchor],
                rotation=90 if mark.upright else 0,
                rotation_mode="anchor",
                parse_math=False,
                usetex=False,
            )


def _path(stroke: Stroke) -> Path:
    if not stroke.curved:
        return Path(stroke.points)
    controls = [point for bend in bends(stroke.points) for point in bend]
    return Path([stroke.points[0], *controls], [Path.MOVETO, *[Path.CURVE4] * len(controls)])


@cache
def _fonts(*, wide: bool) -> list[str]:
    """Matplotlib warns about each family that is not installed. The last of `FONTS` comes with it."""
    installed = set(font_manager.get_font_names())
    return [family for family in (*FONTS, *(FALLBACK_FONTS if wide else ())) if family in installed]
