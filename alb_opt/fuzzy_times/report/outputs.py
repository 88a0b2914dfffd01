"""The whole picture for estimated times, in each of its file formats."""

from decimal import Decimal

from alb_opt.core.fuzzy_score import shown_level
from alb_opt.core.line import Line
from alb_opt.core.notes import is_warning
from alb_opt.core.phrases import counted
from alb_opt.drawing.axes import heading
from alb_opt.drawing.marks import stacked
from alb_opt.drawing.svg import to_svg
from alb_opt.fuzzy_times.report.frontier import frontier_drawing
from alb_opt.fuzzy_times.result import RANKING_WORDS, FuzzyResult
from alb_opt.report.balance import Balance, require_same_line
from alb_opt.report.charts.range_chart import range_drawing
from alb_opt.report.outputs import render_result
from alb_opt.report.summary import facts, pace_figures, title_of, warnings_of

MOST_BALANCES_DRAWN = 12
MOST_STATIONS_DRAWN = 600
"""Over the balances of one section, beyond its first."""
MOST_TABLE_ROWS = 300


def render_fuzzy(line: Line, result: FuzzyResult, format: str) -> bytes:
    """``csv`` is the line with the first alternative in its station column, ready for `check`."""
    require_same_line(line, result)
    if result.stations and format == "svg":
        return _poster(line, result).encode()
    if result.stations and format == "html":
        return _page(line, result).encode()
    if result.stations and format == "xlsx":
        from alb_opt.fuzzy_times.report.workbook import fuzzy_workbook

        return fuzzy_workbook(line, result)
    return render_result(line, result, format)


def _poster(line: Line, result: FuzzyResult) -> str:
    best = result.alternatives[0]
    charts = stacked([frontier_drawing(result.frontier), range_drawing(best, result.cycle_time or 0, result.question)])
    subtitle = (
        f"Above, the frontier. Below, the first alternative on {counted(len(best.stations), 'station')} ({best})."
    )
    return to_svg(heading(charts, title_of(line), subtitle))


def _page(line: Line, result: FuzzyResult) -> str:
    from alb_opt.report.html import render  # Only a page needs Jinja.

    return render(
        "fuzzy.html",
        title=title_of(line),
        line=line,
        result=result,
        figures=_figures(line, result),
        warnings=warnings_of(line, result),
        notes=[note for note in result.notes if not is_warning(note)],
        facts=[(name, text) for name, text in facts(line, result) if name != "Note"],
        frontier=frontier_drawing(result.frontier),
        ranges=lambda score: range_drawing(score, result.cycle_time or 0, result.question),
        level=shown_level,
        measure=RANKING_WORDS[result.ranking.by],
        drawn=max(1, min(MOST_BALANCES_DRAWN, MOST_STATIONS_DRAWN // len(result.stations))),
        most_rows=MOST_TABLE_ROWS,
    )


def _figures(line: Line, result: FuzzyResult) -> list[tuple[str, str, str]]:
    paces = pace_figures(Balance.of_result(line, result), "given")
    first, last = result.frontier[0], result.frontier[-1]
    bound = "proved" if result.status == "optimal" else f"lower bound {result.lower_bound}"
    count = format(Decimal(result.alternative_count), "," if result.alternative_count < 10**9 else ".2e")
    return [
        *((pace.name, pace.text(line.time_unit), pace.remark) for pace in paces),
        ("Fewest stations", str(first.stations), f"at α = 0, {bound}"),
        ("Level they hold", shown_level(first.alpha), "proved best" if first.status == "optimal" else "best found"),
        ("Highest α", str(last.stations), f"stations, at α = {shown_level(last.alpha)}"),
        ("Efficiency E", f"{result.alternatives[0].efficiency:.1%}", "of the first alternative"),
        ("Alternatives", f"{count}+", "count capped") if result.count_capped else ("Alternatives", count, "in all"),
    ]
