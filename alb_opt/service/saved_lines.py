"""Lines in SQLite, as they are being edited. A line's scenarios are the jobs that name it."""

from alb_opt.service.schemas.answers import LineSummary
from alb_opt.service.store import Store, now

_SUMMARY = """id, name, revision, changed, (SELECT count(*) FROM jobs WHERE line_id = lines.id) AS scenarios,
    CASE WHEN json_valid(document) THEN coalesce(
        json_extract(document, '$.about'),
        CASE json_array_length(document, '$.line.tasks') WHEN 1 THEN '1 task'
            ELSE json_array_length(document, '$.line.tasks') || ' tasks' END
    ) END AS about"""


class LineEntry(LineSummary):
    document: str
    """JSON text, which the service passes on without parsing."""


class SavedLines:
    def __init__(self, store: Store) -> None:
        self._store = store

    def add(self, id: str, name: str, document: str) -> bool:
        """False if there is one under that id already."""
        return self._store.change("INSERT OR IGNORE INTO lines VALUES (?, ?, 1, ?, ?)", id, name, now(), document)

    def get(self, id: str) -> LineEntry | None:
        rows = self._store.read(f"SELECT {_SUMMARY}, document FROM lines WHERE id = ?", id)
        return LineEntry(**rows[0]) if rows else None

    def newest(self, limit: int, offset: int) -> list[LineSummary]:
        query = f"SELECT {_SUMMARY} FROM lines ORDER BY changed DESC, id LIMIT ? OFFSET ?"
        return [LineSummary(**row) for row in self._store.read(query, limit, offset)]

    def replace(self, id: str, revision: int, name: str, document: str) -> bool:
        """False if the line is no longer at that revision: somebody else's edits would be lost."""
        return self._store.change(
            "UPDATE lines SET name = ?, revision = revision + 1, changed = ?, document = ? "
            "WHERE id = ? AND revision = ?",
            *(name, now(), document, id, revision),
        )

    def open_jobs(self, id: str) -> list[str]:
        query = "SELECT id FROM jobs WHERE line_id = ? AND state IN ('queued', 'running')"
        return [row[0] for row in self._store.read(query, id)]

    def delete(self, id: str) -> bool:
        """With its scenarios."""
        return self._store.remove("DELETE FROM lines WHERE id = ?", id)
