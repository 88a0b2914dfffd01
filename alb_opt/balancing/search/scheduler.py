"""Sharing the threads and the memory between searches of the whole line."""

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial

from alb_opt.balancing.search.line_search import LineSearch
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.parallel import run_together

_MEMORY_OF_LIBRARIES = 300_000_000
_LEAST_MEMORY = 16_000_000

Job = Callable[[Budget], None]


class Scheduler(ABC):
    """Each free thread takes the search that has had the least of its share, and gives it a few milliseconds."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._busy: set[LineSearch] = set()
        self._work = 0
        """The steps of all the searches so far."""
        self._lock = threading.Lock()

    @abstractmethod
    def _shares(self) -> dict[LineSearch, float]:
        """The searches that are wanted now, started or dropped as need be."""

    @abstractmethod
    def _report(self, search: LineSearch, found: Assignment | None) -> None:
        """Pass on what a step has found or proved. Several threads may do so at once."""

    def _other_job(self, shares: dict[LineSearch, float], search: LineSearch | None) -> Job | None:
        """What is to be done in place of the search whose turn it is."""
        return None

    def run(self) -> None:
        """Until the budget is spent, or nothing is left to do."""
        run_together([self._keep_working] * self._budget.threads, self._budget)

    def _keep_working(self, budget: Budget) -> None:
        while not budget.spent:
            with self._lock:
                job = self._next_job()
                if job is None and not self._busy:
                    return
            if job is None:
                time.sleep(0.002)
            else:
                job(budget)

    def _next_job(self) -> Job | None:
        shares = self._shares()
        free = [search for search in shares if search not in self._busy and not search.hopeless]
        search = min(free, key=lambda search: search.work / shares[search], default=None)
        job = self._other_job(shares, search)
        if job is not None or search is None:
            return job
        self._busy.add(search)
        memory = max(_LEAST_MEMORY, self._budget.memory - _MEMORY_OF_LIBRARIES)
        unused = max(0, memory - sum(other.memory for other in {*shares, *self._busy}))
        return partial(self._step, search, search.memory + unused // self._budget.threads)

    def _step(self, search: LineSearch, memory: int, budget: Budget) -> None:
        before = search.work
        self._report(search, search.step(budget, memory))
        with self._lock:
            self._busy.remove(search)
            self._work += search.work - before
