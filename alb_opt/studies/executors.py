"""Where a study's jobs run: on this machine, or on a Dask cluster."""

import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from alb_opt.core.errors import AlbOptError, InputError
from alb_opt.studies.processes import Processes
from alb_opt.studies.runs import Job, Record

_CONNECT_SECONDS = 10
_SMALLEST_CLUSTER_WINDOW = 32
# On a Dask worker these processes serve one study after another, and end with the worker.
_CLUSTER_PROCESSES = Processes()


class Executor(NamedTuple):
    submit: Callable[[Job], "Future[Record]"]
    window: Callable[[], int]
    """How many jobs to have under way: enough to keep every worker busy, without holding every file in memory."""


@contextmanager
def local(workers: int) -> Iterator[Executor]:
    # A solver that is killed leaves its files in the scratch folder.
    with (
        tempfile.TemporaryDirectory(prefix="alb-opt-", ignore_cleanup_errors=True) as scratch,
        ThreadPoolExecutor(workers, "alb-opt-study") as threads,
    ):
        processes = Processes(scratch)
        try:
            yield Executor(lambda job: threads.submit(processes.perform, job), lambda: 2 * workers)
        finally:
            processes.close()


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
    return _CLUSTER_PROCESSES.perform(job)
