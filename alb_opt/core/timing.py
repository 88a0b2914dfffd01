"""What each task's time is under a question: at its α level, per model, and shared between its workers."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import repeat
from operator import mul

from alb_opt.core.exact import in_whole_units
from alb_opt.core.line import Line
from alb_opt.core.question import Question, Ramp
from alb_opt.core.task import Task

Times = Mapping[str, Fraction]


class WholeTimes:
    """Rows of times over the same tasks in the same order, as multiples of their common unit."""

    def __init__(self, rows: Collection[Times]) -> None:
        self.unit, self.rows = in_whole_units(row.values() for row in rows)
        self._ids = list(next(iter(rows), ()))

    @cached_property
    def by_task(self) -> Mapping[str, tuple[int, ...]]:
        return dict(zip(self._ids, zip(*self.rows, strict=True), strict=True))

    def loads(self, tasks: Iterable[str]) -> list[int]:
        """The tasks' total in each row."""
        nothing = [0] * len(self.rows)
        return list(map(sum, zip(nothing, *map(self.by_task.__getitem__, tasks), strict=True)))

    def longest(self, tasks: Iterable[str]) -> Fraction:
        """The greatest of those, in the user's units."""
        return self.unit * max(self.loads(tasks))


@dataclass(frozen=True)
class Timing:
    """Times by task id in the line's order, in the user's units, each already divided by the task's workers."""

    mean: Times
    """The demand-weighted mean over the models; on a single-model line, simply the time."""
    by_model: Mapping[str, Times]
    workers: Mapping[str, int]
    binding: Mapping[str | None, Times]
    """The times that must fit the cycle time: every model's by its name, or the mean under None."""

    @cached_property
    def total_work(self) -> Fraction:
        """For one unit, by all workers together."""
        unit, (steps,) = in_whole_units([self.mean.values()])
        return unit * sum(step * self.workers[task] for task, step in zip(self.mean, steps, strict=True))

    @cached_property
    def whole_models(self) -> WholeTimes:
        """The models' times. A line may have two million, which fractions would take many seconds to add up."""
        return WholeTimes(self.by_model.values())


def timing(line: Line, question: Question) -> Timing:
    """A line with models keeps its last timing, which solving, describing and checking all ask for."""
    if not line.models:
        return _timing(line, question)
    last: tuple[Question, Timing] | None = vars(line).get("_last_timing")
    if last is None or last[0] != question:
        last = vars(line)["_last_timing"] = question, _timing(line, question)
    return last[1]


def _timing(line: Line, question: Question) -> Timing:
    own = {task.id: _own_time(task, question) for task in line.tasks}
    workers = dict.fromkeys(own, 1)
    mean, by_model = own, _model_times(line, own)
    whole = WholeTimes(by_model.values())
    if by_model:
        mean = _weighted_mean(whole, [question.demands.get(model, Fraction(1)) for model in by_model])
    every_model = question.every_model and bool(by_model)
    if question.extra_workers:
        workers = _workers(whole if every_model else WholeTimes([mean]), question)
        mean = _shared(mean, workers)
        by_model = {model: _shared(times, workers) for model, times in by_model.items()}
    binding: dict[str | None, Times] = {None: mean}
    times = Timing(mean, by_model, workers, dict(by_model.items()) if every_model else binding)
    if not question.extra_workers:
        vars(times)["whole_models"] = whole
    return times


def demand_notes(line: Line, question: Question) -> list[str]:
    """What the user should be told of how the models were weighed."""
    unweighted = len(line.models) > 1 and not question.demands
    return ["No demands were given, so every model weighs the same."] if unweighted else []


def ramp_ends(task: Task, ramp: Ramp) -> tuple[Fraction, Fraction] | None:
    """The task's times at α = 0 and α = 1, or None if it is crisp."""
    if task.min is None or task.max is None:
        return None
    if task.likely is None:
        return task.min, task.max
    return (task.likely, task.max) if ramp == "necessity" else (task.min, task.likely)


def _own_time(task: Task, question: Question) -> Fraction:
    ends = ramp_ends(task, question.ramp)
    if ends is None or (question.alpha is None and task.time is not None):
        return task.time or Fraction(0)
    low, high = ends
    if question.alpha is None:
        return high
    return low + question.alpha * (high - low) if question.alpha else low


def _model_times(line: Line, own: Times) -> dict[str, dict[str, Fraction]]:
    """A task with no times by model takes its own on each. One with some takes none on the others."""
    if not line.models:
        return {}
    by_task = [
        map(task.model_times.get, line.models, repeat(Fraction(0) if task.model_times else own[task.id]))
        for task in line.tasks
    ]
    rows = zip(*by_task, strict=True)
    return {model: dict(zip(own, row, strict=True)) for model, row in zip(line.models, rows, strict=True)}


def _weighted_mean(whole: WholeTimes, demands: list[Fraction]) -> dict[str, Fraction]:
    _, (weights,) = in_whole_units([demands])
    above, below = (whole.unit / sum(weights)).as_integer_ratio()
    return {task: Fraction(above * sum(map(mul, weights, steps)), below) for task, steps in whole.by_task.items()}


def _workers(whole: WholeTimes, question: Question) -> dict[str, int]:
    """With the cycle time still to be found, workers are set against the ideal one, Σt over the most stations."""
    reference = question.cycle_time
    if question.station_range is not None:
        reference = whole.unit * max(map(sum, whole.rows)) / question.station_range[1]
        if question.counted == "stations":
            reference /= question.most_workers
    if not reference:
        return dict.fromkeys(whole.by_task, 1)
    steps_per_cycle = reference / whole.unit
    needed = {task: math.ceil(max(steps) / steps_per_cycle) for task, steps in whole.by_task.items()}
    # Copies of a station do a long task with no more people than extra workers do, and leave them more time.
    copies = question.most_copies if question["head_count"] and question.type == "1" else 1
    return {task: workers if workers > copies else 1 for task, workers in needed.items()}


def _shared(times: Times, workers: Mapping[str, int]) -> dict[str, Fraction]:
    return {task: time / workers[task] if workers[task] > 1 else time for task, time in times.items()}
