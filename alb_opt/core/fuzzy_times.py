"""A line's times at both ends of the ramp, between which every load is linear in α."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from alb_opt.core.line import Line
from alb_opt.core.question import Question, Ramp
from alb_opt.core.timing import Times, ramp_ends, timing


@dataclass(frozen=True)
class RampTimes:
    """A task's time at level α is its low time plus α times its spread. The spread is the same for every model."""

    low: Mapping[str | None, Times]
    """The times at α = 0 that must fit the cycle time, as in `Timing.binding`."""
    mean_low: Times
    spread: Times
    workers: Mapping[str, int]
    ramp: Ramp


def has_ranges(line: Line) -> bool:
    return any(task.min is not None for task in line.tasks)


def ramp_times(line: Line, question: Question) -> RampTimes:
    """Each task keeps, at every level, the workers that it has at the question's own."""
    workers = timing(line, question).workers if question.extra_workers else dict.fromkeys(line.by_id, 1)
    alone = timing(line, replace(question, alpha=Fraction(0), extra_workers=False))

    def shared(times: Times) -> Times:
        return {task: time / workers[task] for task, time in times.items()} if question.extra_workers else times

    ends = {task.id: ramp_ends(task, question.ramp) for task in line.tasks}
    return RampTimes(
        low={model: shared(times) for model, times in alone.binding.items()},
        mean_low=shared(alone.mean),
        spread=shared({task: pair[1] - pair[0] if pair else Fraction(0) for task, pair in ends.items()}),
        workers=workers,
        ramp=question.ramp,
    )
