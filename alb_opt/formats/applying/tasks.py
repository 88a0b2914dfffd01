"""The one step that turns cells into tasks."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.line import MAX_ARCS, Line
from alb_opt.core.line_json import MODEL_PREFIX, declared_column
from alb_opt.core.sizes import MAX_TASKS
from alb_opt.core.task import Task
from alb_opt.formats.applying.arcs import links_in
from alb_opt.formats.applying.durations import rough
from alb_opt.formats.applying.outline import is_level, passed_down, summaries
from alb_opt.formats.applying.references import References, loose_key
from alb_opt.formats.applying.rule_cells import RuleCells, groups_of, with_shared_labels
from alb_opt.formats.applying.times import TaskTimes
from alb_opt.formats.mapping import LISTS, RANGE, SheetMapping, is_timed
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import NEVER_CALCULATED, SPREADSHEET_ERROR, is_nothing, quoted
from alb_opt.formats.tables.sheet import MAX_COLUMNS, Row, Sheet
from alb_opt.rules import COLUMNS

_FLOAT_ID = pattern(r"\d+\.0+")


def sheet_called(sheets: Sequence[Sheet], name: str, mapping: SheetMapping) -> Sheet:
    for sheet in sheets:
        if sheet.name == name:
            return sheet.transposed() if mapping.turned and name == mapping.blocks[0].sheet else sheet
    raise InputError(f"the mapping names the sheet {quoted(name)}, which this file does not have")


class TaskRows:
    """The rows that a mapping names, gathered by task."""

    def __init__(self, sheets: Sequence[Sheet], mapping: SheetMapping) -> None:
        self._mapping = mapping
        self._spelt = {column: use.spelt for column, use in mapping.columns.items() if use.spelt}
        self.sheets = [sheet_called(sheets, block.sheet, mapping) for block in mapping.blocks]
        self.all = [
            self._respelt(row.cut(block.shift, MAX_COLUMNS, place) if place else row)
            for place, block in enumerate(mapping.blocks)
            for row in self.sheets[place].rows_in(block.rows)
        ]
        self.by_task = self._gathered()
        if not self.by_task:
            raise InputError("the line has no tasks: no row under the header holds one")
        if len(self.by_task) > MAX_TASKS:
            raise InputError(f"the line has more than {MAX_TASKS:,} tasks, which is the limit")
        self.first = [_filled_in(rows) for rows in self.by_task]
        name = mapping.first("name")
        self.names = [str(row[name]) for row in self.first]
        self.ids = self._ids()

    def _respelt(self, row: Row) -> Row:
        changes = {column: spelt[row[column]] for column, spelt in self._spelt.items() if row[column] in spelt}
        return replace(row, cells=[changes.get(k, cell) for k, cell in enumerate(row.cells)]) if changes else row

    def _gathered(self) -> list[list[Row]]:
        """A task's further rows list more of its predecessors, or give its time for further models."""
        mapping = self._mapping
        key, model = next(iter(mapping.all("task") + mapping.all("name")), None), mapping.first("model")
        own = [column for column, use in mapping.columns.items() if use.role not in (*LISTS, "ignore")]
        gathered: list[list[Row]] = []
        by_key: dict[str, list[Row]] = {}
        for row in self.all:
            if model is not None and row[key] and loose_key(row[key]) in by_key:
                by_key[loose_key(row[key])].append(row)
            elif gathered and not row[key] and (row[model] or not any(row[column] for column in own)):
                gathered[-1].append(row)
            else:
                gathered.append([row])
                by_key[loose_key(row[key]) if model is not None else ""] = gathered[-1]
        return gathered

    def _ids(self) -> list[str]:
        if (column := self._mapping.first("task")) is None:
            are_ids = all(self.names) and len(set(self.names)) == len(self.names)
            return self.names if are_ids else [str(number) for number in range(1, len(self.names) + 1)]
        counts = Counter(self.names)  # A step that was put in later may have a name, and no id.
        ids = [
            str(row[column]) or (f"{name} ({row.number})" if name and counts[name] > 1 else name)
            for row, name in zip(self.first, self.names, strict=True)
        ]
        ids = [loose_key(task) if task.isdecimal() and not task.isascii() else task for task in ids]
        # pandas writes whole numbers so once their column has had a gap.
        return [task.partition(".")[0] for task in ids] if all(map(_FLOAT_ID.fullmatch, ids)) else ids


class TaskTable:
    """Reads every cell that a mapping names. The first fault is raised, unless it `reads_on` to show them all."""

    def __init__(self, sheets: Sequence[Sheet], mapping: SheetMapping, *, reads_on: bool = False) -> None:
        self._mapping = mapping
        self._reads_on = reads_on
        self.rows = rows = TaskRows(sheets, mapping)
        self.references = References(rows.ids, rows.names, mapping.notation)
        self.rules = RuleCells(mapping, rows.first)
        self.fields: list[dict[str, Any]] = [
            {"id": task, "row": row.number} for task, row in zip(rows.ids, rows.first, strict=True)
        ]
        """For each task, its keywords for `Task`."""
        self.unread: list[dict[str, str]] = [{} for _ in rows.ids]
        """For each task, the cells that could not be read, by role."""
        self.summaries = {} if mapping.outline is None else summaries([row[mapping.outline] for row in rows.first])
        times = TaskTimes(mapping, rows.all)
        for place in range(len(rows.ids)):
            self._read_row(place, times)
        self._read_relations()
        self._read_precedences(sheets)
        kept = [place for place in range(len(self.fields)) if place not in self.summaries]
        self.fields, self.unread = [self.fields[k] for k in kept], [self.unread[k] for k in kept]
        if mapping.keep_order:
            keep_order(self.fields)

    def line(self, **settings: Any) -> Line:
        """Every row is read before any task is made, so that a table over a limit is refused at once."""
        return Line((Task(**fields) for fields in self.fields), station_labels=self.rules.stations.labels, **settings)

    @contextmanager
    def _reading(self, place: int, role: str, text: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            row = self.rows.first[place]
            if not self._reads_on:
                raise error.located(self.rows.sheets[row.block].place or None, row.number) from None
            self.unread[place][role] = str(text)

    def _read_row(self, place: int, times: TaskTimes) -> None:
        mapping, row, fields = self._mapping, self.rows.first[place], self.fields[place]
        task, name = fields["id"], self.rows.names[place]
        fields["name"] = "" if name == task and not mapping.all("task") else name
        if not self._reads_on:
            self._check_row(row, task)
        if place not in self.summaries:
            self._read_times(place, times)
        for column, read in self.rules.readers.items():
            role, cell = mapping.columns[column].role, row.shared(column)
            if cell and (declared := declared_column(role)):
                with self._reading(place, role, cell):
                    if (value := read(cell)) is not None and declared.is_family:
                        fields.setdefault(declared.task_field, {})[declared.member(role)] = value
                    elif value is not None:
                        fields[declared.task_field] = value

    def _check_row(self, row: Row, task: str) -> None:
        mapping, cause = self._mapping, None
        if NEVER_CALCULATED in row.cells and any(
            row[k] == NEVER_CALCULATED for k in mapping.columns.keys() - mapping.all("ignore")
        ):
            cause = "a formula here was never calculated; open the workbook in a spreadsheet, recalculate and save it"
        elif not task or SPREADSHEET_ERROR.fullmatch(task):
            cause = f"this task has no id{f', only {task}' if task else ''}"
        elif self.summaries and mapping.all("outline") and not is_level(row[mapping.outline]):
            cause = f"{quoted(row[mapping.outline])} is no outline level, so this row could be a task or a summary"
        if cause:
            raise InputError(cause, self.rows.sheets[row.block].place or None, row.number)

    def _read_times(self, place: int, times: TaskTimes) -> None:
        fields, rows, typed = self.fields[place], self.rows.by_task[place], ""
        if self._reads_on:
            timed = {k: use.role for k, use in self._mapping.columns.items() if is_timed(use.role)}
            typed = "; ".join(filter(None, (rows[0][column] for column in timed)))
            # A model's time, or one end of a range, has a cell of its own in a draft.
            own = [k for k, role in timed.items() if role in RANGE or role.startswith(MODEL_PREFIX)]
            bad = {
                k: rows[0][k]
                for k in own
                if not is_nothing(rows[0][k]) and (rough(rows[0][k]) is None or rows[0][k].startswith("-"))
            }
            self.unread[place] |= {timed[column]: str(cell) for column, cell in bad.items()}
            rows = [
                replace(rows[0], cells=["" if k in bad else cell for k, cell in enumerate(rows[0].cells)]),
                *rows[1:],
            ]
        with self._reading(place, "time", typed):
            for role, time in times.of(fields["id"], rows).items():
                model = role.removeprefix(MODEL_PREFIX)
                (fields if model == role else fields.setdefault("model_times", {}))[model] = time

    def _lists(self, role: str) -> list[list[str]]:
        """For each task, those that its cells in all columns of the role name."""
        named: list[list[str]] = [[] for _ in self.rows.ids]
        for column in self._mapping.all(role):
            for place, rows in enumerate(self.rows.by_task):
                for cell in filter(None, (row.shared(column) for row in rows)):
                    with self._reading(place, "predecessors" if role in LISTS else role, cell):
                        named[place] += self.references.resolve(cell)
        return named

    def _read_relations(self) -> None:
        for column in [column for column in COLUMNS if column.kind == "tasks" and self._mapping.all(column.name)]:
            named = dict(zip(self.rows.ids, self._lists(column.name), strict=True))
            if sum(len(set(others)) for others in named.values()) > MAX_ARCS:
                raise InputError(
                    f"the line has more than {MAX_ARCS:,} pairs in the {column.name} column, which is the limit"
                )
            named = with_shared_labels(named, column.name) if column.mutual else named
            for fields in self.fields:
                fields[column.task_field] = named[fields["id"]]
        if self._mapping.all("together"):
            groups = groups_of(dict(zip(self.rows.ids, self._lists("together"), strict=True)))
            if unknown := [task for task in groups if not self.references.knows([task])]:
                raise InputError(f"a task is to share its station with the unknown task {quoted(unknown[0])}")
            for fields in self.fields:
                fields["group"] = groups.get(fields["id"])

    def _read_precedences(self, sheets: Sequence[Sheet]) -> None:
        ids, own = self.rows.ids, self._lists("predecessors")
        before: dict[str, list[str]] = {task: [] for task in ids}
        for place, later in enumerate(self._lists("successors")):
            for task in later:
                if task not in before and not self._reads_on:
                    cause = f"task {quoted(ids[place])} has the unknown successor {quoted(task)}"
                    raise InputError(cause, row=self.fields[place]["row"])
                before.setdefault(task, []).append(ids[place])
        for earlier, task in self._arcs(sheets):
            before.setdefault(task, []).append(earlier)
        if self.summaries:
            for task, listed in zip(ids, own, strict=True):
                before[task] += listed
            members = {ids[summary]: [ids[k] for k in under] for summary, under in self.summaries.items()}
            before, own = passed_down(before, members), [[] for _ in ids]
        for fields, listed in zip(self.fields, own, strict=True):
            fields["predecessors"] = listed + before[fields["id"]]
        # A later task that no row has becomes one without a time, which shows as a fault.
        for task in [task for task in before if not self.references.knows([task])]:
            self.fields.append({"id": task, "name": "(only in the precedences)", "predecessors": before[task]})
            self.unread.append({})

    def _arcs(self, sheets: Sequence[Sheet]) -> Iterator[tuple[str, str]]:
        for table in self._mapping.arcs:
            sheet = sheet_called(sheets, table.sheet, self._mapping)
            for row, *cells in links_in(sheet, table):
                try:
                    earlier, later = map(self.references.resolve, cells)
                    unknown = [task for task in (*earlier, *later) if not self.references.knows([task])]
                    if unknown and not self._reads_on:
                        raise InputError(f"the precedence names the unknown task {quoted(unknown[0])}")
                    self.references.count(len(earlier) * len(later))
                except InputError as error:
                    raise error.located(sheet.place or None, row) from None
                yield from (
                    (first, second) for first in earlier for second in later if first != second or not table.heads
                )


def keep_order(tasks: Sequence[dict[str, Any]]) -> None:
    """Makes each of the tasks, given as keywords for `Task`, follow the one before it."""
    place: Mapping[str, int] = {task["id"]: number for number, task in enumerate(tasks)}
    for task in tasks:
        if below := [other for other in task["predecessors"] if place.get(other, -1) > place[task["id"]]]:
            cause = f"task {quoted(task['id'])} needs {quoted(below[0])}, which stands below it"
            raise InputError(f"{cause}, so the order of the rows cannot be kept", row=task.get("row"))
    for above, task in pairwise(tasks):
        task["predecessors"] = [*task["predecessors"], above["id"]]


def _filled_in(rows: Sequence[Row]) -> Row:
    """The first of a task's rows, with what only the later ones give."""
    if len(rows) == 1:
        return rows[0]
    width = max(len(row.cells) for row in rows)
    return replace(rows[0], cells=[next((row[k] for row in rows if row[k]), "") for k in range(width)])
