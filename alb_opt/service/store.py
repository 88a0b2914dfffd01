"""Jobs in SQLite. Every change of state is one statement, and on disk before it returns.

Python uses the system's SQLite, so there is no RETURNING (3.35) and no iif (3.32) here: Enterprise Linux 8 has 3.26.
"""

import secrets
import sqlite3
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TypeVar

from alb_opt.service.database import connect, may_lack_room
from alb_opt.service.reserve import FULL_SIZE, Reserve
from alb_opt.service.schemas.answers import JobSummary, State

OPEN_STATES = ("queued", "running")
_SUMMARY = ", ".join(JobSummary.model_fields)
_CANCELLED_OR = "CASE WHEN cancelling THEN 'cancelled' ELSE ? END"
_LOG_PAGES = 250
"""About a megabyte. A short log needs little room to be emptied into the database."""
Value = TypeVar("Value")


class Job(JobSummary):
    """`progress` and `result` stay JSON text: the service passes them on without parsing."""

    progress: str = "[]"
    result: str | None = None


class Store:
    """Safe to use from several threads. Reading never waits for a write to reach the disk."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._reader, self._writer = connect(path), connect(path)
        self._reading, self._writing = threading.Lock(), threading.RLock()
        self._writer.execute("PRAGMA synchronous = FULL")
        self._writer.execute(f"PRAGMA wal_autocheckpoint = {_LOG_PAGES}")
        self._reserve = Reserve(path.parent)
        self._reserve.top_up()

    def close(self) -> None:
        with self._reading, self._writing:
            self._reader.close()
            self._writer.close()

    def add(
        self,
        kind: str,
        name: str,
        request: str,
        max_queue: int,
        *,
        line_id: str | None = None,
        scenario: str | None = None,
        answer: tuple[str, str] | None = None,
    ) -> str | None:
        """The new job's id, or None if the queue is full. With an `answer`, a result and its headline, it is done."""
        id = secrets.token_hex(12)

        def insert() -> str | None:
            state, ended = ("done", now()) if answer else ("queued", None)
            with self._writer:
                self._writer.execute("BEGIN IMMEDIATE")
                (waiting,) = self._writer.execute("SELECT count(*) FROM jobs WHERE state = 'queued'").fetchone()
                if waiting >= max_queue:
                    return None
                self._writer.execute(
                    "INSERT INTO jobs (id, kind, name, state, created, started, finished, line_id, scenario, result, "
                    "headline) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    (id, kind, name, state, ended or now(), ended, ended, line_id, scenario, *(answer or (None, None))),
                )
                self._writer.execute("INSERT INTO requests VALUES (?, ?)", (id, request))
            return id

        with self._writing:
            self._reserve.top_up()
            return self._reusing_the_log(insert)

    def file(self, id: str, line_id: str | None, scenario: str | None) -> None:
        """Put the job under a line, or name it. None leaves either as it is."""
        self._write(
            "UPDATE jobs SET line_id = coalesce(?, line_id), scenario = coalesce(?, scenario) WHERE id = ?",
            *(line_id, scenario, id),
        )

    def get(self, id: str) -> Job | None:
        rows = self.read(f"SELECT {_SUMMARY}, progress, result FROM jobs WHERE id = ?", id)
        return Job(**rows[0]) if rows else None

    def request(self, id: str) -> str | None:
        rows = self.read("SELECT request FROM requests WHERE id = ?", id)
        return rows[0][0] if rows else None

    def proof(self, id: str) -> bytes | None:
        # A large proof would keep the shared reader from the status calls.
        with closing(connect(self._path)) as connection:
            row = connection.execute("SELECT proof FROM proofs WHERE id = ?", (id,)).fetchone()
        return row[0] if row else None

    def newest(self, state: State | None, limit: int, offset: int, line_id: str | None = None) -> list[Job]:
        """Without their progress and results. An empty `line_id` asks for the jobs that are under no line."""
        of_line, values = ("", ()) if line_id is None else ("AND line_id IS nullif(?, '')", (line_id,))
        query = (
            f"SELECT {_SUMMARY} FROM jobs WHERE state = coalesce(?, state) {of_line} "
            "ORDER BY number DESC LIMIT ? OFFSET ?"
        )
        return [Job(**row) for row in self.read(query, state, *values, limit, offset)]

    def counts(self) -> dict[State, int]:
        return {row[0]: row[1] for row in self.read("SELECT state, count(*) FROM jobs GROUP BY state")}

    def claim(self) -> Job | None:
        """The job that has waited longest, now running."""
        with self._writing:
            (number,) = self._write("SELECT min(number) FROM jobs WHERE state = 'queued'")[0]
            if number is None:
                return None
            self._write(
                "UPDATE jobs SET state = 'running', started = ?, attempts = attempts + 1 WHERE number = ?",
                *(now(), number),
            )
            return Job(**self._write(f"SELECT {_SUMMARY} FROM jobs WHERE number = ?", number)[0])

    def finish(self, id: str, result: str, headline: str, progress: str, proof: bytes | None = None) -> None:
        if proof is not None:
            # It goes first, so that no result is without its proof. A job that is run again replaces it.
            self._write("REPLACE INTO proofs SELECT id, ? FROM jobs WHERE id = ? AND state = 'running'", proof, id)
        self._write(
            f"UPDATE jobs SET state = {_CANCELLED_OR}, finished = ?, result = ?, headline = ?, progress = ? "
            "WHERE id = ? AND state = 'running'",
            *("done", now(), result, headline, progress, id),
        )

    def fail(self, id: str, error: str) -> None:
        self._write(
            f"UPDATE jobs SET state = {_CANCELLED_OR}, finished = ?, error = ? WHERE id = ? AND state = 'running'",
            *("failed", now(), error, id),
        )

    def requeue(self, id: str, *, counted: bool = True) -> None:
        """Put a running job back at its old place in the queue, unless it was being cancelled."""
        self._write(
            f"UPDATE jobs SET state = {_CANCELLED_OR}, finished = CASE WHEN cancelling THEN ? END, "
            "attempts = attempts - ? WHERE id = ? AND state = 'running'",
            *("queued", now(), not counted, id),
        )

    def cancel(self, id: str) -> None:
        """A queued job ends here. A running one is marked, and ends when its worker has answered."""
        self._write(
            "UPDATE jobs SET cancelling = 1, state = CASE state WHEN 'queued' THEN 'cancelled' ELSE state END, "
            "finished = CASE state WHEN 'queued' THEN ? END WHERE id = ? AND state IN ('queued', 'running')",
            *(now(), id),
        )

    def delete(self, id: str) -> bool:
        return self.remove("DELETE FROM jobs WHERE id = ?", id)

    def change(self, statement: str, *values: object) -> bool:
        """Whether the statement changed a row."""
        with self._writing:
            self._reserve.top_up()
            return self._reusing_the_log(lambda: self._writer.execute(statement, values).rowcount > 0)

    def remove(self, statement: str, id: str) -> bool:
        """On a full disk it draws on the reserve. The room that a job leaves in the database goes to later jobs."""

        def remove() -> bool:
            return self._writer.execute(statement, (id,)).rowcount > 0

        with self._writing:
            try:
                return self._reusing_the_log(remove)
            except sqlite3.Error as error:
                if not may_lack_room(error):
                    raise
            # Some builds of SQLite blank every page that is freed, which takes as much log as the job is large.
            (blanking,) = self._writer.execute("PRAGMA secure_delete").fetchone()
            self._writer.execute("PRAGMA secure_delete = OFF")
            try:
                removed = self._drawing_on_the_reserve(remove)
            finally:
                self._writer.execute(f"PRAGMA secure_delete = {blanking}")
            # New jobs can use the freed pages only once the log has been emptied. Some reserve is kept for deleting.
            with suppress(sqlite3.Error):
                self._drawing_on_the_reserve(self._empty_the_log, keeping=FULL_SIZE // 4)
            return removed

    def read(self, query: str, *values: object) -> list[sqlite3.Row]:
        with self._reading:
            return self._reader.execute(query, values).fetchall()

    def _write(self, statement: str, *values: object) -> list[sqlite3.Row]:
        with self._writing:
            return self._reusing_the_log(lambda: self._writer.execute(statement, values).fetchall())

    def _reusing_the_log(self, transaction: Callable[[], Value]) -> Value:
        """If the log cannot grow, empty it into the database and try again: it is then overwritten from its start."""
        try:
            return transaction()
        except sqlite3.Error as error:
            if not may_lack_room(error):
                raise
        with suppress(sqlite3.Error):
            self._empty_the_log()
        return transaction()

    def _empty_the_log(self) -> None:
        self._writer.execute("PRAGMA wal_checkpoint(RESTART)").fetchall()

    def _drawing_on_the_reserve(self, transaction: Callable[[], Value], keeping: int = 0) -> Value:
        while True:
            try:
                return transaction()
            except sqlite3.Error as error:
                if not may_lack_room(error) or not self._reserve.give_up_portion(keeping):
                    raise


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
