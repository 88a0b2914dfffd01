"""The desk fan's line in any shape of table, and what must be read from it."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest

from alb_opt import InputError
from alb_opt.formats.reader import usual_time
from alb_opt.formats.reading import read_bytes

SAMPLES = Path(__file__).parent.parent / "formats" / "samples"
TIMES = [42, 75, 27, 36, 54, 48, 33, 66, 39]
NAMES = "Place base,Fit motor,Fit switch,Route cable,Balance fan,Mount fan,Fit guard,Test run,Pack".split(",")  # noqa: SIM905
BEFORE = [[], [1], [1], [2, 3], [], [2, 5], [6], [4, 7], [8]]
ARCS = sorted((earlier, task) for task, before in enumerate(BEFORE, 1) for earlier in before)
HEADER = ["task", "time", "predecessors"]


def fan_rows(task=lambda k: k, time=lambda t: t, join=",".join, nothing=""):
    return [
        [task(k), time(t), join([str(task(earlier)) for earlier in before]) if before else nothing]
        for k, (t, before) in enumerate(zip(TIMES, BEFORE, strict=True), 1)
    ]


def arcs_of(line):
    """By the tasks' places in the file, from 1."""
    place = {task.id: k for k, task in enumerate(line.tasks, 1)}
    return sorted((place[earlier], place[task.id]) for task in line.tasks for earlier in task.predecessors)


def assert_fan(line, scale=1):
    assert [task.time * scale for task in line.tasks] == TIMES
    assert arcs_of(line) == ARCS


def csv_of(rows, delimiter=",", encoding="utf-8"):
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter).writerows(rows)
    return output.getvalue().encode(encoding)


def workbook_of(merged=(), **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    for cells in merged:
        workbook.worksheets[0].merge_cells(cells)
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def read_rows(rows, delimiter=",", **options):
    return read_bytes(csv_of(rows, delimiter), "line.csv", **{"any_order": "keep_order" not in options} | options)


def read_text(text, **options):
    return read_bytes(text.encode(), "line.csv", **{"any_order": "keep_order" not in options} | options)


def noted(line, text):
    return any(text in note for note in line.notes)


def times_of(line):
    return [usual_time(task) for task in line.tasks]


def questions_of(read, *arguments, **options):
    """By key, what is asked."""
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    assert caught.value.questions, caught.value
    return {question.key: question for question in caught.value.questions}


def warned(result, text):
    return any(text in warning for warning in result.warnings)
