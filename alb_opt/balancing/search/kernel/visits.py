"""A visit to a marking on a straight line: what the best-first search asks of this enumerator of loads."""

from alb_opt.balancing.search.kernel import bits, queues
from alb_opt.balancing.search.kernel.arrays import Net, Station, Tree
from alb_opt.balancing.search.kernel.best_first import allot, driver, spend
from alb_opt.balancing.search.kernel.candidates import open_station, prepare_loads
from alb_opt.balancing.search.kernel.compiled import entry_point, inlined
from alb_opt.balancing.search.kernel.kept import seek_fuller_loads
from alb_opt.balancing.search.kernel.loads import enumerate_loads
from alb_opt.balancing.search.kernel.memory import is_outdone

_URGENCY = 0.2
"""What a task that fills a station adds to its score at its deadline. Before that it adds less."""
_STATIONS_TO_HALF_URGENCY = 8


@inlined
def _open_marking(net: Net, tree: Tree, station: Station, node: int) -> bool:
    cursor, filling = tree.cursor[0], station.filling[0]
    filling.stations_left = cursor.target - filling.level
    if filling.stations_left < 1 or not open_station(net, station, tree.markings, node):
        return False
    if not filling.candidates:
        _leave_empty(tree, node)
        return False
    spend(tree, filling.candidates * (2 + 2 * net.compares_markings))
    if net.compares_markings and is_outdone(net, tree, station, node):
        return False
    if net.has_pins or net.stay_bonus:
        _add_preferences(net, tree, station, node)
        spend(tree, len(net.times) >> 3)
    prepare_loads(net, station)
    spend(tree, filling.candidates * (station.sums.shape[1] >> 3))
    # With more candidates than the station has room for, some loads go unlisted, and a proof is out of reach.
    cursor.lost |= len(station.tasks) < len(net.times) and filling.candidates == len(station.tasks)
    allot(tree, station, node, 0)
    return True


@inlined
def _leave_empty(tree: Tree, node: int) -> None:
    """No free task is allowed at this station, so the marking itself moves on to the next.

    A child with the same marking would be cut off by the memory of its own parent. No other station is left empty,
    as a free task that is allowed there could move up into it.
    """
    tree.nodes[node].level += 1
    queues.push(tree, node)


@inlined
def _add_preferences(net: Net, tree: Tree, station: Station, node: int) -> None:
    """A task scores more as its deadline nears, and more at its home. That steers the search, and cuts nothing off."""
    filling = station.filling[0]
    filling.rank += net.stay_bonus * tree.nodes[node].stays
    for index in range(tree.markings.shape[1]):
        word = ~tree.markings[node, index]
        while word:
            task = bits.lowest(index, word)
            word &= word - 1
            ahead = max(0, net.deadlines[task] - filling.level)
            bonus = _URGENCY * net.times[task] / (net.cycle * (1 + ahead / _STATIONS_TO_HALF_URGENCY))
            filling.rank -= bonus
            if net.homes[task] == filling.level:
                bonus += net.stay_bonus * net.stays[task]
            elif net.homes[task] > filling.level:
                # The rank counts it as staying, until it is taken early.
                filling.rank += net.stay_bonus * net.stays[task]
                bonus -= net.stay_bonus * net.stays[task]
            if station.numbers[task] >= 0:
                station.scores[station.numbers[task]] += bonus


@inlined
def _list_loads(net: Net, tree: Tree, station: Station, most_steps: int) -> int:
    steps = enumerate_loads(net, station, most_steps)
    if station.filling[0].cut_short and not net.stay_bonus:
        seek_fuller_loads(station)
    return steps


@inlined
def _fire(net: Net, tree: Tree, station: Station, slot: int, node: int) -> None:
    child, filling = tree.nodes[node], station.filling[0]
    child.stays = tree.nodes[child.parent].stays
    for word in range(tree.markings.shape[1]):
        tree.markings[node, word] = tree.markings[child.parent, word]
    for index in range(filling.words):
        load = station.kept_loads[slot, index]
        while load:
            task = station.tasks[bits.lowest(index, load)]
            load &= load - 1
            bits.add(tree.markings, node, task)
            if net.stay_bonus and net.homes[task] == filling.level:
                child.stays += net.stays[task]


@inlined
def _add_no_copy(net: Net, tree: Tree, station: Station) -> bool:
    return False


@inlined
def _revisit_penalty(tree: Tree, station: Station) -> float:
    """By how much the loads that are left over are worse than the best."""
    best = 0.0
    for place in range(station.filling[0].kept):
        best = max(best, station.kept[place].score)
    return (best - station.kept[0].score if station.filling[0].kept else 0.1) + 0.01


_advance = driver(_open_marking, _list_loads, _fire, _add_no_copy, _revisit_penalty)


@entry_point
def advance(net: Net, tree: Tree, station: Station, steps: int, last_round: int) -> int:
    return _advance(net, tree, station, steps, last_round)
