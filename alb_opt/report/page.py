"""The HTML report of a balancing result."""

from alb_opt.checking.balance import moves_from_today
from alb_opt.core.line import Line
from alb_opt.core.result import GIVEN, Result, shown_verdict
from alb_opt.core.units import brief, rounded_up
from alb_opt.drawing.marks import Drawing
from alb_opt.report.advice import advice
from alb_opt.report.balance import Balance
from alb_opt.report.charts import precedence_chart
from alb_opt.report.charts.convergence_chart import result_convergence
from alb_opt.report.charts.model_chart import model_drawings
from alb_opt.report.charts.poster import shape_plan, shared_schedule
from alb_opt.report.charts.range_chart import result_ranges
from alb_opt.report.charts.station_chart import before_and_after, station_drawings
from alb_opt.report.html import render
from alb_opt.report.measures import machine_list, measures_of, shows_workers
from alb_opt.report.summary import facts, key_figures, saving_of, shape_in_words, title_of, warnings_of
from alb_opt.report.work_sheets import work_sheets

MOST_TASKS_ON_CARDS = 1_000
MOST_TABLE_ROWS = 300
MOST_MODEL_COLUMNS = 12


def report_page(line: Line, result: Result) -> str:
    balance = Balance.of_result(line, result)
    # Without a balance or a given cycle time, today's has nothing to be measured against.
    today = balance.today if result.stations or result.question.cycle_time else None
    if today and result.method == GIVEN and today.station_of == balance.station_of:
        today = None  # This is the report of today's balance, so there is nothing to compare.
    moves = moves_from_today(line, balance.tasks)
    return render(
        "report.html",
        title=title_of(line),
        line=line,
        result=result,
        balance=balance,
        today=today,
        moves=moves,
        figures=[(figure.name, figure.text(line.time_unit), figure.remark) for figure in key_figures(balance, result)],
        advice=[entry.in_words for entry in advice(line, result)] if result.status == "infeasible" else [],
        facts=facts(line, result),
        verdict=shown_verdict(result, line.time_unit),
        saving=saving_of(result),
        shape="" if result.question.shape == "straight" else shape_in_words(result.question),
        machines=machine_list(balance),
        sheets=work_sheets(balance),
        warnings=warnings_of(line, result),
        comparison=_comparison(today, balance) if today and result.stations else [],
        charts={
            "floor": shape_plan(balance),
            "schedule": shared_schedule(balance),
            "stations": station_drawings(balance),
            "precedence": precedence_chart.precedence_drawings(balance),
            "models": model_drawings(balance),
            "ranges": result_ranges(line, result),
            "changes": _changes(today, balance, bool(moves)),
            "convergence": result_convergence(result),
        },
        has_diagram=len(line.tasks) <= precedence_chart.MOST_TASKS,
        has_cards=max(len(line.tasks), len(balance.workplaces)) <= MOST_TASKS_ON_CARDS,
        most_rows=MOST_TABLE_ROWS,
        most_models=MOST_MODEL_COLUMNS,
    )


def sheets_page(line: Line, result: Result) -> str:
    """The work sheets alone."""
    sheets = work_sheets(Balance.of_result(line, result))
    return render("sheets.html", title=title_of(line), result=result, sheets=sheets)


def _changes(today: Balance | None, balance: Balance, any_moves: bool) -> list[Drawing]:
    if today is None:
        return []
    if any_moves:
        return before_and_after(today, balance)
    return [] if balance.tasks else station_drawings(today)


def _comparison(before: Balance, after: Balance) -> list[tuple[str, str, str]]:
    has_workers = any(shows_workers(balance, measures_of(balance)) for balance in (before, after))
    old, new = _measures(before), _measures(after)
    return [(name, old[name], new[name]) for name in old if has_workers or name != "Workers"]


def _measures(balance: Balance) -> dict[str, str]:
    measures = measures_of(balance)
    held = balance.shown_cycle_time if measures.cycle_time_held is None else rounded_up(measures.cycle_time_held)
    return {
        "Stations": str(measures.stations),
        "Workers": str(measures.workers),
        "Cycle time held": balance.time(held),
        "Efficiency at that cycle time": f"{measures.efficiency_held or measures.efficiency:.1%}",
        "Smoothness index": brief(measures.smoothness),
        "Overloaded stations": str(sum(map(bool, balance.overloads))),
        "Other faults": str(sum(fault.kind != "overload" for fault in balance.faults)),
    }
