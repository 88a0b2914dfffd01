"""The files of a balance that the user brought, valid or not."""

from collections.abc import Sequence
from functools import cached_property

from alb_opt.balancing.own_balance import assessed_result, require_assessed_line
from alb_opt.checking.assessment import Assessment
from alb_opt.core.budget import Budget
from alb_opt.core.line import Line
from alb_opt.core.result import Result
from alb_opt.core.station import Station
from alb_opt.formats.writing import json_bytes
from alb_opt.report.outputs import render_result

BOUND_SECONDS = 2.0
"""Whoever asks for the report of a given balance does not expect to wait for a search."""


class GivenReports:
    """The bound that they show beside the balance is sought once, and only for a format that shows it."""

    def __init__(self, line: Line, assessment: Assessment, seconds: float = BOUND_SECONDS) -> None:
        require_assessed_line(line, assessment)
        self._line = line
        self._assessment = assessment
        self._seconds = seconds

    def render(self, format: str) -> bytes:
        if format == "json":
            return json_bytes(self._assessment.to_dict())
        return render_own(self._line, self._result, format)

    @cached_property
    def _result(self) -> Result:
        return assessed_result(self._line, self._assessment, Budget.start(self._seconds))


def render_own(line: Line, result: Result, format: str) -> bytes:
    return render_result(
        _in_working_order(line, result.stations) if format in ("csv", "xlsx") else line, result, format
    )


def _in_working_order(line: Line, stations: Sequence[Station]) -> Line:
    """A task table has no other way to keep the order that the user gave to a station's tasks."""
    place = {task: place for place, task in enumerate(task for station in stations for task in station.tasks)}
    return line.replace(tasks=sorted(line.tasks, key=lambda task: place.get(task.id, len(place))), notes=line.notes)
