"""How an upload is read, for the user to confirm or correct. This runs in a worker process."""

import json
from pathlib import Path
from typing import Any

from alb_opt.core.line_json import is_own_format, line_from_dict, line_to_dict
from alb_opt.core.sizes import MAX_STATIONS
from alb_opt.core.station_labels import checked_labels, labels_for
from alb_opt.formats.drafts import TypedCells
from alb_opt.formats.faults import faults_of
from alb_opt.formats.files import parse_json
from alb_opt.formats.preview import Preview, preview
from alb_opt.formats.product import is_product_bytes, read_product_bytes
from alb_opt.service.bodies import Body
from alb_opt.service.intake import reader_options
from alb_opt.service.schemas.requests import Draft, Upload


def preview_upload(body: Body) -> str:
    """As JSON text."""
    if not body.is_form:
        return _preview_line(body.options(Draft, Draft)["line"])
    options = body.options(Upload, Upload)
    data, filename = options["file"], body.filename("file")
    answer: dict[str, Any] = {"name": Path(filename).stem, "line": None, "product": None, "draft": None, "faults": []}
    if is_product_bytes(data):
        product = read_product_bytes(data, filename)
        shown = Preview(notes=list(product.notes))
        answer.update(name=product.name, product=parse_json(data, filename))
    else:
        shown = preview(data, filename, **reader_options(body, options))
        if shown.line is not None:
            answer.update(name=shown.line.name, line=line_to_dict(shown.line))
        elif shown.draft is not None:
            answer.update(draft=shown.draft, faults=[fault._asdict() for fault in faults_of(shown.draft)])
    return json.dumps(shown.to_dict() | answer)


def _preview_line(document: dict[str, Any]) -> str:
    document = TypedCells(document).understood() if is_own_format(document) else document
    faults = faults_of(document)
    line = None if faults else line_from_dict(document)
    answer = {
        "name": document.get("name") or "",
        "line": line and line_to_dict(line),
        "product": None,
        "draft": document if faults else None,
        "faults": [fault._asdict() for fault in faults],
        "station_labels": _labels_in_use(document),
    }
    return json.dumps(Preview(line=line, error=faults[0].message if faults else None).to_dict() | answer)


def _labels_in_use(document: dict[str, Any]) -> dict[int, str]:
    """With those of the stations that the tasks name beyond the labelled ones."""
    known = checked_labels(document.get("station_labels") or {})
    cells = (task.get(column) for task in document["tasks"] for column in ("station", "allowed_stations"))
    named = (entry for cell in cells for entry in (cell if isinstance(cell, list) else [cell]))
    last = max((number for number in named if isinstance(number, int)), default=0)
    return dict(enumerate(labels_for(known, min(last, MAX_STATIONS)), 1)) if known else {}
