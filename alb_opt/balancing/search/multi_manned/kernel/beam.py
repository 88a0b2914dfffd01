"""One pass down the line, station by station."""

from alb_opt.balancing.search.multi_manned.kernel.arrays import (
    AT_NODE,
    EFFORT,
    FOUND,
    LOST,
    NEXT_ENTRY,
    NODES,
    PAUSED,
    RAN_DRY,
    ROOM,
    Beam,
    Line,
    Target,
    Workpiece,
)
from alb_opt.balancing.search.multi_manned.kernel.buckets import room_after
from alb_opt.balancing.search.multi_manned.kernel.placing import next_allowed, put, take_back
from alb_opt.balancing.search.multi_manned.kernel.station import dive


def advance(line: Line, target: Target, piece: Workpiece, beam: Beam, until_effort: int) -> int:
    """Give each entry its next station, those with the most room first."""
    cursor = beam.cursor
    empty_buckets = 0
    while piece.tally[EFFORT] < until_effort:
        bucket = cursor[ROOM] % (target.places + 1)
        if cursor[NEXT_ENTRY] == beam.sizes[bucket]:
            empty_buckets += 1
            if cursor[ROOM] <= 1 or empty_buckets > target.places + 1:
                return RAN_DRY
            beam.sizes[bucket] = cursor[NEXT_ENTRY] = 0
            cursor[ROOM] -= 1
            continue
        empty_buckets = 0
        entry = bucket * beam.width + cursor[NEXT_ENTRY]
        cursor[NEXT_ENTRY] += 1
        if not _plant(beam, entry):
            cursor[LOST] = 1
            return RAN_DRY
        _go_to(line, target, piece, beam, cursor[NODES] - 1)
        if _fill_next_station(line, target, piece, beam, beam.stations[entry] + 1, beam.workers[entry]):
            return FOUND
    return PAUSED


def _fill_next_station(line: Line, target: Target, piece: Workpiece, beam: Beam, first: int, workers: int) -> bool:
    none = len(line.times)
    station, task = target.stations, piece.next_free[none]
    while task != none and station > first:
        station = min(station, next_allowed(line, task, first))
        task = piece.next_free[task]
    _open_station(line, target, piece)
    for crew in target.crews:
        size = 0
        for place in range(target.places):
            size += crew >> place & 1
        if room_after(target, station, workers + size) < 0:
            continue
        for _ in range(target.dives):
            if dive(line, target, piece, beam, station, workers, crew):
                return True
    return False


def _open_station(line: Line, target: Target, piece: Workpiece) -> None:
    for place in range(target.places):
        piece.last[place] = len(line.times)


def _plant(beam: Beam, entry: int) -> bool:
    """Make the entry the newest node. False if the tree has no room for it."""
    node = beam.cursor[NODES]
    begin, length = beam.node_ends[node - 1], beam.lengths[entry]
    if node == len(beam.node_ends) or begin + length > len(beam.node_loads):
        return False
    beam.node_parents[node], beam.node_stations[node] = beam.parents[entry], beam.stations[entry]
    beam.node_ends[node] = begin + length
    for turn in range(length):
        beam.node_loads[begin + turn] = beam.loads[entry * beam.longest_load + turn]
    beam.cursor[NODES] += 1
    return True


def _go_to(line: Line, target: Target, piece: Workpiece, beam: Beam, node: int) -> None:
    """Take stations back as far as the common ancestor, and put the node's own. A parent has the lower number."""
    here, there, depth = beam.cursor[AT_NODE], node, 0
    while here != there:
        if here > there:
            for _ in range(beam.node_ends[here] - beam.node_ends[here - 1]):
                take_back(line, piece)
            here = beam.node_parents[here]
        else:
            beam.path[depth] = there
            there, depth = beam.node_parents[there], depth + 1
    for step in range(depth - 1, -1, -1):
        there = beam.path[step]
        _open_station(line, target, piece)
        for turn in range(beam.node_ends[there - 1], beam.node_ends[there]):
            task, place = beam.node_loads[turn] // target.places, beam.node_loads[turn] % target.places
            put(line, target, piece, task, beam.node_stations[there], place)
            piece.tally[EFFORT] += 8
    beam.cursor[AT_NODE] = node
