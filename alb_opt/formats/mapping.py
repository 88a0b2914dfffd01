"""How a file's sheets are read: all that `guessing` settles, and all that `applying` needs."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from alb_opt.core.errors import InputError
from alb_opt.core.line_json import CONTRACT, FAMILIES, MODEL_PREFIX, declared_column
from alb_opt.formats.tables.cells import quoted
from alb_opt.formats.tables.sheet import Sheet

MAPPING_FORMAT = 1
TICK_PREFIX = "needs:"
"""Of a column in which a tick says that the model needs the task."""
UNIT_HEADER, LABEL_HEADER = "time_unit", "station_label"
KEPT_ORDER = "each task follows the one in the row above, as was asked"
LISTS = ("predecessors", "successors")
RANGE = ("min", "likely", "max")
FACTORS = ("rating", "allowance", "frequency", "per")
SWITCHES = ("in_use", "not_in_use")
SHARED_ROLES = (*LISTS, "part", "extra", "reading", "allowance", "frequency", "per", *SWITCHES, "ignore")
"""Those that several columns may have."""
_OTHERS = ("rate", "rating", "model", "outline", "together", "cycle_time", LABEL_HEADER, UNIT_HEADER)
ROLES = tuple(dict.fromkeys((*CONTRACT, *SHARED_ROLES, *_OTHERS)))
"""Besides those with a prefix, and the members of `FAMILIES`."""

Runs = list[tuple[int, int]]
"""Row numbers, as the first and the last of each run."""


@dataclass
class Use:
    """What a column is."""

    role: str
    header: str
    unit: str | None = None
    """Of a time, that of its bare numbers. Of a rate, its period. Of a factor, one of `applying.times.SCALES`."""
    spelt: dict[str, str] = field(default_factory=dict)
    """Cells that are read as some other text: one that was mended, or `G` for the left side."""


@dataclass
class Block:
    """Rows of tasks. A table may go on beside itself, or on further sheets."""

    sheet: str
    header_row: int
    rows: Runs
    shift: int = 0
    """The columns to the left of it, beyond those of the first block."""


@dataclass
class ArcTable:
    """Precedences that are not lists in the tasks' rows. With no columns at all, each row is a bare pair."""

    sheet: str
    rows: Runs
    earlier: list[int] = field(default_factory=list)
    later: list[int] = field(default_factory=list)
    heads: dict[int, str] = field(default_factory=dict)
    """By column of a matrix, its task. These are the `earlier` or the `later` ones, whichever is empty."""
    ditto: list[int] = field(default_factory=list)
    """The columns in which a blank cell stands for the one above it."""


@dataclass
class Notation:
    """How cells are meant that can be read in two ways."""

    decimal: Literal[".", ","] = "."
    """The decimal mark in 1.250 or 1,250."""
    clock: Literal["m:s", "h:m", "m:s:00", "m.s"] = "m:s"
    day_hours: str = "8"
    dash: Literal["range", "list"] = "range"
    numbers: Literal["ids", "in ids", "from 0", "from 1"] = "ids"
    """What a number in a list of tasks is: an id, the number in an id such as OP10, or a task's place."""


@dataclass
class SheetMapping:
    blocks: list[Block]
    columns: dict[int, Use]
    """By their place from 0."""
    turned: bool = False
    """Whether the table has a task in each column."""
    outline: int | None = None
    """The column whose levels make summaries of some rows."""
    unit: str | None = None
    notation: Notation = field(default_factory=Notation)
    factor: str = "1"
    """For all times, such as one allowance for the whole sheet."""
    base_model: str | None = None
    """Whose time a model takes where it has none. Without one, the model skips the task."""
    arcs: list[ArcTable] = field(default_factory=list)
    keep_order: bool = False
    cycle_time: str | None = None
    demands: dict[str, str] = field(default_factory=dict)
    asked: dict[str, Any] = field(default_factory=dict)

    def all(self, *roles: str) -> list[int]:
        return sorted(column for column, use in self.columns.items() if use.role in roles)

    def first(self, role: str) -> int | None:
        return next(iter(self.all(role)), None)


def is_timed(role: str) -> bool:
    """Whether a column with the role holds task times of some kind."""
    return role in ("time", "part", "extra", "reading", "rate", *RANGE) or role.startswith(MODEL_PREFIX)


def is_role(role: str) -> bool:
    kind, colon, model = role.partition(":")
    return role in ROLES or bool(declared_column(role)) or bool(model and kind + colon in (MODEL_PREFIX, TICK_PREFIX))


def check_role(role: str) -> None:
    if not is_role(role):
        known = ", ".join((*ROLES, *(f"{family.name}:NAME" for family in FAMILIES)))
        raise InputError(f"no column can be {quoted(role)}; the roles are {known}, needs:MODEL and time:MODEL")


def runs_of(numbers: Iterable[int]) -> Runs:
    runs: Runs = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1] = (runs[-1][0], number)
        else:
            runs.append((number, number))
    return runs


def mapping_document(
    answers: Mapping[str, str], sheets: Sequence[Sheet] = (), read: SheetMapping | None = None
) -> dict[str, Any]:
    """The answers serve any sheet like this one. The rest is for these very cells, and for these answers."""
    document: dict[str, Any] = {"format": MAPPING_FORMAT, "answers": dict(answers)}
    if read is not None:
        document |= {"digest": _digest(answers, sheets), "reading": json.loads(json.dumps(asdict(read)))}
    return document


def stored_answers(document: object) -> dict[str, str]:
    answers = document.get("answers") if isinstance(document, Mapping) else None
    if not isinstance(document, Mapping) or not isinstance(answers, Mapping):
        raise InputError("this is no mapping; one is saved by alb-opt inspect, or by the page")
    if document.get("format") != MAPPING_FORMAT:
        raise InputError(f"the mapping is not in format {MAPPING_FORMAT}; a newer alb-opt may read it")
    return {str(key): str(value) for key, value in answers.items()}


def stored_headers(document: Mapping[str, Any]) -> list[str]:
    try:
        return [use["header"] for use in document["reading"]["columns"].values()]
    except (LookupError, TypeError, AttributeError):
        return []


def stored_reading(
    document: Mapping[str, Any], answers: Mapping[str, str], sheets: Sequence[Sheet]
) -> SheetMapping | None:
    """None if it was made for other cells or other answers. Applied to those, it would pass over what is new."""
    if "reading" not in document or document.get("digest") != _digest(answers, sheets):
        return None
    import pydantic

    try:
        mapping = pydantic.TypeAdapter(SheetMapping).validate_python(document["reading"])
    except pydantic.ValidationError as error:
        raise InputError(f"the mapping is damaged at {'.'.join(map(str, error.errors()[0]['loc']))}") from None
    for use in mapping.columns.values():
        check_role(use.role)
    places = [*mapping.columns, *(block.shift for block in mapping.blocks), mapping.outline or 0]
    places += [column for arcs in mapping.arcs for column in (*arcs.earlier, *arcs.later, *arcs.heads)]
    if not mapping.blocks or min(places) < 0:
        raise InputError("the mapping is damaged: it has no rows, or a column that cannot be")
    return mapping


def _digest(answers: Mapping[str, str], sheets: Sequence[Sheet]) -> str:
    digest = hashlib.sha256(json.dumps(answers, sort_keys=True).encode())
    for sheet in sheets:
        rows = [(row.number, row.cells, row.from_above, row.from_left) for row in sheet.rows]
        digest.update(json.dumps([sheet.name, sheet.hidden, sorted(sheet.hidden_rows), rows]).encode())
    return digest.hexdigest()
