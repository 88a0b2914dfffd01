"""A warm start under a budget of moves: repair today's balance, then tighten it for as long as the moves last."""

import random

from alb_opt.balancing.heuristics.repair import repair
from alb_opt.balancing.heuristics.run import Run
from alb_opt.core.balance import Assignment
from alb_opt.core.constraints import MoveBudget
from alb_opt.core.exact import ceil_div
from alb_opt.core.problem import Problem

_MOST_BISECTIONS = 10


def todays_balance(problem: Problem, budget: MoveBudget) -> Assignment:
    """A group stands where most of it does today, and a new task with its last predecessor."""
    assignment = [0] * problem.size
    for task in problem.precedence.order:
        if homes := budget.homes.get(task):
            assignment[task] = max(dict.fromkeys(homes), key=homes.count)
        else:
            assignment[task] = max((assignment[before] for before in problem.precedence.predecessors[task]), default=0)
    return tuple(assignment)


def repair_today(run: Run, attempt: int, steps: int, rng: random.Random) -> None:
    """One try at a first balance. For type 1, the attempts take turns at offering more stations than today's."""
    problem = run.problem
    assert problem.constraints.move_budget is not None
    today = todays_balance(problem, problem.constraints.move_budget)
    if problem.cycle is None:
        assert problem.station_range is not None
        stations, cycle = problem.station_range[1], max(run.filler.totals)
    else:
        pinned = max((min(allowed) + 1 for allowed in problem.constraints.allowed.values()), default=0)
        needed = max(max(today) + 1, pinned, run.incumbent.bound)
        stations, cycle = needed + (0, 1, 3, problem.size)[attempt % 4], problem.cycle
    if repaired := repair(problem, today, stations, cycle, steps, rng, run.budget):
        run.offer(repaired)


def tighten(run: Run, steps: int, rng: random.Random) -> None:
    """Ask the incumbent for one station fewer or a shorter cycle, and repair it, until that fails."""
    problem, incumbent = run.problem, run.incumbent

    def reach(stations: int, cycle: int) -> bool:
        assert incumbent.assignment is not None
        repaired = repair(problem, run.merged.shrink(incumbent.assignment), stations, cycle, steps, rng, run.budget)
        return repaired is not None and run.offer(repaired)

    if problem.cycle is not None:
        while incumbent.objective and not run.budget.spent and reach(incumbent.objective - 1, problem.cycle):
            pass
        return
    for stations, shortest, _ in run.openings():
        for _ in range(_MOST_BISECTIONS):
            longest = run.longest_useful_cycle(stations)
            if shortest > longest or run.budget.spent:
                break
            middle = ceil_div(shortest + longest, 2)
            if not reach(stations, middle):
                shortest = middle + 1
