"""Everything that a running service owns: its database, its solvers, and its clerks."""

import logging
import shutil
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import anyio

from alb_opt.service.database import naming_faults, owned_database
from alb_opt.service.reserve import is_nearly_full
from alb_opt.service.settings import Settings
from alb_opt.service.store import Store
from alb_opt.service.supervisor import Supervisor
from alb_opt.service.work import work
from alb_opt.workers.pool import Pool, Worker

CLERKS = 4
CLERK_SECONDS = 120
# Status calls come first, then what a user is waiting for, then the solvers.
CLERK_NICENESS = 4
SOLVER_NICENESS = 8
Value = TypeVar("Value")
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Runtime:
    settings: Settings
    store: Store
    supervisor: Supervisor
    clerks: Pool
    """Processes for reading, checking and drawing. On a thread, that work would hold up every status call."""
    turns: anyio.CapacityLimiter = field(default_factory=lambda: anyio.CapacityLimiter(CLERKS))
    closing: threading.Event = field(default_factory=threading.Event)
    """Set when the service is told to stop, which ends the event streams."""

    async def by_a_clerk(self, function: Callable[..., Value], *arguments: Any) -> Value:
        call = partial(self.clerks.call, function, *arguments, timeout=CLERK_SECONDS)
        return await anyio.to_thread.run_sync(call, limiter=self.turns)


@contextmanager
def running(settings: Settings) -> Iterator[Runtime]:
    limits = settings.limits
    with ExitStack() as stack:
        database = stack.enter_context(owned_database(settings.data))
        with naming_faults(database):
            store = stack.enter_context(closing(Store(database)))
            # A killed worker cannot remove its temporary files, so they go where the next service will.
            scratch = settings.data.resolve() / "alb-opt-scratch"
            shutil.rmtree(scratch, ignore_errors=True)
            scratch.mkdir(0o700, exist_ok=True)
            solvers = [Worker(scratch, limits.memory_limit, SOLVER_NICENESS) for _ in range(settings.workers)]
            solve = partial(work, memory_limit=limits.memory_limit)
            supervisor = Supervisor(store, solvers, solve, limits.max_time_limit)
            stack.enter_context(closing(supervisor)).start()
        if is_nearly_full(settings.data):
            log.warning("warning: the disk of %s is full; free some space, or delete jobs", settings.data)
        clerks = Pool(partial(Worker, scratch, limits.memory_limit, CLERK_NICENESS))
        yield Runtime(settings, store, supervisor, stack.enter_context(closing(clerks)))
