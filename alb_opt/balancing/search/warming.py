"""Getting the compiled kernel into this process."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numba.core import event

from alb_opt.balancing.search.convex.loads import ConvexLoads
from alb_opt.balancing.search.convex.program import ConvexProgram
from alb_opt.balancing.search.kernel.visits import advance
from alb_opt.balancing.search.nets import Arrangement, Pruning, Ranks
from alb_opt.balancing.search.tasks import tasks_of
from alb_opt.balancing.search.tree_search import Pace, TreeSearch
from alb_opt.core.budget import Budget
from alb_opt.core.parallel import run_together
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem

COMPILING = (
    "Compiling the search. This happens once, takes about 30 seconds on two cores and is outside the time limit."
)
COMPILING_EACH_TIME = (
    "Compiling the search, outside the time limit. Set NUMBA_CACHE_DIR to a writable folder to keep it."
)

_loading = threading.Lock()
_loaded: set[Callable[[], None]] = set()


class _NotCachedError(Exception):
    pass


class _CacheOnly(event.Listener):
    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"].py_func.__module__.startswith("alb_opt."):
            raise _NotCachedError

    def on_end(self, ended: Any) -> None:
        """Only the start of a compilation matters."""


def load_compiled(exercise: Callable[[], None], budget: Budget, tell: Callable[[str], None]) -> bool:
    """Load whatever `exercise` calls, compiling it first if no cache holds it. False if the run was stopped meanwhile.

    `exercise` must be a module's function, as another process imports it.
    """
    with _loading:
        if exercise not in _loaded and not _load_from_cache(exercise):
            can_cache = _can_cache()
            tell(COMPILING if can_cache else COMPILING_EACH_TIME)
            with budget.clock.paused():
                if can_cache:
                    _compile_in_another_process(exercise, budget)
                if budget.stopped:
                    return False
                exercise()
            tell("")
        _loaded.add(exercise)
    return True


def load_all(exercises: Sequence[Callable[[], None]]) -> None:
    """Load them all. Those that no cache holds are compiled side by side, the first ones first."""
    budget = Budget()
    with _loading:
        missing = [exercise for exercise in exercises if exercise not in _loaded and not _load_from_cache(exercise)]
        waiting = iter(missing)

        def compile_the_next(shared: Budget) -> None:
            for exercise in waiting:
                _compile_in_another_process(exercise, shared)

        if missing and _can_cache():
            run_together([compile_the_next] * min(len(missing), os.cpu_count() or 1), budget)
    for exercise in exercises:
        load_compiled(exercise, budget, lambda _: None)


def _can_cache() -> bool:
    return advance.stats.cache_path is not None  # type: ignore[attr-defined]


def exercise() -> None:
    """Call every entry point once."""
    arrangement = Arrangement(tasks_of(Problem(("a", "b"), ((1, 1),), Precedence([[], [0]]))), Pruning())
    net = arrangement.net(2, Ranks(np.ones(2)), np.ones((2, 1)), np.array([2]))
    TreeSearch(net, 1, 10**6, Pace()).run(1_000)
    ConvexProgram(ConvexLoads(arrangement.tasks, 2)).refutation(1, 1_000, Budget(), to_the_limit=False)


def _load_from_cache(exercise: Callable[[], None]) -> bool:
    with suppress(_NotCachedError), event.install_listener("numba:compile", _CacheOnly()):
        exercise()
        return True
    return False


def _compile_in_another_process(exercise: Callable[[], None], budget: Budget) -> None:
    """Unlike a thread, a process can be stopped halfway, and it takes the compiler's memory with it."""
    home = str(Path(__file__).parents[3])
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, (os.environ.get("PYTHONPATH"), home)))}
    command = [sys.executable, "-P", "-c", f"from {exercise.__module__} import {exercise.__name__} as run; run()"]
    quiet = subprocess.DEVNULL
    with (
        suppress(OSError),
        subprocess.Popen(command, env=environment, stdin=quiet, stdout=quiet, stderr=quiet) as child,
    ):
        try:
            while child.poll() is None and not budget.stopped:
                with suppress(subprocess.TimeoutExpired):
                    child.wait(0.05)
        finally:
            child.kill()
