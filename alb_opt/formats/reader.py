"""One source on its way to a line: guess its mapping, ask what is open, apply it."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from pathlib import PurePath
from typing import TYPE_CHECKING

from alb_opt.core.asking import Choice, OpenQuestion
from alb_opt.core.errors import InputError
from alb_opt.core.exact import plain
from alb_opt.core.line import Line, in_unit
from alb_opt.core.line_json import line_from_dict
from alb_opt.core.station import load_of
from alb_opt.core.task import Task
from alb_opt.core.units import symbol_of
from alb_opt.formats.alb import read_benchmark
from alb_opt.formats.answers import COLUMN, Answers, refusal
from alb_opt.formats.files import located, read_file
from alb_opt.formats.mapping import KEPT_ORDER, SheetMapping, mapping_document, stored_headers, stored_reading
from alb_opt.formats.reading_options import PrecedenceFile, ReadingOptions
from alb_opt.formats.sources import Content, content_of_bytes
from alb_opt.formats.tables.cells import quoted
from alb_opt.formats.tables.sheet import Sheet

if TYPE_CHECKING:
    from alb_opt.formats.guessing.columns import Columns
    from alb_opt.formats.guessing.table import Table

_SECOND_FILE = "(precedence file)"
_MOST_CELLS_TRIED = 1_000_000
"""The total work under a choice takes another reading of the file. Beyond this, choices go without."""


@dataclass
class Attempt:
    """What comes of one set of answers. An open question has its likeliest one."""

    answers: Answers
    columns: "Columns | None" = None
    mapping: SheetMapping | None = None
    line: Line | None = None
    error: InputError | None = None


class Reader:
    def __init__(self, content: Content, filename: str, options: ReadingOptions) -> None:
        self.content = content
        self._filename = filename
        self._document, stored = options.stored()
        self._stated = options.stated()
        typed = {str(key): str(value) for key, value in (options.answers or {}).items()}
        self.given = stored | typed | self._stated
        self.sheets = list(content.sheets)
        for sheet in self.sheets:
            has_others = content.is_workbook and len(self.sheets) > 1
            sheet.place = f"{filename}, sheet {quoted(sheet.name)}" if has_others else filename
        self._has_second_file = options.precedence is not None
        if not self.sheets and (
            self._has_second_file or any(key == "sheet" or key.startswith(COLUMN) for key in self._stated)
        ):
            raise InputError("this file is a whole line, not a table, so it takes no sheet, columns or precedence file")
        if options.precedence is not None:
            self.sheets.append(_second_file(options.precedence))

    def line(self) -> Line:
        attempt = self.attempt(self.given, stored_reading(self._document, self.given, self.sheets))
        questions = self.questions(attempt)
        # A fault that no answer mends is reported first: answering would be wasted.
        if any(choice.tasks for question in questions for choice in question.choices):
            raise refusal(questions, attempt.line.notes if attempt.line else ())
        if attempt.line is None:
            raise attempt.error or AssertionError("an attempt ends in a line or an error")
        return attempt.line

    def attempt(self, given: Mapping[str, str], mapping: SheetMapping | None = None) -> Attempt:
        """With a `mapping`, nothing is guessed."""
        attempt = Attempt(Answers(given, self._stated, stored_headers(self._document)), mapping=mapping)
        try:
            line = self._from_sheets(attempt) if self._is_a_table(attempt.answers) else self._whole(attempt.answers)
            attempt.line = in_unit(line, given.get("unit") if "unit" in self._stated or not line.time_unit else None)
        except InputError as error:
            attempt.error = error
        return attempt

    def questions(self, attempt: Attempt) -> list[OpenQuestion]:
        """Those that are open, each choice with what it leads to. One that makes the file unreadable is dropped."""
        size = sum(len(row.cells) for sheet in self.sheets for row in sheet.rows) + 200
        affordable = _MOST_CELLS_TRIED // size
        questions = []
        for question in attempt.answers.open.values():
            likeliest, *others = question.choices
            choices = [_with_outcome(likeliest, attempt, attempt), *others]
            if (affordable := affordable - len(others)) >= 0:
                tried = (self.attempt({**attempt.answers.given, question.key: choice.value}) for choice in others)
                choices[1:] = [
                    _with_outcome(choice, trial, attempt) for choice, trial in zip(others, tried, strict=True)
                ]
                choices = [choice for choice in choices if choice.tasks] or choices
            questions.append(replace(question, choices=tuple(choices)))
        return questions

    @property
    def name(self) -> str:
        """A file name may hold bytes that are no text."""
        return self.content.name or PurePath(self._filename).stem.encode(errors="replace").decode()

    def _is_a_table(self, answers: Answers) -> bool:
        content = self.content
        if content.benchmark is None or not content.sheets:
            return content.benchmark is None and content.document is None
        text = "The first number counts the others. Is it the number of tasks, or the time of the first?"
        choices = {"count": "The number of tasks", "time": "A time"}
        return answers.ask("first", text, choices, sure="time" if self._has_second_file else None) == "time"

    @cached_property
    def _tables(self) -> "list[Table]":
        from alb_opt.formats.guessing.table import find_table

        named = [key.removeprefix(COLUMN) for key in self.given if key.startswith(COLUMN)]
        return [find_table(sheet, named) for sheet in self.sheets]

    def _from_sheets(self, attempt: Attempt) -> Line:
        from alb_opt.formats.applying.notes import notes_on
        from alb_opt.formats.applying.tasks import TaskTable

        mapping = attempt.mapping = attempt.mapping or self._guess(attempt)
        names = {block.sheet for block in mapping.blocks}
        with located(next((sheet.place for sheet in self.sheets if names == {sheet.name}), "")):
            table = TaskTable(self.sheets, mapping)
            return table.line(
                cycle_time=mapping.cycle_time,
                demands=mapping.demands,
                time_unit=symbol_of(mapping.unit),
                asked=mapping.asked,
                name=self.name,
                notes=(*self.content.notes, *notes_on(self.sheets, mapping, table)),
                mapping=mapping_document(attempt.answers.given, self.sheets, mapping),
            )

    def _guess(self, attempt: Attempt) -> SheetMapping:
        from alb_opt.formats.guessing.guess import Guess

        tables = list(self._tables)
        guess = Guess(tables, tables.pop() if self._has_second_file else None, attempt.answers)
        try:
            return guess.mapping()
        finally:
            attempt.columns = guess.columns

    def _whole(self, answers: Answers) -> Line:
        document, text = self.content.document, self.content.benchmark
        line = line_from_dict(document) if document is not None else read_benchmark(text or "", answers)
        if line.models and self._stated.get("times") in ("parts", "readings"):
            raise InputError(
                f"this file is a whole line with times for each model, and they cannot be {self._stated['times']}"
            )
        if answers.given.get("order") == "keep":
            line = line.replace(tasks=_chained(line.tasks), notes=(*line.notes, KEPT_ORDER))
        # A copy would check every task again.
        vars(line).update(
            name=line.name or self.name, mapping=mapping_document(answers.given) if answers.given else None
        )
        return line


def usual_time(task: Task) -> Fraction:
    """The mean over its models, or the top of its range."""
    if task.model_times:
        return load_of(task.model_times, task.model_times) / len(task.model_times)
    return task.time or task.max or Fraction(0)


def total_work(line: Line) -> Fraction:
    return sum(map(usual_time, line.tasks), Fraction(0))


def _with_outcome(choice: Choice, trial: Attempt, likeliest: Attempt) -> Choice:
    if (line := trial.line) is None:
        return choice
    if line.time_unit and likeliest.line and likeliest.line.time_unit not in (None, line.time_unit):
        choice = replace(
            choice, label=f"{choice.label}, counting in {line.time_unit} and not {likeliest.line.time_unit}"
        )
    return replace(choice, tasks=len(line.tasks), total_work=plain(total_work(line)))


def _chained(tasks: tuple[Task, ...]) -> tuple[Task, ...]:
    return (tasks[0], *(replace(task, predecessors=(*task.predecessors, above.id)) for above, task in pairwise(tasks)))


def _second_file(precedence: PrecedenceFile) -> Sheet:
    from alb_opt.formats.guessing.precedences import holds_arcs
    from alb_opt.formats.guessing.table import find_table

    data, filename = precedence if isinstance(precedence, tuple) else (read_file(precedence), os.fspath(precedence))
    with located(filename):
        sheets = [sheet for sheet in content_of_bytes(data, filename, only_tables=True).sheets if sheet.rows]
        if not sheets:
            raise InputError("the file holds no table of precedences")
    return replace(max(sheets, key=lambda sheet: holds_arcs(find_table(sheet))), name=_SECOND_FILE, place=filename)
