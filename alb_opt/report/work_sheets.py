"""The sheet that hangs at a workplace: its tasks in order, with each model's own times and the equipment."""

import math
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from alb_opt.core.phrases import counted
from alb_opt.core.task import Task
from alb_opt.drawing.lettering import text_width
from alb_opt.report.balance import Balance
from alb_opt.report.workplace import Step, Workplace

MOST_SHEETS = 200
MOST_TIMES = 20_000
SKIPPED = "–"
_LARGE_TEXT = 1.2
_LINES_OF_LARGE_TEXT = 15
_EMS_PER_LINE = 84
"""As `text_width` measures them."""
_NARROW = 10
"""A column of up to so many ems is taken not to wrap."""


class SheetColumn(NamedTuple):
    title: str
    cells: Sequence[str | float]
    total: str | float = ""
    is_number: bool = False
    is_over: bool = False
    """Whether its total is more than the workplace may have."""


class WorkSheet(NamedTuple):
    """One printed page."""

    place: Workplace
    facts: list[tuple[str, str]]
    columns: list[SheetColumn]
    """The step and the task come first."""
    models: list[SheetColumn]
    warnings: list[str]
    is_crowded: bool
    """Whether it needs small text."""
    page: int
    pages: int
    """Of its workplace."""

    @property
    def title(self) -> str:
        return self.place.name + (f" (page {self.page} of {self.pages})" if self.pages > 1 else "")


class Paper(NamedTuple):
    """What a page of A4 or Letter holds in landscape."""

    lines: int
    """For the facts, the warnings and the rows of the table."""
    facts_per_line: int
    models: int
    row_heights: Callable[[Sequence[SheetColumn]], list[int]]


def work_sheets(balance: Balance, paper: Paper | None = None) -> list[WorkSheet]:
    """By default for a browser's pages. None at all for a line too large to hang up."""
    paper = paper or Paper(lines=24, facts_per_line=4, models=8, row_heights=_row_heights)
    places = [place for place in balance.workplaces if place.steps]
    if len(places) > MOST_SHEETS or len(balance.line.tasks) * (1 + len(balance.line.models)) > MOST_TIMES:
        return []
    return [sheet for place in places for sheet in _pages(balance, place, paper)]


def _pages(balance: Balance, place: Workplace, paper: Paper) -> Iterator[WorkSheet]:
    facts, warnings = _facts(balance, place), _warnings(balance, place)
    columns, models = _columns(balance, place), _models(balance, place)
    widest = [*columns, *models[: paper.models]]
    above = (
        sum(1 + math.ceil(text_width(text, 1) / _EMS_PER_LINE) for text in warnings)
        + len(facts) // paper.facts_per_line
    )
    is_crowded = above + sum(_row_heights(widest, _EMS_PER_LINE / _LARGE_TEXT)) > _LINES_OF_LARGE_TEXT
    stretches = _stretches(paper.row_heights(widest), max(paper.lines - above, paper.lines // 3))
    batches = [models[first : first + paper.models] for first in range(0, len(models) or 1, paper.models)]
    pages = [(batch, rows) for batch in batches for rows in stretches]
    for number, (batch, rows) in enumerate(pages, 1):
        own, times = ([_cut(column, rows) for column in some] for some in (columns, batch))
        yield WorkSheet(place, facts, own, times, warnings, is_crowded, number, len(pages))


def _row_heights(columns: Sequence[SheetColumn], ems: float = _EMS_PER_LINE) -> list[int]:
    """In lines. The wide columns share what the others leave, each by its longest cell, as a browser has it."""
    widths = [[text_width(str(cell), 1) for cell in column.cells] for column in columns if not column.is_number]
    wide = [cells for cells in widths if max(cells) > _NARROW]
    narrow = sum(max(5, *cells) for cells in widths if max(cells) <= _NARROW) + 5 * (len(columns) - len(widths))
    squeeze = sum(map(max, wide)) / max(_NARROW, ems - narrow - 1.2 * len(columns))
    if squeeze <= 1:
        return [1] * len(columns[0].cells)
    lines = ([math.ceil(1.1 * squeeze * width / max(cells)) for width in cells] for cells in wide)
    return [max(1, *row) for row in zip(*lines, strict=True)]


def _stretches(heights: Sequence[int], most: int) -> list[slice]:
    starts, used = [0], 0
    for row, height in enumerate(heights):
        if used and used + height > most:
            starts.append(row)
            used = 0
        used += height
    return [slice(start, end) for start, end in pairwise([*starts, len(heights)])]


def _cut(column: SheetColumn, rows: slice) -> SheetColumn:
    """The total comes after the last step."""
    part = column._replace(cells=column.cells[rows])
    return part if rows.stop == len(column.cells) else part._replace(total="", is_over=False)


def _facts(balance: Balance, place: Workplace) -> list[tuple[str, str]]:
    has = f"{place.copies}, so each has {balance.time(place.capacity)} for a workpiece"
    facts = [
        ("Date", date.today().isoformat()),
        ("Takt", balance.time(balance.takt) if balance.takt else ""),
        (balance.pace_name.capitalize(), balance.time(balance.shown_cycle_time)),
        ("Estimated times", balance.level),
        ("Copies", has if place.copies > 1 else ""),
        ("Mean load" if balance.line.models else "Load", f"{balance.time(place.load)} ({place.used:.0%})"),
        ("Waiting", balance.time(place.waiting) if place.waiting else ""),
        ("Workers", f"{place.crew}{' at each copy' if place.copies > 1 else ''}" if place.crew > 1 else ""),
        ("Zone", balance.zone_at(place) or ""),
        ("Equipment", ", ".join(balance.equipment_at(place))),
        *((name, balance.use_in_words(place, name)) for name in balance.resources),
    ]
    return [(name, text) for name, text in facts if text]


def _columns(balance: Balance, place: Workplace) -> list[SheetColumn]:
    tasks = [balance.line.by_id[task] for task in place.tasks]

    def words(title: str, text: Callable[[Task, Step], str | None]) -> list[SheetColumn]:
        cells = [text(task, step) or "" for task, step in zip(tasks, place.steps, strict=True)]
        return [SheetColumn(title, cells)] if any(cells) else []

    columns = [
        SheetColumn("Step", range(1, len(tasks) + 1), is_number=True),
        SheetColumn("Task", place.tasks, "Total"),
        *words("Name", lambda task, _: task.name),
        *words("Leg", lambda _, step: step.leg),
        *words("Equipment", lambda task, _: ", ".join(task.equipment)),
        *words("Category", lambda task, _: task.category),
        *words("Note", lambda _, step: remark_on(balance, step)),
    ]
    if balance.is_shared:
        columns.append(SheetColumn("Start", [step.start for step in place.steps], is_number=True))
    times = [float(balance.times.mean[task]) for task in place.tasks]
    title = balance.axis_title("Mean" if balance.line.models else "Time")
    return [*columns, SheetColumn(title, times, float(place.load), True, place.load > place.capacity)]


def remark_on(balance: Balance, step: Step) -> str:
    """What a task's time alone does not tell: the wait before it, and who shares its work."""
    remarks, workers = [], balance.times.workers[step.task]
    if step.wait > 0:
        other = balance.awaited.get(step.task)
        cause = f" for {other} ({balance.workplace_of[other].role})" if other else ""
        remarks.append(f"first wait {balance.time(step.wait)}{cause}")
    if workers > 1:
        remarks.append(f"{counted(workers, 'worker')} share {balance.time(workers * balance.times.mean[step.task])}")
    return "; ".join(remarks)


def _models(balance: Balance, place: Workplace) -> list[SheetColumn]:
    return [
        SheetColumn(
            balance.axis_title(model),
            [float(times[task]) or SKIPPED for task in place.tasks],
            float(place.model_loads[model]),
            is_number=True,
            is_over=place.model_loads[model] > place.capacity,
        )
        for model, times in place.times.by_model.items()
    ]


def _warnings(balance: Balance, place: Workplace) -> list[str]:
    """A sheet hangs alone, so it must itself tell what is wrong at its workplace."""
    warnings = [f"The last task ends {balance.time(place.overrun)} too late."] if place.overrun else []
    late = [f"{model} by {balance.time(over)}" for model, over in balance.stations[place.station - 1].overloads.items()]
    if late:
        warnings.append(f"At this station these models run over: {', '.join(late)}.")
    faults = dict.fromkeys(balance.blamed[task] for task in place.tasks if task in balance.blamed)
    return [*warnings, *(f"Not valid: {fault}." for fault in faults)]
