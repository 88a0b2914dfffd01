"""A line and a question in integers over task indices: what every method takes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from alb_opt.core.balance import Balance, Load, StationPlan
from alb_opt.core.constraints import Constraints
from alb_opt.core.exact import ceil_div
from alb_opt.core.layouts.base import Layout
from alb_opt.core.layouts.straight import STRAIGHT
from alb_opt.core.precedence import Precedence
from alb_opt.core.question import ProblemType


@dataclass(frozen=True)
class Problem:
    """Tasks are in file order. Times are Python integers of any size: nothing may loop or allocate by their size.

    Type 1 has `cycle`. Types 2 and E have `station_range`, whose ends are equal for type 2. It counts
    what the layout counts: stations, or workers.
    """

    ids: tuple[str, ...]
    least_rows: tuple[tuple[int, ...], ...]
    """The least time that each task takes anywhere: one row, or one per model that must fit, the heaviest first.

    Bounds and the engines that add up times read these. What a task takes in a given balance, `task_times` says.
    """
    precedence: Precedence
    type: ProblemType = "1"
    cycle: int | None = None
    station_range: tuple[int, int] | None = None
    constraints: Constraints = field(default_factory=Constraints)
    layout: Layout = STRAIGHT
    unit: Fraction = Fraction(1)
    """One integer step, in the user's units."""
    row_models: tuple[str | None, ...] = (None,)
    model_rows: tuple[tuple[int, ...], ...] = ()
    """Every model's times in steps of `model_unit`, for smoothing. A single-model line has one row."""
    model_unit: Fraction = Fraction(1)
    time_unit: str | None = None
    """The user's, for messages."""
    extra_workers: int = 0
    """Those on long tasks. The engines count without them, and users with them."""

    @property
    def size(self) -> int:
        return len(self.ids)

    @property
    def least_times(self) -> tuple[int, ...]:
        """The first row."""
        return self.least_rows[0]

    @property
    def is_plain(self) -> bool:
        """Whether one row of times and the precedences are all that binds."""
        return len(self.least_rows) == 1 and not self.constraints

    @property
    def has_plain_sums(self) -> bool:
        """Whether a task takes its least time wherever it stands, so that a worker's time is the sum of those.

        An engine that only adds up times needs that for its balances. Its bounds hold either way.
        """
        return True

    def at_cycle(self, cycle: int) -> "Problem":
        """The type 1 problem at a trial cycle time."""
        return replace(self, type="1", cycle=cycle, station_range=None)

    def on_stations(self, stations: int) -> "Problem":
        """The type 2 problem on so many stations."""
        return replace(self, type="2", cycle=None, station_range=(stations, stations))

    def of_blocks(self, blocks: Sequence[Sequence[int]]) -> "Problem":
        """The problem in which each block of tasks is one task. Tasks in no block are left out, with their arcs."""
        new_index = {task: number for number, block in enumerate(blocks) for task in block}

        def summed(rows: Sequence[Sequence[int]]) -> tuple[tuple[int, ...], ...]:
            return tuple(tuple(sum([row[task] for task in block]) for block in blocks) for row in rows)

        predecessors = []
        for number, block in enumerate(blocks):
            earlier = {before for task in block for before in self.precedence.predecessors[task] if before in new_index}
            predecessors.append(sorted({new_index[before] for before in earlier} - {number}))
        return replace(
            self,
            ids=tuple("+".join(self.ids[task] for task in block) for block in blocks),
            least_rows=summed(self.least_rows),
            model_rows=summed(self.model_rows),
            precedence=Precedence(predecessors),
            constraints=self.constraints.renumbered(new_index),
        )

    def least_cycle(self, stations: int) -> int:
        """No balance on so many stations has a shorter cycle than the longest task or the mean load."""
        longest = ceil_div(max(map(max, self.least_rows)), self.layout.most_copies)
        return max(longest, ceil_div(max(map(sum, self.least_rows)), stations * self.layout.cycles_per_count))

    def station_count(self, assignment: Sequence[int]) -> int:
        return max(max(assignment) + 1, self.station_range[0] if self.station_range else 1)

    def task_times(self, station: StationPlan, place: int, model: int) -> list[int]:
        """What each task takes the worker at that place of the station, in working order. `model` numbers a row.

        This is the one evaluation of work: whatever judges a balance has its times from here.
        """
        row = self.least_rows[model]
        return [row[task] for task in station.loads[place]]

    def load_times(self, load: Load) -> list[int]:
        """For each model, the time of a worker who has a station alone and does these tasks in this order."""
        station = StationPlan((load,))
        return [sum(self.task_times(station, 0, model)) for model in range(len(self.least_rows))]

    def longest_load(self, assignment: Sequence[int]) -> int:
        loads = Balance.of_assignment(assignment, self.precedence.order, max(assignment) + 1).loads()
        return max(max(self.load_times(load)) for load in loads)

    def as_balance(self, balance: Balance | Sequence[int]) -> Balance:
        """An assignment stands for the balance that the layout makes of it."""
        if isinstance(balance, Balance):
            return balance
        return self.layout.balance_of(self, balance)

    def cycle_of(self, balance: Balance) -> int:
        """The time of the slowest station."""
        station_time, models = self.layout.station_time, range(len(self.least_rows))
        return max(station_time(self, station, model) for model in models for station in balance.stations)

    def objective(self, balance: Balance | Sequence[int]) -> int:
        """m, c or m·c, unless the layout has a cost."""
        balance = self.as_balance(balance)
        if self.layout.cost:
            return self.layout.cost.of(balance)
        if self.type == "1":
            return self.layout.count(balance)
        if self.type == "2":
            return self.cycle_of(balance)
        return self.layout.count(balance) * self.cycle_of(balance)

    def in_user_units(self, objective: int) -> Fraction:
        if self.layout.cost:
            return objective * self.layout.cost.unit
        if self.type != "1":
            return objective * self.unit
        return Fraction(objective + (self.extra_workers if self.layout.counted == "workers" else 0))

    def accepts(self, balance: Balance | Sequence[int]) -> bool:
        return self.accepted(balance) is not None

    def accepted(self, balance: Balance | Sequence[int]) -> Balance | None:
        """The balance, if it keeps every precedence, load and constraint."""
        if not isinstance(balance, Balance) and (len(balance) != self.size or min(balance) < 0):
            return None
        balance = self.as_balance(balance)
        is_valid = (
            balance.places_each_once(self.size)
            and self.layout.is_workable(self, balance)
            and len(balance.stations) <= (self.layout.most_stations or len(balance.stations))
            and (self.station_range is None or self.layout.count(balance) <= self.station_range[1])
            and (self.cycle is None or self.cycle_of(balance) <= self.cycle)
            and (not self.constraints or self.constraints.hold(balance.station_of, balance.worker_of))
        )
        return balance if is_valid else None


def station_loads(times: Sequence[int], assignment: Sequence[int]) -> list[int]:
    loads = [0] * (max(assignment) + 1)
    for time, station in zip(times, assignment, strict=True):
        loads[station] += time
    return loads
