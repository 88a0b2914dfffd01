"""The rows that keep each kind of constraint in the scheduling model."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

from alb_opt.balancing.models.multi_manned.schedule import ScheduleModel, total
from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    FixedPlace,
    Kinds,
    LabelLimit,
    MoveBudget,
    SameStation,
    WorkerBudget,
)
from alb_opt.core.exact import ceil_div
from alb_opt.mip.program import require_room

SUPPORTED: Kinds = frozenset(
    {
        AllowedStations,
        Capacity,
        CommonLabel,
        ConflictingPairs,
        FixedPlace,
        LabelLimit,
        MoveBudget,
        SameStation,
        WorkerBudget,
    }
)
"""Allowed stations and fixed places need no rows: a task has no binary for any other seat."""

LARGEST_NUMBER = 2**22
"""Larger times and weights are rounded down, which keeps the model far from where CP-SAT has been seen to err."""


def add_rules(schedule: ScheduleModel) -> None:
    constraints, model = schedule.problem.constraints, schedule.model
    constraints.require(SUPPORTED, "the scheduling model")
    for group in constraints.groups:
        for one, other in pairwise(schedule.seats[task] for task in group):
            for seat in sorted({*one, *other}):
                model.add(total([one.get(seat, 0)]) == other.get(seat, 0))
    for first, second in constraints.conflicting_pairs:
        for station in sorted({station for station, _ in schedule.seats[first]}):
            model.add_at_most_one(schedule.at_station(first, station) + schedule.at_station(second, station))
    if budget := constraints.move_budget:
        model.add(moves(schedule, budget) <= budget.limit)
    for machines in constraints.of_kind(WorkerBudget):
        _limit_the_holders(schedule, machines)
    for tasks in schedule.tasks_at.values():
        require_room(0, schedule.budget)
        for common in constraints.of_kind(CommonLabel):
            _share_a_label(model, common, tasks)
        for limit in constraints.of_kind(LabelLimit):
            _limit_the_labels(model, limit, tasks)
        for capacity in constraints.of_kind(Capacity):
            divisor = max(1, ceil_div(capacity.limit, LARGEST_NUMBER))
            room = capacity.limit // divisor
            weights = {task: min(room + 1, capacity.weights.get(task, 0) // divisor) for task in tasks}
            model.add(total([weights[task] * chosen for task, chosen in tasks.items()]) <= room)


def moves(schedule: ScheduleModel, today: MoveBudget) -> Any:
    homes = [(task, home) for task, own in today.homes.items() for home in own]
    return len(homes) - total([chosen for task, home in homes for chosen in schedule.at_station(task, home)])


def _limit_the_holders(schedule: ScheduleModel, machines: WorkerBudget) -> None:
    model, holders = schedule.model, []
    for tasks in schedule.tasks_at.values():
        require_room(0, schedule.budget)
        if own := [task for task in tasks if task in machines.tasks]:
            holders.append(model.new_bool_var(""))
            for task in own:
                model.add_implication(tasks[task], holders[-1])
            work = total([schedule.times[task] * tasks[task] for task in own])
            model.add(work <= schedule.longest_cycle * holders[-1])
    model.add(total(holders) <= machines.limit)


def _share_a_label(model: Any, common: CommonLabel, tasks: Mapping[int, Any]) -> None:
    taken = _binaries(model)
    for task, labels in _labelled(common.labels, tasks):
        model.add_bool_or([~tasks[task], *(taken[label] for label in labels)])
    model.add_at_most_one(taken.values())


def _limit_the_labels(model: Any, limit: LabelLimit, tasks: Mapping[int, Any]) -> None:
    taken = _binaries(model)
    for task, labels in _labelled(limit.labels, tasks):
        for label in labels:
            model.add_implication(tasks[task], taken[label])
    model.add(total(list(taken.values())) <= limit.limit)


def _binaries(model: Any) -> dict[str, Any]:
    return defaultdict(lambda: model.new_bool_var(""))


def _labelled(labels: Mapping[int, frozenset[str]], tasks: Iterable[int]) -> list[tuple[int, list[str]]]:
    return [(task, sorted(labels[task])) for task in tasks if task in labels]
