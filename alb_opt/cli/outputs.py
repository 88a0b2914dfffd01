"""Handing an answer over. The files of -o are refused before any work is done, and written whole or not at all."""

from collections.abc import Callable, Collection, Iterable
from typing import TYPE_CHECKING, Annotated, Any

from typer import Exit, Option

from alb_opt.cli import terminal
from alb_opt.cli.command import BAD_INPUT, NO_ANSWER
from alb_opt.core.advice import Advice
from alb_opt.core.errors import InputError
from alb_opt.core.files import check_output, format_of, write_output

if TYPE_CHECKING:
    from alb_opt.verifying import Storable

Force = Annotated[bool, Option("--force", help="May replace a file that is not alb-opt's own unedited output.")]


def output_flag(formats: Collection[str]) -> Any:
    help = f"Write this file: {_suffixes(formats)}. Repeatable."
    return Option("-o", "--output", metavar="OUT", help=help, show_default=False)


def check_outputs(
    paths: Iterable[str] | None, formats: Collection[str], inputs: Collection[str] = (), force: bool = False
) -> None:
    for path in paths or ():
        if format_of(path).rpartition(".")[2] not in formats:
            raise InputError(f"the name must end in {_suffixes(formats)}", path)
        check_output(path, inputs, force=force)


def write_outputs(paths: Iterable[str] | None, render: Callable[[str], bytes], force: bool = False) -> bool:
    """Write `render(format)` to each path, and say whether all went well.

    A failure is reported but not raised, so that the other files and the printed answer are not lost with it.
    """
    all_written = True
    for path in paths or ():
        try:
            write_output(path, render(format_of(path)), force=force)
            terminal.note(f"wrote {path}")
        except InputError as error:
            terminal.note(f"error: {error.located(path)}", "red")
            all_written = False
    return all_written


def deliver(
    answer: "Storable",
    show: Callable[[], None],
    *,
    as_json: bool,
    found: bool,
    all_written: bool = True,
    hints: Iterable[Advice] = (),
) -> None:
    """Print the answer as JSON or by `show`, and end with the exit status that goes with it."""
    if as_json:
        terminal.print_json(answer.to_dict())
    else:
        show()
    terminal.hints(hints)
    if not all_written:
        raise Exit(BAD_INPUT)
    if not found:
        raise Exit(NO_ANSWER)


def _suffixes(formats: Collection[str]) -> str:
    *others, last = (f".{name}" for name in formats)
    return f"{', '.join(others)} or {last}" if others else last
