"""What is known of the frontier. A balance also serves every larger station count, a refutation every smaller one."""

from collections.abc import Sequence
from fractions import Fraction

from alb_opt.core.balance import Assignment
from alb_opt.core.errors import SolverError
from alb_opt.fuzzy_times.problem import FuzzyProblem
from alb_opt.fuzzy_times.result import LevelProof


class Staircase:
    """Two step functions of the station count: the α that some balance holds (`lower`), and its bound (`upper`)."""

    def __init__(self, fuzzy: FuzzyProblem, start: Assignment) -> None:
        self.fuzzy = fuzzy
        last_named = max(fuzzy.low.constraints.named_stations, default=-1)
        self.unlimited = max(last_named + 1 + fuzzy.low.size, max(start) + 1)
        """More stations than so many are of no use."""
        self._held: dict[int, tuple[Fraction, Assignment]] = {}
        self._refuted: dict[int, LevelProof] = {}
        self._low_total, self._spread_total = sum(fuzzy.low.least_times), sum(fuzzy.spreads)
        self.offer(start)
        self.refute(self.unlimited, self._beyond(_longest_tasks_level(fuzzy)))
        # A group is as one long task. No certificate knows groups, so this counts as the search's word.
        grouped = self._beyond(_longest_tasks_level(fuzzy.merged[0]))
        if grouped.refuted is not None:
            self.refute(self.unlimited, LevelProof("search", grouped.refuted))

    @property
    def counts(self) -> range:
        """From the fewest stations found to the fewest that hold the highest level found."""
        return range(min(self._held), max(self._held) + 1)

    def open_counts(self) -> list[int]:
        """Those whose level is not yet proved the largest; `unlimited` if more stations may still hold more."""
        return [count for count in sorted({*self.counts, self.unlimited}) if not self.settled(count)]

    def settled(self, stations: int) -> bool:
        lower, upper = self.lower(stations), self.upper(stations)
        if lower > upper:
            raise SolverError("a valid balance contradicts a bound on α; please report this line")
        return lower == upper

    def lower(self, stations: int) -> Fraction:
        return self._best(stations)[0]

    def balance(self, stations: int) -> Assignment:
        """The best on at most so many stations."""
        return self._best(stations)[1]

    def holding(self, level: Fraction) -> Assignment | None:
        """The balance with the fewest stations that holds the level."""
        counts = [count for count, (held, _) in self._held.items() if held >= level]
        return self._held[min(counts)][1] if counts else None

    def upper(self, stations: int) -> Fraction:
        refuted = self.proof(stations).refuted
        return Fraction(1) if refuted is None else self.fuzzy.levels.below(refuted)

    def proof(self, stations: int) -> LevelProof:
        """The lowest level that is refuted on so many stations."""
        by_total = self._beyond(self.fuzzy.level_of(self._low_total, self._spread_total, stations))
        counts = [count for count in self._refuted if count >= stations]
        return min((by_total, *(self._refuted[count] for count in sorted(counts)[:1])), key=_weakness)

    def offer(self, assignment: Assignment) -> bool:
        """Keep a valid balance if it is a step up. Says whether it was."""
        stations, level = max(assignment) + 1, self.fuzzy.worst_level(assignment)
        if self._held and stations >= min(self._held) and level <= self.lower(stations):
            return False
        self._held = {count: entry for count, entry in self._held.items() if count < stations or entry[0] > level}
        self._held[stations] = level, assignment
        return True

    def refute(self, stations: int, proof: LevelProof) -> None:
        """Record the proved fact that no balance on at most so many stations holds `proof.refuted`."""
        if _weakness(proof) < _weakness(self.proof(stations)):
            self._refuted = {
                count: known
                for count, known in self._refuted.items()
                if count > stations or _weakness(known) < _weakness(proof)
            }
            self._refuted[stations] = proof

    def _best(self, stations: int) -> tuple[Fraction, Assignment]:
        return self._held[max(count for count in self._held if count <= stations)]

    def _beyond(self, level: Fraction) -> LevelProof:
        """The proof that nothing above `level` is held."""
        return LevelProof(refuted=self.fuzzy.levels.above(level) if level < 1 else None)


def ends_first(counts: Sequence[int]) -> list[int]:
    """Both ends, the middle, the quarters and so on: wherever time runs out, the counts done are spread evenly."""
    last = len(counts) - 1
    # `place & -place` is the largest power of two that divides the place.
    places = sorted(range(last + 1), key=lambda place: (0 < place < last, -(place & -place)))
    return [counts[place] for place in places]


def _weakness(proof: LevelProof) -> tuple[Fraction, bool]:
    """Less is better: a lower refuted level, and then a certificate over an engine's word."""
    return Fraction(2) if proof.refuted is None else proof.refuted, proof.kind != "certificate"


def _longest_tasks_level(fuzzy: FuzzyProblem) -> Fraction:
    """What every task holds with a station to itself."""
    return fuzzy.worst_level(range(fuzzy.low.size))
