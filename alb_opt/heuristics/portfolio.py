"""The quick portfolio that the exact methods start from."""

import random
from functools import partial

from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent, Opening
from alb_opt.core.problem import Problem
from alb_opt.heuristics.filling import Direction, Strategy, Trial
from alb_opt.heuristics.firing_sequence import FIRING_SEQUENCE
from alb_opt.heuristics.hoffmann import hoffmann
from alb_opt.heuristics.priorities import POSITIONAL_WEIGHT, positional_weight
from alb_opt.heuristics.reachability import REACHABILITY
from alb_opt.heuristics.rebalancing import repair_today, tighten
from alb_opt.heuristics.repair import repair
from alb_opt.heuristics.run import Run
from alb_opt.heuristics.side import Side

SOURCE = "heuristics"
# Improving is limited by work done, not by the clock, so that a line gives the same warm start on every machine.
_STEPS_PER_TASK = 60
_HOFFMANN_STEPS_PER_TASK = 20
_REPAIR_STEPS_PER_TASK = 5
# Rules can make any balance hard to find; that hunt is limited by the clock too.
_HUNT_SECONDS = 1.0
_HUNT_SECONDS_PER_TASK = 0.002
_MOST_HUNT_SECONDS = 3.0


def warm_start(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Offer a first balance at once, then better ones, until the incumbent is settled or a little work is spent."""
    if incumbent.settled() or budget.spent:
        return
    run = Run(problem, incumbent, budget, SOURCE)
    if run.filler.hopeless:
        return
    rng = random.Random(budget.seed)
    whole = run.budget
    seconds = min(_MOST_HUNT_SECONDS, max(_HUNT_SECONDS, _HUNT_SECONDS_PER_TASK * problem.size))
    hunt = whole.part(seconds) if problem.rules_in_force else whole
    run.budget = hunt.part(until=lambda: incumbent.assignment is not None)
    _find_first(run, rng)
    if incumbent.assignment is None:
        return
    allowance = run.filler.steps + _STEPS_PER_TASK * problem.size
    run.budget = whole.part(until=lambda: run.filler.steps > allowance)
    _improve(run)
    if problem.rules.max_moves is not None:
        run.budget = hunt.part(seconds / 2)
        tighten(run, _REPAIR_STEPS_PER_TASK * min(problem.size, 60), rng)


def _find_first(run: Run, rng: random.Random) -> None:
    """On a plain line the first pass succeeds. Under rules, go on with random priorities and repairs."""
    problem = run.problem
    steps = _REPAIR_STEPS_PER_TASK * problem.size
    shuffled = Strategy(partial(_jittered_weights, rng), varies=True)
    for attempt in range(2 * problem.size + 4):
        if run.budget.spent:
            return
        strategy = (REACHABILITY, POSITIONAL_WEIGHT)[attempt] if attempt < 2 else shuffled
        if problem.rules.max_moves is not None:
            repair_today(run, attempt, steps, rng)
        trial = _roomy_trial(run, attempt)
        run.attempt(strategy, "forward", trial)
        if not problem.rules.allowed:
            run.attempt(strategy, "backward", trial)
        if attempt and not run.budget.spent:
            _cram_and_repair(run, strategy, trial, steps, rng)


def _roomy_trial(run: Run, attempt: int) -> Trial:
    problem, filler = run.problem, run.filler
    if problem.station_range is None:
        return Trial(problem.cycle or 0)
    if attempt or problem.rules_in_force:
        return Trial(max(filler.totals), problem.station_range[1])
    # No station closes with less than the mean load in it, so the stations suffice.
    stations = problem.station_range[0]
    return Trial(filler.totals[0] // stations + filler.longest, stations)


def _jittered_weights(rng: random.Random, side: Side, trial: Trial) -> list[float]:
    spread = rng.choice([0.05, 0.3, 2])
    return [weight * rng.lognormvariate(0, spread) for weight in side.tails]


def _cram_and_repair(run: Run, strategy: Strategy, trial: Trial, steps: int, rng: random.Random) -> None:
    crammed = run.filler.fill(strategy, "forward", trial, run.budget, cram=True).assignment
    if crammed:
        stations = trial.stations or max(crammed) + 2
        if repaired := repair(run.problem, crammed, stations, trial.cycle, steps, rng, run.budget):
            run.offer(repaired)


def _improve(run: Run) -> None:
    problem, incumbent = run.problem, run.incumbent
    steps = _HOFFMANN_STEPS_PER_TASK * problem.size
    passes: list[tuple[Strategy, Direction]] = [
        (hoffmann(steps), "forward"),
        (hoffmann(steps), "backward"),
        (FIRING_SEQUENCE, "backward"),
        (POSITIONAL_WEIGHT, "forward"),
        (hoffmann(steps, positional_weight), "forward"),
        (hoffmann(steps, positional_weight), "backward"),
    ]
    if problem.rules.allowed:
        passes = [(strategy, way) for strategy, way in passes if way == "forward"]
    if problem.cycle is not None:
        for strategy, direction in passes:
            run.attempt(strategy, direction, Trial(problem.cycle, (incumbent.objective or 0) - 1))
        return
    for opening in run.openings():
        _shorten_cycle(run, opening, passes)


def _shorten_cycle(run: Run, opening: Opening, passes: list[tuple[Strategy, Direction]]) -> None:
    stations, floor, _ = opening
    floor = max(floor, run.incumbent.bound) if run.problem.type == "2" else floor
    for strategy, direction in passes[:1]:
        run.attempt(strategy, direction, Trial(floor, stations))
    for strategy, direction in [(POSITIONAL_WEIGHT, "forward"), *passes]:
        shortest = floor
        while not run.budget.spent and shortest <= (longest := run.longest_useful_cycle(stations)):
            middle = (shortest + min(longest, 2 * shortest)) // 2
            if run.attempt(strategy, direction, Trial(middle, stations)).assignment is None:
                shortest = middle + 1 + middle // 500
