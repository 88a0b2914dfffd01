"""A line whose cells are not all readable, in alb-opt's JSON format, so that it can be shown and mended."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import as_fraction, lossless
from alb_opt.core.line import Line
from alb_opt.core.line_json import LINE_FORMAT, MODEL_PREFIX, declared_column, line_to_dict, task_to_dict
from alb_opt.core.station_labels import checked_labels, label_of
from alb_opt.core.task import Task
from alb_opt.core.units import symbol_of
from alb_opt.formats.applying.durations import EITHER_WAY, duration, number, units_in
from alb_opt.formats.applying.references import References
from alb_opt.formats.applying.rule_cells import Labels, label_list
from alb_opt.formats.applying.stations import Stations
from alb_opt.formats.applying.tasks import TaskTable
from alb_opt.formats.faults import faults_of, refusal_of_cell
from alb_opt.formats.mapping import LISTS, Notation, SheetMapping, is_timed
from alb_opt.formats.tables.cells import is_nothing
from alb_opt.formats.tables.sheet import Sheet


def draft_of_table(sheets: Sequence[Sheet], mapping: SheetMapping) -> dict[str, Any] | None:
    """None if no cell shows a fault: such a draft would hide the one that the reader found."""
    table = TaskTable(sheets, mapping, reads_on=True)
    entries = [_entry(fields) for fields in table.fields]
    for entry, unread in zip(entries, table.unread, strict=True):
        for role, text in unread.items():
            # The cell stays as it was typed, unless that would pass: a rate of 0 must not become a time of 0.
            typed = text if refusal_of_cell("stand-in", role, text) else f"? {text}"
            is_list = role in LISTS or bool((column := declared_column(role)) and column.is_list)
            entry[role] = [*entry.get(role, ()), typed] if is_list else typed
    models = dict.fromkeys(mapping.demands, 1)
    frame = Line(
        [Task("stand-in", None if models else 1, model_times=models)],
        cycle_time=mapping.cycle_time,
        demands=mapping.demands,
        time_unit=symbol_of(mapping.unit),
        station_labels=table.rules.stations.labels,
    )
    draft = line_to_dict(frame) | {"tasks": entries}
    return draft if any(fault.column for fault in faults_of(draft)) else None


def _entry(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Keywords for `Task` that may not make one, as an entry of the JSON format."""
    task = Task("stand-in", 0)
    values = {key: tuple(dict.fromkeys(value)) if isinstance(value, list) else value for key, value in fields.items()}
    vars(task).update({"time": None} | values)
    return {"task": fields["id"]} | task_to_dict(task)


def draft_of_document(document: Mapping[str, Any]) -> dict[str, Any] | None:
    """A file in alb-opt's own format is a draft already, once its ids are text."""
    faults = faults_of(document)
    if not faults or any(fault.column is None for fault in faults):
        return None
    # The table has no cell in which a bad setting could be mended.
    settings: dict[str, Any] = {key: document.get(key) for key in ("cycle_time", "time_unit", "station_labels")}
    Line([Task("stand-in", 1)], **settings)
    tasks = [
        {key: [*map(str, value)] if isinstance(value, list) else value for key, value in entry.items()}
        | {"task": str(entry["task"])}
        for entry in document["tasks"]
    ]
    return {**document, "format": LINE_FORMAT, "tasks": tasks}


class TypedCells:
    """Reads the texts that were typed into a draft as a file's cells are read. A number is meant as it is."""

    def __init__(self, document: Mapping[str, Any]) -> None:
        self._document = document
        entries = document["tasks"]
        self._unit = symbol_of(document.get("time_unit"))
        self._references = References(
            [str(entry["task"]) for entry in entries], [str(entry.get("name", "")) for entry in entries]
        )
        self._labels = checked_labels(document.get("station_labels") or {})
        self._stations = Stations.called(self._labels)

    def understood(self) -> dict[str, Any]:
        """The draft again. A cell that cannot be read stays as it is, and one that says "none" goes."""
        entries = [{key: self._cell(key, value) for key, value in entry.items()} for entry in self._document["tasks"]]
        return {
            **self._document,
            "tasks": [{key: value for key, value in entry.items() if value is not None} for entry in entries],
        }

    def _cell(self, key: str, value: Any) -> Any:
        with suppress(InputError):
            if isinstance(value, list):
                return [
                    item for typed in value for item in (self._list(key, typed) if isinstance(typed, str) else [typed])
                ]
            if isinstance(value, str):
                return self._single(key, value.strip()) if key not in ("task", "name") else value
        return value

    def _list(self, key: str, text: str) -> Sequence[str | int]:
        column = declared_column(key)
        if column is None or column.kind == "tasks":
            return self._references.resolve(text)
        return self._stations.several(text) if column.kind == "stations" else [*label_list(column, Labels(()), text)]

    def _station(self, text: str) -> int | str | None:
        """Among the labels 10, 20 and 30, a 25 is a slip. It is marked, since it would pass as the 25th station."""
        number = self._stations.one(text)
        is_far = self._labels and text == str(number) and int(text) > max(self._labels) + 1
        return f"? {text}" if is_far and label_of(self._labels, int(text)) != text else number

    def _single(self, key: str, text: str) -> Any:
        column = declared_column(key)
        if column is not None and column.kind not in ("number", "numbers"):
            return self._station(text) if column.kind == "station" else text
        if is_nothing(text):
            return 0 if key.startswith(MODEL_PREFIX) else None
        # Nothing shows what 1,250 is, or how 2 min compares with times that name no unit.
        is_open = (EITHER_WAY.fullmatch(text) and "," in text) or (not self._unit and units_in(text) - {"s"})
        if is_open or as_fraction(text) is not None:
            return text
        return lossless(duration(text, key, Notation(), self._unit, self._unit) if is_timed(key) else number(text, key))
