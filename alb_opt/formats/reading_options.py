"""What a user can say about how a file is to be read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

from alb_opt.core.errors import InputError
from alb_opt.formats.files import FilePath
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
    mapping: Any = None

    def __post_init__(self) -> None:
        if self.times_are is not None and self.times_are not in get_args(TimesAre):
            raise InputError(f"times are parts, models or readings, not {quoted(str(self.times_are))}")
