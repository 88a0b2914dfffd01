"""Showing that no assembly sequence keeps some limits, by taking the product apart in every way."""

from collections.abc import Mapping
from fractions import Fraction
from operator import add, gt, le

from alb_opt.assembly_plans.product import Product, Subassembly
from alb_opt.checking.effort import Effort, UnfinishedError
from alb_opt.core.exact import common_unit

_STEPS = 3_000_000

Totals = tuple[int, ...]


def rules_out(product: Product, limits: Mapping[str, Fraction], effort: Effort) -> bool:
    """Whether every sequence passes one of the limits on its totals. False proves nothing."""
    spend, names = effort.steps(_STEPS), [name for name in limits if name != "tool_changes"]
    try:
        spend(20 * len(product.usable))
        units = {name: common_unit(getattr(operation, name) for operation in product.usable) for name in names}
        most = (limits.get("tool_changes", 0) // 1, *(limits[name] // units[name] for name in names))
        own = {op.id: (0, *(getattr(op, name) // units[name] for name in names)) for op in product.usable}
        least: dict[Subassembly, Totals] = {}
        for made, makers in product.makers.items():
            ways = [_sum(own[maker.id], *(least[part] for part in maker.inputs if part in least)) for maker in makers]
            least[made] = tuple(map(min, zip(*ways, strict=True)))
        # A state is the subassemblies that are yet to be made, the tool that is used after them, and the totals so far.
        states: list[tuple[frozenset[Subassembly], str | None, Totals]] = [
            (frozenset([product.whole]), None, (0,) * len(most))
        ]
        met: dict[tuple[frozenset[Subassembly], str | None], list[Totals]] = {}
        while states:
            pieces, tool, totals = states.pop()
            if not pieces:
                return False
            # The order matters for tool changes alone.
            for piece in pieces if "tool_changes" in limits else [min(pieces, key=min)]:
                for maker in product.makers[piece]:
                    is_change = "tool_changes" in limits and piece != product.whole and maker.tool != tool
                    after = tuple(map(add, totals, (is_change, *own[maker.id][1:])))
                    rest = pieces - {piece} | {part for part in maker.inputs if part in least}
                    spend(6 + len(rest))
                    if any(map(gt, _sum(after, *map(least.__getitem__, rest)), most)):
                        continue
                    others = met.setdefault((rest, maker.tool if "tool_changes" in limits else None), [])
                    spend(10 + len(others))
                    if not any(all(map(le, other, after)) for other in others):
                        others.append(after)
                        states.append((rest, maker.tool, after))
    except UnfinishedError:
        return False
    return True


def _sum(*parts: Totals) -> Totals:
    return tuple(map(sum, zip(*parts, strict=True)))
