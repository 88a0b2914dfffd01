"""Solving a `Program` on CBC or CP-SAT. Every solution is checked exactly, and every bound is a whole number."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from alb_opt.core.budget import Budget
from alb_opt.core.errors import SolverError
from alb_opt.core.result import Status
from alb_opt.mip.cbc import CBC_LARGEST, run_cbc
from alb_opt.mip.coarsening import Coarsened
from alb_opt.mip.cp_sat import CP_SAT_LARGEST, run_cp_sat
from alb_opt.mip.narrowing import Narrowed
from alb_opt.mip.program import Ending, Job, OverBudgetError, Program, Values, Variable, require_room
from alb_opt.mip.text import program_text

__all__ = ["SOLVERS", "Outcome", "Solver", "program_text", "solve_program"]

Solver = Literal["cbc", "cp-sat"]
SOLVERS: tuple[Solver, ...] = ("cbc", "cp-sat")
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
    prover: Solver
    """On whose word the status and the bound rest."""
    attempted: bool
    """Whether a solver ran at all."""


def solve_program(
    program: Program,
    solver: Solver,
    budget: Budget,
    *,
    hint: Mapping[Variable, int] | Sequence[int] | None = None,
    on_solution: Callable[[Values], None] | None = None,
    on_bound: Callable[[int, Solver], None] | None = None,
    hasty: bool = False,
) -> Outcome:
    """Minimise until the answer is proved or the budget is spent. Numbers may be of any size.

    A hint that is a solution is the warm start; any other only guides CP-SAT. The callbacks hear of each better
    solution and bound, on the caller's thread. With `hasty`, CP-SAT skips its LP and most of its presolve.
    CBC sees large numbers only rounded, and CP-SAT settles what then hangs on their last digits.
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
        on_bound: Callable[[int, Solver], None] | None,
        hasty: bool,
    ) -> None:
        self.program, self.prover, self.budget, self.hasty = program, solver, budget, hasty
        self.on_solution, self.on_bound = on_solution, on_bound
        self.best: Values | None = None
        least, most = program.span(program.objective)
        self.bound = least + program.constant
        self.ceiling = most + program.constant
        """The cost of the best solution; until there is one, the most that any could cost."""
        self.infeasible = self.warm_started = self.attempted = False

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
            if self.attempted:
                # What CBC leaves open after a complete run lies in digits that it cannot see.
                self.prover = "cp-sat"
            complete = self._cbc_round() if self.prover == "cbc" else self._cp_sat_round(self.best or hint)

    def outcome(self) -> Outcome:
        status: Status = "infeasible" if self.infeasible else "unknown"
        if self.best is not None:
            status = "optimal" if self.bound == self.ceiling else "feasible"
        objective = None if self.best is None else self.ceiling
        return Outcome(status, self.best, objective, self.bound, self.warm_started, self.prover, self.attempted)

    def _cbc_round(self) -> bool:
        """CBC on a relaxation with small numbers. Says whether it ran to its end."""
        coarse = Coarsened(self.program, CBC_LARGEST, self.budget)
        relaxation = coarse.program
        if not _drop_empty_rows(relaxation):
            return self._no_solution()
        costs: list[int] = []

        def found(values: Values) -> None:
            self._take(coarse.restore(values))
            costs.append(relaxation.cost(values))

        def proved(steps: int) -> None:
            self._raise(coarse.origin + coarse.step * steps)

        start = None if self.best is None else coarse.extend(self.best)
        if not self._call(run_cbc, Job(relaxation, self.budget, start, found, proved)):
            return False
        # Every solution is one of the relaxation. So if that has none there is none, and its optimum is a bound.
        if not costs:
            return self._no_solution()
        proved(costs[-1])
        return True

    def _cp_sat_round(self, hint: Values | None) -> bool:
        """CP-SAT on the exact program, for the next digits of the objective. Says whether it ran to its end."""
        staged, origin, step = self._staged()
        if hint is not None and staged is not self.program:
            hint = (*hint, (self.program.cost(hint) - origin) // step)
        narrowed = Narrowed(staged, CP_SAT_LARGEST, self.budget)
        narrow = narrowed.program
        narrow.constant = 0
        if not _drop_empty_rows(narrow):
            return self._no_solution()
        solutions: list[bool] = []

        def found(values: Values) -> None:
            solutions.append(self._take(narrowed.restore(values)[: len(self.program.lower)]))

        def proved(steps: int) -> None:
            self._raise(origin + step * steps)

        start = None if hint is None else narrowed.extend(hint)
        complete = self._call(run_cp_sat, Job(narrow, self.budget, start, found, proved, self.hasty))
        # The model is exact, so a solver that gave a false solution is not believed on its proof either.
        if not complete or not all(solutions):
            return False
        if not solutions:
            return self._no_solution()
        # The best solution lies in the lowest step that has any, so no cost is below the foot of that step.
        best_step = (self.ceiling - origin) // step
        self._raise(origin + step * best_step)
        return True

    def _call(self, engine: Callable[[Job], Ending], job: Job) -> bool:
        ending = engine(job)
        self.attempted = True
        self.warm_started |= ending.warm_started
        return ending.complete

    def _no_solution(self) -> bool:
        if self.best is not None:
            raise SolverError(f"{self.prover} called a model infeasible that has a solution")
        self.infeasible = True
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
        if reach <= CP_SAT_LARGEST:
            return program, program.constant, 1
        # As a power of the base, the step falls on a single digit of its row.
        step = 1
        while self.ceiling - self.bound > step * CP_SAT_LARGEST:
            step *= math.isqrt(CP_SAT_LARGEST)
        staged = program.copy()
        steps = staged.integer(0, (self.ceiling - self.bound) // step, "steps")
        # cost ≤ bound + step·steps + (step − 1), so the least `steps` of a solution is ⌊(cost − bound) / step⌋.
        staged.at_most({**program.objective, steps: -step}, self.bound - program.constant + step - 1, "objective")
        staged.minimise({steps: 1})
        return staged, self.bound, step

    def _take(self, values: Values) -> bool:
        """Says whether the solver's solution is one in exact arithmetic too."""
        if not self.program.accepts(values):
            return False
        cost = self.program.cost(values)
        if cost < self.bound:
            raise SolverError(f"{self.prover} found a solution below its own bound")
        if self.best is None or cost < self.ceiling:
            self.best, self.ceiling = values, cost
            if self.on_solution:
                self.on_solution(values)
        return True

    def _raise(self, bound: int) -> None:
        # A solver's bound may cover only what would beat its best solution.
        bound = min(bound, self.ceiling)
        if bound > self.bound:
            self.bound = bound
            if self.on_bound:
                self.on_bound(self.bound, self.prover)


def _drop_empty_rows(program: Program) -> bool:
    """Says whether they all held."""
    held = all(row.terms or row.holds(()) for row in program.rows)
    program.rows = [row for row in program.rows if row.terms]
    return held
