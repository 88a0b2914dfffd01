"""A chosen sequence in each of its file formats."""

from alb_opt.assembly_plans.limits import LIMITS, in_words
from alb_opt.assembly_plans.product import MEASURES, Product
from alb_opt.assembly_plans.report.convergence import dual_drawing
from alb_opt.assembly_plans.report.tree import tool_colours, tree_drawing
from alb_opt.assembly_plans.result import SequenceResult
from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown
from alb_opt.drawing.axes import heading
from alb_opt.drawing.svg import to_svg
from alb_opt.formats.writing import json_bytes, render_line

SEQUENCE_FORMATS = ("json", "csv", "html", "svg")


def render_sequence(product: Product, result: SequenceResult, format: str, *, keep_order: bool = False) -> bytes:
    """``csv`` is the task table that `solve` balances, with `keep_order` as in `SequenceResult.to_line`."""
    title = product.name or "Product"
    if format == "json":
        return json_bytes(result.to_dict())
    if format == "csv":
        return render_line(result.to_line(keep_order=keep_order), "csv")
    if format == "svg":
        return to_svg(heading(tree_drawing(result.steps), title, result.verdict)).encode()
    if format == "html":
        return _page(title, product, result).encode()
    raise InputError(f"a sequence is written as {', '.join(SEQUENCE_FORMATS)}, not as {format!r}")


def _page(title: str, product: Product, result: SequenceResult) -> str:
    from alb_opt.report.html import render  # Only a page needs Jinja.

    return render(
        "sequence.html",
        title=title,
        product=product,
        result=result,
        figures=_figures(result),
        measures=[name for name in MEASURES if result.totals.get(name) or name == result.minimize],
        colours=tool_colours(result.steps),
        tree=tree_drawing(result.steps),
        dual=dual_drawing(result),
        in_words=in_words,
    )


def _figures(result: SequenceResult) -> list[tuple[str, str, str]]:
    figures = []
    if result.objective is not None:
        figures.append((f"Total {result.minimize}", shown(result.objective), f"{len(result.steps)} steps"))
    if result.lower_bound is not None:
        figures.append(
            ("Lower bound", shown(result.lower_bound), "" if result.gap is None else f"gap {result.gap:.2%}")
        )
    for name in LIMITS:
        if (total := result.totals.get(name)) is not None:
            limit = result.limits.in_force.get(name)
            figures.append((in_words(name), shown(total), "no limit" if limit is None else f"at most {shown(limit)}"))
    return figures
