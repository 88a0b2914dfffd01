"""A sweep as a workbook: the steps with a native chart of the staircase, and each task's place in each."""

from collections.abc import Sequence
from typing import Any

from alb_opt.core.line import Line
from alb_opt.core.station import Station
from alb_opt.core.units import brief, rounded_down, rounded_up
from alb_opt.drawing.palette import BLUE, GRID, MUTED
from alb_opt.report.sheets import Book, Cell
from alb_opt.report.workbook_chart import DATA_SHEET
from alb_opt.report.workbook_tables import cut_short
from alb_opt.report.workplace import tag_of
from alb_opt.sweeps.report.table import step_name
from alb_opt.sweeps.result import Sweep, SweepStep


def sweep_workbook(line: Line, sweep: Sweep, summary: Sequence[tuple[str, str]]) -> bytes:
    book, unit = Book(), f" ({line.time_unit})" if line.time_unit else ""
    header = ("Stations", "Workers", f"Shortest cycle time{unit}", f"Lower bound{unit}", "Status", "Efficiency")
    rows = [(s.stations, s.workers, *_safely_rounded(s), s.status, s.efficiency) for s in sweep.steps]
    digits = "0.00" if sweep.cycle_times[0] >= 5 else "General"
    steps = book.table("Steps", [header, *rows], ["", "", digits, digits, "", "0.0%"])
    book.table("Balances", _placements(line, sweep))
    book.table("Summary", [(name, cut_short(text)) for name, text in summary])
    if sweep.steps:
        steps.insert_chart(0, len(header) + 1, _staircase(book, sweep, f"Cycle time{unit}"))
    return book.close()


def _safely_rounded(step: SweepStep) -> tuple[float, float]:
    """A cell's format rounds to the nearest, which could show a cycle time that is too short, or too high a bound."""
    time, bound = rounded_up(step.cycle_time), rounded_down(step.lower_bound)
    return float(brief(time)), float(brief(bound))


def _placements(line: Line, sweep: Sweep) -> list[list[Cell]]:
    rows: dict[str, list[Cell]] = {task.id: [task.id, task.name] for task in line.tasks}
    for step in sweep.steps:
        for number, station in enumerate(step.result.stations, 1):
            for task, place in _places(station, station.label or str(number)).items():
                rows[task].append(number if place == str(number) else place)
    return [["Task", "Name", *(step_name(sweep, step) for step in sweep.steps)], *rows.values()]


def _places(station: Station, label: str) -> dict[str, str]:
    """By task: the station, with the worker, the leg or the copies where the shape has them."""
    if station.schedule:
        return {entry.task: tag_of(label, entry.worker) for entry in station.schedule}
    if station.legs:
        return {task: f"{label} {leg}" for leg, tasks in station.legs.items() for task in tasks}
    return dict.fromkeys(station.tasks, f"{label} (× {station.copies})" if (station.copies or 1) > 1 else label)


def _staircase(book: Book, sweep: Sweep, time_title: str) -> Any:
    """Adds the sheet that the chart reads, with both ends of each tread."""
    counted = sweep.question.counted.capitalize()
    ends = [float(sweep.cycle_times[1]), *(step.cycle_time for step in sweep.steps)]
    corners = [
        (end, step.count) for step, until in zip(sweep.steps, ends, strict=False) for end in (until, step.cycle_time)
    ]
    book.table(DATA_SHEET, [(time_title, counted), *corners])
    chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    times, counts = ([DATA_SHEET, 1, column, len(corners), column] for column in (0, 1))
    chart.add_series({"name": counted, "categories": times, "values": counts, "line": {"color": BLUE}})
    font = {"color": MUTED, "size": 10, "bold": False}
    look = {"name_font": font, "num_font": font, "major_gridlines": {"visible": True, "line": {"color": GRID}}}
    chart.set_x_axis({"name": time_title, "min": _round_below(ends[-1]), **look})
    pitch = 1 + (sweep.steps[-1].count - sweep.steps[0].count) // 15
    chart.set_y_axis({"name": counted, "min": sweep.steps[0].count - 1, "major_unit": pitch, **look})
    chart.set_title(
        {"name": f"How many {sweep.question.counted} each cycle time needs", "name_font": {**font, "size": 12}}
    )
    chart.set_legend({"none": True})
    chart.set_size({"width": 640, "height": 400})
    return chart


def _round_below(time: float) -> float:
    """With only its first digit, so that the axis has round numbers."""
    digits, exponent = f"{time:e}".split("e")
    return float(f"{digits[0]}e{exponent}")
