"""The flags that say how to read a line's file, which every command that reads a line takes."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, cast

from alb_opt.cli import terminal
from alb_opt.cli.options import flag, is_product, locate
from alb_opt.core.errors import InputError

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.formats.reading_options import TimesAre

_READING = "Reading the file"
_TIMES_ARE = "What several time columns are: parts (added up), models, or readings (averaged)."
_TIME_UNIT = "That of the task times, if the file does not name it: s, min, h, ms or TMU."
TimesAreFlag = Annotated[str | None, flag("--times-are", "MEANING", _TIMES_ARE, _READING)]
KeepOrder = Annotated[bool, flag("--keep-order", None, "Each row follows the row above.", _READING)]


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
    any_order: Annotated[bool, flag("--any-order", None, "A table with no precedences really has none.", _READING)] = (
        False
    )
    time_unit: Annotated[str | None, flag("--time-unit", "UNIT", _TIME_UNIT, _READING)] = None

    def line(self, file: str, mapping: Any = None) -> "Line":
        """The line in FILE. What the reader guessed or left out goes to standard error."""
        from alb_opt.core.line import in_unit
        from alb_opt.formats.reading import read

        if is_product(file):
            raise InputError("this is a product, not a line; alb-opt sequence -o OUT.csv makes a line of it", file)
        line = read(
            locate(file),
            sheet=self.sheet,
            columns=self._columns() or None,
            precedence=self.precedence,
            times_are=cast("TimesAre | None", self.times_are),
            keep_order=self.keep_order,
            any_order=self.any_order,
            mapping=mapping,
        )
        terminal.notes(line.notes)
        return in_unit(line, self.time_unit)

    def inputs(self, file: str) -> list[str]:
        """The files that are read, and so must never be written."""
        return [locate(file), *([self.precedence] if self.precedence else [])]

    def _columns(self) -> dict[str, list[str]]:
        from alb_opt.formats.tables.roles import SHARED_ROLES

        named = {"task": self.task_column, "time": self.time_column, "predecessors": self.predecessors_column}
        columns = {role: [header] for role, header in named.items() if header is not None}
        for entry in self.column or ():
            role, _, header = (part.strip() for part in entry.partition("="))
            if not role or not header:
                raise InputError(f"--column takes ROLE=HEADER, such as zone=Side, not {entry!r}")
            if role in columns and role not in SHARED_ROLES:
                raise InputError(f"the {role} column is named twice")
            columns.setdefault(role, []).append(header)
        return columns
