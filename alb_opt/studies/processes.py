"""Doing jobs in processes of their own, so that a crash or an endless loop costs one job.

They are fresh interpreters, not `multiprocessing` children: the caller's script is never imported a second time.
"""

import json
import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress

from alb_opt.core.exact import shown
from alb_opt.studies.runs import Job, Record

_WATCHDOG_STATUS = 1


class Processes:
    """Starts a process whenever none is idle, and keeps it for later jobs. Safe to use from several threads."""

    def __init__(self, scratch: str | None = None) -> None:
        self._scratch = {"TMPDIR": scratch} if scratch else {}
        self._lock = threading.Lock()
        self._all: list[subprocess.Popen[bytes]] = []
        self._idle: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def perform(self, job: Job) -> Record:
        with self._lock:
            if self._closed:
                return Record("crashed", message="the study was stopped")
            process = self._idle.pop() if self._idle else self._start()
        assert process.stdin and process.stdout
        started, reply = time.monotonic(), b""
        with suppress(OSError, ValueError):
            process.stdin.write(pickle.dumps(job))
            process.stdin.flush()
            reply = process.stdout.readline()
        if reply.endswith(b"\n"):
            with self._lock:
                self._idle.append(process)
            return Record(**json.loads(reply))
        status, limit = _reaped(process), job.settings.time_limit
        if job.kind == "callable" and status == _WATCHDOG_STATUS and time.monotonic() - started > limit:
            return Record("failed", message=f"it ran past the time limit of {shown(limit)} s")
        return Record("crashed", message=f"its process ended with status {status}")

    def close(self) -> None:
        """End every process, busy or not."""
        with self._lock:
            self._closed = True
        for process in self._all:
            process.kill()
        for process in self._all:
            _reaped(process)

    def _start(self) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", "alb_opt.studies.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **self._scratch, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            # Ctrl-C is for the caller, who then ends the workers.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._all.append(process)
        return process


def _reaped(process: "subprocess.Popen[bytes]") -> int:
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()
    return process.wait()
