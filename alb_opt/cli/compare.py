"""alb-opt compare"""

import importlib
import json
import os
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated, Any, cast

import typer

import alb_opt
from alb_opt.cli import INTERRUPTED, terminal
from alb_opt.cli.command import NO_ANSWER
from alb_opt.cli.declared import keyword_value
from alb_opt.cli.options import CycleTime, Json, Stations, flag, locate
from alb_opt.cli.outputs import Force, check_outputs, output_flag, write_outputs
from alb_opt.cli.reader import AnyOrder, KeepOrder, MappingFlag, Reader, TimesAreFlag
from alb_opt.cli.running import interruptible
from alb_opt.cli.table import print_table
from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown
from alb_opt.core.general_options import STATIONS
from alb_opt.core.phrases import counted
from alb_opt.formats.reading_options import TimesAre
from alb_opt.studies.sources import named_sources
from alb_opt.studies.study import PROFILE_LEVELS, Study, first_unusable, percent

FORMATS = ("json", "svg")
MOST_LINES_LISTED = 5
MOST_PROBLEMS = 20
PROGRESS_SECONDS = 2.0
_RUNNING = "Running the study"


def compare(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Lines, or folders of them.")],
    method: Annotated[
        list[str] | None,
        flag("--method", "A,B", "Methods, and your own as module:function. By default the published heuristics."),
    ] = None,
    result: Annotated[
        list[str] | None,
        flag("--result", "PATH", "Your own balance as JSON, or a folder with LINE.json for each line."),
    ] = None,
    cycle_time: CycleTime = None,
    stations: Stations = None,
    times_are: TimesAreFlag = None,
    keep_order: KeepOrder = False,
    any_order: AnyOrder = False,
    answer: Annotated[
        list[str] | None,
        flag("--answer", "KEY=VALUE", "Answers a question that the files leave open. Repeatable.", "Reading the file"),
    ] = None,
    mapping: MappingFlag = None,
    time_limit: Annotated[
        float, flag("--time-limit", "S", "Seconds per method and line; 10 by default.", _RUNNING)
    ] = 10,
    seed: Annotated[int, flag("--seed", "N", "For random choices.", _RUNNING)] = 0,
    workers: Annotated[int | None, flag("--workers", "N", "Local processes; by default one a core.", _RUNNING)] = None,
    scheduler: Annotated[str | None, flag("--scheduler", "ADDRESS", "Run on this Dask cluster.", _RUNNING)] = None,
    journal: Annotated[
        str | None, flag("--journal", "FILE", "Append each run here as it ends; a rerun resumes from it.", _RUNNING)
    ] = None,
    output: Annotated[list[str] | None, output_flag(FORMATS)] = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Measure each method's excess over the proved optimum or bound. -o OUT.svg draws the performance profile."""
    from alb_opt.studies.contestants import DEFAULT_METHODS

    paths = [locate(file) for file in files]
    if output:
        check_outputs(output, FORMATS, [*_inputs(paths, result or []), *filter(None, (journal, mapping))], force)
        if journal and os.path.realpath(journal) in map(os.path.realpath, output):
            raise InputError("--journal and -o name the same file", journal)
    names = [name.strip() for names in method or () for name in names.split(",") if name.strip()]
    entries: dict[str, Any] = {name: _imported(name) if ":" in name else name for name in names or DEFAULT_METHODS}
    entries |= {path: Path(path) for path in result or ()}
    with interruptible() as stop:
        study = alb_opt.compare(
            paths,
            entries,
            cycle_time=cycle_time,
            stations=keyword_value(STATIONS, stations),
            times_are=cast("TimesAre | None", times_are),
            keep_order=keep_order,
            any_order=any_order,
            answers=Reader(answer=answer).options()["answers"] or None,
            mapping=mapping,
            time_limit=time_limit,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            journal=journal,
            progress=_progress_printer(),
            stop=stop,
        )
    if study.complete and not study.lines and (unusable := first_unusable(study)):
        raise unusable
    written = write_outputs(
        output, lambda format: (study.profile_svg() if format == "svg" else json.dumps(study.to_dict())).encode(), force
    )
    if as_json:
        terminal.print_json(study.to_dict())
    else:
        _print_study(study)
    if not study.complete:
        terminal.note("Interrupted. " + ("Run it again to resume." if journal else "--journal would let it resume."))
        raise typer.Exit(INTERRUPTED)
    if not written or not study.lines or any(score.status == "invalid" for score in study.scores):
        raise typer.Exit(NO_ANSWER)


def _inputs(paths: list[str], results: list[str]) -> list[str]:
    """With the files that are read from folders of lines and of results."""
    lines = list(named_sources(paths, ()))
    own = (os.path.join(folder, f"{Path(line).stem}.json") for folder in results for line in lines)
    return [*lines, *results, *own]


def _imported(name: str) -> Callable[..., Any]:
    """``module:function``, the module being importable from here, or ``path/to/file.py:function``."""
    where, _, attribute = name.rpartition(":")
    folder, module = (Path(where).parent, Path(where).stem) if where.endswith(".py") else (Path(), where)
    sys.path.insert(0, str(folder.resolve()))
    try:
        # Standard output is kept for the answer.
        with redirect_stdout(sys.stderr):
            heuristic: object = getattr(importlib.import_module(module), attribute)
    except (Exception, SystemExit) as error:
        raise InputError(f"the heuristic {name} cannot be loaded: {type(error).__name__}: {error}") from None
    if not callable(heuristic):
        raise InputError(f"the heuristic {name} is not a function")
    return heuristic


def _progress_printer() -> Callable[[int, int], None]:
    printed_at = time.monotonic()

    def show(done: int, total: int) -> None:
        nonlocal printed_at
        if time.monotonic() - printed_at >= PROGRESS_SECONDS:
            printed_at = time.monotonic()
            terminal.note(f"{done:,} of {total:,} runs done")

    return show


def _print_study(study: Study) -> None:
    if 0 < study.lines <= MOST_LINES_LISTED:
        _print_scores(study)
    if study.lines > 1:
        _print_summaries(study)
    problems = [f"skipped {file}: {reason}".replace("\n", "\n  ") for file, reason in study.skipped.items()]
    problems += [
        f"not scored: {score.method} on {score.file} ({score.status}): {score.message}"
        for score in study.scores
        if score.excess is None
    ]
    problems += [f"warning: {file}: {text}" for file, texts in study.warnings.items() for text in texts]
    for text in problems[:MOST_PROBLEMS]:
        terminal.say(text, "yellow")
    if len(problems) > MOST_PROBLEMS:
        terminal.say(f"... and {len(problems) - MOST_PROBLEMS:,} more, which --json lists")
    verdict = f"The optimum is proved on {study.proved:,} of {counted(study.lines, 'line')}."
    if study.proved < study.lines:
        verdict += " On the rest the excess is over a bound, so the true excess may be smaller."
    terminal.say(verdict)


def _print_scores(study: Study) -> None:
    rows = [
        (
            Path(score.file).name,
            score.method,
            score.status if score.objective is None else shown(score.objective),
            shown(score.lower_bound),
            percent(score.excess),
        )
        for score in study.scores
    ]
    print_table(("line", "method", "objective", "bound", "excess"), rows, "<<>>>")
    terminal.say()


def _print_summaries(study: Study) -> None:
    levels = (f"≤ {level:.0%}" for level in PROFILE_LEVELS[1:])
    headers = ("method", "scored", "mean excess", "worst", "seconds", "at bound", *levels)
    rows = [
        (
            summary.method,
            f"{summary.scored:,}",
            percent(summary.mean_excess),
            percent(summary.max_excess),
            "-" if summary.mean_seconds is None else f"{summary.mean_seconds:.3f}",
            *(f"{share:.0%}" for share in summary.profile),
        )
        for summary in study.summaries
    ]
    print_table(headers, rows, "<" + ">" * (len(headers) - 1))
    terminal.say()
