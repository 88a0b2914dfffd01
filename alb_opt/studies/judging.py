"""Doing one job of a study. A user's balance is checked before it is scored, and its claims count for nothing."""

import inspect
import math
import pickle
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any

from alb_opt.balancing.answer import answer
from alb_opt.checking.balance import violations
from alb_opt.checking.shapes import shape_of
from alb_opt.core.budget import Budget
from alb_opt.core.errors import AlbOptError, InputError
from alb_opt.core.exact import plain, shown
from alb_opt.core.line import Line
from alb_opt.core.question import Question, ask
from alb_opt.core.result import Result
from alb_opt.core.timing import timing
from alb_opt.formats.files import parse_json
from alb_opt.formats.reading import read_bytes
from alb_opt.studies.runs import Job, Record

Guard = Callable[[], AbstractContextManager[None]]

_NOT_A_BALANCE = "this is not a list of stations, each a list of task ids"


def perform(job: Job, guard: Guard) -> Record:
    """A user's heuristic runs inside `guard`, which enforces the time limit."""
    settings = job.settings
    try:
        line = (
            job.source
            if isinstance(job.source, Line)
            else read_bytes(job.source, job.filename, **vars(settings.reading))
        )
        question = ask(line, cycle_time=settings.cycle_time, stations=settings.stations)
    except InputError as error:
        return Record("unreadable", message=str(InputError(error.cause, row=error.row)))
    try:
        if job.kind == "method":
            budget = Budget.start(settings.time_limit, 1, settings.seed)
            return _recorded(answer(line, question, job.content.decode(), budget))
        if job.kind == "result":
            return _judge_file(line, question, job.content)
        heuristic = pickle.loads(job.content)
        with guard():
            started = time.perf_counter()
            stations = _stations(_call(heuristic, line, question))
            seconds = round(time.perf_counter() - started, 4)
        return _judge(line, question, stations, seconds)
    except AlbOptError as error:
        return Record("failed", message=str(error))
    except (Exception, SystemExit) as error:
        return Record("failed", message=f"{type(error).__name__}: {error}"[:500])


def _recorded(result: Result) -> Record:
    if result.objective is not None:
        warnings = "\n".join(result.warnings) or None
        return Record("valid", result.objective, result.lower_bound, result.seconds, warnings)
    if result.status == "infeasible":
        return Record("infeasible", seconds=result.seconds, message=result.reason)
    return Record("failed", None, result.lower_bound, result.seconds, "it found no balance")


def _call(heuristic: Callable[..., Any], line: Line, question: Question) -> Any:
    """By keyword if the heuristic names its parameters as `solve` does, else as its second argument."""
    name, value = ("cycle_time", question.cycle_time) if question.type == "1" else ("stations", question.stations)
    parameters = inspect.signature(heuristic).parameters
    named = {"cycle_time", "stations"} & parameters.keys()
    if name in named:
        unset = {other: None for other in named if parameters[other].default is inspect.Parameter.empty}
        return heuristic(line, **{**unset, name: value})
    if named:
        raise InputError(f"it takes {named.pop()}, but the study gives {name}")
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()) and len(parameters) == 2:
        return heuristic(line, **{name: value})
    return heuristic(line, value)


def _judge_file(line: Line, question: Question, content: bytes) -> Record:
    try:
        document = parse_json(content, "the result file")
    except InputError as error:
        return Record("invalid", message=str(error))
    record = _judge(line, question, _stations(document))
    claimed = document.get("objective") if isinstance(document, dict) else None
    if (
        record.objective is not None
        and isinstance(claimed, int | float)
        and not math.isclose(claimed, record.objective)
    ):
        return Record("invalid", message=f"it claims {claimed}, but its balance gives {shown(record.objective)}")
    return record


def _stations(balance: Any) -> list[list[str]] | None:
    """The ids in a result, in a result's JSON or in plain lists; None if it is none of these."""
    if isinstance(balance, Result):
        balance = [station.tasks for station in balance.stations]
    if isinstance(balance, Mapping):
        balance = balance.get("stations")
    if not _is_listing(balance):
        return None
    stations: list[Any] = [station.get("tasks") if isinstance(station, Mapping) else station for station in balance]
    return [list(map(str, tasks)) for tasks in stations] if all(map(_is_listing, stations)) else None


def _is_listing(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _judge(line: Line, question: Question, stations: list[list[str]] | None, seconds: float | None = None) -> Record:
    if stations is None:
        return Record("invalid", seconds=seconds, message=_NOT_A_BALANCE)
    while stations and not stations[-1]:
        stations.pop()
    times = timing(line, question)
    # Any order within a station will do.
    if broken := [found for found in violations(line, question, stations, times) if found.kind != "order"]:
        more = f" (and {len(broken) - 1} more)" if len(broken) > 1 else ""
        return Record("invalid", seconds=seconds, message=broken[0].message + more)
    count = max(len(stations), question.station_range[0] if question.station_range else 1)
    shape = shape_of(line, question, times)
    objective = shape.objective(shape.completed([*stations, *[()] * (count - len(stations))]))
    return Record("valid", plain(objective), seconds=seconds)
