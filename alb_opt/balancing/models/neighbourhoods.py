"""Large-neighbourhood search with the 0-1 model. It finds balances, proves nothing, and keeps every constraint.

In a band, every task may move a little. Costs and idle time add up along the line, so for those a stretch of stations
is solved again while the rest stays. Either is small enough for a long line.
"""

import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from alb_opt.balancing.models.exact import MODELS, whole_model
from alb_opt.balancing.models.objectives import fit_cycle
from alb_opt.balancing.models.straight import StraightModel
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.grouping import merge_groups_if_sound
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem, station_loads
from alb_opt.mip.backends import Solver, solve_program
from alb_opt.mip.program import OverBudgetError

_TASKS_OF_STRETCH, _SECONDS_FOR_STRETCH = (15, 50), 0.4
_SECONDS_TO_DRAIN = 0.2
_IDLE_PASSES = 2
_FIRST_BAND_SECONDS = 2.0

Goal = Callable[[StraightModel], object]
"""Adds the load rows and the objective."""


def resolve_stretch(
    problem: Problem, start: Assignment, stretch: range, goal: Goal, solver: Solver, budget: Budget
) -> Assignment:
    """The balance that comes back is valid, and no worse by the goal."""
    tasks = [task for task, station in enumerate(start) if station in stretch]
    if not tasks:
        return start
    if problem.layout.shape != "straight":
        # Legs and copies depend on the whole line, so the other tasks are in the model, with one station each.
        choices = [[station] for station in start]
        for task in tasks:
            choices[task] = _choices(problem, task, stretch, max(start) + 1)
        build = partial(MODELS[problem.layout.shape], problem, choices, budget)
        return _solved(build, goal, start, solver, budget) or start
    # A path between two tasks of a stretch never leaves it, so their direct arcs are all that counts.
    inside = replace(problem.on_stations(len(stretch)), constraints=problem.constraints.within(stretch, start))
    part, own = inside.of_blocks([[task] for task in tasks]), tuple(start[task] - stretch.start for task in tasks)
    assert problem.cycle is not None
    found = _solved(partial(whole_model, part, problem.cycle, len(stretch), budget, own), goal, own, solver, budget)
    moved = {task: stretch.start + station for task, station in zip(tasks, found or own, strict=True)}
    return tuple(moved.get(task, old) for task, old in enumerate(start))


def improve_cost(problem: Problem, incumbent: Incumbent, budget: Budget, solver: Solver) -> None:
    """Go down the line in overlapping stretches, until a few passes have gained nothing."""
    merged, rng = merge_groups_if_sound(problem), random.Random(f"{budget.seed} {incumbent.objective}")
    problem = merged.problem
    assert incumbent.assignment is not None
    best, patience = merged.shrink(incumbent.assignment), _IDLE_PASSES
    while patience and not budget.spent:
        first, before = 0, incumbent.objective
        while first < len(counts := _counts(problem, best)) - 1 and not budget.spent:
            stretch = _stretch_from(first, counts, rng.uniform(*_TASKS_OF_STRETCH))
            goal = partial(StraightModel.minimise_cost, whole=problem, first=stretch.start)
            best = resolve_stretch(problem, best, stretch, goal, solver, budget.part(_SECONDS_FOR_STRETCH))
            incumbent.offer(merged.expand(best), solver)
            first += max(1, 2 * len(stretch) // 3)
        patience -= incumbent.objective == before


def gather_idle_time(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Drain a stretch's far station, then start the next stretch there. Idle time piles up until a station is empty."""
    merged, rng = merge_groups_if_sound(problem), random.Random(budget.seed)
    problem, budget = merged.problem, budget.part(threads=1)
    assert problem.cycle is not None
    # Where stations have numbers, only the last one can be given up.
    is_numbered = bool(problem.constraints.named_stations)
    own: Assignment = ()
    first, is_backwards = 0, False
    while not budget.spent and (best := incumbent.assignment) is not None:
        if not own or max(best) < max(own):
            own = merged.shrink(best)
        counts = _counts(problem, own)
        if first >= len(counts) - 1:
            first, is_backwards = 0, not is_backwards and not is_numbered
        stretch = _stretch_from(first, counts[::-1] if is_backwards else counts, rng.uniform(*_TASKS_OF_STRETCH))
        first = max(stretch.stop - 1 - len(stretch) // 4, first + 1)
        if is_backwards:
            stretch = range(len(counts) - stretch.stop, len(counts) - stretch.start)
        goal = partial(_drain, 0 if is_backwards else len(stretch) - 1, problem.cycle)
        share = replace(budget.part(_SECONDS_TO_DRAIN), seed=rng.randrange(2**31 - 1))
        own = resolve_stretch(problem, own, stretch, goal, "cp-sat", share)
        if not is_numbered:
            rank = {station: number for number, station in enumerate(sorted(set(own)))}
            own = tuple(rank[station] for station in own)
        incumbent.offer(merged.expand(own), "cp-sat")


def _drain(station: int, cycle: int, model: StraightModel) -> None:
    rows = model.problem.least_rows
    fit_cycle(model, rows, cycle)
    model.program.minimise(model.load([1 + sum(times) for times in zip(*rows, strict=True)], station))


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
    return _solved(partial(MODELS[problem.layout.shape], problem, choices, budget), goal, start, solver, budget)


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
) -> Assignment | None:
    with suppress(OverBudgetError):
        model = build()
        goal(model)
        hint = None if start is None else model.values(start)
        if values := solve_program(model.program, solver, budget, hint=hint, hasty=True).values:
            return model.assignment(values)
    return None
