"""A balance's figures, worked out once for the terminal, the page, the report and the workbook."""

from typing import NamedTuple

from alb_opt.core.result import smoothness_index
from alb_opt.core.units import SECONDS
from alb_opt.report.balance import Balance


class Measures(NamedTuple):
    """They are of the people at work. If those have too little time for it in all, they are at the cycle time held.

    A result's own `efficiency` leaves out the extra workers on long tasks, and counts an empty station.
    """

    stations: int
    empty_stations: int
    workers: int
    has_extra_workers: bool
    work: float
    efficiency: float
    idle: float
    smoothness: float
    cycle_time_held: float | None
    """An overloaded line runs at the pace of its slowest station. None if it keeps the cycle time."""
    efficiency_held: float | None
    value_added: float | None
    pieces_per_hour: float | None
    """At the takt, unless the line cannot keep that. None if the unit of the times is not known."""

    @property
    def efficiency_name(self) -> str:
        return "Efficiency per worker" if self.has_extra_workers or self.empty_stations else "Efficiency"


def measures_of(balance: Balance) -> Measures:
    times, cycle, unit = balance.times, balance.cycle_time, balance.line.time_unit
    tasks = [task for tasks in balance.tasks for task in tasks]
    work = sum(times.mean[task] * times.workers[task] for task in tasks)
    # Where the fewest workers were sought, the objective has one at an empty parallel station, and so must this.
    workers = sum(at.workers for at in balance.stations if at.tasks or balance.question.counted == "workers")
    pace = max([cycle, *balance.times_needed])
    available = workers * (cycle if work <= workers * cycle else pace)
    return Measures(
        stations=len(balance.tasks),
        empty_stations=sum(not tasks for tasks in balance.tasks),
        workers=workers,
        has_extra_workers=any(times.workers[task] > 1 for task in tasks),
        work=float(work),
        efficiency=float(work / available) if available else 1.0,
        idle=float(available - work),
        smoothness=smoothness_index(balance.stations),
        cycle_time_held=float(pace) if pace > cycle else None,
        efficiency_held=float(work / (workers * pace)) if pace > cycle else None,
        value_added=balance.categories.value_added(tasks) if balance.categories else None,
        pieces_per_hour=float(SECONDS["h"] / SECONDS[unit] / max(pace, balance.takt or 0)) if unit and pace else None,
    )


def shows_workers(balance: Balance, measures: Measures) -> bool:
    """Whether their number can differ from that of the stations."""
    return measures.workers != measures.stations or measures.has_extra_workers or balance.question.most_workers > 1


class Machine(NamedTuple):
    kind: str
    needed: int
    owned: int | None
    places: list[str]
    tasks: int


def machine_list(balance: Balance) -> list[Machine]:
    places: dict[str, list[str]] = {kind: [] for kind in balance.machines}
    tasks = dict.fromkeys(balance.machines, 0)
    for place in balance.workplaces:
        for kind in balance.equipment_at(place):
            places[kind].append(place.tag + (f" (× {place.copies})" if place.copies > 1 else ""))
        for task in place.tasks:
            for kind in balance.line.by_id[task].equipment:
                tasks[kind] += 1
    owned = balance.question.equipment
    return [
        Machine(kind, needed, owned.get(kind), places[kind], tasks[kind]) for kind, needed in balance.machines.items()
    ]
