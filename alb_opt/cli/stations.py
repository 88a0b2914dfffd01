"""A balance at the terminal: the station table and the line's figures."""

from collections.abc import Collection, Mapping, Sequence

from alb_opt.cli import terminal
from alb_opt.cli.table import GUTTER, NARROWEST_TEXT, print_table
from alb_opt.core.exact import shown
from alb_opt.core.result import line_efficiency, smoothness_index
from alb_opt.core.station import Station

Columns = dict[str, list[str]]
LONGEST_BAR = 20
SHORTEST_BAR = 5


def print_stations(
    stations: Sequence[Station], cycle_time: float, faulty: Collection[int] = (), extra: Columns | None = None
) -> None:
    """`faulty` holds the numbers of the stations to mark. `extra` columns go before the tasks."""
    numbers = {
        "Station": [str(number) for number in range(1, len(stations) + 1)],
        "Load": [shown(station.load) for station in stations],
        "Idle": [shown(cycle_time - station.load) for station in stations],
    }
    details = {**_workers_and_zones(stations), **(extra or {})}
    # The space keeps a model called "Load" from taking that column's place.
    models = {f"{model} ": [_model_load(station, model) for station in stations] for model in stations[0].model_loads}
    room = terminal.width() - 1 - NARROWEST_TEXT - _span(numbers) - _span(details)
    models_fit = _span(models) + SHORTEST_BAR < room
    if models_fit:
        details, room = {**models, **details}, room - _span(models)
    if (size := min(LONGEST_BAR, room - len(GUTTER))) >= SHORTEST_BAR:
        numbers[""] = [load_bar(station.load, cycle_time, size) for station in stations]
    separator = ", " if any(" " in task for station in stations for task in station.tasks) else " "
    columns = {**numbers, **details, "Tasks": [separator.join(station.tasks) for station in stations]}
    colours = {index: "yellow" for index, station in enumerate(stations) if station.overloads}
    colours |= {number - 1: "red" for number in faulty}
    print_table([header.rstrip() for header in columns], list(zip(*columns.values(), strict=True)), colours=colours)
    if models and not models_fit:
        terminal.say()
        _print_model_loads(stations, colours)
    if any(station.overloads for station in stations):
        terminal.say("(+x): that model's load is x over the cycle time.")


def print_figures(stations: tuple[Station, ...], cycle_time: float, more: Mapping[str, str] | None = None) -> None:
    efficiency = line_efficiency(stations, cycle_time)
    figures = {"Stations": str(len(stations)), "Cycle time": shown(cycle_time)}
    if (workers := sum(station.workers for station in stations)) > len(stations):
        figures["Workers"] = str(workers)
    figures |= {
        "Efficiency": f"{efficiency:.2%}",
        "Balance delay": f"{1 - efficiency:.2%}",
        "Smoothness": shown(smoothness_index(stations), 2),
        **(more or {}),
    }
    for label, value in figures.items():
        terminal.say(f"{label.ljust(max(map(len, figures)))}  {value}")


def load_bar(load: float, cycle_time: float, size: int) -> str:
    """Full only when the station is, and ending in ! when it is over."""
    if load > cycle_time:
        return "█" * (size - 1) + "!"
    return ("█" * int(load / cycle_time * size if cycle_time else 0)).ljust(size, "·")


def _workers_and_zones(stations: Sequence[Station]) -> Columns:
    columns = {}
    if any(station.workers > 1 for station in stations):
        columns["Workers"] = [str(station.workers) for station in stations]
    if any(station.zone for station in stations):
        columns["Zone"] = [station.zone or "" for station in stations]
    return columns


def _model_load(station: Station, model: str) -> str:
    over = f" (+{shown(station.overloads[model])})" if model in station.overloads else ""
    return shown(station.model_loads[model]) + over


def _print_model_loads(stations: Sequence[Station], colours: Mapping[int, str]) -> None:
    rows = [
        (str(number), ", ".join(f"{model} {_model_load(station, model)}" for model in station.model_loads))
        for number, station in enumerate(stations, 1)
    ]
    print_table(["Station", "Load per model"], rows, colours=colours)


def _span(columns: Columns) -> int:
    return sum(max(map(len, (header, *cells))) + len(GUTTER) for header, cells in columns.items())
