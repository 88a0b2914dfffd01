"""Ranked positional weights (Helgeson and Birnie), and the priority rules that Scholl and Voß found best.

Helgeson and Birnie (1961), "Assembly line balancing using the ranked positional weight technique", Journal of
Industrial Engineering 12(6), 394-398.
Scholl and Voß (1996), "Simple assembly line balancing: heuristic approaches", Journal of Heuristics 2, 217-244.
"""

from collections.abc import Sequence

from alb_opt.balancing.heuristics.filling import Strategy, Trial, priority_of_pick
from alb_opt.balancing.heuristics.front import Front
from alb_opt.balancing.heuristics.orientation import Orientation
from alb_opt.core.exact import ceil_div


def task_time(orientation: Orientation, trial: Trial) -> Sequence[int]:
    return orientation.times


def positional_weight(orientation: Orientation, trial: Trial) -> list[int]:
    return orientation.tails


def follower_count(orientation: Orientation, trial: Trial) -> list[int]:
    """Counts often tie, and then the longer task goes first."""
    span = max(orientation.times) + 1
    return [
        span * after.bit_count() + time
        for after, time in zip(orientation.precedence.followers, orientation.times, strict=True)
    ]


def time_over_latest(orientation: Orientation, trial: Trial) -> list[float]:
    """t / latest station."""
    return [
        time / max(1, latest)
        for time, latest in zip(orientation.times, _latest_stations(orientation, trial), strict=True)
    ]


def time_over_slack(orientation: Orientation, trial: Trial) -> list[float]:
    """t / (latest − earliest station + 1)."""
    return [
        time / max(1, latest - ceil_div(head, trial.cycle or 1) + 1)
        for time, head, latest in zip(
            orientation.times, orientation.opposite.tails, _latest_stations(orientation, trial), strict=True
        )
    ]


def _latest_stations(orientation: Orientation, trial: Trial) -> list[int]:
    """With no station count given, the latest stations are those of a line with no idle time to spare."""
    cycle = trial.cycle or 1
    stations = trial.stations or ceil_div(sum(orientation.times), cycle)
    return [stations + 1 - ceil_div(tail, cycle) for tail in orientation.tails]


def _priority_per_assignable_task(front: Front, tasks: list[int]) -> float:
    return priority_of_pick(front, tasks) / front.assignable.bit_count()


POSITIONAL_WEIGHT = Strategy(positional_weight)
MOST_FOLLOWERS = Strategy(follower_count)
TIME_OVER_LATEST = Strategy(time_over_latest, varies=True)
TIME_OVER_SLACK = Strategy(time_over_slack, varies=True)
TIME_OVER_SLACK_AND_CHOICE = Strategy(time_over_slack, urgency=_priority_per_assignable_task, varies=True)
