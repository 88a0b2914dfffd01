"""Opening a station on a marking: the bounds on what is left, and the tasks that are free.

A marking needs no legs. A task goes on the exit leg only after all its successors, so the finished predecessors of an
unfinished task are all on the entry leg, and its finished successors all on the exit leg.
"""

from alb_opt.balancing.search.kernel import bits
from alb_opt.balancing.search.kernel.arrays import Net, Tree
from alb_opt.balancing.search.kernel.best_first import allot, spend
from alb_opt.balancing.search.kernel.compiled import inlined
from alb_opt.balancing.search.u_or_parallel.kernel.arrays import ShapeStation


@inlined
def workers_left(net: Net, tree: Tree, level: int, number: int) -> int:
    """The most that a line can still add to so many workers on so many stations. Below zero, it is over a limit."""
    cursor = tree.cursor[0]
    stations, extra = cursor.most_stations - number, cursor.most_extra - (level - number)
    if extra < 0:
        return -1
    return int(min(cursor.target - level, stations * net.most_copies, stations + extra))


@inlined
def survey(net: Net, tree: Tree, station: ShapeStation, node: int) -> bool:
    """Add up the unfinished tasks. False if they cannot be done by the workers that are left."""
    filling = station.filling[0]
    filling.number = _stations_before(tree, node) if net.most_copies > 1 else filling.level
    filling.unfinished = filling.work = 0
    filling.rank = -net.copy_penalty * (filling.level - filling.number)
    for column in range(len(net.price_limits)):
        station.prices_left[column] = 0
    for index in range(station.free.shape[1]):
        word = ~tree.markings[node, index]
        while word:
            task = bits.lowest(index, word)
            word &= word - 1
            if net.deadlines[task] < filling.number:
                return False
            filling.unfinished += 1
            filling.work += net.times[task]
            filling.rank -= net.scores[task]
            for column in range(len(net.price_limits)):
                station.prices_left[column] += net.prices[task, column]
    left = workers_left(net, tree, filling.level, filling.number)
    excess = left < 1 or filling.work > left * net.cycle
    for column in range(len(net.price_limits)):
        excess |= station.prices_left[column] > left * net.price_limits[column]
    return not excess


@inlined
def prepare_loads(net: Net, tree: Tree, station: ShapeStation, node: int) -> None:
    """Set up the enumeration of the loads with `filling.copies` copies. The depth is −1 if there can be none."""
    filling, frame = station.filling[0], station.frames[0]
    later = workers_left(net, tree, filling.level + filling.copies, filling.number + 1)
    frame.idle = filling.copies * net.cycle
    frame.most_idle = min(frame.idle, frame.idle + later * net.cycle - filling.work)
    if filling.copies > 1 and not net.other_models:
        # A load that leaves a whole cycle idle needs one copy fewer.
        frame.most_idle = min(frame.most_idle, net.cycle - 1)
    frame.score = 0
    for model in range(net.other_models):
        # The time of the copies that are not built counts as used.
        station.usage[model] = net.most_copies * net.cycle - frame.idle
    filling.most_idle = frame.most_idle
    allot(tree, station, node, filling.unfinished)
    spend(tree, 4 + (len(net.times) >> 2))
    filling.depth = 0 if later >= 0 and frame.most_idle >= 0 else -1
    if filling.depth == 0:
        _find_free_tasks(net, tree, station, node)


@inlined
def allowed_row(net: Net, station: ShapeStation) -> int:
    return int(min(station.filling[0].number, len(net.allowed) - 1))


@inlined
def _stations_before(tree: Tree, node: int) -> int:
    stations = 0
    while tree.nodes[node].parent >= 0:
        node = tree.nodes[node].parent
        stations += 1
    return stations


@inlined
def _find_free_tasks(net: Net, tree: Tree, station: ShapeStation, node: int) -> None:
    for index in range(station.free.shape[1]):
        station.free[0, index] = 0
        word = ~tree.markings[node, index]
        while word:
            task = bits.lowest(index, word)
            word &= word - 1
            before, after = 0, int(not net.is_u)
            for arc in range(net.input_start[task], net.input_start[task + 1]):
                before += not bits.has(tree.markings, node, net.inputs[arc])
            if net.is_u:
                for arc in range(net.output_start[task], net.output_start[task + 1]):
                    after += not bits.has(tree.markings, node, net.outputs[arc])
            station.missing_before[task], station.missing_after[task] = before, after
            if not (before and after):
                bits.add(station.free, 0, task)
        station.free[0, index] &= net.allowed[allowed_row(net, station), index]
        station.alive[0, index] = station.free[0, index]
        # A finished task must never be freed again by a neighbour.
        word = tree.markings[node, index]
        while word and bits.lowest(index, word) < len(net.times):
            station.missing_before[bits.lowest(index, word)] = station.missing_after[bits.lowest(index, word)] = 0
            word &= word - 1
