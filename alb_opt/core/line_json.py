"""alb-opt's own JSON format for a line. It is read as written: nothing is trimmed, matched loosely or guessed."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from alb_opt.core.columns import Column
from alb_opt.core.errors import InputError
from alb_opt.core.exact import lossless
from alb_opt.core.line import MAX_ARCS, Line
from alb_opt.core.task import Task
from alb_opt.rules import COLUMNS

LINE_FORMAT = 1
MODEL_PREFIX = "time:"
FAMILIES = tuple(column for column in COLUMNS if column.is_family)
_SINGLE = {column.name: column for column in COLUMNS if not column.is_family}
CONTRACT = ("task", "name", "time", "predecessors", *_SINGLE, "min", "likely", "max")
"""The keys of a task, and the headers of our own tables, besides ``time:MODEL`` and the members of `FAMILIES`."""
_SETTINGS = ("cycle_time", "demands", "time_unit", "station_labels", "asked")
_KEYS = frozenset({"format", "name", "tasks", *_SETTINGS})
_LISTS = ("predecessors", *(column.name for column in COLUMNS if column.is_list))
_TASK_FIELDS = {"task": "id", **{column.name: column.task_field for column in COLUMNS}}


def declared_column(key: str) -> Column | None:
    """The rule column that has this key, or whose family it is of."""
    return _SINGLE.get(key) or next((family for family in FAMILIES if family.member(key)), None)


def check_text(text: str) -> str:
    """JSON can spell half a character, which no output could then encode."""
    if not text.isascii() and re.search("[\ud800-\udfff]", text):
        raise InputError(f"the text {text[:40]!a} holds a broken character")
    return text


def line_to_dict(line: Line) -> dict[str, Any]:
    """The line in alb-opt's JSON format. A number with no exact decimal form is text, such as ``"50/3"``."""
    document: dict[str, Any] = {"format": LINE_FORMAT}
    if line.name:
        document["name"] = line.name
    if line.cycle_time is not None:
        document["cycle_time"] = lossless(line.cycle_time)
    if line.demands:
        document["demands"] = {model: lossless(demand) for model, demand in line.demands.items()}
    if line.time_unit:
        document["time_unit"] = line.time_unit
    if line.station_labels:
        document["station_labels"] = {str(number): label for number, label in line.station_labels.items()}
    if line.asked:
        document["asked"] = dict(line.asked)
    return document | {"tasks": [task_to_dict(task) for task in line.tasks]}


def task_to_dict(task: Task) -> dict[str, Any]:
    values: dict[str, object] = {column: getattr(task, _TASK_FIELDS.get(column, column)) for column in CONTRACT}
    for family in FAMILIES:
        values |= {f"{family.name}:{member}": number for member, number in getattr(task, family.task_field).items()}
    values |= {MODEL_PREFIX + model: time for model, time in task.model_times.items()}
    return {
        column: lossless(value) if isinstance(value, Fraction) else list(value) if isinstance(value, tuple) else value
        for column, value in values.items()
        if column == "predecessors" or value not in (None, "", ())
    }


def is_own_format(document: object) -> bool:
    """A file of ours that has been edited into another shape is left to the general reader."""
    if not isinstance(document, Mapping) or not str(document.get("format")).replace(".", "").isdecimal():
        return False
    if str(document["format"]) not in (str(LINE_FORMAT), f"{LINE_FORMAT}.0"):
        version = repr(str(document["format"])[:40])
        raise InputError(
            f"the file is in format {version}, and this alb-opt reads format {LINE_FORMAT}; a newer one may read it"
        )
    tasks = document.get("tasks")
    return (
        document.keys() <= _KEYS
        and all(isinstance(document.get(key, {}), Mapping) for key in ("demands", "asked"))
        and isinstance(tasks, list)
        and all(map(_is_own_task, tasks))
    )


def _is_own_task(entry: object) -> bool:
    if not isinstance(entry, Mapping) or "task" not in entry:
        return False
    for key, value in entry.items():
        known = key in CONTRACT or str(key).startswith(MODEL_PREFIX) or declared_column(str(key))
        if not known or isinstance(value, list) != (key in _LISTS):
            return False
        if not all(isinstance(item, str | int | float) for item in (value if key in _LISTS else [value])):
            return False
    return True


def line_from_dict(document: Mapping[str, Any], mapping: Mapping[str, Any] | None = None) -> Line:
    if sum(len(entry.get("allowed_stations", ())) for entry in document["tasks"]) > MAX_ARCS:
        raise InputError(f"the tasks list more than {MAX_ARCS:,} stations in all, which is the limit")
    tasks = []
    for row, entry in enumerate(document["tasks"], 1):
        for key, value in entry.items():
            check_text(f"{key}{''.join(map(str, value)) if key in _LISTS else value}")
        tasks.append(Task(**task_keywords(entry), row=row))
    name = check_text(str(document.get("name") or ""))
    settings: dict[str, Any] = {key: document.get(key) for key in _SETTINGS}
    line = Line(tasks, name=name, mapping=mapping, **settings)
    check_text("".join(line.station_labels.values()))
    return line


def task_keywords(entry: Mapping[str, Any]) -> dict[str, Any]:
    keywords: dict[str, Any] = {}
    for key, value in entry.items():
        if key in CONTRACT:
            keywords[_TASK_FIELDS.get(key, key)] = value
        elif family := declared_column(key):
            keywords.setdefault(family.task_field, {})[family.member(key)] = value
        else:
            keywords.setdefault("model_times", {})[key.removeprefix(MODEL_PREFIX)] = value
    return keywords


def line_entries(line: Line | None) -> dict[str, Any]:
    """What a result's document holds of its line."""
    if line is None:
        return {}
    return {"line": line_to_dict(line), **({} if line.mapping is None else {"mapping": dict(line.mapping)})}


def line_among(document: Mapping[str, Any]) -> Line | None:
    """The line that a result's document holds. Those of releases before 2.0 hold none."""
    if document.get("line") is None:
        return None
    try:
        if is_own_format(document["line"]):
            return line_from_dict(document["line"], mapping_among(document))
        raise InputError("it is not in alb-opt's own JSON format")
    except InputError as error:
        raise InputError(f"its line cannot be read: {error}") from None


def mapping_among(document: object) -> Mapping[str, Any] | None:
    """How the sheet of a result's line was read. It is never a text, which the reader would take for a path."""
    mapping = document.get("mapping") if isinstance(document, Mapping) else None
    return mapping if isinstance(mapping, Mapping) else None
