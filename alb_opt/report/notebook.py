"""What a notebook shows for a result: the verdict, the chart and a table, as a fragment of HTML."""

from collections.abc import Iterator, Sequence

from alb_opt.core.result import Result, shown_verdict
from alb_opt.core.station import Station
from alb_opt.core.units import brief, with_unit
from alb_opt.drawing.marks import Drawing
from alb_opt.report.balance import Balance, joined
from alb_opt.report.charts.poster import balance_drawings
from alb_opt.report.html import render
from alb_opt.report.summary import key_figures, saving_of

MOST_ROWS = 60
"""As in pandas. A notebook stores all that it has shown."""


def result_html(result: Result) -> str:
    """A result that was read back from its JSON has no line, and so no chart."""
    line = result.line
    unit = line.time_unit if line else None
    verdict, table = shown_verdict(result, unit), _station_table(result.stations, unit) if result.stations else []
    if line is None or not result.stations:
        return fragment(verdict, result.warnings, [], table)
    balance = Balance.of_result(line, result)
    figures = joined(f"{figure.name} {figure.text(unit)}" for figure in key_figures(balance, result))
    return fragment(verdict, result.warnings, balance_drawings(balance), table, [saving_of(result), figures])


def fragment(
    verdict: str,
    warnings: Sequence[str],
    charts: Sequence[Drawing],
    table: Sequence[Sequence[str]],
    lines: Sequence[str] = (),
) -> str:
    return render(
        "notebook.html", verdict=verdict, warnings=warnings, lines=lines, charts=charts, table=table, most=MOST_ROWS
    )


def _station_table(stations: Sequence[Station], unit: str | None) -> list[list[str]]:
    rows = [
        {"Station": station.label or str(number), **cells}
        for number, station in enumerate(stations, 1)
        for cells in _cells(station, unit)
    ]
    fullest = max(rows, key=len)
    headers = list(fullest)
    return [headers, *([row.get(header, "") for header in headers] for row in rows)]


def _cells(station: Station, unit: str | None) -> Iterator[dict[str, str]]:
    """A row for the station, or one for each worker who shares it."""
    if station.schedule:
        for worker in sorted({entry.worker for entry in station.schedule}, key=lambda name: str(name).zfill(3)):
            own = [entry for entry in station.schedule if entry.worker == worker]
            load = sum((entry.end or 0) - (entry.start or 0) for entry in own)
            tasks = ", ".join(f"{entry.task} at {brief(entry.start or 0)}" for entry in own)
            yield {"Worker": str(worker), "Load": with_unit(load, unit), "Tasks": tasks}
        return
    cells = {"Copies": str(station.copies)} if station.copies else {}
    cells["Load"] = with_unit(station.load, unit)
    if station.legs:
        yield cells | {f"{leg.capitalize()} leg": ", ".join(tasks) for leg, tasks in station.legs.items()}
    else:
        yield cells | {"Tasks": ", ".join(station.tasks)}
