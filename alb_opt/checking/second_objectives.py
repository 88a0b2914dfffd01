"""A balance's second objectives: their true values, and what can be confirmed of their bounds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import get_args

from alb_opt.checking.balance import TaskLists, moves_from_today
from alb_opt.checking.claims import Document, Findings, exceeds, number_at, quoted, records_at, same
from alb_opt.checking.effort import Effort
from alb_opt.checking.optimality import least_meant
from alb_opt.checking.shapes.base import Shape
from alb_opt.core.errors import InputError
from alb_opt.core.exact import common_unit, shown
from alb_opt.core.result import RefinementGoal
from alb_opt.core.station import load_of
from alb_opt.core.timing import Times, Timing
from alb_opt.core.work import StationWork

_GOALS = get_args(RefinementGoal)


def psi_of(times: Timing, stations: TaskLists) -> Fraction:
    """Thomopoulos's ψ: how far each model's loads lie from its mean load, summed over stations and models."""
    total = Fraction(0)
    for row in _model_rows(times):
        loads = [load_of(tasks, row) for tasks in stations]
        mean = sum(loads, Fraction(0)) / len(loads)
        total += sum(abs(load - mean) for load in loads)
    return total


def audit_second_objectives(
    shape: Shape, stations: Sequence[StationWork], document: Document, effort: Effort | None, found: Findings
) -> None:
    """Each bound is for the balances that keep the count, the cycle time and the goals before it."""
    records = records_at(document, "refinements")
    for record in records:
        if record.get("goal") not in _GOALS or record.get("status") not in ("optimal", "feasible"):
            goal, status = quoted(record.get("goal")), quoted(record.get("status"))
            raise InputError(f"a refinement has the goal {goal} and the status {status}")
    kept: dict[str, Fraction] = {}
    for record in sorted(records, key=lambda record: _GOALS.index(record["goal"])):
        goal = record["goal"]
        what, true = "psi" if goal == "smoothing" else f"the number of {goal}", _value(shape, stations, goal)
        found.expect(what, record.get("value"), true)
        bound = number_at(record, "lower_bound", "a refinement's ")
        if exceeds(bound, true):
            found.problems.append(f"the bound of {bound} on {what} is above its value of {shown(true)}")
        elif record["status"] == "optimal" and not same(bound, true):
            found.problems.append(f"{what} is called optimal, but its bound of {bound} is below its value")
        elif bound and effort and effort.strict and _is_confirmed(shape, stations, kept, goal, bound, effort):
            found.checked.append(f"{what} cannot be below {shown(bound)}")
        elif bound:
            found.unchecked.append(f"that {what} cannot be below {shown(bound)} rests on the engine's word")
        kept[goal] = true


def _value(shape: Shape, stations: Sequence[StationWork], goal: str) -> Fraction:
    tasks = [station.tasks for station in stations]
    if goal == "smoothing":
        return psi_of(shape.times, tasks)
    counts = {
        "moves": len(moves_from_today(shape.line, tasks)),
        "stations": len(stations),
        "workers": sum(map(shape.workers, stations)),
        "extra copies": sum((station.copies or 1) - 1 for station in stations),
    }
    return Fraction(counts[goal])


def _is_confirmed(
    shape: Shape, stations: Sequence[StationWork], kept: Mapping[str, Fraction], goal: str, bound: float, effort: Effort
) -> bool:
    from alb_opt.checking.enumeration.balances import Caps, rules_out

    question, rows = shape.question, _model_rows(shape.times)
    count = question.station_range[1] if question.type == "2" and question.station_range else shape.count(stations)
    step = Fraction(1)
    if goal == "smoothing":
        if question.shape != "straight":
            return False
        step = 2 * common_unit(time for row in rows for time in row.values()) / count
    least = least_meant(bound, step, _value(shape, stations, goal))
    if goal == "smoothing" and least <= sum(_least_psi(row, count) for row in rows):
        return True
    most = {question.counted: Fraction(count), **kept, goal: least - step}
    whole = {name: math.floor(value) for name, value in most.items()}
    caps = Caps(whole.get("stations"), whole.get("extra copies"), most.get("smoothing"))
    question = replace(question, max_moves=whole.get("moves", question.max_moves))
    if "workers" in most and question.counted != "workers":
        asked = {"minimize": "workers"} if question.type == "1" else {"workers": whole["workers"]}
        question = replace(question, **asked)
    return rules_out(
        shape.line, question, shape.times, whole[question.counted], shape.cycle_time(stations), effort, caps
    )


def _least_psi(row: Times, stations: int) -> Fraction:
    """Whole loads cannot all equal a mean that is not whole, and a task above the mean overfills its station."""
    unit, total = common_unit(row.values()), load_of(row, row)
    above = total / unit % stations
    too_long = sum(max(Fraction(0), time - total / stations) for time in row.values())
    return 2 * max(unit * above * (stations - above) / stations, Fraction(too_long))


def _model_rows(times: Timing) -> list[Times]:
    return list(times.by_model.values()) or [times.mean]
