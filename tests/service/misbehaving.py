"""Jobs for real worker processes. Each request names how its job behaves."""

import json
import os
import subprocess
import sys
import time

from alb_opt import InputError, Progress
from alb_opt.service.supervisor import Outcome


def work(request, watch):
    behaviour, _, note = request.partition(":")
    if behaviour == "crash" or (behaviour == "crash once" and not os.path.exists(note)):
        if note:
            open(note, "w").close()
        os._exit(1)
    if behaviour == "hog":
        hoard = b"x" * 500_000_000
        watch.stop.wait(30)
        del hoard
    if behaviour == "refuse":
        raise InputError("no such task", "line.csv", 3)
    if behaviour == "bug":
        raise KeyError("oops")
    if behaviour == "spawn":
        solver = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
        watch.progress(Progress(0, os.getpid(), solver.pid, "pids"))
        time.sleep(60)
    if behaviour == "wait":
        watch.progress(Progress(0, 5, 4, "test"))
        watch.stop.wait(30)
    return Outcome(json.dumps({"pid": os.getpid(), "stopped": watch.stop.is_set()}), behaviour)
