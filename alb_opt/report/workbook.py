"""A result as a workbook. Its sheets Tasks and Settings read back in as the rebalanced line."""

import math
from typing import Any

from alb_opt.checking.balance import moves_from_today
from alb_opt.core.exact import lossless
from alb_opt.core.line import Line
from alb_opt.core.result import Result, shown_verdict
from alb_opt.core.units import brief, with_unit
from alb_opt.drawing.palette import ALERT_WASH, MUTED, WASH
from alb_opt.formats.writing import labelled_task_table, with_own_columns
from alb_opt.report.balance import Balance, rebalanced
from alb_opt.report.sheets import Book, lossless_cell
from alb_opt.report.summary import facts, key_figures, saving_of, title_of, warnings_of
from alb_opt.report.workbook_chart import HEIGHT, WIDTH, native_chart
from alb_opt.report.workbook_tables import (
    add_categories,
    add_machines,
    add_stations,
    add_work_lists,
    add_work_sheets,
    cut_short,
    station_cell,
)

SUMMARY_COLUMNS = 8
ROW_PIXELS = 20
LETTERS_PER_LINE = 140


def result_workbook(line: Line, result: Result) -> bytes:
    book, balance = Book(), Balance.of_result(line, result)
    summary = book.sheet("Summary")
    if result.stations:
        for add_sheet in (add_stations, add_work_lists, add_work_sheets, add_machines, add_categories):
            add_sheet(book, balance)
    if moves := moves_from_today(line, balance.tasks):
        rows = [
            (
                move.task,
                line.by_id[move.task].name,
                station_cell(balance, move.from_station),
                station_cell(balance, move.to_station),
            )
            for move in moves
        ]
        book.table("Moves", [("Task", "Name", "From station", "To station"), *rows])
    _input(book, rebalanced(balance))
    _summary(book, summary, balance, result)
    return book.close()


def _number_format(value: float, is_share: bool) -> str:
    """With the decimals that the report shows."""
    if is_share:
        return "0.0%"
    decimals = brief(value).partition(".")[2]
    return f"0.{'0' * len(decimals)}".rstrip(".") if abs(value) >= 1 else "General"


def _summary(book: Book, sheet: Any, balance: Balance, result: Result) -> None:
    sheet.set_column_pixels(0, SUMMARY_COLUMNS - 1, WIDTH // SUMMARY_COLUMNS)
    sheet.fit_to_pages(1, 1)
    sheet.set_row(0, 32)
    book.write(sheet, 0, 0, cut_short(title_of(balance.line)), bold=True, font_size=20)
    verdict = f"{shown_verdict(result, balance.line.time_unit)} {saving_of(result)}".rstrip()
    _paragraph(book, sheet, 1, 0, verdict, bg_color=WASH if result.status in ("optimal", "feasible") else ALERT_WASH)
    if warnings := warnings_of(balance.line, result):
        _paragraph(book, sheet, 2, 0, " ".join(warnings), bg_color=ALERT_WASH)
    first = 3
    for index, figure in enumerate(key_figures(balance, result)):
        top, column = 3 + 4 * (index // SUMMARY_COLUMNS), index % SUMMARY_COLUMNS
        first = top + 4
        sheet.set_row(top + 1, 27)
        sheet.set_row(top + 2, 25)
        unit = f" ({balance.line.time_unit})" if figure.is_time and balance.line.time_unit else ""
        digits = _number_format(figure.value, figure.is_share)
        book.write(sheet, top, column, figure.name.upper() + unit, bold=True, font_size=9, font_color=MUTED)
        book.write(sheet, top + 1, column, figure.value, bold=True, font_size=18, align="left", num_format=digits)
        book.write(sheet, top + 2, column, cut_short(figure.remark), text_wrap=True, font_size=9, font_color=MUTED)
    if result.stations:
        sheet.insert_chart(first, 0, native_chart(book, balance), {"description": "Work at each station"})
        first = _category_legend(book, sheet, first + HEIGHT // ROW_PIXELS, balance) + 1
    conflict = [("In conflict", rule) for rule in result.conflict]
    for row, (name, text) in enumerate([*conflict, *facts(balance.line, result)], first):
        book.write(sheet, row, 0, name, bold=True, font_color=MUTED)
        _paragraph(book, sheet, row, 1, text)


def _category_legend(book: Book, sheet: Any, top: int, balance: Balance) -> int:
    """The chart's series are layers of tasks, so its own legend cannot name the colours. Returns the next free row."""
    shares = list(balance.categories.shares().items())[: 2 * SUMMARY_COLUMNS] if balance.categories else []
    for index, (category, share) in enumerate(shares):
        row, column = divmod(index, SUMMARY_COLUMNS)
        text = f"{cut_short(category.name)} {share:.1%}"
        book.write(sheet, top + row, column, text, bg_color=category.colour, font_size=9, align="center", shrink=True)
    return top + math.ceil(len(shares) / SUMMARY_COLUMNS)


def _paragraph(book: Book, sheet: Any, row: int, column: int, text: str, **look: object) -> None:
    """Merged cells do not grow with their text, so the row's height is set here."""
    text = cut_short(text)
    sheet.merge_range(row, column, row, SUMMARY_COLUMNS - 1, "", book.style(**look))
    book.write(sheet, row, column, text, text_wrap=True, **look)
    sheet.set_row(row, 2 + 15 * math.ceil(len(text) / LETTERS_PER_LINE))


def _input(book: Book, line: Line) -> None:
    tasks = with_own_columns(labelled_task_table(line), line)
    book.table("Tasks", [list(map(lossless_cell, row)) for row in tasks])
    settings = {"cycle time": line.cycle_time} | {f"demand:{model}": demand for model, demand in line.demands.items()}
    rows = [(name, lossless_cell(lossless(value))) for name, value in settings.items() if value is not None]
    sheet = book.table("Settings", [("setting", "value"), *rows])
    if line.cycle_time is not None and isinstance(rows[0][1], str):
        # It must read back exactly, so it is a fraction or has many digits.
        remark = f"{rows[0][1]} is about {with_unit(line.cycle_time, line.time_unit)}"
        book.write(sheet, 1, 2, remark, font_color=MUTED, indent=1)
