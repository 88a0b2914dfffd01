"""Submitting, following, cancelling and deleting jobs."""

import json
import time
from collections.abc import AsyncIterator
from typing import Annotated

import anyio
from fastapi import APIRouter, Query, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from alb_opt.service.intake import Admitted, admit, admit_filing
from alb_opt.service.refusals import RefusalError, Responses, documented, found
from alb_opt.service.routes.plumbing import MEDIA_TYPES, RawBody, Service, json_text, one_of, takes
from alb_opt.service.runtime import Runtime
from alb_opt.service.schemas.answers import Accepted, JobList, JobStatus, JobSummary, Progress, State
from alb_opt.service.schemas.requests import JOBS, Filing, Takes
from alb_opt.service.store import OPEN_STATES, Job
from alb_opt.service.supervisor import Outcome
from alb_opt.service.work import with_earlier_bound

POLL_SECONDS = 0.1
CANCEL_WAIT_SECONDS = 2
KEEP_ALIVE_SECONDS = 15
_REQUEST = one_of(kind.json for kind in JOBS.values())
_EVENT = {
    "type": "object",
    "required": ["event", "data"],
    "properties": {
        "event": {"enum": ["progress", "state"]},
        "data": {
            "type": "string",
            "contentMediaType": MEDIA_TYPES["json"],
            "contentSchema": one_of([Progress, JobStatus])["schema"],
        },
    },
}
_EVENTS: Responses = {200: {"content": {"text/event-stream": {"schema": _EVENT}}}}

router = APIRouter(prefix="/jobs", tags=["Jobs"])


@router.post("", status_code=202, **takes(*JOBS.values(), refusals=[429]))
async def submit_job(service: Service, body: RawBody, response: Response) -> Accepted:
    """Balance a line, trace its fuzzy frontier, or sequence a product. The job is on disk before this answers.

    In a form, lists and mappings are written as JSON.
    """
    limits = service.settings.limits
    admitted = await service.by_a_clerk(admit, body, limits)
    outcome = None
    if admitted.bound_from is not None:
        earlier = await run_in_threadpool(service.store.get, admitted.bound_from)
        if earlier and earlier.result:
            outcome = await service.by_a_clerk(with_earlier_bound, admitted.request, earlier.result)
    id = await run_in_threadpool(_enqueue, service, admitted, outcome)
    if id is None:
        raise RefusalError(429, f"the queue is at its cap of {limits.max_queue} jobs; try later", {"Retry-After": "5"})
    response.headers["Location"] = f"/v1/jobs/{id}"
    return Accepted(id=id)


@router.get("", responses=documented(422))
def list_jobs(
    service: Service,
    state: State | None = None,
    line_id: Annotated[
        str | None, Query(description="Only this line's scenarios; if empty, the jobs of no line.")
    ] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> JobList:
    """The jobs, without their results."""
    return JobList(jobs=[*service.store.newest(state, limit, offset, line_id)], counts=service.store.counts())


@router.get("/{id}", response_model=JobStatus, responses=documented(404, 422))
async def get_job(service: Service, id: str) -> Response:
    """The job's state, and its result once it has one."""
    # Reading one row takes less time than handing it to a thread, and never waits for a write.
    return json_text(_status(service, found(service.store.get(id))))


@router.get(
    "/{id}/request",
    response_class=Response,
    responses={200: {"content": {MEDIA_TYPES["json"]: _REQUEST}}} | documented(404, 422),
)
def get_request(service: Service, id: str) -> Response:
    """What the job was asked, as a body that can be changed and submitted again."""
    return json_text(found(service.store.request(id)))


@router.patch("/{id}", **takes(Takes(Filing), refusals=[404]))
async def file_job(service: Service, id: str, body: RawBody) -> JobSummary:
    """Name the job as a scenario, or put it under a saved line. What is left out stays as it is."""
    await run_in_threadpool(service.store.file, id, *await service.by_a_clerk(admit_filing, body))
    return await fetch(service, id)


@router.post("/{id}/cancel", response_model=JobStatus, responses=documented(404, 422))
async def cancel_job(service: Service, id: str) -> Response:
    """Stop the job and keep its best answer so far. This waits up to 2 s for that. An ended job is left alone."""
    await run_in_threadpool(service.store.cancel, id)
    await run_in_threadpool(service.supervisor.stop, id)
    deadline = time.monotonic() + CANCEL_WAIT_SECONDS
    while (job := await fetch(service, id)).state in OPEN_STATES and time.monotonic() < deadline:
        await anyio.sleep(POLL_SECONDS)
    return json_text(_status(service, job))


@router.delete("/{id}", status_code=204, response_class=Response, responses=documented(404, 422))
def delete_job(service: Service, id: str) -> None:
    """Remove the job, its input and its result. A running job is stopped."""
    found(service.store.delete(id) or None)
    service.supervisor.stop(id)


@router.get("/{id}/events", response_class=Response, responses=_EVENTS | documented(404, 422))
async def follow_job(service: Service, id: str) -> Response:
    """Server-sent events, until the job ends.

    A `progress` event holds a Progress, from the job's first on. A `state` event holds a JobStatus; the last one has
    the result.
    """
    await fetch(service, id)
    return StreamingResponse(_events(service, id), media_type="text/event-stream", headers={"X-Accel-Buffering": "no"})


async def fetch(service: Runtime, id: str) -> Job:
    return found(await run_in_threadpool(service.store.get, id))


def _enqueue(service: Runtime, job: Admitted, outcome: Outcome | None) -> str | None:
    id = service.store.add(
        *(job.kind, job.name, job.request, service.settings.limits.max_queue),
        line_id=job.line_id,
        scenario=job.scenario,
        answer=outcome and (outcome.result, outcome.headline),
    )
    service.supervisor.wake()
    return id


def _status(service: Runtime, job: Job) -> str:
    """The stored result is spliced in as text: parsing a large one would hold up other calls."""
    steps = service.supervisor.steps(job.id) if job.state == "running" else None
    head = json.dumps(job.model_dump(exclude={"result"}) | {"progress": steps[-1] if steps else None})
    return f'{head[:-1]}, "result": {job.result or "null"}}}'


async def _events(service: Runtime, id: str) -> AsyncIterator[str]:
    state, attempt, sent, spoke = None, 0, 0, time.monotonic()
    while not service.closing.is_set() and (job := await run_in_threadpool(service.store.get, id)):
        if job.attempts != attempt:
            attempt, sent = job.attempts, 0
        ended = job.state not in OPEN_STATES
        steps = json.loads(job.progress) if ended else service.supervisor.steps(id) or []
        news = [f"event: progress\ndata: {json.dumps(step)}\n\n" for step in steps if step["number"] > sent]
        sent = steps[-1]["number"] if steps else sent
        if job.state != state:
            state = job.state
            news.insert(len(news) if ended else 0, f"event: state\ndata: {_status(service, job)}\n\n")
        if news or time.monotonic() - spoke > KEEP_ALIVE_SECONDS:
            spoke = time.monotonic()
            yield "".join(news) or ": waiting\n\n"
        if ended:
            return
        await anyio.sleep(POLL_SECONDS)
