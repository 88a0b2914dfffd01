"""Whether a balance keeps every precedence, load and rule, in exact arithmetic on the user's own data."""

from collections import Counter
from collections.abc import Iterator, Sequence

from alb_opt.checking.rules import CHECKS, Placement
from alb_opt.checking.shapes import shape_of
from alb_opt.checking.shapes.base import Balance, Shape
from alb_opt.checking.violation import Violation, station_named
from alb_opt.core.line import Line
from alb_opt.core.phrases import task_named, tasks_named
from alb_opt.core.question import Question
from alb_opt.core.result import Move
from alb_opt.core.timing import Timing, timing
from alb_opt.core.work import StationWork, as_work

TaskLists = Sequence[Sequence[str]]
"""Each station's task ids."""


def violations(line: Line, question: Question, stations: Balance, times: Timing | None = None) -> list[Violation]:
    """All that is wrong with the balance; nothing if it is valid. `times` saves computing the timing again."""
    shape = shape_of(line, question, times or timing(line, question))
    completed = shape.completed(stations)
    placement = _placement(shape, completed)
    return [
        *_coverage(line, [as_work(station).tasks for station in stations]),
        *_counts(shape, completed),
        *shape.violations(completed),
        *(shape.overloads(completed, question.cycle_time) if question.cycle_time is not None else ()),
        *(violation for check in CHECKS.values() for violation in check(line, question, placement)),
    ]


def _placement(shape: Shape, stations: Sequence[StationWork]) -> Placement:
    loads = []
    worker_of = {}
    for number, station in enumerate(stations, 1):
        for worker, tasks in shape.loads(station).items():
            loads.append((number, tasks))
            worker_of.update(dict.fromkeys(tasks, worker))
    return Placement(
        loads, station_numbers([station.tasks for station in stations]), worker_of, shape.machines(stations)
    )


def station_numbers(stations: TaskLists) -> dict[str, int]:
    return {task: number for number, tasks in enumerate(stations, 1) for task in tasks}


def moves_from_today(line: Line, stations: TaskLists) -> list[Move]:
    """The tasks that stand elsewhere than the line's station column says."""
    station_of = station_numbers(stations)
    return [
        Move(task.id, task.station, station_of[task.id])
        for task in line.tasks
        if task.station is not None and station_of.get(task.id, task.station) != task.station
    ]


def _coverage(line: Line, stations: TaskLists) -> Iterator[Violation]:
    station_of = station_numbers(stations)
    for task, count in Counter(task for tasks in stations for task in tasks).items():
        number = station_of[task]
        if task not in line.by_id:
            message = f"{station_named(line, number)} holds the unknown task {task!r}"
            yield Violation("unknown_task", message, (task,), number)
        elif count > 1:
            yield Violation(
                "repeated_task", f"task {task_named(line, task)} is assigned {count} times", (task,), number
            )
    if missing := tuple(task.id for task in line.tasks if task.id not in station_of):
        subject = "task {} has" if len(missing) == 1 else "tasks {} have"
        yield Violation("missing_task", f"{subject.format(tasks_named(line, missing))} no station", missing)


def _counts(shape: Shape, stations: Sequence[StationWork]) -> Iterator[Violation]:
    asked, most_workers = shape.question.stations, shape.question.workers
    most = asked[1] if isinstance(asked, tuple) else asked
    if most is not None and len(stations) > most:
        yield Violation("station_count", f"the balance has {len(stations)} stations; the most allowed is {most}")
    if most_workers is not None and (workers := sum(map(shape.workers, stations))) > most_workers:
        yield Violation("worker_count", f"the balance has {workers} workers; the most allowed is {most_workers}")
