"""The web application: the routes, the page and the API's description, behind the guards."""

import mimetypes
from importlib.resources import files
from pathlib import Path
from typing import Any

from fastapi import APIRouter, FastAPI, Security
from fastapi.responses import FileResponse, Response
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles
from pydantic.json_schema import models_json_schema

from alb_opt import __version__
from alb_opt.service.declared_script import declared_script
from alb_opt.service.guards import Guards
from alb_opt.service.privacy import token_of
from alb_opt.service.refusals import documented, handle_errors
from alb_opt.service.routes import downloads, jobs, lines, saved_lines
from alb_opt.service.routes.plumbing import BODIES
from alb_opt.service.runtime import Runtime
from alb_opt.service.schemas.answers import Health

STATIC = Path(__file__).parent / "static"
DESCRIPTION = (
    "Assembly line balancing with a proved bound. Submit a job, follow it, and fetch its result. "
    "The caps of this service are at `/v1/limits`."
)


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """FastAPI does not see the request bodies, which are parsed in other processes, so they are added here."""
        if self.openapi_schema is None:
            _, bodies = models_json_schema(
                [(model, "validation") for model in BODIES], ref_template="#/components/schemas/{model}"
            )
            super().openapi()["components"]["schemas"].update(bodies["$defs"])
        return super().openapi()


def create_app(runtime: Runtime) -> FastAPI:
    app = _Application(
        title="alb-opt",
        version=__version__,
        description=DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.runtime = runtime
    app.add_middleware(Guards, settings=runtime.settings, token=token_of(runtime.settings))
    handle_errors(app)
    # The guards check the token. This only declares it.
    token = [Security(HTTPBearer(auto_error=False))]
    for router in (jobs.router, downloads.router, lines.router, saved_lines.router):
        app.include_router(router, prefix="/v1", dependencies=token, responses=documented(401, 403, 503))
    app.include_router(_open_routes)
    # Windows' registry may call .js plain text, which a browser refuses to run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/static", StaticFiles(directory=STATIC))
    app.mount("/swagger", StaticFiles(directory=str(files("fastapi_offline") / "static")))
    return app


_open_routes = APIRouter()


@_open_routes.get("/healthz", tags=["Service"], responses=documented(403))
async def health() -> Health:
    """Answers while the service is up. It needs no token."""
    return Health(status="ok", version=__version__)


@_open_routes.get("/", include_in_schema=False)
async def page() -> FileResponse:
    return FileResponse(STATIC / "index.html")


@_open_routes.get("/declared.js", include_in_schema=False)
async def page_declarations() -> Response:
    return Response(declared_script(), media_type="text/javascript")


@_open_routes.get("/docs", include_in_schema=False)
async def api_page() -> FileResponse:
    return FileResponse(STATIC / "docs.html")
