"""Checks, charts and files, made by the library's own code. This runs in a worker process."""

import json
from collections.abc import Sequence
from typing import Any, Literal

from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.report.tree import tree_chart
from alb_opt.assembly_plans.result import SequenceResult
from alb_opt.balancing.own_balance import INVALID, NOT_VALID, InvalidBalance
from alb_opt.checking.fuzzy_score import fuzzy_score
from alb_opt.checking.given import listed_stations
from alb_opt.core.errors import InputError
from alb_opt.core.exact import plain
from alb_opt.core.line import Line
from alb_opt.core.line_json import line_entries
from alb_opt.core.progress import Progress
from alb_opt.core.question import Question, fingerprint_under
from alb_opt.core.result import Result
from alb_opt.drawing.marks import CHART_WIDTH, stacked
from alb_opt.drawing.svg import to_svg
from alb_opt.entry_points import check
from alb_opt.fuzzy_times.report.frontier import frontier_chart
from alb_opt.fuzzy_times.result import FuzzyResult
from alb_opt.report.balance import Balance
from alb_opt.report.charts.convergence_chart import convergence_chart, objective_name
from alb_opt.report.charts.floor_plan import floor_drawings
from alb_opt.report.charts.model_chart import model_drawings
from alb_opt.report.charts.precedence_chart import precedence_drawings
from alb_opt.report.charts.range_chart import range_chart
from alb_opt.report.charts.schedule_chart import schedule_drawings
from alb_opt.report.charts.station_chart import station_drawings
from alb_opt.report.given import render_own
from alb_opt.report.measures import measures_of
from alb_opt.saving import render_any
from alb_opt.service.bodies import Body
from alb_opt.service.intake import take_line
from alb_opt.service.schemas.requests import CHECK
from alb_opt.service.work import keywords, subject_of
from alb_opt.sweeps.report.chart import staircase_drawing
from alb_opt.sweeps.result import Sweep

Chart = Literal[
    "stations", "floor", "schedule", "precedence", "models", "ranges", "frontier", "tree", "convergence", "staircase"
]
_BALANCE_CHARTS = {
    "floor": floor_drawings,
    "schedule": schedule_drawings,
    "precedence": precedence_drawings,
    "models": model_drawings,
}
_RESULTS: dict[str, type[Result | Sweep | SequenceResult]] = {
    "sweep": Sweep,
    "balancing": Result,
    "fuzzy": FuzzyResult,
    "sequence": SequenceResult,
}


def assess(body: Body) -> str:
    """The check of a given balance, as JSON text."""
    options = body.options(*CHECK)
    any_order = options.get("any_order", False)
    line, charts = take_line(body, options), options.pop("charts", ())
    options.pop("any_order", None)
    if any_order and "stations" in options:
        options["stations"] = listed_stations(line, options["stations"], reorder=True)
    assessment = check(line, **keywords(line, options))
    balance = Balance.of(line, assessment.stations, question=assessment.question)
    return json.dumps(
        {
            **assessment.to_dict(),
            "notes": [note for note in assessment.notes if body.is_form or note not in line.notes],
            "times": {task: plain(time) for task, time in balance.times.mean.items()},
            "figures": measures_of(balance)._asdict(),
            "charts": {name: balance_chart(name, balance) for name in set(charts)},
        }
    )


def result_file(request: str, stored: str, format: str, title: str, step: int | None) -> tuple[bytes, str]:
    """The file and its name. A task table has no place for a verdict, so the name carries it."""
    asked, document = json.loads(request), _document(stored, step)
    subject = subject_of(asked | {"name": title})
    if asked.get("pins") and format in ("csv", "xlsx") and "steps" not in document:
        # These are read again as the line, so they get its own rules. The pins are told in a note.
        subject = subject_of(asked | {"name": title, "pins": {}})
        assert isinstance(subject, Line)
        document |= {"fingerprint": fingerprint_under(subject, _question_of(document)), **line_entries(subject)}
    is_invalid = document["status"] == INVALID
    if "balance" in asked and isinstance(subject, Line):
        data = render_own(subject, (InvalidBalance if is_invalid else Result).from_dict(document), format)
    else:
        data = render_any(subject, (Result if step else _RESULTS[asked["kind"]]).from_dict(document), format)
    what = f"step-{step}" if step else NOT_VALID if is_invalid else asked["kind"]
    return data, f"{title or 'line'}-{what}.{format}"


def _document(stored: str, step: int | None) -> dict[str, Any]:
    """The job's result, or that of one step of a sweep, with the notes on the whole."""
    document: dict[str, Any] = json.loads(stored)
    if step is None:
        return document
    steps = document["steps"] if document["type"] == "sweep" else []
    if step > len(steps):
        raise InputError(f"this job has no step {step} of a sweep")
    return {**steps[step - 1]["result"], "notes": document["notes"]}


def result_chart(request: str, stored: str, name: Chart, step: int | None = None, width: int = CHART_WIDTH) -> str:
    document = _document(stored, step)
    if document["type"] == "sweep":
        if name != "staircase":
            raise InputError(f"a sweep has no {name} chart; name one of its steps")
        return to_svg(staircase_drawing(Sweep.from_dict(document), json.loads(request)["line"].get("time_unit")))
    if name == "convergence":
        history = [Progress(*step) for step in document["history"]]
        is_sequence = "sequence" in document
        quantity = f"Total {document['minimize']}" if is_sequence else objective_name(_question_of(document))
        return convergence_chart(history, document["seconds"], quantity)
    if name == "tree" and "sequence" in document:
        return tree_chart(SequenceResult.from_dict(document).steps)
    if name == "frontier" and "frontier" in document:
        return frontier_chart(FuzzyResult.from_dict(document).frontier)
    line = subject_of(json.loads(request))
    if name in ("tree", "frontier", "staircase") or isinstance(line, Product):
        raise InputError(f"this kind of job has no {name} chart")
    return balance_chart(name, Balance.of_result(line, Result.from_dict(document)), width)


def _question_of(document: dict[str, Any]) -> Question:
    return Question.from_dict(document["question"])


def progress_chart(steps: Sequence[dict[str, Any]]) -> str:
    """The convergence chart of a job that is still running."""
    history = [Progress(step["seconds"], step["objective"], step["lower_bound"], step["source"]) for step in steps]
    return convergence_chart(history, quantity="")


def balance_chart(name: str, balance: Balance, width: int = CHART_WIDTH) -> str:
    # Ranges are of one worker's load against one cycle time.
    if name == "ranges" and balance.tasks and balance.question.most_workers == 1:
        score = fuzzy_score(balance.line, balance.question, balance.tasks, balance.cycle_time)
        return range_chart(score, float(balance.shown_cycle_time), balance.question)
    return to_svg(
        stacked(_BALANCE_CHARTS[name](balance) if name in _BALANCE_CHARTS else station_drawings(balance, width=width))
    )
