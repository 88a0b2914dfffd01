"""A balance that the user made, as a result: their stations, untouched, beside a bound that a search has proved."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import Any

from alb_opt.balancing.answer import answer
from alb_opt.checking.assessment import Assessment, possible_efficiency
from alb_opt.checking.balance import moves_from_today, violations
from alb_opt.checking.given import listed_stations
from alb_opt.checking.results import require_true
from alb_opt.checking.shapes import shape_of
from alb_opt.core.budget import Budget
from alb_opt.core.errors import InputError
from alb_opt.core.exact import plain
from alb_opt.core.line import Line, require_line
from alb_opt.core.notes import is_saving, warning
from alb_opt.core.phrases import counted
from alb_opt.core.question import Question
from alb_opt.core.result import GIVEN, Result
from alb_opt.core.station import labelled, work_at
from alb_opt.core.timing import timing
from alb_opt.core.work import StationWork

INVALID = "invalid"
NOT_VALID = "not valid"
MOST_WARNINGS = 20


@dataclass(frozen=True, repr=False)
class InvalidBalance(Result):
    """It can be kept and printed, since a line may well run like this today. Every file of it says that it is."""

    violations: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def gap(self) -> None:
        return None

    @property
    def efficiency(self) -> float:
        return possible_efficiency(self.stations, self.cycle_time or 0, self.question)

    @property
    def verdict(self) -> str:
        return f"This balance is not valid: {counted(len(self.violations), 'violation')}."

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"violations": list(self.violations)}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "InvalidBalance":
        return cls.of(Result.from_dict(data), tuple(data["violations"]))

    @classmethod
    def of(cls, result: Result, broken: tuple[str, ...]) -> "InvalidBalance":
        entries = {entry.name: getattr(result, entry.name) for entry in fields(Result)}
        entries["status"] = INVALID
        return cls(**entries, violations=broken)


def first_objective_only(question: Question) -> Question:
    """Second objectives choose among balances. They bear neither on the bound nor on which balances are valid."""
    return replace(question, fewest_moves=False, smooth=False)


def assessed_result(line: Line, assessment: Assessment, budget: Budget) -> Result:
    """The balance that `check` judged, beside the best bound that the budget gives."""
    solved = answer(line, assessment.question, "auto", budget)
    solved = replace(solved, notes=tuple(dict.fromkeys((*assessment.notes, *solved.notes))))
    return own_result(line, list(assessment.stations), solved, tuple(map(str, assessment.violations)))


def require_assessed_line(line: Line, assessment: Assessment) -> None:
    """An assessment has no fingerprint. It is this line's if the line gives it the same loads and no other fault."""
    require_line(line)
    shape = shape_of(line, assessment.question, timing(line, assessment.question))
    given = [work_at(station) for station in assessment.stations]
    loads = [shape.describe(station, Fraction(assessment.cycle_time)).load for station in shape.completed(given)]
    is_broken = bool(violations(line, assessment.question, given, shape.times))
    if loads != [station.load for station in assessment.stations] or (is_broken and assessment.ok):
        raise InputError("the assessment belongs to another line, or to this one before it was changed")


def own_result(line: Line, given: list[Any], solved: Result, broken: tuple[str, ...] = ()) -> Result:
    """`solved` answers the same question for the same line. Only its bound and the proof of that are taken.

    `broken` is for violations that are known already, and that `given` may no longer show, such as an unknown task.
    """
    question = first_objective_only(solved.question)
    shape = shape_of(line, question, timing(line, question))
    stations = listed_stations(line, given)
    if question.station_range and question.counted == "stations":
        # A result lists every station that was asked for.
        stations += [StationWork(())] * (question.station_range[0] - len(stations))
    broken = broken or tuple(violation.message for violation in violations(line, question, stations, shape.times))
    stations = shape.completed(stations)
    cycle_time, objective = shape.cycle_time(stations), shape.objective(stations)
    # A stored bound is a float, which two different numbers may share. So it must meet the objective exactly.
    best = None if solved.lower_bound is None else Fraction(solved.lower_bound)
    if solved.status == "optimal":
        best = shape.objective(shape.completed([work_at(station) for station in solved.stations]))
    result = replace(
        solved,
        status="optimal" if objective == best else "feasible",
        objective=plain(objective),
        cycle_time=plain(cycle_time),
        stations=labelled(line, (shape.describe(station, cycle_time) for station in stations)),
        question=question,
        method=GIVEN,
        line=line,
        reason=None,
        conflict=(),
        moves=tuple(moves_from_today(line, [station.tasks for station in stations])),
        machines=shape.machines(stations),
        refinements=(),
        history=(),
        # What the solved balance saves against a straight line is not what this one saves.
        notes=tuple(note for note in solved.notes if not is_saving(note)),
    )
    if broken:
        return InvalidBalance.of(replace(result, notes=(*_warnings(broken), *result.notes)), broken)
    require_true(line, result, "the bound beside this balance")
    return result


def _warnings(broken: tuple[str, ...]) -> list[str]:
    listed = list(broken[:MOST_WARNINGS])
    if len(broken) > MOST_WARNINGS:
        listed.append(f"there are {len(broken) - MOST_WARNINGS:,} more violations, which the JSON lists")
    return [warning(text) for text in listed]
