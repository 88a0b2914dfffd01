"""Listening on a port until told to stop."""

import signal
import socket
import sys
from collections.abc import Callable
from types import FrameType
from urllib.parse import quote

import uvicorn

from alb_opt.core.errors import InputError
from alb_opt.service.app import create_app
from alb_opt.service.privacy import token_of
from alb_opt.service.runtime import Runtime, running
from alb_opt.service.settings import Settings

SHUTDOWN_SECONDS = 3
KEEP_ALIVE_SECONDS = 75


def serve(settings: Settings, announce: Callable[[str], None]) -> None:
    """Runs until Ctrl-C or SIGTERM. `announce` gets the address, once it takes connections."""
    # Uvicorn raises the signal again when it has finished. The default action would skip our own clean-up.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with _listen(settings.host, settings.port) as listener, running(settings) as runtime:
        server = _Server(runtime)
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        # A token of the user's own may open other doors too, so it is never printed.
        key = "" if settings.token else f"/#token={quote(token_of(settings))}"
        announce(f"http://{host}:{listener.getsockname()[1]}{key}")
        server.run([listener])


class _Server(uvicorn.Server):
    def __init__(self, runtime: Runtime) -> None:
        config = uvicorn.Config(
            create_app(runtime),
            log_level="warning",
            lifespan="off",
            ws="none",
            timeout_keep_alive=KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=SHUTDOWN_SECONDS,
        )
        super().__init__(config)
        self._runtime = runtime

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._runtime.closing.set()
        super().handle_exit(sig, frame)


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, TypeError) as error:
        raise InputError(f"cannot listen on {host}, port {port}; try another --port or --host ({error})") from None
    # Connections inherit this. Without it, each answer waits 40 ms between its head and its body.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
