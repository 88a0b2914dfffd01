"""The markings seen so far, in an open hash table. Markings are compared whole, never by their hash."""

from alb_opt.balancing.search.kernel import bits
from alb_opt.balancing.search.kernel.arrays import Net, Station, Tree
from alb_opt.balancing.search.kernel.compiled import inlined

SUPERSEDED = -1
"""The `effort` of a node whose marking was reached again with fewer stations."""

_MIXER = -0x61C8864680B583EB


@inlined
def remember(tree: Tree, node: int) -> bool:
    """Enter the node, unless its marking is known with as few stations. Says whether it was entered.

    That holds with pinned tasks too: after some empty stations, the known node can go on just as this one would.
    """
    place = _place_of(tree, node)
    known = tree.table[place]
    if known >= 0:
        if _is_as_good(tree, known, node):
            return False
        if _is_as_good(tree, node, known):
            tree.nodes[known].effort = SUPERSEDED
    tree.table[place] = node
    return True


@inlined
def _is_as_good(tree: Tree, node: int, other: int) -> bool:
    """Of two nodes with one marking. Where no task has a home, only the level counts."""
    return bool(tree.nodes[node].level <= tree.nodes[other].level and tree.nodes[node].stays >= tree.nodes[other].stays)


@inlined
def is_outdone(net: Net, tree: Tree, station: Station, node: int) -> bool:
    """Whether a marking is known, with as few stations, that is better by one task.

    It has finished a free task as well, or in place of one that the free task dominates (Jackson, 1956). Whatever
    finishes this marking then finishes that one, with the dominated task at the other's station. Both are of one
    class, so it is allowed there.
    """
    markings, trial = tree.markings, tree.cursor[0].nodes
    for word in range(markings.shape[1]):
        markings[trial, word] = markings[node, word]
    for number in range(station.filling[0].candidates):
        if station.heads[number] > station.times[number]:
            continue
        task = station.tasks[number]
        bits.add(markings, trial, task)
        if _is_known(tree, trial, tree.nodes[node].level):
            return True
        for index in range(task >> 6, markings.shape[1]):
            word = net.dominated[task, index] & markings[node, index]
            while word:
                bits.remove(markings, trial, bits.lowest(index, word))
                if _is_known(tree, trial, tree.nodes[node].level):
                    return True
                bits.add(markings, trial, bits.lowest(index, word))
                word &= word - 1
        bits.remove(markings, trial, task)
    return False


@inlined
def _is_known(tree: Tree, node: int, level: int) -> bool:
    known = tree.table[_place_of(tree, node)]
    return bool(known >= 0 and tree.nodes[known].level <= level)


@inlined
def _place_of(tree: Tree, node: int) -> int:
    mixed, mask = 0, len(tree.table) - 1
    for word in range(tree.markings.shape[1]):
        mixed = (mixed ^ tree.markings[node, word]) * _MIXER
        mixed ^= mixed >> 32 & 0xFFFFFFFF
    place = (mixed * _MIXER) >> 32 & mask
    while tree.table[place] >= 0 and not _same_marking(tree, node, tree.table[place]):
        place = (place + 1) & mask
    return place


@inlined
def _same_marking(tree: Tree, node: int, other: int) -> bool:
    for word in range(tree.markings.shape[1]):  # noqa: SIM110 (Numba has no generator expressions)
        if tree.markings[node, word] != tree.markings[other, word]:
            return False
    return True
