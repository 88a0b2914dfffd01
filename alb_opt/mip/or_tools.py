"""Loading OR-Tools in a process that may have loaded highspy, as a user's own `import pulp` does.

Each ships its own version of HiGHS under the one name libhighs.so.1, and the system gives both the copy that came first
(google/or-tools#5246). OR-Tools then fails to load for want of a function of its own version. Neither CP-SAT nor GLOP
calls HiGHS, so it is enough to put off looking for each function until it is called.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from alb_opt.core.failures import EngineError

_loading = threading.Lock()


@contextmanager
def loading_or_tools() -> Iterator[None]:
    """Every import of OR-Tools goes in such a block."""
    beside_highspy = "highspy" in sys.modules
    try:
        if beside_highspy:
            with _lazy_binding():
                yield
        else:
            yield
    except ImportError as error:
        if beside_highspy:
            raise EngineError(
                "OR-Tools cannot be loaded beside highspy, which PuLP loads too. Uninstall highspy, or run alb-opt "
                f"in a process of its own ({error})"
            ) from error
        raise EngineError(f"OR-Tools cannot be loaded ({error})") from error


@contextmanager
def _lazy_binding() -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
    with _loading:
        flags = sys.getdlopenflags()
        sys.setdlopenflags(flags & ~os.RTLD_NOW | os.RTLD_LAZY)
        try:
            yield
        finally:
            sys.setdlopenflags(flags)
