"""Filling one station: a depth-first search over its schedules, which takes the tasks in the order of their starts.

Every task starts as early as its worker and its predecessors allow. Of those that start together, the ones without
time come first and the others go by their places, so that every such schedule is met.
"""

from alb_opt.balancing.search.multi_manned.kernel.arrays import (
    EARLY,
    EFFORT,
    LOST,
    PLACED,
    SALT,
    WORK_LEFT,
    Beam,
    Line,
    Restraint,
    Target,
    Workpiece,
)
from alb_opt.balancing.search.multi_manned.kernel.buckets import enter, room_after
from alb_opt.balancing.search.multi_manned.kernel.placing import (
    may_join,
    may_stand,
    moves_made,
    put,
    ready_at,
    take_back,
)

_FULL, _STUCK = -1, -2
"""In place of a task: none can join the station, or none is left to try."""


def dive(line: Line, target: Target, piece: Workpiece, beam: Beam, station: int, workers: int, crew: int) -> bool:
    """Enter full loads for this crew in the beam. `workers` are those of the stations before.

    True if the last task of the line was placed; the workpiece then holds the balance.
    """
    tally, opened = piece.tally, piece.tally[PLACED]
    restraint = _draw_restraint(line, target, piece, station)
    size = 0
    for place in range(target.places):
        size += crew >> place & 1
    # All the idle time that the rest of the line can afford.
    most_idle = (size + room_after(target, station, workers + size)) * target.cycle - tally[WORK_LEFT]
    work_before = tally[WORK_LEFT]
    patience, tried = target.patience, -1
    while True:
        task, place, start = _next_choice(line, target, piece, station, crew, opened, tried, restraint)
        if task >= 0:
            # No later choice starts sooner, so each worker is done with the time up to this start.
            idle = tally[WORK_LEFT] - work_before
            for other in range(target.places):
                idle += (crew >> other & 1) * max(start, piece.finish[piece.last[other]])
            if idle <= most_idle:
                put(line, target, piece, task, station, place)
                tried = -1
                continue
        elif task == _FULL and tally[PLACED] > opened:
            idle = size * target.cycle - work_before + tally[WORK_LEFT]
            if idle <= most_idle and enter(line, target, piece, beam, station, workers, opened):
                if tally[PLACED] == len(line.times):
                    return True
                most_idle = most_idle if target.thorough else idle - 1
        if tally[PLACED] == opened:
            return False
        patience -= 1
        if patience < 0:
            beam.cursor[LOST] = 1
            while tally[PLACED] > opened:
                take_back(line, piece)
            return False
        tried = take_back(line, piece)


def _draw_restraint(line: Line, target: Target, piece: Workpiece, station: int) -> Restraint:
    """Each choice goes by other bits of one random number."""
    salt = piece.tally[SALT] = (piece.tally[SALT] * 1_103_515_245 + 12_345) & 0x7FFFFFFF
    spare_moves = max(0, line.most_moves - moves_made(line, piece, station - 1)) >> (salt >> 28)
    # Half of the dives take no machine, and most of the others at one place only.
    takes_machines, at_one_place = salt >> 27 & 1, salt >> 25 & 3
    return Restraint(
        most_early=piece.tally[EARLY] + (salt >> 8) % (spare_moves + 1),
        equipped_places=takes_machines * (1 << (salt >> 9) % target.places if at_one_place else -1),
        last_group_start=target.cycle * (salt >> 22 & 3) // 4,
    )


def _next_choice(
    line: Line, target: Target, piece: Workpiece, station: int, crew: int, opened: int, tried: int, restraint: Restraint
) -> tuple[int, int, int]:
    """A task, its place and its start: the least by start, place and rank that comes after the choice of `tried`."""
    none, times, finish, last = len(line.times), line.times, piece.finish, piece.last
    now, first_place = 0, 0
    # A task that comes within a short reach may still start before those that were placed while it was not.
    if piece.tally[PLACED] > opened and target.reach >= none:
        newest = piece.trail[piece.tally[PLACED] - 1]
        now, first_place = finish[newest] - times[newest], piece.place[newest] if times[newest] else 0
    least = (now, first_place, -1)
    if tried >= 0:
        least = (finish[tried] - times[tried], piece.place[tried], _rank(target, piece, tried))
    places = _distinct_places(line, target, piece, crew)
    has_rules = len(line.conflicts.items) + len(line.homes.items) + len(line.allowed.items) > 0
    chosen, best = _STUCK if tried >= 0 else _FULL, (target.cycle + 1, 0, 0)
    task, looked_at = piece.next_free[none], 0
    while task != none and looked_at < target.reach:
        looked_at += 1
        latest = target.latest[task] if target.due[task] <= station else target.cycle - times[task]
        if latest < now and target.due[task] <= station:
            chosen = _STUCK
            break
        ready = ready_at(piece, task, station)
        if now <= latest and ready <= best[0] and (not has_rules or may_stand(line, piece, restraint, task, station)):
            open_places = places & line.places[task]
            for place in range(target.places):
                start = max(ready, finish[last[place]])
                if open_places >> place & 1 and now <= start <= latest and start <= best[0]:
                    choice = (start, place, _rank(target, piece, task))
                    if least < choice < best and may_join(line, piece, restraint, task, place, start):
                        chosen, best = task, choice
        task = piece.next_free[task]
    piece.tally[EFFORT] += looked_at * target.places + 8
    return chosen, best[1], best[0]


def _rank(target: Target, piece: Workpiece, task: int) -> int:
    """With noise that lasts for one dive. No two tasks have the same."""
    noise = ((task + 7) * (task + 13) * piece.tally[SALT] >> 15 & 1023) * target.noise >> 10
    rank: int = (target.ranks[task] + noise) * len(target.ranks) + task
    return rank


def _distinct_places(line: Line, target: Target, piece: Workpiece, crew: int) -> int:
    """With no sides, workers who are free from the same moment can swap all that follows, unless their loads count."""
    places, loads_are_free = crew, len(line.rules.limits) + len(line.mates.items) == 0
    if not line.has_sides:
        for place in range(1, target.places):
            for other in range(place):
                one, two = piece.last[place], piece.last[other]
                if one == two or (loads_are_free and piece.finish[one] == piece.finish[two]):
                    places &= ~(1 << place)
    return places
