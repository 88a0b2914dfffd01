"""Sharing the threads and the memory between the search's jobs until the incumbent is settled."""

import math
import threading
import time

from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import NO_BALANCE, Incumbent
from alb_opt.core.parallel import run_together
from alb_opt.core.problem import Problem
from alb_opt.search.agenda import Agenda
from alb_opt.search.attempts import Attempt, Target
from alb_opt.search.improver import Improver
from alb_opt.search.nets import MOST_ZONES, Pruning
from alb_opt.search.warming import load_kernel
from alb_opt.search.workshop import Workshop

HONOURED = frozenset({"every_model", "zone", "group", "apart"})
"""A part of a valid load keeps all of these, which is what lets the search take maximal loads only."""

_MOST_TASKS_FOR_WHOLE_LINE = 5_000
_MOST_TASKS_FOR_MODEL = 200
_MEMORY_OF_LIBRARIES = 300_000_000
_LEAST_MEMORY = 16_000_000


def search(problem: Problem, incumbent: Incumbent, budget: Budget, pruning: Pruning = Pruning()) -> None:  # noqa: B008
    """All choices go by steps taken, not by the clock, so one thread and one seed always take the same path."""
    assert problem is incumbent.problem and problem.rules_in_force <= HONOURED
    budget = budget.part(until=incumbent.settled)
    if budget.spent or len(set().union(*problem.rules.zones.values())) > MOST_ZONES:
        return
    workshop = Workshop(incumbent, budget, pruning)
    if workshop.every_task_can_stand():
        if not load_kernel(budget, lambda message: incumbent.tell(message, "search")):
            return
        run_together([_Scheduler(workshop, budget).work] * budget.threads, budget)
        if incumbent.assignment is not None or problem.type == "1" or incumbent.openings():
            return
    incumbent.declare_infeasible(NO_BALANCE, "search")


class _Scheduler:
    """Each free thread takes the job that has had the least of its share."""

    def __init__(self, workshop: Workshop, budget: Budget) -> None:
        self._workshop = workshop
        self._threads = budget.threads
        self._memory = max(_LEAST_MEMORY, budget.memory - _MEMORY_OF_LIBRARIES)
        self._agenda = Agenda(workshop.incumbent)
        self._improver = Improver(workshop)
        self._attempts: dict[tuple[Target, int], Attempt] = {}
        self._busy: set[Attempt] = set()
        self._work = 0
        self._lock = threading.Lock()

    def work(self, budget: Budget) -> None:
        rng = self._workshop.random()
        while not budget.spent:
            with self._lock:
                job, memory = self._next_job()
                if job is None and not self._busy:
                    return
            if isinstance(job, Attempt):
                self._step(job, budget, memory)
            elif job is not None:
                job.step(rng, budget)
            else:
                time.sleep(0.002)

    def _step(self, attempt: Attempt, budget: Budget, memory: int) -> None:
        before = attempt.work
        attempt.step(budget, memory)
        with self._lock:
            self._busy.remove(attempt)
            self._work += attempt.work - before

    def _next_job(self) -> tuple[Attempt | Improver | None, int]:
        shares = self._shares()
        free = [attempt for attempt in shares if attempt not in self._busy and not attempt.hopeless]
        attempt = min(free, key=lambda attempt: attempt.work / shares[attempt], default=None)
        # Windows prove nothing, so a small line on which every attempt is hopeless is left to the 0-1 model.
        stuck = all(other.hopeless for other in shares) and self._workshop.problem.size <= _MOST_TASKS_FOR_MODEL
        share = 0 if stuck else self._improver.share()
        if share and (attempt is None or self._improver.work < share * self._work):
            return self._improver, 0
        if attempt is None:
            return None, 0
        self._busy.add(attempt)
        unused = self._memory - sum(other.memory for other in {*shares, *self._busy})
        return attempt, attempt.memory + max(0, unused) // self._threads

    def _shares(self) -> dict[Attempt, float]:
        """The attempts that are wanted now, started or dropped as need be."""
        problem = self._workshop.problem
        if problem.size > _MOST_TASKS_FOR_WHOLE_LINE:
            return {}
        targets = self._agenda.targets(self._work_on, self._work)
        if problem.type == "1":
            self._follow_incumbent(next(iter(targets)))
        wanted, shares = {}, {}
        for rank, (target, share) in enumerate(targets.items()):
            for variant in range(2 if rank else max(2, self._threads - 2 * len(targets) + 2)):
                attempt = self._attempts.get((target, variant)) or Attempt(self._workshop, target, variant)
                wanted[target, variant] = attempt
                shares[attempt] = share
        self._attempts = wanted
        return shares

    def _follow_incumbent(self, wanted: Target) -> None:
        """A search for more stations than are now wanted goes on for fewer, with all that it knows."""
        for (target, variant), attempt in list(self._attempts.items()):
            if target.stations > wanted.stations:
                attempt.target = wanted
                self._attempts[wanted, variant] = attempt

    def _work_on(self, target: Target) -> float:
        attempts = [self._attempts.get((target, variant)) for variant in (0, 1)]
        return sum(0 if attempt is None else math.inf if attempt.hopeless else attempt.work for attempt in attempts)
