"""How a service is set up, and the caps that it states."""

import ipaddress
from dataclasses import dataclass, field
from pathlib import Path

from alb_opt.core.budget import DEFAULT_MEMORY_LIMIT
from alb_opt.core.errors import InputError

MEGABYTE = 10**6


@dataclass(frozen=True)
class Limits:
    """What one request or job may take."""

    max_body_bytes: int = 20 * MEGABYTE
    max_time_limit: float = 3600.0
    max_threads: int = 8
    max_queue: int = 1000
    memory_limit: float = DEFAULT_MEMORY_LIMIT


@dataclass(frozen=True)
class Settings:
    data: Path
    host: str = "127.0.0.1"
    port: int = 8000
    token: str | None = field(default=None, repr=False)
    workers: int = 2
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        if not self.token and not is_loopback(self.host):
            raise InputError(
                f"{self.host!r} can be reached from other machines, so the service needs a token: "
                "set ALB_OPT_TOKEN, or pass --token"
            )
        if self.token and not all("!" <= letter <= "~" for letter in self.token):
            raise InputError("the token must be ASCII without spaces, so that it fits in a header")


def is_loopback(host: str) -> bool:
    """Judged by its text alone: what a name resolves to is for its owner to change."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
