"""Takes jobs from the store to the workers, and sees that each one ends."""

import json
import logging
import sqlite3
import threading
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any, NamedTuple

from alb_opt.core.errors import AlbOptError
from alb_opt.core.progress import Progress
from alb_opt.drawing.lettering import printable
from alb_opt.service.headlines import progress_in_words
from alb_opt.service.store import Job, Store
from alb_opt.workers.child import Watch
from alb_opt.workers.pool import CrashError, Worker

MAX_CRASHES = 3
MAX_INTERRUPTIONS = 10
"""Higher than `MAX_CRASHES`: when the whole service dies, the job is seldom to blame."""
COMPILE_SECONDS = 300.0
"""Compiling the search is outside a job's time limit."""
GRACE_SECONDS = 60.0
"""From telling a job to stop to killing it. Where no cache can be written, a compilation must run to its end."""
MAX_STEPS = 500
Step = dict[str, Any]
"""A `Progress` with its number, ready for JSON."""
log = logging.getLogger(__name__)


class Outcome(NamedTuple):
    result: str
    """As JSON text."""
    headline: str
    proof: bytes | None = None


@dataclass
class Run:
    """A job while a worker has it."""

    steps: list[Step] = field(default_factory=list)
    cancelled: bool = False

    def record(self, step: Progress) -> None:
        # A long run is thinned, so that it keeps its shape and its latest news.
        kept = self.steps[::2] if len(self.steps) >= MAX_STEPS else self.steps
        number = self.steps[-1]["number"] + 1 if self.steps else 1
        self.steps = [*kept, {"number": number, **asdict(step), "gap": step.gap, "shown": progress_in_words(step)}]


class Supervisor:
    """One thread for each worker. `work` runs in the worker, on a job's stored request."""

    def __init__(
        self, store: Store, workers: Sequence[Worker], work: Callable[[str, Watch], Outcome], max_time_limit: float
    ) -> None:
        self._store = store
        self._workers = workers
        self._work = work
        self._timeout = max_time_limit + COMPILE_SECONDS
        self._runs: dict[str, Run] = {}
        self._changed = threading.Condition()
        self._closing = threading.Event()
        self._threads = [threading.Thread(target=self._tend, args=(worker,), daemon=True) for worker in workers]

    def start(self) -> None:
        """Jobs that the last service left running go back in the queue."""
        for job in self._store.newest("running", limit=-1, offset=0):
            if job.attempts >= MAX_INTERRUPTIONS:
                self._store.fail(job.id, f"the job was interrupted {job.attempts} times, and is not tried again")
            else:
                self._store.requeue(job.id)
        for worker, thread in zip(self._workers, self._threads, strict=True):
            worker.start()
            thread.start()

    def close(self) -> None:
        """Running jobs go back in the queue, for the next service."""
        self._closing.set()
        for worker in self._workers:
            worker.close()
        self.wake()
        for thread in self._threads:
            if thread.is_alive():
                thread.join()

    def wake(self) -> None:
        with self._changed:
            self._changed.notify_all()

    def stop(self, id: str) -> None:
        """Ask the job's worker, if it has one, for its best answer so far."""
        with self._changed:
            if run := self._runs.get(id):
                run.cancelled = True

    def steps(self, id: str) -> list[Step] | None:
        """The progress of a job that is running."""
        run = self._runs.get(id)
        return run.steps if run else None

    def _tend(self, worker: Worker) -> None:
        while job := self._next_job():
            self._record(job, self._run(worker, job))

    def _next_job(self) -> Job | None:
        while not self._closing.is_set():
            with self._changed:
                try:
                    if job := self._store.claim():
                        self._runs[job.id] = Run()
                        return job
                except sqlite3.Error as error:
                    log.error("cannot take a job from the database: %s", error)
                self._changed.wait(1)
        return None

    def _run(self, worker: Worker, job: Job) -> Callable[[], None]:
        """Returns the change to the store that says how the job went."""
        run = self._runs[job.id]
        try:
            if (request := self._store.request(job.id)) is None:
                raise AlbOptError("the job was deleted")
            outcome = worker.call(
                self._work,
                request,
                timeout=self._timeout,
                progress=run.record,
                stopping=lambda: run.cancelled,
                grace=GRACE_SECONDS,
            )
        except (CrashError, sqlite3.Error) as error:
            if self._closing.is_set():
                return partial(self._store.requeue, job.id, counted=False)
            log.warning("job %s, attempt %d: %s", job.id, job.attempts, error)
            if job.attempts < MAX_CRASHES:
                return partial(self._store.requeue, job.id)
            return partial(self._store.fail, job.id, f"{error}; the job was tried {job.attempts} times")
        except Exception as error:  # Whatever went wrong, this thread must live to serve the next job.
            return partial(self._store.fail, job.id, printable(str(error)))
        return partial(
            self._store.finish, job.id, outcome.result, outcome.headline, json.dumps(run.steps), outcome.proof
        )

    def _record(self, job: Job, change: Callable[[], None]) -> None:
        """While the disk is full, the answer waits here."""
        while True:
            try:
                with self._changed:
                    change()
                    del self._runs[job.id]
                return
            except sqlite3.Error as error:
                log.error("cannot store the end of job %s: %s", job.id, error)
            if self._closing.wait(1):
                return
