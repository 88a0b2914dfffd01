"""alb-opt verify"""

import math
from dataclasses import replace
from typing import Annotated, Any

import typer

import alb_opt
from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.reading import is_product_file
from alb_opt.checking.verification import Verification, labelled_entries
from alb_opt.cli import terminal
from alb_opt.cli.command import refuse_flags
from alb_opt.cli.options import Json, flag, locate
from alb_opt.cli.outputs import deliver
from alb_opt.cli.reader import Reader
from alb_opt.cli.running import interruptible, live_progress
from alb_opt.cli.sequence import read_product_file
from alb_opt.core.budget import DEFAULT_MEMORY_LIMIT, Budget
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.line_json import mapping_among
from alb_opt.formats.files import parse_json, read_file

UNCHECKED = 3
_SECONDS = "Seconds for checking proofs. By default 60, and any for a proof file."
_FILES = (
    "What --json or -o wrote. A line's or a product's FILE before it is confirmed to hold what was solved; "
    "a result stored before release 2.0 needs that."
)


def verify(
    files: Annotated[list[str], typer.Argument(metavar="[FILE] RESULT.json", help=_FILES, show_default=False)],
    reader: Reader,
    strict: Annotated[bool, typer.Option("--strict", help="Second objectives must be checked too.")] = False,
    proof: Annotated[str | None, flag("--proof", "FILE", "Replay what solve --proof wrote.")] = None,
    time_limit: Annotated[float | None, flag("--time-limit", "S", _SECONDS)] = None,
    memory_limit: Annotated[float, flag("--memory-limit", "GB", "Gigabytes for a replay.")] = DEFAULT_MEMORY_LIMIT,
    as_json: Json = False,
) -> None:
    """Re-check a stored result with no solver. Exits with 1 if it is false, and 3 if it rests on an engine's word."""
    # A bad limit is not the fault of the result's file.
    Budget.start(math.inf if time_limit is None else time_limit, memory_limit=memory_limit)
    *before, result = files
    if len(before) > 1:
        raise InputError("give one result, and perhaps the file of its line before it")
    document = _document(result)
    subject = _subject(before[0] if before else None, document, reader)
    try:
        with interruptible() as stop, live_progress() as progress:
            verification = alb_opt.verify(
                subject,
                document,
                strict=strict,
                proof=proof,
                time_limit=time_limit,
                memory_limit=memory_limit,
                progress=progress,
                stop=stop,
            )
    except InputError as error:
        raise error.located(result) from None
    deliver(verification, lambda: _print_verification(verification), as_json=as_json, found=not verification.problems)
    if not verification.ok:
        raise typer.Exit(UNCHECKED)


def _document(path: str) -> dict[str, Any]:
    document = parse_json(read_file(locate(path)), path)
    return document if isinstance(document, dict) else {}


def _subject(file: str | None, document: object, reader: Reader) -> Line | Product | None:
    """What FILE holds. Unless flags say how, it is read as it was for the result."""
    if file is None:
        refuse_flags("says how to read FILE, and only a result is given", reader)
        return None
    if is_product_file(locate(file)):
        refuse_flags("is for a line, and this is a product", reader)
        return read_product_file(file)
    # A second file, or a unit, adds to what the sheet says, and reads none of it otherwise.
    is_as_before = replace(reader, precedence=None, time_unit=None) == Reader()
    return reader.line(file, mapping=mapping_among(document) if is_as_before else None)


def _print_verification(verification: Verification) -> None:
    for label, text in labelled_entries(verification):
        if label != "problem":
            terminal.say(
                f"{label}: {text}", "yellow" if label in ("overrides the file", "warning", "not checked") else None
            )
    terminal.say_some([f"problem: {text}" for text in verification.problems])
    if verification.problems:
        colour = "red"
    elif verification.unchecked or verification.overrides:
        colour = "yellow"
    else:
        colour = "green"
    terminal.say(verification.verdict, colour, bold=True)
