"""Large-neighbourhood search with the 0-1 model. It finds balances, proves nothing, and keeps every constraint.

A neighbourhood is a stretch of stations that is solved again while the rest stays, or a band, in which every task may
move a little. Either is small enough for a long line.
"""

import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.grouping import merge_groups_if_sound
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem, station_loads
from alb_opt.models.exact import MODELS, whole_model
from alb_opt.models.objectives import fit_cycle
from alb_opt.models.solvers.backends import Solver, solve_program
from alb_opt.models.solvers.program import OverBudgetError
from alb_opt.models.straight import StraightModel

SOURCE = "cp-sat on windows"
_FIRST_TASKS = 30
_STEPS_OF_A_CYCLE = 200
_SECONDS_PER_STRETCH = 0.2
_TASKS_FOR_COST, _SECONDS_FOR_COST = (15, 50), 0.4
_IDLE_PASSES = 2
_FIRST_BAND_SECONDS = 2.0

Goal = Callable[[StraightModel], object]
"""Adds the load rows and the objective."""


class Resolved(NamedTuple):
    assignment: Assignment | None
    optimal: bool = False
    """Whether the neighbourhood has nothing better."""


def resolve_stretch(
    problem: Problem, start: Assignment, stretch: range, cycle: int, goal: Goal, solver: Solver, budget: Budget
) -> Resolved:
    """On a straight line the model is of the stretch alone, whose stations then count from 0."""
    tasks = [task for task, station in enumerate(start) if station in stretch]
    if not tasks:
        return Resolved(start, True)
    if problem.layout.shape != "straight":
        # Legs and copies depend on the whole line, so the other tasks are in the model, with one station each.
        choices = [[station] for station in start]
        for task in tasks:
            choices[task] = _choices(problem, task, stretch, max(start) + 1)
        return _solved(partial(MODELS[problem.layout.shape], problem, choices, budget), goal, start, solver, budget)
    # A path between two tasks of a stretch never leaves it, so their direct arcs are all that counts.
    inside = replace(problem.on_stations(len(stretch)), constraints=problem.constraints.within(stretch, start))
    part, own = inside.of_blocks([[task] for task in tasks]), tuple(start[task] - stretch.start for task in tasks)
    found, optimal = _solved(partial(whole_model, part, cycle, len(stretch), budget, own), goal, own, solver, budget)
    moved = {task: stretch.start + station for task, station in zip(tasks, found or own, strict=True)}
    return Resolved(tuple(moved.get(task, old) for task, old in enumerate(start)), optimal)


def improve_cost(problem: Problem, incumbent: Incumbent, budget: Budget, solver: Solver) -> None:
    """Go down the line in overlapping stretches, until a few passes have gained nothing."""
    merged, rng = merge_groups_if_sound(problem), random.Random(f"{budget.seed} {incumbent.objective}")
    problem = merged.problem
    assert incumbent.assignment and problem.cycle is not None and problem.station_range
    best, patience = merged.shrink(incumbent.assignment), _IDLE_PASSES
    while patience and not budget.spent:
        first, before = 0, incumbent.objective
        while first < len(counts := _counts(problem, best)) - 1 and not budget.spent:
            stretch = _stretch_from(first, counts, rng.uniform(*_TASKS_FOR_COST))
            goal = partial(StraightModel.minimise_cost, whole=problem, first=first)
            share = budget.part(_SECONDS_FOR_COST)
            best = resolve_stretch(problem, best, stretch, problem.cycle, goal, solver, share).assignment or best
            incumbent.offer(merged.expand(best), solver)
            first += max(1, 2 * len(stretch) // 3)
        patience -= incumbent.objective == before


def improve_in_bands(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Each task stays near its station in the best balance, or today's. The band widens whenever that gains nothing."""
    merged = merge_groups_if_sound(problem)
    problem, reach, seconds = merged.problem, 1, _FIRST_BAND_SECONDS
    budget = budget.part(until=incumbent.settled)
    while not budget.spent:
        best = incumbent.assignment
        start = None if best is None else merged.shrink(best)
        centres = start or _todays_stations(problem)
        if centres is None:
            return
        stations = max(centres) + 1 + (reach if start is None else 0)
        if problem.station_range is not None:
            stations = problem.station_range[1]
        found = _in_bands(problem, incumbent, centres, reach, stations, start, "cp-sat", budget.part(seconds))
        if found is None or not incumbent.offer(merged.expand(found), "cp-sat"):
            if reach >= stations:
                return
            reach, seconds = 2 * reach, 2 * seconds


def start_near_today(problem: Problem, incumbent: Incumbent, budget: Budget, solver: Solver) -> None:
    """For the fewest moves, as the best balance may lie far from today's: the narrowest band that has a balance."""
    merged = merge_groups_if_sound(problem)
    assert problem.station_range is not None
    centres, reach, stations = _todays_stations(merged.problem), 1, problem.station_range[1]
    while centres is not None and reach <= stations and not budget.spent:
        if found := _in_bands(merged.problem, incumbent, centres, reach, stations, None, solver, budget):
            incumbent.offer(merged.expand(found), solver)
            return
        reach *= 2


class NeighbourhoodSearch:
    """For the count or the cycle time of a straight line.

    It keeps a balance of its own, as good as the incumbent's, so that steps which gain nothing yet can add up.
    """

    def __init__(self, problem: Problem, incumbent: Incumbent, seed: int) -> None:
        self._merged = merge_groups_if_sound(problem)
        self._problem = self._merged.problem
        self._incumbent = incumbent
        self._rng = random.Random(seed)
        self._tasks = float(_FIRST_TASKS)
        self._balance: Assignment = ()
        self._position = 0
        self._backwards = False
        self._numbered = bool(problem.constraints.named_stations)

    def run(self, budget: Budget) -> None:
        budget = budget.part(threads=1, until=self._incumbent.settled)
        while not budget.spent and (best := self._incumbent.assignment) is not None:
            offered = self._merged.shrink(best)
            if not self._balance or self._problem.objective(offered) < self._problem.objective(self._balance):
                self._balance = offered
            if self._problem.cycle is None:
                self._relieve_bottleneck(budget)
            else:
                self._gather_idle_time(self._problem.cycle, budget)
            self._incumbent.offer(self._merged.expand(self._balance), SOURCE)

    def _gather_idle_time(self, cycle: int, budget: Budget) -> None:
        """Drain the stretch's far station, then start the next stretch there. Idle time piles up until one is empty."""
        counts = _counts(self._problem, self._balance)
        if self._position >= len(counts) - 1:
            # Where stations have numbers, only the last one can be given up.
            self._position, self._backwards = 0, not self._backwards and not self._numbered
        stretch = _stretch_from(self._position, counts[:: -1 if self._backwards else 1], self._size())
        self._position = max(stretch.stop - 1 - len(stretch) // 4, stretch.start + 1)
        if self._backwards:
            stretch = range(len(counts) - stretch.stop, len(counts) - stretch.start)
        drained = 0 if self._backwards else len(stretch) - 1
        self._resolve(stretch, cycle, partial(_drain, drained, cycle), budget)
        if not self._numbered:
            rank = {station: number for number, station in enumerate(sorted(set(self._balance)))}
            self._balance = tuple(rank[station] for station in self._balance)

    def _relieve_bottleneck(self, budget: Budget) -> None:
        """Even out a stretch: mostly one that holds a fullest station, at times any, which lets idle time travel."""
        problem, counts = self._problem, _counts(self._problem, self._balance)
        loads = [
            max(loads) for loads in zip(*(station_loads(row, self._balance) for row in problem.least_rows), strict=True)
        ]
        cycle = max(loads)
        fullest = [station for station, load in enumerate(loads) if load == cycle]
        # Scarce moves go to the fullest stations only, and a little at a time.
        are_moves_scarce = problem.constraints.move_budget is not None
        enough = cycle - 1 - cycle // _STEPS_OF_A_CYCLE if are_moves_scarce else 0
        centre = self._rng.choice(fullest if are_moves_scarce or self._rng.random() < 0.8 else range(len(counts)))
        width = max(2, round(self._size() * len(counts) / problem.size))
        first = max(0, min(centre - self._rng.randrange(width), len(counts) - width))
        stretch = range(first, min(first + width, len(counts)))
        longest = max(loads[stretch.start : stretch.stop], default=0)
        self._resolve(stretch, longest, partial(_level, len(stretch), enough, longest), budget)

    def _resolve(self, stretch: range, cycle: int, goal: Goal, budget: Budget) -> None:
        """Stretches grow while they are solved in time, and shrink when they are not."""
        share = replace(budget.part(_SECONDS_PER_STRETCH), seed=self._rng.randrange(2**31 - 1))
        found, optimal = resolve_stretch(self._problem, self._balance, stretch, cycle, goal, "cp-sat", share)
        self._balance = found or self._balance
        self._tasks = min(max(self._tasks * (1.04 if optimal else 0.88), 8), self._problem.size)

    def _size(self) -> float:
        return self._tasks * self._rng.uniform(0.8, 1.2)


def _drain(station: int, cycle: int, model: StraightModel) -> None:
    rows = model.problem.least_rows
    fit_cycle(model, rows, cycle)
    model.program.minimise(model.load([1 + sum(times) for times in zip(*rows, strict=True)], station))
    _save_moves(model)


def _level(stations: int, enough: int, longest: int, model: StraightModel) -> None:
    model.minimise_cycle(stations, max(enough, model.problem.least_cycle(stations)), longest)
    _save_moves(model)


def _save_moves(model: StraightModel) -> None:
    """Under a limit on moves, they break the objective's ties."""
    if model.problem.constraints.move_budget is not None:
        moves, most = model.moves()
        weighted = [(variable, (most + 1) * cost) for variable, cost in model.program.objective.items()]
        model.program.minimise(weighted + moves)


def _counts(problem: Problem, assignment: Assignment) -> list[int]:
    """Of each station's tasks."""
    counts = station_loads([1] * problem.size, assignment)
    return counts + [0] * (problem.station_count(assignment) - len(counts))


def _stretch_from(first: int, counts: Sequence[int], tasks: float) -> range:
    """From the first station on, enough of them to hold so many tasks; two at least."""
    end, held = first, 0
    while end < len(counts) and (held < tasks or end < first + 2):
        held += counts[end]
        end += 1
    return range(first, end)


def _in_bands(
    problem: Problem,
    incumbent: Incumbent,
    centres: Assignment,
    reach: int,
    stations: int,
    start: Assignment | None,
    solver: Solver,
    budget: Budget,
) -> Assignment | None:
    def goal(model: StraightModel) -> None:
        if problem.layout.cost:
            model.minimise_cost(problem)
        elif problem.cycle is not None:
            model.minimise_count(problem.cycle, incumbent.bound)
        else:
            best = incumbent.balance
            longest = max(map(sum, problem.least_rows)) if best is None else incumbent.problem.cycle_of(best)
            model.minimise_cycle(stations, min(longest, problem.least_cycle(stations)), longest)

    bands = (range(min(centre, stations - 1) - reach, centre + reach + 1) for centre in centres)
    choices = [_choices(problem, task, band, stations) for task, band in enumerate(bands)]
    return _solved(partial(MODELS[problem.layout.shape], problem, choices, budget), goal, start, solver, budget)[0]


def _todays_stations(problem: Problem) -> Assignment | None:
    """A task that has none is put with its last predecessor."""
    if (today := problem.constraints.move_budget) is None:
        return None
    stations = [0] * problem.size
    for task in problem.precedence.order:
        beside = max((stations[before] for before in problem.precedence.predecessors[task]), default=0)
        stations[task] = today.homes.get(task, (beside,))[0]
    return tuple(stations)


def _choices(problem: Problem, task: int, near: Sequence[int], stations: int) -> list[int]:
    constraints = problem.constraints
    homes = constraints.move_budget.homes.get(task, ()) if constraints.move_budget else ()
    return sorted(station for station in constraints.allowed.get(task, {*near, *homes}) if 0 <= station < stations)


def _solved(
    build: Callable[[], StraightModel], goal: Goal, start: Assignment | None, solver: Solver, budget: Budget
) -> Resolved:
    with suppress(OverBudgetError):
        model = build()
        goal(model)
        hint = None if start is None else model.values(start)
        outcome = solve_program(model.program, solver, budget, hint=hint, hasty=True)
        if outcome.values:
            return Resolved(model.assignment(outcome.values), outcome.status == "optimal")
    return Resolved(None)
