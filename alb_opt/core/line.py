"""A line as the user gives it: tasks, times and precedences, validated once."""

import hashlib
import json
import os
from collections.abc import Hashable, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from alb_opt.core.columns import Amounts
from alb_opt.core.errors import InputError
from alb_opt.core.exact import Number, as_written, check_common_denominator, meant
from alb_opt.core.notes import warnings_among
from alb_opt.core.precedence import Precedence
from alb_opt.core.sizes import MAX_TASKS
from alb_opt.core.station_labels import checked_labels
from alb_opt.core.task import Task
from alb_opt.core.units import checked_unit
from alb_opt.rules import COLUMNS

MAX_ARCS = 500_000
MAX_MODELS = 100
_NAMING_TASKS = [column for column in COLUMNS if column.kind == "tasks"]


@dataclass(frozen=True, init=False)
class Line:
    """Tasks with their precedences, and what their file said about the cycle time and the models' demands.

    Args:
        tasks: in any order.
        cycle_time: used wherever a call gives neither a cycle time nor stations.
        demands: the weight of each model.
        name: for reports.
        notes: what the reader took, guessed or left out.
        time_unit: that of the task times, if it is known: ``s``, ``min``, ``h``, ``ms`` or ``TMU``.
        station_labels: by number, what the plant calls its stations, such as ``{1: "ST01"}``.
        mapping: how its sheet was read, as `read` takes it again; None for a line that came from no sheet.
        asked: the options under which its stations were solved, if it is a table that alb-opt wrote.
        files: the paths that it was read from, which `save` never replaces.

    Attributes:
        by_id: the tasks by id.
        workable_order: every id after its predecessors.
        models: the models that have times of their own; none on a single-model line.
        warnings: those of the notes that may have changed the numbers.
        fingerprint: a digest of all that bears on a balance, which ties a result to this line.

    Raises:
        InputError: if an id is repeated or unknown, the precedences form a cycle, or the line is past a size limit.

    >>> line = alb_opt.Line([alb_opt.Task("fold", 2, ["cut"]), alb_opt.Task("cut", 4)], cycle_time=5)
    >>> line.workable_order
    ('cut', 'fold')
    """

    tasks: tuple[Task, ...]
    cycle_time: Fraction | None
    demands: Mapping[str, Fraction]
    name: str = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)
    workable_order: tuple[str, ...] = field(compare=False, repr=False)
    time_unit: str | None = field(compare=False)
    station_labels: Mapping[int, str] = field(compare=False)
    mapping: Mapping[str, Any] | None = field(compare=False)
    asked: Mapping[str, Any] = field(compare=False)
    files: tuple[str, ...] = field(compare=False)

    def __init__(
        self,
        tasks: Iterable[Task],
        *,
        cycle_time: Number | None = None,
        demands: Mapping[str, Number] | None = None,
        name: str = "",
        notes: Iterable[str] = (),
        time_unit: str | None = None,
        station_labels: Mapping[int, str] | None = None,
        mapping: Mapping[str, Any] | None = None,
        asked: Mapping[str, Any] | None = None,
        files: Iterable[str] = (),
    ) -> None:
        fields = vars(self)
        fields.update(tasks=tuple(tasks), name=name, notes=tuple(notes), cycle_time=positive_cycle_time(cycle_time))
        fields.update(time_unit=checked_unit(time_unit), station_labels=checked_labels(station_labels or {}))
        fields.update(mapping=mapping, asked=dict(asked or {}), files=tuple(map(os.path.abspath, files)))
        _check_size(self.tasks)
        _check_ids(self.tasks)
        times = (
            time
            for task in self.tasks
            for time in (task.time, task.min, task.likely, task.max, *task.model_times.values())
        )
        check_common_denominator(times, "the times")
        if len(self.models) > MAX_MODELS:
            raise InputError(f"the line has {len(self.models)} models; the limit is {MAX_MODELS}")
        fields.update(demands=Amounts(checked_demands(demands or {}, self.models)))
        fields.update(workable_order=_workable_order(self.tasks))

    @classmethod
    def from_dicts(
        cls,
        times: Mapping[Any, Number],
        predecessors: Mapping[Any, Iterable[Hashable]] | None = None,
        *,
        cycle_time: Number | None = None,
    ) -> "Line":
        """Return the line that two dicts describe.

        Args:
            times: ``{task: time}``.
            predecessors: ``{task: [its predecessors]}``.
            cycle_time: the line's own.

        Raises:
            InputError: if a task has predecessors but no time, and as `Line` and `Task` do.

        >>> alb_opt.Line.from_dicts({"a": 0.1, "b": 0.2}, {"a": ["b"]}).workable_order
        ('b', 'a')
        """
        before = {str(task): earlier for task, earlier in (predecessors or {}).items()}
        if unknown := before.keys() - {str(task) for task in times}:
            raise InputError(f"task {min(unknown)!r} has predecessors but no time")
        return cls((Task(task, time, before.get(str(task), ())) for task, time in times.items()), cycle_time=cycle_time)

    @classmethod
    def from_graph(cls, graph: Any, *, time: str = "time", cycle_time: Number | None = None) -> "Line":
        """Return the line that a precedence graph describes.

        Args:
            graph: a networkx DiGraph with a node for each task, and an arc from each to its successors.
            time: the attribute in which the nodes hold their times.
            cycle_time: the line's own.

        Raises:
            InputError: if it is no directed graph, and as `Line` and `Task` do.

        >>> import networkx
        >>> graph = networkx.DiGraph([("cut", "fold")])
        >>> networkx.set_node_attributes(graph, {"cut": 4, "fold": 2}, "time")
        >>> alb_opt.Line.from_graph(graph).by_id["fold"].predecessors
        ('cut',)
        """
        if not hasattr(graph, "predecessors"):
            raise InputError("the graph must be a networkx DiGraph")
        tasks = (
            Task(node, data.get(time), graph.predecessors(node), name=data.get("name", ""))
            for node, data in graph.nodes(data=True)
        )
        return cls(tasks, cycle_time=cycle_time)

    def replace(self, **changes: Any) -> "Line":
        """Return a copy with other values for some of the arguments of `Line`.

        With other tasks, demands or another cycle time it is no longer what its file holds, so it loses its `notes`
        and its `mapping`.

        Args:
            changes: such as ``cycle_time=60``, or ``tasks=[*line.tasks, new_task]``.

        Raises:
            InputError: as `Line` does.

        >>> alb_opt.read("example:bowman").replace(cycle_time=25).cycle_time
        Fraction(25, 1)
        """
        kept = ("tasks", "cycle_time", "demands", "name", "time_unit", "station_labels", "asked", "files")
        changed = Line(**{name: getattr(self, name) for name in kept} | changes)
        if changed == self:
            vars(changed).update({name: getattr(self, name) for name in ("notes", "mapping") if name not in changes})
        return changed

    def replace_task(self, id: Hashable, /, **changes: Any) -> "Line":
        """Return a copy in which one task has other values for some of the arguments of `Task`.

        Args:
            id: the task's.
            changes: such as ``time=12``, or ``model_times={"A": 12, "B": 9}``.

        Raises:
            InputError: if there is no such task, and as `Task` and `Line` do.

        >>> line = alb_opt.read("example:bowman")
        >>> alb_opt.solve(line.replace_task(2, time=9), cycle_time=20).objective
        4
        """
        if (old := self.by_id.get(str(id))) is None:
            raise InputError(f"the line has no task {str(id)!r}")
        return self.replace(tasks=[replace(task, **changes) if task is old else task for task in self.tasks])

    def to_frame(self) -> Any:
        """Return the task table as a pandas DataFrame, which `read` takes back, edited or not.

        It has a row for each task. The cycle time, the time unit and each ``demand:MODEL`` have a column of their own.

        Raises:
            ImportError: without pandas.

        >>> frame = alb_opt.read("example:bowman").to_frame()
        >>> frame["time"] *= 0.8
        >>> alb_opt.read(frame).by_id["2"].time
        Fraction(68, 5)
        """
        from alb_opt.formats.writing import line_frame

        return line_frame(self)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the notes that may have changed the numbers: guesses, and what was left out though it may matter."""
        return warnings_among(self.notes)

    @cached_property
    def by_id(self) -> Mapping[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def models(self) -> tuple[str, ...]:
        """The models that have times of their own; none on a single-model line."""
        return tuple(dict.fromkeys(model for task in self.tasks for model in task.model_times))

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that bears on a balance. Row order, names, labels and the file's format do not change it."""
        content = [
            sorted((task.content() for task in self.tasks), key=lambda entry: str(entry["id"])),
            self.cycle_time,
            self.demands,
        ]
        return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()

    def __repr__(self) -> str:
        return f"<Line {self.name!r}: {len(self.tasks)} tasks>"


def with_noise(line: Line) -> Line:
    """The line with the float noise that its numbers had as they were given."""
    tasks = [copy(task) for task in line.tasks]
    for task in tasks:
        vars(task).update(as_written(vars(task)))
    noisy = {"tasks": tasks, "cycle_time": as_written(line.cycle_time), "demands": as_written(line.demands)}
    return line.replace(**noisy, notes=line.notes)


def in_unit(line: Line, unit: str | None) -> Line:
    """The line with the unit that the user states for its times. It converts nothing, so the sheet must agree."""
    if unit is None or checked_unit(unit) == line.time_unit:
        return line
    if line.time_unit is not None:
        raise InputError(f"the file gives its task times in {line.time_unit}, not in {checked_unit(unit)}")
    return line.replace(time_unit=unit)


def require_line(value: object) -> None:
    if not isinstance(value, Line):
        raise InputError(f"this takes a Line, not a {type(value).__name__}; read one with alb_opt.read")


def positive_cycle_time(value: Number | None) -> Fraction | None:
    if value is None:
        return None
    cycle_time = meant(value, "the cycle time")
    if cycle_time <= 0:
        raise InputError(f"the cycle time must be above zero, not {value}")
    return cycle_time


def checked_demands(demands: Mapping[str, Number], models: tuple[str, ...]) -> dict[str, Fraction]:
    """Exact demands, one for every model or none at all."""
    checked = {str(model): meant(demand, f"the demand for {model!r}") for model, demand in demands.items()}
    if not checked:
        return checked
    for model, demand in checked.items():
        if model not in models:
            known = f"the models are {', '.join(models)}" if models else "the line has no times per model"
            raise InputError(f"there is a demand for the unknown model {model!r}; {known}")
        if demand < 0:
            raise InputError(f"the demand for {model!r} is negative")
    if missing := [model for model in models if model not in checked]:
        raise InputError(f"model {missing[0]!r} has no demand; give one for every model")
    if not any(checked.values()):
        raise InputError("every demand is zero")
    return checked


def _check_size(tasks: tuple[Task, ...]) -> None:
    if not tasks:
        raise InputError("the line has no tasks")
    if len(tasks) > MAX_TASKS:
        raise InputError(f"the line has {len(tasks):,} tasks; the limit is {MAX_TASKS:,}")
    pairs = sum(len(task.predecessors) for task in tasks)
    pairs += sum(len(getattr(task, column.task_field)) for column in _NAMING_TASKS for task in tasks)
    if pairs > MAX_ARCS:
        raise InputError(f"the line has more than {MAX_ARCS:,} precedences and pairs in rules, which is the limit")


def _check_ids(tasks: tuple[Task, ...]) -> None:
    seen: dict[str, Task] = {}
    for task in tasks:
        if task.id in seen:
            first = f" (first in row {seen[task.id].row})" if seen[task.id].row else ""
            raise InputError(f"task {task.id!r} is listed twice{first}", row=task.row)
        seen[task.id] = task
    for task in tasks:
        named = {"has the unknown predecessor": task.predecessors}
        for column in _NAMING_TASKS:
            named[f"{column.relation} the unknown task"] = getattr(task, column.task_field)
        for role, others in named.items():
            if unknown := [other for other in others if other not in seen]:
                raise InputError(f"task {task.id!r} {role} {unknown[0]!r}", row=task.row)


def _workable_order(tasks: tuple[Task, ...]) -> tuple[str, ...]:
    """File order, as far as the precedences allow."""
    position = {task.id: index for index, task in enumerate(tasks)}
    order = Precedence([[position[before] for before in task.predecessors] for task in tasks]).order
    if len(order) < len(tasks):
        placed = set(order)
        raise _loop_error({task.id: task for index, task in enumerate(tasks) if index not in placed})
    return tuple(tasks[index].id for index in order)


def _loop_error(stuck: dict[str, Task]) -> InputError:
    # Every stuck task has a stuck predecessor, so walking back must come round.
    walked: dict[str, int] = {}
    current = next(iter(stuck))
    while current not in walked:
        walked[current] = len(walked)
        current = next(before for before in stuck[current].predecessors if before in stuck)
    loop = [current, *reversed(list(walked)[walked[current] :])]
    if len(loop) > 30:
        loop[15:-10] = ["..."]
    return InputError(f"the precedences form a loop: {' -> '.join(loop)}", row=stuck[current].row)
