"""What keeps a service from the machine's other users: files that only their owner can read, and a token."""

import secrets
import stat
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path

from alb_opt.core.errors import InputError
from alb_opt.core.files import reason_of
from alb_opt.service.settings import Settings, fits_a_header

TOKEN_NAME = "token"
OWN_FILES = ("jobs.sqlite3*", "jobs.version-*.sqlite3*", "service.lock", "reserve", "alb-opt-scratch", TOKEN_NAME)
OWNER_ONLY = 0o600
OF_OTHERS = stat.S_IRWXG | stat.S_IRWXO


def make_private(folder: Path) -> None:
    """A folder that also holds other things, such as a home folder or /tmp, keeps its own mode."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    entries = list(folder.iterdir())
    own = [entry for entry in entries if any(fnmatch(entry.name, pattern) for pattern in OWN_FILES)]
    for entry in own:
        # The log of a service that is just ending may be gone by now.
        with suppress(FileNotFoundError):
            _shut_others_out(entry)
    if own == entries and not folder.stat().st_mode & stat.S_ISVTX:
        # A mounted volume may belong to another user. What is in it is private all the same.
        with suppress(PermissionError):
            _shut_others_out(folder)


def _shut_others_out(path: Path) -> None:
    if (mode := path.stat().st_mode) & OF_OTHERS:
        path.chmod(stat.S_IMODE(mode) & ~OF_OTHERS)


def token_of(settings: Settings) -> str:
    """The one that was given, or else the data folder's, which is made on first use."""
    if settings.token:
        return settings.token
    path = settings.data / TOKEN_NAME
    try:
        if not path.exists() or not path.stat().st_size:
            path.touch(OWNER_ONLY)
            path.write_text(secrets.token_hex(24) + "\n", encoding="ascii")
        token = path.read_text(encoding="ascii", errors="replace").strip()
    except OSError as error:
        raise InputError(f"cannot keep the service's token: {reason_of(error)}", str(path)) from None
    if not token or not fits_a_header(token):
        raise InputError("this is no token; move the file away to get a new one", str(path))
    return token
