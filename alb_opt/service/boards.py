"""The balance on the page's board. It comes as the very job that would save it. This runs in a worker process."""

import json
from fractions import Fraction
from typing import Any

from alb_opt.checking.balance import violations
from alb_opt.checking.given import listed_stations
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.result import Result
from alb_opt.core.units import brief
from alb_opt.report.balance import Balance
from alb_opt.report.measures import measures_of
from alb_opt.report.workplace import Workplace
from alb_opt.service.bodies import Body
from alb_opt.service.headlines import percent, size_in_words
from alb_opt.service.intake import take_line
from alb_opt.service.pins import pinned
from alb_opt.service.rendering import balance_chart
from alb_opt.service.schemas.requests import JOBS
from alb_opt.service.summaries import bound_in_words
from alb_opt.service.work import given_balance, question_of, same_answer


def judged_board(body: Body, chart: str | None, width: int, earlier: str | None) -> str:
    """As JSON text. `earlier` is a result whose bound is shown, if it holds for this line and question."""
    options = body.options(JOBS["balancing"].json)
    if "balance" not in options:
        raise InputError("'balance' is missing")
    line = pinned(take_line(body, options), options.get("pins", {}))
    question, given = question_of(line, options), listed_stations(line, given_balance(line, options))
    balance = Balance.of(line, given, question=question)
    broken = violations(line, question, given, balance.times)
    solved = same_answer(line, question, earlier) if earlier and not broken else None
    measures = measures_of(balance)
    figures = f"cycle time {balance.time(balance.shown_cycle_time)}, {measures.efficiency_name.lower()}"
    return json.dumps(
        {
            "violations": [violation.to_dict() for violation in broken],
            "stations": [_station(balance, index) for index in range(len(balance.stations))],
            "times": {task: brief(time) for task, time in balance.times.mean.items()},
            "summary": f"{size_in_words(balance)}, {figures} {percent(measures.efficiency)}.",
            "gap": solved and _gap(line, balance, solved),
            "chart": chart and balance_chart(chart, balance, width),
        }
    )


def _station(balance: Balance, index: int) -> dict[str, Any]:
    station, places = balance.stations[index], balance.workplaces_at[index]
    # Where workers share a station, what must fit the cycle is the end of its last task.
    needed, room = max(place.finish for place in places), places[0].capacity
    return station.to_dict() | {
        "name": places[0].station_name,
        "filled": f"{brief(needed)} / {balance.time(room)}",
        "share": float(needed / room) if room else 0,
        "has_extra_workers": any(place.crew > 1 for place in places),
        "lanes": _lanes(balance, station.legs, places),
        "waits": {step.task: balance.time(step.wait) for place in places for step in place.steps if step.wait > 0},
    }


def _lanes(balance: Balance, legs: Any, places: list[Workplace]) -> dict[Any, dict[str, Any]]:
    if legs:
        loads = {leg: sum((balance.times.mean[task] for task in tasks), Fraction(0)) for leg, tasks in legs.items()}
        return {leg: {"load": brief(load)} for leg, load in loads.items()}
    return {place.worker: {"load": brief(place.load), "is_late": place.overrun > 0} for place in places if place.worker}


def _gap(line: Line, balance: Balance, solved: Result) -> str | None:
    if solved.lower_bound is None:
        return None
    value = float(balance.shape.objective(balance.work))
    if value <= solved.lower_bound:
        return "That meets the proved bound."
    of_what = {"1": "", "2": "a cycle time of ", "E": "stations × cycle time of "}[balance.question.type]
    gap = percent(1 - solved.lower_bound / value)
    return f"The proved bound is {of_what}{bound_in_words(line, solved)}: a gap of {gap}."
