"""Scoring a balance against estimated times, exactly and from the user's own numbers."""

import statistics
from collections.abc import Sequence
from fractions import Fraction

from alb_opt.core.exact import plain
from alb_opt.core.fuzzy_score import FuzzyScore, StationScore
from alb_opt.core.fuzzy_times import RampTimes, ramp_times
from alb_opt.core.line import Line
from alb_opt.core.question import Question
from alb_opt.core.station import load_of
from alb_opt.core.timing import ramp_ends


def fuzzy_score(
    line: Line, question: Question, stations: Sequence[Sequence[str]], cycle_time: Fraction | None = None
) -> FuzzyScore:
    """Each station's range and own α, and the line's E, mean and variance (Kalender, Yılmaz and Türkbey, 2008).

    `cycle_time` is needed where the question has none. Ids that the line lacks count for nothing: whether the
    balance is a valid one is for `violations` to say.
    """
    cycle = question.cycle_time if cycle_time is None else cycle_time
    if cycle is None:
        raise ValueError("a score needs a cycle time")
    return score_with(line, ramp_times(line, question), stations, cycle)


def score_with(line: Line, times: RampTimes, stations: Sequence[Sequence[str]], cycle: Fraction) -> FuzzyScore:
    """`fuzzy_score` for many balances of one line, whose times are then worked out only once."""
    scored = [_score_station(line, times, tasks, cycle) for tasks in stations]
    scores = tuple(score for score, _ in scored)
    levels = [score.alpha for score in scores if score.alpha is not None]
    if not scores or len(levels) < len(scores):
        return FuzzyScore(scores, None, None, None)
    return FuzzyScore(
        stations=scores,
        efficiency=float(sum(load for _, load in scored) / (len(scores) * cycle)) if cycle else 1.0,
        mean_alpha=float(statistics.mean(levels)),
        variance=float(statistics.variance(levels)) if len(levels) > 1 else 0.0,
    )


def _score_station(
    line: Line, times: RampTimes, listed: Sequence[str], cycle: Fraction
) -> tuple[StationScore, Fraction]:
    tasks = [task for task in listed if task in line.by_id]
    low = max(load_of(tasks, row) for row in times.low.values())
    spread = load_of(tasks, times.spread)
    alpha = None if low > cycle else Fraction(1) if low + spread <= cycle else (cycle - low) / spread
    load = load_of(tasks, times.mean_low) + (alpha or 0) * spread
    shortest, longest = low, low + spread
    for task in (line.by_id[task] for task in tasks):
        if task.likely is not None and task.min is not None and task.max is not None:
            start, end = ramp_ends(task, times.ramp) or (task.min, task.max)
            shortest -= (start - task.min) / times.workers[task.id]
            longest += (task.max - end) / times.workers[task.id]
    loads = (plain(value) for value in (load, low, low + spread, shortest, longest))
    return StationScore(tuple(listed), alpha, *loads), load
