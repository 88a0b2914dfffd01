"""Lines that are kept between visits, with their scenarios."""

import secrets
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Path, Query, Response
from fastapi.concurrency import run_in_threadpool

from alb_opt.service.intake import admit_line
from alb_opt.service.refusals import RefusalError, documented, found
from alb_opt.service.routes.plumbing import RawBody, Service, json_text, takes
from alb_opt.service.saved_lines import SavedLines
from alb_opt.service.schemas.answers import Accepted, LineList, SavedLine
from alb_opt.service.schemas.requests import ID, LineToSave, Takes

router = APIRouter(prefix="/lines", tags=["Saved lines"])


@router.post("", status_code=201, **takes(Takes(LineToSave)))
async def save_line(service: Service, body: RawBody, response: Response) -> Accepted:
    """Keep a line. It may be unfinished, or have faults."""
    name, document = await service.by_a_clerk(admit_line, body)
    id = secrets.token_hex(12)
    await run_in_threadpool(SavedLines(service.store).add, id, name, document)
    response.headers["Location"] = f"/v1/lines/{id}"
    return Accepted(id=id)


@router.get("", responses=documented(422))
def list_lines(
    service: Service,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> LineList:
    """The saved lines, without their tasks."""
    return LineList(lines=SavedLines(service.store).newest(limit, offset))


@router.get("/{id}", response_model=SavedLine, responses=documented(404, 422))
def get_line(service: Service, id: str) -> Response:
    """A saved line. Its scenarios are at `/v1/jobs?line_id=`."""
    entry = found(SavedLines(service.store).get(id), "line")
    head = entry.model_dump_json(exclude={"about", "document"})
    return json_text(f"{head[:-1]}, {entry.document[1:]}")


@router.put("/{id}", status_code=204, response_class=Response, **takes(Takes(LineToSave), refusals=(404, 409)))
async def replace_line(
    service: Service,
    id: Annotated[str, Path(pattern=ID)],
    revision: Annotated[int, Query(ge=0, le=10**9)],
    body: RawBody,
) -> None:
    """Replace that revision of the line with the next. Each scenario keeps the tasks that it was solved for.

    Revision 0 starts a line under an id of your own, so that sending it twice makes no second one.
    """
    lines = SavedLines(service.store)
    name, document = await service.by_a_clerk(admit_line, body)
    write = partial(lines.replace, id, revision) if revision else partial(lines.add, id)
    if not await run_in_threadpool(write, name, document):
        latest = found(await run_in_threadpool(lines.get, id), "line").revision
        raise RefusalError(409, f"the line was changed elsewhere: it is at revision {latest}, not {revision}")


@router.delete("/{id}", status_code=204, response_class=Response, responses=documented(404, 422))
def delete_line(service: Service, id: str) -> None:
    """Remove the line and all its scenarios. Those that run are stopped."""
    lines = SavedLines(service.store)
    open_jobs = lines.open_jobs(id)
    found(lines.delete(id) or None, "line")
    for job in open_jobs:
        service.supervisor.stop(job)
