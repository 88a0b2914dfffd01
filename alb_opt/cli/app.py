"""The list of commands. Their modules import the machinery only when they run, which keeps start-up short."""

from typing import Annotated

import typer

from alb_opt import __version__
from alb_opt.cli.bound import bound
from alb_opt.cli.check import check
from alb_opt.cli.command import as_command
from alb_opt.cli.compare import compare
from alb_opt.cli.examples import examples, template
from alb_opt.cli.export import export
from alb_opt.cli.fuzzy import fuzzy
from alb_opt.cli.sequence import sequence
from alb_opt.cli.serve import serve
from alb_opt.cli.solve import solve
from alb_opt.cli.verify import verify
from alb_opt.cli.warmup import warmup

COMMANDS = (
    solve,
    check,
    bound,
    fuzzy,
    sequence,
    verify,
    compare,
    export,
    serve,
    examples,
    template,
    warmup,
)

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for function in COMMANDS:
    app.command()(as_command(function))


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"alb-opt {__version__}")
        raise typer.Exit


@app.callback()
def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Assembly line balancing with a proved bound. Try: alb-opt solve example:bowman --cycle-time 20

    Exit status: 0 an answer; 1 infeasible, nothing found in time, or a failed check; 2 bad input.
    """
