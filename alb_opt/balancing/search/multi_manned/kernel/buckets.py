"""Keeping the best partial balances for each number of workers that is left."""

from alb_opt.balancing.search.multi_manned.kernel.arrays import (
    AT_NODE,
    EFFORT,
    KEY,
    LOST,
    OPEN_GROUPS,
    PLACED,
    ROOM,
    TIED_WORK,
    WORK_LEFT,
    Beam,
    Line,
    Target,
    Workpiece,
)
from alb_opt.balancing.search.multi_manned.kernel.placing import moves_made


def room_after(target: Target, station: int, workers: int) -> int:
    """How many workers the stations after this one can still have."""
    return min(target.workers - workers, (target.stations - station - 1) * target.places)


def enter(line: Line, target: Target, piece: Workpiece, beam: Beam, station: int, workers: int, opened: int) -> bool:
    """Close the station, whose load is the trail from `opened` on. False if the line could not be finished then."""
    for place in range(target.places):
        workers += piece.last[place] != len(line.times)
    moves = moves_made(line, piece, station)
    if piece.tally[OPEN_GROUPS] or moves > line.most_moves or not _can_go_on(line, target, piece, station, workers):
        return False
    placed = piece.tally[PLACED]
    if placed == len(line.times):
        return True
    score = piece.score[placed] - target.opening_cost * (station + workers) - target.move_cost * moves
    for kind in range(len(line.machines)):
        score -= target.holder_cost * piece.holders[kind]
    # Empty stations may use up more room than any crew. The nearest bucket then has to do.
    bucket = max(room_after(target, station, workers), beam.cursor[ROOM] - target.places) % (target.places + 1)
    entry = _entry_for(target, piece, beam, bucket, score, station, workers)
    if entry >= 0:
        beam.scores[entry], beam.keys[entry], beam.parents[entry] = score, piece.tally[KEY], beam.cursor[AT_NODE]
        beam.stations[entry], beam.workers[entry], beam.lengths[entry] = station, workers, placed - opened
        for turn in range(placed - opened):
            task = piece.trail[opened + turn]
            beam.loads[entry * beam.longest_load + turn] = task * target.places + piece.place[task]
    return True


def _can_go_on(line: Line, target: Target, piece: Workpiece, station: int, workers: int) -> bool:
    none, cycle, room = len(line.times), target.cycle, room_after(target, station, workers)
    if piece.tally[WORK_LEFT] > room * cycle or (room == 0 and piece.tally[PLACED] < none):
        return False
    for place in range(target.places):
        tied_workers = (piece.tally[TIED_WORK + place] + cycle - 1) // cycle
        room -= tied_workers
        if room < 0 or station + tied_workers >= target.stations:
            return False
    for kind in range(len(line.machines)):
        if piece.machine_work[kind] > (line.machines[kind] - piece.holders[kind]) * cycle:
            return False
    # A task is due no later than its followers, so if any is overdue, a free one is.
    task, looked_at = piece.next_free[none], 0
    while task != none and looked_at < target.reach:
        if target.due[task] <= station:
            return False
        task, looked_at = piece.next_free[task], looked_at + 1
    return True


def _entry_for(
    target: Target, piece: Workpiece, beam: Beam, bucket: int, score: float, station: int, workers: int
) -> int:
    """Where the workpiece is to be stored, or −1 if it is not worth keeping."""
    first: int = bucket * beam.width
    size: int = beam.sizes[bucket]
    if size == beam.width and score <= beam.floors[bucket] and not target.thorough:
        beam.cursor[LOST] = 1
        return -1
    piece.tally[EFFORT] += size >> 2
    worst = first
    for entry in range(first, first + size):
        if beam.keys[entry] == piece.tally[KEY]:
            # The same tasks are done, so whichever has used no more of both stations and workers serves for the two.
            is_no_worse = station <= beam.stations[entry] and workers <= beam.workers[entry]
            is_no_better = station >= beam.stations[entry] and workers >= beam.workers[entry]
            if is_no_worse and (not is_no_better or score > beam.scores[entry]):
                return entry
            if is_no_better:
                return -1
        if beam.scores[entry] < beam.scores[worst]:
            worst = entry
    if size < beam.width:
        beam.sizes[bucket] += 1
        beam.floors[bucket] = min(score, beam.scores[worst]) if size else score
        return first + size
    beam.cursor[LOST] = 1
    beam.floors[bucket] = beam.scores[worst]
    return worst if score > beam.scores[worst] else -1
