"""Enumerating a station's loads, depth first: the longest free task that fits is taken, and then left out.

Taking a task only ever frees others, so every load comes up, and only once.
"""

from alb_opt.balancing.search.kernel import bits, fitting
from alb_opt.balancing.search.kernel.arrays import Net, Tree
from alb_opt.balancing.search.kernel.compiled import inlined
from alb_opt.balancing.search.kernel.kept import FEW_LOADS, is_worth_keeping, keep, seek_fuller_loads
from alb_opt.balancing.search.u_or_parallel.kernel.arrays import ShapeStation
from alb_opt.balancing.search.u_or_parallel.kernel.opening import allowed_row, workers_left


@inlined
def enumerate_loads(net: Net, tree: Tree, station: ShapeStation, most_steps: int) -> int:
    """Go on from where the last call ended. Returns the steps taken; the depth is −1 once all loads are seen."""
    filling = station.filling[0]
    depth, steps = filling.depth, 0
    while depth >= 0 and steps < most_steps:
        steps += 1
        frame = station.frames[depth]
        if min(frame.most_idle, filling.most_idle) >= 0:
            task = _longest_alive(net, station, depth)
            if task >= 0 and _is_promising(net, station, depth, task):
                bits.remove(station.alive, depth, task)
                if _fits(net, station, depth, task):
                    _take(net, station, depth, task)
                    depth += 1
                continue
            if task < 0 and frame.idle <= min(frame.most_idle, filling.most_idle):
                steps += 2
                _consider(net, tree, station, depth)
        depth -= 1
        if depth >= 0:
            _put_back(net, station, depth)
    filling.depth = depth
    return steps


@inlined
def _longest_alive(net: Net, station: ShapeStation, depth: int) -> int:
    """Among the tasks that are no longer than the idle time, or −1."""
    idle = station.frames[depth].idle
    first, beyond = 0, len(net.times)
    while first < beyond:
        middle = (first + beyond) >> 1
        if net.times[middle] > idle:
            first = middle + 1
        else:
            beyond = middle
    mask = -1 << (first & 63)
    for index in range(first >> 6, station.alive.shape[1]):
        word = station.alive[depth, index] & mask
        if word:
            return int(bits.lowest(index, word))
        mask = -1
    return -1


@inlined
def _is_promising(net: Net, station: ShapeStation, depth: int, task: int) -> bool:
    """Whether tasks up to this one's length might beat a kept load. A visit that is cut short anyway may guess."""
    filling, frame = station.filling[0], station.frames[depth]
    return not filling.cut_short or is_worth_keeping(station, frame.score + frame.idle * net.score_rates[task])


@inlined
def _fits(net: Net, station: ShapeStation, depth: int, task: int) -> bool:
    """Going by everything but the first model's time."""
    if not net.constrained[task]:
        return True
    if len(net.conflicts):
        for earlier in range(depth):
            if bits.has(net.conflicts, task, station.frames[earlier].taken):
                return False
    return fitting.fits(net.rules, station.usage, depth, task)


@inlined
def _take(net: Net, station: ShapeStation, depth: int, task: int) -> None:
    frame, deeper = station.frames[depth], station.frames[depth + 1]
    frame.taken = task
    frame.enters = not station.missing_before[task]
    deeper.idle = frame.idle - net.times[task]
    deeper.most_idle = frame.most_idle
    deeper.score = frame.score + net.scores[task]
    for index in range(station.free.shape[1]):
        station.free[depth + 1, index] = station.free[depth, index]
        station.alive[depth + 1, index] = station.alive[depth, index]
    bits.remove(station.free, depth + 1, task)
    # A task that was free on its other side already has been tried or taken, or is still alive.
    for arc in range(net.output_start[task], net.output_start[task + 1]):
        later = net.outputs[arc]
        station.missing_before[later] -= 1
        if not station.missing_before[later] and station.missing_after[later]:
            _set_free(net, station, depth + 1, later)
    if net.is_u:
        for arc in range(net.input_start[task], net.input_start[task + 1]):
            earlier = net.inputs[arc]
            station.missing_after[earlier] -= 1
            if not station.missing_after[earlier] and station.missing_before[earlier]:
                _set_free(net, station, depth + 1, earlier)
    fitting.join(net.rules, station.usage, depth, task, depth + 1)


@inlined
def _set_free(net: Net, station: ShapeStation, depth: int, task: int) -> None:
    if bits.has(net.allowed, allowed_row(net, station), task):
        bits.add(station.free, depth, task)
        bits.add(station.alive, depth, task)


@inlined
def _put_back(net: Net, station: ShapeStation, depth: int) -> None:
    """Undo the take at this depth, and go on without that task."""
    frame = station.frames[depth]
    task = frame.taken
    for arc in range(net.output_start[task], net.output_start[task + 1]):
        station.missing_before[net.outputs[arc]] += 1
    if net.is_u:
        for arc in range(net.input_start[task], net.input_start[task + 1]):
            station.missing_after[net.inputs[arc]] += 1
    if not net.constrained[task]:
        # A load that ends with room for this task is not maximal: the task could move up from any later station.
        frame.most_idle = min(frame.most_idle, net.times[task] - 1)


@inlined
def _consider(net: Net, tree: Tree, station: ShapeStation, depth: int) -> None:
    """Nothing more fits: keep the load unless a bound or a pruning rule speaks against it."""
    filling, frame = station.filling[0], station.frames[depth]
    if filling.cut_short and not is_worth_keeping(station, frame.score):
        return
    # Only a pin can make it worth while to leave a station empty.
    if not depth and filling.number >= len(net.allowed) - 1:
        return
    if net.has_constraints and (_has_room_for_constrained(net, station, depth) or _has_spare_copy(net, station, depth)):
        return
    if _takes_enough(net, tree, station, depth) and not _is_dominated(net, station, depth):
        _keep(station, depth)


@inlined
def _has_room_for_constrained(net: Net, station: ShapeStation, depth: int) -> bool:
    """For a constrained task, idle time alone does not show whether it could still be added."""
    for index in range(station.free.shape[1]):
        word = station.free[depth, index]
        while word:
            task = bits.lowest(index, word)
            word &= word - 1
            if net.times[task] <= station.frames[depth].idle and _fits(net, station, depth, task):
                return True
    return False


@inlined
def _has_spare_copy(net: Net, station: ShapeStation, depth: int) -> bool:
    longest = station.frames[0].idle - station.frames[depth].idle
    for model in range(net.other_models):
        longest = max(longest, station.usage[depth * len(net.rules.limits) + model] - station.usage[model])
    copies = station.filling[0].copies
    return bool(copies > 1 and longest <= (copies - 1) * net.cycle)


@inlined
def _takes_enough(net: Net, tree: Tree, station: ShapeStation, depth: int) -> bool:
    """Whether every packing bound lets the workers after this station do the other tasks."""
    filling = station.filling[0]
    later = workers_left(net, tree, filling.level + filling.copies, filling.number + 1)
    for column in range(len(net.price_limits)):
        excess = station.prices_left[column] - later * net.price_limits[column]
        if excess > 0:
            for earlier in range(depth):
                excess -= net.prices[station.frames[earlier].taken, column]
            if excess > 0:
                return False
    return True


@inlined
def _is_dominated(net: Net, station: ShapeStation, depth: int) -> bool:
    """Jackson's rule, within one leg: whether a free task that is no shorter could take the place of a member.

    Follow the workpiece. A task that is free for the entry leg stands somewhere after a member on that leg. If it has
    all the member's followers, they stand later still, so the two can trade places. The exit leg is the mirror image.
    Each trade brings a lower number into this station, so trades cannot go round in a circle.
    """
    if not len(net.dominators):
        return False
    idle = station.frames[depth].idle
    for earlier in range(depth):
        member, enters = station.frames[earlier].taken, station.frames[earlier].enters
        for index in range((member >> 6) + 1):
            word = station.free[depth, index]
            word &= net.dominators[member, index] if enters else net.exit_dominators[member, index]
            while word:
                task = bits.lowest(index, word)
                word &= word - 1
                missing = station.missing_before[task] if enters else station.missing_after[task]
                if not missing and net.times[task] - net.times[member] <= idle:
                    return True
    return False


@inlined
def _keep(station: ShapeStation, depth: int) -> None:
    filling = station.filling[0]
    was_full = filling.kept == filling.most_kept
    keep(station, depth)
    if was_full and filling.most_kept > FEW_LOADS:
        # A visit that keeps many loads takes them as they come.
        filling.most_idle = -1
    elif filling.cut_short and filling.kept == filling.most_kept:
        seek_fuller_loads(station)
