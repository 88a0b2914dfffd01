"""Several workers share a station and its workpiece, and wait for one another. A two-sided line has two."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from alb_opt.core.balance import Balance, StationPlan
from alb_opt.core.constraints import FixedPlace
from alb_opt.core.layouts.base import Layout

if TYPE_CHECKING:
    from alb_opt.core.problem import Problem


@dataclass(frozen=True, kw_only=True)
class Shared(Layout):
    """Every station has a load for each place, empty or not. On a two-sided line, place 0 is the left."""

    shape = "shared"
    places: int
    most_on_line: int | None = None
    """A cap on the workers beside a count of stations."""

    def is_workable(self, problem: "Problem", balance: Balance) -> bool:
        if self.most_on_line is not None and workers_of(balance) > self.most_on_line:
            return False
        for station in balance.stations:
            if len(station.loads) != self.places or station.exit_leg or station.copies != 1:
                return False
        station_of = balance.station_of
        if any(station_of[before] > station_of[after] for before, after in problem.precedence.arcs):
            return False
        return all(finish_times(problem, station, 0) is not None for station in balance.stations)

    def station_time(self, problem: "Problem", station: StationPlan, model: int) -> int:
        finishes = finish_times(problem, station, model)
        assert finishes is not None
        return max(finishes.values(), default=0)

    def workers_at(self, station: StationPlan) -> int:
        return sum(1 for load in station.loads if load)

    @property
    def most_workers(self) -> int:
        return self.places


class LineLimits(NamedTuple):
    """What a balance may use."""

    cycle: int
    stations: int
    workers: int


def limits_for(problem: "Problem", count: int | None, cycle: int) -> LineLimits:
    """If any balance has at most `count` of what is counted, one lies within these. None is any count."""
    layout = problem.layout
    assert isinstance(layout, Shared)
    workers = min(problem.size, layout.most_on_line or problem.size)
    if count is not None and layout.counted == "workers":
        workers = min(workers, count)
    # Beyond the last station that a rule names, an empty one can be dropped.
    stations = max(problem.constraints.named_stations, default=-1) + 1 + workers
    stations = min(stations, layout.most_stations or stations)
    if count is not None and layout.counted == "stations":
        stations = min(stations, count)
    return LineLimits(max(1, min(cycle, sum(problem.least_times))), stations, min(workers, stations * layout.places))


def places_open(problem: "Problem") -> list[frozenset[int]]:
    """For each task, the places at a station from which it can be done."""
    places = [frozenset(range(problem.layout.most_workers))] * problem.size
    for fixed in problem.constraints.of_kind(FixedPlace):
        for task, given in fixed.place_of.items():
            places[task] &= given
    return places


def workers_of(balance: Balance) -> int:
    return sum(1 for load in balance.loads() if load)


def padded(problem: "Problem", balance: Balance) -> Balance:
    """With empty stations at the end, where the question asks for more stations than the balance has."""
    if problem.station_range is None or problem.layout.counted != "stations":
        return balance
    empty = StationPlan(((),) * problem.layout.most_workers)
    return Balance(balance.stations + (empty,) * (problem.station_range[0] - len(balance.stations)))


def one_worker_each(problem: "Problem", straight: Balance) -> Balance:
    """A straight line's balance, with the other places at each station unmanned."""
    unmanned = ((),) * (problem.layout.most_workers - 1)
    return Balance(tuple(StationPlan(station.loads + unmanned) for station in straight.stations))


def balance_from(placements: Sequence[tuple[int, int, int]], places: int) -> Balance:
    """Each placement is a task, its station and its place there. A worker takes the tasks as they are listed."""
    stations = 1 + max(station for _, station, _ in placements)
    loads: list[list[list[int]]] = [[[] for _ in range(places)] for _ in range(stations)]
    for task, station, place in placements:
        loads[station][place].append(task)
    return Balance(tuple(StationPlan(tuple(map(tuple, station))) for station in loads))


def finish_times(problem: "Problem", station: StationPlan, model: int) -> dict[int, int] | None:
    """When each task ends if all start as early as they can. None if the workers would wait for each other for ever."""
    predecessors = problem.precedence.predecessors
    times = [problem.task_times(station, place, model) for place in range(len(station.loads))]
    unfinished = set(station.tasks)
    finishes: dict[int, int] = {}
    turns, clocks = [0] * len(station.loads), [0] * len(station.loads)
    while unfinished:
        left = len(unfinished)
        for place, load in enumerate(station.loads):
            while turns[place] < len(load) and unfinished.isdisjoint(predecessors[task := load[turns[place]]]):
                start = max([clocks[place], *[finishes.get(before, 0) for before in predecessors[task]]])
                finishes[task] = clocks[place] = start + times[place][turns[place]]
                unfinished.remove(task)
                turns[place] += 1
        if len(unfinished) == left:
            return None
    return finishes
