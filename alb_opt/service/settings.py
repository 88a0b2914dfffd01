"""How a service is set up, and the caps that it states."""

import ipaddress
from dataclasses import dataclass, field
from pathlib import Path

from alb_opt.core.errors import InputError

MEGABYTE = 10**6


@dataclass(frozen=True)
class Limits:
    """What one request or job may take. The time limit is in seconds, and the memory limit in gigabytes."""

    max_body_bytes: int
    max_time_limit: float
    max_threads: int
    max_queue: int
    memory_limit: float


@dataclass(frozen=True)
class Settings:
    data: Path
    limits: Limits
    host: str
    port: int
    token: str | None = field(repr=False)
    workers: int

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
