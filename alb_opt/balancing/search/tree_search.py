"""One search for a balance of a net on so many stations, which can be paused and taken up again."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from alb_opt.balancing.search.kernel import visits
from alb_opt.balancing.search.kernel.arrays import (
    AnyStation,
    Array,
    Net,
    Station,
    Tree,
    bytes_per_node,
    new_station,
    new_tree,
)
from alb_opt.balancing.search.kernel.best_first import EXHAUSTED, NEEDS_ROOM

SLICE = 200_000
"""Steps between two looks at the clock: a few milliseconds."""
NO_CAP = 2**31

_FIRST_ROOM = 1 << 10
_MOST_ROOM = 1 << 25
_MOST_KEPT = 1 << 17


class Pace(NamedTuple):
    """How much a first visit to a marking does, and how the rounds widen."""

    first_keep: int = 16
    """Loads kept."""
    first_steps: int = 2_000
    """Steps spent on listing them."""
    allowance: float = 500
    """Steps for each station count in the first round."""
    growth: float = 1.2


class Caps(NamedTuple):
    """With parallel stations, the search counts each copy as a station. These are kept besides."""

    stations: int = NO_CAP
    """Not counting copies."""
    extra_copies: int = NO_CAP


class Enumerator(NamedTuple):
    """The compiled search around one way of listing loads, and the arrays that this way needs."""

    advance: Callable[[Net, Tree, AnyStation, int, int], int]
    new_station: Callable[[Net, int], AnyStation]


NO_CAPS = Caps()
STRAIGHT_LOADS = Enumerator(visits.advance, new_station)


class TreeSearch:
    def __init__(
        self,
        net: Net,
        stations: int,
        memory: int,
        pace: Pace,
        enumerator: Enumerator = STRAIGHT_LOADS,
        caps: Caps = NO_CAPS,
    ) -> None:
        size = len(net.times)
        self.net = net = net._replace(numbers_stations=net.numbers_stations or min(caps) < stations)
        self.caps = caps
        self.memory = memory
        """In bytes. A search that would need more ends without a proof."""
        self.ended = False
        self.overflowed = False
        self._advance = enumerator.advance
        self._bits = size + 64 * net.numbers_stations
        self._station = enumerator.new_station(net, max(1, min(_MOST_KEPT, memory // (8 * bytes_per_node(size)))))
        self._table_bytes = self._station.sums.nbytes if isinstance(self._station, Station) else 0
        self._tree = tree = new_tree(self._bits, stations, _FIRST_ROOM)
        self._cursor = cursor = tree.cursor[0]
        for name, value in {**pace._asdict(), "target": stations, "nodes": 1, "waiting": 1, "node": -1}.items():
            cursor[name] = value
        cursor["most_stations"], cursor["most_extra"] = caps
        tree.nodes[0] = (-1, -1, -1, 0, 0, 0, 0)
        # Homes steer the search, but the pruning rules are not all sound for a limit on moves.
        cursor["lost"] = bool(net.stay_bonus)
        # The bits beyond the last task count as finished, so that the final marking is all ones.
        tree.markings[0, (size - 1) // 64] = -1 << size % 64 if size % 64 else 0
        tree.heaps[0], tree.credit[0] = 0, pace.allowance

    @property
    def steps(self) -> int:
        return int(self._cursor["steps"])

    @property
    def rounds(self) -> int:
        return int(self._cursor["rounds"])

    @property
    def stations(self) -> int:
        return int(self._cursor["target"])

    @property
    def markings(self) -> int:
        return int(self._cursor["nodes"])

    @property
    def refuted(self) -> bool:
        """Whether it is proved that there is no balance on `stations` stations."""
        return self.ended and not self._cursor["lost"]

    @property
    def open_part(self) -> float:
        """The part of the markings that still wait. It falls as a proof comes near."""
        return int(self._cursor["waiting"]) / int(self._cursor["nodes"])

    @property
    def bytes_held(self) -> int:
        return len(self._tree.nodes) * bytes_per_node(self._bits) + self._table_bytes

    def sample(self, rng: np.random.Generator) -> tuple[Array, int]:
        """A recent marking's unfinished tasks, and the stations that are left for them."""
        nodes = int(self._cursor["nodes"])
        node = int(rng.integers(nodes // 2, nodes))
        return self._unfinished(node), self.stations - int(self._tree.nodes[node]["level"])

    def reached(self) -> tuple[Array, Array]:
        """Every marking so far, and the level at which it was reached, before it waited on any empty station."""
        nodes = self._tree.nodes[: int(self._cursor["nodes"])]
        levels = nodes["level"][nodes["parent"]] + 1
        levels[0] = 0
        return self._tree.markings[: len(nodes)], levels

    def add_prices(self, prices: Array, price_limits: Array) -> None:
        """Fill in columns that were all zero. The others must stay, as a station may be half enumerated."""
        columns = len(self.net.price_limits)
        self.net.prices[:], self.net.price_limits[:] = prices[:, :columns], price_limits[:columns]

    def aim_at(self, stations: int, caps: Caps = NO_CAPS) -> None:
        """Lower the target. What was cut off for a higher one stays so, as stations keep their numbers in the net."""
        self.caps = Caps(*map(min, caps, self.caps))
        self._cursor["most_stations"], self._cursor["most_extra"] = self.caps
        self._cursor["target"] = min(stations, self.stations)

    def run(self, steps: int, until_round: int = 2**62) -> Array | None:
        """Each task's station if a balance turns up. Unless it is after fewer copies, it then aims a station lower."""
        outcome = self._advance(self.net, self._tree, self._station, steps, until_round)
        if outcome == NEEDS_ROOM:
            self._grow()
        self.ended |= outcome == EXHAUSTED
        if outcome < 0:
            return None
        if self.caps.extra_copies == NO_CAP:
            self.aim_at(int(self._tree.nodes[outcome]["level"]) - 1)
        return self._stations_up_to(outcome)

    def _unfinished(self, node: int) -> Array:
        """For each task, whether the node has yet to place it."""
        words = self._tree.markings[node].astype("<i8")
        return ~np.unpackbits(words.view(np.uint8), count=len(self.net.times), bitorder="little").astype(bool)

    def _stations_up_to(self, node: int) -> Array:
        """A task stands at the station that follows the last node on the way that has yet to place it."""
        nodes, stations = self._tree.nodes, np.zeros(len(self.net.times), np.int64)
        parents, levels = nodes["parent"], nodes["level"]
        while (node := int(parents[node])) >= 0:
            if self.net.most_copies > 1:
                # Levels count copies too, but here every station has a node.
                stations += self._unfinished(node) * (node > 0)
            else:
                np.maximum(stations, levels[node] * self._unfinished(node), out=stations)
        return stations

    def _grow(self) -> None:
        old = self._tree
        room = 2 * len(old.nodes)
        # While it is copied, the old tree takes half as much again.
        if room > _MOST_ROOM or 1.5 * room * bytes_per_node(self._bits) > self.memory:
            self.ended = self.overflowed = self._cursor["lost"] = True
            return
        grown = new_tree(self._bits, 0, room)
        grown.nodes[: len(old.nodes)], grown.markings[: len(old.nodes)] = old.nodes, old.markings
        self._tree = old._replace(nodes=grown.nodes, markings=grown.markings, table=grown.table)
        self._cursor["indexed"] = 0
