"""A line's times at both ends of the ramp, between which every load is linear in α."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from alb_opt.core.line import Line
from alb_opt.core.question import Question, Ramp
from alb_opt.core.task import Task
from alb_opt.core.timing import Times, ramp_ends, timing


@dataclass(frozen=True)
class RampTimes:
    """A task's time at level α is its low time plus α times its spread. The spread is the same for every model."""

    low: Mapping[str | None, Times]
    """The times at α = 0 that must fit the cycle time, as in `Timing.binding`."""
    mean_low: Times
    spread: Times
    below: Times
    """From the shortest time up to the ramp's start: with `above`, the side of a triangle that the ramp leaves out."""
    above: Times
    workers: Mapping[str, int]


def has_ranges(line: Line) -> bool:
    return any(task.min is not None for task in line.tasks)


def ramp_times(line: Line, question: Question) -> RampTimes:
    """Each task keeps, at every level, the workers that it has at the question's own."""
    workers = timing(line, question).workers if question.extra_workers else dict.fromkeys(line.by_id, 1)
    alone = timing(line, replace(question, alpha=Fraction(0), extra_workers=False))

    def shared(times: Times) -> Times:
        return {task: time / workers[task] for task, time in times.items()} if question.extra_workers else times

    corners = {task.id: _corners(task, question.ramp) for task in line.tasks}

    def side(first: int) -> Times:
        return shared({task: points[first + 1] - points[first] for task, points in corners.items()})

    return RampTimes(
        low={model: shared(times) for model, times in alone.binding.items()},
        mean_low=shared(alone.mean),
        below=side(0),
        spread=side(1),
        above=side(2),
        workers=workers,
    )


def _corners(task: Task, ramp: Ramp) -> tuple[Fraction, ...]:
    """The shortest time, both ends of the ramp and the longest time. All are zero for a crisp task."""
    zero = Fraction(0)
    return task.min or zero, *(ramp_ends(task, ramp) or (zero, zero)), task.max or zero
