"""What `auto` does under side constraints: the search and the 0-1 model share the threads and the incumbent."""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from alb_opt.bounds.raising import closed_form_bounds
from alb_opt.core.balance import Balance
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Kinds
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.parallel import run_together
from alb_opt.core.problem import Problem
from alb_opt.core.proof import Certificate, ProofKind
from alb_opt.heuristics.machine_prices import can_price_machines, price_machines
from alb_opt.heuristics.portfolio import warm_start
from alb_opt.models.exact import solve_exactly
from alb_opt.models.neighbourhoods import NeighbourhoodSearch

Worker = Callable[[Budget], None]

# CP-SAT settles most lines of this size before Numba has loaded, let alone compiled.
_SMALL_LINE = 40
_MOMENT_SECONDS = 2.0
# Above this size, one model of the whole line finds less in a minute than neighbourhood search does.
_LARGE_LINE = 200
_MOST_TURN_SECONDS = 60.0
_OPENING_SHARE = 0.3
_SEARCH_SHARE_WITHOUT_BALANCE = 0.75


def solve_constrained(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    budget = budget.part(until=incumbent.settled)
    if problem.size <= _SMALL_LINE and incumbent.recording and incumbent.recording.for_file:
        _search_first(problem, incumbent, budget)
    if problem.size <= _SMALL_LINE and not budget.spent:
        solve_exactly(problem, incumbent, budget.part(min(_MOMENT_SECONDS, budget.remaining / 2)), "cp-sat")
    if budget.spent:
        return
    from alb_opt.search.engine import SUPPORTED
    from alb_opt.search.rebalancer import can_rebalance

    models = _Models(problem, incumbent, budget.seed)
    if can_rebalance(problem):
        _rebalance(problem, incumbent, models, budget)
    elif problem.size > _SMALL_LINE and can_price_machines(problem):
        _spare_machines(problem, incumbent, models, budget)
    elif problem.constraints.beyond(SUPPORTED):
        _hunt(problem, incumbent, models, budget)
        share_threads(partial(_search_relaxation, incumbent), models.run, _opening(budget))
        models.run(budget)
    else:
        _search(problem, incumbent, models, budget)


def _search_first(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Only the search can write a proof down."""
    from alb_opt.search.engine import SUPPORTED, search

    if not problem.constraints.beyond(SUPPORTED):
        search(problem, incumbent, budget.part(min(budget.remaining / 2, _MOST_TURN_SECONDS)))


def _search(problem: Problem, incumbent: Incumbent, models: "_Models", budget: Budget) -> None:
    from alb_opt.search.engine import search

    if problem.size > _LARGE_LINE:
        # Here the search gains more with a thread than the model does. It comes back early only if it cannot go on.
        search(problem, incumbent, budget.part(until=_gives_up(incumbent, budget)))
    elif incumbent.assignment is None:
        hunt = budget.part(
            min(budget.remaining / 2, _MOST_TURN_SECONDS), until=lambda: incumbent.assignment is not None
        )
        search(problem, incumbent, hunt)
    _hunt(problem, incumbent, models, budget)
    share_threads(partial(search, problem, incumbent), models.run, budget)


def _gives_up(incumbent: Incumbent, budget: Budget) -> Callable[[], bool]:
    """True once most of the time has passed without a balance. The model may then prove that there is none."""
    trial = budget.part(_SEARCH_SHARE_WITHOUT_BALANCE * budget.remaining)
    return lambda: incumbent.assignment is None and trial.spent


def _rebalance(problem: Problem, incumbent: Incumbent, models: "_Models", budget: Budget) -> None:
    """The rebalancer finds balances throughout. Beside it come the bounds of the search, and then the model."""
    from alb_opt.search.rebalancer import rebalance

    def prove(share: Budget) -> None:
        _search_relaxation(incumbent, _opening(share))
        if incumbent.assignment is None:
            models.whole_line(share.part(until=lambda: incumbent.assignment is not None))
        models.run(share)
        rebalance(problem, incumbent, share)

    share_threads(partial(rebalance, problem, incumbent), prove, budget)


def _spare_machines(problem: Problem, incumbent: Incumbent, models: "_Models", budget: Budget) -> None:
    """The priced beam finds balances. Beside it come the bounds of the search, and then the model."""
    pricing = partial(price_machines, problem, incumbent)
    share_threads(pricing, partial(_search_relaxation, incumbent), _opening(budget))
    hunt = budget.part(until=lambda: incumbent.assignment is not None)
    share_threads(pricing, models.whole_line, hunt)
    pricing(hunt)
    models.run(budget)


def _hunt(problem: Problem, incumbent: Incumbent, models: "_Models", budget: Budget) -> None:
    """Look for a first balance until there is one. The model may be too large; the heuristics can always draw again."""
    hunt = budget.part(until=lambda: incumbent.assignment is not None)
    models.whole_line(hunt)
    seeds = random.Random(budget.seed)
    while not hunt.spent:
        warm_start(problem, incumbent, replace(hunt, seed=seeds.randrange(2**31 - 1)))


def _search_relaxation(incumbent: Incumbent, budget: Budget) -> None:
    """The search without the constraints that it cannot keep."""
    from alb_opt.search.engine import SUPPORTED, search

    relaxed = Relaxation(incumbent, SUPPORTED, budget)
    # Once the relaxation has a balance as good as the real bound, it cannot raise that bound.
    budget = budget.part(until=lambda: relaxed.objective is not None and relaxed.objective <= incumbent.bound)
    if not budget.spent:
        closed_form_bounds(relaxed.problem, relaxed, budget)
        warm_start(relaxed.problem, relaxed, budget)
        search(relaxed.problem, relaxed, budget)


def _opening(budget: Budget) -> Budget:
    return budget.part(min(_OPENING_SHARE * budget.remaining, _MOST_TURN_SECONDS))


def share_threads(searching: Worker, modelling: Worker, budget: Budget) -> None:
    """Side by side, each with half of the threads and memory; on one thread, in turn."""
    if budget.spent:
        return
    if budget.threads == 1:
        searching(budget.part(min(budget.remaining / 2, _MOST_TURN_SECONDS)))
        modelling(budget)
        return
    half = budget.threads // 2
    run_together(
        [
            lambda shared: searching(shared.part(threads=half)),
            lambda shared: modelling(shared.part(threads=budget.threads - half)),
        ],
        replace(budget, memory=budget.memory // 2),
    )


class _Models:
    """The 0-1 model on stretches, which finds balances, and on the whole line, which can prove."""

    def __init__(self, problem: Problem, incumbent: Incumbent, seed: int) -> None:
        self._problem, self._incumbent = problem, incumbent
        self._neighbourhoods = NeighbourhoodSearch(problem, incumbent, seed)

    def run(self, budget: Budget) -> None:
        problem, incumbent = self._problem, self._incumbent
        if incumbent.assignment is None:
            return
        large = problem.size > _LARGE_LINE
        if problem.size > _SMALL_LINE:
            self._neighbourhoods.run(
                budget.part(min(budget.remaining * (1 if large else _OPENING_SHARE), _MOST_TURN_SECONDS))
            )
        self.whole_line(budget.part(budget.remaining / 2) if large else budget)
        self._neighbourhoods.run(budget)

    def whole_line(self, budget: Budget) -> None:
        if not budget.spent:
            solve_exactly(self._problem, self._incumbent, budget, "cp-sat")


class Relaxation(Incumbent):
    """The incumbent of the problem with some kinds of constraint only. Its bounds hold for the real problem too."""

    def __init__(self, real: Incumbent, kept: Kinds, budget: Budget) -> None:
        problem = real.problem
        super().__init__(replace(problem, constraints=problem.constraints.only(kept)), budget.clock)
        self._real = real
        if real.assignment is not None:
            super().offer(real.assignment, "start")

    def offer(self, balance: Balance | Sequence[int], source: str) -> bool:
        self._real.offer(balance, source)
        return super().offer(balance, source)

    def refute(self, stations: int, cycle: int, kind: ProofKind, certificate: Certificate | None = None) -> None:
        self._real.refute(stations, cycle, kind, certificate)
        super().refute(stations, cycle, kind, certificate)

    def declare_infeasible(self, reason: str, kind: ProofKind, conflict: Sequence[str] = ()) -> None:
        self._real.declare_infeasible(reason, kind, conflict)
        super().declare_infeasible(reason, kind, conflict)

    def tell(self, message: str, source: str) -> None:
        self._real.tell(message, source)
