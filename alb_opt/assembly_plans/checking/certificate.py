"""Working out what a sequence's Lagrange multipliers prove, in exact arithmetic and with no solver."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache

from alb_opt.assembly_plans.limits import Limits
from alb_opt.assembly_plans.product import Operation, Product, Subassembly
from alb_opt.assembly_plans.proof import SequenceCertificate
from alb_opt.core.errors import InputError
from alb_opt.core.exact import common_unit


def dual_value(product: Product, minimize: str, limits: Limits, certificate: SequenceCertificate) -> Fraction:
    """The least charge of any tree, less the limits at their multipliers. See `SequenceCertificate`."""
    multipliers = {name: price for name, price in certificate.multipliers.items() if price}
    for name, price in multipliers.items():
        if price < 0 or name not in limits.in_force:
            raise InputError(f"the multiplier for {name!r} is negative, or there is no such limit")
    per_change = multipliers.pop("tool_changes", Fraction(0))
    if per_change and certificate.part not in product.parts:
        raise InputError("a multiplier for tool changes needs one of the product's parts")
    credit = per_change * (limits.tool_changes or 0)
    for name, price in multipliers.items():
        unit = measure_unit(product, name)
        credit += price * (limits.in_force[name] // unit * unit)
    weights = multipliers if certificate.refutes else {minimize: Fraction(1), **multipliers}
    return least_charge(product, weights, per_change, certificate.part) - credit


def certified_bound(product: Product, minimize: str, limits: Limits, certificate: SequenceCertificate) -> Fraction:
    unit = measure_unit(product, minimize)
    return max(0, math.ceil(dual_value(product, minimize, limits, certificate) / unit)) * unit


def least_charge(
    product: Product, weights: Mapping[str, Fraction], per_change: Fraction = Fraction(0), part: str | None = None
) -> Fraction:
    """The cheapest tree, by a dynamic program over (subassembly, the tool that finished it)."""
    step = common_unit([per_change, *(weight * measure_unit(product, name) for name, weight in weights.items())])
    charge, change = _charging(weights, step), int(per_change / step)
    by_tool: dict[Subassembly, dict[str | None, int]] = {}
    least = {frozenset([single]): 0 for single in product.parts}

    def to_have(piece: Subassembly, next_tool: str | None) -> int:
        if len(piece) == 1 or part not in piece:
            return least[piece]
        changing = least[piece] + change
        return min(changing, by_tool[piece].get(next_tool, changing))

    for made, makers in product.makers.items():
        options = by_tool[made] = {}
        for maker in makers:
            total = charge(maker) + sum(to_have(piece, maker.tool) for piece in maker.inputs)
            options[maker.tool] = min(total, options.get(maker.tool, total))
        least[made] = min(options.values())
    return least[product.whole] * step


def _charging(weights: Mapping[str, Fraction], step: Fraction) -> Callable[[Operation], int]:
    """Charges as whole numbers of `step`, which add far faster than fractions do."""

    @cache
    def steps(name: str, numerator: int, denominator: int) -> int:
        return int(weights[name] * Fraction(numerator, denominator) / step)

    return lambda operation: sum(steps(name, *getattr(operation, name).as_integer_ratio()) for name in weights)


def measure_unit(product: Product, measure: str) -> Fraction:
    ratios = {getattr(operation, measure).as_integer_ratio() for operation in product.usable}
    return common_unit(Fraction(*ratio) for ratio in ratios)
