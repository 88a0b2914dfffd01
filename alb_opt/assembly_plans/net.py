"""A product's AND/OR graph as a Petri net.

Yee and Ventura (1999), "A Petri net model to determine optimal assembly sequences with assembly operation
constraints", Journal of Manufacturing Systems 18(3).
"""

from alb_opt.assembly_plans.problem import Graph
from alb_opt.petri.net import PetriNet


def product_net(graph: Graph) -> PetriNet:
    """Places are subassemblies, transitions are operations, and tokens go from the single parts to the product."""
    product, places = graph.product, range(len(graph.places))
    return PetriNet(
        places=tuple("+".join(product.ordered(subassembly)) for subassembly in graph.places),
        transitions=tuple(operation.id for operation in product.usable),
        inputs=graph.inputs,
        outputs=tuple((place,) for place in graph.outputs),
        initial=tuple(int(place < graph.part_count) for place in places),
        final=tuple(int(place == graph.root) for place in places),
    )
