"""What runs inside a worker process: take calls from a pipe, and die when that pipe closes."""

import contextlib
import os
import pickle
import queue
import shutil
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, BinaryIO, NamedTuple

import psutil

from alb_opt.core.errors import AlbOptError, SolverError
from alb_opt.core.progress import ProgressCallback

STOP = "stop"


class Call(NamedTuple):
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    watched: bool
    """Whether the function also takes a `Watch`."""


class Answer(NamedTuple):
    value: Any = None
    error: AlbOptError | MemoryError | None = None


@dataclass(frozen=True)
class Watch:
    """A long call's link to its caller."""

    progress: ProgressCallback
    stop: threading.Event


def serve_calls(scratch: str, niceness: int) -> None:
    # The caller decides when its workers end; Ctrl-C in its terminal is not meant for them.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(niceness)
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # A user's function may read and print, but not on the two pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    calls: queue.SimpleQueue[tuple[Call, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(orders, calls, scratch), daemon=True).start()
    sending = threading.Lock()

    def send(message: object) -> None:
        # A closed pipe means that the caller is gone, which the listener deals with.
        with sending, contextlib.suppress(OSError):
            answers.write(pickle.dumps(message))
            answers.flush()

    while True:
        call, stop = calls.get()
        send(_answer(call, Watch(send, stop)))


def _answer(call: Call, watch: Watch) -> Answer:
    try:
        return Answer(call.function(*call.arguments, watch) if call.watched else call.function(*call.arguments))
    except AlbOptError as error:
        return Answer(error=error)
    except MemoryError:
        return Answer(error=MemoryError())
    except Exception as error:
        traceback.print_exc()
        return Answer(error=SolverError(f"alb-opt met an error of its own ({type(error).__name__}: {error})"))


def _listen(orders: BinaryIO, calls: "queue.SimpleQueue[tuple[Call, threading.Event]]", scratch: str) -> None:
    """The system closes the pipe when the caller dies, even by `kill -9`."""
    stop = threading.Event()
    try:
        while True:
            order = pickle.load(orders)
            if order == STOP:
                stop.set()
            else:
                stop = threading.Event()
                calls.put((order, stop))
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        kill_family(psutil.Process())


def kill_family(worker: psutil.Process) -> None:
    """Kill a worker and whatever it started, such as CBC."""
    family = [worker]
    with contextlib.suppress(psutil.Error):
        family[:0] = worker.children(recursive=True)
    for process in family:
        # A group also holds the children of a leader that is dead, unless its number has been given out again.
        if sys.platform != "win32" and (process.is_running() or not psutil.pid_exists(process.pid)):
            with contextlib.suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        with contextlib.suppress(psutil.Error):
            process.kill()
