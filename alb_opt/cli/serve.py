"""alb-opt serve: the web service and its page."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from alb_opt.cli import terminal


def _cap(name: str, metavar: str, help: str, least: float, most: float | None = None) -> Any:
    return Option(name, metavar=metavar, help=help, min=least, max=most, rich_help_panel="Caps")


def serve(
    port: Annotated[int, Option("--port", metavar="P", min=0, max=65535, help="0 takes any free port.")] = 8000,
    data: Annotated[str, Option("--data", metavar="DIR", help="The folder that keeps the jobs.")] = "alb-opt-data",
    host: Annotated[
        str, Option("--host", metavar="ADDRESS", help="0.0.0.0 lets other machines in, with the token.")
    ] = "127.0.0.1",
    token: Annotated[
        str | None,
        Option("--token", metavar="TEXT", envvar="ALB_OPT_TOKEN", help="Your own, in place of the one kept in DIR."),
    ] = None,
    workers: Annotated[int, Option("--workers", metavar="N", min=1, max=256, help="Jobs that run at once.")] = 2,
    max_body: Annotated[int, _cap("--max-body", "MB", "The largest request.", 1)] = 20,
    max_time_limit: Annotated[int, _cap("--max-time-limit", "S", "The longest time limit of a job.", 1)] = 3600,
    max_threads: Annotated[int, _cap("--max-threads", "N", "The most threads of a job.", 1, 256)] = 8,
    max_queue: Annotated[int, _cap("--max-queue", "N", "The most jobs that may wait.", 1)] = 1000,
    memory_limit: Annotated[float, _cap("--memory-limit", "GB", "The memory of a job.", 0.3, 1e6)] = 2,
) -> None:
    """Start the web service, with its page and its API."""
    from alb_opt.service import server
    from alb_opt.service.settings import MEGABYTE, Limits, Settings

    limits = Limits(max_body * MEGABYTE, max_time_limit, max_threads, max_queue, memory_limit)
    server.serve(
        Settings(Path(data), limits, host, port, token, workers),
        lambda address: terminal.note(f"alb-opt is at {address} and keeps its jobs in {data}. Ctrl-C stops it."),
    )
