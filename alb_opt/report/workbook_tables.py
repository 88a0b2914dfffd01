"""A workbook's sheets on the balance itself: stations, work lists, machines and the work sheets."""

from collections.abc import Sequence
from typing import Any

from alb_opt.drawing.lettering import printable
from alb_opt.drawing.palette import ALERT, ALERT_WASH, GRID, INK, MUTED, station_colour
from alb_opt.report.balance import Balance
from alb_opt.report.measures import machine_list
from alb_opt.report.sheets import Book, Cell
from alb_opt.report.summary import title_of
from alb_opt.report.work_sheets import Paper, SheetColumn, WorkSheet, work_sheets
from alb_opt.report.workplace import Workplace

Columns = dict[str, list[Cell]]
MOST_LETTERS_SHOWN = 2_000
OVER = {"bold": True, "font_color": ALERT, "bg_color": ALERT_WASH}
SHEET_WIDTHS = {"Step": 6, "Task": 12, "Name": 56, "Leg": 7, "Equipment": 18, "Category": 14, "Note": 28}


def cut_short(text: str) -> str:
    return printable(text if len(text) <= MOST_LETTERS_SHOWN else text[:MOST_LETTERS_SHOWN] + "…")


def add_stations(book: Book, balance: Balance) -> None:
    """A row for each station, or for each worker where they share stations."""
    places, models = balance.workplaces, balance.line.models
    columns = _where(balance, places)
    if balance.question.shape == "parallel":
        columns["Copies"] = [place.copies for place in places]
    times: Columns = {"Load": [float(place.load) for place in places]}
    if balance.question.shape == "parallel":
        times["Time available"] = [float(place.capacity) for place in places]
    times["Idle"] = [float(place.idle) for place in places]
    if any(place.excess for place in places):
        times["Over"] = [float(place.excess) for place in places]
    if balance.is_shared:
        times |= {"Waiting": [place.waiting for place in places], "Ends at": [place.finish for place in places]}
    loads: Columns = {f"Load: {model}": [float(place.model_loads[model]) for place in places] for model in models}
    if models:
        overloads = (balance.stations[place.station - 1].overloads for place in places)
        loads["Worst overload"] = [max(over.values(), default="") for over in overloads]
    columns |= {**times, "Used": [place.used for place in places], **loads, **_details(balance, places)}
    time = _time_format(balance)
    formats = {**dict.fromkeys((*times, *loads), time), "Used": "0.0%", "Value-added": "0.0%"}
    sheet = _table(book, "Stations", columns, formats, places)
    for model in models:
        column = list(columns).index(f"Load: {model}")
        for row, place in enumerate(places, 1):
            if place.model_loads[model] > place.capacity:
                book.write(sheet, row, column, float(place.model_loads[model]), num_format=time, **OVER)


def _where(balance: Balance, places: Sequence[Workplace]) -> Columns:
    columns: Columns = {"Station": [station_cell(balance, place.station) for place in places]}
    if balance.is_shared:
        columns["Worker"] = [place.worker or "" for place in places]
    return columns


def station_cell(balance: Balance, number: int) -> Cell:
    label = balance.label(number)
    return number if label == str(number) else label


def _details(balance: Balance, places: Sequence[Workplace]) -> Columns:
    columns: Columns = {}
    if balance.categories and balance.categories.knows_value:
        shares = (balance.categories.value_added(place.tasks) for place in places)
        columns["Value-added"] = ["" if share is None else share for share in shares]
    if balance.has_extra_workers:
        columns["Workers"] = [place.crew * place.copies for place in places]
    if balance.has_zones:
        columns["Zone"] = [balance.zone_at(place) or "" for place in places]
    for name in balance.resources:
        columns[f"Uses: {name}"] = [float(balance.use_at(place, name)) for place in places]
        if name in balance.question.limit:
            columns[f"Limit: {name}"] = [float(balance.question.limit[name])] * len(places)
    if balance.machines:
        columns["Equipment"] = [cut_short(", ".join(balance.equipment_at(place))) for place in places]
    legs = {"Entry leg": "entry", "Exit leg": "exit"} if balance.question.shape == "u" else {"Tasks, in order": ""}
    for title, leg in legs.items():
        columns[title] = [cut_short(", ".join(s.task for s in place.steps if s.leg == leg)) for place in places]
    return columns


def add_work_lists(book: Book, balance: Balance) -> None:
    places = [place for place in balance.workplaces for _ in place.steps]
    steps = [step for place in balance.workplaces for step in place.steps]
    tasks = [balance.line.by_id[step.task] for step in steps]
    columns = _where(balance, places)
    if balance.question.shape == "u":
        columns["Leg"] = [step.leg for step in steps]
    columns["Step"] = [turn for place in balance.workplaces for turn in range(1, len(place.steps) + 1)]
    columns |= {"Task": [task.id for task in tasks], "Name": [task.name for task in tasks]}
    times: Columns = {}
    if balance.is_shared:
        times = {"Wait before": [step.wait for step in steps], "Start": [step.start for step in steps]}
    times |= {"Time": [float(balance.times.mean[task.id]) for task in tasks], "Done at": [step.end for step in steps]}
    times |= {f"Time: {name}": [float(row[task.id]) for task in tasks] for name, row in balance.times.by_model.items()}
    columns |= times
    if balance.has_extra_workers:
        columns["Workers"] = [balance.times.workers[task.id] for task in tasks]
    if balance.machines:
        columns["Equipment"] = [cut_short(", ".join(task.equipment)) for task in tasks]
    if balance.categories:
        columns["Category"] = [task.category or "" for task in tasks]
    sheet = _table(book, "Work lists", columns, dict.fromkeys(times, _time_format(balance)), places)
    sheet.autofilter(0, 0, len(steps), len(columns) - 1)


def _table(book: Book, name: str, columns: Columns, formats: dict[str, str], places: Sequence[Workplace]) -> Any:
    """Its first column has the colours of the stations."""
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    sheet = book.table(name, rows, [formats.get(title, "") for title in columns])
    for row, (place, cell) in enumerate(zip(places, columns["Station"], strict=True), 1):
        book.write(sheet, row, 0, cell, bold=True, bg_color=station_colour(place.station))
    return sheet


def add_machines(book: Book, balance: Balance) -> None:
    rows: list[Sequence[Cell]] = [
        (one.kind, one.needed, "" if one.owned is None else one.owned, one.tasks, cut_short(", ".join(one.places)))
        for one in machine_list(balance)
    ]
    if rows:
        book.table("Machines", [("Equipment", "Needed", "Owned", "Tasks", "Stands at"), *rows])


def add_categories(book: Book, balance: Balance) -> None:
    if balance.categories:
        work, shares = balance.categories.work(), balance.categories.shares()
        rows = [(category.name, float(work[category]), share) for category, share in shares.items()]
        sheet = book.table("Categories", [("Category", "Work", "Share"), *rows], ["", _time_format(balance), "0.0%"])
        for row, category in enumerate(shares, 1):
            book.write(sheet, row, 0, category.name, bold=True, bg_color=category.colour)


def add_work_sheets(book: Book, balance: Balance) -> None:
    """One below the other, each on a page of its own."""
    paper = Paper(lines=21, facts_per_line=1, models=len(balance.line.models) or 1, row_heights=_row_heights)
    if not (pages := work_sheets(balance, paper)):
        return
    # The sheets share their columns' widths, so each has every column that any has.
    present = {column.title for page in pages for column in page.columns}
    titles = [title for title in SHEET_WIDTHS if title in present]
    sheet, top, breaks = book.sheet("Work sheets"), 0, []
    for page in pages:
        own, steps = {column.title: column for column in page.columns}, len(page.columns[0].cells)
        columns = [own.pop(title, SheetColumn(title, [""] * steps)) for title in titles]
        columns += [*own.values(), *page.models]
        top = _heading(book, sheet, top, page, title_of(balance.line), len(columns))
        for index, column in enumerate(columns):
            _sheet_column(book, sheet, top, index, column, _time_format(balance, has_unit=False) if index else "0")
            sheet.set_column(index, index, SHEET_WIDTHS[column.title] if index < len(titles) else 15)
        # LibreOffice does not grow a row with its wrapped text, and would print it over the next.
        for row, lines in enumerate(_row_heights(columns), top + 1):
            sheet.set_row(row, 1 + 15 * lines)
        top += steps + 4
        for row, title in ((top, "Prepared by"), (top + 2, "Approved by")):
            book.write(sheet, row, 0, title, bold=True, font_color=MUTED)
            book.write(sheet, row, 2, "", bottom=1, bottom_color=MUTED)
        top += 4
        breaks.append(top)
    sheet.set_h_pagebreaks(breaks[:-1])
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _row_heights(columns: Sequence[SheetColumn]) -> list[int]:
    """In lines, as the cells wrap in their columns."""
    texts = [column for column in columns if column.title in SHEET_WIDTHS and not column.is_number]
    lines = ([1 + len(str(cell)) // SHEET_WIDTHS[column.title] for cell in column.cells] for column in texts)
    return list(map(max, zip(*lines, strict=True)))


def _heading(book: Book, sheet: Any, top: int, page: WorkSheet, title: str, width: int) -> int:
    """Returns the row at which the table starts."""
    colour = station_colour(page.place.station)
    sheet.set_row(top, 28)
    sheet.merge_range(top, 0, top, width - 1, "", book.style(bg_color=colour))
    book.write(sheet, top, 0, cut_short(page.title), bold=True, font_size=18, bg_color=colour)
    lines = [("Line", title), *page.facts, *(("Warning", text) for text in page.warnings)]
    for row, (name, text) in enumerate(lines, top + 1):
        book.write(sheet, row, 0, cut_short(name), bold=True, font_color=MUTED)
        book.write(sheet, row, 2, cut_short(text))
    return top + len(lines) + 2


def _sheet_column(book: Book, sheet: Any, top: int, index: int, column: SheetColumn, digits: str) -> None:
    def write(row: int, value: Cell, **look: object) -> None:
        look |= {"align": "right"} if column.is_number else {"align": "left", "indent": 1}
        if isinstance(value, str):
            book.write(sheet, row, index, cut_short(value), text_wrap=True, **look)
        else:
            book.write(sheet, row, index, value, num_format=digits, **look)

    write(top, column.title, bold=True, bottom=2, bottom_color=INK)
    for row, value in enumerate(column.cells, top + 1):
        write(row, value, bottom=1, bottom_color=GRID)
    write(top + len(column.cells) + 1, column.total, **(OVER if column.is_over else {"bold": True}))


def _time_format(balance: Balance, *, has_unit: bool = True) -> str:
    digits = "0" if balance.has_whole_times else "0.00" if balance.cycle_time >= 5 else "General"
    return f'{digits}" {balance.line.time_unit}"' if has_unit and balance.line.time_unit else digits
