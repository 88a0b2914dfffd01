"""The one scheduler: it shares the time and the threads between the methods, by what they declare."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path

from alb_opt.balancing import portfolio
from alb_opt.balancing.declarations import Gift, Method, Stage, Turn
from alb_opt.core.budget import Budget
from alb_opt.core.failures import may_fail
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.parallel import run_together
from alb_opt.core.problem import Problem

_MOST_SECONDS_IN_TURN = 60.0
"""On one thread, for a method that would run alongside the others."""


@cache
def declared() -> tuple[Method, ...]:
    """The `METHODS` of every file in the portfolio. Within a stage, turns come in this order."""
    files = sorted(file.stem for folder in portfolio.__path__ for file in Path(folder).glob("[!_.]*.py"))
    return tuple(method for name in files for method in import_module(f"{portfolio.__name__}.{name}").METHODS)


def schedule(
    problem: Problem,
    incumbent: Incumbent,
    budget: Budget,
    choice: str = "auto",
    *,
    first: Stage = Stage.FIRST_BALANCE,
    last: Stage = Stage.REST,
    wanted: Gift | None = None,
) -> None:
    """Run the stages from `first` to `last` of a value of `method=`, perhaps with only what gives what is `wanted`."""
    turns = [
        (method, turn)
        for method, turn in turns_for(problem, choice)
        if first <= turn.stage <= last and budget.threads in turn.threads and (wanted is None or wanted in method.gives)
    ]
    _Scheduler(incumbent, choice, budget.threads).take(turns, budget)


def sketch(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """A first balance and a first bound, from what needs no library."""
    schedule(problem, incumbent, budget, last=Stage.HEURISTICS)


def turns_for(problem: Problem, choice: str) -> list[tuple[Method, Turn]]:
    turns: list[tuple[Method, Turn]] = []
    for method in declared():
        if method.leads == choice and method.supports(problem):
            turns.append((method, Turn(method.turns[0].stage)))
        elif (method.joins is None or choice in method.joins) and method.supports(problem):
            turns += [(method, turn) for turn in method.turns if problem.size in turn.tasks]
    return sorted(turns, key=lambda entry: entry[1].stage)


class _Scheduler:
    def __init__(self, incumbent: Incumbent, choice: str, threads: int) -> None:
        self._incumbent, self._choice, self._threads = incumbent, choice, threads
        self._lent = 0
        """The threads of the method that is running alongside."""
        self._failed: list[Method] = []

    def take(self, turns: Sequence[tuple[Method, Turn]], budget: Budget) -> None:
        incumbent = self._incumbent
        for done, (method, turn) in enumerate(turns, 1):
            # However little time there is, the formulas give the bound its certificate.
            is_over = budget.spent or incumbent.settled()
            if (is_over and turn.stage > Stage.FORMULAS) or method in self._failed or not turn.when(incumbent):
                continue
            threads = self._threads - self._lent
            if turn.alongside and threads > 1 and not self._lent:
                self._side_by_side(method, turn, turns[done:], budget)
                return
            share = self._share(turn, budget).part(threads=threads)
            if turn.alongside:
                share = share.part(min(budget.remaining / 2, _MOST_SECONDS_IN_TURN))
            self._run(method, share)

    def _side_by_side(self, method: Method, turn: Turn, later: Sequence[tuple[Method, Turn]], budget: Budget) -> None:
        def alongside(shared: Budget) -> None:
            if method not in self._failed:
                self._run(method, self._share(turn, shared).part(threads=self._lent))
            self._lent = 0

        # With no time it only imports its engine. Two threads that import Numba at once may get it half made.
        self._run(method, budget.part(0))
        self._lent = self._threads // 2
        run_together([alongside, lambda shared: self.take(later, shared)], replace(budget, memory=budget.memory // 2))

    def _share(self, turn: Turn, budget: Budget) -> Budget:
        incumbent = self._incumbent
        usual = budget.part(min(turn.share * budget.remaining if turn.share else 0, turn.most_seconds))
        if turn.share_without_balance is None or incumbent.balance is not None:
            return usual
        hunting = budget.part(turn.share_without_balance * budget.remaining)
        longer = max(usual, hunting, key=lambda part: part.deadline)
        return longer.part(until=lambda: (hunting if incumbent.balance is None else usual).spent)

    def _run(self, method: Method, budget: Budget) -> None:
        real = incumbent = self._incumbent
        if method.turns[0].stage > Stage.FORMULAS:
            budget = budget.part(until=real.settled)
        if method.on:
            incumbent = simpler = real.kept(method.on)
            budget = budget.part(until=lambda: simpler.settled() or not any(map(simpler.may_give, method.gives)))
            if budget.spent:
                return
        with may_fail(method.name, budget):
            why = method.run(incumbent.problem, incumbent, budget)
            if method.leads == self._choice and isinstance(why, str) and not real.settled():
                real.notes.append(why)
            return
        self._failed.append(method)
