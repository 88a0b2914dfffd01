"""The job database's file: who may open it, its schema, and the migrations that lead there."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from alb_opt.core.errors import InputError

DATABASE_NAME = "jobs.sqlite3"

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
)


@contextmanager
def owned_database(folder: Path) -> Iterator[Path]:
    """The folder's database, up to date and for this service alone."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # SQLite's own lock works on every system, and ends with the process however that ends.
        lock = sqlite3.connect(folder / "service.lock", timeout=0, isolation_level=None, check_same_thread=False)
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"cannot keep jobs in this folder: {error}", str(folder)) from None
    with closing(lock):
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            busy = error.sqlite_errorcode == sqlite3.SQLITE_BUSY
            cause = "another service is using this folder" if busy else f"cannot keep jobs in this folder: {error}"
            raise InputError(cause, str(folder)) from None
        migrate(folder / DATABASE_NAME)
        yield folder / DATABASE_NAME


def connect(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=30, isolation_level=None, check_same_thread=False)
    connection.row_factory = sqlite3.Row
    connection.execute("PRAGMA foreign_keys = ON")
    return connection


def migrate(path: Path, migrations: Sequence[str] = MIGRATIONS) -> None:
    """Each step is one transaction, so a failure leaves the version before it."""
    try:
        with closing(connect(path)) as connection:
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version > len(migrations):
                raise InputError(
                    f"the database has schema version {version}, and this alb-opt knows up to {len(migrations)}; "
                    "upgrade alb-opt, or give another --data folder",
                    str(path),
                )
            connection.execute("PRAGMA journal_mode = WAL")
            for reached, script in enumerate(migrations[version:], version + 1):
                connection.executescript(f"BEGIN IMMEDIATE; {script}; PRAGMA user_version = {reached}; COMMIT;")
    except sqlite3.Error as error:
        raise InputError(f"cannot use the job database: {error}", str(path)) from None
