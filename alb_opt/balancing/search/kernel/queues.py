"""For each station count, a pairing heap of the nodes still to expand, the best rank on top."""

from alb_opt.balancing.search.kernel.arrays import Array, Tree
from alb_opt.balancing.search.kernel.compiled import inlined


@inlined
def push(tree: Tree, node: int) -> None:
    level = tree.nodes[node].level
    tree.nodes[node].child = tree.nodes[node].sibling = -1
    tree.heaps[level] = _meld(tree.nodes, tree.heaps[level], node)
    tree.cursor[0].waiting += 1


@inlined
def pop(tree: Tree, level: int) -> int:
    nodes, top = tree.nodes, tree.heaps[level]
    pairs, one = -1, nodes[top].child
    while one >= 0:
        other = nodes[one].sibling
        following = nodes[other].sibling if other >= 0 else -1
        pair = _meld(nodes, other, one)
        nodes[pair].sibling, pairs, one = pairs, pair, following
    root = -1
    while pairs >= 0:
        following = nodes[pairs].sibling
        root, pairs = _meld(nodes, root, pairs), following
    tree.heaps[level] = root
    tree.cursor[0].waiting -= 1
    return int(top)


@inlined
def _meld(nodes: Array, one: int, other: int) -> int:
    """`one` may be the empty heap, −1."""
    if one < 0:
        return other
    if nodes[other].rank > nodes[one].rank:
        one, other = other, one
    nodes[other].sibling, nodes[one].child = nodes[one].child, other
    return one
