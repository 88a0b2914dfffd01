"""alb-opt check"""

from typing import Annotated

import alb_opt
from alb_opt.checking.assessment import Assessment
from alb_opt.cli import terminal
from alb_opt.cli.balances import read_balance
from alb_opt.cli.command import refuse_flags
from alb_opt.cli.declared import Keywords, rule_flags
from alb_opt.cli.options import File, Json, Takt, flag, takt_options
from alb_opt.cli.outputs import Force, check_outputs, deliver, output_flag, write_outputs
from alb_opt.cli.reader import Reader
from alb_opt.cli.solve import FORMATS
from alb_opt.cli.stations import print_figures, print_stations
from alb_opt.core.exact import shown
from alb_opt.core.fuzzy_score import FuzzyScore
from alb_opt.core.line import Line
from alb_opt.report.advice import check_advice
from alb_opt.report.balance import Balance

_TIME_LIMIT = "Seconds to spend on the bound that the -o reports show; 2 by default."


def check(
    file: File,
    takt: Takt,
    rules: Annotated[Keywords, rule_flags("check")],
    reader: Reader,
    balance: Annotated[
        str | None, flag("--balance", "FILE", "Judge this one instead: a result, or a table with a station column.")
    ] = None,
    as_json: Json = False,
    outputs: Annotated[list[str] | None, output_flag(FORMATS)] = None,
    force: Force = False,
    time_limit: Annotated[float | None, flag("--time-limit", "S", _TIME_LIMIT)] = None,
) -> None:
    """Judge the balance in the file's station column: overloads, broken rules, efficiency."""
    check_outputs(outputs, FORMATS, [*reader.inputs(file), *([balance] if balance else [])], force)
    if not outputs:
        refuse_flags("bears only on the reports of -o", time_limit=time_limit)
    line = reader.line(file)
    options = takt_options(line, takt, file) | rules
    given, asked = read_balance(balance or file, line, file)
    line = line.replace(asked=asked) if asked else line
    # Only the line's own table may stand in for the flag that names a shape.
    judged = alb_opt.check(line, given if balance else None, **options)
    terminal.notes(text for text in judged.notes if text not in line.notes)
    all_written = True
    if outputs:
        from alb_opt.report.given import BOUND_SECONDS, GivenReports

        reports = GivenReports(line, judged, BOUND_SECONDS if time_limit is None else time_limit)
        all_written = write_outputs(outputs, reports.render, force)
    deliver(
        judged,
        lambda: _print_assessment(line, judged),
        as_json=as_json,
        found=judged.ok,
        all_written=all_written,
        hints=check_advice(line, judged),
    )


def _print_assessment(line: Line, judged: Assessment) -> None:
    balance = Balance.of(line, judged.stations, question=judged.question)
    faulty = {violation.station for violation in judged.violations if violation.station}
    print_stations(balance, faulty, _level_columns(judged.fuzzy))
    terminal.say()
    # ψ compares whole stations, which says nothing where they differ in workers.
    unevenness = {"Unevenness ψ": shown(judged.psi)} if judged.question.shape in ("straight", "u") else {}
    print_figures(balance, {**unevenness, **_scores(judged.fuzzy)})
    terminal.say()
    terminal.say_some([f"violation: {violation}" for violation in judged.violations])
    terminal.say_warnings(line.warnings)
    terminal.say(judged.verdict, "green" if judged.ok else "red", bold=True)


def _level_columns(score: FuzzyScore | None) -> dict[str, list[str]]:
    if score is None:
        return {}
    return {
        "At α = 1": [shown(station.high) for station in score.stations],
        "α": ["none" if station.alpha is None else shown(station.alpha) for station in score.stations],
    }


def _scores(score: FuzzyScore | None) -> dict[str, str]:
    if score is None:
        return {}
    figures = {
        "E at own α": score.efficiency,
        "Mean α": score.mean_alpha,
        "Variance of α": score.variance,
        "Worst α": score.worst_alpha,
    }
    return {label: shown(value) for label, value in figures.items() if value is not None}
