"""Ranked positional weights (Helgeson and Birnie), and the priority rules that Scholl and Voß found best."""

from collections.abc import Sequence

from alb_opt.core.exact import ceil_div
from alb_opt.heuristics.filling import Strategy, Trial, priority_of_pick
from alb_opt.heuristics.front import Front
from alb_opt.heuristics.side import Side


def task_time(side: Side, trial: Trial) -> Sequence[int]:
    return side.times


def positional_weight(side: Side, trial: Trial) -> list[int]:
    return side.tails


def follower_count(side: Side, trial: Trial) -> list[int]:
    """Counts often tie, and then the longer task goes first."""
    span = max(side.times) + 1
    return [span * after.bit_count() + time for after, time in zip(side.precedence.followers, side.times, strict=True)]


def time_over_latest(side: Side, trial: Trial) -> list[float]:
    """t / latest station."""
    return [time / max(1, latest) for time, latest in zip(side.times, _latest_stations(side, trial), strict=True)]


def time_over_slack(side: Side, trial: Trial) -> list[float]:
    """t / (latest − earliest station + 1)."""
    return [
        time / max(1, latest - ceil_div(head, trial.cycle or 1) + 1)
        for time, head, latest in zip(side.times, side.opposite.tails, _latest_stations(side, trial), strict=True)
    ]


def _latest_stations(side: Side, trial: Trial) -> list[int]:
    """With no station count given, the latest stations are those of a line with no idle time to spare."""
    cycle = trial.cycle or 1
    stations = trial.stations or ceil_div(sum(side.times), cycle)
    return [stations + 1 - ceil_div(tail, cycle) for tail in side.tails]


def _priority_per_assignable_task(front: Front, tasks: list[int]) -> float:
    return priority_of_pick(front, tasks) / front.assignable.bit_count()


POSITIONAL_WEIGHT = Strategy(positional_weight)
MOST_FOLLOWERS = Strategy(follower_count)
TIME_OVER_LATEST = Strategy(time_over_latest, varies=True)
TIME_OVER_SLACK = Strategy(time_over_slack, varies=True)
TIME_OVER_SLACK_AND_CHOICE = Strategy(time_over_slack, merit=_priority_per_assignable_task, varies=True)
