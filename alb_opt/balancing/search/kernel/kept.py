"""The best loads of one station, in a bounded heap with the worst on top."""

from alb_opt.balancing.search.kernel import bits
from alb_opt.balancing.search.kernel.arrays import AnyStation
from alb_opt.balancing.search.kernel.compiled import inlined

FEW_LOADS = 64


@inlined
def is_worth_keeping(station: AnyStation, score: float) -> bool:
    filling = station.filling[0]
    return bool(filling.kept < filling.most_kept or score > station.kept[0].score)


@inlined
def keep(station: AnyStation, depth: int) -> None:
    """Keep the load on the stack of frames, if need be in place of the worst."""
    filling, frame = station.filling[0], station.frames[depth]
    if filling.kept < filling.most_kept:
        slot = filling.kept
        filling.kept += 1
        place = _rise(station, slot, frame.score)
    else:
        filling.cut_short = True
        if not is_worth_keeping(station, frame.score):
            return
        slot = station.kept[0].slot
        place = _sink(station, frame.score)
    entry = station.kept[place]
    entry.score = frame.score
    entry.idle = frame.idle
    entry.slot = slot
    for word in range(filling.words):
        station.kept_loads[slot, word] = 0
    for earlier in range(depth):
        bits.add(station.kept_loads, slot, station.frames[earlier].taken)


@inlined
def seek_fuller_loads(station: AnyStation) -> None:
    """For a visit that is cut short anyway. It goes by the first few of the kept loads."""
    filling, most_idle = station.filling[0], 0
    for place in range(min(filling.kept, FEW_LOADS)):
        most_idle = max(most_idle, station.kept[place].idle)
    filling.most_idle = min(filling.most_idle, most_idle - 1)


@inlined
def _rise(station: AnyStation, place: int, score: float) -> int:
    while place and station.kept[(place - 1) >> 1].score > score:
        station.kept[place] = station.kept[(place - 1) >> 1]
        place = (place - 1) >> 1
    return place


@inlined
def _sink(station: AnyStation, score: float) -> int:
    place, size = 0, station.filling[0].kept
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and station.kept[child + 1].score < station.kept[child].score:
            child += 1
        if station.kept[child].score >= score:
            break
        station.kept[place] = station.kept[child]
        place = child
    return place
