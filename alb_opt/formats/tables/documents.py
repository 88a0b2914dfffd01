"""JSON of other people's making, Python objects and DataFrames, laid out as sheets for the table reader."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.line_json import MODEL_PREFIX
from alb_opt.formats.guessing.headings import heading
from alb_opt.formats.guessing.roles import is_named_for_arcs, role_of
from alb_opt.formats.tables.cells import folded, quoted, to_cell
from alb_opt.formats.tables.sheet import MAX_COLUMNS, Row, Sheet, rows_of

_DEEPEST = 4
_MOST_SHEETS = 100
_SEQUENCES = (list, tuple)


def frame_sheet(frame: Any) -> Sheet:
    """A DataFrame's index counts as a column if it has a name or is more than a count of the rows."""
    if any(name is not None for name in frame.index.names) or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    elif not any((role := role_of(str(header))) and role.role in ("task", "name") for header in frame.columns):
        frame = frame if list(frame.index[:1]) == [0] else frame.reset_index(allow_duplicates=True)
    headers = [" ".join(map(str, header)) if isinstance(header, tuple) else header for header in frame.columns]
    gaps = frame.isna().itertuples(index=False, name=None)
    body = (
        [None if gap else value for value, gap in zip(values, missing, strict=True)]
        for values, missing in zip(frame.itertuples(index=False, name=None), gaps, strict=True)
    )
    return Sheet("", rows_of([(0, headers), *enumerate(body, 1)]))


def document_sheets(document: object) -> list[Sheet]:
    """Each list or table in the document is a sheet, and its single values make up one called "settings"."""
    if isinstance(document, Mapping) and {"status", "stations"} <= document.keys() and "tasks" not in document:
        raise InputError("this is a result, not a line; give the file of tasks that it was solved from")
    if not isinstance(document, Mapping | list | tuple):
        raise InputError('a line in JSON is a list of tasks, or an object with such a list under "tasks"')
    sheets: list[Sheet] = []
    settings: list[tuple[str, object]] = []
    _collect("", document, sheets, settings, 0)
    return [*sheets, Sheet("settings", rows_of((0, pair) for pair in settings))] if settings else sheets


def _collect(name: str, value: object, sheets: list[Sheet], settings: list[tuple[str, object]], depth: int) -> None:
    if len(sheets) > _MOST_SHEETS:
        raise InputError(f"the document holds more than {_MOST_SHEETS} lists; put the tasks in one")
    if isinstance(value, _SEQUENCES):
        sheets.append(_list_sheet(name, value))
    elif not isinstance(value, Mapping):
        settings.append((name, value))
    elif heading(name).says("demand", besides="model"):
        settings += [(f"demand:{model}", demand) for model, demand in value.items()]
    elif isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
        sheets.append(_list_sheet(name, [value["columns"], *value["data"]]))
    elif _is_keyed_by_task(name, value):
        sheets.append(_keyed_sheet(name, value))
    elif depth < _DEEPEST:
        entries = {to_cell(str(key)): entry for key, entry in value.items()}
        columns = _columns(entries)
        if columns:
            sheets.append(_column_sheet(name, columns))
        for key, entry in entries.items():
            if key not in columns:
                _collect(key, entry, sheets, settings, depth + 1)


def _role(key: object) -> str:
    candidate = role_of(to_cell(str(key)))
    return candidate.role if candidate else ""


def _is_keyed_by_task(name: str, value: Mapping[Any, Any]) -> bool:
    """As in {"A": {"time": 4}}, and in {"A": 4} or {"B": ["A"]} under a name that says what they are."""
    if not value or any(_role(key) in ("time", "predecessors") and len(str(key)) > 2 for key in value):
        return False
    if all(isinstance(entry, Mapping) for entry in value.values()):
        first = next(iter(value.values()))
        timed = any(_role(key) in ("time", "max") and not isinstance(v, Mapping | list) for key, v in first.items())
        return _role(name) in ("task", "time") or (timed and not any(_role(key) == "task" for key in value))
    return _role(name) in ("task", "time") or (is_named_for_arcs(name) and folded(name) != "graph")


def _keyed_sheet(name: str, value: Mapping[Any, Any]) -> Sheet:
    column = "time" if _role(name) == "task" else name if _role(name) else "successors"
    records = []
    for task, entry in value.items():
        whole = isinstance(entry, Mapping) and _role(name) != "time"
        records.append({"id": task, **(entry if whole else {column: entry})})
    return _record_sheet(name, records)


def _columns(entries: Mapping[str, Any]) -> dict[str, Any]:
    """The entries that are columns of one table, as in {"task": ["A", "B"], "time": [4, 3]}."""
    times = next(
        (
            entry
            for key, entry in entries.items()
            if _role(key).startswith(("time", "max")) and isinstance(entry, Mapping | list | tuple)
        ),
        None,
    )
    if times is None:
        return {}
    if isinstance(times, Mapping):
        keys = set(map(str, times))
        return {k: v for k, v in entries.items() if _role(k) and isinstance(v, Mapping) and set(map(str, v)) <= keys}
    lists = {key: entry for key, entry in entries.items() if isinstance(entry, _SEQUENCES) and len(entry) == len(times)}
    return {
        key: entry
        for key, entry in lists.items()
        if not _are_pairs(entry) and not isinstance(next(iter(entry), None), Mapping)
    }


def _are_pairs(values: Sequence[object]) -> bool:
    """Some task has no predecessor, so a column of predecessors is never all pairs."""
    return all(isinstance(value, _SEQUENCES) and len(value) == 2 for value in values)


def _column_sheet(name: str, columns: Mapping[str, Any]) -> Sheet:
    records: dict[object, dict[str, object]] = {}
    has_ids = any(_role(key) == "task" for key in columns)
    for key, column in columns.items():
        keyed = isinstance(column, Mapping)
        for task, value in column.items() if keyed else enumerate(column):
            records.setdefault(str(task), {"task": task} if keyed and not has_ids else {})[key] = value
    return _record_sheet(name, list(records.values()))


def _list_sheet(name: str, values: Sequence[Any]) -> Sheet:
    if any(isinstance(value, Mapping) for value in values):
        return _record_sheet(name, values)
    return Sheet(name, rows_of(enumerate((v if isinstance(v, _SEQUENCES) else [v] for v in values), 1)))


def _record_sheet(name: str, records: Sequence[Any]) -> Sheet:
    headers: dict[str, str] = {}
    flat = []
    for number, record in enumerate(records, 1):
        if not isinstance(record, Mapping):
            raise InputError(f"each entry must be an object like the others, not {quoted(str(record))}", row=number)
        entries = {}
        for key, value in _flattened(record):
            # "Time" in one task and "time" in the next are one column.
            entries[headers.setdefault(key if key.startswith(MODEL_PREFIX) else folded(key), key)] = value
        if not entries:
            raise InputError("this entry is empty", row=number)
        flat.append(entries)
        if len(headers) > MAX_COLUMNS:
            raise InputError(f"the entries have more than {MAX_COLUMNS:,} different keys", row=number)
    rows = rows_of(enumerate(([entries.get(key) for key in headers.values()] for entries in flat), 1))
    return Sheet(name, [Row(0, list(headers.values())), *rows] if any(headers) else [], records=True)


def _flattened(record: Mapping[Any, Any]) -> Iterable[tuple[str, object]]:
    """Times by model, or a range, may sit in an object of their own."""
    for key, value in record.items():
        header = to_cell(str(key))
        if not isinstance(value, Mapping) or "time" not in heading(header).concepts:
            yield header, value
            continue
        for inner, time in value.items():
            yield (
                to_cell(str(inner) if folded(str(inner)) in ("min", "likely", "max") else f"{MODEL_PREFIX}{inner}"),
                time,
            )
