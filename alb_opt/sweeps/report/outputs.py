"""A sweep in each of its file formats. Each loads its libraries only when it is asked for."""

from collections.abc import Callable

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.notes import is_warning
from alb_opt.core.question import fingerprint_under
from alb_opt.core.units import with_unit
from alb_opt.drawing.axes import heading
from alb_opt.drawing.svg import to_svg
from alb_opt.formats.writing import csv_bytes, json_bytes
from alb_opt.report.balance import Balance
from alb_opt.report.summary import title_of
from alb_opt.rules import OPTIONS
from alb_opt.sweeps.report.chart import staircase_drawing
from alb_opt.sweeps.report.table import step_name, step_table, step_time
from alb_opt.sweeps.result import STEP_FIGURES, Sweep, shown_sweep_verdict

MOST_PLACEMENTS_DRAWN = 5_000
"""Steps × tasks up to which the page draws every balance."""


def render_sweep(line: Line, sweep: Sweep, format: str) -> bytes:
    if format not in _WRITERS:
        raise InputError(f"a sweep is written as {', '.join(_WRITERS)}, not as {format!r}")
    if fingerprint_under(line, sweep.question) != sweep.fingerprint:
        raise InputError("the sweep belongs to another line, or to this one before it was changed")
    return _WRITERS[format](line, sweep)


def sweep_html(sweep: Sweep) -> str:
    """What a notebook shows."""
    from alb_opt.report.notebook import fragment

    if not sweep.steps:
        return fragment(sweep.verdict, sweep.warnings, [], [])
    line = sweep.steps[0].result.line
    unit = line.time_unit if line else None
    return fragment(
        shown_sweep_verdict(sweep, unit), sweep.warnings, [staircase_drawing(sweep, unit)], step_table(sweep, unit)
    )


def _csv(line: Line, sweep: Sweep) -> bytes:
    names = [name for name in STEP_FIGURES if name != "count"]
    return csv_bytes([names, *([getattr(step, name) for name in names] for step in sweep.steps)])


def _xlsx(line: Line, sweep: Sweep) -> bytes:
    from alb_opt.sweeps.report.workbook import sweep_workbook

    summary = [
        ("Verdict", shown_sweep_verdict(sweep, line.time_unit)),
        *(("Warning", text) for text in sweep.warnings),
        *_facts(line, sweep),
    ]
    return sweep_workbook(line, sweep, summary)


def _svg(line: Line, sweep: Sweep) -> bytes:
    return to_svg(
        heading(staircase_drawing(sweep, line.time_unit), title_of(line), shown_sweep_verdict(sweep, line.time_unit))
    ).encode()


def _html(line: Line, sweep: Sweep) -> bytes:
    from alb_opt.report.charts.poster import balance_drawings
    from alb_opt.report.html import render

    drawn = sweep.steps if len(sweep.steps) * len(line.tasks) <= MOST_PLACEMENTS_DRAWN else ()
    return render(
        "sweep.html",
        title=title_of(line),
        sweep=sweep,
        verdict=shown_sweep_verdict(sweep, line.time_unit),
        staircase=staircase_drawing(sweep, line.time_unit, linked=bool(drawn)),
        table=step_table(sweep, line.time_unit),
        balances={
            f"{step_name(sweep, step)} at {step_time(step, line.time_unit)}": balance_drawings(
                Balance.of_result(line, step.result)
            )
            for step in drawn
        },
        facts=_facts(line, sweep),
    ).encode()


def _facts(line: Line, sweep: Sweep) -> list[tuple[str, str]]:
    shortest, longest = (with_unit(end, line.time_unit) for end in sweep.cycle_times)
    entries = [
        ("Question", f"The fewest {sweep.question.counted} for each cycle time from {shortest} to {longest}"),
        *(option.fact(line, sweep.question) for option in OPTIONS),
        *(("Note", note) for note in sweep.notes if not is_warning(note)),
    ]
    return [(name, text) for name, text in entries if text]


_WRITERS: dict[str, Callable[[Line, Sweep], bytes]] = {
    "json": lambda _, sweep: json_bytes(sweep.to_dict()),
    "csv": _csv,
    "xlsx": _xlsx,
    "svg": _svg,
    "html": _html,
}
