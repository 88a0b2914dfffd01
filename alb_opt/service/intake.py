"""Admitting a job: whatever is wrong with it is said now, and what is stored needs nothing but itself to run."""

import json
from typing import Any, NamedTuple

from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.reading import read_product, read_product_bytes
from alb_opt.checking.given import listed_stations
from alb_opt.core.budget import DEFAULT_TIME_LIMIT, default_threads
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line, in_unit
from alb_opt.core.line_json import line_to_dict
from alb_opt.core.units import symbol_of
from alb_opt.drawing.lettering import printable
from alb_opt.formats.files import parse_json
from alb_opt.formats.reading import read, read_bytes
from alb_opt.service.bodies import Body
from alb_opt.service.pins import pinned
from alb_opt.service.schemas.requests import JOBS, Filing, LineToSave, Upload
from alb_opt.service.settings import Limits
from alb_opt.service.work import given_balance, rehearse


class Admitted(NamedTuple):
    kind: str
    name: str
    request: str
    """A JSON body that asks for the same job again."""
    line_id: str | None
    scenario: str | None
    bound_from: str | None


def admit(body: Body, limits: Limits) -> Admitted:
    kind = body.entries.get("kind", "balancing")
    if not isinstance(kind, str) or kind not in JOBS:
        raise InputError(f"there is no kind of job {str(kind)[:40]!r}; choose from {', '.join(JOBS)}")
    options = {**body.options(*JOBS[kind]), "kind": kind}
    _apply_caps(options, limits)
    subject: Line | Product
    if kind == "sequence":
        subject, document = take_product(body, options)
        stored: dict[str, Any] = {"product": document}
    else:
        subject = take_line(body, options)
        stored = {"line": line_to_dict(subject), "notes": [*dict.fromkeys((*options.get("notes", ()), *subject.notes))]}
        if body.is_form and subject.mapping:
            stored["mapping"] = subject.mapping
        subject = pinned(subject, options.get("pins", {}))
    options["name"] = printable(options.get("name") or subject.name)[:200]
    # These name other entries of the database, which may be gone when the request is submitted again.
    line_id, scenario = _filing(options)
    bound_from = options.pop("bound_from", None)
    if isinstance(subject, Line) and "balance" in options:
        _take_balance(subject, options)
    elif bound_from is not None:
        raise InputError("bound_from goes with a balance")
    rehearse(subject, options)
    return Admitted(kind, options["name"], json.dumps(options | stored), line_id, scenario, bound_from)


def admit_line(body: Body) -> tuple[str, str]:
    """The name of a line to save, and the rest as JSON text. Its tasks need not make sense yet."""
    options = body.options(LineToSave)
    if about := options.pop("about", ""):
        options["about"] = printable(about)
    return printable(options.pop("name")), json.dumps({"notes": [], **options})


def admit_filing(body: Body) -> tuple[str | None, str | None]:
    return _filing(body.options(Filing))


def _filing(options: dict[str, Any]) -> tuple[str | None, str | None]:
    scenario = options.pop("scenario", None)
    return options.pop("line_id", None), scenario and printable(scenario)


def _take_balance(line: Line, options: dict[str, Any]) -> None:
    """With nothing else to go by, a balance is held against the shortest cycle time on as many stations."""
    if "initial" in options:
        raise InputError("give a balance to keep as it is, or an initial one to improve, but not both")
    stations = listed_stations(line, given_balance(line, options))
    if line.cycle_time is None and options.keys().isdisjoint(("cycle_time", "available_time", "stations", "workers")):
        options["stations"] = len(stations)


def take_line(body: Body, options: dict[str, Any]) -> Line:
    """Reads the line, and removes from `options` all that concerns reading it."""
    unit = options.pop("time_unit", None)
    if not body.is_form:
        return in_unit(_line_in_json(options.pop("line")), unit)
    reading = reader_options(body, options)
    return in_unit(read_bytes(options.pop("file"), body.filename("file"), **reading), unit)


def _line_in_json(document: dict[str, Any]) -> Line:
    """Without a `format`, it goes to the general reader, which knows nothing of these two fields of the schema.

    A program that lists no predecessors means none.
    """
    line = read(document, any_order=True)
    stated = {"time_unit": symbol_of(document.get("time_unit")), "station_labels": document.get("station_labels")}
    missing = {name: value for name, value in stated.items() if value and not getattr(line, name)}
    return line.replace(**missing) if missing else line


def reader_options(body: Body, options: dict[str, Any]) -> dict[str, Any]:
    arcs = options.pop("precedence", None)
    given = {name: options.pop(name) for name in Upload.model_fields if name != "file" and name in options}
    return given | {"precedence": None if arcs is None else (arcs, body.filename("precedence"))}


def take_product(body: Body, options: dict[str, Any]) -> tuple[Product, Any]:
    if not body.is_form:
        document = options.pop("product")
        return read_product(document), document
    data, filename = options.pop("file"), body.filename("file")
    return read_product_bytes(data, filename), parse_json(data, filename)


def _apply_caps(options: dict[str, Any], limits: Limits) -> None:
    if options.setdefault("time_limit", min(DEFAULT_TIME_LIMIT, limits.max_time_limit)) > limits.max_time_limit:
        raise InputError(f"the time limit is above this service's cap of {limits.max_time_limit:g} s")
    if options.setdefault("threads", min(default_threads(), limits.max_threads)) > limits.max_threads:
        raise InputError(f"the number of threads is above this service's cap of {limits.max_threads}")
