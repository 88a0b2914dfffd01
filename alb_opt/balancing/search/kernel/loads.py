"""Enumerating a station's loads, depth first: each candidate in turn is taken, and then left out.

Leaving a task out also rules out all that follow it, so the first candidate alive is always free to be taken.
"""

from alb_opt.balancing.search.kernel import bits, fitting
from alb_opt.balancing.search.kernel.arrays import Net, Station
from alb_opt.balancing.search.kernel.candidates import is_due
from alb_opt.balancing.search.kernel.compiled import inlined
from alb_opt.balancing.search.kernel.kept import is_worth_keeping, keep


@inlined
def enumerate_loads(net: Net, station: Station, most_steps: int) -> int:
    """Go on from where the last call ended. Returns the steps taken; the depth is −1 once all loads are seen."""
    filling = station.filling[0]
    depth, steps = filling.depth, 0
    while depth >= 0 and steps < most_steps:
        steps += 1
        frame = station.frames[depth]
        number = bits.first(station.alive, depth, filling.words)
        if _can_still_fill(net, station, depth, number):
            if number >= 0 and station.shortest[number] <= frame.idle:
                if _fits(net, station, depth, station.tasks[number]):
                    _take(net, station, depth, number)
                    depth += 1
                else:
                    _leave_out(net, station, depth, number)
                continue
            steps += 2
            _consider(net, station, depth)
        depth -= 1
        if depth >= 0:
            _put_back(net, station, depth)
    filling.depth = depth
    return steps


@inlined
def _can_still_fill(net: Net, station: Station, depth: int, number: int) -> bool:
    frame, filling = station.frames[depth], station.filling[0]
    lacking = frame.idle - min(frame.most_idle, filling.most_idle)
    if lacking <= 0:
        return True
    if lacking > frame.idle or lacking > frame.available:
        return False
    shift = filling.sum_shift
    return not net.checks_sums or bits.any_between(station.sums, number, lacking >> shift, frame.idle >> shift)


@inlined
def _fits(net: Net, station: Station, depth: int, task: int) -> bool:
    if net.times[task] > station.frames[depth].idle:
        return False
    if not net.constrained[task]:
        return True
    if len(net.conflicts):
        for earlier in range(depth):
            if bits.has(net.conflicts, task, station.tasks[station.frames[earlier].taken]):
                return False
    return fitting.fits(net.rules, station.usage, depth, task)


@inlined
def _take(net: Net, station: Station, depth: int, number: int) -> None:
    frame, deeper, filling = station.frames[depth], station.frames[depth + 1], station.filling[0]
    task, time = station.tasks[number], station.times[number]
    frame.taken = number
    deeper.idle = frame.idle - time
    deeper.available = frame.available - time
    deeper.most_idle = _undominated_idle(net, station, task, frame.most_idle)
    deeper.score = frame.score + station.scores[number]
    deeper.forced = frame.forced - is_due(net, station, task)
    deeper.passed = filling.passed
    for word in range(filling.words):
        station.alive[depth + 1, word] = station.alive[depth, word]
    bits.remove(station.alive, depth + 1, number)
    fitting.join(net.rules, station.usage, depth, task, depth + 1)


@inlined
def _undominated_idle(net: Net, station: Station, task: int, most_idle: int) -> int:
    """With this much idle time or less, no task that was passed over can take the place of `task`."""
    for index in range((task >> 6) + 1):
        word = net.dominators[task, index] & station.passed[0, index]
        while word:
            most_idle = min(most_idle, net.times[bits.lowest(index, word)] - net.times[task] - 1)
            word &= word - 1
    return most_idle


@inlined
def _put_back(net: Net, station: Station, depth: int) -> None:
    """Undo the take at this depth, and go on without that task."""
    frame, filling = station.frames[depth], station.filling[0]
    while filling.passed > station.frames[depth + 1].passed:
        filling.passed -= 1
        bits.remove(station.passed, 0, station.passed_tasks[filling.passed])
    task = station.tasks[frame.taken]
    # A task whose home is yet to come may wait for it, even if there is room here.
    if net.homes[task] <= filling.level:
        station.passed_tasks[filling.passed] = task
        filling.passed += 1
        bits.add(station.passed, 0, task)
        if net.keeps_maximal and not net.constrained[task]:
            # A load that ends with room for this task is not maximal: a candidate is allowed here, so it can move up.
            frame.most_idle = min(frame.most_idle, net.times[task] - 1)
    _leave_out(net, station, depth, frame.taken)


@inlined
def _leave_out(net: Net, station: Station, depth: int, number: int) -> None:
    frame, filling = station.frames[depth], station.filling[0]
    if is_due(net, station, station.tasks[number]):
        # No load without it will do.
        frame.most_idle = -1
    lost = 0
    for index in range(number >> 6, filling.words):
        word = station.alive[depth, index] & station.after[number, index]
        station.alive[depth, index] ^= word
        while word:
            lost += station.times[bits.lowest(index, word)]
            word &= word - 1
    frame.available -= lost


@inlined
def _consider(net: Net, station: Station, depth: int) -> None:
    """Nothing more fits: keep the load unless a bound or a pruning rule speaks against it."""
    frame, filling = station.frames[depth], station.filling[0]
    if depth == 0 or frame.forced or frame.idle > min(frame.most_idle, filling.most_idle):
        return
    if filling.cut_short and not is_worth_keeping(station, frame.score):
        return
    if _takes_enough(net, station, depth) and not (
        net.keeps_maximal and _has_room_for_constrained(net, station, depth)
    ):
        keep(station, depth)


@inlined
def _takes_enough(net: Net, station: Station, depth: int) -> bool:
    """Whether every packing bound lets the other tasks fit into the stations after this one."""
    columns, short = len(net.price_limits), False
    for column in range(columns):
        station.shortfalls[1, column] = station.shortfalls[0, column]
    for earlier in range(depth):
        task = station.tasks[station.frames[earlier].taken]
        for column in range(columns):
            station.shortfalls[1, column] -= net.prices[task, column]
    for column in range(columns):
        short |= station.shortfalls[1, column] > 0
    return not short


@inlined
def _has_room_for_constrained(net: Net, station: Station, depth: int) -> bool:
    """For a constrained task, idle time alone does not show whether it could still be added."""
    if not net.has_constraints:
        return False
    for height in range(station.filling[0].passed):  # noqa: SIM110 (Numba has no generator expressions)
        if _fits(net, station, depth, station.passed_tasks[height]):
            return True
    return False
