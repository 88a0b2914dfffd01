"""Ordering the operations of one assembly tree so as to save tool changes."""

from alb_opt.assembly_plans.problem import Graph, Plan
from alb_opt.core.precedence import members


def order_by_tool(graph: Graph, tree: Plan, width: int = 16) -> Plan:
    """A firing order with few tool changes: the fewest, unless more than `width` markings had to be kept at once.

    It never pays to put a tool down while it has work to do, so only the order of the tools is searched.
    """
    operations = sorted(tree)
    maker = {graph.outputs[operation]: 1 << index for index, operation in enumerate(operations)}
    by_tool: dict[int, list[tuple[int, int]]] = {}
    for index, operation in enumerate(operations):
        needs = sum(maker.get(place, 0) for place in graph.inputs[operation])
        by_tool.setdefault(graph.tools[operation], []).append((1 << index, needs))

    everything = (1 << len(operations)) - 1
    came_from, frontier = {0: 0}, [0]
    while everything not in came_from:
        reached = []
        for before in frontier:
            for work in by_tool.values():
                done = before
                for bit, needs in work:
                    if done & needs == needs:
                        done |= bit
                if done not in came_from:
                    came_from[done] = before
                    reached.append(done)
        frontier = sorted(reached, key=int.bit_count, reverse=True)[:width]

    order: list[int] = []
    done = everything
    while done:
        order[:0] = (operations[index] for index in members(done & ~came_from[done]))
        done = came_from[done]
    return tuple(order)
