"""The few quick passes that the exact methods start from."""

import math
import random

from alb_opt.balancing.heuristics.filling import Direction, Strategy, Trial
from alb_opt.balancing.heuristics.first_balance import find_first_balance
from alb_opt.balancing.heuristics.hoffmann import hoffmann
from alb_opt.balancing.heuristics.kilincci import FIRING_SEQUENCE
from alb_opt.balancing.heuristics.priorities import POSITIONAL_WEIGHT, positional_weight
from alb_opt.balancing.heuristics.rebalancing import tighten
from alb_opt.balancing.heuristics.run import Run
from alb_opt.balancing.heuristics.sparing import sparing_passes
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent, Opening
from alb_opt.core.problem import Problem

SOURCE = "heuristics"
# Improving is limited by work done, not by the clock, so that a line gives the same warm start on every machine.
_STEPS_PER_TASK = 60
_MOST_STEPS = 400_000
_HOFFMANN_STEPS_PER_TASK = 40
_TIGHTENING_STEPS = 300
_CYCLE_RESOLUTION = 2_000
# Rules can make any balance hard to find; looking for the first is limited by the clock too.
_LEAST_SECONDS = 0.3
_SECONDS_PER_TASK = 0.0005
_MOST_SECONDS = 3.0


def warm_start(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Offer a first balance at once, then better ones, until the incumbent is settled or a little work is spent."""
    if incumbent.settled() or budget.spent:
        return
    run = Run(problem, incumbent, budget, SOURCE)
    if run.filler.hopeless:
        return
    rng = random.Random(budget.seed)
    whole = run.budget
    seconds = min(_MOST_SECONDS, max(_LEAST_SECONDS, _SECONDS_PER_TASK * problem.size))
    timed = whole if problem.is_plain else whole.part(seconds)
    run.budget = timed.part(until=lambda: incumbent.assignment is not None)
    find_first_balance(run, rng)
    if incumbent.assignment is None:
        return
    allowance = run.filler.steps + min(_MOST_STEPS, _STEPS_PER_TASK * problem.size)
    run.budget = whole.part(until=lambda: run.filler.steps > allowance)
    _improve(run)
    if problem.constraints.move_budget:
        run.budget = timed.part(seconds / 2)
        tighten(run, min(_TIGHTENING_STEPS, 5 * problem.size), rng)


def _improve(run: Run) -> None:
    problem, incumbent = run.problem, run.incumbent
    steps = min(_MOST_STEPS // 2, _HOFFMANN_STEPS_PER_TASK * problem.size)
    passes: list[tuple[Strategy, Direction]] = [
        (hoffmann(steps), "forward"),
        (hoffmann(steps), "backward"),
        (FIRING_SEQUENCE, "backward"),
        (POSITIONAL_WEIGHT, "forward"),
        (hoffmann(steps, positional_weight), "forward"),
        (hoffmann(steps, positional_weight), "backward"),
    ]
    if problem.constraints.allowed:
        passes = [(strategy, way) for strategy, way in passes if way == "forward"]
    passes = sparing_passes(problem) + passes
    if problem.cycle is not None:
        for strategy, direction in passes:
            run.attempt(strategy, direction, Trial(problem.cycle, (incumbent.objective or 0) - 1))
        return
    for opening in run.openings():
        _shorten_cycle(run, opening, passes)


def _shorten_cycle(run: Run, opening: Opening, passes: list[tuple[Strategy, Direction]]) -> None:
    """Hoffmann often meets the bound outright. If not, each pass in turn bisects below the incumbent."""
    stations, floor, _ = opening
    floor = max(floor, run.incumbent.bound) if run.problem.type == "2" else floor
    for strategy, direction in passes[:2]:
        run.attempt(strategy, direction, Trial(floor, stations))
    grain = 1 + floor // _CYCLE_RESOLUTION
    # The quickest pass goes first. Under a budget of workers it would seldom give a balance.
    if not run.problem.constraints.worker_budgets:
        passes = [(POSITIONAL_WEIGHT, "forward"), *passes]
    for strategy, direction in passes:
        shortest = floor
        while not run.budget.spent and shortest <= (longest := run.longest_useful_cycle(stations)):
            # The answer is usually near the floor, so halve the ratio of the distances from it.
            middle = floor - grain + math.isqrt((shortest - floor + grain) * (longest - floor + grain))
            if run.attempt(strategy, direction, Trial(middle, stations)).assignment is None:
                shortest = middle + grain + (middle - floor) // 8
