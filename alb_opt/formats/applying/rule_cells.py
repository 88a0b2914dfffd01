"""The cells of the columns that the rules declare, each read according to its kind."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from alb_opt.core.columns import STATION, Column
from alb_opt.core.errors import InputError
from alb_opt.core.line import MAX_ARCS
from alb_opt.core.line_json import declared_column
from alb_opt.formats.applying.durations import number
from alb_opt.formats.applying.references import given_items
from alb_opt.formats.applying.stations import LIST_SEPARATOR, LabelColumn, Stations, is_open
from alb_opt.formats.guarding import marked_label
from alb_opt.formats.mapping import SheetMapping
from alb_opt.formats.tables.cells import folded, is_nothing
from alb_opt.formats.tables.sheet import Row


class RuleCells:
    """Columns that name other tasks are not read here, but as the predecessors are."""

    def __init__(self, mapping: SheetMapping, rows: Sequence[Row]) -> None:
        self._mapping = mapping
        self._rows = rows
        stations = self._cells(STATION.name)
        self.label_column = LabelColumn(zip(stations, self._cells("station_label"), strict=False))
        self.stations = Stations(stations, self.label_column.labels)
        self._stations_listed = 0
        self.readers: dict[int, Callable[[str], Any]] = {
            place: self._reader(use.role, column)
            for place, use in mapping.columns.items()
            if (column := declared_column(use.role)) and column.kind != "tasks"
        }
        """By column, what turns a cell that is not blank into the value for `Task`."""

    def _cells(self, role: str) -> list[str]:
        return [row.shared(column) for column in self._mapping.all(role)[:1] for row in self._rows]

    def _reader(self, role: str, column: Column) -> Callable[[str], Any]:
        if column.kind == "station":
            return self.stations.one
        if column.kind == "stations":
            return self._station_list
        if column.kind == "label":
            labels = Labels(self._cells(role))
            return lambda cell: (
                None if column.any_is_blank and is_open(cell) else marked_label(cell) or labels.one(cell)
            )
        if column.kind == "labels":
            return partial(label_list, column, Labels(self._cells(column.spelt_like)))
        if column.kind == "choice":
            return lambda cell: None if is_nothing(cell) else column.chosen(cell, f"the {role}")
        decimal = self._mapping.notation.decimal
        return lambda cell: None if is_nothing(cell) else column.number(number(cell, role, decimal), role)

    def _station_list(self, cell: str) -> list[int]:
        stations = self.stations.several(cell)
        self._stations_listed += len(stations)
        if self._stations_listed > MAX_ARCS:
            raise InputError(f"the tasks list more than {MAX_ARCS:,} stations in all, which is the limit")
        return stations


class Labels:
    """The labels of one column. "Left" and "left" are one, in the spelling that came first."""

    def __init__(self, cells: Iterable[str]) -> None:
        self._spelling: dict[str, str] = {}
        for cell in cells:
            self.one(cell)

    def one(self, cell: str) -> str | None:
        return None if is_nothing(cell) else self._spelling.setdefault(_key(cell), str(cell))

    def several(self, cell: str, *, by_spaces: bool) -> list[str]:
        parts = given_items(cell)
        if parts is None:
            parts = [cell] if self._knows(cell) else LIST_SEPARATOR.split(cell.strip("[]"))
            parts = [part.strip() if marked_label(part.strip()) else part.strip(" '") for part in parts]
            if by_spaces:
                parts = [word for part in parts for word in self._words(part)]
        return [label for part in parts if (label := self.one(part))]

    def _knows(self, text: str) -> bool:
        return _key(text) in self._spelling

    def _words(self, text: str) -> list[str]:
        return text.split() if not self._knows(text) and any(map(self._knows, text.split())) else [text]


def _key(label: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")


def label_list(column: Column, labels: Labels, cell: str) -> list[str]:
    # Only a known list of labels can tell two labels from one of two words, such as "torque wrench".
    listed = labels.several(cell, by_spaces=bool(column.spelt_like))
    return [
        marked_label(label) or label
        for label in listed
        if folded(label).replace(" ", "") not in column.blank_words.split()
    ]


def with_shared_labels(named: Mapping[str, Sequence[str]], role: str) -> dict[str, list[str]]:
    """By task, those that it names. A label that is no id and stands in several rows names the others of them."""
    sharing: dict[str, list[str]] = {}
    for task, labels in named.items():
        for key in {folded(label) for label in labels if label not in named}:
            sharing.setdefault(key, []).append(task)
    if sum(len(tasks) * (len(tasks) - 1) for tasks in sharing.values()) > MAX_ARCS:
        raise InputError(f"the line has more than {MAX_ARCS:,} pairs in the {role} column, which is the limit")

    def others(task: str, label: str) -> list[str]:
        shared = [] if label in named else [other for other in sharing[folded(label)] if other != task]
        return shared or [label]

    return {
        task: [other for label in dict.fromkeys(labels) for other in others(task, label)]
        for task, labels in named.items()
    }


def groups_of(named: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """By task, a label that it shares with all that it names, and with all that those name."""
    import networkx

    graph = networkx.Graph([(task, other) for task, others in named.items() for other in others])
    return {task: f"with {min(group)}" for group in networkx.connected_components(graph) for task in group}
