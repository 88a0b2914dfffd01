"""Finding any balance at all. On a plain line the first pass does; rules can take restarts and repairs."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from alb_opt.balancing.heuristics.filling import Strategy, Trial
from alb_opt.balancing.heuristics.hoffmann import hoffmann
from alb_opt.balancing.heuristics.kilincci import REACHABILITY
from alb_opt.balancing.heuristics.priorities import POSITIONAL_WEIGHT
from alb_opt.balancing.heuristics.rebalancing import repair_today
from alb_opt.balancing.heuristics.repair import repair
from alb_opt.balancing.heuristics.run import Run
from alb_opt.balancing.heuristics.sparing import sparing_passes
from alb_opt.balancing.heuristics.working_balance import WorkingBalance

_HOFFMANN_STEPS_PER_TASK = 10
_REPAIR_STEPS_PER_TASK = 5
_MOST_REPAIR_STEPS = 300
_MOST_REDRAWS = 30


class _Crammed(NamedTuple):
    priorities: Sequence[float]
    balance: WorkingBalance
    broken: list[int]
    """The stations that break a rule."""


def find_first_balance(run: Run, rng: random.Random) -> None:
    """Goes on until the run's budget is spent, which should happen as soon as there is a balance."""
    problem, trial = run.problem, _roomy_trial(run)
    strategies = REACHABILITY, POSITIONAL_WEIGHT, hoffmann(_HOFFMANN_STEPS_PER_TASK * problem.size)
    for strategy, direction in sparing_passes(problem):
        run.attempt(strategy, direction, trial)
    # A small line has few things to try, and an exact method will soon tell whether it has a balance.
    for attempt in range(problem.size + 4):
        if problem.constraints.move_budget:
            repair_today(run, attempt, _REPAIR_STEPS_PER_TASK * problem.size, rng)
        strategy = strategies[attempt % len(strategies)]
        if attempt < len(strategies):
            run.attempt(strategy, "forward", trial)
            if not problem.constraints.allowed:
                run.attempt(strategy, "backward", trial)
        if run.budget.spent:
            return
        _redraw_and_repair(run, strategy, trial, rng)


def _roomy_trial(run: Run) -> Trial:
    problem, filler = run.problem, run.filler
    if problem.station_range is None:
        return Trial(problem.cycle or 0)
    fewest, most = problem.station_range
    if not problem.is_plain:
        return Trial(max(filler.totals), most)
    # No station closes with less than the mean load in it, so the stations suffice.
    return Trial(filler.totals[0] // fewest + filler.longest, fewest)


def _redraw_and_repair(run: Run, strategy: Strategy, trial: Trial, rng: random.Random) -> None:
    """Cram the line, draw new priorities for the tasks just before each broken station, and fill again.

    Pins cut a long line into stretches that hardly affect each other, so the stretches that work are kept.
    """
    base = strategy.priorities(run.filler.forward, trial)
    best = _cram(run, strategy, base, trial)
    if best is None:
        return
    for _ in range(min(_MOST_REDRAWS, run.problem.size // 2)):
        crammed = _cram(run, strategy, _redrawn(best, base, rng), trial) if best.broken else None
        if crammed is None:
            break
        best = min(crammed, best, key=lambda crammed: len(crammed.broken))
    balance, steps = best.balance, min(_MOST_REPAIR_STEPS, _REPAIR_STEPS_PER_TASK * run.problem.size)
    if repaired := repair(run.problem, balance.station_of, len(balance.tasks), trial.cycle, steps, rng, run.budget):
        run.offer(repaired)


def _cram(run: Run, strategy: Strategy, priorities: Sequence[float], trial: Trial) -> _Crammed | None:
    strategy = strategy._replace(priorities=lambda orientation, trial: priorities, varies=True)
    assignment = run.filler.fill(strategy, "forward", trial, run.budget, cram=True).assignment
    if assignment is None:
        return None
    # For type 1, a spare station gives the repair somewhere to go.
    balance = WorkingBalance(run.problem, assignment, trial.stations or max(assignment) + 2, trial.cycle)
    return _Crammed(priorities, balance, balance.broken_stations())


def _redrawn(crammed: _Crammed, base: Sequence[float], rng: random.Random) -> list[float]:
    priorities = list(crammed.priorities)
    for station in rng.sample(crammed.broken, (len(crammed.broken) + 1) // 2):
        reach, spread = rng.choice([3, 10, 30]), rng.choice([0.1, 0.5, 2])
        for tasks in crammed.balance.tasks[max(0, station - reach) : station + 1]:
            for task in tasks:
                priorities[task] = base[task] * rng.lognormvariate(0, spread)
    return priorities
