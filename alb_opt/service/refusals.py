"""Every request that is not served gets the same kind of answer: a status, and a sentence that says why."""

import json
import sqlite3
from collections.abc import Mapping
from typing import Any, TypeVar

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import compile_path

from alb_opt.core.errors import AlbOptError, InputError
from alb_opt.workers.pool import OverrunError

MEANINGS = {
    400: "The body is not well formed.",
    401: "The token is missing or wrong.",
    403: "The request came from another site's page, or under a foreign host name.",
    404: "There is no such thing.",
    409: "The job has nothing to give yet, or the line was changed elsewhere.",
    413: "The body is larger than the limit.",
    422: "The input cannot be used, or passes a cap.",
    429: "The queue is full. Retry-After says when to try again.",
    503: "The service cannot do this now: its disk is full, say.",
}
Responses = dict[int | str, dict[str, Any]]
Value = TypeVar("Value")


class Refusal(BaseModel):
    detail: str = Field(description="The file, the row and the cause, in one sentence.")
    file: str | None = None
    row: int | None = Field(None, description="The row of the file, or the task's place in a JSON list, from 1.")
    questions: list[dict[str, Any]] = Field(
        [], description="What the file leaves open, as in a preview. The form's field `answers` settles them."
    )


class RefusalError(HTTPException):
    def response(self) -> Response:
        return _refuse(self.status_code, self.detail, self.headers)


def found(value: Value | None, what: str = "job") -> Value:
    if value is None:
        raise RefusalError(404, f"there is no such {what}; it may have been deleted")
    return value


def documented(*statuses: int) -> Responses:
    """A route's refusals, for the OpenAPI description."""
    return {status: {"model": Refusal, "description": MEANINGS[status]} for status in statuses}


def handle_errors(app: FastAPI) -> None:
    for kind in (HTTPException, RequestValidationError, AlbOptError, sqlite3.Error, ClientDisconnect):
        app.add_exception_handler(kind, _explain)


async def _explain(request: Request, error: Exception) -> Response:
    match error:
        case HTTPException(status_code=405):
            return _refuse(405, error.detail, {"Allow": _allowed_methods(request)})
        case HTTPException():
            return _refuse(error.status_code, error.detail, error.headers)
        case InputError():
            asked = {"questions": [question.to_dict() for question in error.questions]} if error.questions else {}
            return _refuse(422, str(error), None, file=error.file, row=error.row, **asked)
        case RequestValidationError():
            first = error.errors()[0]
            return _refuse(422, f"{first['loc'][-1]}: {first['msg']}")
        case OverrunError():
            return _refuse(422, f"the input is too much for the service: {error}")
        case ClientDisconnect():
            return _refuse(400, "the body ended early")
        case sqlite3.IntegrityError() if error.sqlite_errorcode == sqlite3.SQLITE_CONSTRAINT_FOREIGNKEY:
            return _refuse(422, "line_id: there is no such line; it may have been deleted")
        case sqlite3.Error():
            return _refuse(503, f"the job database cannot be used: {error}")
        case _:
            return _refuse(503, str(error))


def _allowed_methods(request: Request) -> str:
    """Starlette knows only those of the first route that has the path."""
    paths = request.app.openapi()["paths"]
    matching = (methods for path, methods in paths.items() if compile_path(path)[0].match(request.url.path))
    return ", ".join(next(matching, ["get"])).upper()


def _refuse(status: int, detail: str, headers: Mapping[str, str] | None = None, **more: Any) -> Response:
    # Escaped to ASCII, because the detail may quote input that is not valid Unicode.
    body = json.dumps({"detail": detail, "file": None, "row": None, **more})
    return Response(body, status, headers, "application/json")
