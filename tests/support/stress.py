"""Making the search's limits tiny, so that small lines reach the paths that only hard ones otherwise do."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from alb_opt.balancing.search import bisection, engine, line_search, scheduler, straight, tree_search

_GRUDGING = tree_search.Pace(first_keep=1, first_steps=2, allowance=40)


@contextmanager
def _patched(*changes):
    with ExitStack() as stack:
        for module, name, value in changes:
            stack.enter_context(patch.object(module, name, value))
        yield


def tiny_steps():
    """Enumerations are cut short, the tree grows from two nodes, and prices are learnt between any two steps."""
    return _patched(
        (line_search, "SMALL_PACE", _GRUDGING),
        (tree_search, "_FIRST_ROOM", 2),
        *((module, "SLICE", 30) for module in (line_search, bisection, straight)),
    )


def no_opening():
    """The convex bound and the smoothed prices come before the search's first step, not after its first moments."""
    waits = "_STEPS_PER_TASK_BEFORE_BOUND", "_STEPS_PER_SHORT_TASK_BEFORE_BOUND", "_STEPS_BEFORE_HARDNESS"
    return _patched(*((engine, name, -1) for name in waits))


def little_memory(size):
    """Under the least memory limit, the searches share so many bytes."""
    return _patched((scheduler, "_LEAST_MEMORY", size))
