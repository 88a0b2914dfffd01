"""alb-opt solve"""

import io
import os
import time
from functools import partial
from typing import Annotated

import alb_opt
from alb_opt.cli import terminal
from alb_opt.cli.declared import Keywords, rule_flags
from alb_opt.cli.options import File, Json, Limits, Stations, Takt, flag, question_options
from alb_opt.cli.outputs import Force, check_outputs, deliver, output_flag, write_outputs
from alb_opt.cli.reader import Reader
from alb_opt.cli.running import interruptible, live_progress
from alb_opt.cli.stations import print_figures, print_stations
from alb_opt.cli.table import print_table
from alb_opt.core.budget import DEFAULT_TIME_LIMIT
from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown
from alb_opt.core.files import check_output
from alb_opt.core.line import Line
from alb_opt.core.notes import is_saving
from alb_opt.core.result import Refinement, Result, shown_verdict
from alb_opt.core.units import with_unit
from alb_opt.report.advice import advice
from alb_opt.report.balance import Balance
from alb_opt.rules.moves import rebalances

FORMATS = ("json", "csv", "xlsx", "html", "svg")
VERDICT_COLOURS = {"optimal": "green", "feasible": "yellow", "infeasible": "red", "unknown": "red"}
_SECOND_OBJECTIVES = {
    "moves": "Tasks moved",
    "smoothing": "Unevenness ψ",
    "workers": "Then fewest workers",
    "stations": "Then fewest stations",
    "extra copies": "Extra copies",
}
_METHODS = "auto (the default), search, cp-sat, cbc, or a heuristic: reachability, fsb, hoffmann, rpw and others."


def solve(
    file: File,
    takt: Takt,
    rules: Annotated[Keywords, rule_flags("solve")],
    limits: Limits,
    reader: Reader,
    stations: Stations = None,
    method: Annotated[str, flag("--method", "NAME", _METHODS)] = "auto",
    start: Annotated[
        str | None, flag("--start", "FILE", "A balance to start from: a result, or a table with a station column.")
    ] = None,
    proof: Annotated[
        str | None, flag("--proof", "FILE", "Write the search's proof there, for verify --proof to replay.")
    ] = None,
    as_json: Json = False,
    outputs: Annotated[list[str] | None, output_flag(FORMATS)] = None,
    force: Force = False,
) -> None:
    """Balance a line, and prove how good the balance is. Ctrl-C prints the best answer so far."""
    inputs = [*reader.inputs(file), *([start] if start else [])]
    check_outputs(outputs, FORMATS, inputs, force)
    if proof is not None:
        check_output(proof, inputs, force=force, is_proof=True)
        if os.path.realpath(proof) in map(os.path.realpath, outputs or ()):
            raise InputError("--proof and -o name the same file", proof)
    began = time.monotonic()
    line = reader.line(file)
    options = question_options(line, takt, stations, rules) | limits
    if start is not None:
        from alb_opt.cli.balances import read_balance

        options["initial"], _ = read_balance(start, line, file)
    time_limit = limits.get("time_limit", DEFAULT_TIME_LIMIT)
    if time_limit > 0:
        # Reading a large file is part of the user's wait, but a slow one must not leave the solver without time.
        options["time_limit"] = max(time_limit / 2, time_limit - (time.monotonic() - began))
    if proof is not None:
        options["proof"] = io.BytesIO()
    with interruptible() as stop:
        with live_progress(stop) as progress:
            result = alb_opt.solve(line, method=method, progress=progress, stop=stop, **options)
        terminal.notes(text for text in result.notes if text not in line.notes and (as_json or not is_saving(text)))
        # Files come first, so that a closed pipe cannot cost them.
        all_written = write_outputs(outputs, partial(_render, line, result), force)
        if proof is not None:
            all_written &= write_outputs([proof], lambda _: options["proof"].getvalue(), force)
    deliver(
        result,
        partial(print_result, line, result),
        as_json=as_json,
        found=bool(result.stations),
        all_written=all_written,
        hints=advice(line, result),
    )


def _render(line: Line, result: Result, format: str) -> bytes:
    from alb_opt.report.outputs import render_result

    return render_result(line, result, format)


def print_result(line: Line, result: Result) -> None:
    if result.stations and result.cycle_time is not None:
        balance = Balance.of_result(line, result)
        print_stations(balance)
        terminal.say()
        if result.moves and rebalances(result.question):
            rows = [
                (balance.label(move.from_station), balance.label(move.to_station), move.task) for move in result.moves
            ]
            print_table(["From", "To", "Task moved"], rows)
            terminal.say()
        print_figures(balance, _run_figures(result))
        terminal.say()
    else:
        print_work(result)
    terminal.say_warnings(result.warnings)
    for saving in filter(is_saving, result.notes):
        terminal.say(saving)
    terminal.say(shown_verdict(result, line.time_unit), VERDICT_COLOURS[result.status], bold=True)


def print_work(result: Result) -> None:
    """For an answer that has no table of figures."""
    terminal.say(f"Tasks: {result.task_count}. Total work: {_total_work(result)}.")


def _run_figures(result: Result) -> dict[str, str]:
    figures = {"Tasks": str(result.task_count), "Total work": _total_work(result)}
    if result.moves or rebalances(result.question):
        figures["Tasks moved"] = str(len(result.moves))
    for refinement in result.refinements:
        figures[_SECOND_OBJECTIVES[refinement.goal]] = _refined(refinement)
    return figures | {"Time": f"{result.seconds:.2f} s ({result.method})"}


def _refined(refinement: Refinement) -> str:
    proved = "the least possible" if refinement.status == "optimal" else f"bound {shown(refinement.lower_bound)}"
    return f"{shown(refinement.value)} ({proved})"


def _total_work(result: Result) -> str:
    return with_unit(result.total_work or 0, result.line.time_unit if result.line else None)
