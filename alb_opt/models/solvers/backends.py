"""Solving a `Program` on CBC or CP-SAT. Every solution is checked exactly, and every bound is a whole number."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from alb_opt.core.budget import Budget
from alb_opt.core.errors import SolverError
from alb_opt.core.result import Status
from alb_opt.models.solvers.cbc import CBC_LARGEST, run_cbc
from alb_opt.models.solvers.cp_sat import CP_SAT_LARGEST, run_cp_sat
from alb_opt.models.solvers.engine import Job
from alb_opt.models.solvers.narrowing import Narrowed
from alb_opt.models.solvers.program import OverBudgetError, Program, Values, Variable, require_room
from alb_opt.models.solvers.text import program_text

__all__ = ["SOLVERS", "Outcome", "Solver", "program_text", "solve_program"]

Solver = Literal["cbc", "cp-sat"]
SOLVERS: tuple[Solver, ...] = ("cbc", "cp-sat")
_ENGINES = {"cbc": (run_cbc, CBC_LARGEST), "cp-sat": (run_cp_sat, CP_SAT_LARGEST)}
# A solver takes longer to stop and to let go of a larger model, so it is told to stop earlier.
_SECONDS_PER_TERM_TO_END = 2e-6


@dataclass(frozen=True)
class Outcome:
    status: Status
    values: Values | None
    """The best solution, which may be the hint."""
    objective: int | None
    bound: int
    """No solution costs less."""
    warm_started: bool
    """Whether the solver itself said that it took the hint as its first solution."""


def solve_program(
    program: Program,
    solver: Solver,
    budget: Budget,
    *,
    hint: Mapping[Variable, int] | Sequence[int] | None = None,
    on_solution: Callable[[Values], None] | None = None,
    on_bound: Callable[[int], None] | None = None,
    hasty: bool = False,
) -> Outcome:
    """Minimise until the answer is proved or the budget is spent. Numbers may be of any size.

    A hint that is a solution is the warm start; any other only guides CP-SAT. The callbacks hear of each better
    solution and bound, on the caller's thread. With `hasty`, CP-SAT skips its LP and most of its presolve.
    """
    budget = budget.part(budget.remaining - program.size * _SECONDS_PER_TERM_TO_END)
    run = _Run(program, solver, budget, on_solution, on_bound, hasty)
    try:
        require_room(program.size, budget)
        run.solve(None if hint is None else program.completed(hint))
    except OverBudgetError:
        if hint is not None and run.best is None:
            run.start_from(program.completed(hint))
    return run.outcome()


class _Run:
    def __init__(
        self,
        program: Program,
        solver: Solver,
        budget: Budget,
        on_solution: Callable[[Values], None] | None,
        on_bound: Callable[[int], None] | None,
        hasty: bool,
    ) -> None:
        self.program, self.solver, self.budget, self.hasty = program, solver, budget, hasty
        self.on_solution, self.on_bound = on_solution, on_bound
        self.engine, self.largest = _ENGINES[solver]
        self.best: Values | None = None
        self.bound, self.ceiling = (end + program.constant for end in program.span(program.objective))
        self.infeasible = self.warm_started = False

    def start_from(self, hint: Values) -> None:
        if self.program.accepts(hint):
            self.best, self.ceiling = hint, self.program.cost(hint)

    def solve(self, hint: Values | None) -> None:
        if hint is not None:
            self.start_from(hint)
        self.infeasible = any(not row.terms and not row.holds(()) for row in self.program.rows)
        if not self.program.lower:
            self.start_from(())
        complete = True
        while complete and not self.infeasible and (self.best is None or self.bound < self.ceiling):
            complete = self._round(self.best or hint)

    def outcome(self) -> Outcome:
        if self.best is None:
            return Outcome("infeasible" if self.infeasible else "unknown", None, None, self.bound, False)
        status: Status = "optimal" if self.bound == self.ceiling else "feasible"
        return Outcome(status, self.best, self.ceiling, self.bound, self.warm_started)

    def _round(self, hint: Values | None) -> bool:
        """One call of the solver. Says whether it ran to its end."""
        staged, origin, step = self._staged()
        if hint is not None and staged is not self.program:
            hint = (*hint, (self.program.cost(hint) - origin) // step)
        narrowed = Narrowed(staged, self.largest, self.budget)
        narrow = narrowed.program
        narrow.rows = [row for row in narrow.rows if row.terms]
        narrow.constant = 0
        solutions: list[bool] = []

        def found(values: Values) -> None:
            solutions.append(self._take(narrowed.restore(values)[: len(self.program.lower)]))

        def proved(steps: int) -> None:
            self._raise(origin + step * steps)

        start = None if hint is None or (self.solver == "cbc" and self.best is None) else narrowed.extend(hint)
        ending = self.engine(Job(narrow, self.budget, start, found, proved, self.hasty))
        self.warm_started |= ending.warm_started
        if not ending.complete or not all(solutions):
            return False
        if self.best is None:
            self.infeasible = True
        elif not solutions:
            raise SolverError(f"{self.solver} called a model infeasible that has a solution")
        else:
            self._raise(self.ceiling - (self.ceiling - origin) % step)
        return True

    def _staged(self) -> tuple[Program, int, int]:
        """A program whose objective q stands for the costs from origin + q·step up to the next step.

        An objective with huge numbers is thus found over several rounds, its leading digits first.
        """
        program = self.program
        reach = sum(
            abs(factor) * max(1, -program.lower[variable], program.upper[variable])
            for variable, factor in program.objective.items()
        )
        if reach <= self.largest:
            return program, program.constant, 1
        # As a power of the base, the step falls on a single digit of its row.
        step = 1
        while self.ceiling - self.bound > step * self.largest:
            step *= math.isqrt(self.largest)
        staged = program.copy()
        steps = staged.integer(0, (self.ceiling - self.bound) // step, "steps")
        staged.at_most({**program.objective, steps: -step}, self.bound - program.constant + step - 1, "objective")
        staged.minimise({steps: 1})
        return staged, self.bound, step

    def _take(self, values: Values) -> bool:
        """Says whether the solver's solution is one in exact arithmetic too."""
        if not self.program.accepts(values):
            return False
        cost = self.program.cost(values)
        if cost < self.bound:
            raise SolverError(f"{self.solver} found a solution below its own bound")
        if self.best is None or cost < self.ceiling:
            self.best, self.ceiling = values, cost
            if self.on_solution:
                self.on_solution(values)
        return True

    def _raise(self, bound: int) -> None:
        if min(bound, self.ceiling) > self.bound:
            self.bound = min(bound, self.ceiling)
            if self.on_bound:
                self.on_bound(self.bound)
