"""A result's key figures and settings in words, for the report and the workbook alike."""

from typing import NamedTuple

from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.notes import is_saving, is_warning
from alb_opt.core.phrases import counted
from alb_opt.core.question import Question
from alb_opt.core.result import GIVEN, PROOF_WORDS, Refinement, Result
from alb_opt.core.station import cycle_time_needed
from alb_opt.core.units import brief, rounded_down, rounded_up, with_unit, workable
from alb_opt.report.balance import Balance
from alb_opt.report.measures import Measures, measures_of, shows_workers
from alb_opt.rules import OPTIONS
from alb_opt.rules.shapes import RULE as SHAPES


class Figure(NamedTuple):
    name: str
    value: float
    remark: str = ""
    is_share: bool = False
    is_time: bool = False

    def text(self, unit: str | None) -> str:
        return f"{self.value:.1%}" if self.is_share else with_unit(self.value, unit if self.is_time else None)


def title_of(line: Line) -> str:
    return line.name or "Assembly line"


def key_figures(balance: Balance, result: Result) -> list[Figure]:
    question, times = result.question, balance.times
    tasks = f"{counted(len(balance.line.tasks), 'task')} {balance.level}".rstrip()
    content = Figure("Work content", float(times.total_work), tasks, is_time=True)
    if not result.stations:
        longest = max(times.mean, key=lambda task: times.mean[task] * times.workers[task])
        work = float(times.mean[longest] * times.workers[longest])
        figures = [
            content,
            Figure("Longest task", work, f"task {longest} {balance.line.by_id[longest].name}".rstrip(), is_time=True),
        ]
        return [*(pace_figures(balance, "given") if question.cycle_time else ()), *figures]
    measures = measures_of(balance)
    available = "work ÷ workers' time" if measures.workers != measures.stations else "work ÷ time available"
    if measures.efficiency == measures.efficiency_held:
        available = "at the cycle time held"
    figures = [
        *_goal_figures(balance, result, measures),
        Figure(measures.efficiency_name, measures.efficiency, available, is_share=True),
        Figure("Idle time", measures.idle, f"balance delay {1 - measures.efficiency:.1%}", is_time=True),
        content,
        Figure("Smoothness", measures.smoothness, "0 is perfectly even"),
    ]
    if measures.cycle_time_held is not None:
        held = float(rounded_up(measures.cycle_time_held))
        figures.append(
            Figure("Cycle time held", held, f"efficiency at that {measures.efficiency_held:.1%}", is_time=True)
        )
    if measures.pieces_per_hour is not None:
        is_slower = (measures.cycle_time_held or 0) > (balance.takt or 0)
        pace = "cycle time held" if is_slower else "takt" if balance.takt else balance.pace_name
        figures.append(Figure("Pieces an hour", float(rounded_down(measures.pieces_per_hour)), f"at the {pace}"))
    if measures.value_added is not None:
        figures.append(Figure("Value-added", measures.value_added, "of the work content", is_share=True))
    return figures


def _goal_figures(balance: Balance, result: Result, measures: Measures) -> list[Figure]:
    """The stations, the workers and the cycle time, each with whether it was given or what is proved of it."""
    question = result.question
    least = with_unit(rounded_down(result.lower_bound or 0), balance.line.time_unit if question.type == "2" else None)
    bound = "proved best" if result.status == "optimal" else f"lower bound {least}"
    remarks = {"stations": "", "workers": "", "cycle": {"1": "given", "2": bound, "E": ""}[question.type]}
    for refinement in result.refinements:
        if refinement.goal in ("stations", "workers"):
            remarks[refinement.goal] = f"second aim: {_standing(refinement)}"
    if question.type == "1":
        remarks[question.counted] = bound
    elif question.type == "2":
        if isinstance(question.stations, int):
            remarks["stations"] = _allowed(measures.stations, question.stations)
        if question.workers is not None and question.counted == "workers":
            remarks["workers"] = _allowed(sum(map(balance.shape.workers, balance.work)), question.workers)
        elif question.workers is not None:
            remarks["stations"] = remarks["stations"] or "given"
    if measures.has_extra_workers:
        is_left_out = remarks["workers"] and not question["head_count"]
        extra = "with the extra workers on long tasks"
        remarks["workers"] = extra if is_left_out else "; ".join(filter(None, (remarks["workers"], extra)))
    if measures.empty_stations:
        remarks["stations"] = "; ".join(filter(None, (remarks["stations"], f"{measures.empty_stations:,} empty")))
    figures = [Figure("Stations", measures.stations, remarks["stations"])]
    if shows_workers(balance, measures):
        place = 0 if question.counted == "workers" else 1
        figures.insert(place, Figure("Workers", measures.workers, remarks["workers"]))
    figures += pace_figures(balance, remarks["cycle"])
    if question.type == "E":
        figures.append(Figure("Stations × cycle time", result.objective or 0, bound))
    return figures


def pace_figures(balance: Balance, remark: str = "") -> list[Figure]:
    """The cycle time, or the takt and the cycle time that is planned from it."""
    cycle_time = float(balance.shown_cycle_time)
    if balance.takt is None:
        return [Figure("Cycle time", cycle_time, remark, is_time=True)]
    share = f"{shown(100 * balance.cycle_time / balance.takt, 2)}% of the takt"
    return [
        Figure("Takt", float(balance.takt), remark, is_time=True),
        Figure("Planned cycle time", cycle_time, share, is_time=True),
    ]


def _allowed(used: int, most: int) -> str:
    return "given" if used == most else f"of at most {most:,}"


def warnings_of(line: Line, result: Result) -> list[str]:
    """As sentences, to stand beside the verdict."""
    return [f"Warning: {text}." for text in dict.fromkeys((*line.warnings, *result.warnings))]


def facts(line: Line, result: Result) -> list[tuple[str, str]]:
    """What was asked and how it was answered."""
    question, notes = result.question, dict.fromkeys((*line.notes, *result.notes))
    entries = [
        ("Question", _asked(result, line.time_unit)),
        ("Shape", shape_in_words(question) if question.shape != "straight" else ""),
        *(option.fact(line, question) for option in OPTIONS if option not in SHAPES.options),
        *map(_refined, result.refinements),
        _method(result),
        (
            "Proof of the bound" if result.status != "optimal" and result.stations else "Proof",
            "" if result.status == "unknown" else f"By {PROOF_WORDS[result.proof.kind]}",
        ),
        *(("Note", note) for note in notes if not is_warning(note) and not is_saving(note)),
    ]
    return [(name, text) for name, text in entries if text]


def _method(result: Result) -> tuple[str, str]:
    if result.method == GIVEN:
        return "Balance", "Your own, as it was given. Only the lower bound was sought"
    return "Method", f"{result.method}, in {brief(result.seconds)} s"


def saving_of(result: Result) -> str:
    return next(filter(is_saving, result.notes), "")


def shape_in_words(question: Question) -> str:
    return {
        "straight": "Straight line",
        "u": "U-shaped line",
        "two-sided": "Two-sided line",
        "shared": f"Up to {counted(question.most_workers, 'worker')} at a station",
        "parallel": f"Parallel stations, each built up to {counted(question.most_copies, 'time')}",
    }[question.shape]


def _asked(result: Result, unit: str | None) -> str:
    question = result.question
    if question.station_range is None:
        needed = cycle_time_needed(result.stations, question.every_model)
        pace = f"cycle time of {with_unit(workable(question.cycle_time or 0, needed), unit)}"
        if question["takt"]:
            pace = f"planned {pace}, for a takt of {with_unit(question['takt'], unit)}"
        return f"The fewest {question.counted} at a {pace}"
    if question.workers is not None:
        cap = f" on at most {counted(question.stations, 'station')}" if isinstance(question.stations, int) else ""
        return f"The shortest cycle time with {counted(question.workers, 'worker')}{cap}"
    fewest, most = question.station_range
    if question.type == "2":
        return f"The shortest cycle time on {counted(most, 'station')}"
    goal = "highest efficiency" if question.most_workers == 1 else "least stations × cycle time"
    return f"The {goal} on {fewest} to {most} stations"


def _refined(refinement: Refinement) -> tuple[str, str]:
    name = "Smoothing ψ" if refinement.goal == "smoothing" else f"Fewest {refinement.goal}"
    return name, f"{shown(refinement.value)}, {_standing(refinement)}"


def _standing(refinement: Refinement) -> str:
    return "proved best" if refinement.status == "optimal" else f"lower bound {shown(refinement.lower_bound)}"
