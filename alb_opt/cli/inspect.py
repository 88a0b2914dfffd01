"""alb-opt inspect"""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from alb_opt.cli import terminal
from alb_opt.cli.command import BAD_INPUT
from alb_opt.cli.options import File, Json, flag, locate
from alb_opt.cli.outputs import Force, check_outputs, write_outputs
from alb_opt.cli.reader import Reader, answer_in_terminal
from alb_opt.cli.table import print_table
from alb_opt.core.errors import InputError
from alb_opt.core.exact import plain, shown

if TYPE_CHECKING:
    from alb_opt.formats.preview import Preview

_SAVE = "Keep the answers in this .json file, for --mapping."


def inspect(
    file: File,
    reader: Reader,
    save_mapping: Annotated[str | None, flag("--save-mapping", "OUT", _SAVE)] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Show how a file is read, and what it leaves open."""
    from alb_opt.formats.answers import refusal
    from alb_opt.formats.files import read_file
    from alb_opt.formats.mapping import mapping_document
    from alb_opt.formats.preview import preview
    from alb_opt.formats.reader import total_work

    outputs = [save_mapping] if save_mapping else []
    # Bringing a mapping up to date is no loss, so the one that is read may be written.
    check_outputs(outputs, ["json"], [path for path in reader.inputs(file) if path != reader.mapping], force)
    path, options = locate(file), reader.options()
    data = read_file(path)
    while (found := preview(data, path, **options)).questions and save_mapping and reader.can_ask:
        answer_in_terminal(found.questions[0], options["answers"])
    if as_json:
        terminal.print_json(found.to_dict() | {"total_work": found.line and plain(total_work(found.line))})
    else:
        _print_columns(found)
        terminal.say_some(found.notes)
    if found.line is None:
        if as_json:
            raise typer.Exit(BAD_INPUT)
        raise refusal(found.questions).located(file) if found.questions else InputError(str(found.error))
    if not as_json:
        arcs = sum(len(task.predecessors) for task in found.line.tasks)
        work = f"{shown(total_work(found.line))} {found.line.time_unit or ''}".strip()
        terminal.say(
            f"{len(found.line.tasks):,} tasks, {arcs:,} precedences, total work {work}. Nothing is open.",
            "green",
            bold=True,
        )
    document = json.dumps(found.mapping or mapping_document({}), indent=1, ensure_ascii=False) + "\n"
    if not write_outputs(outputs, lambda _: document.encode(errors="backslashreplace"), force):
        raise typer.Exit(BAD_INPUT)


def _print_columns(found: "Preview") -> None:
    from alb_opt.formats.answers import COLUMN

    if found.sheet is not None:
        terminal.say(f"Sheet: {found.sheet}")
    open_keys = {question.key for question in found.questions}
    rows = [
        (header, "?" if COLUMN + header in open_keys else role or "left out", ", ".join(filter(None, cells[:4]))[:60])
        for header, role, *cells in zip(found.headers, found.roles, *found.rows, strict=True)
    ]
    if rows:
        print_table(["Column", "Likeliest reading" if found.questions else "Read as", "First cells"], rows, "<<<")
        terminal.say()
