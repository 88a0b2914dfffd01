"""One pass over the document of a result or a bound: its balance, its figures and its status."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, get_args

from alb_opt.checking.balance import TaskLists, moves_from_today, violations
from alb_opt.checking.bound_audit import BoundAudit
from alb_opt.checking.claims import (
    Document,
    Findings,
    quoted,
    record_at,
    records_at,
    same,
)
from alb_opt.checking.effort import Effort
from alb_opt.checking.optimality import answer_in_words
from alb_opt.checking.questions import overrides, question_in_words, stored_question
from alb_opt.checking.second_objectives import audit_second_objectives
from alb_opt.checking.shapes import shape_of
from alb_opt.checking.verification import Verification
from alb_opt.core.errors import InputError, SolverError
from alb_opt.core.exact import plain, shown
from alb_opt.core.line import Line
from alb_opt.core.question import Question, fingerprint_under
from alb_opt.core.result import (
    Result,
    Status,
    line_efficiency,
    smoothness_index,
)
from alb_opt.core.station import Station
from alb_opt.core.timing import timing
from alb_opt.core.work import StationWork

Audit = Callable[[Line, Document, Findings, Effort | None], None]
_BALANCE_KEYS = ("objective", "gap", "efficiency", "balance_delay", "smoothness", "stations", "moves", "refinements")
"""What only a document with a balance can fill in."""


def verify_result(line: Line, document: Document, effort: Effort | None, further: Audit | None = None) -> Verification:
    """`further` checks what a kind of result adds to the ordinary entries, once those hold."""
    found = Findings()
    certified = None
    try:
        certified = _Audit(line, document, found, effort).run()
        if further and not found.problems:
            further(line, document, found, effort)
    except InputError as error:
        found.problems.append(f"the document is malformed: {error}")
    if found.problems:
        return found.refusal()
    return found.acceptance(document["status"], answer_in_words(document, "balance"), certified)


def require_true(
    line: Line, answer: Any, what: str, verify: Callable[[Line, Document, None], Verification] = verify_result
) -> None:
    """A solver's last step: nothing in its answer may be false. No proof is replayed, and no line is written out."""
    if problems := verify(line, replace(answer, line=None).to_dict(), None).problems:
        raise SolverError(f"the checker refused {what}: {problems[0]}")


class _Audit:
    """One pass over a document. An entry of the wrong form ends it with an InputError."""

    def __init__(self, line: Line, document: Document, found: Findings, effort: Effort | None) -> None:
        self.line = line
        self.document = document
        self.found = found
        self._fingerprint()
        self.question = stored_question(line, record_at(document, "question"))
        self.times = timing(line, self.question)
        self.shape = shape_of(line, self.question, self.times)
        found.question = question_in_words(self.question)
        found.overrides.extend(overrides(line, self.question, self.times))
        self.bounds = BoundAudit(line, self.question, self.times, self.shape, document, effort, found)

    def run(self) -> Fraction | None:
        """Returns the bound that was re-checked."""
        self._expect("type", self.question.type)
        for key, true in (("task_count", len(self.line.tasks)), ("total_work", self.times.total_work)):
            if self.document.get(key) is not None:
                self._expect(key, true)
        status = self.document.get("status")
        if status == "invalid":
            # The service keeps a user's own balance even if it breaks a rule. This names what it breaks.
            self.found.problems.append("the document itself says that its balance is not valid")
            self._balance()
            return None
        if not isinstance(status, str) or status not in get_args(Status):
            raise InputError(f"the status is unknown: {quoted(status)}")
        proved = None
        if status == "infeasible":
            self._no_balance(status)
            self.bounds.infeasibility()
        elif status == "unknown":
            self._no_balance(status)
            proved = self.bounds.claimed_bound().proved
        else:
            objective = self._balance()
            bound = self.bounds.claimed_bound(objective)
            proved = bound.proved
            if objective is not None:
                bound.audit_status(self.document, objective, "balance", self.found)
        self._verdict()
        return proved

    def _expect(self, key: str, true: object) -> None:
        if key in self.document:
            self.found.expect(key, self.document[key], true)

    def _fingerprint(self) -> None:
        if "fingerprint" not in self.document:
            raise InputError("it has no fingerprint of its line")
        question = Question.from_dict(record_at(self.document, "question"))
        if self.document["fingerprint"] == fingerprint_under(self.line, question):
            self.found.checked.append("the line is the one that was solved")
        else:
            self.found.problems.append("the line is not the one that was solved: its fingerprint differs")

    def _no_balance(self, status: str) -> None:
        for key in _BALANCE_KEYS:
            if self.document.get(key) not in (None, []):
                self.found.problems.append(f"the status is {status!r}, yet {key!r} is filled in")
        if self.document.get("cycle_time") is not None:
            self._expect("cycle_time", self.question.cycle_time)

    def _balance(self) -> Fraction | None:
        """Returns the true objective, or None if the balance is not valid."""
        records = records_at(self.document, "stations")
        stations = [_stored_work(record, number) for number, record in enumerate(records, 1)]
        if broken := violations(self.line, self.question, stations, self.times):
            self.found.problems.extend(violation.message for violation in broken)
            return None
        fewest = self.question.station_range[0] if self.question.station_range else 0
        if self.question.counted == "stations" and len(stations) < fewest:
            self.found.problems.append(
                f"it lists {len(stations)} stations, fewer than the {fewest} that were asked for"
            )
            return None
        stations = self.shape.completed(stations)
        cycle_time = self.shape.cycle_time(stations)
        objective = self.shape.objective(stations)
        self.found.expect("objective", self.document.get("objective"), objective)
        self.found.expect("cycle_time", self.document.get("cycle_time"), cycle_time)
        described = tuple(self.shape.describe(station, cycle_time) for station in stations)
        for number, (record, station) in enumerate(zip(records, described, strict=True), 1):
            self._station(number, record, station)
        self._figures(described, plain(cycle_time))
        self._expect("machines", self.shape.machines(stations))
        self._moves([station.tasks for station in stations])
        audit_second_objectives(self.shape, stations, self.document, self.bounds.effort, self.found)
        self.found.checked.append(
            f"the balance keeps every precedence and rule, with a station count of {len(stations)} "
            f"and a cycle time of {shown(cycle_time)}; its loads and figures are as stated"
        )
        return objective

    def _station(self, number: int, record: Document, station: Station) -> None:
        for key, default in (("load", None), ("model_loads", {}), ("overloads", {}), ("workers", 1)):
            self.found.expect(f"the {key} of station {number}", record.get(key, default), getattr(station, key))
        true = station.to_dict()
        for key in ("legs", "schedule", "copies"):
            self.found.expect(f"the {key} of station {number}", record.get(key), true.get(key))
        if "equipment" in record:
            self.found.expect(f"the equipment of station {number}", record["equipment"], list(station.equipment))
        zone = record.get("zone")
        # Several zones may suit a station, and the document may name any of them. A task with no zone suits all.
        zones_by_task = [zones for task in station.tasks if (zones := self.line.by_id[task].zones)]
        if zone is not None and not all(zone in zones for zones in zones_by_task):
            self.found.contradict(f"the zone of station {number}", zone, station.zone)

    def _figures(self, stations: tuple[Station, ...], cycle_time: float) -> None:
        efficiency = line_efficiency(stations, cycle_time)
        for key, true, scale in (
            ("efficiency", efficiency, 1),
            ("balance_delay", 1 - efficiency, 1),
            ("smoothness", smoothness_index(stations), cycle_time),
        ):
            self.found.expect_near(key, self.document.get(key, true), true, scale)

    def _moves(self, stations: TaskLists) -> None:
        stated = records_at(self.document, "moves")
        if not stated and self.question.max_moves is None and not self.question.fewest_moves:
            return
        true = {move.task: vars(move) for move in moves_from_today(self.line, stations)}
        stated_by_task = {str(move.get("task")): move for move in stated}
        listed_twice = len(stated_by_task) < len(stated)
        if listed_twice or not same(stated_by_task, true):
            self.found.problems.append(f"the list of moves is wrong: the balance makes {len(true)}")

    def _verdict(self) -> None:
        """Last, since only figures that hold can say what the verdict should be."""
        if "verdict" in self.document and not self.found.problems:
            # What says how the run went has no bearing on the verdict, and may be missing.
            figures = {"objective": None, "lower_bound": None, "cycle_time": None, "stations": [], **self.document}
            result = Result.from_dict(figures | {"method": "", "seconds": 0, "history": []})
            self.found.expect_verdict(self.document["verdict"], result.verdict)


def _task_ids(record: Document, number: int) -> list[str]:
    tasks = record.get("tasks")
    if not isinstance(tasks, list | tuple) or not all(isinstance(task, str) for task in tasks):
        raise InputError(f"the tasks of station {number} must be a list of ids in quotes")
    return list(tasks)


def _stored_work(record: Document, number: int) -> StationWork:
    return StationWork.from_dict({**record, "tasks": _task_ids(record, number)})
