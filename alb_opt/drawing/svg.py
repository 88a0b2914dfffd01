"""A drawing as SVG that scales, and that a page with a strict content security policy can embed: it has no CSS."""

from collections.abc import Iterable
from html import escape

from alb_opt.drawing.lettering import printable
from alb_opt.drawing.marks import FONTS, Area, Box, Dot, Drawing, Group, Label, Point, Shape, Stroke, bends
from alb_opt.drawing.palette import PAPER

# A parser would turn these into spaces in an attribute, and change a task's id.
_WHITESPACE = {ord(character): f"&#{ord(character)};" for character in "\t\n\r"}


def to_svg(drawing: Drawing) -> str:
    top, height = -drawing.headroom, drawing.height + drawing.headroom
    return _element(
        "svg",
        "\n".join(map(_shape, (Box(0, top, drawing.width, height, PAPER), *drawing.shapes))),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=" ".join(map(_number, (0, top, drawing.width, height))),
        role="img",
        aria_label=drawing.title,
        font_family=", ".join((*FONTS, "sans-serif")),
    )


def _shape(shape: Shape) -> str:
    match shape:
        case Box():
            return _element(
                "rect",
                x=shape.x,
                y=shape.y,
                width=shape.width,
                height=shape.height,
                rx=shape.radius or None,
                fill=shape.fill or "none",
                pointer_events=None if shape.fill else "all",
                stroke=shape.stroke,
                stroke_width=shape.stroke_width if shape.stroke else None,
            )
        case Dot():
            return _element("circle", cx=shape.x, cy=shape.y, r=shape.radius, fill=shape.fill, stroke=shape.stroke)
        case Stroke():
            return _element(
                "path",
                d=_path(shape),
                fill="none",
                stroke=shape.colour,
                stroke_width=shape.width,
                stroke_dasharray="6 4" if shape.dashed else None,
                pointer_events="none",
            )
        case Area():
            return _element("polygon", points=_points(shape.points), fill=shape.fill)
        case Label():
            return _label(shape)
        case Group():
            tooltip = _element("title", _text(shape.tooltip)) if shape.tooltip else ""
            data = {f"data-{key}": str(value) for key, value in shape.data.items()}
            group = _element("g", tooltip + "".join(map(_shape, shape.shapes)), **data)
            return _element("a", group, href=f"#{shape.anchor}") if shape.anchor else group


def _label(label: Label) -> str:
    x, y = label.baseline
    return _element(
        "text",
        _text(label.text),
        x=x,
        y=y,
        font_size=label.size,
        fill=label.colour,
        text_anchor=label.anchor,
        font_weight="bold" if label.bold else None,
        transform=f"rotate(-90 {_points([(x, y)])})" if label.upright else None,
    )


def _path(stroke: Stroke) -> str:
    if not stroke.curved:
        return f"M{_points(stroke.points)}"
    return f"M{_points(stroke.points[:1])}" + "".join(f"C{_points(bend)}" for bend in bends(stroke.points))


def _element(tag: str, content: str = "", /, **attributes: str | float | None) -> str:
    written = "".join(
        f' {name.replace("_", "-")}="{_text(value) if isinstance(value, str) else _number(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{content}</{tag}>" if content else f"<{tag}{written}/>"


def _text(text: str) -> str:
    return escape(printable(text)).translate(_WHITESPACE)


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


def _number(value: float) -> str:
    return f"{value + 0.0:.2f}".rstrip("0").rstrip(".")
