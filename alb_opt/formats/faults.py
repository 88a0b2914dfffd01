"""All that is wrong with a line in alb-opt's JSON format, cell by cell. The reader stops at the first fault."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from alb_opt.core.columns import amount, labels
from alb_opt.core.errors import InputError
from alb_opt.core.line_json import MODEL_PREFIX, is_own_format, line_from_dict, task_keywords
from alb_opt.core.sizes import MAX_TASKS
from alb_opt.core.task import Task
from alb_opt.formats.mapping import RANGE
from alb_opt.rules import COLUMNS

Entry = Mapping[str, Any]
_NAMING_TASKS = {
    "predecessors": "has the unknown predecessor",
    **{column.name: f"{column.relation} the unknown task" for column in COLUMNS if column.kind == "tasks"},
}


class Fault(NamedTuple):
    row: int | None
    """The task's place in the list, from 1. None for a fault of the whole line."""
    column: str | None
    message: str


def faults_of(document: Mapping[str, Any]) -> list[Fault]:
    """Empty exactly when the document reads as a line."""
    if not is_own_format(document):
        raise InputError("the line must be in alb-opt's own JSON format, as a preview gives it")
    try:
        line_from_dict(document)
    except InputError as error:
        first = Fault(error.row, None, error.cause)
    else:
        return []
    entries = document["tasks"]
    if len(entries) > MAX_TASKS:
        return [first]
    found = [fault for row, entry in enumerate(entries, 1) for fault in _of_a_task(entry, row)]
    found += [*_of_the_ids(entries), *_loops(entries)]
    return sorted(found, key=lambda fault: fault.row or 0) or [first]


def _of_a_task(entry: Entry, row: int) -> Iterator[Fault]:
    task = str(entry["task"])
    if not task.strip():
        yield Fault(row, "task", "this task has no id")
        task = "?"
    entry = {**entry, "task": task}
    if not _refusal(entry):
        return
    in_cells = {column: text for column, value in entry.items() if (text := refusal_of_cell(task, column, value))}
    yield from (Fault(row, column, text) for column, text in in_cells.items())
    times = [column for column in entry if column in ("time", *RANGE) or column.startswith(MODEL_PREFIX)]
    # What is left concerns the times together: there is none, or they contradict one another.
    if in_cells.keys().isdisjoint(times) and (cause := _refusal({key: entry[key] for key in ("task", *times)})):
        yield Fault(row, times[-1] if times else "time", cause)


def refusal_of_cell(task: str, column: str, value: object) -> str | None:
    if column not in RANGE:
        return _refusal({"task": task, "time": 0, column: value})
    try:
        amount(value, f"{column} of task {task!r}")
    except InputError as error:
        return error.cause
    return None


def _refusal(entry: Entry) -> str | None:
    try:
        Task(**task_keywords(entry), row=1)
    except InputError as error:
        return error.cause
    return None


def _of_the_ids(entries: Sequence[Entry]) -> Iterator[Fault]:
    ids = [str(entry["task"]) for entry in entries]
    known, seen = set(ids), set()
    for row, (task, entry) in enumerate(zip(ids, entries, strict=True), 1):
        if task in seen and task.strip():
            yield Fault(row, "task", f"task {task!r} is listed twice")
        seen.add(task)
        for column, relation in _NAMING_TASKS.items():
            if unknown := [other for other in labels(entry.get(column)) if other not in known]:
                yield Fault(row, column, f"task {task!r} {relation} {', '.join(map(repr, unknown[:5]))}")


def _loops(entries: Sequence[Entry]) -> Iterator[Fault]:
    """Most tables list a task after its predecessors, so the links of a loop that point down the table are marked."""
    import networkx

    row_of = {str(entry["task"]): row for row, entry in reversed(list(enumerate(entries, 1)))}
    before = {task: labels(entries[row - 1].get("predecessors")) for task, row in row_of.items()}
    graph = networkx.DiGraph([(other, task) for task, others in before.items() for other in others if other in row_of])
    for members in networkx.strongly_connected_components(graph):
        for task in members:
            closing = next(
                (other for other in before[task] if other in members and row_of[other] >= row_of[task]), None
            )
            if closing is not None:
                loop = [*networkx.shortest_path(graph, task, closing), task]
                if len(loop) > 12:
                    loop[6:-4] = ["..."]
                yield Fault(row_of[task], "predecessors", f"the precedences form a loop: {' -> '.join(loop)}")
