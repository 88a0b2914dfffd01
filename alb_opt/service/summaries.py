"""A result in the page's words, for someone who has never heard of a lower bound. This runs in a worker process."""

import json
import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from alb_opt.core.advice import Advice
from alb_opt.core.exact import shown
from alb_opt.core.fuzzy_score import shown_level
from alb_opt.core.line import Line
from alb_opt.core.notes import is_saving, is_warning, stored_notes, warning, warnings_among
from alb_opt.core.phrases import counted
from alb_opt.core.result import Result
from alb_opt.core.units import rounded_down, rounded_up, with_unit
from alb_opt.fuzzy_times.result import FrontierPoint, FuzzyResult
from alb_opt.report.advice import advice
from alb_opt.report.balance import Balance
from alb_opt.report.measures import Measures, measures_of
from alb_opt.service.headlines import percent, size_in_words
from alb_opt.service.outlines import changed, refusal
from alb_opt.service.pins import pins_in_words
from alb_opt.service.work import subject_of
from alb_opt.sweeps.report.table import sweep_advice
from alb_opt.sweeps.result import Sweep

Document = Mapping[str, Any]
Words = dict[str, Any]
_SECOND_AIMS = ("workers", "stations", "extra copies")


def job_summary(request: str, stored: str) -> str:
    """As JSON text: the `title`, the `claim` of what is proved, the notes by their weight, and the figures."""
    asked, document = json.loads(request), json.loads(stored)
    line = subject_of(asked)
    if not isinstance(line, Line):
        words = _of_a_sequence(document)
    elif document["type"] == "sweep":
        words = _of_a_sweep(line, asked, Sweep.from_dict(document))
    else:
        words = _of_a_balance(line, asked, document)
        if document.get("frontier"):
            words |= _of_a_frontier(FuzzyResult.from_dict(document))
    # The files repeat the violations and the pins as warnings. Here each has a place of its own.
    placed = list(document.get("violations", ()))
    if isinstance(line, Line) and asked.get("pins"):
        placed.append(pins_in_words(line, asked["pins"]))
        words["pins"] = placed[-1]
    repeated = set(map(warning, placed))
    notes = [note for note in stored_notes(document["notes"], document.get("savings", ())) if note not in repeated]
    words |= {
        "warnings": warnings_among(notes),
        "savings": [note for note in notes if is_saving(note)],
        "notes": [note for note in notes if not is_warning(note) and not is_saving(note)],
    }
    return json.dumps(words)


def bound_in_words(line: Line, result: Result) -> str:
    """With its noun or its unit, and rounded down."""
    bound = result.lower_bound or 0
    if (question := result.question).type == "1":
        # Results stored up to release 1.1.0 left the extra workers out of the count.
        is_partial = question.counted == "workers" and question["extra_workers"] and not question["head_count"]
        return counted(int(bound), question.counted.removesuffix("s")) + " besides the extra ones" * is_partial
    return with_unit(rounded_down(bound), line.time_unit)


def _of_a_balance(line: Line, asked: Document, document: Document) -> Words:
    result = Result.from_dict({**document, "status": "feasible"} if "violations" in document else document)
    question, unit = result.question, line.time_unit
    words: Words = {"claim": _own_claim(line, result, document) if "balance" in asked else _claim(line, result)}
    if result.task_count is not None and result.total_work is not None:
        level = " at α = 0" if "frontier" in document else ""
        words["work"] = (
            f"{counted(result.task_count, 'task')}, with {with_unit(result.total_work, unit)} of work in all{level}."
        )
    if result.lower_bound is not None:
        of_what = {"1": "", "2": " of cycle time", "E": " of stations × cycle time"}[question.type]
        words["bound"] = bound_in_words(line, result) + of_what
        words["gap"] = None if document["gap"] is None else percent(document["gap"])
    if not result.stations:
        is_impossible = result.status == "infeasible"
        title = "No balance can meet this" if is_impossible else "No balance was found in time"
        return words | {"title": title, "ways": _ways_round(line, asked, advice(line, result))}
    balance = Balance.of_result(line, result)
    measures = measures_of(balance)
    loads = [place.load / place.copies for place in balance.workplaces if place.tasks]
    figures = _figures(balance, measures, loads)
    held = figures.get("Cycle time held")
    cycle_time, takt = balance.time(balance.shown_cycle_time), balance.takt and balance.time(balance.takt)
    pace = f"{balance.pace_name} of {cycle_time}" + (f", for a takt of {takt}" if takt else "")
    owned = {kind: f" (of {count})" for kind, count in question.equipment.items()}
    return words | {
        "title": f"{size_in_words(balance)} at a {pace}" + (f", {balance.level}" if balance.level else ""),
        "figures": figures,
        # Two scenarios of any shape must have the same rows.
        "compared": {
            "Takt": takt or (cycle_time if question.type == "1" else None),
            "Cycle time": held or cycle_time,
            "Estimated times": balance.level,
            "Stations": f"{measures.stations:,}",
            "Workers": f"{measures.workers:,}",
            "Efficiency": percent(measures.efficiency_held or measures.efficiency),
            "Busiest worker": balance.time(max(loads, default=0)),
            "Lightest worker": balance.time(min(loads, default=0)),
            "Pieces an hour": figures.get("Pieces an hour"),
        },
        "machines": ", ".join(f"{count} × {kind}{owned.get(kind, '')}" for kind, count in result.machines.items()),
    }


def _ways_round(line: Line, asked: Document, hints: Iterable[Advice]) -> list[Words] | None:
    """The accepted ways to put more people on a task that is longer than the takt. None if no task is."""
    labels = {"extra_workers": "Share it between extra workers", "parallel": "Allow {} parallel stations"}
    ways = [hint for hint in hints if hint.option in labels]
    accepted = [way for way in ways if not refusal(line, changed(asked, way.option, way.value))]
    listed = [
        {"label": labels[way.option].format(way.value), "option": way.option, "value": way.value} for way in accepted
    ]
    return listed if ways else None


def _figures(balance: Balance, measures: Measures, loads: list[Fraction]) -> dict[str, str]:
    whom = "station" if balance.question.most_workers == 1 else "worker"
    figures = {}
    if measures.cycle_time_held is None or measures.efficiency_held is None:
        figures[measures.efficiency_name] = percent(measures.efficiency)
        figures["Idle time per unit"] = balance.time(measures.idle)
        figures[f"Busiest {whom}"] = balance.time(max(loads, default=0))
    else:
        figures["Cycle time held"] = balance.time(rounded_up(measures.cycle_time_held))
        figures["Efficiency at that cycle time"] = percent(measures.efficiency_held)
    figures[f"Lightest {whom}"] = balance.time(min(loads, default=0))
    if measures.pieces_per_hour is not None:
        figures["Pieces an hour"] = with_unit(rounded_down(measures.pieces_per_hour), None)
    if measures.value_added is not None:
        figures["Value-added"] = percent(measures.value_added)
    return figures


def _limit(line: Line, result: Result) -> str:
    """What no valid balance does."""
    least = bound_in_words(line, result)
    return {
        "1": f"no line with fewer than {least} can keep this takt and your rules",
        "2": f"within your rules, these {result.question.counted} cannot run at a cycle time below {least}",
        "E": f"within your rules, no line in this range has stations × cycle time below {least}",
    }[result.question.type]


def _claim(line: Line, result: Result) -> str:
    if result.status == "infeasible" and result.conflict:
        return "These cannot all hold together. Loosen one, and solve again."
    saving = percent(result.gap or 0)
    if result.question.type == "1" and result.objective is not None:
        saving = counted(int(result.objective - (result.lower_bound or 0)), result.question.counted.removesuffix("s"))
    aims = [
        f" With that kept, the number of {aim.goal} is {shown(aim.value)}, "
        + ("the fewest possible." if aim.status == "optimal" else f"and at least {shown(aim.lower_bound)} are needed.")
        for aim in result.refinements
        if aim.goal in _SECOND_AIMS
    ]
    return _standing(result.status, result.reason, result.proof.kind, _limit(line, result), saving) + "".join(aims)


def _standing(status: str, reason: str | None, proof: str, limit: str, saving: str) -> str:
    cause, proved = f"{reason[:1].upper()}{reason[1:].rstrip('.')}." if reason else "", f"It is proved that {limit}."
    if status == "infeasible":
        return cause
    if status == "unknown":
        return f"{cause} {proved} A longer search may find an answer."
    if status == "optimal":
        return proved if proof == "certificate" else f"{proved} A complete search ruled out anything better."
    return f"Every rule is kept. {proved} So at most {saving} could still be saved; a longer search may settle it."


def _own_claim(line: Line, result: Result, document: Document) -> str:
    limit = "no balance can keep every rule" if result.lower_bound is None else _limit(line, result)
    if broken := document.get("violations"):
        return f"It has {counted(len(broken), 'problem')}, and its files say so. It is proved that {limit}."
    gap = "This one meets that bound" if result.status == "optimal" else f"That is a gap of {percent(result.gap or 0)}"
    return f"Every rule is kept. It is proved that {limit}. {gap}."


def _of_a_frontier(result: FuzzyResult) -> Words:
    def reach(point: FrontierPoint) -> str:
        times = "the longest times" if point.alpha == 1 else f"α = {shown_level(point.alpha)}"
        return f"{counted(point.stations, 'station')} for {times}"

    def proved(point: FrontierPoint) -> str:
        if point.status != "optimal":
            return f"None is higher than {shown(Fraction(math.ceil(point.upper_bound * 10_000), 10_000), 4)}"
        return "Even the longest times fit" if point.alpha == 1 else "Proved the highest there is"

    points, fewest = result.frontier, counted(int(result.lower_bound or 0), "station")
    ways = "at least " * result.count_capped + counted(result.alternative_count, "way")
    standing = "proved to be the best" if result.ranking.proved == len(result.alternatives) else "the best found"
    return {
        "title": ", ".join(dict.fromkeys(map(reach, (points[0], points[-1])))),
        "claim": f"It is proved that even if all goes well, no line with fewer than {fewest} keeps this takt and your "
        "rules.",
        "status": result.status if all(point.status == "optimal" for point in points) else "feasible",
        "points": [{"level": shown_level(point.alpha), "proved": proved(point)} for point in points],
        "ranking": f"Of {ways} to do it, these are {standing}.",
        "ranks": [
            [percent(float(score.efficiency or 0)), shown(score.mean_alpha or 0, 4), shown_level(score.worst_alpha)]
            for score in result.alternatives
        ],
    }


def _of_a_sweep(line: Line, asked: Document, sweep: Sweep) -> Words:
    def timed(time: Fraction | float) -> str:
        return with_unit(time, line.time_unit)

    steps, noun, (shortest, longest) = sweep.steps, sweep.question.counted.removesuffix("s"), sweep.cycle_times
    span = f"takts from {timed(shortest)} to {timed(longest)}"
    words: Words = {"ways": _ways_round(line, asked, sweep_advice(line, sweep))}
    if not steps:
        title = f"No balance {'exists' if sweep.status == 'infeasible' else 'was found'} for {span}"
        return words | {"title": title, "claim": _claim(line, sweep.gaps[0])}
    claim = f"It is proved that no takt in this range can be kept with fewer {noun}s than its step has."
    if sweep.status != "optimal":
        claim = "Every balance keeps every rule, but not every step is proved. A longer search may settle them."
    if steps[-1].cycle_time > float(shortest):
        below = "exists" if sweep.gaps[-1].status == "infeasible" else "was found"
        claim += f" No balance {below} below a takt of {timed(rounded_down(steps[-1].cycle_time))}."
    rows = [
        {
            "name": f"{counted(step.count, noun)} at {timed(rounded_up(step.cycle_time))}",
            "takt": timed(rounded_up(step.cycle_time)),
            "efficiency": percent(step.efficiency),
            "proved": "Proved the shortest"
            if step.status == "optimal"
            else f"None is below {timed(rounded_down(step.lower_bound))}",
        }
        for step in steps
    ]
    fewest = f"{steps[0].count} to " if len(steps) > 1 else ""
    return words | {"title": f"{fewest}{counted(steps[-1].count, noun)} for {span}", "claim": claim, "steps": rows}


def _of_a_sequence(document: Document) -> Words:
    status, total, bound = document["status"], f"a total {document['minimize']}", document["lower_bound"] or 0
    least = shown(bound if status == "optimal" else rounded_down(bound))
    limit, saving = f"no sequence within the limits has {total} below {least}", percent(document["gap"] or 0)
    if document["objective"] is not None:
        title = f"{counted(len(document['steps']), 'step')} with {total} of {shown(document['objective'])}"
    else:
        title = "No sequence can meet this" if status == "infeasible" else "No sequence was found in time"
    return {"title": title, "claim": _standing(status, document["reason"], document["proof"]["kind"], limit, saving)}
