"""The service's handle on one long-lived worker process, which is replaced when it dies."""

import contextlib
import multiprocessing
import shutil
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psutil

from alb_opt.core.budget import GIGABYTE
from alb_opt.core.errors import AlbOptError
from alb_opt.core.progress import Progress
from alb_opt.service.child import STOP, Answer, Call, kill_family, serve_calls

POLL_SECONDS = 0.05
MEMORY_POLL_SECONDS = 0.25
CHILDREN_POLL_SECONDS = 2
# The solvers aim to stay under the limit, and may pass it for a moment.
MEMORY_SLACK = 1.25


class CrashError(AlbOptError):
    """The process died in the middle of a call."""


class OverrunError(AlbOptError):
    """A call took more memory or time than it may, and its process was killed."""


class Worker:
    """Runs one call at a time. Only `close` may be used from another thread than the caller's."""

    def __init__(self, scratch: Path, memory_limit: float, niceness: int = 0) -> None:
        self._scratch = scratch
        self._memory_limit = memory_limit
        self._niceness = niceness
        self._closed = False
        self._process: _Process | None = None

    def start(self) -> "_Process":
        if self._process is None or not self._process.alive():
            self.discard()
            self._process = _Process(self._scratch, self._niceness)
        return self._process

    def close(self) -> None:
        """End the current call and refuse later ones."""
        self._closed = True

    def discard(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process = None

    def call(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        timeout: float,
        progress: Callable[[Progress], None] | None = None,
        stopping: Callable[[], bool] = lambda: False,
        grace: float = 0,
    ) -> Any:
        """The function's value or its AlbOptError. With `progress`, the function gets a `Watch` as its last argument.

        It is asked to stop after `timeout` seconds or once `stopping` is true, and killed `grace` seconds later.
        """
        try:
            process = self.start()
            process.orders.send(Call(function, arguments, progress is not None))
            answer = self._wait(process, timeout, progress, stopping, grace)
        except (EOFError, OSError):
            self.discard()
            raise CrashError("the worker process crashed") from None
        except OverrunError:
            self.discard()
            raise
        if process.memory() > self._memory_limit * GIGABYTE / 2:
            # Freed memory is not always returned to the system, and the next call should have its full share.
            self.discard()
        if isinstance(answer.error, MemoryError):
            raise self._out_of_memory()
        if answer.error is not None:
            raise answer.error
        return answer.value

    def _wait(
        self,
        process: "_Process",
        timeout: float,
        progress: Callable[[Progress], None] | None,
        stopping: Callable[[], bool],
        grace: float,
    ) -> Answer:
        began = weighed = time.monotonic()
        stopped: float | None = None
        while not self._closed:
            if process.answers.poll(POLL_SECONDS):
                message = process.answers.recv()
                if isinstance(message, Answer):
                    return message
                if progress:
                    progress(message)
            now = time.monotonic()
            if stopped is None and (stopping() or now - began > timeout):
                process.orders.send(STOP)
                stopped = now
            if stopped is not None and now - stopped >= grace:
                raise OverrunError(f"the work was ended after {now - began:.0f} s without an answer")
            if now - weighed > MEMORY_POLL_SECONDS:
                weighed = now
                if process.memory() > self._memory_limit * GIGABYTE * MEMORY_SLACK:
                    raise self._out_of_memory()
        raise EOFError

    def _out_of_memory(self) -> OverrunError:
        return OverrunError(f"the work ran out of memory; the limit is {self._memory_limit:g} GB")


class _Process:
    def __init__(self, scratch: Path, niceness: int) -> None:
        # Forking a process that has threads is unsafe, and impossible on Windows.
        context = multiprocessing.get_context("spawn")
        their_orders, self.orders = context.Pipe(duplex=False)
        self.answers, their_answers = context.Pipe(duplex=False)
        self._folder = tempfile.mkdtemp(dir=scratch)
        self._process = context.Process(
            target=serve_calls, args=(their_orders, their_answers, self._folder, niceness), daemon=True
        )
        with their_orders, their_answers:
            self._process.start()
        self._handle = psutil.Process(self._process.pid)
        self._children: list[psutil.Process] = []
        self._listed = time.monotonic()

    def alive(self) -> bool:
        return self._process.is_alive()

    def memory(self) -> int:
        """Resident bytes, with those of its children. Listing them reads every process, so it is done seldom."""
        if time.monotonic() - self._listed > CHILDREN_POLL_SECONDS:
            self._listed = time.monotonic()
            with contextlib.suppress(psutil.Error):
                self._children = self._handle.children(recursive=True)
        total = 0
        for member in (self._handle, *self._children):
            with contextlib.suppress(psutil.Error):
                total += member.memory_info().rss if member.is_running() else 0
        return total

    def kill(self) -> None:
        kill_family(self._handle)
        self._process.join()
        self.orders.close()
        self.answers.close()
        shutil.rmtree(self._folder, ignore_errors=True)
