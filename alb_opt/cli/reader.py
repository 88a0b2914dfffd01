"""The flags that say how to read a line's file, which every command that reads a line takes."""

import sys
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated, Any

import typer

from alb_opt.cli import terminal
from alb_opt.cli.options import flag, is_product, locate
from alb_opt.core.errors import InputError

if TYPE_CHECKING:
    from alb_opt.core.asking import OpenQuestion
    from alb_opt.core.line import Line

_READING = "Reading the file"
_TIMES_ARE = "What several time columns are: parts (added up), models, or readings (averaged)."
_TIME_UNIT = "That of the task times, if the file does not name it: s, min, h, ms or TMU."
_ANSWER = "Answers a question that the file leaves open, as its message shows. Repeatable."
_PACES = ("cycle_time", "available_time", "stations", "workers")
TimesAreFlag = Annotated[str | None, flag("--times-are", "MEANING", _TIMES_ARE, _READING)]
KeepOrder = Annotated[bool, flag("--keep-order", None, "Each row follows the row above.", _READING)]
AnyOrder = Annotated[bool, flag("--any-order", None, "A table with no precedences really has none.", _READING)]
MappingFlag = Annotated[str | None, flag("--mapping", "FILE", "The answers that inspect saved.", _READING)]


@dataclass(frozen=True)
class Reader:
    sheet: Annotated[str | None, flag("--sheet", "NAME", "The workbook's sheet that holds the tasks.", _READING)] = None
    precedence: Annotated[str | None, flag("--precedence", "FILE", "A second file with the precedences.", _READING)] = (
        None
    )
    task_column: Annotated[str | None, flag("--task-column", "HEADER", "The column of task ids.", _READING)] = None
    time_column: Annotated[str | None, flag("--time-column", "HEADER", "The column of times.", _READING)] = None
    predecessors_column: Annotated[
        str | None, flag("--predecessors-column", "HEADER", "The column of predecessors.", _READING)
    ] = None
    column: Annotated[
        list[str] | None, flag("--column", "ROLE=HEADER", "Any other column, such as zone=Side. Repeatable.", _READING)
    ] = None
    times_are: TimesAreFlag = None
    keep_order: KeepOrder = False
    any_order: AnyOrder = False
    time_unit: Annotated[str | None, flag("--time-unit", "UNIT", _TIME_UNIT, _READING)] = None
    answer: Annotated[list[str] | None, flag("--answer", "KEY=VALUE", _ANSWER, _READING)] = None
    mapping: MappingFlag = None
    _others: Mapping[str, Any] = field(default_factory=dict, init=False, compare=False)
    """The values of the command's other flags."""

    def beside(self, others: Mapping[str, Any]) -> "Reader":
        reader = copy(self)
        vars(reader)["_others"] = others
        return reader

    def line(self, file: str, mapping: Mapping[str, Any] | None = None) -> "Line":
        """The line in FILE. A terminal is asked what is open. What was taken and left out goes to standard error."""
        from alb_opt.formats.reading import read

        if is_product(file):
            raise InputError("this is a product, not a line; alb-opt sequence -o OUT.csv makes a line of it", file)
        options = self.options()
        options["mapping"] = self.mapping or mapping
        flags: list[str] = []
        while True:
            try:
                line = read(locate(file), **options)
                break
            except InputError as error:
                if not error.questions or not self.can_ask:
                    raise
                flags.append(answer_in_terminal(error.questions[0], options["answers"]))
        terminal.notes(line.notes)
        terminal.hints([f"next time, add {' '.join(flags)}"] if flags else [])
        return line

    @property
    def can_ask(self) -> bool:
        return terminal.is_terminal(sys.stdin) and terminal.is_terminal(sys.stderr) and not self._others.get("as_json")

    def options(self) -> dict[str, Any]:
        """The keywords of `read`."""
        from alb_opt.formats.answers import UNLESS_OPEN

        answers = {"takt": UNLESS_OPEN} if any(self._others.get(pace) is not None for pace in _PACES) else {}
        for entry in self.answer or ():
            key, _, value = entry.rpartition("=")
            if not key:
                raise InputError(f"--answer takes KEY=VALUE, such as order=keep, not {entry!r}")
            answers[key] = value
        plain = ("sheet", "precedence", "times_are", "keep_order", "any_order", "time_unit", "mapping")
        return {name: getattr(self, name) for name in plain} | {"columns": self._columns() or None, "answers": answers}

    def inputs(self, file: str) -> list[str]:
        """The files that are read, and so must never be written."""
        return [locate(file), *filter(None, (self.precedence, self.mapping))]

    def _columns(self) -> dict[str, list[str]]:
        named = {"task": self.task_column, "time": self.time_column, "predecessors": self.predecessors_column}
        columns = {role: [header] for role, header in named.items() if header is not None}
        for entry in self.column or ():
            role, _, header = (part.strip() for part in entry.partition("="))
            if not role or not header:
                raise InputError(f"--column takes ROLE=HEADER, such as zone=Side, not {entry!r}")
            columns.setdefault(role, []).append(header)
        return columns


def answer_in_terminal(question: "OpenQuestion", answers: dict[str, str]) -> str:
    """Adds the answer, and returns the flag that gives it. Enter alone is no answer: that would be a guess again."""
    from alb_opt.formats.answers import flag_for, outcome_of

    terminal.note(question.text, "yellow")
    values = {str(number): choice.value for number, choice in enumerate(question.choices, 1)}
    for number, choice in enumerate(question.choices, 1):
        terminal.note(f"  {number}) {choice.label}{outcome_of(choice)}")
    typed = ""
    while typed not in values and not (question.typed and typed.startswith("=")):
        prompt = "Your choice" + (", or = and a value" if question.typed else "") + " (Ctrl-C stops)"
        try:
            typed = typer.prompt(prompt, err=True).strip()
        except typer.Abort:
            terminal.note("")
            raise KeyboardInterrupt from None
    answers[question.key] = values.get(typed) or typed.removeprefix("=").strip()
    return flag_for(question.key, answers[question.key])
