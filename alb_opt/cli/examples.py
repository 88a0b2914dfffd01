"""alb-opt examples, template and warmup: getting started."""

import os
import time
from typing import Annotated

import typer

import alb_opt
from alb_opt.assembly_plans.reading import is_product_file
from alb_opt.cli import terminal
from alb_opt.cli.outputs import Force, check_outputs
from alb_opt.cli.table import print_table
from alb_opt.core.errors import InputError
from alb_opt.core.files import write_atomically, write_output
from alb_opt.formats.examples import EXAMPLE_PREFIX, example_names, example_path
from alb_opt.formats.files import read_file
from alb_opt.formats.reading import read
from alb_opt.rules import COLUMNS


def examples(
    folder: Annotated[
        str | None, typer.Argument(metavar="FOLDER", help="Copy them into this folder.", show_default=False)
    ] = None,
) -> None:
    """List the packaged examples, or copy them to a folder. Any command reads one as example:NAME."""
    paths = [example_path(name) for name in example_names()]
    if folder is None:
        print_table(["Name", "Holds"], [(EXAMPLE_PREFIX + path.stem, _summary(str(path))) for path in paths], "<<")
    else:
        _copy({os.path.join(folder, path.name): path.read_bytes() for path in paths}, folder)


def _summary(path: str) -> str:
    if is_product_file(path):
        return "a product, for alb-opt sequence"
    line = read(path)
    features = {
        f"{len(line.tasks)} tasks": True,
        f"{len(line.models)} models": bool(line.models),
        "estimated times": any(task.min is not None for task in line.tasks),
        "rules": any(getattr(task, column.task_field) for column in COLUMNS if column.plural for task in line.tasks),
        "today's stations": any(task.station for task in line.tasks),
        "a cycle time": line.cycle_time is not None,
    }
    return ", ".join(feature for feature, present in features.items() if present)


def _copy(files: dict[str, bytes], folder: str) -> None:
    for target, data in files.items():
        if os.path.exists(target) and read_file(target) != data:
            raise InputError("this differs from the example, and would be lost; choose another folder", target)
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"the folder cannot be made: {str(error.strerror).lower()}", folder) from None
    for target, data in files.items():
        write_atomically(target, data)
        terminal.say(target)


def template(
    output: Annotated[str, typer.Argument(metavar="OUT.xlsx", help="The workbook to write.")] = "line.xlsx",
    force: Force = False,
) -> None:
    """Write a commented workbook to fill in with your own line."""
    from alb_opt.formats.template import template_workbook

    check_outputs([output], ["xlsx"], (), force)
    write_output(output, template_workbook(), force=force)
    typed = f'"{output}"' if " " in output else output
    terminal.say(f"Wrote {output}. Fill it in, then run: alb-opt solve {typed}")


def warmup() -> None:
    """Compile the search now, so that no later run has to wait for it."""
    terminal.note("Compiling the search, unless that is already done.")
    began = time.monotonic()
    alb_opt.warmup()
    terminal.say(f"The search is ready ({time.monotonic() - began:.1f} s).")
