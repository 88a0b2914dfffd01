"""Opening a station on a marking: the bounds on what is left, and the tasks that could stand in it."""

from alb_opt.balancing.search.kernel import bits
from alb_opt.balancing.search.kernel.arrays import MOST_SUMS, Array, Net, Station
from alb_opt.balancing.search.kernel.compiled import inlined


@inlined
def open_station(net: Net, station: Station, markings: Array, node: int) -> bool:
    """List the candidates. False if the marking cannot be finished in the stations that are left."""
    if not _survey_remaining(net, station, markings, node):
        return False
    if net.has_pins and not _meets_deadlines(net, station, markings, node):
        return False
    _find_candidates(net, station, markings, node)
    return True


@inlined
def is_due(net: Net, station: Station, task: int) -> bool:
    """Whether the task's tail or its deadline leaves it no later station than this one."""
    filling = station.filling[0]
    return bool((net.tails[task] == filling.stations_left) | (net.deadlines[task] == filling.level))


@inlined
def prepare_loads(net: Net, station: Station) -> None:
    """Set up the enumeration of an open station's loads."""
    filling, frame = station.filling[0], station.frames[0]
    _link_candidates(net, station)
    if net.checks_sums:
        _tabulate_sums(net, station)
    filling.depth = filling.passed = 0
    frame.idle = net.cycle
    frame.most_idle = filling.most_idle
    frame.score = 0
    frame.passed = 0
    for word in range(station.passed.shape[1]):
        station.passed[0, word] = 0


@inlined
def _survey_remaining(net: Net, station: Station, markings: Array, node: int) -> bool:
    """Add up the unfinished tasks. Those that are due by some station must fit into the stations up to it.

    Tasks are numbered by falling positional weight, so tails mostly fall too. Each time the tail drops, all the tasks
    before are due within the stations that the shortest tail so far leaves them.
    """
    filling = station.filling[0]
    left = filling.stations_left
    for column in range(len(net.price_limits)):
        station.shortfalls[0, column] = 0
    time = 0
    score = 0.0
    forced = 0
    least_tail = left
    for index in range(markings.shape[1]):
        word = ~markings[node, index]
        while word:
            task = bits.lowest(index, word)
            word &= word - 1
            if net.tails[task] > left:
                return False
            if net.tails[task] < least_tail:
                if time and not _fit_into(net, station, time, left - least_tail + 1):
                    return False
                least_tail = net.tails[task]
            time += net.times[task]
            score += net.scores[task]
            forced += is_due(net, station, task)
            for column in range(len(net.price_limits)):
                station.shortfalls[0, column] += net.prices[task, column]
    if not _fit_into(net, station, time, left - least_tail + 1):
        return False
    for column in range(len(net.price_limits)):
        station.shortfalls[0, column] -= (left - 1) * net.price_limits[column]
    filling.most_idle = min(net.cycle, left * net.cycle - time) if net.checks_time else net.cycle
    filling.rank = -score
    station.frames[0].forced = forced
    return True


@inlined
def _meets_deadlines(net: Net, station: Station, markings: Array, node: int) -> bool:
    """No task is overdue, and the time that is due by each station fits into the stations up to it."""
    filling = station.filling[0]
    left = filling.stations_left
    for ahead in range(left):
        station.due_times[ahead] = 0
    for index in range(markings.shape[1]):
        word = ~markings[node, index]
        while word:
            task = bits.lowest(index, word)
            word &= word - 1
            ahead = min(left - net.tails[task], net.deadlines[task] - filling.level)
            if ahead < 0:
                return False
            station.due_times[ahead] += net.times[task]
    if not net.checks_time:
        return True
    spare = 0
    for ahead in range(left):
        spare += net.cycle - station.due_times[ahead]
        # This station's idle time comes out of the time to spare before every later deadline.
        filling.most_idle = min(filling.most_idle, spare)
    return bool(filling.most_idle >= 0)


@inlined
def _fit_into(net: Net, station: Station, time: int, stations: int) -> bool:
    excess = net.checks_time and time > stations * net.cycle
    for column in range(len(net.price_limits)):
        excess |= station.shortfalls[0, column] > stations * net.price_limits[column]
    return not excess


@inlined
def _find_candidates(net: Net, station: Station, markings: Array, node: int) -> None:
    """A candidate is allowed at this station and fits into it, together with all its unfinished forerunners."""
    count = 0
    for index in range(markings.shape[1]):
        word = ~markings[node, index]
        while word:
            task = bits.lowest(index, word)
            word &= word - 1
            station.numbers[task] = -1
            if count < len(station.tasks) and _is_candidate(net, station, markings, node, task, count):
                station.numbers[task] = count
                station.tasks[count] = task
                station.times[count] = net.times[task]
                station.scores[count] = net.scores[task]
                count += 1
    station.filling[0].candidates = count
    station.filling[0].words = (count + 63) >> 6


@inlined
def _is_candidate(net: Net, station: Station, markings: Array, node: int, task: int, number: int) -> bool:
    room = net.cycle - net.times[task]
    unfinished = 0
    head = 0
    for arc in range(net.input_start[task + 1] - 1, net.input_start[task] - 1, -1):
        if not bits.has(markings, node, net.inputs[arc]):
            earlier = station.numbers[net.inputs[arc]]
            if earlier < 0 or station.heads[earlier] > room:
                return False
            unfinished += 1
            head = station.heads[earlier]
    words = station.before.shape[1]
    for word in range(words):
        station.before[number, word] = 0
    if unfinished:
        for arc in range(net.input_start[task], net.input_start[task + 1]):
            if not bits.has(markings, node, net.inputs[arc]):
                earlier = station.numbers[net.inputs[arc]]
                bits.add(station.before, number, earlier)
                for word in range((earlier >> 6) + 1):
                    station.before[number, word] |= station.before[earlier, word]
    if unfinished > 1:
        head = bits.total(station.before, number, words, station.times)
    if net.has_pins and not bits.has(net.allowed, min(station.filling[0].level, len(net.allowed) - 1), task):
        return False
    station.heads[number] = head + net.times[task]
    return bool(head <= room)


@inlined
def _link_candidates(net: Net, station: Station) -> None:
    filling = station.filling[0]
    for word in range(filling.words):
        station.alive[0, word] = 0
        for number in range(filling.candidates):
            station.after[number, word] = 0
    shortest, available = net.cycle, 0
    for number in range(filling.candidates - 1, -1, -1):
        bits.add(station.alive, 0, number)
        bits.add(station.after, number, number)
        station.shortest[number] = shortest = min(shortest, station.times[number])
        available += station.times[number]
        for index in range(filling.words):
            word = station.before[number, index]
            while word:
                bits.add(station.after, bits.lowest(index, word), number)
                word &= word - 1
    station.frames[0].available = available


@inlined
def _tabulate_sums(net: Net, station: Station) -> None:
    """Subset sums that ignore precedence. Where a bit stands for several sums, a time may carry into the next."""
    filling, sums = station.filling[0], station.sums
    shift = 0
    while net.cycle >> shift >= MOST_SUMS:
        shift += 1
    filling.sum_shift = shift
    words = (net.cycle >> shift >> 6) + 1
    for word in range(words):
        sums[filling.candidates, word] = word == 0
    for number in range(filling.candidates - 1, -1, -1):
        step = station.times[number] >> shift
        for word in range(words):
            sums[number, word] = sums[number + 1, word] | bits.shifted_word(sums, number + 1, word, step)
        was_rounded = step << shift != station.times[number]
        if was_rounded:
            for word in range(words):
                sums[number, word] |= bits.shifted_word(sums, number + 1, word, step + 1)
