"""A workbook to fill in, which explains its own columns and reads back in as it is."""

import io
from typing import Any

from alb_opt.core.line_json import FAMILIES
from alb_opt.formats.examples import example_path
from alb_opt.formats.reading import read
from alb_opt.formats.writing import task_table
from alb_opt.rules import COLUMNS

_CYCLE_TIME = 120
_NEEDED = ("task", "time", "predecessors")
_COLUMNS = {
    "task": "A short id of your own, different in every row: 1, A, OP010.",
    "name": "What is done. It is shown in reports.",
    "time": "How long the task takes. Use one unit for all times and for the cycle time.",
    "predecessors": "The ids of the tasks that must be finished first, such as 2; 3. Blank if there are none.",
    **{column.name: column.help for column in COLUMNS if not column.is_family},
    "min": "For an estimated time: the shortest. Give max too; time may then stay blank.",
    "likely": "For an estimated time: the most likely, if you know it.",
    "max": "For an estimated time: the longest.",
}
_NUMBERS = (
    "time",
    "min",
    "likely",
    "max",
    *(column.name for column in COLUMNS if column.kind in ("station", "number")),
)
_SETTINGS = (
    ("cycle time", _CYCLE_TIME, "The time that each station has for one unit, in the unit of the task times."),
    ("available time", None, "Or clear the cycle time, and give the working time of a day or shift, in the same unit,"),
    ("demand", None, "and the units to be made in that time."),
)
_MODELS = (
    "For several models on one line, add a column for each, headed time:A, time:B and so on; a blank means that the "
    "model skips the task. Give their demands on the Settings sheet, in rows called demand:A, demand:B."
)


def template_workbook() -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        _add_tasks(workbook)
        _add_settings(workbook)
        _add_help(workbook)
        for sheet in workbook.worksheets():
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
    return output.getvalue()


def _add_tasks(workbook: Any) -> None:
    sheet = workbook.add_worksheet("Tasks")
    needed = workbook.add_format({"bold": True, "font_color": "white", "bg_color": "#1F4E79"})
    optional = workbook.add_format({"bold": True, "bg_color": "#DDE6F0"})
    # In a cell formatted as text, 4,6 does not become a number, nor 1-3 a date.
    text = workbook.add_format({"num_format": "@"})
    # On the right, a time of 75 would run into the predecessor 1 beside it.
    number = workbook.add_format({"align": "left"})
    header, *rows = task_table(read(example_path("fan.csv")))
    for column, (name, meaning) in enumerate(_COLUMNS.items()):
        sheet.set_column(
            column, column, 24 if name == "name" else max(9, len(name) + 3), number if name in _NUMBERS else text
        )
        sheet.write(0, column, name, needed if name in _NEEDED else optional)
        sheet.write_comment(0, column, meaning, {"x_scale": 2})
        if name in header:
            sheet.write_column(1, column, [row[header.index(name)] for row in rows])
    sheet.freeze_panes(1, 1)


def _add_settings(workbook: Any) -> None:
    sheet = workbook.add_worksheet("Settings")
    sheet.set_column(0, 1, 16, workbook.add_format({"align": "left"}))
    sheet.set_column(2, 2, 90)
    sheet.write_row(0, 0, ("setting", "value", "meaning"), workbook.add_format({"bold": True}))
    for row, setting in enumerate(_SETTINGS, 1):
        sheet.write_row(row, 0, setting)


def _add_help(workbook: Any) -> None:
    sheet = workbook.add_worksheet("Help")
    sheet.set_column(0, 0, 18, workbook.add_format({"bold": True, "valign": "top"}))
    sheet.set_column(1, 1, 105, workbook.add_format({"text_wrap": True, "valign": "top"}))
    start = "Replace the made-up fan on the Tasks sheet with your line. Only the dark columns are needed."
    families = [(f"{family.name}:NAME", family.help) for family in FAMILIES]
    for row, entry in enumerate((("To begin", start), *_COLUMNS.items(), *families, ("Several models", _MODELS))):
        sheet.write_row(row, 0, entry)
