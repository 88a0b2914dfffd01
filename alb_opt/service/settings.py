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
    """One of the user's own, in place of the data folder's."""
    workers: int

    def __post_init__(self) -> None:
        if self.token and not fits_a_header(self.token):
            raise InputError("the token must be ASCII without spaces, so that it fits in a header")


def fits_a_header(token: str) -> bool:
    return all("!" <= letter <= "~" for letter in token)


def is_loopback(host: str) -> bool:
    """Judged by its text alone: what a name resolves to is for its owner to change."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
