"""The alb-opt command."""

import gc
import sys

INTERRUPTED = 130


def main() -> None:
    try:
        # Imported here, so that Ctrl-C during start-up is quiet too.
        from alb_opt.cli.app import app
        from alb_opt.cli.terminal import prepare_streams

        prepare_streams()
        app(prog_name="alb-opt")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        # Collecting Numba's objects on the way out would add a good part of a second.
        gc.freeze()
