"""Finding balances under a limit on moves, with the kernel. It proves nothing.

The limit is relaxed in Lagrange's way: the search keeps every other rule, and earns a bonus for each task left
at home. A pass over the whole line gives a balance that would beat the incumbent. If that takes too many moves, the
bonus rises for the next pass, and meanwhile stretches of the balance are solved again to save moves.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.engine import MOST_TASKS_FOR_WHOLE_LINE
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.kernel.fitting import SUPPORTED, fits_in_words
from alb_opt.balancing.search.line_search import Target
from alb_opt.balancing.search.nets import Pruning
from alb_opt.balancing.search.ranking import SHORT_TASKS
from alb_opt.balancing.search.stretches import StretchSolver
from alb_opt.balancing.search.tasks import NO_HOME
from alb_opt.balancing.search.tree_search import Pace
from alb_opt.balancing.search.warming import exercise, load_compiled
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Kinds, MoveBudget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.parallel import run_together
from alb_opt.core.problem import Problem

SOURCE = "rebalancing"

_SUPPORTED: Kinds = SUPPORTED | {MoveBudget}
_LEAST_BONUS, _FIRST_BONUS, _MOST_BONUS = 0.001, 0.1, 2.0
_FIRST_ALLOWANCE, _MOST_ALLOWANCE = 2_000, 40_000
_STRETCH_TASKS = 30, 200
_SETUP_STEPS_PER_TASK = 300
_PASSES_PER_CYCLE = 4


def can_rebalance(problem: Problem) -> bool:
    constraints = problem.constraints
    return (
        constraints.move_budget is not None
        and problem.size <= MOST_TASKS_FOR_WHOLE_LINE
        and not constraints.beyond(_SUPPORTED)
        and fits_in_words(constraints)
    )


def rebalance(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Goes on until the budget is spent or the incumbent is settled. Each thread works by itself."""
    assert problem is incumbent.problem and can_rebalance(problem) and problem.has_plain_sums
    budget = budget.part(until=incumbent.settled)
    context = SearchContext(incumbent, budget, Pruning())
    if context.every_task_can_stand() and load_compiled(exercise, budget, partial(incumbent.tell, source=SOURCE)):
        workers = [Rebalancer(context).run for _ in range(budget.threads)]
        run_together(workers, replace(budget, memory=budget.memory // (2 * budget.threads)))


class Rebalancer:
    def __init__(self, context: SearchContext) -> None:
        self._context = context
        self._rng = context.random()
        move_budget = context.problem.constraints.move_budget
        assert move_budget is not None
        tasks = context.tasks(True)
        today = [move_budget.homes.get(task, ()) for task in tasks.indices.tolist()]
        # A group that is spread over several stations is at home where most of it stands.
        homes = [max(own, key=own.count, default=NO_HOME) for own in today]
        stays = [own.count(home) for own, home in zip(today, homes, strict=True)]
        self._tasks = tasks._replace(homes=np.array(homes, np.int64), stays=np.array(stays, np.int64))
        self._needed_stays = sum(map(len, today)) - move_budget.limit
        self._bonus = _FIRST_BONUS
        self._allowance = float(_FIRST_ALLOWANCE)
        self._ambition = 0.5
        """The part of the gap in cycle time that a pass tries to close."""
        self._target: Target | None = None
        self._balance: Array | None = None
        """On the target's stations, with the fewest moves so far. By position in the tasks."""
        self._seen: int | None = None
        self._passes = 0
        self._credit = 0
        """The steps that stretches may take before the next pass."""

    def run(self, budget: Budget) -> None:
        while not budget.spent and self.step(budget):
            pass

    def step(self, budget: Budget) -> bool:
        """One pass or one stretch. False if there is nothing left to aim at."""
        self._follow_incumbent()
        if self._target is None:
            return False
        if self._balance is not None and self._credit > 0:
            self._solve_a_stretch(self._balance, self._target, budget)
        else:
            self._pass(self._target, budget)
        if self._balance is not None and self._stays(self._balance) >= self._needed_stays:
            assignment = np.empty_like(self._balance)
            assignment[self._tasks.indices] = self._balance
            self._context.offer(assignment.tolist(), SOURCE)
            self._balance = None
        return True

    def _follow_incumbent(self) -> None:
        context, incumbent = self._context, self._context.incumbent
        improved = self._seen != incumbent.objective
        stuck = context.problem.cycle is None and self._passes >= _PASSES_PER_CYCLE
        if self._target is not None and not improved and not stuck:
            return
        self._seen, self._passes = incumbent.objective, 0
        if context.problem.cycle is not None:
            target = Target(self._seen - 1 if self._seen else context.enough_stations, context.problem.cycle)
        elif openings := [opening for opening in incumbent.openings() if opening.longest >= context.longest_time]:
            self._ambition = min(0.5, self._ambition * (2 if improved else 0.5))
            stations, shortest, longest = openings[self._rng.integers(len(openings))]
            ambition = 0 if self._seen is None else self._ambition
            target = Target(stations, max(context.longest_time, longest - int(ambition * (longest - shortest))))
        else:
            self._target = None
            return
        if target != self._target:
            self._target, self._balance = target, None

    def _pass(self, target: Target, budget: Budget) -> None:
        """Too high a bonus leaves too much idle time for the target, and too low a one takes too many moves."""
        self._passes += 1
        everything = np.arange(len(self._tasks.indices))
        stretch = range(min(target.stations, self._context.enough_stations))
        found, steps = self._solve(everything, stretch, target.cycle, self._bonus, budget, backward=False)
        self._credit = steps
        too_many_moves = found is not None and self._stays(found) < self._needed_stays
        self._bonus = np.clip(self._bonus * (1.5 if too_many_moves else 0.6), _LEAST_BONUS, _MOST_BONUS)
        if found is None or too_many_moves:
            self._allowance = min(1.15 * self._allowance, _MOST_ALLOWANCE)
        if found is not None and (self._balance is None or self._stays(found) >= self._stays(self._balance)):
            self._balance = found

    def _solve_a_stretch(self, balance: Array, target: Target, budget: Budget) -> None:
        """Around a task that has moved. A result with as many moves is kept too, so that idle time drifts."""
        rng, homes = self._rng, self._tasks.homes
        count = min(target.stations, self._context.enough_stations)
        moved = np.flatnonzero((balance != homes) & (homes != NO_HOME))
        centre = rng.choice(np.concatenate((balance[moved], homes[moved]))) if len(moved) else 0
        length = min(count, max(3, int(rng.integers(*_STRETCH_TASKS) * (balance.max() + 1) // len(balance))))
        start = max(0, min(int(centre - rng.integers(length)), count - length))
        stretch = range(start, start + length)
        positions = np.flatnonzero((balance >= stretch.start) & (balance < stretch.stop))
        self._credit -= _SETUP_STEPS_PER_TASK
        if not np.isin(homes[positions], stretch).any():
            return
        bonus = self._bonus * rng.uniform(1, 4)
        found, steps = self._solve(positions, stretch, target.cycle, bonus, budget, backward=rng.random() < 0.5)
        self._credit -= steps
        if found is not None:
            changed = balance.copy()
            changed[positions] = found
            if self._stays(changed) >= self._stays(balance):
                self._balance = changed

    def _solve(
        self, positions: Array, stretch: range, cycle: int, bonus: float, budget: Budget, *, backward: bool
    ) -> tuple[Array | None, int]:
        """The station of each of these tasks, if one round of the search places them all; and the steps taken."""
        solver = StretchSolver(self._context, min(max(cycle, 1), self._context.total_time), budget.memory)
        tasks, pace = self._tasks.select(positions), Pace(6, 1_000, self._allowance, growth=1)
        found, steps = solver.solve(
            tasks, stretch, SHORT_TASKS, pace, self._rng, budget, backward=backward, stay_bonus=bonus
        )
        return None if found is None else stretch.start + found, steps + _SETUP_STEPS_PER_TASK * len(positions)

    def _stays(self, balance: Array) -> int:
        return int(self._tasks.stays[balance == self._tasks.homes].sum())
