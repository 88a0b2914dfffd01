"""Cutting off what the model lets through only because its numbers were rounded down."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from alb_opt.balancing.models.multi_manned.schedule import ScheduleModel
from alb_opt.core.balance import Balance, Load, StationPlan
from alb_opt.core.constraints import Capacity
from alb_opt.core.layouts.multi_manned import finish_times
from alb_opt.core.problem import Problem


class Chain(NamedTuple):
    """Runs of tasks that cannot all be as they were in one station.

    Each run is one worker's, and its last task is a predecessor of the next run's first.
    """

    runs: tuple[Load, ...]


def chains_against(problem: Problem, balance: Balance, cycle: int) -> Iterator[Chain]:
    """What shows the balance to be too slow for the cycle, or a load too heavy."""
    for station in balance.stations:
        finishes = finish_times(problem, station, 0)
        if finishes and max(finishes.values()) > cycle:
            yield _critical_chain(problem, station, finishes)
        for load in station.loads:
            if any(capacity.excess(load) for capacity in problem.constraints.of_kind(Capacity)):
                yield Chain((tuple(sorted(load)),))


def forbid(schedule: ScheduleModel, chain: Chain) -> None:
    """The chain must break somewhere. The order inside a run counts only at the ends where it joins another."""
    model, starts, times = schedule.model, schedule.starts, schedule.times
    breaks: list[Any] = []
    for number, run in enumerate(chain.runs):
        breaks += [schedule.worker(one) != schedule.worker(other) for one, other in pairwise(run)]
        if number > 0:
            breaks += [starts[task] + times[task] <= starts[run[0]] for task in run[1:]]
        if number < len(chain.runs) - 1:
            breaks += [starts[run[-1]] + times[run[-1]] <= starts[task] for task in run[:-1]]
    if len(chain.runs) > 1:
        breaks.append(schedule.stations[chain.runs[0][0]] < schedule.stations[chain.runs[-1][-1]])
    happens = [model.new_bool_var("") for _ in breaks]
    for condition, literal in zip(breaks, happens, strict=True):
        model.add(condition).only_enforce_if(literal)
    model.add_bool_or(happens)


def _critical_chain(problem: Problem, station: StationPlan, finishes: dict[int, int]) -> Chain:
    """Back from the last task, through whatever each one waited for. Tasks without time add nothing to a run."""
    previous = {later: earlier for load in station.loads for earlier, later in pairwise(load)}
    task = max(finishes, key=finishes.__getitem__)
    runs = [[task]]
    while start := finishes[task] - problem.least_times[task]:
        if task in previous and finishes[previous[task]] == start:
            task = previous[task]
        else:
            task = next(before for before in problem.precedence.predecessors[task] if finishes.get(before) == start)
            runs.append([])
        runs[-1].append(task)
    return Chain(
        tuple(
            tuple(task for task in reversed(run) if problem.least_times[task] or task in (run[0], run[-1]))
            for run in reversed(runs)
        )
    )
