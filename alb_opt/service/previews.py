"""How an upload is read, for the user to confirm or correct. This runs in a worker process."""

import json
from pathlib import Path
from typing import Any

from alb_opt.assembly_plans.reading import is_product_bytes, read_product_bytes
from alb_opt.core.line_json import is_own_format, line_from_dict, line_to_dict
from alb_opt.core.sizes import MAX_STATIONS
from alb_opt.core.station_labels import checked_labels, labels_for
from alb_opt.formats.drafts import TypedCells
from alb_opt.formats.faults import faults_of
from alb_opt.formats.files import parse_json
from alb_opt.formats.preview import Preview, preview
from alb_opt.service.bodies import Body
from alb_opt.service.intake import reader_options
from alb_opt.service.schemas.requests import PREVIEW


def preview_upload(body: Body) -> str:
    """As JSON text."""
    options, product = body.options(*PREVIEW), None
    data, filename = options.get("file"), body.filename("file")
    if data is None:
        shown, name = _of_typed_cells(options["line"]), options["line"].get("name") or ""
    elif is_product_bytes(data):
        read, product = read_product_bytes(data, filename), parse_json(data, filename)
        shown, name = Preview(notes=list(read.notes)), read.name
    else:
        shown = preview(data, filename, **reader_options(body, options))
        name = Path(filename).stem if shown.line is None else shown.line.name
    line = None if shown.line is None else line_to_dict(shown.line)
    draft = None if line else shown.draft
    faults = [] if draft is None else [fault._asdict() for fault in faults_of(draft)]
    answer = {"name": name, "line": line, "product": product, "draft": draft, "faults": faults}
    return json.dumps(shown.to_dict() | answer | {"station_labels": _labels_in_use(line or draft or {"tasks": []})})


def _of_typed_cells(document: dict[str, Any]) -> Preview:
    document = TypedCells(document).understood() if is_own_format(document) else document
    if faults := faults_of(document):
        return Preview(draft=document, error=faults[0].message)
    return Preview(line=line_from_dict(document))


def _labels_in_use(document: dict[str, Any]) -> dict[int, str]:
    """With those of the stations that the tasks name beyond the labelled ones."""
    known = checked_labels(document.get("station_labels") or {})
    cells = (task.get(column) for task in document["tasks"] for column in ("station", "allowed_stations"))
    named = (entry for cell in cells for entry in (cell if isinstance(cell, list) else [cell]))
    last = max((number for number in named if isinstance(number, int)), default=0)
    return dict(enumerate(labels_for(known, min(last, MAX_STATIONS)), 1)) if known else {}
