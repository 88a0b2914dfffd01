"""Giving a task to a worker, taking it back, and what the rules say to that."""

from alb_opt.balancing.search.kernel import fitting
from alb_opt.balancing.search.multi_manned.kernel.arrays import (
    AT_HOME,
    EARLY,
    KEY,
    OPEN_GROUPS,
    PLACED,
    TIED_WORK,
    WORK_LEFT,
    Array,
    Line,
    Restraint,
    Target,
    Workpiece,
)


def put(line: Line, target: Target, piece: Workpiece, task: int, station: int, place: int) -> None:
    """The free task starts as early as it can after the last one of that place."""
    none, before = len(line.times), piece.last[place]
    piece.finish[task] = max(piece.finish[before], ready_at(piece, task, station)) + line.times[task]
    piece.station[task], piece.place[task], piece.follows[task] = station, place, before
    piece.last[place] = task
    placed = piece.tally[PLACED]
    piece.trail[placed] = task
    piece.score[placed + 1] = piece.score[placed] + target.scores[task]
    fitting.join(line.rules, piece.usage, before, task, task)
    tally_up(line, piece, task, 1)
    piece.next_free[piece.previous_free[task]] = piece.next_free[task]
    piece.previous_free[piece.next_free[task]] = piece.previous_free[task]
    for arc in range(line.successors.begins[task], line.successors.begins[task + 1]):
        later = line.successors.items[arc]
        piece.waiting[later] -= 1
        if piece.waiting[later] == 0:
            ready = 0
            for other_arc in range(line.predecessors.begins[later], line.predecessors.begins[later + 1]):
                earlier = line.predecessors.items[other_arc]
                if piece.station[earlier] == station:
                    ready = max(ready, piece.finish[earlier])
            piece.ready[later], piece.ready_in[later] = ready, station
            piece.next_free[later], piece.previous_free[later] = none, piece.previous_free[none]
            piece.next_free[piece.previous_free[none]] = later
            piece.previous_free[none] = later


def take_back(line: Line, piece: Workpiece) -> int:
    """Undo the last `put`, and return its task. That still knows its old neighbours among the free tasks."""
    none = len(line.times)
    task: int = piece.trail[piece.tally[PLACED] - 1]
    for arc in range(line.successors.begins[task], line.successors.begins[task + 1]):
        later = line.successors.items[arc]
        if piece.waiting[later] == 0:
            piece.previous_free[none] = piece.previous_free[piece.previous_free[none]]
            piece.next_free[piece.previous_free[none]] = none
        piece.waiting[later] += 1
    piece.next_free[piece.previous_free[task]] = task
    piece.previous_free[piece.next_free[task]] = task
    tally_up(line, piece, task, -1)
    piece.last[piece.place[task]] = piece.follows[task]
    piece.station[task] = -1
    return task


def tally_up(line: Line, piece: Workpiece, task: int, sign: int) -> None:
    tally, time = piece.tally, line.times[task]
    tally[PLACED] += sign
    tally[WORK_LEFT] -= sign * time
    tally[KEY] ^= line.keys[task]
    if line.places[task] == 1 << piece.place[task]:
        tally[TIED_WORK + piece.place[task]] -= sign * time
    for entry in range(line.homes.begins[task], line.homes.begins[task + 1]):
        if line.homes.items[entry] > piece.station[task]:
            tally[EARLY] += sign
            piece.vacated[line.homes.items[entry]] += sign
        elif line.homes.items[entry] == piece.station[task]:
            tally[AT_HOME] += sign
    mates, mates_placed = line.mates.begins[task + 1] - line.mates.begins[task], 0
    for entry in range(line.mates.begins[task], line.mates.begins[task + 1]):
        mates_placed += piece.station[line.mates.items[entry]] >= 0
    tally[OPEN_GROUPS] += sign * (int(mates_placed == 0) - int(mates_placed == mates))
    for kind in range(len(line.machines)):
        if _needs(line, line.rules.amounts, task, kind):
            piece.holders[kind] += sign * (1 - _needs(line, piece.usage, piece.follows[task], kind))
            piece.machine_work[kind] -= sign * time


def ready_at(piece: Workpiece, task: int, station: int) -> int:
    return piece.ready[task] if piece.ready_in[task] == station else 0


def _needs(line: Line, table: Array, row: int, kind: int) -> int:
    """1 if a row of amounts or of usage has that kind of machine."""
    need: int = table[(row + 1) * len(line.rules.limits) - len(line.machines) + kind]
    return need


def may_join(line: Line, piece: Workpiece, restraint: Restraint, task: int, place: int, start: int) -> bool:
    """Whether the worker at that place may take the task."""
    opens_a_group = line.mates.begins[task] < line.mates.begins[task + 1]
    for entry in range(line.mates.begins[task], line.mates.begins[task + 1]):
        if piece.station[line.mates.items[entry]] >= 0:
            if piece.place[line.mates.items[entry]] != place:
                return False
            opens_a_group = False
    if opens_a_group and piece.tally[OPEN_GROUPS] == 0 and start > restraint.last_group_start:
        return False
    before, may_take_a_machine = piece.last[place], restraint.equipped_places >> place & 1
    for kind in range(len(line.machines)):
        is_new = _needs(line, line.rules.amounts, task, kind) and not _needs(line, piece.usage, before, kind)
        if is_new and (not may_take_a_machine or piece.holders[kind] >= line.machines[kind]):
            return False
    return len(line.rules.limits) == 0 or fitting.fits(line.rules, piece.usage, before, task)


def next_allowed(line: Line, task: int, station: int) -> int:
    """The task's first allowed station from this one on. Past its last, that is this one, and `due` bars it."""
    for entry in range(line.allowed.begins[task], line.allowed.begins[task + 1], 2):
        if station <= line.allowed.items[entry + 1]:
            first: int = line.allowed.items[entry]
            return max(station, first)
    return station


def may_stand(line: Line, piece: Workpiece, restraint: Restraint, task: int, station: int) -> bool:
    """Whether the station may take the task."""
    for entry in range(line.conflicts.begins[task], line.conflicts.begins[task + 1]):
        if piece.station[line.conflicts.items[entry]] == station:
            return False
    for entry in range(line.homes.begins[task], line.homes.begins[task + 1]):
        if line.homes.items[entry] > station and piece.tally[EARLY] >= restraint.most_early:
            return False
    return next_allowed(line, task, station) == station


def moves_made(line: Line, piece: Workpiece, station: int) -> int:
    """Once the station is closed: the tasks that have missed their homes, and those placed before homes to come."""
    moves: int = -piece.tally[AT_HOME]
    for home in range(len(piece.vacated)):
        moves += piece.vacated[home] if home > station else line.homes_at[home]
    return moves
