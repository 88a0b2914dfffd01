"""The process that does a study's jobs: pickled jobs in, a line of JSON out for each. It ends when its input does."""

import faulthandler
import json
import os
import pickle
import queue
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import BinaryIO

from alb_opt.studies.judging import perform
from alb_opt.studies.runs import Job

GRACE_SECONDS = 1
_LONGEST_WATCH = 30 * 24 * 3600


def main() -> None:
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w", encoding="ascii")
    # A user's heuristic may read and print, but not on the two pipes.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(2, 1)
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(orders, jobs), daemon=True).start()
    while True:
        job = jobs.get()
        record = perform(job, partial(_ended_after, job.settings.time_limit + GRACE_SECONDS, nowhere))
        print(json.dumps(vars(record)), file=answers, flush=True)


def _listen(orders: BinaryIO, jobs: "queue.SimpleQueue[Job]") -> None:
    try:
        while True:
            jobs.put(pickle.load(orders))
    finally:
        os._exit(0)


@contextmanager
def _ended_after(seconds: float, log: int) -> Iterator[None]:
    """This watchdog needs no interpreter lock, so it also ends a heuristic that is stuck in compiled code."""
    faulthandler.dump_traceback_later(min(seconds, _LONGEST_WATCH), file=log, exit=True)
    try:
        yield
    finally:
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    main()
