"""The constraint program: each task is an interval on a time axis that runs along the whole line.

Importing this module loads OR-Tools.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, Literal

from alb_opt.balancing.bounds.multi_manned.waiting import Waiting
from alb_opt.core.balance import Balance
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import AllowedStations, ConflictingPairs, Kinds, MoveBudget
from alb_opt.core.layouts.multi_manned import LineLimits, balance_from, places_open
from alb_opt.core.problem import Problem
from alb_opt.mip.or_tools import loading_or_tools
from alb_opt.mip.program import Values, require_room

with loading_or_tools():
    from ortools.sat.python import cp_model

Goal = Literal["stations", "workers", "cycle", "moves"]
Seat = tuple[int, int]
"""A station, and a worker's place there."""

_OF_STATIONS: Kinds = frozenset({AllowedStations, ConflictingPairs, MoveBudget})
"""The kinds of constraint that do not ask which worker does a task."""
_TERMS_PER_CHOICE = 8

total: Any = cp_model.LinearExpr.sum


class ScheduleModel:
    """All the balances within the limits, but for the constraints, which `rules.py` adds.

    Times are rounded down to multiples of `divisor`, so above 1 it holds some invalid balances too. Where nothing
    tells the workers of a station apart they are pooled in one place, which spares the solver all their permutations.
    """

    def __init__(self, problem: Problem, limits: LineLimits, goal: Goal, divisor: int, budget: Budget) -> None:
        self.problem, self.budget = problem, budget
        self.model: Any = cp_model.CpModel()
        self.times = [time // divisor for time in problem.least_times]
        self.longest_cycle = limits.cycle // divisor
        # The spare moment keeps a task without time at the end of one station apart from the start of the next.
        self._stride = self.longest_cycle + 1
        self._places = problem.layout.most_workers
        self._pooled = divisor == 1 and all(self.times) and not problem.constraints.beyond(_OF_STATIONS)
        self.cycle: Any = self.longest_cycle
        if goal == "cycle":
            self.cycle = self.model.new_int_var(0, self.longest_cycle, "")
        self.seats: list[dict[Seat, Any]] = []
        """For each task, a binary for each seat that it may take."""
        self.stations: list[Any] = []
        self.starts: list[Any] = []
        self._add_tasks(limits)
        self.tasks_at: dict[Seat, dict[int, Any]] = defaultdict(dict)
        for task, seats in enumerate(self.seats):
            for seat, chosen in seats.items():
                self.tasks_at[seat][task] = chosen
        self._crews = {seat: self._crew(seat) for seat in sorted(self.tasks_at)}
        self.workers = total(list(self._crews.values()))
        self.model.add(self.workers <= limits.workers)
        for before, after in problem.precedence.arcs:
            self.model.add(self.starts[before] + self.times[before] <= self.starts[after])
            self.model.add(self.stations[before] <= self.stations[after])
        if self._pooled:
            self._share_the_crews()
        else:
            self._one_task_at_a_time()
        self.length = self._length(limits)

    def worker(self, task: int) -> Any:
        """The number of the task's seat along the whole line."""
        return total([(self._places * k + place) * chosen for (k, place), chosen in self.seats[task].items()])

    def at_station(self, task: int, station: int) -> list[Any]:
        seats = self.seats[task]
        return [seats[station, place] for place in range(self._places) if (station, place) in seats]

    def balance(self, values: Values) -> Balance:
        starts = [values[start.index] for start in self.starts]
        # The sort is stable, so tasks without time that start together keep a workable order.
        order = sorted(self.problem.precedence.order, key=lambda task: (starts[task], self.times[task]))
        free_from = [0] * self._places
        placements = []
        for task in order:
            station, place = next(seat for seat, chosen in self.seats[task].items() if values[chosen.index])
            if self._pooled:
                # The first free worker: so no more are needed than there are tasks at one moment.
                place = next(place for place, moment in enumerate(free_from) if moment <= starts[task])
                free_from[place] = starts[task] + self.times[task]
            placements.append((task, station, place))
        return balance_from(placements, self._places)

    def _add_tasks(self, limits: LineLimits) -> None:
        problem, model = self.problem, self.model
        windows = Waiting(problem, limits.cycle).windows(limits.stations)
        places = [frozenset({0})] * problem.size if self._pooled else places_open(problem)
        usable, allowed = _usable_stations(problem, limits), problem.constraints.allowed
        terms = sum(min(len(window), len(usable)) * len(own) for window, own in zip(windows, places, strict=True))
        require_room(_TERMS_PER_CHOICE * terms, self.budget)
        for task, time in enumerate(self.times):
            require_room(0, self.budget)
            choices = [k for k in sorted(allowed.get(task, usable)) if k in windows[task]]
            seats = {(k, place): model.new_bool_var("") for k in choices for place in sorted(places[task])}
            model.add_exactly_one(seats.values())
            station = model.new_int_var(0, limits.stations, "")
            model.add(station == total([k * chosen for (k, _), chosen in seats.items()]))
            spans = [(k * self._stride, k * self._stride + max(0, self.longest_cycle - time)) for k in choices or [0]]
            start = model.new_int_var_from_domain(cp_model.Domain.from_intervals(spans), "")
            model.add(start >= self._stride * station)
            model.add(start + time <= self._stride * station + self.cycle)
            self.seats.append(seats)
            self.stations.append(station)
            self.starts.append(start)

    def _crew(self, seat: Seat) -> Any:
        """How many workers the seat has. The rows on their load follow from the intervals, but help the LP."""
        require_room(0, self.budget)
        model, tasks = self.model, self.tasks_at[seat]
        most = self._places if self._pooled else 1
        crew = model.new_int_var(0, most, "")
        for chosen in tasks.values():
            model.add(crew >= chosen)
        model.add(crew <= total(list(tasks.values())))
        load = total([self.times[task] * chosen for task, chosen in tasks.items()])
        model.add(load <= self.longest_cycle * crew)
        if not isinstance(self.cycle, int):
            model.add(load <= most * self.cycle)
        return crew

    def _share_the_crews(self) -> None:
        """A place that is not manned is taken up for the whole of the station's cycle."""
        interval = self.model.new_fixed_size_interval_var
        intervals = [interval(start, time, "") for start, time in zip(self.starts, self.times, strict=True)]
        demands = [1] * len(intervals)
        for (station, _), crew in self._crews.items():
            intervals.append(interval(station * self._stride, self._stride, ""))
            demands.append(self._places - crew)
        self.model.add_cumulative(intervals, demands, self._places)

    def _one_task_at_a_time(self) -> None:
        model = self.model
        for place in range(self._places):
            intervals = []
            for task, seats in enumerate(self.seats):
                if own := [chosen for (_, other), chosen in seats.items() if other == place]:
                    here = model.new_bool_var("")
                    model.add(here == total(own))
                    intervals.append(
                        model.new_optional_fixed_size_interval_var(self.starts[task], self.times[task], here, "")
                    )
            model.add_no_overlap(intervals)
        if all(len(own) == self._places for own in places_open(self.problem)):
            # With no sides, a station's workers can be numbered at will.
            for (one, crew), (other, next_crew) in pairwise(self._crews.items()):
                if one[0] == other[0]:
                    model.add(crew >= next_crew)

    def _length(self, limits: LineLimits) -> Any:
        """The number of stations. Unless a rule names stations, the empty ones may as well come last."""
        model = self.model
        length = model.new_int_var(1, max(1, limits.stations), "")
        crews_at: dict[int, list[Any]] = defaultdict(list)
        for (station, _), crew in self._crews.items():
            crews_at[station].append(crew)
        if self.problem.constraints.named_stations:
            for station in self.stations:
                model.add(length >= station + 1)
            return length
        built = [model.new_bool_var("") for _ in range(limits.stations)]
        for number, is_built in enumerate(built):
            model.add(total(crews_at[number]) >= is_built)
            for crew in crews_at[number]:
                model.add(crew <= (self._places if self._pooled else 1) * is_built)
        for earlier, later in pairwise(built):
            model.add_implication(later, earlier)
        model.add(length == total(built))
        return length


def _usable_stations(problem: Problem, limits: LineLimits) -> Sequence[int]:
    """The stations that no rule names can close up towards the start, or towards the named one before them."""
    anchors: Iterable[int] = sorted({0, *problem.constraints.named_stations})
    usable: list[int] = []
    for anchor in anchors:
        first = max(anchor, usable[-1] + 1 if usable else 0)
        usable.extend(range(first, min(anchor + limits.workers + 1, limits.stations)))
    return usable
