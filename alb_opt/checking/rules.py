"""One check for each rule, stated again from the user's own data. None may use the constraints that the engines get."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from typing import NamedTuple

from alb_opt.checking.violation import Violation, station_named, stations_listed
from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.phrases import listed, task_named, tasks_named
from alb_opt.core.question import Question


class Placement(NamedTuple):
    """Where a balance puts the tasks that the line knows. Stations are numbered from 1."""

    loads: Sequence[tuple[int, Sequence[str]]]
    """For each worker, the station and the task ids."""
    station_of: Mapping[str, int]
    """A task that the balance leaves out is missing here."""
    worker_of: Mapping[str, str | int]
    """Within the station: a side on a two-sided line, and otherwise a number from 1."""
    machines: Mapping[str, int]
    """For each kind of equipment, how many workers hold it."""


class LoadRule(NamedTuple):
    """What a rule demands of each load by itself, for a certificate that prices only loads which keep it."""

    together: Sequence[Sequence[str]] = ()
    """A load holds all of each of these, or none."""
    apart: Sequence[tuple[str, str]] = ()
    choices: Sequence[Set[str]] = ()
    """If there are any, a load lies wholly within one of them."""
    capacities: Sequence[tuple[Mapping[str, Fraction], Fraction]] = ()
    """Weights by task, none negative, and the most that a load may have."""
    kinds: Sequence[tuple[Sequence[Set[str]], int]] = ()
    """The tasks of each kind, and of how many kinds a load may hold any."""


def _zones(line: Line, question: Question, placement: Placement) -> Iterator[Violation]:
    for number, tasks in placement.loads:
        # One task stands for all that have the same zones, which keeps the message short.
        witnesses = {frozenset(zones): task for task in reversed(tasks) if (zones := line.by_id[task].zones)}
        if witnesses and not frozenset.intersection(*witnesses):
            chosen = set(witnesses.values())
            clashing = tuple(task for task in tasks if task in chosen)
            details = ", ".join(
                f"{task_named(line, task)} in {' or '.join(line.by_id[task].zones)}" for task in clashing[:8]
            )
            message = f"the tasks of {station_named(line, number)} have no zone in common: {details}"
            yield Violation("zone", message, clashing, number)


def _zones_of_a_load(line: Line, question: Question) -> LoadRule:
    zones = sorted({zone for task in line.tasks for zone in task.zones})
    return LoadRule(choices=[{task.id for task in line.tasks if zone in (task.zones or zones)} for zone in zones])


def _groups(line: Line, question: Question, placement: Placement) -> Iterator[Violation]:
    worker_of = {task: worker for worker, (_, tasks) in enumerate(placement.loads) for task in tasks}
    for group, members in _members_by_group(line).items():
        tasks = [task for task in members if task in worker_of]
        if len({worker_of[task] for task in tasks}) > 1:
            numbers = sorted({placement.station_of[task] for task in tasks})
            places = ("" if len(numbers) > 1 else "several workers of ") + station_named(line, *numbers)
            message = f"group {group!r} (tasks {tasks_named(line, tasks)}) is split over {places}"
            yield Violation("group", message, tuple(tasks))


def _groups_of_a_load(line: Line, question: Question) -> LoadRule:
    return LoadRule(together=list(_members_by_group(line).values()))


def _members_by_group(line: Line) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for task in line.tasks:
        if task.group is not None:
            groups.setdefault(task.group, []).append(task.id)
    return groups


def _apart(line: Line, question: Question, placement: Placement) -> Iterator[Violation]:
    station_of = placement.station_of
    for one, other in dict.fromkeys(tuple(sorted((task.id, other))) for task in line.tasks for other in task.apart):
        if one in station_of and (number := station_of[one]) == station_of.get(other):
            pair = tasks_named(line, (one, other))
            message = f"tasks {pair} must be kept apart, but share {station_named(line, number)}"
            yield Violation("apart", message, (one, other), number)


def _apart_in_a_load(line: Line, question: Question) -> LoadRule:
    return LoadRule(apart=[(task.id, other) for task in line.tasks for other in task.apart])


def _allowed_stations(line: Line, question: Question, placement: Placement) -> Iterator[Violation]:
    for task, number in placement.station_of.items():
        if (allowed := line.by_id[task].allowed_stations) and number not in allowed:
            elsewhere = stations_listed(line, allowed)
            here = station_named(line, number)
            message = f"task {task_named(line, task)} is in {here}, but is allowed only in {elsewhere}"
            yield Violation("allowed_stations", message, (task,), number)


def _moves(line: Line, question: Question, placement: Placement) -> Iterator[Violation]:
    if question.max_moves is None:
        return
    moved = tuple(
        task.id
        for task in line.tasks
        if task.station is not None and placement.station_of.get(task.id, task.station) != task.station
    )
    if len(moved) > question.max_moves:
        message = f"the number of moves is {len(moved)}, above the limit of {question.max_moves}"
        yield Violation("max_moves", f"{message}: {tasks_named(line, moved)}", moved)


def _sides(line: Line, question: Question, placement: Placement) -> Iterator[Violation]:
    if question.layout != "two-sided":
        return
    for task, worker in placement.worker_of.items():
        if (side := line.by_id[task].side) not in (None, worker):
            message = f"task {task_named(line, task)} must be on side {side}, but is on side {worker}"
            yield Violation("side", message, (task,), placement.station_of[task])


def _limits(line: Line, question: Question, placement: Placement) -> Iterator[Violation]:
    for name, limit in question.limit.items():
        for number, tasks in placement.loads:
            users = tuple(task for task in tasks if line.by_id[task].uses.get(name))
            if (used := sum(line.by_id[task].uses[name] for task in users)) > limit:
                who = f"a worker of {station_named(line, number)}"
                message = f"{who} uses {shown(used)} of {name!r}, above the limit of {shown(limit)}"
                yield Violation("limit", message, users, number)


def _limits_of_a_load(line: Line, question: Question) -> LoadRule:
    capacities = []
    for name, limit in question.limit.items():
        capacities.append(({task.id: task.uses[name] for task in line.tasks if name in task.uses}, limit))
    return LoadRule(capacities=capacities)


def _equipment(line: Line, question: Question, placement: Placement) -> Iterator[Violation]:
    if (most := question.equipment_per_station) is not None:
        for number, tasks in placement.loads:
            kinds = sorted({kind for task in tasks for kind in line.by_id[task].equipment})
            if len(kinds) > most:
                who = f"a worker of {station_named(line, number)}"
                message = f"{who} tends {listed([*map(repr, kinds)])}: more kinds of equipment than {most}"
                users = tuple(task for task in tasks if line.by_id[task].equipment)
                yield Violation("equipment_per_station", message, users, number)
    for kind, owned in question.equipment.items():
        if (needed := placement.machines.get(kind, 0)) > owned:
            users = tuple(task.id for task in line.tasks if kind in task.equipment)
            yield Violation("equipment", f"the balance needs {needed} of {kind!r}, and the line has {owned}", users)


def _equipment_of_a_load(line: Line, question: Question) -> LoadRule:
    if question.equipment_per_station is None:
        return LoadRule()
    users: dict[str, set[str]] = {}
    for task in line.tasks:
        for kind in task.equipment:
            users.setdefault(kind, set()).add(task.id)
    return LoadRule(kinds=[(list(users.values()), question.equipment_per_station)])


CHECKS: dict[str, Callable[[Line, Question, Placement], Iterator[Violation]]] = {
    "zones": _zones,
    "groups": _groups,
    "apart": _apart,
    "allowed_stations": _allowed_stations,
    "moves": _moves,
    "sides": _sides,
    "limits": _limits,
    "equipment": _equipment,
}
"""By the rule's name. A test makes sure that no rule with constraints is missing."""

LOAD_RULES: dict[str, Callable[[Line, Question], LoadRule]] = {
    "zone": _zones_of_a_load,
    "group": _groups_of_a_load,
    "apart": _apart_in_a_load,
    "limit": _limits_of_a_load,
    "equipment_per_station": _equipment_of_a_load,
}
"""By the name in the wording of the rule's constraints. A rule need not be here: the convex bound then ignores it."""
