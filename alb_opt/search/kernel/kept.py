"""The best loads of one station, in a bounded heap with the worst on top."""

from alb_opt.search.kernel import bits
from alb_opt.search.kernel.arrays import Station
from alb_opt.search.kernel.compiled import inlined


@inlined
def is_worth_keeping(station: Station, merit: float) -> bool:
    filling = station.filling[0]
    return bool(filling.kept < filling.most_kept or merit > station.kept[0].merit)


@inlined
def keep(station: Station, depth: int) -> None:
    """Keep the load on the stack of frames, if need be in place of the worst."""
    filling, frame = station.filling[0], station.frames[depth]
    if filling.kept < filling.most_kept:
        slot = filling.kept
        filling.kept += 1
        place = _rise(station, slot, frame.merit)
    else:
        filling.cut_short = True
        if not is_worth_keeping(station, frame.merit):
            return
        slot = station.kept[0].slot
        place = _sink(station, frame.merit)
    entry = station.kept[place]
    entry.merit, entry.idle, entry.slot = frame.merit, frame.idle, slot
    for word in range(filling.words):
        station.kept_loads[slot, word] = 0
    for earlier in range(depth):
        bits.add(station.kept_loads, slot, station.frames[earlier].taken)


@inlined
def _rise(station: Station, place: int, merit: float) -> int:
    while place and station.kept[(place - 1) >> 1].merit > merit:
        station.kept[place] = station.kept[(place - 1) >> 1]
        place = (place - 1) >> 1
    return place


@inlined
def _sink(station: Station, merit: float) -> int:
    place, size = 0, station.filling[0].kept
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and station.kept[child + 1].merit < station.kept[child].merit:
            child += 1
        if station.kept[child].merit >= merit:
            break
        station.kept[place] = station.kept[child]
        place = child
    return place
