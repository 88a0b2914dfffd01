"""Branch, bound and remember, by cyclic best-first search over the markings at station boundaries.

The method is that of Sewell and Jacobson, "A branch, bound, and remember algorithm for the simple assembly line
balancing problem", INFORMS Journal on Computing 24(3), 2012, 433–442. A marking, the set of finished tasks, is
what they call a state.

Each round goes down the line and spends an allowance of steps on the best markings of every level, like a beam whose
width grows. Unlike a beam it drops nothing: what it passes over waits for a later round. So the one search both finds
balances and, when nothing is left waiting, proves that there is none.
"""

from collections.abc import Callable

from alb_opt.balancing.search.kernel import queues
from alb_opt.balancing.search.kernel.arrays import AnyStation, Net, Tree
from alb_opt.balancing.search.kernel.compiled import inlined
from alb_opt.balancing.search.kernel.memory import SUPERSEDED, remember

PAUSED, EXHAUSTED, NEEDS_ROOM = -1, -2, -3

_STEPS_PER_CHILD = 8
_MOST_EFFORT = 20
_STEPS_AT_A_TIME = 256
"""Listing loads in runs of a fixed length keeps the outcome independent of where the search was paused."""


def driver(  # noqa: C901 (the count adds up two functions)
    open_marking: Callable[[Net, Tree, AnyStation, int], bool],
    list_loads: Callable[[Net, Tree, AnyStation, int], int],
    fire: Callable[[Net, Tree, AnyStation, int, int], None],
    add_a_copy: Callable[[Net, Tree, AnyStation], bool],
    revisit_penalty: Callable[[Tree, AnyStation], float],
) -> Callable[[Net, Tree, AnyStation, int, int], int]:
    """The search, compiled around one enumerator's parts of a visit to a marking. In the order of their calls:

    - `open_marking` sets up the listing of a node's loads, or says that the node has none worth listing;
    - `list_loads` goes on for at most so many steps and returns those taken. It ends with a depth of −1;
    - `fire` writes, at a new node, the marking to which the kept load in some slot leads;
    - `add_a_copy` sets up the listing again for a station with one more copy, if the line allows that;
    - `revisit_penalty` is the rank that the node loses if it must wait to give more loads.
    """

    @inlined
    def add_children(net: Net, tree: Tree, station: AnyStation) -> int:
        """Queue the kept loads' markings. Returns the node that has finished every task, if there is one, or −1."""
        cursor, filling = tree.cursor[0], station.filling[0]
        spend(tree, filling.kept * _STEPS_PER_CHILD)
        finished, level = -1, filling.level + filling.copies
        # The target may have been lowered since these loads were listed.
        for place in range(filling.kept if level <= cursor.target else 0):
            node, load = cursor.nodes, station.kept[place]
            child = tree.nodes[node]
            child.parent, child.level, child.effort = cursor.node, level, 0
            fire(net, tree, station, load.slot, node)
            if not net.remembers or remember(tree, node):
                cursor.nodes = cursor.indexed = node + 1
                if _is_final(net, tree, node):
                    finished = node
                else:
                    child.rank = filling.rank + load.score - net.copy_penalty * (filling.copies - 1)
                    queues.push(tree, node)
        if filling.cut_short and (filling.kept == len(station.kept) or tree.nodes[cursor.node].effort >= _MOST_EFFORT):
            # No later visit could keep more, so the other loads are left out for good.
            cursor.lost, filling.cut_short = True, False
        return finished

    @inlined
    def advance(net: Net, tree: Tree, station: AnyStation, steps: int, last_round: int) -> int:
        """Search for about so many steps, and be ready to go on. Returns a finished node, or a code below zero."""
        cursor, filling = tree.cursor[0], station.filling[0]
        end = cursor.steps + steps
        while cursor.steps < end and cursor.rounds < last_round:
            if cursor.indexed < cursor.nodes:
                remember(tree, cursor.indexed)
                cursor.indexed += 1
                cursor.steps += _STEPS_PER_CHILD
            elif cursor.node < 0:
                if not cursor.waiting:
                    return EXHAUSTED
                node = _next_node(net, tree)
                filling.level, filling.copies, filling.cut_short = cursor.level, 1, False
                if node >= 0 and open_marking(net, tree, station, node):
                    cursor.node = node
            elif filling.depth >= 0:
                taken = list_loads(net, tree, station, min(filling.steps_left, _STEPS_AT_A_TIME))
                spend(tree, taken)
                filling.steps_left -= taken
                if filling.depth >= 0 and filling.steps_left <= 0:
                    filling.depth, filling.cut_short = -1, True
            elif cursor.nodes + filling.kept >= len(tree.nodes):
                return NEEDS_ROOM
            else:
                finished = add_children(net, tree, station)
                if not add_a_copy(net, tree, station):
                    if filling.cut_short:
                        _wait_again(tree, cursor.node, revisit_penalty(tree, station))
                    cursor.node = -1
                if finished >= 0:
                    return finished
        return PAUSED

    return advance


@inlined
def spend(tree: Tree, steps: int) -> None:
    tree.cursor[0].steps += steps
    tree.credit[tree.cursor[0].level] -= steps


@inlined
def allot(tree: Tree, station: AnyStation, node: int, extra_steps: int) -> None:
    """Each time a node is taken up again it gets four times the room, so repeating it costs a third at most."""
    cursor, filling, doublings = tree.cursor[0], station.filling[0], 2 * max(0, tree.nodes[node].effort)
    filling.most_kept = min(len(station.kept), cursor.first_keep << doublings)
    filling.steps_left = (cursor.first_steps + extra_steps) << doublings
    filling.kept = 0


@inlined
def _next_node(net: Net, tree: Tree) -> int:
    """This level's best. −1 if that is superseded, or if the level has had its turn and the cursor has moved on."""
    cursor = tree.cursor[0]
    if tree.heaps[cursor.level] >= 0 and tree.credit[cursor.level] > 0:
        node = queues.pop(tree, cursor.level)
        spend(tree, 4 + (len(net.times) >> 3))
        return -1 if tree.nodes[node].effort == SUPERSEDED else node
    cursor.steps += 1
    cursor.level += 1
    if cursor.level == len(tree.heaps):
        cursor.level = 0
        cursor.rounds += 1
        cursor.allowance = min(cursor.allowance * cursor.growth, 1e12)
    tree.credit[cursor.level] = min(tree.credit[cursor.level], 0) + cursor.allowance
    return -1


@inlined
def _is_final(net: Net, tree: Tree, node: int) -> bool:
    common = -1
    for word in range((len(net.times) + 63) >> 6):
        common &= tree.markings[node, word]
    return common == -1


@inlined
def _wait_again(tree: Tree, node: int, penalty: float) -> None:
    if tree.nodes[node].effort != SUPERSEDED:
        tree.nodes[node].effort += 1
        tree.nodes[node].rank -= penalty
        queues.push(tree, node)
