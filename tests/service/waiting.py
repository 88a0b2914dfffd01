import contextlib
import time

import psutil


def until(condition, seconds=120):
    """The first true value of `condition`. The time is ample, because a cold machine may have to compile."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return value


def gone(process):
    """A zombie is dead: in a container, nobody may be there to reap it."""
    with contextlib.suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True
