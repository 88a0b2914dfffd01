"""A product's net as PNML, and its 0-1 model as LP or MPS."""

from alb_opt.assembly_plans.limits import Limits
from alb_opt.assembly_plans.net import product_net
from alb_opt.assembly_plans.problem import Graph, SequenceProblem
from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.solving.model import SequenceModel
from alb_opt.core.budget import Budget
from alb_opt.core.errors import InputError
from alb_opt.formats.pnml import to_pnml
from alb_opt.mip.program import OverBudgetError
from alb_opt.mip.text import program_text

PRODUCT_EXPORTS = ("lp", "mps", "pnml")


def export_product(product: Product, format: str, *, minimize: str = "time", limits: Limits | None = None) -> bytes:
    """The model's optimum is the least time or cost within `limits`, which by default are the product's own."""
    if format not in PRODUCT_EXPORTS:
        raise InputError(f"a product is exported as {', '.join(PRODUCT_EXPORTS)}, not as {format!r}")
    if format == "pnml":
        return to_pnml(product_net(Graph(product)))
    product.check_objective(minimize)
    limits = product.limits if limits is None else limits
    problem = SequenceProblem.scale(Graph(product), minimize, limits)
    try:
        model = SequenceModel(problem, budget=Budget())
    except OverBudgetError:
        raise InputError("the 0-1 model is too large to export; allow fewer tool changes, or any number") from None
    comments = (f"Assembly sequence of least total {minimize}: {product.name}", f"Limits: {limits}")
    text = program_text(model.program, "lp" if format == "lp" else "mps", comments=comments, unit=problem.cost.unit)
    return text.encode()
