"""How a file is read and what it leaves open, for `inspect` and for a page on which the user can correct that."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from alb_opt.core.asking import OpenQuestion
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.formats.drafts import draft_of_document, draft_of_table
from alb_opt.formats.reader import Attempt, Reader
from alb_opt.formats.reading_options import ReadingOptions
from alb_opt.formats.sources import content_of_bytes
from alb_opt.formats.writing import task_table

SHOWN_ROWS = 8
_SHOWN_CHARACTERS = 200


@dataclass
class Preview:
    sheets: list[str] = field(default_factory=list)
    """Empty unless the file is a workbook."""
    sheet: str | None = None
    headers: list[str] = field(default_factory=list)
    """Each is unique, and names its column in the reader's `columns`."""
    roles: list[str | None] = field(default_factory=list)
    """One for each header; None where the column is left out."""
    rows: list[list[str]] = field(default_factory=list)
    adjustable: bool = False
    """Whether the file is a table, whose columns can be named."""
    notes: list[str] = field(default_factory=list)
    questions: list[OpenQuestion] = field(default_factory=list)
    answered: list[tuple[OpenQuestion, str]] = field(default_factory=list)
    """The questions that the given answers settle, each with its answer."""
    mapping: Mapping[str, Any] | None = None
    error: str | None = None
    line: Line | None = None
    """None exactly when there is an `error` or an open question."""
    draft: dict[str, Any] | None = None
    """In place of `line` where only cells are at fault: the line's JSON form, with those cells as they were typed."""

    def to_dict(self) -> dict[str, Any]:
        """JSON values, with the number of tasks in place of the line."""
        return {name: value for name, value in vars(self).items() if name not in ("line", "draft")} | {
            "questions": [question.to_dict() for question in self.questions],
            "answered": [question.to_dict() | {"answer": answer} for question, answer in self.answered],
            "tasks": len(self.line.tasks) if self.line else None,
        }


def preview(data: bytes, filename: str, **options: Any) -> Preview:
    """Takes what `read_bytes` takes. Where reading fails, it holds the message and all that was found before."""
    try:
        reader = Reader(content_of_bytes(data, filename), filename, ReadingOptions(**options))
    except InputError as error:
        return Preview(error=str(error.located(filename)))
    content, attempt = reader.content, reader.attempt(reader.given)
    shown = Preview([sheet.name for sheet in content.sheets if content.is_workbook], answered=_answered(reader))
    _show_columns(shown, attempt, is_workbook=content.is_workbook)
    if attempt.error is not None:
        with suppress(InputError):
            if content.document is not None:
                shown.draft = draft_of_document(content.document)
            elif attempt.mapping is not None:
                shown.draft = draft_of_table(reader.sheets, attempt.mapping)
    questions = reader.questions(attempt)
    if questions and (shown.draft or any(choice.tasks for question in questions for choice in question.choices)):
        shown.questions, shown.draft = questions, None
    elif attempt.line is None:
        shown.error = str(attempt.error and attempt.error.located(filename))
    else:
        shown.line, shown.notes, shown.mapping = attempt.line, list(attempt.line.notes), attempt.line.mapping
    return shown


def _answered(reader: Reader) -> list[tuple[OpenQuestion, str]]:
    """The questions as they were met: each round of answers may have raised further ones."""
    given, answered = reader.given, list[tuple[OpenQuestion, str]]()
    known: dict[str, str] = {}
    while known != given:
        attempt = reader.attempt(known)
        met = [
            question for question in reader.questions(attempt) if question.key in given and question.key not in known
        ]
        answered += [(question, given[question.key]) for question in met]
        known = known | {question.key: given[question.key] for question in met} if met else given
    return answered


def _show_columns(shown: Preview, attempt: Attempt, *, is_workbook: bool) -> None:
    if (columns := attempt.columns) is not None:
        table = columns.table
        kept = [column for column, header in enumerate(table.headers) if header or table.values(column)]
        shown.adjustable, shown.sheet = True, table.sheet.name if is_workbook else None
        shown.headers = [table.label(column) for column in kept]
        uses = attempt.mapping.columns if attempt.mapping else {}
        roles = (uses[column].role if column in uses else columns.roles.get(column) for column in kept)
        shown.roles = [None if role == "ignore" else role for role in roles]
        shown.rows = [[row[column][:_SHOWN_CHARACTERS] for column in kept] for row in table.body[:SHOWN_ROWS]]
    elif attempt.line is not None:
        header, *rows = task_table(attempt.line)
        shown.headers = [str(name) for name in header]
        shown.roles = list(shown.headers)
        shown.rows = [[str(cell) for cell in row] for row in rows[:SHOWN_ROWS]]
