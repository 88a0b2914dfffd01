"""The CBC back end: starting the worker, following CBC's log, and ending both on time."""

import contextlib
import json
import math
import os
import pickle
import queue
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from typing import IO, Any

from alb_opt.core.failures import EngineError
from alb_opt.mip import cbc_worker
from alb_opt.mip.narrowing import rows_with_slack
from alb_opt.mip.program import POLL_SECONDS, Ending, Job

# CBC's tolerances are 10^-7 on scaled rows, so half a unit in numbers of this size is still far above them.
CBC_LARGEST = 2**16
SECONDS_TO_SAVE = 0.5
_SECONDS_TO_LAUNCH = 0.3
_INFINITE = 1e30
"""CBC prints 1e+50 for a value that it does not have."""

# After this verdict, CBC 2.10 crashes instead of writing its answer.
_REFUTED_BY_RANGES = "Problem is infeasible - tightenPrimalBounds"
_NUMBER = r"(-?\d+\.?\d*(?:e[-+]?\d+)?)"
_BOUND = re.compile(
    rf"(?:^Continuous objective value is|^Cbc0013I At root node.* to|^Cbc0010I .*best possible) {_NUMBER}"
)
_STAMP = re.compile(rf"^Cbc0010I .*\({_NUMBER} seconds\)")
_SOLUTION = re.compile(rf"(?:Integer solution of|MIPStart provided solution with cost|Solution found of) {_NUMBER}")

Lines = queue.SimpleQueue[tuple[float, str]]
"""The worker's output, each line with its time of arrival. An empty line ends it."""


class CbcLog:
    """What CBC's log has said so far."""

    def __init__(self) -> None:
        self.warm_started = False
        self._best = self._launch = math.inf

    def time_of(self, line: str, arrival: float) -> float:
        """When the line was written. Through a pipe it may arrive much later, but progress lines carry a stamp."""
        if line.startswith(cbc_worker.LAUNCH_MARK):
            self._launch = arrival
        stamp = _STAMP.search(line)
        return min(arrival, self._launch + float(stamp[1]) + _SECONDS_TO_LAUNCH) if stamp else arrival

    def read(self, line: str) -> int | None:
        """The whole-number bound that this line proves, if it has one."""
        self.warm_started |= "MIPStart provided solution" in line
        if found := _SOLUTION.search(line):
            self._best = min(self._best, float(found[1]))
        if not (found := _BOUND.search(line)):
            return None
        # CBC's bound covers only what could beat its best solution, and is printed to as few as six digits.
        bound = min(float(found[1]), self._best)
        if abs(bound) >= _INFINITE:
            return None
        # Costs are whole, so the bound may be rounded up, once all that printing and tolerances can add is taken off.
        doubt = 0.01 + 1e-5 * abs(bound)
        return math.ceil(bound - doubt)


def run_cbc(job: Job) -> Ending:
    log = CbcLog()
    with _worker() as (orders, lines):
        # CBC takes an LP that was cut short for an infeasible one. After this moment it is believed on solutions only.
        trusted_until = time.monotonic() + job.budget.remaining - POLL_SECONDS
        order = pickle.dumps((sys.path, tuple(_order(job))))
        _send(orders, len(order).to_bytes(8) + order)
        give_up_at = math.inf
        while time.monotonic() < give_up_at:
            if give_up_at == math.inf and job.budget.spent:
                trusted_until = min(trusted_until, time.monotonic())
                give_up_at = time.monotonic() + SECONDS_TO_SAVE
                _send(orders, cbc_worker.SAVE)
            try:
                arrival, line = lines.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            trusted = log.time_of(line, arrival) < trusted_until
            if not line or line.startswith(cbc_worker.ANSWER_MARK):
                return Ending(_take_answer(job, line, trusted), log.warm_started)
            if line.startswith(_REFUTED_BY_RANGES):
                return Ending(trusted, False)
            if (bound := log.read(line)) is not None and trusted:
                job.on_bound(bound)
    return Ending(False, log.warm_started)


def _order(job: Job) -> cbc_worker.Order:
    program = job.program
    # Preprocessing ignores the time limit. The binaries decide all else, so they are branched on first.
    options = ["-preprocess", "off", "-cost", "01first", "-randomCbcSeed", str(job.budget.seed % (2**31 - 1) + 1)]
    return cbc_worker.Order(
        list(zip(program.lower, program.upper, strict=True)),
        [(row.terms, row.limit, row.equal) for row in rows_with_slack(program)],
        program.objective,
        job.hint,
        options,
        time.time() + job.budget.remaining,
    )


def _take_answer(job: Job, line: str, trusted: bool) -> bool:
    """Says whether CBC's search is complete. An empty line means that the worker ended without a word."""
    answer: dict[str, Any] = json.loads(line.removeprefix(cbc_worker.ANSWER_MARK) or '{"error": "it did not answer"}')
    if "error" in answer and trusted:
        raise EngineError(f"CBC gave no answer: {answer['error']}")
    if answer.get("values") is not None:
        job.on_solution(tuple(answer["values"]))
    return trusted and bool(answer["complete"])


def _send(orders: IO[bytes], data: bytes) -> None:
    # A worker that has gone shows as the end of its output.
    with contextlib.suppress(OSError):
        orders.write(data)
        orders.flush()


@contextlib.contextmanager
def _worker() -> Iterator[tuple[IO[bytes], Lines]]:
    """The worker's input and its output."""
    lines: Lines = queue.SimpleQueue()
    with tempfile.TemporaryDirectory(prefix="alb-opt-cbc-", ignore_cleanup_errors=True) as folder:
        reading, writing = _log_channel()
        listener = threading.Thread(target=_listen, args=(reading, lines), daemon=True)
        listener.start()
        try:
            # In its own session it is spared the terminal's Ctrl-C, and can clean up after a killed process group.
            worker = subprocess.Popen(
                [sys.executable, "-P", cbc_worker.__file__, folder],
                stdin=subprocess.PIPE,
                stdout=writing,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        finally:
            os.close(writing)
        assert worker.stdin is not None
        try:
            yield worker.stdin, lines
        finally:
            _send(worker.stdin, cbc_worker.LEAVE)
            with contextlib.suppress(OSError):
                worker.stdin.close()
            if worker.wait() and sys.platform != "win32":
                # The worker itself was killed, so CBC may still be running.
                with contextlib.suppress(OSError):
                    os.killpg(worker.pid, signal.SIGKILL)
            listener.join(SECONDS_TO_SAVE)


def _log_channel() -> tuple[int, int]:
    """CBC writes line by line to a terminal, but in blocks to a pipe, and a block is lost if it must be killed."""
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            return os.openpty()
    return os.pipe()


def _listen(descriptor: int, lines: Lines) -> None:
    # A terminal's output ends with an error.
    with contextlib.suppress(OSError), open(descriptor, "rb") as output:
        for line in output:
            lines.put((time.monotonic(), line.decode("ascii", "replace")))
    lines.put((time.monotonic(), ""))
