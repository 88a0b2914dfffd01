"""Judging a written table by the goal that it was solved for, as well as by its cycle time."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from alb_opt.checking.assessment import Assessment, assess
from alb_opt.checking.given import GivenBalance, listed_stations
from alb_opt.core.asked import goal_of
from alb_opt.core.exact import plain
from alb_opt.core.line import Line
from alb_opt.core.options import in_words


def assess_as_asked(line: Line, stations: GivenBalance | None, options: Mapping[str, Any]) -> Assessment:
    """A question has a cycle time or a goal in stations and workers, so a table that has both is judged twice."""
    if not (goal := goal_of(line, options)):
        return assess(line, stations, options)
    balance = None if stations is None else listed_stations(line, stations)
    judged, by_goal = assess(line, balance, options), assess(line, balance, {**options, **goal})
    if by_goal.ok and not judged.ok and line.cycle_time and by_goal.cycle_time <= plain(line.cycle_time):
        # Long tasks got their extra workers for the goal, and may have more than the cycle time would give them.
        judged = by_goal
    too_many = [violation for violation in by_goal.violations if violation.kind in ("station_count", "worker_count")]
    listed = " and ".join(f"{in_words(value)} {name}" for name, value in goal.items())
    note = f"The table was solved for {listed}, so it may have no more unless a cycle time is given."
    return replace(judged, violations=(*judged.violations, *too_many), notes=(*judged.notes, note))
