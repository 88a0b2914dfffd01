"""The dearest convex loads at given prices, by compiled branch and bound.

Tasks are tried by falling price per size. A load's root is the first of its tasks in that order. Taking a task
takes all that then lies between two tasks of the load, and fails if one of those was passed over.
"""

from typing import NamedTuple

from alb_opt.balancing.search.kernel import bits, fitting
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.kernel.compiled import inlined, lone_entry_point
from alb_opt.balancing.search.kernel.fitting import LoadRules

FULL_SIZE = 1 << 16
"""The sizes of a load add up to at most this."""
TABLE_SHIFT = 6
"""The knapsack table drops so many binary digits of each size."""

_SKIPS_PER_STEP = 30


class LoadSpace(NamedTuple):
    """What makes a set of tasks a load. Tasks are in a workable order."""

    rules: LoadRules
    """Its first columns are the rows of times."""
    followers: Array
    forerunners: Array
    mates: Array
    """For each two tasks, false if no load holds both."""


class Offer(NamedTuple):
    """The prices, and what bounds a load's worth at them."""

    prices: Array
    sizes: Array
    """A blend of each task's weights, so that one knapsack stands for them all."""
    order: Array
    table: Array
    """table[p, s] is the best knapsack of size s over order[p:]."""


class Stack(NamedTuple):
    """A row for each depth of the branching."""

    candidates: Array
    """Places in the order."""
    frames: Array
    alive: Array
    """The load's tasks, and those that may still join it."""
    load: Array
    after: Array
    """The followers of the load's tasks."""
    before: Array
    usage: Array
    members: Array
    """The load's tasks as they were taken. All depths share it."""


NEXT, END, MEMBERS, WORTH, ROOM = range(5)
"""The columns of `Stack.frames`."""


class Findings(NamedTuple):
    best: Array
    """By task, the worth of the dearest load that it roots, or the floor if that is more. −1 if cut short."""
    loads: Array
    """For each task, rows for the last few loads that it rooted and that were records, each ended by −1."""
    seeks_best: bool
    """If not, `best` stays at the floor, and each load above that counts as a record."""


@lone_entry_point
def strike_distant_mates(space: LoadSpace) -> None:
    """Two tasks are no mates if they clash, or if they overfill a station together with all between them."""
    size, words = space.followers.shape
    rules = space.rules
    weights, columns = rules.amounts, len(rules.limits)
    for first in range(size):
        for last in range(first + 1, size):
            # A task's amounts are the usage of the load that has it alone.
            fits = space.mates[first, last] and fitting.fits(rules, rules.amounts, first, last)
            for column in range(rules.first_unsuited):
                if fits and bits.has(space.followers, first, last):
                    room = rules.limits[column] - weights[first * columns + column] - weights[last * columns + column]
                    for index in range(first >> 6, words):
                        word = space.followers[first, index] & space.forerunners[last, index]
                        while word and room >= 0:
                            between = bits.lowest(index, word)
                            word &= word - 1
                            room -= weights[between * columns + column]
                            fits &= space.mates[first, between]
                    fits &= room >= 0
            space.mates[first, last] = space.mates[last, first] = fits


@lone_entry_point
def fill_table(offer: Offer) -> None:
    table = offer.table
    for place in range(len(offer.order) - 1, -1, -1):
        task = offer.order[place]
        size, price = min(offer.sizes[task] >> TABLE_SHIFT, table.shape[1]), offer.prices[task]
        row, later = table[place], table[place + 1]
        for room in range(size):
            row[room] = later[room]
        roomy, without = row[size:], later[size:]
        for room in range(len(roomy)):
            roomy[room] = max(without[room], later[room] + price)


@lone_entry_point
def price_roots(
    space: LoadSpace, offer: Offer, stack: Stack, found: Findings, first: int, floor: int, patience: int, steps: int
) -> tuple[int, int]:
    """Look for loads worth more than `floor`, root by root from place `first`, for `patience` steps on each.

    It pauses after about `steps`. Returns the next root's place and the steps taken.
    """
    place, taken = first, 0
    while place < len(offer.order) and taken < steps:
        taken += _price_root(space, offer, stack, found, place, floor, patience)
        place += 1
    return place, taken


@inlined
def _price_root(
    space: LoadSpace, offer: Offer, stack: Stack, found: Findings, root_place: int, floor: int, patience: int
) -> int:
    root, frames = offer.order[root_place], stack.frames
    found.best[root] = floor
    if not _is_promising(offer, root_place, 0, FULL_SIZE, floor):
        return 0
    _open_root(space, offer, stack, root_place)
    depth, steps, records = 0, 0, 0
    skipped = 0
    while depth >= 0:
        if steps > patience or depth + 1 == len(frames):
            found.best[root] = -1
            break
        steps += 1
        skipped -= frames[depth, NEXT]
        place = _next_branch(space, offer, stack, depth, found.best[root])
        skipped += frames[depth, NEXT]
        if place < 0:
            depth -= 1
            continue
        task = offer.order[place]
        is_load = _take(space, offer, stack, depth, task)
        if is_load:
            _narrow(space, offer, stack, depth + 1, task)
        bits.remove(stack.alive, depth, task)
        if depth == 0:
            frames[0, END] = 0
        if is_load:
            depth += 1
            if frames[depth, WORTH] > found.best[root]:
                if found.seeks_best:
                    found.best[root] = frames[depth, WORTH]
                records += _record(stack, depth, found.loads[root, records % found.loads.shape[1]])
                if records == found.loads.shape[1] and not found.seeks_best:
                    break
    return int(steps + skipped // _SKIPS_PER_STEP)


@inlined
def _open_root(space: LoadSpace, offer: Offer, stack: Stack, root_place: int) -> None:
    """Depth 0 is the empty load. Its candidates are the root and the root's later mates."""
    root, count = offer.order[root_place], 0
    for word in range(stack.alive.shape[1]):
        stack.alive[0, word] = 0
    for place in range(root_place, len(offer.order)):
        if space.mates[root, offer.order[place]]:
            stack.candidates[0, count] = place
            bits.add(stack.alive, 0, offer.order[place])
            count += 1
    frame = stack.frames[0]
    frame[NEXT] = frame[MEMBERS] = frame[WORTH] = 0
    frame[END] = count
    frame[ROOM] = FULL_SIZE


@inlined
def _is_promising(offer: Offer, place: int, worth: int, room: int, best: int) -> bool:
    """Whether the task at this place, with the best knapsack of later ones, would lift a load above `best`."""
    task = offer.order[place]
    room -= offer.sizes[task]
    if room < 0 or offer.prices[task] == 0:
        return False
    return bool(worth + offer.prices[task] + offer.table[place + 1, room >> TABLE_SHIFT] > best)


@inlined
def _next_branch(space: LoadSpace, offer: Offer, stack: Stack, depth: int, best: int) -> int:
    """The place of the next candidate that is worth taking, or −1."""
    frame = stack.frames[depth]
    while frame[NEXT] < frame[END]:
        place = stack.candidates[depth, frame[NEXT]]
        task = offer.order[place]
        if bits.has(stack.alive, depth, task) and _is_promising(offer, place, frame[WORTH], frame[ROOM], best):
            if _fractional_bound(space, offer, stack, depth) <= best:
                return -1
            if bits.has(stack.alive, depth, task):
                frame[NEXT] += 1
                return int(place)
        bits.remove(stack.alive, depth, task)
        frame[NEXT] += 1
    return -1


@inlined
def _fractional_bound(space: LoadSpace, offer: Offer, stack: Stack, depth: int) -> int:
    """Dantzig's bound over the candidates. Those that it finds cut off from the load are dropped on the way."""
    frame = stack.frames[depth]
    worth, room = frame[WORTH], frame[ROOM]
    for position in range(frame[NEXT], frame[END]):
        task = offer.order[stack.candidates[depth, position]]
        if not bits.has(stack.alive, depth, task):
            continue
        if _is_cut_off(space, stack, depth, task):
            bits.remove(stack.alive, depth, task)
        elif offer.sizes[task] > room:
            return int(worth + offer.prices[task] * room // offer.sizes[task])
        else:
            worth += offer.prices[task]
            room -= offer.sizes[task]
    return int(worth)


@inlined
def _is_cut_off(space: LoadSpace, stack: Stack, depth: int, task: int) -> bool:
    """Whether a task between this one and the load can no longer join."""
    lost = 0
    if bits.has(stack.after, depth, task):
        for word in range(stack.alive.shape[1]):
            lost |= stack.after[depth, word] & space.forerunners[task, word] & ~stack.alive[depth, word]
    elif bits.has(stack.before, depth, task):
        for word in range(stack.alive.shape[1]):
            lost |= stack.before[depth, word] & space.followers[task, word] & ~stack.alive[depth, word]
    return lost != 0


@inlined
def _take(space: LoadSpace, offer: Offer, stack: Stack, depth: int, task: int) -> bool:
    """Build the next depth's load: this one, the task, and all between them. False if that is no load."""
    deeper = depth + 1
    for column in range(stack.frames.shape[1]):
        stack.frames[deeper, column] = stack.frames[depth, column]
    columns = len(space.rules.limits)
    for column in range(columns):
        stack.usage[deeper * columns + column] = stack.usage[depth * columns + column]
    for word in range(stack.load.shape[1]):
        stack.load[deeper, word] = stack.load[depth, word]
        stack.after[deeper, word] = stack.after[depth, word] | space.followers[task, word]
        stack.before[deeper, word] = stack.before[depth, word] | space.forerunners[task, word]
    if not _join(space, offer, stack, deeper, task):
        return False
    for index in range(stack.load.shape[1]):
        word = stack.after[deeper, index] & stack.before[deeper, index] & ~stack.load[deeper, index]
        while word:
            between = bits.lowest(index, word)
            word &= word - 1
            if not bits.has(stack.alive, depth, between) or not _join(space, offer, stack, deeper, between):
                return False
    return True


@inlined
def _join(space: LoadSpace, offer: Offer, stack: Stack, depth: int, task: int) -> bool:
    frame = stack.frames[depth]
    if not fitting.fits(space.rules, stack.usage, depth, task):
        return False
    for member in range(frame[MEMBERS]):
        if not space.mates[task, stack.members[member]]:
            return False
    fitting.join(space.rules, stack.usage, depth, task, depth)
    bits.add(stack.load, depth, task)
    stack.members[frame[MEMBERS]] = task
    frame[MEMBERS] += 1
    frame[WORTH] += offer.prices[task]
    frame[ROOM] -= offer.sizes[task]
    return True


@inlined
def _narrow(space: LoadSpace, offer: Offer, stack: Stack, depth: int, taken: int) -> None:
    """List the candidates of the depth before that could still join this load."""
    shallower, count = depth - 1, 0
    for word in range(stack.alive.shape[1]):
        stack.alive[depth, word] = stack.load[depth, word]
    for position in range(stack.frames[shallower, NEXT], stack.frames[shallower, END]):
        place = stack.candidates[shallower, position]
        task = offer.order[place]
        is_open = bits.has(stack.alive, shallower, task) and not bits.has(stack.load, depth, task)
        if is_open and space.mates[taken, task] and fitting.fits(space.rules, stack.usage, depth, task):
            stack.candidates[depth, count] = place
            bits.add(stack.alive, depth, task)
            count += 1
    stack.frames[depth, NEXT] = 0
    stack.frames[depth, END] = count


@inlined
def _record(stack: Stack, depth: int, row: Array) -> int:
    """Returns how many loads were written down: none if this one is too long for the row."""
    count = stack.frames[depth, MEMBERS]
    if count > len(row):
        return 0
    for position in range(len(row)):
        row[position] = stack.members[position] if position < count else -1
    return 1
