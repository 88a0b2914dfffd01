"""Replaying a firing sequence on the user's own product."""

from collections.abc import Sequence

from alb_opt.core.exact import shown
from alb_opt.core.sequencing.limits import Limits, in_words
from alb_opt.core.sequencing.product import Product
from alb_opt.core.sequencing.step import describe_steps, total_steps


def sequence_faults(product: Product, limits: Limits, sequence: Sequence[str]) -> list[str]:
    """Why the operations, in this order, do not build the product within the limits. Empty if they do."""
    on_hand = {frozenset([part]) for part in product.parts}
    for number, name in enumerate(sequence, 1):
        if (operation := product.by_id.get(name)) is None:
            return [f"step {number} is the unknown operation {name!r}"]
        if missing := [piece for piece in operation.inputs if piece not in on_hand]:
            return [f"step {number}, operation {name!r}, needs {product.label(missing[0])}, which is not at hand"]
        on_hand = on_hand - set(operation.inputs) | {operation.output}
    if on_hand != {product.whole}:
        return [f"the sequence ends with {len(on_hand)} separate pieces, not with the product"]
    totals = total_steps(describe_steps(product, [product.by_id[name] for name in sequence]))
    return [
        f"the total of {in_words(name)} is {shown(total, 8)}, above the limit of {shown(limit, 8)}"
        for name, limit in limits.in_force.items()
        if (total := totals[name]) is not None and total > limit
    ]
