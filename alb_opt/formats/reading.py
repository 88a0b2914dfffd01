"""Reading a line."""

import csv
import io
import os
import re
from pathlib import Path
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.task import Task
from alb_opt.formats.decoding import decode
from alb_opt.formats.files import parse_json, read_file


def read(source: Any, *, sheet: Any = None, columns: Any = None, precedence: Any = None) -> Line:
    if isinstance(source, str | os.PathLike):
        return read_bytes(read_file(source), os.fspath(source))
    return _document(source if isinstance(source, dict) else {"tasks": source}, "")


def read_bytes(data: bytes, filename: str, *, sheet: Any = None, columns: Any = None, precedence: Any = None) -> Line:
    try:
        text, name = decode(data).text.strip(), Path(filename).stem
        if text.startswith("{"):
            return _document(parse_json(data, filename), name)
        arcs = [a for a in re.findall(r"(?m)^(\d+),(\d+)\s*$", text)]
        cycle = re.search(r"<cycle time>\s*(\d+)", text)
        if text.startswith("<"):
            times = dict(re.findall(r"(?m)^(\d+) (\d+)\s*$", text))
        elif text.split()[0].isdigit():
            times = {str(k): t for k, t in enumerate(text.split()[1 : int(text.split()[0]) + 1], 1)}
        else:
            return _document({"tasks": list(csv.DictReader(io.StringIO(text)))}, name)
        before: dict[str, list[str]] = {task: [] for task in times}
        for a, b in arcs:
            before[b].append(a)
        return Line((Task(k, t, before[k]) for k, t in times.items()), cycle_time=cycle[1] if cycle else None, name=name)
    except InputError as error:
        raise error.located(filename) from None


def _document(document: Any, name: str) -> Line:
    tasks, demands = [], document.get("demands")
    for entry in document["tasks"]:
        entry = {k: v for k, v in entry.items() if v != ""}
        for key in ("predecessors", "near_zone", "apart", "allowed_stations"):
            if isinstance(entry.get(key), str):
                entry[key] = re.split(r"[,; ]+", entry[key])
        models = {k[5:]: entry.pop(k) for k in list(entry) if k.startswith("time:")}
        entry.pop("cycle_time", None)
        if entry["task"] == "demand":
            demands = models
            continue
        tasks.append(Task(entry.pop("task"), near_zones=entry.pop("near_zone", ()), model_times=models, **entry))
    return Line(tasks, cycle_time=document.get("cycle_time"), demands=demands, name=document.get("name", name))
