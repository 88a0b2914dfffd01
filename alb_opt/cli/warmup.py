"""alb-opt warmup"""

import time

from alb_opt.cli import terminal


def warmup() -> None:
    """Compile the search now, so that no later run has to wait for it."""
    from alb_opt.solving import methods

    terminal.note("Compiling the search, unless that is already done.")
    began = time.monotonic()
    methods.warmup()
    terminal.say(f"The search is ready ({time.monotonic() - began:.1f} s).")
