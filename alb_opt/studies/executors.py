"""Where a study's jobs run: on this machine, or on a Dask cluster."""

import faulthandler
import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from typing import NamedTuple

from alb_opt.core.errors import AlbOptError, InputError
from alb_opt.core.exact import shown
from alb_opt.studies.judging import perform
from alb_opt.studies.runs import Job, Record
from alb_opt.workers.pool import CrashError, Pool

GRACE_SECONDS = 1
_LONGEST_WATCH = 30 * 24 * 3600
_WATCHDOG_STATUS = 1
_CONNECT_SECONDS = 10
_SMALLEST_CLUSTER_WINDOW = 32
# On a Dask worker these processes serve one study after another, and end with the worker.
_CLUSTER_POOL = Pool()


class Executor(NamedTuple):
    submit: Callable[[Job], "Future[Record]"]
    window: Callable[[], int]
    """How many jobs to have under way: enough to keep every worker busy, without holding every file in memory."""


@contextmanager
def local(workers: int) -> Iterator[Executor]:
    with ThreadPoolExecutor(workers, "alb-opt-study") as threads, closing(Pool()) as pool:
        yield Executor(lambda job: threads.submit(_perform_in, pool, job), lambda: 2 * workers)


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """Dask gives the jobs of a worker that dies to another."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: install alb-opt with its extra, cluster") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"there is no Dask scheduler at {address}: {error}") from None

    def window() -> int:
        try:
            return max(_SMALLEST_CLUSTER_WINDOW, 4 * sum(client.nthreads().values()))
        except Exception as error:  # What a closed client raises depends on how far its closing has come.
            raise AlbOptError(f"the connection to the Dask scheduler at {address} was lost") from error

    with client:
        yield Executor(partial(client.get_executor(pure=False).submit, _perform_on_worker), window)


def _perform_on_worker(job: Job) -> Record:
    return _perform_in(_CLUSTER_POOL, job)


def _perform_in(pool: Pool, job: Job) -> Record:
    started, limit = time.monotonic(), job.settings.time_limit
    try:
        return pool.call(perform, job, partial(_ended_after, limit + GRACE_SECONDS))
    except CrashError as crash:
        if job.kind == "callable" and crash.status == _WATCHDOG_STATUS and time.monotonic() - started > limit:
            return Record("failed", message=f"it ran past the time limit of {shown(limit)} s")
        return Record("crashed", message=f"its process ended with status {crash.status}")
    except AlbOptError as error:
        return Record("crashed", message=str(error))


@contextmanager
def _ended_after(seconds: float) -> Iterator[None]:
    """This watchdog needs no interpreter lock, so it also ends a heuristic that is stuck in compiled code."""
    with open(os.devnull, "w") as nowhere:
        faulthandler.dump_traceback_later(min(seconds, _LONGEST_WATCH), file=nowhere, exit=True)
        try:
            yield
        finally:
            faulthandler.cancel_dump_traceback_later()
