"""A job's result as a file or a chart."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.concurrency import run_in_threadpool

from alb_opt.drawing.marks import CHART_WIDTH
from alb_opt.service.refusals import RefusalError, documented, found
from alb_opt.service.rendering import Chart, progress_chart, result_chart, result_file
from alb_opt.service.routes.jobs import fetch
from alb_opt.service.routes.plumbing import ANY_FILE, MEDIA_TYPES, Service, Width, attachment, gives, json_text
from alb_opt.service.runtime import Runtime
from alb_opt.service.store import Job
from alb_opt.service.summaries import job_summary

router = APIRouter(prefix="/jobs/{id}", tags=["Results"], default_response_class=Response)
_REFUSALS = documented(404, 409, 422)
Step = Annotated[int | None, Query(ge=1, description="Of a sweep: this step's balance, counted from 1.")]


@router.get("/result.{format}", responses=gives(*MEDIA_TYPES.values()) | _REFUSALS)
async def download_result(
    service: Service, id: str, format: Literal["json", "csv", "xlsx", "html", "sheets.html", "svg"], step: Step = None
) -> Response:
    """The file that the command's `-o` writes. A sequence has no workbook; its CSV is a task table to balance."""
    job = await fetch(service, id)
    title = " - ".join(filter(None, (job.name, job.scenario)))
    data, name = await service.by_a_clerk(result_file, *await _request_and_result(service, job), format, title, step)
    return attachment(data, name, MEDIA_TYPES[format.rpartition(".")[2]])


@router.get("/summary", include_in_schema=False)
async def summarize(service: Service, id: str) -> Response:
    """It serves the page, and changes with it."""
    return json_text(
        await service.by_a_clerk(job_summary, *await _request_and_result(service, await fetch(service, id)))
    )


@router.get("/proof", responses=gives(ANY_FILE) | _REFUSALS)
async def download_proof(service: Service, id: str) -> Response:
    """The proof file of a job that was submitted with `proof`, for `POST /v1/verify` or `alb-opt verify --proof`."""
    job = await fetch(service, id)
    await _request_and_result(service, job)
    if (proof := await run_in_threadpool(service.store.proof, id)) is None:
        raise RefusalError(409, "the job has no proof file: submit it again with 'proof'")
    return attachment(proof, f"{job.name or 'line'}.proof", ANY_FILE)


@router.get("/charts/{name}", responses=gives(MEDIA_TYPES["svg"]) | _REFUSALS)
async def get_chart(service: Service, id: str, name: Chart, step: Step = None, width: Width = CHART_WIDTH) -> Response:
    """One chart of the report. `convergence` can be had while the job runs."""
    steps = service.supervisor.steps(id)
    job = await fetch(service, id)
    if name == "convergence" and job.state == "running":
        svg = await service.by_a_clerk(progress_chart, steps or [])
    else:
        svg = await service.by_a_clerk(result_chart, *await _request_and_result(service, job), name, step, width)
    return Response(svg, media_type=MEDIA_TYPES["svg"])


async def _request_and_result(service: Runtime, job: Job) -> tuple[str, str]:
    if job.result is None:
        raise RefusalError(409, f"the job has no result: its state is {job.state}")
    return found(await run_in_threadpool(service.store.request, job.id)), job.result
