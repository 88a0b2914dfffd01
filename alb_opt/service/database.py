"""The job database's file: who may open it, its schema, and the migrations that lead there."""

import logging
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path

from alb_opt.core.errors import InputError
from alb_opt.service.privacy import OWNER_ONLY, make_private
from alb_opt.service.reserve import Reserve, is_nearly_full

DATABASE_NAME = "jobs.sqlite3"
LOCK_NAME = "service.lock"
log = logging.getLogger(__name__)

# Entry n leads from version n to n + 1. Users' files depend on every released entry: only append.
MIGRATIONS = (
    """
    CREATE TABLE jobs (
        number INTEGER PRIMARY KEY AUTOINCREMENT,
        id TEXT NOT NULL UNIQUE,
        kind TEXT NOT NULL,
        name TEXT NOT NULL,
        state TEXT NOT NULL,
        created TEXT NOT NULL,
        started TEXT,
        finished TEXT,
        attempts INTEGER NOT NULL DEFAULT 0,
        cancelling INTEGER NOT NULL DEFAULT 0,
        error TEXT,
        headline TEXT,
        progress TEXT NOT NULL DEFAULT '[]',
        result TEXT
    );
    CREATE INDEX jobs_by_state ON jobs (state, number);
    CREATE TABLE requests (
        id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
        request TEXT NOT NULL
    );
    """,
    """
    CREATE TABLE lines (
        id TEXT PRIMARY KEY,
        name TEXT NOT NULL,
        revision INTEGER NOT NULL,
        changed TEXT NOT NULL,
        document TEXT NOT NULL
    );
    ALTER TABLE jobs ADD line_id TEXT REFERENCES lines (id) ON DELETE CASCADE;
    ALTER TABLE jobs ADD scenario TEXT;
    CREATE INDEX jobs_by_line ON jobs (line_id, number);
    CREATE TRIGGER rename_jobs AFTER UPDATE OF name ON lines WHEN new.name != old.name BEGIN
        UPDATE jobs SET name = new.name WHERE line_id = new.id;
    END;
    """,
    """
    CREATE TABLE proofs (
        id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
        proof BLOB NOT NULL
    );
    """,
)


@contextmanager
def owned_database(folder: Path) -> Iterator[Path]:
    """The folder's database, up to date and for this service alone."""
    try:
        make_private(folder)
        # SQLite gives a database's log the mode of the database.
        for name in (LOCK_NAME, DATABASE_NAME):
            (folder / name).touch(OWNER_ONLY)
        # SQLite's own lock works on every system, and ends with the process however that ends.
        lock = sqlite3.connect(folder / LOCK_NAME, timeout=0, isolation_level=None, check_same_thread=False)
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"cannot keep jobs in this folder: {error}", str(folder)) from None
    with closing(lock):
        try:
            # With no journal, taking the lock writes nothing, and so works on a full disk.
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if _code(error) == sqlite3.SQLITE_BUSY:
                raise InputError("another service is using this folder", str(folder)) from None
            cause = f"cannot lock the folder ({error}); this file holds no jobs, and may be deleted"
            raise InputError(cause, str(folder / LOCK_NAME)) from None
        Reserve(folder).make_room_to_start()
        migrate(folder / DATABASE_NAME)
        yield folder / DATABASE_NAME


@contextmanager
def naming_faults(path: Path) -> Iterator[None]:
    """For the start of a service: a fault of the database at `path`, or of its disk, becomes one plain message."""
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        if _code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise _damaged(path, str(error)) from None
        # SQLite reports some writes to a full disk only as an I/O error, or as a file that it cannot open.
        disk_is_full = _code(error) == sqlite3.SQLITE_FULL or is_nearly_full(path.parent)
        if disk_is_full:
            cause = f"the disk is full ({error}); free some space, or give another --data folder"
        else:
            cause = str(error)
        raise InputError(f"cannot use the job database: {cause}", str(path)) from None


def may_lack_room(error: sqlite3.Error) -> bool:
    """A quota, or a limit on the size of files, shows as an I/O error."""
    return _code(error) in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)


def connect(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=30, isolation_level=None, check_same_thread=False)
    connection.row_factory = sqlite3.Row
    connection.execute("PRAGMA foreign_keys = ON")
    return connection


def migrate(path: Path, migrations: Sequence[str] = MIGRATIONS) -> None:
    """Each step is one transaction, so a failure leaves the version before it. There is no way back but the copy."""
    with naming_faults(path), closing(connect(path)) as connection:
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > len(migrations):
            raise InputError(
                f"the database has schema version {version}, and this alb-opt knows up to {len(migrations)}; "
                "upgrade alb-opt, or give another --data folder",
                str(path),
            )
        # Writing to a damaged file could lose what can still be recovered from it.
        (finding,) = connection.execute("PRAGMA quick_check(1)").fetchone()
        if finding != "ok":
            raise _damaged(path, finding.splitlines()[-1])
        if 0 < version < len(migrations):
            copy = _keep_copy(connection, path, version)
            log.warning("Upgrading %s to version %d. A copy of it as it was is in %s", path, len(migrations), copy)
        connection.execute("PRAGMA journal_mode = WAL")
        for reached, script in enumerate(migrations[version:], version + 1):
            connection.executescript(f"BEGIN IMMEDIATE; {script}; PRAGMA user_version = {reached}; COMMIT;")


def _keep_copy(connection: sqlite3.Connection, path: Path, version: int) -> Path:
    """With what is still in the log. An earlier copy is never replaced, and half a copy never has the name of one."""
    names = (f"jobs.version-{version}{f'.{number}' if number > 1 else ''}.sqlite3" for number in count(1))
    copy = next(free for free in map(path.with_name, names) if not free.exists())
    draft = copy.with_name(f"{copy.name}.part")
    try:
        draft.unlink(missing_ok=True)
        draft.touch(OWNER_ONLY)
        with closing(sqlite3.connect(draft)) as target:
            connection.backup(target)
        return draft.replace(copy)
    finally:
        draft.unlink(missing_ok=True)


def _damaged(path: Path, finding: str) -> InputError:
    return InputError(
        f"cannot use the job database: it is damaged ({finding}). Restore a backup, or move it and its -wal file away "
        "to start with no jobs; the .recover command of sqlite3 may save some",
        str(path),
    )


def _code(error: Exception) -> int:
    """SQLite's primary result code, which is the last byte of the extended one. 0 for any other error."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
