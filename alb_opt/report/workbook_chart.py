"""The Yamazumi as a native chart, which users can restyle and paste into their own slides."""

from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from alb_opt.report.balance import Balance
from alb_opt.report.lettering import clipped, printable
from alb_opt.report.palette import FAINT, FILLS, GRID, INK, MUTED, PAPER, station_colour
from alb_opt.report.sheets import Book, Cell

DATA_SHEET = "Chart data"
MOST_LAYERS = 100
"""Each layer of tasks is a series, and Excel allows 255. Long before that, the layers are too thin to see."""
MOST_STATIONS = 150
MOST_LABELLED_STATIONS = 40
WIDTH, HEIGHT = 1040, 440
FIRST_LAYER = 3


def native_chart(book: Book, balance: Balance) -> Any:
    """Adds the sheet that the chart reads. Where tasks would be too small to see, it shows the loads alone."""
    count, layers = len(balance.tasks), max(map(len, balance.tasks))
    layers = layers if layers <= MOST_LAYERS and count <= MOST_STATIONS else 0
    book.table(DATA_SHEET, _data(balance, layers))
    chart = book.workbook.add_chart({"type": "column", "subtype": "stacked"})
    for layer in range(layers):
        chart.add_series(_layer(balance, layer, layers))
    if not layers:
        chart.add_series({**_series(FIRST_LAYER - 1, count), "fill": {"color": FILLS[0]}, "gap": 30 * (count < 200)})
    chart.combine(_takt_line(book, count))
    font = {"color": MUTED, "size": 10, "bold": False}
    fonts = {"name_font": font, "num_font": font}
    chart.set_x_axis({"name": "Station", "line": {"color": FAINT}, **fonts})
    gridlines = {"visible": True, "line": {"color": GRID}}
    chart.set_y_axis({"name": "Time", "min": 0, "line": {"none": True}, "major_gridlines": gridlines, **fonts})
    chart.set_title({"name": "Work at each station; the dashed line is the takt", "name_font": {**font, "size": 12}})
    chart.set_legend({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": WIDTH, "height": HEIGHT})
    return chart


def _data(balance: Balance, layers: int) -> list[list[Cell]]:
    """A row per station: its number, the takt, its load, then the time and the label of each task in turn."""
    turns = range(1, layers + 1)
    rows: list[list[Cell]] = [["Station", "Takt", "Load", *(f"{kind} {n}" for kind in ("Time", "Task") for n in turns)]]
    room = 0.7 * WIDTH / len(balance.tasks)
    for number, (tasks, load) in enumerate(zip(balance.tasks, balance.loads, strict=True), 1):
        blanks = [""] * (layers - len(tasks))
        times = [float(balance.times.mean[task]) for task in tasks[:layers]]
        names = [f"{task} {balance.line.by_id[task].name}" if room > 60 else task for task in tasks[:layers]]
        labels = [printable(clipped(name, max(room, 30), 10)) for name in names]
        rows.append([number, float(balance.cycle_time), float(load), *times, *blanks, *labels, *blanks])
    return rows


def _series(column: int, count: int) -> dict[str, object]:
    return {
        "name": [DATA_SHEET, 0, column],
        "categories": [DATA_SHEET, 1, 0, count, 0],
        "values": [DATA_SHEET, 1, column, count, column],
    }


def _layer(balance: Balance, layer: int, layers: int) -> dict[str, object]:
    count, border = len(balance.tasks), {"color": PAPER, "width": 0.75}
    series = {
        **_series(FIRST_LAYER + layer, count),
        "gap": 20,
        "fill": {"color": FILLS[0]},
        "border": border,
        "points": [{"fill": {"color": station_colour(number)}, "border": border} for number in range(1, count + 1)],
    }
    if count > MOST_LABELLED_STATIONS:
        return series
    # A label refers to its cell: given as text, one that starts with "=" would be taken for a formula.
    labels = [
        {"value": f"='{DATA_SHEET}'!{xl_rowcol_to_cell(row, FIRST_LAYER + layers + layer, True, True)}"}
        if layer < len(tasks) and balance.used(balance.times.mean[tasks[layer]]) * HEIGHT >= 15
        else {"delete": True}
        for row, tasks in enumerate(balance.tasks, 1)
    ]
    return {**series, "data_labels": {"value": True, "custom": labels, "font": {"size": 8, "color": INK}}}


def _takt_line(book: Book, count: int) -> Any:
    """A series runs from the middle of the first column to the middle of the last; its trend line spans the plot."""
    chart = book.workbook.add_chart({"type": "line"})
    dashes = {"color": INK, "width": 1.5, "dash_type": "dash"}
    look: dict[str, object] = {"marker": {"type": "long_dash", "size": 40, "fill": {"color": INK}}}
    if count > 1:
        look = {"trendline": {"type": "linear", "forward": 0.5, "backward": 0.5, "line": dashes}}
    chart.add_series({**_series(1, count), "line": {"none": True}, **look})
    return chart
