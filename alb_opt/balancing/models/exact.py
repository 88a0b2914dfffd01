"""The whole line in one model, for every shape, for types 1, 2 and E, and for a cost."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from alb_opt.balancing.bounds.tightening import raised_times
from alb_opt.balancing.models.choices import enough_stations
from alb_opt.balancing.models.straight import StraightModel
from alb_opt.balancing.models.u_or_parallel.parallel import ParallelModel
from alb_opt.balancing.models.u_or_parallel.u_line import ULineModel
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.grouping import merge_groups_if_sound
from alb_opt.core.incumbent import NO_BALANCE, Incumbent, Opening
from alb_opt.core.problem import Problem
from alb_opt.core.proof import ProofKind
from alb_opt.mip.backends import Solver, solve_program
from alb_opt.mip.program import OverBudgetError, Values

MODELS: dict[str, type[StraightModel]] = {"straight": StraightModel, "u": ULineModel, "parallel": ParallelModel}

_FIRST_TURN_SECONDS = 1.0
# On larger models, CP-SAT's probing and LP cost more than they find.
_TERMS_FOR_FULL_PRESOLVE = 3_000


def solve_exactly(problem: Problem, incumbent: Incumbent, budget: Budget, solver: Solver) -> bool:
    """The incumbent, if it has a balance, gives the warm start and the windows; its bound goes in as well.

    Returns False, early, if the model is too large for the budget.
    """
    return _ZeroOneRun(problem, incumbent, solver).solve(budget)


def whole_model(
    problem: Problem, cycle: int, count: int, budget: Budget, start: Assignment | None = None
) -> StraightModel:
    """It has stations for the best balance within the count and the cycle time, and for `start` too."""
    kind = MODELS[problem.layout.shape]
    choices = kind.choices(problem, cycle, count, budget)
    if start is not None:
        choices = [sorted({*listed, station}) for listed, station in zip(choices, start, strict=True)]
    return kind(problem, choices, budget)


def enough_count(problem: Problem) -> int:
    """If any balance exists, one has at most so many of what the layout counts."""
    return enough_stations(problem) * (problem.layout.most_workers if problem.layout.counted == "workers" else 1)


class ExactRun(ABC):
    """Which models to solve, and for how long. Each step tells the incumbent all that it finds and proves.

    A step raises OverBudgetError if its model is too large. If the model has no solution, it returns on whose word.
    """

    def __init__(self, problem: Problem, incumbent: Incumbent) -> None:
        self.problem, self.incumbent = problem, incumbent
        self.known: int | None = None
        """The best objective that the solver has been told of, or found."""
        self.fitted = False
        """Whether the latest model reached a solver."""

    @abstractmethod
    def fewest(self, cycle: int, count: int, budget: Budget) -> ProofKind | None:
        """Among the balances with at most `count` of what the layout counts."""

    @abstractmethod
    def shortest(self, opening: Opening, budget: Budget) -> ProofKind | None:
        """Among the balances in the opening."""

    @abstractmethod
    def cheapest(self, budget: Budget) -> None:
        """By the layout's cost, from the incumbent's balance."""

    def solve(self, budget: Budget) -> bool:
        budget = budget.part(until=self.incumbent.settled)
        with suppress(OverBudgetError):
            if self.problem.layout.cost:
                self.cheapest(budget)
            elif self.problem.cycle is None:
                self._shorten_cycles(budget)
            else:
                self._lower_the_count(self.problem.cycle, budget)
        return self.fitted or budget.stopped

    def _lower_the_count(self, cycle: int, budget: Budget) -> None:
        """With no balance to start from, offer ever more stations, up to a count that proves infeasibility."""
        incumbent, enough = self.incumbent, enough_count(self.problem)
        spare = 2 + incumbent.bound // 4
        while not budget.spent and incumbent.balance is None:
            count = min(incumbent.bound + spare, enough)
            share = budget if count == enough else budget.part(budget.remaining / 3)
            with suppress(OverBudgetError):
                prover = self.fewest(cycle, count, share.part(until=self._has_balance))
                if prover and count == enough:
                    incumbent.declare_infeasible(NO_BALANCE, prover)
            if count == enough:
                break
            spare *= 4
        while not budget.spent and (best := incumbent.objective) is not None:
            # A better balance narrows the windows, which is worth starting again for.
            with suppress(OverBudgetError):
                self.fewest(cycle, best - 1, budget.part(until=partial(self._has_beaten, best)))
            if not self._has_beaten(best):
                break

    def _shorten_cycles(self, budget: Budget) -> None:
        """Type E has an opening for each count. They take turns, which grow longer round by round."""
        incumbent, seconds = self.incumbent, _FIRST_TURN_SECONDS
        assert self.problem.station_range is not None
        if incumbent.balance is None:
            # On the most stations and with no limit on the cycle time, no balance there means none at all.
            most, total = self.problem.station_range[1], max(map(sum, self.problem.least_rows))
            roomiest = Opening(most, min(self.problem.least_cycle(most), total), total)
            with suppress(OverBudgetError):
                if prover := self.shortest(roomiest, budget.part(until=self._has_balance)):
                    incumbent.declare_infeasible(NO_BALANCE, prover)
        waiting: set[int] = set()
        while not budget.spent and (openings := incumbent.openings()):
            due = [opening for opening in openings if opening.stations not in waiting]
            if len(openings) == 1:
                self.known = incumbent.objective
                with suppress(OverBudgetError):
                    self.shortest(openings[0], budget.part(until=self._is_outdone))
                if not self._is_outdone():
                    return
            elif due:
                waiting.add(due[0].stations)
                self._take_turn(due[0], budget, seconds)
            else:
                waiting, seconds = set(), 3 * seconds

    def _take_turn(self, opening: Opening, budget: Budget, seconds: float) -> None:
        try:
            self.shortest(opening, budget.part(seconds))
        except OverBudgetError:
            if seconds >= min(budget.remaining, 1e4):
                raise

    def _has_balance(self) -> bool:
        return self.incumbent.balance is not None

    def _is_outdone(self) -> bool:
        """Whether another thread has found a better balance."""
        return self._has_beaten(self.known)

    def _has_beaten(self, objective: int | None) -> bool:
        return self.incumbent.objective != objective


class _ZeroOneRun(ExactRun):
    """For the shapes in which a station is one load."""

    def __init__(self, problem: Problem, incumbent: Incumbent, solver: Solver) -> None:
        self._merged, self._solver = merge_groups_if_sound(problem), solver
        super().__init__(self._merged.problem, incumbent)

    def fewest(self, cycle: int, count: int, budget: Budget) -> ProofKind | None:
        problem, start, self.fitted = self.problem, self._start(), False
        if problem.layout.shape == "straight":
            problem = replace(problem, least_rows=(raised_times(problem, cycle), *problem.least_rows[1:]))
        model = whole_model(problem, cycle, count, budget, start)
        model.minimise_count(cycle, min(self.incumbent.bound, count + 1))
        refute = self.incumbent.refute
        return self._solve(model, start, budget, count, lambda most, prover: refute(most, cycle, prover))

    def shortest(self, opening: Opening, budget: Budget) -> ProofKind | None:
        problem, start, self.fitted = self.problem, self._start(), False
        count, shortest, longest = opening
        if start is not None and problem.station_count(start) != count:
            start = None
        model = whole_model(problem, longest, count, budget, start)
        of_start = 0 if start is None else problem.cycle_of(problem.as_balance(start))
        model.minimise_cycle(count, shortest, max(longest, of_start))
        return self._solve(model, start, budget, longest, partial(self.incumbent.refute, count))

    def cheapest(self, budget: Budget) -> None:
        problem, incumbent, start = self.problem, self.incumbent, self._start()
        assert problem.cycle is not None and problem.station_range and incumbent.objective is not None
        model = whole_model(problem, problem.cycle, problem.station_range[1], budget, start)
        model.minimise_cost(problem)
        model.program.at_least(model.program.objective, incumbent.bound - model.program.constant, "bound")
        self._solve(model, start, budget, incumbent.objective, incumbent.refute_cost, may_hurry=False)

    def _solve(
        self,
        model: StraightModel,
        start: Assignment | None,
        budget: Budget,
        covered: int,
        refute: Callable[[int, ProofKind], None],
        may_hurry: bool = True,
    ) -> ProofKind | None:
        """The model holds the best balance if its objective is at most `covered`, so no bound says more than that."""

        def offer(values: Values) -> None:
            if self.incumbent.offer(self._merged.expand(model.assignment(values)), self._solver):
                self.known = self.incumbent.objective

        def on_bound(bound: int, prover: ProofKind) -> None:
            refute(min(bound - 1, covered), prover)

        hint = None if start is None else model.values(start)
        hasty = may_hurry and model.program.size > _TERMS_FOR_FULL_PRESOLVE
        outcome = solve_program(
            model.program, self._solver, budget, hint=hint, on_solution=offer, on_bound=on_bound, hasty=hasty
        )
        is_empty = outcome.status == "infeasible"
        on_bound(covered + 1 if is_empty else outcome.bound, outcome.prover)
        self.fitted = outcome.attempted or outcome.status in ("optimal", "infeasible")
        return outcome.prover if is_empty else None

    def _start(self) -> Assignment | None:
        best = self.incumbent.assignment
        return None if best is None else self._merged.shrink(best)
