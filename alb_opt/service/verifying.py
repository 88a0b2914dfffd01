"""Re-checking a stored result, by itself or against a line or a product. This runs in a worker process."""

import base64
import json

from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.reading import is_product_bytes
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.line_json import mapping_among
from alb_opt.formats.files import parse_json
from alb_opt.service.bodies import Body
from alb_opt.service.intake import take_line, take_product
from alb_opt.service.schemas.requests import VERIFY
from alb_opt.verifying import verify

REPLAY_SECONDS = 90
"""Within a clerk's time, so that a longer proof gets an answer that says how far the replay came."""


def verify_body(body: Body, memory_limit: float) -> str:
    """The verification, as JSON text."""
    options = body.options(*VERIFY)
    proof = options.get("proof")
    if body.is_form:
        is_product = "file" in options and is_product_bytes(options["file"])
        document = parse_json(options["result"], body.filename("result"))
    else:
        is_product = "product" in options
        document = options["result"]
        if is_product and "line" in options:
            raise InputError("give either the 'line' or the 'product' that the result answers, not both")
        try:
            proof = None if proof is None else base64.b64decode(proof, validate=True)
        except ValueError:
            raise InputError("'proof' must be the proof file in base64") from None
    subject: Line | Product | None = None
    reading = sorted(options.keys() - {"strict", "proof", "result", "file", "line", "product"})
    if is_product:
        subject = take_product(body, options)[0]
    elif options.keys() & {"file", "line"}:
        if body.is_form and set(reading) <= {"precedence"}:
            options["mapping"] = mapping_among(document)
        subject = take_line(body, options)
    elif reading:
        raise InputError(f"{reading[0]!r} says how to read a file, and only a result is given")
    strict = options.get("strict", False)
    verification = verify(
        subject, document, strict=strict, proof=proof, time_limit=REPLAY_SECONDS, memory_limit=memory_limit
    )
    return json.dumps(verification.to_dict())
