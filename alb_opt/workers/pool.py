"""The caller's side: long-lived worker processes, each replaced when it dies.

They are fresh interpreters, not `multiprocessing` children, so the caller's script is never imported a second time.
"""

import math
import os
import pickle
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import psutil

from alb_opt.core.budget import GIGABYTE
from alb_opt.core.errors import AlbOptError
from alb_opt.core.progress import ProgressCallback
from alb_opt.workers.child import STOP, Answer, Call, kill_family

POLL_SECONDS = 0.05
MEMORY_POLL_SECONDS = 0.25
CHILDREN_POLL_SECONDS = 2
# The solvers aim to stay under the limit, and may pass it for a moment.
MEMORY_SLACK = 1.25
Value = TypeVar("Value")


class CrashError(AlbOptError):
    """The process died in the middle of a call, or its worker was closed."""

    def __init__(self, status: int | None = None) -> None:
        super().__init__("the worker process crashed")
        self.status = status


class OverrunError(AlbOptError):
    """A call took more memory or time than it may, and its process was killed."""


class Worker:
    """Runs one call at a time. Its temporary files go into a folder of its own in `scratch`, and end with it."""

    def __init__(self, scratch: Path | None = None, memory_limit: float = math.inf, niceness: int = 0) -> None:
        self._scratch = scratch
        self._memory_limit = memory_limit
        self._niceness = niceness
        self._closed = False
        self._calling = threading.Lock()
        self._process: _Process | None = None

    def start(self) -> "_Process":
        if self._closed:
            raise CrashError
        if self._process is None or not self._process.alive():
            self._discard()
            self._process = _Process(self._scratch, self._niceness)
        return self._process

    def close(self) -> None:
        """End the process, with the call that another thread may be making, and refuse later calls."""
        self._closed = True
        with self._calling:
            self._discard()

    def call(
        self,
        function: Callable[..., Value],
        *arguments: Any,
        timeout: float = math.inf,
        progress: ProgressCallback | None = None,
        stopping: Callable[[], bool] = lambda: False,
        grace: float = 0,
    ) -> Value:
        """The function's value or its AlbOptError. With `progress`, the function gets a `Watch` as its last argument.

        It is asked to stop after `timeout` seconds or once `stopping` is true, and killed `grace` seconds later.
        """
        with self._calling:
            try:
                process = self.start()
                process.send(Call(function, arguments, progress is not None))
                answer = self._wait(process, timeout, progress, stopping, grace)
            except (EOFError, OSError):
                raise CrashError(self._discard()) from None
            except OverrunError:
                self._discard()
                raise
            if process.memory() > self._memory_limit * GIGABYTE / 2:
                # Freed memory is not always returned to the system, and the next call should have its full share.
                self._discard()
        if answer.error is not None:
            raise self._out_of_memory() if isinstance(answer.error, MemoryError) else answer.error
        return cast(Value, answer.value)

    def _wait(
        self,
        process: "_Process",
        timeout: float,
        progress: ProgressCallback | None,
        stopping: Callable[[], bool],
        grace: float,
    ) -> Answer:
        began = weighed = time.monotonic()
        stopped: float | None = None
        while not self._closed:
            with suppress(queue.Empty):
                message = process.messages.get(timeout=POLL_SECONDS)
                if isinstance(message, Answer):
                    return message
                if message is None:
                    break
                if progress:
                    progress(message)
            now = time.monotonic()
            if stopped is None and (stopping() or now - began > timeout):
                process.send(STOP)
                stopped = now
            if stopped is not None and now - stopped >= grace:
                raise OverrunError(f"the work was ended after {now - began:.0f} s without an answer")
            if now - weighed > MEMORY_POLL_SECONDS:
                weighed = now
                if process.memory() > self._memory_limit * GIGABYTE * MEMORY_SLACK:
                    raise self._out_of_memory()
        raise EOFError

    def _discard(self) -> int | None:
        process, self._process = self._process, None
        return process.kill() if process else None

    def _out_of_memory(self) -> OverrunError:
        return OverrunError(f"the work ran out of memory; the limit is {self._memory_limit:g} GB")


class Pool:
    """Has as many workers as there have been calls at once. Safe to use from several threads."""

    def __init__(self, new_worker: Callable[[], Worker] = Worker) -> None:
        self._new_worker = new_worker
        self._lock = threading.Lock()
        self._all: list[Worker] = []
        self._idle: list[Worker] = []
        self._closed = False

    def call(self, function: Callable[..., Value], *arguments: Any, timeout: float = math.inf) -> Value:
        with self._lock:
            if self._closed:
                raise CrashError
            if not self._idle:
                self._all.append(self._new_worker())
            worker = self._idle.pop() if self._idle else self._all[-1]
        try:
            return worker.call(function, *arguments, timeout=timeout)
        finally:
            with self._lock:
                self._idle.append(worker)

    def close(self) -> None:
        """End every process, busy or not."""
        with self._lock:
            self._closed = True
        for worker in self._all:
            worker.close()


class _Process:
    def __init__(self, scratch: Path | None, niceness: int) -> None:
        self._folder = tempfile.mkdtemp(prefix="alb-opt-", dir=scratch)
        self._popen = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", "alb_opt.workers", self._folder, str(niceness)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "TMPDIR": self._folder, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            process_group=0,
        )
        self._handle = psutil.Process(self._popen.pid)
        self._children: list[psutil.Process] = []
        self._listed = time.monotonic()
        self.messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
        """Its progress and its answers, and None once it has died."""
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self._popen.stdout
        try:
            with self._popen.stdout as answers, suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    self.messages.put(pickle.load(answers))
        finally:
            self.messages.put(None)

    def send(self, order: Call | str) -> None:
        assert self._popen.stdin
        self._popen.stdin.write(pickle.dumps(order))
        self._popen.stdin.flush()

    def alive(self) -> bool:
        return self._popen.poll() is None

    def memory(self) -> int:
        """Resident bytes, with those of its children. Listing them reads every process, so it is done seldom."""
        if time.monotonic() - self._listed > CHILDREN_POLL_SECONDS:
            self._listed = time.monotonic()
            with suppress(psutil.Error):
                self._children = self._handle.children(recursive=True)
        total = 0
        for member in (self._handle, *self._children):
            with suppress(psutil.Error):
                total += member.memory_info().rss if member.is_running() else 0
        return total

    def kill(self) -> int:
        """Returns its exit status."""
        assert self._popen.stdin
        kill_family(self._handle)
        status = self._popen.wait()
        with suppress(OSError):
            self._popen.stdin.close()
        shutil.rmtree(self._folder, ignore_errors=True)
        return status
