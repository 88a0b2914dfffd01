"""What is answered at once, without a job."""

from typing import Annotated, Any

from fastapi import APIRouter, Path, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel, Field

from alb_opt.drawing.marks import CHART_WIDTH
from alb_opt.formats.examples import example_names, example_path
from alb_opt.formats.template import template_workbook
from alb_opt.service.boards import judged_board
from alb_opt.service.outlines import outline
from alb_opt.service.previews import preview_upload
from alb_opt.service.refusals import RefusalError, documented
from alb_opt.service.rendering import assess
from alb_opt.service.routes.plumbing import (
    ANY_FILE,
    MEDIA_TYPES,
    RawBody,
    Service,
    Width,
    attachment,
    gives,
    json_text,
    takes,
)
from alb_opt.service.schemas.answers import Assessment, Preview, Verification
from alb_opt.service.schemas.requests import CHECK, PREVIEW, VERIFY, BalanceChart
from alb_opt.service.settings import Limits
from alb_opt.service.verifying import verify_body

# In the order shown, the easiest first: a title, a description, and a cycle time to try. Other files follow, by name.
EXAMPLES = {
    "fan.csv": ("Desk fan", "Nine tasks. A good first look.", 120),
    "mower.csv": ("Lawn mower", "The tutorial’s line: one of today’s stations is overloaded.", 60),
    "bicycle.csv": ("Bicycles", "Three models, zones, and a balance that runs today.", 120),
    "washer.csv": ("Washing machine", "A larger line, of a hundred tasks.", 180),
    "pump_cell.csv": ("Pump cell", "Twelve tasks, on which a U saves a station.", 70),
    "van.csv": ("Van trim line", "Two-sided: most tasks belong on the left or the right.", 120),
    "shirt.csv": ("Shirt", "Sewing, with machines, and parallel stations for the long seams.", 30),
    "kalender.csv": ("Estimated times", "Kalender’s line: a shortest and a longest time for each task.", 53),
    "pen.json": ("Click pen", "In which order should its parts go together?", None),
    "bowman.csv": ("Bowman’s line", "The textbook case, with eight tasks.", 20),
    "kilincci.csv": ("Kilincci’s line", "From the paper on balancing with Petri nets.", 35),
    "orbak.csv": ("Orbak’s line", "A published balance of 52 tasks, to judge and improve.", 680),
}
SHAPES: dict[str, dict[str, Any]] = {
    "pump_cell.csv": {"layout": "u"},
    "van.csv": {"layout": "two-sided"},
    "shirt.csv": {"parallel": 3},
}

router = APIRouter(tags=["Lines"])


class Example(BaseModel):
    name: str
    title: str
    description: str
    cycle_time: float | None = Field(description="One that suits it, where its file has none.")
    options: dict[str, Any] = Field(description="Those of the shape that it is meant for.")


class ExampleList(BaseModel):
    examples: list[Example]


@router.post("/check", response_model=Assessment, **takes(CHECK))
async def check_balance(service: Service, body: RawBody) -> Response:
    """Judge a given balance: its overloads, the precedences and rules that it breaks, and its efficiency."""
    return json_text(await service.by_a_clerk(assess, body))


@router.post("/verify", response_model=Verification, **takes(VERIFY))
async def verify_result(service: Service, body: RawBody) -> Response:
    """Re-check a stored result with no solver. `outcome` tells one that is false from one that is only unchecked."""
    return json_text(await service.by_a_clerk(verify_body, body, service.settings.limits.memory_limit))


@router.post("/preview", response_model=Preview, **takes(PREVIEW))
async def preview_file(service: Service, body: RawBody) -> Response:
    """How a file is read: its sheet, its columns, and the line or product that comes of them.

    Of a line in JSON, it lists the faults.
    """
    return json_text(await service.by_a_clerk(preview_upload, body))


# These two serve the page, and change with it.
@router.post("/outline", include_in_schema=False)
async def outline_job(service: Service, body: RawBody) -> Response:
    return json_text(await service.by_a_clerk(outline, body))


@router.post("/board", include_in_schema=False)
async def judge_board(
    service: Service, body: RawBody, job: str = "", chart: BalanceChart | None = None, width: Width = CHART_WIDTH
) -> Response:
    earlier = await run_in_threadpool(service.store.get, job)
    return json_text(await service.by_a_clerk(judged_board, body, chart, width, earlier and earlier.result))


@router.get("/examples")
async def list_examples() -> ExampleList:
    """The lines and the product that come with alb-opt."""
    shipped = example_names()
    names = [name for name in dict.fromkeys([*EXAMPLES, *shipped]) if name in shipped]
    return ExampleList(examples=[_example(name) for name in names])


def _example(name: str) -> Example:
    title, description, cycle_time = EXAMPLES.get(name, (name.rpartition(".")[0].capitalize(), "", None))
    return Example(name=name, title=title, description=description, cycle_time=cycle_time, options=SHAPES.get(name, {}))


@router.get("/examples/{name}", response_class=Response, responses=gives(ANY_FILE) | documented(404, 422))
def download_example(name: Annotated[str, Path(examples=["bowman.csv"])]) -> Response:
    """An example's file, ready to upload."""
    if name not in example_names():
        raise RefusalError(404, "there is no such example")
    return attachment(example_path(name).read_bytes(), name, ANY_FILE)


@router.get("/template.xlsx", response_class=Response, responses=gives(MEDIA_TYPES["xlsx"]))
async def download_template(service: Service) -> Response:
    """A commented workbook to fill in."""
    return attachment(await service.by_a_clerk(template_workbook), "line-template.xlsx", MEDIA_TYPES["xlsx"])


@router.get("/limits", tags=["Service"])
async def get_limits(service: Service) -> Limits:
    """The caps that this service was started with."""
    return service.settings.limits
