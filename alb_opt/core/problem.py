"""A line and a question in integers over task indices: what every method takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from alb_opt.core.exact import ceil_div
from alb_opt.core.precedence import Precedence
from alb_opt.core.question import ProblemType

Assignment = tuple[int, ...]
"""Each task's station, counted from 0. Stations in between may be empty."""


@dataclass(frozen=True)
class Rules:
    """Side constraints by task index, with stations counted from 0. A task that a rule omits is free of it."""

    zones: Mapping[int, frozenset[str]] = field(default_factory=dict)
    """The tasks of a station must have a zone in common."""
    groups: tuple[tuple[int, ...], ...] = ()
    apart: tuple[tuple[int, int], ...] = ()
    allowed: Mapping[int, frozenset[int]] = field(default_factory=dict)
    homes: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    """Today's station: one entry, or one per member for a merged group. It binds only through `max_moves`."""
    max_moves: int | None = None

    def moves(self, assignment: Sequence[int]) -> int:
        return sum(home != assignment[task] for task, homes in self.homes.items() for home in homes)

    def hold(self, assignment: Sequence[int]) -> bool:
        common: dict[int, frozenset[str]] = {}
        for task, zones in self.zones.items():
            common[assignment[task]] = common.get(assignment[task], zones) & zones
        return (
            all(common.values())
            and all(len({assignment[task] for task in group}) == 1 for group in self.groups)
            and all(assignment[one] != assignment[other] for one, other in self.apart)
            and all(assignment[task] in stations for task, stations in self.allowed.items())
            and (self.max_moves is None or self.moves(assignment) <= self.max_moves)
        )


@dataclass(frozen=True)
class Problem:
    """Tasks are in file order. Times are Python integers of any size: nothing may loop or allocate by their size.

    Type 1 has `cycle`. Types 2 and E have `station_range`, whose ends are equal for type 2.
    """

    ids: tuple[str, ...]
    rows: tuple[tuple[int, ...], ...]
    """Each row of times must fit the cycle: one row, or one per model with the heaviest first."""
    precedence: Precedence
    type: ProblemType = "1"
    cycle: int | None = None
    station_range: tuple[int, int] | None = None
    rules: Rules = field(default_factory=Rules)
    unit: Fraction = Fraction(1)
    """One integer step, in the user's units."""
    row_models: tuple[str | None, ...] = (None,)
    model_rows: tuple[tuple[int, ...], ...] = ()
    """Every model's times in steps of `model_unit`, for smoothing. A single-model line has one row."""
    model_unit: Fraction = Fraction(1)

    @property
    def size(self) -> int:
        return len(self.ids)

    @property
    def times(self) -> tuple[int, ...]:
        return self.rows[0]

    @property
    def rules_in_force(self) -> frozenset[str]:
        """The side constraints that bind, by the names that users know. Empty on a plain line."""
        present = {
            "every_model": len(self.rows) > 1,
            "zone": bool(self.rules.zones),
            "group": bool(self.rules.groups),
            "apart": bool(self.rules.apart),
            "allowed_stations": bool(self.rules.allowed),
            "max_moves": self.rules.max_moves is not None,
        }
        return frozenset(name for name, binds in present.items() if binds)

    def at_cycle(self, cycle: int) -> "Problem":
        """The type 1 problem at a trial cycle time."""
        return replace(self, type="1", cycle=cycle, station_range=None)

    def on_stations(self, stations: int) -> "Problem":
        """The type 2 problem on so many stations."""
        return replace(self, type="2", cycle=None, station_range=(stations, stations))

    def least_cycle(self, stations: int) -> int:
        """No balance on so many stations has a shorter cycle than the longest task or the mean load."""
        return max(max(*row, ceil_div(sum(row), stations)) for row in self.rows)

    def station_count(self, assignment: Sequence[int]) -> int:
        return max(max(assignment) + 1, self.station_range[0] if self.station_range else 1)

    def longest_load(self, assignment: Sequence[int]) -> int:
        return max(max(station_loads(row, assignment)) for row in self.rows)

    def objective(self, assignment: Sequence[int]) -> int:
        """m, c or m·c."""
        if self.type == "1":
            return self.station_count(assignment)
        return self.longest_load(assignment) * (self.station_count(assignment) if self.type == "E" else 1)

    def in_user_units(self, objective: int) -> Fraction:
        return Fraction(objective) if self.type == "1" else objective * self.unit

    def accepts(self, assignment: Sequence[int]) -> bool:
        """Whether the assignment keeps every precedence, load and rule."""
        return (
            len(assignment) == self.size
            and min(assignment) >= 0
            and (self.station_range is None or max(assignment) < self.station_range[1])
            and (self.cycle is None or self.longest_load(assignment) <= self.cycle)
            and all(assignment[before] <= assignment[after] for before, after in self.precedence.arcs)
            and self.rules.hold(assignment)
        )


def station_loads(times: Sequence[int], assignment: Sequence[int]) -> list[int]:
    loads = [0] * (max(assignment) + 1)
    for time, station in zip(times, assignment, strict=True):
        loads[station] += time
    return loads
