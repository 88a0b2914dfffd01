"""Scoring a balance against estimated times, exactly and from the user's own numbers."""

import math
import statistics
from collections.abc import Sequence
from fractions import Fraction

from alb_opt.core.fuzzy_score import FuzzyScore, StationScore
from alb_opt.core.line import Line
from alb_opt.core.question import Question
from alb_opt.core.ramps import ramp_times
from alb_opt.core.timing import Times


def fuzzy_score(
    line: Line, question: Question, stations: Sequence[Sequence[str]], cycle_time: Fraction | None = None
) -> FuzzyScore:
    """Each station's range and own α, and the line's E, mean and variance (Kalender, Yılmaz and Türkbey, 2008).

    `cycle_time` is needed where the question has none. Ids that the line lacks count for nothing: whether the
    balance is a valid one is for `violations` to say.
    """
    return Scoring(line, question, cycle_time).score(stations)


class Scoring:
    """For many balances of one line. Times are held as whole numbers over one denominator, which add faster."""

    def __init__(self, line: Line, question: Question, cycle_time: Fraction | None = None) -> None:
        cycle = question.cycle_time if cycle_time is None else cycle_time
        if cycle is None:
            raise ValueError("a score needs a cycle time")
        times = ramp_times(line, question)
        rows = (times.mean_low, times.spread, times.below, times.above, *times.low.values())
        self._per = math.lcm(cycle.denominator, *{time.denominator for row in rows for time in row.values()})
        self._cycle = int(cycle * self._per)
        self._rows = [self._whole(row) for row in rows]

    def score(self, stations: Sequence[Sequence[str]]) -> FuzzyScore:
        scored = [self._station(tasks) for tasks in stations]
        scores = tuple(score for score, _ in scored)
        levels = [score.alpha for score in scores if score.alpha is not None]
        if not scores or len(levels) < len(scores):
            return FuzzyScore(scores, None, None, None)
        return FuzzyScore(
            stations=scores,
            efficiency=sum(load for _, load in scored) / (len(scores) * self._cycle) if self._cycle else 1.0,
            mean_alpha=float(statistics.mean(levels)),
            variance=float(statistics.variance(levels)) if len(levels) > 1 else 0.0,
        )

    def _station(self, tasks: Sequence[str]) -> tuple[StationScore, int]:
        mean_low, spread, below, above, *lows = (sum(row.get(task, 0) for task in tasks) for row in self._rows)
        low = max(lows)
        room = self._cycle - low
        alpha = None if room < 0 else Fraction(1) if spread <= room else Fraction(room, spread)
        load = mean_low + max(0, min(room, spread))
        loads = (load, low, low + spread, low - below, low + spread + above)
        return StationScore(tuple(tasks), alpha, *(self._plain(value) for value in loads)), load

    def _whole(self, times: Times) -> dict[str, int]:
        return {task: time.numerator * (self._per // time.denominator) for task, time in times.items()}

    def _plain(self, value: int) -> int | float:
        return value / self._per if value % self._per else value // self._per
