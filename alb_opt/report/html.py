"""Filling the page templates. Every value is escaped; a chart goes in through the `chart` filter."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from alb_opt import __version__
from alb_opt.core.exact import shown
from alb_opt.core.phrases import counted
from alb_opt.core.units import brief
from alb_opt.drawing import palette
from alb_opt.drawing.lettering import printable
from alb_opt.drawing.marks import Drawing
from alb_opt.drawing.svg import to_svg


def render(template: str, **context: object) -> str:
    """A self-contained page from a template that extends ``base.html``."""
    return printable(_environment().get_template(template).render(context))


def _chart(chart: Drawing) -> Markup:
    """`to_svg` escapes the user's text."""
    return Markup(to_svg(chart))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("alb_opt.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(chart=_chart, shown=shown, brief=brief, counted=counted, percent="{:.1%}".format)
    environment.globals.update(palette=palette, version=__version__)
    return environment
