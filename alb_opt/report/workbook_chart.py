"""The Yamazumi as a native chart, which users can restyle and paste into their own slides."""

from typing import Any

from alb_opt.core.exact import ceil_div
from alb_opt.drawing.lettering import clipped, printable
from alb_opt.drawing.palette import FAINT, FILLS, GRID, INK, MUTED, PAPER
from alb_opt.report.balance import Balance
from alb_opt.report.charts.blocks import task_colour
from alb_opt.report.sheets import Book, Cell
from alb_opt.report.workplace import Step, Workplace

DATA_SHEET = "Chart data"
MOST_LAYERS = 100
"""Each layer of tasks is a series, and Excel allows 255. Long before that, the layers are too thin to see."""
MOST_STATIONS = 150
MOST_LABELLED_STATIONS = 40
WIDTH, HEIGHT = 1040, 520
FIRST_LAYER = 3


def native_chart(book: Book, balance: Balance) -> Any:
    """Adds the sheet that the chart reads. Where tasks would be too small to see, it shows the loads alone."""
    count, layers = len(balance.workplaces), max(len(_blocks(place)) for place in balance.workplaces)
    layers = layers if layers <= MOST_LAYERS and count <= MOST_STATIONS else 0
    book.table(DATA_SHEET, _data(balance, layers))
    chart = book.workbook.add_chart({"type": "column", "subtype": "stacked"})
    for layer in range(layers):
        chart.add_series(_layer(balance, layer))
    if not layers:
        chart.add_series(
            {**_series(FIRST_LAYER - 1, count), "fill": {"color": FILLS[0]}, "gap": 30 if count <= MOST_STATIONS else 0}
        )
    chart.combine(_takt_line(book, count, is_level=all(place.copies == 1 for place in balance.workplaces)))
    font = {"color": MUTED, "size": 10, "bold": False}
    fonts = {"name_font": font, "num_font": font}
    step = 1 if count <= MOST_LABELLED_STATIONS else 5 * ceil_div(count, 100)
    chart.set_x_axis(
        {
            "name": "Worker" if balance.is_shared else "Station",
            "interval_unit": step,
            "interval_tick": step,
            "line": {"color": FAINT},
            **fonts,
        }
    )
    gridlines = {"visible": True, "line": {"color": GRID}}
    chart.set_y_axis(
        {"name": balance.axis_title("Time"), "min": 0, "line": {"none": True}, "major_gridlines": gridlines, **fonts}
    )
    chart.set_title({"name": _title(balance), "name_font": {**font, "size": 12}})
    chart.set_legend({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": WIDTH, "height": HEIGHT})
    return chart


def _title(balance: Balance) -> str:
    work = "Each worker's tasks and waits" if balance.is_shared else "Work at each station"
    work += ", by category" if balance.categories else ""
    if any(place.copies > 1 for place in balance.workplaces):
        return f"{work}; each mark is the {balance.pace_name} times the station's copies"
    return f"{work}; the dashed line is the {balance.pace_name}"


def _blocks(place: Workplace) -> list[Step | float]:
    """Its tasks, with the length of each wait between them."""
    return [block for step in place.steps for block in ((step.wait, step) if step.wait > 0 else (step,))]


def _data(balance: Balance, layers: int) -> list[list[Cell]]:
    """A row per column of the chart: its name, the time that it has, its load, then each task or wait in turn."""
    pace = balance.pace_name.capitalize()
    rows: list[list[Cell]] = [["Station", pace, "Load", *(f"Step {step + 1}" for step in range(layers))]]
    for place in balance.workplaces:
        blocks = _blocks(place)[:layers]
        times = [float(balance.times.mean[block.task]) if isinstance(block, Step) else block for block in blocks]
        name = place.station if place.tag == str(place.station) else place.tag
        rows.append([name, float(place.capacity), float(place.load), *times, *[""] * (layers - len(times))])
    return rows


def _series(column: int, count: int) -> dict[str, object]:
    return {
        "name": [DATA_SHEET, 0, column],
        "categories": [DATA_SHEET, 1, 0, count, 0],
        "values": [DATA_SHEET, 1, column, count, column],
    }


def _layer(balance: Balance, layer: int) -> dict[str, object]:
    count, border = len(balance.workplaces), {"color": PAPER, "width": 0.75}
    points: list[dict[str, object]] = []
    labels = []
    for place in balance.workplaces:
        (block,) = _blocks(place)[layer : layer + 1] or [0]
        if isinstance(block, Step):
            points.append({"fill": {"color": task_colour(balance, place, block)}, "border": border})
            labels.append(_label(balance, block.task))
        else:
            points.append({"pattern": {"pattern": "light_upward_diagonal", "fg_color": FAINT, "bg_color": PAPER}})
            labels.append({"delete": True})
    look = {"gap": 20, "fill": {"color": FILLS[0]}, "border": border, "points": points}
    series = {**_series(FIRST_LAYER + layer, count), **look}
    if count > MOST_LABELLED_STATIONS:
        return series
    return {**series, "data_labels": {"value": True, "custom": labels, "font": {"size": 9, "color": INK}}}


def _label(balance: Balance, task: str) -> dict[str, object]:
    if balance.times.mean[task] * HEIGHT <= 16 * max(
        place.capacity for place in balance.workplaces[:MOST_LABELLED_STATIONS]
    ):
        return {"delete": True}
    room = 0.7 * WIDTH / len(balance.workplaces)
    text = clipped(f"{task} {balance.line.by_id[task].name}" if room > 60 else task, max(room, 36), 11)
    # XlsxWriter takes text such as "Data!A1" for a reference to a cell. An invisible space after "!" prevents that.
    return {"value": printable(text).replace("!", "!\u200b")} if text else {"delete": True}


def _takt_line(book: Book, count: int, *, is_level: bool) -> Any:
    """A series runs from the middle of the first column to the middle of the last; its trend line spans the plot."""
    chart = book.workbook.add_chart({"type": "line"})
    dashes = {"color": INK, "width": 1.5, "dash_type": "dash"}
    look: dict[str, object] = {
        "marker": {"type": "long_dash", "size": max(4, min(40, WIDTH // 2 // count)), "fill": {"color": INK}}
    }
    if count > 1 and is_level:
        look = {"trendline": {"type": "linear", "forward": 0.5, "backward": 0.5, "line": dashes}}
    chart.add_series({**_series(1, count), "line": {"none": True}, **look})
    return chart
