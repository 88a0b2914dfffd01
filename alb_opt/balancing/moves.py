"""Moves from today's stations: another limit on them, and a bound that needs no solver."""

from collections.abc import Sequence
from dataclasses import replace

from alb_opt.core.constraints import Constraints, MoveBudget
from alb_opt.core.problem import Problem


def with_moves(problem: Problem, today: MoveBudget, limit: int) -> Problem:
    """The limit is within any budget of moves that the problem has, so it takes that one's place."""
    others = [constraint for constraint in problem.constraints if not isinstance(constraint, MoveBudget)]
    return replace(problem, constraints=Constraints([*others, replace(today, limit=limit)]))


def forced_moves(problem: Problem, budget: MoveBudget, cycle: int | None, stations: int | None) -> int:
    """A station that closes loses all its tasks, and one that is overloaded loses at least its longest ones."""
    today: dict[int, list[int]] = {}
    for task, homes in budget.homes.items():
        for home in homes:
            today.setdefault(home, []).append(task)
    moves = 0
    for station, tasks in today.items():
        if stations is not None and station >= stations:
            moves += len(tasks)
        elif cycle is not None:
            moves += max(_fewest_to_shed([row[task] for task in set(tasks)], cycle) for row in problem.least_rows)
    return moves


def _fewest_to_shed(times: Sequence[int], cycle: int) -> int:
    staying, load = sorted(times), sum(times)
    while load > cycle:
        load -= staying.pop()
    return len(times) - len(staying)
