"""A balance at the terminal: a row for each station or worker, and the line's figures."""

from collections.abc import Collection, Mapping, Sequence

from alb_opt.cli import terminal
from alb_opt.cli.table import GUTTER, NARROWEST_TEXT, print_table
from alb_opt.core.units import brief, rounded_down, rounded_up
from alb_opt.report.balance import Balance
from alb_opt.report.measures import measures_of, shows_workers
from alb_opt.report.workplace import Step, Workplace

Columns = dict[str, list[str]]
LONGEST_BAR = 20
SHORTEST_BAR = 5


def print_stations(balance: Balance, faulty: Collection[int] = (), extra: Columns | None = None) -> None:
    """`faulty` holds the numbers of the stations to mark. `extra` columns go before the tasks."""
    places = balance.workplaces
    numbers = _numbers(balance)
    details: Columns = {}
    last = {**_crews_and_zones(balance), **(extra or {})}
    room = terminal.width() - 1 - NARROWEST_TEXT - _span(numbers) - _span(last)
    apart: dict[str, Columns] = {}
    for heading, columns in (("Load per model", _model_loads(balance)), ("Needs", _needs(balance))):
        if _span(columns) + SHORTEST_BAR < room:
            details, room = {**details, **columns}, room - _span(columns)
        elif columns:
            apart[heading] = columns
    if (size := min(LONGEST_BAR, room - len(GUTTER))) >= SHORTEST_BAR:
        numbers[""] = [_bar(place, size) for place in places]
    separator = ", " if any(" " in task for task in balance.station_of) else " "
    columns = {**numbers, **details, **last, "Tasks": [_tasks(place, separator) for place in places]}
    colours = {row: "yellow" for row, place in enumerate(places) if balance.stations[place.station - 1].overloads}
    colours |= {row: "red" for row, place in enumerate(places) if place.station in faulty}
    print_table([header.rstrip() for header in columns], list(zip(*columns.values(), strict=True)), colours=colours)
    for heading, columns in apart.items():
        terminal.say()
        rows = [
            (place.tag, ", ".join(f"{name.rstrip()} {cells[row]}" for name, cells in columns.items() if cells[row]))
            for row, place in enumerate(places)
        ]
        print_table(["Station", heading], rows, colours=colours)
    _print_key(balance)


def print_figures(balance: Balance, more: Mapping[str, str] | None = None) -> None:
    measures = measures_of(balance)
    empty = f" ({measures.empty_stations} empty)" if measures.empty_stations else ""
    figures = {"Stations": f"{measures.stations}{empty}"}
    if balance.takt:
        figures["Takt"] = balance.time(balance.takt)
    figures["Planned cycle time" if balance.takt else "Cycle time"] = balance.time(balance.shown_cycle_time)
    if shows_workers(balance, measures):
        figures["Workers"] = str(measures.workers)
    figures |= {
        measures.efficiency_name: f"{measures.efficiency:.2%}",
        "Balance delay": f"{1 - measures.efficiency:.2%}",
        "Smoothness": brief(measures.smoothness),
    }
    if measures.pieces_per_hour is not None:
        figures["Pieces an hour"] = brief(rounded_down(measures.pieces_per_hour))
    if measures.value_added is not None:
        figures["Value-added"] = f"{measures.value_added:.2%}"
    if balance.machines:
        figures["Machines"] = ", ".join(f"{count} × {kind}" for kind, count in balance.machines.items())
    figures |= more or {}
    for label, value in figures.items():
        terminal.say(f"{label.ljust(max(map(len, figures)))}  {value}")
    if measures.cycle_time_held is not None:
        held = balance.time(rounded_up(measures.cycle_time_held))
        terminal.say(f"The cycle time held is {held}, and the efficiency at that is {measures.efficiency_held:.2%}.")


def load_bar(load: float, cycle_time: float, size: int) -> str:
    """Full only when the station is, and ending in ! when it is over."""
    if load > cycle_time:
        return "█" * (size - 1) + "!"
    return ("█" * int(load / cycle_time * size if cycle_time else 0)).ljust(size, "·")


def _bar(place: Workplace, size: int) -> str:
    """It runs through the cycle, so that a wait is a gap where it falls."""
    cells = list(load_bar(place.finish, float(place.capacity), size))
    scale = size / max(place.finish, float(place.capacity)) if place.waiting else 0
    for step in place.steps:
        for cell in range(round((step.start - step.wait) * scale), round(step.start * scale)):
            cells[cell] = "~" if cells[cell] == "█" else cells[cell]
    return "".join(cells)


def _numbers(balance: Balance) -> Columns:
    places = balance.workplaces
    columns = {"Station": [place.label for place in places]}
    if balance.is_shared:
        columns["Worker"] = [str(place.worker or "") for place in places]
    if balance.question.shape == "parallel":
        columns["Copies"] = [str(place.copies) for place in places]
        columns["Available"] = [brief(place.capacity) for place in places]
    columns["Load"] = [brief(place.load) for place in places]
    columns["Idle"] = [f"{brief(place.excess)} over" if place.excess else brief(place.idle) for place in places]
    if balance.is_shared:
        columns["Ends"] = [brief(place.finish) for place in places]
    return columns


def _crews_and_zones(balance: Balance) -> Columns:
    columns = {}
    if balance.has_extra_workers:
        columns["Workers"] = [str(place.crew * place.copies) for place in balance.workplaces]
    if balance.has_zones:
        columns["Zone"] = [balance.zone_at(place) or "" for place in balance.workplaces]
    return columns


def _model_loads(balance: Balance) -> Columns:
    """The space keeps a model called "Load" from taking that column's place."""

    def cell(place: Workplace, model: str) -> str:
        over = place.model_loads[model] - place.capacity
        return brief(place.model_loads[model]) + (f" (+{brief(over)})" if over > 0 else "")

    return {f"{model} ": [cell(place, model) for place in balance.workplaces] for model in balance.line.models}


def _needs(balance: Balance) -> Columns:
    places = balance.workplaces
    columns = {f"{name}  ": [balance.use_in_words(place, name) for place in places] for name in balance.resources}
    if balance.machines:
        columns["Equipment"] = [" + ".join(balance.equipment_at(place)) for place in places]
    return columns


def _tasks(place: Workplace, separator: str) -> str:
    def listed(steps: Sequence[Step]) -> str:
        return separator.join(f"(wait {brief(step.wait)}) {step.task}" if step.wait else step.task for step in steps)

    if not any(step.leg for step in place.steps):
        return listed(place.steps)
    legs = {leg: [step for step in place.steps if step.leg == leg] for leg in ("entry", "exit")}
    return " | ".join(f"{leg}: {listed(steps)}" for leg, steps in legs.items() if steps)


def _print_key(balance: Balance) -> None:
    if any(load > place.capacity for place in balance.workplaces for load in place.model_loads.values()):
        terminal.say("(+x): that model's load is x over the cycle time.")
    if balance.is_shared:
        terminal.say_some(
            [
                f"With the waiting, model {model} ends {brief(over)} late at station {places[0].label}."
                for station, places in zip(balance.stations, balance.workplaces_at, strict=True)
                for model, over in station.overloads.items()
                if over > float(max(place.model_loads[model] for place in places) - balance.cycle_time)
            ]
        )
    if any(place.copies > 1 for place in balance.workplaces):
        terminal.say("Available: the time for one workpiece, which is a cycle time for each copy.")


def _span(columns: Columns) -> int:
    return sum(max(map(len, (header, *cells))) + len(GUTTER) for header, cells in columns.items())
