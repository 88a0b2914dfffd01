"""Whether a balance keeps every precedence, load and rule, in exact arithmetic on the user's own data."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.question import Question
from alb_opt.core.result import Move
from alb_opt.core.station import load_of
from alb_opt.core.timing import Timing, timing

Balance = Sequence[Sequence[str]]
"""Each station's task ids, in the order in which they are done."""

ViolationKind = Literal[
    "unknown_task",
    "repeated_task",
    "missing_task",
    "station_count",
    "precedence",
    "order",
    "overload",
    "zone",
    "group",
    "apart",
    "allowed_stations",
    "max_moves",
]


@dataclass(frozen=True)
class Violation:
    """One thing that is wrong with a balance. Stations are numbered from 1."""

    kind: ViolationKind
    message: str
    tasks: tuple[str, ...] = ()
    station: int | None = None

    def __str__(self) -> str:
        return self.message

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "tasks": list(self.tasks)}


def violations(line: Line, question: Question, stations: Balance, times: Timing | None = None) -> list[Violation]:
    """All that is wrong with the balance; nothing if it is valid. `times` saves computing the timing again."""
    known = known_tasks(line, stations)
    station_of = station_numbers(known)
    return [
        *_coverage(line, stations),
        *_station_count(question, stations),
        *_precedences(line, known, station_of),
        *_overloads(question, times or timing(line, question), known),
        *_zones(line, known),
        *_groups(line, station_of),
        *_apart(line, station_of),
        *_allowed_stations(line, station_of),
        *_move_limit(line, question, known),
    ]


def known_tasks(line: Line, stations: Balance) -> list[list[str]]:
    return [[task for task in tasks if task in line.by_id] for tasks in stations]


def station_numbers(stations: Balance) -> dict[str, int]:
    return {task: number for number, tasks in enumerate(stations, 1) for task in tasks}


def moves_from_today(line: Line, stations: Balance) -> list[Move]:
    """The tasks that stand elsewhere than the line's station column says."""
    station_of = station_numbers(stations)
    return [
        Move(task.id, task.station, station_of[task.id])
        for task in line.tasks
        if task.station is not None and station_of.get(task.id, task.station) != task.station
    ]


def listed(names: Iterable[object], most: int = 8) -> str:
    """A short list for a message."""
    quoted = [repr(name) for name in names]
    return ", ".join(quoted[:most]) + (f" and {len(quoted) - most:,} more" if len(quoted) > most else "")


def _coverage(line: Line, stations: Balance) -> Iterator[Violation]:
    station_of = station_numbers(stations)
    for task, count in Counter(task for tasks in stations for task in tasks).items():
        number = station_of[task]
        if task not in line.by_id:
            yield Violation("unknown_task", f"station {number} holds the unknown task {task!r}", (task,), number)
        elif count > 1:
            yield Violation("repeated_task", f"task {task!r} is assigned {count} times", (task,), number)
    if missing := tuple(task.id for task in line.tasks if task.id not in station_of):
        subject = f"task {missing[0]!r} has" if len(missing) == 1 else f"tasks {listed(missing)} have"
        yield Violation("missing_task", f"{subject} no station", missing)


def _station_count(question: Question, stations: Balance) -> Iterator[Violation]:
    if question.station_range is not None and len(stations) > (most := question.station_range[1]):
        yield Violation("station_count", f"the balance has {len(stations)} stations; the most allowed is {most}")


def _precedences(line: Line, stations: Balance, station_of: Mapping[str, int]) -> Iterator[Violation]:
    turn = {task: place for place, task in enumerate(task for tasks in stations for task in tasks)}
    for task, number in station_of.items():
        for before in line.by_id[task].predecessors:
            if before not in turn or turn[before] < turn[task]:
                continue
            if station_of[before] == number:
                message = f"station {number} lists task {task!r} before its predecessor {before!r}"
                yield Violation("order", message, (before, task), number)
            else:
                message = (
                    f"task {task!r} in station {number} comes before "
                    f"its predecessor {before!r} in station {station_of[before]}"
                )
                yield Violation("precedence", message, (before, task), number)


def _overloads(question: Question, times: Timing, stations: Balance) -> Iterator[Violation]:
    if (cycle_time := question.cycle_time) is None:
        return
    for number, tasks in enumerate(stations, 1):
        for model, row in times.binding.items():
            if (load := load_of(tasks, row)) > cycle_time:
                yield Violation("overload", _overload_message(number, model, load, cycle_time), tuple(tasks), number)


def _overload_message(number: int, model: str | None, load: Fraction, cycle_time: Fraction) -> str:
    whose = "" if model is None else f" for model {model!r}"
    return (
        f"station {number} is {shown(load - cycle_time)} over the cycle time{whose}: "
        f"a load of {shown(load)} against {shown(cycle_time)}"
    )


def _zones(line: Line, stations: Balance) -> Iterator[Violation]:
    for number, tasks in enumerate(stations, 1):
        # One task stands for all that have the same zones, which keeps the message short.
        witnesses = {frozenset(zones): task for task in reversed(tasks) if (zones := line.by_id[task].zones)}
        if witnesses and not frozenset.intersection(*witnesses):
            chosen = set(witnesses.values())
            clashing = tuple(task for task in tasks if task in chosen)
            details = ", ".join(f"{task!r} ({' or '.join(line.by_id[task].zones)})" for task in clashing[:8])
            yield Violation(
                "zone", f"the tasks of station {number} have no zone in common: {details}", clashing, number
            )


def _groups(line: Line, station_of: Mapping[str, int]) -> Iterator[Violation]:
    groups: dict[str, list[str]] = {}
    for task in line.tasks:
        if task.group is not None and task.id in station_of:
            groups.setdefault(task.group, []).append(task.id)
    for group, tasks in groups.items():
        if len(numbers := sorted({station_of[task] for task in tasks})) > 1:
            message = f"group {group!r} (tasks {listed(tasks)}) is split over stations {listed(numbers)}"
            yield Violation("group", message, tuple(tasks))


def _apart(line: Line, station_of: Mapping[str, int]) -> Iterator[Violation]:
    for one, other in dict.fromkeys(tuple(sorted((task.id, other))) for task in line.tasks for other in task.apart):
        if one in station_of and (number := station_of[one]) == station_of.get(other):
            message = f"tasks {one!r} and {other!r} must be kept apart, but share station {number}"
            yield Violation("apart", message, (one, other), number)


def _allowed_stations(line: Line, station_of: Mapping[str, int]) -> Iterator[Violation]:
    for task, number in station_of.items():
        if (allowed := line.by_id[task].allowed_stations) and number not in allowed:
            message = f"task {task!r} is in station {number}, but is allowed only in {listed(allowed)}"
            yield Violation("allowed_stations", message, (task,), number)


def _move_limit(line: Line, question: Question, stations: Balance) -> Iterator[Violation]:
    if question.max_moves is None:
        return
    if len(moved := tuple(move.task for move in moves_from_today(line, stations))) > question.max_moves:
        message = f"the number of moves is {len(moved)}, above the limit of {question.max_moves}: {listed(moved)}"
        yield Violation("max_moves", message, moved)
