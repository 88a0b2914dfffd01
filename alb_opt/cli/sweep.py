"""alb-opt sweep"""

from functools import partial
from typing import Annotated

from typer import Option

import alb_opt
from alb_opt.cli import terminal
from alb_opt.cli.declared import Keywords, rule_flags
from alb_opt.cli.options import SAY_UNIT, File, Json, Limits, check_spelling, demands_in, flag
from alb_opt.cli.outputs import Force, check_outputs, deliver, output_flag, write_outputs
from alb_opt.cli.reader import Reader
from alb_opt.cli.running import interruptible, live_progress
from alb_opt.cli.solve import FORMATS, VERDICT_COLOURS
from alb_opt.cli.table import print_table
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.units import duration
from alb_opt.sweeps.report.outputs import render_sweep
from alb_opt.sweeps.report.table import step_table, sweep_advice
from alb_opt.sweeps.result import Sweep, range_ends, shown_sweep_verdict

_RANGE = Option(
    "--cycle-time",
    "--takt",
    metavar="A..B",
    help="The shortest and the longest cycle time, such as 60..90 or 1min..1.5min.",
    show_default=False,
)


def sweep(
    file: File,
    rules: Annotated[Keywords, rule_flags("sweep")],
    limits: Limits,
    reader: Reader,
    cycle_time: Annotated[str | None, _RANGE] = None,
    demand: Annotated[list[str] | None, flag("--demand", "MODEL=N", "Each model's weight. Repeatable.")] = None,
    method: Annotated[str, flag("--method", "NAME", "As in solve; auto by default.")] = "auto",
    as_json: Json = False,
    outputs: Annotated[list[str] | None, output_flag(FORMATS)] = None,
    force: Force = False,
) -> None:
    """How many people at which takt: the shortest cycle time for each station count that a range needs."""
    check_outputs(outputs, FORMATS, reader.inputs(file), force)
    if cycle_time is None:
        raise InputError("give the range of cycle times, as in --cycle-time 60..90")
    check_spelling({"--cycle-time": cycle_time})
    total, demands = demands_in(demand)
    if total is not None:
        raise InputError("a sweep takes no total --demand; a model's demand is written MODEL=N")
    line = reader.line(file)
    shortest, longest = (duration(end, line.time_unit, "the cycle time", SAY_UNIT) for end in range_ends(cycle_time))
    options = {"demands": demands or None, **rules, **limits}
    with interruptible() as stop:
        with live_progress(stop) as progress:
            found = alb_opt.sweep(
                line, cycle_time=(shortest, longest), method=method, progress=progress, stop=stop, **options
            )
        terminal.notes(text for text in found.notes if text not in line.notes)
        all_written = write_outputs(outputs, partial(render_sweep, line, found), force)
    deliver(
        found,
        partial(_print_sweep, line, found),
        as_json=as_json,
        found=bool(found.steps),
        all_written=all_written,
        hints=sweep_advice(line, found),
    )


def _print_sweep(line: Line, found: Sweep) -> None:
    if found.steps:
        headers, *rows = step_table(found, line.time_unit)
        unproved = {index: "yellow" for index, step in enumerate(found.steps) if step.status != "optimal"}
        print_table(headers, rows, colours=unproved)
        terminal.say()
        terminal.say(f"Took {found.seconds:.2f} s. --json and -o give each step's balance.")
    terminal.say_warnings(found.warnings)
    terminal.say(shown_sweep_verdict(found, line.time_unit), VERDICT_COLOURS[found.status], bold=True)
