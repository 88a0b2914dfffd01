"""What the routes share: the runtime, the raw body, and answers that are already JSON."""

from collections.abc import Iterable
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Depends, Query, Request, Response
from pydantic import BaseModel

from alb_opt.core.errors import InputError
from alb_opt.service.bodies import Body
from alb_opt.service.refusals import RefusalError, Responses, documented
from alb_opt.service.runtime import Runtime
from alb_opt.service.schemas.requests import Takes

ANY_FILE = "application/octet-stream"
MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "svg": "image/svg+xml",
    "html": "text/html",
}
FORM = "multipart/form-data"
BODIES: list[type[BaseModel]] = []
"""The models of the raw bodies, which FastAPI does not see."""
Width = Annotated[int, Query(ge=300, le=960, description="The pixels that the station chart is drawn for.")]


async def _runtime(request: Request) -> Runtime:
    runtime: Runtime = request.app.state.runtime
    return runtime


Service = Annotated[Runtime, Depends(_runtime)]


async def _body(request: Request, service: Service) -> Body:
    """Left unparsed, for a clerk. Whatever is not a form is taken for JSON."""
    if not request.headers.get("content-type", "").lower().startswith(FORM):
        return Body(await request.body(), {})
    content: dict[str, str | bytes] = {}
    filenames = {}
    try:
        form = await request.form(max_files=10, max_fields=100, max_part_size=service.settings.limits.max_body_bytes)
    except (ValueError, LookupError) as error:
        raise RefusalError(400, f"the form is not well formed: {error}") from None
    try:
        for name, value in form.multi_items():
            if name in content:
                raise InputError(f"the field {name[:40]!r} is given twice")
            content[name] = value if isinstance(value, str) else await value.read()
            if not isinstance(value, str) and value.filename:
                filenames[name] = value.filename
    finally:
        await form.close()
    return Body(content, filenames)


RawBody = Annotated[Body, Depends(_body)]


def one_of(models: Iterable[type[BaseModel]]) -> dict[str, Any]:
    references = [{"$ref": f"#/components/schemas/{model.__name__}"} for model in models]
    return {"schema": references[0] if len(references) == 1 else {"anyOf": references}}


def takes(*kinds: Takes, refusals: Iterable[int] = ()) -> dict[str, Any]:
    """The keywords that describe a route with a `RawBody`."""
    by_media = {MEDIA_TYPES["json"]: [kind.json for kind in kinds], FORM: [kind.form for kind in kinds if kind.form]}
    BODIES.extend(model for models in by_media.values() for model in models)
    content = {media: one_of(models) for media, models in by_media.items() if models}
    body = {"requestBody": {"required": True, "content": content}}
    return {"responses": documented(400, 413, 422, *refusals), "openapi_extra": body}


def gives(*media_types: str) -> Responses:
    """The OpenAPI description of an answer that is a file."""
    schemas = {media: {"type": "object" if media == MEDIA_TYPES["json"] else "string"} for media in media_types}
    return {200: {"content": {media: {"schema": schema} for media, schema in schemas.items()}}}


def json_text(text: str) -> Response:
    return Response(text, media_type=MEDIA_TYPES["json"])


def attachment(data: bytes, filename: str, media_type: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(filename, safe='')}"
    return Response(data, media_type=media_type, headers={"Content-Disposition": disposition})
