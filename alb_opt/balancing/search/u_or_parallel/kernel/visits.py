"""A visit to a marking on a U-line or with parallel stations: what the best-first search asks of this enumerator.

A level is a number of workers, so a station with k copies leads k levels on. For U-lines, see Li, Kucukkoc and Zhang
(2018), "Branch, bound and remember algorithm for U-shaped assembly line balancing problem", Computers & Industrial
Engineering 124, 24-35.
"""

from alb_opt.balancing.search.kernel.arrays import Net, Tree
from alb_opt.balancing.search.kernel.best_first import driver
from alb_opt.balancing.search.kernel.compiled import entry_point, inlined
from alb_opt.balancing.search.u_or_parallel.kernel.arrays import ShapeStation
from alb_opt.balancing.search.u_or_parallel.kernel.loads import enumerate_loads
from alb_opt.balancing.search.u_or_parallel.kernel.opening import prepare_loads, survey

_REVISIT_PENALTY = 0.02


@inlined
def _open_marking(net: Net, tree: Tree, station: ShapeStation, node: int) -> bool:
    if not survey(net, tree, station, node):
        return False
    prepare_loads(net, tree, station, node)
    return True


@inlined
def _fire(net: Net, tree: Tree, station: ShapeStation, slot: int, node: int) -> None:
    filling, parent = station.filling[0], tree.nodes[node].parent
    for word in range(filling.words):
        tree.markings[node, word] = tree.markings[parent, word] | station.kept_loads[slot, word]
    if net.numbers_stations:
        tree.markings[node, filling.words] = filling.number + 1


@inlined
def _add_a_copy(net: Net, tree: Tree, station: ShapeStation) -> bool:
    if station.filling[0].copies == net.most_copies:
        return False
    station.filling[0].copies += 1
    prepare_loads(net, tree, station, tree.cursor[0].node)
    return True


@inlined
def _revisit_penalty(tree: Tree, station: ShapeStation) -> float:
    return float(_REVISIT_PENALTY * (tree.nodes[tree.cursor[0].node].effort + 1))


_advance = driver(_open_marking, enumerate_loads, _fire, _add_a_copy, _revisit_penalty)


@entry_point
def advance(net: Net, tree: Tree, station: ShapeStation, steps: int, last_round: int) -> int:
    return _advance(net, tree, station, steps, last_round)
