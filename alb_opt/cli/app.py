"""The list of commands. They call the public functions, which load on first use, so the help is quick."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Annotated

import typer

from alb_opt import __version__
from alb_opt.cli.command import as_command

COMMANDS = {
    "solve": "solve",
    "check": "check",
    "inspect": "inspect",
    "bound": "bound",
    "sweep": "sweep",
    "fuzzy": "fuzzy",
    "sequence": "sequence",
    "verify": "verify",
    "compare": "compare",
    "export": "export",
    "serve": "serve",
    "examples": "examples",
    "template": "examples",
    "warmup": "examples",
}
"""Each command's function, with its module in this folder."""


def function_of(command: str) -> Callable[..., None]:
    function: Callable[..., None] = getattr(import_module(f"alb_opt.cli.{COMMANDS[command]}"), command)
    return function


def build_app(commands: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_overview)
    for command in commands:
        app.command()(as_command(function_of(command)))
    return app


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"alb-opt {__version__}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Assembly line balancing with a proved bound. Try: alb-opt solve example:bowman --cycle-time 20

    Exit status: 0 an answer; 1 infeasible, nothing found in time, or a failed check; 2 bad input, or an open
    question; 3 nothing that verify checked is false, but it could not check all.
    """
