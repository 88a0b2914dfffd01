"""The order of alternatives, and the best few seen so far."""

import bisect
from collections.abc import Callable
from typing import NamedTuple

from alb_opt.core.balance import Assignment
from alb_opt.core.fuzzy_score import RankBy
from alb_opt.fuzzy_times.problem import FuzzyProblem

MOST_COUNTED = 100_000

Key = tuple[int, int]
"""The figure that is ranked by and a second that breaks ties. Less is better."""


class Figures(NamedTuple):
    """Levels are in the fixed point of `Grader`."""

    overflow: int
    total: int
    """Of the stations' levels."""
    scatter: int
    """Σ(α − α')² over the pairs of stations, which is m(m − 1) times the sample variance."""
    worst: int


KEYS: dict[RankBy, Callable[[Figures], Key]] = {
    "efficiency": lambda figures: (figures.overflow, -figures.total),
    "mean": lambda figures: (-figures.total, figures.overflow),
    "variance": lambda figures: (figures.scatter, -figures.total),
    "worst": lambda figures: (-figures.worst, figures.overflow),
}


class Grader:
    """Levels as integers, which add far faster than fractions.

    Different levels always get different integers, and sums are right to more than 30 decimals.
    """

    def __init__(self, fuzzy: FuzzyProblem) -> None:
        self._fuzzy = fuzzy
        # Two levels differ by at least 1 / order², and 128 more bits keep their sums exact enough.
        self.one = 1 << (128 + 2 * fuzzy.levels.order.bit_length())

    def station(self, low: int, spread: int) -> tuple[int, int]:
        """The level and the overflow."""
        room = self._fuzzy.cycle - low
        if spread <= room:
            return self.one, 0
        return self.one * room // spread, spread - room

    def balance(self, assignment: Assignment, stations: int) -> Figures:
        graded = [self.station(low, spread) for low, spread in self._fuzzy.loads(assignment)]
        levels = [level for level, _ in graded] + [self.one] * (stations - len(graded))
        total = sum(levels)
        scatter = stations * sum(level * level for level in levels) - total * total
        return Figures(sum(overflow for _, overflow in graded), total, scatter, min(levels))


class Shortlist:
    """The best `size` distinct balances on `stations` stations, best first."""

    def __init__(self, fuzzy: FuzzyProblem, stations: int, rank_by: RankBy, size: int) -> None:
        self.fuzzy = fuzzy
        self.stations = stations
        self.rank_by = rank_by
        self.size = size
        self.entries: list[tuple[Key, Assignment]] = []
        self.grader = Grader(fuzzy)
        self._seen: set[int] = set()

    @property
    def seen(self) -> int:
        """At least so many distinct balances were met."""
        return max(len(self._seen), len(self.entries))

    @property
    def best(self) -> Assignment:
        return self.entries[0][1]

    @property
    def threshold(self) -> Key | None:
        """The key to beat, once the list is full."""
        return self.entries[-1][0] if len(self.entries) == self.size else None

    def count(self, digest: int) -> None:
        """Of a valid balance. Two that share a digest count once, so the count is never too high."""
        if len(self._seen) < MOST_COUNTED:
            self._seen.add(digest)

    def offer(self, assignment: Assignment) -> None:
        """The balance must be a valid one."""
        entry = KEYS[self.rank_by](self.grader.balance(assignment, self.stations)), assignment
        place = bisect.bisect_left(self.entries, entry)
        if self.entries[place : place + 1] != [entry]:
            self.entries.insert(place, entry)
            del self.entries[self.size :]
