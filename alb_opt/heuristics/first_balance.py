"""Finding any balance at all. On a plain line the first pass does; rules can take restarts and repairs."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from alb_opt.core.problem import Assignment, Problem
from alb_opt.heuristics.filling import Filler, Strategy, Trial
from alb_opt.heuristics.hoffmann import hoffmann
from alb_opt.heuristics.priorities import POSITIONAL_WEIGHT, positional_weight
from alb_opt.heuristics.reachability import REACHABILITY
from alb_opt.heuristics.rebalancing import repair_today
from alb_opt.heuristics.repair import repair
from alb_opt.heuristics.run import Run
from alb_opt.heuristics.side import Side

_HOFFMANN_STEPS_PER_TASK = 40
_REPAIR_STEPS_PER_TASK = 5
_FIRST_REPAIR_STEPS = 200


def find_first_balance(run: Run, rng: random.Random) -> None:
    """Goes on until the run's budget is spent, which should happen as soon as there is a balance."""
    problem = run.problem
    # A small line has few things to try, and an exact method will soon tell whether it has a balance.
    for attempt, strategy in enumerate(islice(_strategies(problem, rng), 2 * problem.size + 4)):
        if run.budget.spent:
            return
        steps = min(_REPAIR_STEPS_PER_TASK * problem.size, _FIRST_REPAIR_STEPS * (attempt + 1))
        if problem.rules.max_moves is not None:
            repair_today(run, attempt, _REPAIR_STEPS_PER_TASK * problem.size, rng)
        trial = _roomy_trial(run)
        run.attempt(strategy, "forward", trial)
        if not problem.rules.allowed:
            run.attempt(strategy, "backward", trial)
        if attempt and not run.budget.spent:
            for crammed in _crammed(run, strategy, trial):
                stations = trial.stations or max(crammed) + 2
                if repaired := repair(problem, crammed, stations, trial.cycle, steps, rng, run.budget):
                    run.offer(repaired)
                    return


def _strategies(problem: Problem, rng: random.Random) -> Iterator[Strategy]:
    packing = hoffmann(_HOFFMANN_STEPS_PER_TASK * problem.size, positional_weight)
    yield from (REACHABILITY, packing, POSITIONAL_WEIGHT)
    while True:
        for strategy in (packing, POSITIONAL_WEIGHT):
            yield replace(strategy, priorities=partial(_jittered_weights, rng), varies=True)


def _jittered_weights(rng: random.Random, side: Side, trial: Trial) -> list[float]:
    spread = rng.choice([0.05, 0.3, 2])
    return [weight * rng.lognormvariate(0, spread) for weight in rng.choice([side.tails, side.times])]


def _roomy_trial(run: Run) -> Trial:
    problem, filler = run.problem, run.filler
    if problem.station_range is None:
        return Trial(problem.cycle or 0)
    fewest, most = problem.station_range
    if problem.rules_in_force:
        return Trial(max(filler.totals), most)
    # No station closes with less than the mean load in it, so the stations suffice.
    return Trial(filler.totals[0] // fewest + filler.longest, fewest)


def _crammed(run: Run, strategy: Strategy, trial: Trial) -> Iterator[Assignment]:
    """Assignments to repair. Around pins, one is filled from the end of a line as long as the forward one."""
    forward = run.filler.fill(strategy, "forward", trial, run.budget, cram=True).assignment
    if forward is None:
        return
    yield forward
    if run.problem.rules.allowed and not run.budget.spent:
        stations = trial.stations or max(forward) + 2
        mirror = Filler(_mirrored(run.problem, stations))
        if backward := mirror.fill(strategy, "forward", Trial(trial.cycle, stations), run.budget, cram=True).assignment:
            yield _from_the_end(backward, stations)


def _mirrored(problem: Problem, stations: int) -> Problem:
    allowed = {task: frozenset(_from_the_end(tuple(own), stations)) for task, own in problem.rules.allowed.items()}
    return replace(problem, precedence=problem.precedence.reversed, rules=replace(problem.rules, allowed=allowed))


def _from_the_end(numbers: Sequence[int], stations: int) -> tuple[int, ...]:
    return tuple(stations - 1 - number for number in numbers if number < stations)
