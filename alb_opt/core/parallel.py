"""Running workers side by side, so that none outlives the call."""

import threading
from collections.abc import Callable, Sequence

from alb_opt.core.budget import Budget


def run_together(workers: Sequence[Callable[[Budget], None]], budget: Budget) -> None:
    """Run each worker on a thread of its own. An error in one, or Ctrl-C, stops the others and is raised."""
    if len(workers) == 1:
        workers[0](budget)
        return
    from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait  # Slow to import.

    abandoned = threading.Event()
    shared = budget.part(until=abandoned.is_set)
    with ThreadPoolExecutor(len(workers), "alb-opt") as pool:
        try:
            running = {pool.submit(worker, shared) for worker in workers}
            while running:
                # A wait without a timeout cannot be interrupted on Windows.
                ended, running = wait(running, timeout=0.1, return_when=FIRST_EXCEPTION)
                for future in ended:
                    future.result()
        finally:
            abandoned.set()
