"""From a job's request to a call of the library. This runs in a worker process."""

import io
import json
import threading
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

import alb_opt
from alb_opt.assembly_plans.limits import LIMITS
from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.result import SequenceResult
from alb_opt.balancing.methods import require_shape
from alb_opt.balancing.own_balance import INVALID, first_objective_only, own_result
from alb_opt.checking.given import todays_work
from alb_opt.core.asked import under_its_rules
from alb_opt.core.budget import Budget
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line, checked_demands, with_noise
from alb_opt.core.notes import stored_notes, warning
from alb_opt.core.question import Question, ask, fingerprint_under
from alb_opt.core.result import Result
from alb_opt.core.takt import Pace
from alb_opt.core.units import duration
from alb_opt.rules import OPTIONS
from alb_opt.rules.extra_workers import extra_head_count
from alb_opt.service.headlines import headline
from alb_opt.service.pins import pinned, pins_in_words
from alb_opt.service.supervisor import Outcome
from alb_opt.sweeps.result import Sweep, cycle_time_range, range_ends
from alb_opt.sweeps.solving.answer import Sweeper
from alb_opt.workers.child import Watch

_PACE = ("available_time", "demand", "breaks", "utilization")
_NOT_KEYWORDS = ("kind", "name", "notes", "line", "product", "balance", "proof", "pins", "mapping", *_PACE)
_FUNCTIONS = {"balancing": "solve", "sweep": "sweep", "fuzzy": "fuzzy", "sequence": "sequence"}


def work(stored: str, watch: Watch, *, memory_limit: float) -> Outcome:
    request = json.loads(stored)
    subject = subject_of(request)
    running: dict[str, Any] = {"memory_limit": memory_limit, "progress": watch.progress, "stop": watch.stop}
    if request.get("proof"):
        running["proof"] = io.BytesIO()
    outcome = _worked(subject, request, running)
    return outcome._replace(proof=running["proof"].getvalue()) if "proof" in running else outcome


def _worked(subject: Line | Product, request: Mapping[str, Any], running: dict[str, Any]) -> Outcome:
    if isinstance(subject, Line) and "balance" in request:
        bounding: dict[str, Any] = keywords(subject, request) | {"fewest_moves": False, "smooth": False}
        solved = alb_opt.solve(subject, **bounding | running)
        return _outcome(subject, request, own_result(subject, given_balance(subject, request), solved))
    return _outcome(subject, request, _answer(subject, request, **running))


def with_earlier_bound(stored: str, earlier: str) -> Outcome | None:
    """The outcome of a request with a `balance`, if the earlier result is for the same line and question."""
    request = json.loads(stored)
    line = subject_of(request)
    if not isinstance(line, Line) or request.get("proof"):
        return None
    if (solved := same_answer(line, question_of(line, request), earlier)) is None:
        return None
    # A proof file stays with the job that wrote it.
    bound = replace(solved, proof=replace(solved.proof, replayable=None))
    return _outcome(line, request, own_result(line, given_balance(line, request), bound))


def same_answer(line: Line, question: Question, earlier: str) -> Result | None:
    """The part of an earlier result whose bound holds for this line and question."""
    for solved in _plain_results(json.loads(earlier)):
        is_same_question = first_objective_only(question) == first_objective_only(solved.question)
        if is_same_question and solved.fingerprint == fingerprint_under(line, question):
            return solved
    return None


def question_of(line: Line, request: Mapping[str, Any]) -> Question:
    return _question(line, keywords(line, request))


def _question(line: Line, given: Mapping[str, Any]) -> Question:
    options = {option.name: given.get(option.name) for option in OPTIONS}
    return ask(line, **options | under_its_rules(line, options, "solve")[1])


def _plain_results(document: Mapping[str, Any]) -> list[Result]:
    if document["type"] == "sweep":
        return [step.result for step in Sweep.from_dict(document).steps]
    is_plain = "stations" in document and "frontier" not in document and document["status"] != INVALID
    return [Result.from_dict(document)] if is_plain else []


def given_balance(line: Line, request: Mapping[str, Any]) -> list[Any]:
    return todays_work(line) if request["balance"] == "today" else list(request["balance"])


def _outcome(subject: Line | Product, request: Mapping[str, Any], result: Result | Sweep | SequenceResult) -> Outcome:
    on_pace = cycle_time_of(subject, request)[1] if isinstance(subject, Line) and isinstance(result, Result) else []
    pins = (
        [warning(pins_in_words(subject, request["pins"]))] if isinstance(subject, Line) and request.get("pins") else []
    )
    notes = tuple(dict.fromkeys((*pins, *stored_notes(request.get("notes", ())), *on_pace, *result.notes)))
    return Outcome(json.dumps(replace(result, notes=notes).to_dict()), headline(result, subject))


def subject_of(request: Mapping[str, Any]) -> Line | Product:
    """The line or product of a stored request, under the job's name."""
    if "product" in request:
        return alb_opt.read_product({**request["product"], "name": request["name"]})
    # Only a request stored up to release 1.1.0 has float noise, and its result is for those very numbers.
    line = with_noise(alb_opt.read(request["line"]))
    # The notes worth keeping are those on the user's own file, not on our copy of it.
    return pinned(line.replace(name=request["name"], notes=(), mapping=request.get("mapping")), request.get("pins", {}))


def rehearse(subject: Line | Product, options: Mapping[str, Any]) -> None:
    """Raises the InputError that the job would."""
    if isinstance(subject, Line) and options["kind"] == "sweep":
        given = keywords(subject, options)
        shortest, given["cycle_time"] = cycle_time_range(given["cycle_time"])
        question = _question(subject, given)
        Sweeper(subject, question, shortest, given.get("method", "auto"), Budget())
        return
    is_unusual = options.get("method", "auto") != "auto" or bool(options.keys() & {"initial", "best"})
    if isinstance(subject, Line):
        question = question_of(subject, options)
        extra_head_count(subject, question)
        require_shape("auto", question.shape, question.fewest_moves)
        is_unusual |= question.shape != "straight" and options["kind"] == "fuzzy"
    else:
        subject.check_objective(options.get("minimize", "time"))
        subject.limits.overridden({name: options.get(f"max_{name}") for name in LIMITS})
    if is_unusual:
        # Only the library knows which rules a method refuses. Stopped before it starts, it says so at little cost.
        stopped = threading.Event()
        stopped.set()
        _answer(subject, options, stop=stopped)


def keywords(subject: Line | Product, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options as the library takes them."""
    given = {name: value for name, value in options.items() if name not in _NOT_KEYWORDS}
    for name in (option.name for option in OPTIONS if option.kind == "range"):
        if isinstance(text := given.get(name), str) and ".." in text:
            given[name] = text.split("..")
    if isinstance(subject, Line) and options.get("kind") == "sweep":
        ends = range_ends(options["cycle_time"])
        given["cycle_time"] = [duration(end, subject.time_unit, "the cycle time") for end in ends]
    elif isinstance(subject, Line):
        given["cycle_time"], _ = cycle_time_of(subject, options)
    return given


def cycle_time_of(line: Line, options: Mapping[str, Any]) -> tuple[Fraction | None, list[str]]:
    """The cycle time that the options give, if any, and notes on how it came about."""
    demands = checked_demands(options.get("demands") or line.demands, line.models)
    if options.keys() & {"available_time", "demand"}:
        if "cycle_time" in options:
            raise InputError("give cycle_time, or available_time with demand, but not both")
        if "available_time" not in options or not ("demand" in options or demands):
            raise InputError("available_time and demand go together")
    typed: dict[str, Any] = {name: options.get(name) for name in ("cycle_time", *_PACE)}
    return Pace(**typed, unit=line.time_unit).worked_out(demands, line.cycle_time)


def _answer(subject: Line | Product, options: Mapping[str, Any], **running: Any) -> Result | Sweep | SequenceResult:
    function = getattr(alb_opt, _FUNCTIONS[options["kind"]])
    result: Result | Sweep | SequenceResult = function(subject, **keywords(subject, options), **running)
    return result
