"""One search for a balance of a net on so many stations, which can be paused and taken up again."""

from typing import NamedTuple

import numpy as np

from alb_opt.search.kernel.arrays import Array, Net, bytes_per_node, new_station, new_tree
from alb_opt.search.kernel.best_first import EXHAUSTED, NEEDS_ROOM, advance

SLICE = 200_000
"""Steps between two looks at the clock: a few milliseconds."""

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


class TreeSearch:
    def __init__(self, net: Net, stations: int, memory: int, pace: Pace) -> None:
        size = len(net.times)
        self.net = net
        self.memory = memory
        """In bytes. A search that would need more ends without a proof."""
        self.ended = False
        self.overflowed = False
        self._station = new_station(net, max(1, min(_MOST_KEPT, memory // (8 * bytes_per_node(size)))))
        self._tree = tree = new_tree(size, stations, _FIRST_ROOM)
        self._cursor = cursor = tree.cursor[0]
        for name, value in {**pace._asdict(), "target": stations, "nodes": 1, "waiting": 1, "node": -1}.items():
            cursor[name] = value
        tree.nodes[0] = (-1, -1, -1, 0, 0, 0, 0)
        # Homes steer the search, but the pruning rules are not all sound for a limit on moves.
        cursor["lost"] = bool(net.stay_bonus)
        # The bits beyond the last task count as finished, so that the final marking is all ones.
        tree.markings[0, -1] = -1 << size % 64 if size % 64 else 0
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
        return len(self._tree.nodes) * bytes_per_node(len(self.net.times)) + self._station.sums.nbytes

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

    def aim_at(self, stations: int) -> None:
        """Lower the target. What was cut off for a higher one stays so, as stations keep their numbers in the net."""
        self._cursor["target"] = min(stations, self.stations)

    def run(self, steps: int, until_round: int = 2**62) -> Array | None:
        """Each task's station if a balance turns up; the search then aims at one station fewer."""
        outcome = advance(self.net, self._tree, self._station, steps, until_round)
        if outcome == NEEDS_ROOM:
            self._grow()
        self.ended |= outcome == EXHAUSTED
        if outcome < 0:
            return None
        self.aim_at(int(self._tree.nodes[outcome]["level"]) - 1)
        return self._stations_up_to(outcome)

    def _unfinished(self, node: int) -> Array:
        """For each task, whether the node has yet to place it."""
        words = self._tree.markings[node].astype("<i8")
        return ~np.unpackbits(words.view(np.uint8), count=len(self.net.times), bitorder="little").astype(bool)

    def _stations_up_to(self, node: int) -> Array:
        """A task stands at the level of the last node on the way that has yet to place it."""
        nodes, stations = self._tree.nodes, np.zeros(len(self.net.times), np.int64)
        parents, levels = nodes["parent"], nodes["level"]
        while (node := int(parents[node])) >= 0:
            np.maximum(stations, levels[node] * self._unfinished(node), out=stations)
        return stations

    def _grow(self) -> None:
        old, size = self._tree, len(self.net.times)
        room = 2 * len(old.nodes)
        # While it is copied, the old tree takes half as much again.
        if room > _MOST_ROOM or 1.5 * room * bytes_per_node(size) > self.memory:
            self.ended = self.overflowed = self._cursor["lost"] = True
            return
        grown = new_tree(size, 0, room)
        grown.nodes[: len(old.nodes)], grown.markings[: len(old.nodes)] = old.nodes, old.markings
        self._tree = old._replace(nodes=grown.nodes, markings=grown.markings, table=grown.table)
        self._cursor["indexed"] = 0
