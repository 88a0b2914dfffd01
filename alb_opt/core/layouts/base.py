"""What every layout can say of a balance."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from alb_opt.core.balance import Balance, StationPlan
from alb_opt.core.precedence import Precedence
from alb_opt.core.question import Counted

if TYPE_CHECKING:
    from alb_opt.core.problem import Problem


class Cost(NamedTuple):
    """An objective other than the count and the cycle time, which are then only limits."""

    name: str
    of: Callable[[Balance], int]
    """Never below zero. It is for the whole problem, and not for one of its tasks merged or left out."""
    unit: Fraction = Fraction(1)
    after: tuple[tuple["Cost", int], ...] = ()
    """The costs that come first, each with the most that it may be."""


@dataclass(frozen=True, kw_only=True)
class Layout(ABC):
    """The incumbent judges every balance through these methods alone.

    A layout makes a station's time of its workers' `Problem.task_times`, and reads no other times.
    """

    counted: Counted = "stations"
    """What type 1 minimises and the other types limit. Wherever an engine speaks of a station count, it means this."""
    most_stations: int | None = None
    """A cap beside a count of workers."""
    cost: Cost | None = None
    """What a balance costs, if that is what is minimised."""
    shape: ClassVar[str]
    """As methods name it when they declare what they support."""
    meets_each_worker_once: ClassVar[bool] = False
    """Whether a task between two of a worker's tasks must be that worker's too."""

    @abstractmethod
    def is_workable(self, problem: "Problem", balance: Balance) -> bool:
        """Whether the stations have this shape, and every task can be done after its predecessors."""

    def balance_of(self, problem: "Problem", station_of: Sequence[int]) -> Balance:
        """The best balance that has each task at this station. Here, one worker takes them in a workable order."""
        return Balance.of_assignment(station_of, problem.precedence.order, problem.station_count(station_of))

    def station_time(self, problem: "Problem", station: StationPlan, model: int) -> int:
        """The shortest cycle in which a station of a workable balance gets through its tasks."""
        return sum(problem.task_times(station, 0, model))

    def workers_at(self, station: StationPlan) -> int:
        return 1

    @property
    def most_workers(self) -> int:
        """At one station."""
        return 1

    @property
    def most_copies(self) -> int:
        """The longest task may take so many cycles."""
        return 1

    @property
    def cycles_per_count(self) -> int:
        """How many cycle times of work each counted station or worker can hold."""
        return self.most_workers if self.counted == "stations" else 1

    def count(self, balance: Balance) -> int:
        if self.counted == "stations":
            return len(balance.stations)
        return sum(map(self.workers_at, balance.stations))


def is_workable_order(precedence: Precedence, tasks: Iterable[int]) -> bool:
    """`tasks` holds each task once."""
    turn = [0] * len(precedence)
    for place, task in enumerate(tasks):
        turn[task] = place
    return all(turn[before] < turn[after] for before, after in precedence.arcs)
