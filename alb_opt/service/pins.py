"""A job's pins. They hold tasks at stations in that job alone, and the line keeps its own rules."""

from collections.abc import Mapping
from dataclasses import replace

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.phrases import in_prose
from alb_opt.core.station_labels import label_of


def pinned(line: Line, pins: Mapping[str, int]) -> Line:
    """The line that the job solves. It is no longer the one on the sheet, so it has no mapping."""
    if not pins:
        return line
    for task, station in pins.items():
        if task not in line.by_id:
            raise InputError(f"there is a pin on the unknown task {task[:40]!r}")
        if (allowed := line.by_id[task].allowed_stations) and station not in allowed:
            places = in_prose([label_of(line.station_labels, number) for number in allowed], "or")
            raise InputError(f"task {task!r} cannot be pinned there: it must be at station {places}")
    tasks = [replace(task, allowed_stations=(pins[task.id],)) if task.id in pins else task for task in line.tasks]
    return line.replace(tasks=tasks)


def pins_in_words(line: Line, pins: Mapping[str, int]) -> str:
    held = [f"task {task!r} at station {label_of(line.station_labels, station)}" for task, station in pins.items()]
    return f"this answer and its bound hold only with the pin{'s' * (len(held) > 1)} on {in_prose(held)}"
