"""alb-opt fuzzy"""

from functools import partial
from typing import Annotated, Any

import alb_opt
from alb_opt.cli import terminal
from alb_opt.cli.declared import Keywords, rule_flags
from alb_opt.cli.options import File, Json, Limits, Takt, flag, takt_options
from alb_opt.cli.outputs import Force, check_outputs, deliver, output_flag, write_outputs
from alb_opt.cli.reader import Reader
from alb_opt.cli.running import interruptible, live_progress
from alb_opt.cli.solve import FORMATS, VERDICT_COLOURS, print_work
from alb_opt.cli.table import print_table
from alb_opt.core.exact import shown
from alb_opt.core.fuzzy_score import FuzzyScore, shown_level
from alb_opt.fuzzy_times.report.outputs import render_fuzzy
from alb_opt.fuzzy_times.result import FuzzyResult

MOST_STATION_ROWS = 60
"""Alternatives after the first are printed station by station only up to so many rows."""
MOST_LEVELS_IN_A_ROW = 10
_RANK_BY = "efficiency (the default), mean, variance or worst: the E, mean α, variance or worst α of an alternative."


def fuzzy(
    file: File,
    takt: Takt,
    limits: Limits,
    reader: Reader,
    rules: Annotated[Keywords, rule_flags("fuzzy")],
    best: Annotated[int, flag("--best", "K", "List the best K alternatives; 5 by default.")] = 5,
    rank_by: Annotated[str, flag("--rank-by", "NAME", _RANK_BY)] = "efficiency",
    as_json: Json = False,
    outputs: Annotated[list[str] | None, output_flag(FORMATS)] = None,
    force: Force = False,
) -> None:
    """For estimated times: the largest α that each number of stations holds, and the best alternatives."""
    check_outputs(outputs, FORMATS, reader.inputs(file), force)
    line = reader.line(file)
    options = takt_options(line, takt, file) | rules | limits
    ranking: Any = rank_by  # The library refuses a name that it does not know.
    with interruptible() as stop:
        with live_progress(stop) as progress:
            result = alb_opt.fuzzy(line, best=best, rank_by=ranking, progress=progress, stop=stop, **options)
        terminal.notes(text for text in result.notes if text not in line.notes)
        all_written = write_outputs(outputs, partial(render_fuzzy, line, result), force)
    deliver(
        result, partial(_print_result, result), as_json=as_json, found=bool(result.stations), all_written=all_written
    )


def _print_result(result: FuzzyResult) -> None:
    terminal.say(
        f"{'At α = 0. ' if result.stations else ''}{result.verdict}", VERDICT_COLOURS[result.status], bold=True
    )
    terminal.say_warnings(result.warnings)
    print_work(result)
    if not result.stations:
        return
    terminal.say()
    points = [(str(at.stations), shown_level(at.alpha), str(at.alpha), at.verdict) for at in result.frontier]
    print_table(["Stations", "α", "Exactly", "Proof"], points)
    terminal.say()
    terminal.paragraph(result.ranking_verdict)
    terminal.say()
    ranks = [_summary(rank, score) for rank, score in enumerate(result.alternatives, 1)]
    print_table(["Rank", "E", "Mean α", "Variance", "Worst α", "Stations' α"], ranks)
    for rank, score in enumerate(result.alternatives[: max(1, MOST_STATION_ROWS // len(result.stations))], 1):
        terminal.say()
        terminal.say(f"Alternative {rank}", bold=True)
        rows = [
            (str(number), shown_level(station.alpha), shown(station.low), shown(station.high), " ".join(station.tasks))
            for number, station in enumerate(score.stations, 1)
        ]
        print_table(["Station", "Own α", "At α = 0", "At α = 1", "Tasks"], rows)
    terminal.say()
    terminal.paragraph(f"Took {result.seconds:.2f} s. --json and -o give every balance, those of the frontier too.")


def _summary(rank: int, score: FuzzyScore) -> list[str]:
    figures = (f"{value or 0:.4f}" for value in (score.efficiency, score.mean_alpha, score.variance))
    levels = [shown_level(station.alpha) for station in score.stations]
    if len(levels) > MOST_LEVELS_IN_A_ROW:
        levels[MOST_LEVELS_IN_A_ROW - 1 :] = ["…"]
    return [str(rank), *figures, shown_level(score.worst_alpha), " ".join(levels)]
