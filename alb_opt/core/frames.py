"""A balance as a table with a row for each task. pandas is imported only here, and only when a frame is asked for."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from alb_opt.core.exact import plain
from alb_opt.core.station import Station
from alb_opt.core.timing import Timing, timing

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.result import Result

Row = dict[str, Any]
_ORDER = ("task", "name", "station", "label", "worker", "leg", "copies", "time", "start", "end", "today", "category")


def pandas_module() -> Any:
    try:
        import pandas
    except ModuleNotFoundError as error:
        raise ImportError("to_frame needs pandas: `pip install pandas`") from error
    return pandas


def task_frame(result: "Result") -> Any:
    rows = list(_rows(result))
    present = dict.fromkeys(("task", "station", *(column for row in rows for column in row)))
    columns = [column for column in _ORDER if column in present] + [other for other in present if other not in _ORDER]
    frame = pandas_module().DataFrame(rows, columns=columns)
    # Left to itself, pandas makes floats of whole numbers among which one is missing.
    return frame.astype({"today": "Int64"}) if "today" in present else frame


def _rows(result: "Result") -> Iterator[Row]:
    times = None if result.line is None else timing(result.line, result.question)
    for number, station in enumerate(result.stations, 1):
        places = _places(station, times)
        for task in station.tasks:
            row = {"task": task, "station": number, "label": station.label, "copies": station.copies, **places[task]}
            if result.line is not None and times is not None:
                row |= _from_line(result.line, times, task)
            yield {column: value for column, value in row.items() if value is not None}


def _places(station: Station, times: Timing | None) -> dict[str, Row]:
    """Who does each task, on which leg, and when."""
    if station.schedule is not None:
        return {at.task: {"worker": at.worker, "start": at.start, "end": at.end} for at in station.schedule}
    places: dict[str, Row] = {}
    done = Fraction(0)
    for leg, tasks in (station.legs or {"": station.tasks}).items():
        for task in tasks:
            places[task] = {"leg": leg or None}
            if times is not None:
                places[task] |= {"start": plain(done), "end": plain(done + times.mean[task])}
                done += times.mean[task]
    return places


def _from_line(line: "Line", times: Timing, id: str) -> Row:
    task = line.by_id[id]
    by_model = {f"time:{model}": plain(row[id]) for model, row in times.by_model.items()}
    described = {"name": task.name or None, "today": task.station, "category": task.category}
    return {"time": plain(times.mean[id]), **described, **by_model}
