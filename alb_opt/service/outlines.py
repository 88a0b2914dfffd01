"""What the page shows while a job is being put together, and which of its choices the service would accept."""

import json
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import exact, shown
from alb_opt.core.line import Line, checked_demands
from alb_opt.core.question import Question
from alb_opt.core.timing import timing
from alb_opt.core.units import duration, seconds_in, with_unit
from alb_opt.rules import OPTIONS
from alb_opt.rules.shapes import LAYOUT, MINIMIZE, PARALLEL, WORKERS, WORKERS_PER_STATION
from alb_opt.service.bodies import Body
from alb_opt.service.intake import take_line
from alb_opt.service.schemas.requests import BalancingOptions, FuzzyOptions, Options, Outline, SweepOptions
from alb_opt.service.work import cycle_time_of, rehearse
from alb_opt.sweeps.result import range_ends

Request = Mapping[str, Any]
_MODELS: dict[str, type[Options]] = {"balancing": BalancingOptions, "sweep": SweepOptions, "fuzzy": FuzzyOptions}
_SHAPES = (LAYOUT.name, WORKERS_PER_STATION.name, PARALLEL.name)


def outline(body: Body) -> str:
    """As JSON text. The job need not be complete."""
    given = body.options(Outline)
    line = take_line(body, given)
    try:
        job = Body(json.dumps(given["job"] | {"kind": given["kind"]}).encode(), {}).options(_MODELS[given["kind"]])
        cause = refusal(line, job)
    except InputError as error:
        job, cause = {"kind": given["kind"]}, error.cause
    times = [*(job.get(name) for name in ("available_time", "breaks")), *_takts(job)]
    answer: dict[str, Any] = {
        "lacks_unit": line.time_unit is None and any(seconds_in(time) is not None for time in times),
        "refusal": cause,
        "refused": {},
    }
    with suppress(InputError):
        answer |= _figures(line, job, given.get("near"))
    with suppress(InputError):
        answer["takt"] = "" if job["kind"] == "sweep" else _takt_in_words(line, job)
    if not cause:
        reasons = {name: refusal(line, other) for name, other in _other_choices(job).items()}
        answer["refused"] = {name: reason for name, reason in reasons.items() if reason}
    return json.dumps(answer)


def refusal(line: Line, job: Request) -> str | None:
    try:
        rehearse(line, job)
    except InputError as error:
        return error.cause
    return None


def _longest(line: Line, question: Question) -> Fraction:
    return max(time for row in timing(line, question).binding.values() for time in row.values())


def _takts(job: Request) -> list[Any]:
    with suppress(InputError):
        return list(range_ends(job.get("cycle_time")))
    return [job.get("cycle_time")]


def _other_choices(job: Request) -> dict[str, Request]:
    """The job in each shape, and with each switch on."""
    return {
        **{layout: changed(job, LAYOUT.name, layout) for layout in LAYOUT.choices},
        **{option.name: changed(job, option.name, 2) for option in (WORKERS_PER_STATION, PARALLEL)},
        **{option.name: changed(job, option.name, True) for option in OPTIONS if option.kind == "switch"},
    }


def changed(job: Request, name: str, value: object) -> Request:
    """As the form changes it: a shape replaces the one before, and takes out what is for straight lines only."""
    if name not in _SHAPES:
        return {**job, name: value}
    dropped = {*_SHAPES, *(option.name for option in OPTIONS if name in option.excluded_by)}
    if value in ("straight", "u"):
        dropped |= {WORKERS.name, MINIMIZE.name}
    kind = "balancing" if job["kind"] == "fuzzy" and value != "straight" else job["kind"]
    rest = {key: entry for key, entry in job.items() if key not in dropped}
    if "workers" in job and "workers" not in rest:
        rest.setdefault("stations", job["workers"])
    return rest | {name: value, "kind": kind}


def _figures(line: Line, job: Request, near: str | None) -> dict[str, Any]:
    demands = checked_demands(job.get("demands") or line.demands, line.models)
    question = Question(demands=demands, alpha=None if job.get("alpha") is None else exact(job["alpha"], "α"))
    # A range to start from: around the takt if there is one, or else from the longest task to twice that.
    ends = [_longest(line, question) * factor for factor in (1, 2)]
    with suppress(InputError):
        ends = [duration(near, line.time_unit, "the takt") * Fraction(quarters, 4) for quarters in (3, 5)]
    together = sum(demands.values(), Fraction(0))
    mix = f"Together {shown(together)}." if together else ""
    if together and "demand" in job and (total := exact(job["demand"], "the demand")) != together:
        shares = ", ".join(f"{shown(demand * total / together, 1)} of {model}" for model, demand in demands.items())
        mix = f"These add up to {shown(together)}, so they set the mix: {shown(total)} per shift are {shares}."
    return {
        "total_work": with_unit(timing(line, question).total_work, line.time_unit),
        "range": [float(f"{float(end):.3g}") for end in ends],
        "demand": shown(together) if together else "",
        "mix": mix,
    }


def _takt_in_words(line: Line, job: Request) -> str:
    """Nothing where it would only repeat what was typed."""
    planned, _ = cycle_time_of(line, job)
    takt, _ = cycle_time_of(line, {name: value for name, value in job.items() if name != "utilization"})
    if takt is None or planned is None:
        return ""
    words = f"That is a takt of {with_unit(takt, line.time_unit)}"
    if planned != takt:
        return f"{words}, planned at {with_unit(planned, line.time_unit)}."
    return f"{words}." if "available_time" in job or seconds_in(job.get("cycle_time")) is not None else ""
