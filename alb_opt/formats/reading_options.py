"""What a user can say about how a file is to be read. Each keyword answers some question."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

from alb_opt.core.errors import InputError
from alb_opt.core.line_json import MODEL_PREFIX
from alb_opt.core.units import checked_unit
from alb_opt.formats.answers import COLUMN
from alb_opt.formats.files import FilePath, located, parse_json, read_file
from alb_opt.formats.mapping import SHARED_ROLES, check_role, stored_answers
from alb_opt.formats.tables.cells import quoted

Columns = Mapping[str, str | Sequence[str]]
"""By role, its header or headers. A blank header says that no column has the role."""
PrecedenceFile = FilePath | tuple[bytes, str]
TimesAre = Literal["parts", "models", "readings"]


@dataclass(frozen=True)
class ReadingOptions:
    """The keywords of `read`."""

    sheet: str | int | None = None
    columns: Columns | None = None
    precedence: PrecedenceFile | None = None
    times_are: TimesAre | None = None
    keep_order: bool = False
    any_order: bool = False
    time_unit: str | None = None
    answers: Mapping[str, str] | None = None
    mapping: Mapping[str, Any] | FilePath | None = None

    def __post_init__(self) -> None:
        if self.times_are is not None and self.times_are not in get_args(TimesAre):
            raise InputError(f"times are parts, models or readings, not {quoted(str(self.times_are))}")
        if self.keep_order and self.any_order:
            raise InputError("the rows are in the order of work, or in any order, but not both")
        if not isinstance(self.answers, Mapping | None):
            raise InputError("answers must map the keys of questions to their values, such as {'order': 'keep'}")

    def stated(self) -> dict[str, str]:
        """The keywords that are about this very file, as answers."""
        order = "keep" if self.keep_order else "any" if self.any_order else None
        keywords = {"sheet": self.sheet, "times": self.times_are, "order": order, "unit": checked_unit(self.time_unit)}
        return {key: str(value) for key, value in keywords.items() if value is not None} | _named(self.columns)

    def stored(self) -> tuple[Mapping[str, Any], dict[str, str]]:
        """The mapping's document, and its answers."""
        if self.mapping is None:
            return {}, {}
        name = os.fspath(self.mapping) if isinstance(self.mapping, str | os.PathLike) else ""
        document = parse_json(read_file(name), name) if isinstance(self.mapping, str | os.PathLike) else self.mapping
        with located(name):
            return document, stored_answers(document)


def _named(columns: Columns | None) -> dict[str, str]:
    if not isinstance(columns, Mapping | None):
        raise InputError("columns must map roles to headers, such as {'time': 'Duration'}")
    answers: dict[str, str] = {}
    for role, named in (columns or {}).items():
        check_role(str(role))
        if named is None:
            continue
        headers = [
            text for header in (named if isinstance(named, list | tuple) else [named]) if (text := str(header).strip())
        ]
        if len(headers) > 1 and role not in SHARED_ROLES and not role.startswith(MODEL_PREFIX):
            raise InputError(f"only one column can be {role}")
        if any(COLUMN + header in answers for header in headers):
            raise InputError("one column is named for two roles")
        answers |= {COLUMN + header: role for header in headers} if headers else {f"no {role}": "yes"}
    if len(clash := [role for role in ("time", "part", "reading", "rate") if role in answers.values()]) > 1:
        raise InputError(f"name columns as {clash[0]} or as {clash[1]}, not both")
    return answers
