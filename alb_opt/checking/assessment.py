"""Judging a balance that the user brings, such as the one that runs today."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from alb_opt.checking.balance import violations
from alb_opt.checking.fuzzy_score import fuzzy_score
from alb_opt.checking.given import GivenBalance, listed_stations, stated_shape, todays_work
from alb_opt.checking.second_objectives import psi_of
from alb_opt.checking.shapes import shape_of
from alb_opt.checking.violation import Violation
from alb_opt.core.advice import Advice
from alb_opt.core.asked import goal_of
from alb_opt.core.exact import plain
from alb_opt.core.fuzzy_score import FuzzyScore
from alb_opt.core.line import Line, require_line
from alb_opt.core.notes import note_entries, warning, warnings_among
from alb_opt.core.options import in_words
from alb_opt.core.phrases import counted, cycle_time_name
from alb_opt.core.question import Question, ask
from alb_opt.core.ramps import has_ranges
from alb_opt.core.result import line_efficiency, smoothness_index
from alb_opt.core.station import Station, cycle_time_needed, labelled
from alb_opt.core.timing import demand_notes, timing
from alb_opt.core.units import with_unit, workable
from alb_opt.core.work import StationWork

ASSESSMENT_FORMAT = 1


@dataclass(frozen=True)
class Assessment:
    """What `check` found. It is true when the balance is valid. Numbers are in the user's units.

    Attributes:
        ok: whether the balance is valid.
        violations: all that it breaks.
        verdict: that in plain words.
        stations: each one's tasks and load.
        cycle_time: against which it was judged.
        efficiency: Σt / (m·c). Where that would pass 1, c is the pace of the slowest station.
        balance_delay: 1 − efficiency.
        smoothness: √Σ(longest load − load)², over the stations.
        psi: Thomopoulos's ψ: how far each model's loads lie from its mean load, summed.
        fuzzy: each station's α and the line's E, if tasks have ranges.
        question: the options under which it was judged.
        notes: what the reader took, and what was assumed.
        warnings: those of the notes that put in doubt whether the line was read as meant.
        machines: for each kind of equipment, how many the balance needs: one for each worker who holds it.
        time_unit: the line's, if it is known.

    >>> assessment = alb_opt.check(alb_opt.Line.from_dicts({"a": 2, "b": 4}), [["a"], ["b"]], cycle_time=4)
    >>> assessment.ok, assessment.efficiency, assessment.to_dict()["smoothness"]
    (True, 0.75, 2.0)
    """

    violations: tuple[Violation, ...]
    stations: tuple[Station, ...]
    cycle_time: int | float
    psi: int | float
    question: Question
    fuzzy: FuzzyScore | None = None
    notes: tuple[str, ...] = ()
    machines: Mapping[str, int] = field(default_factory=dict, kw_only=True)
    time_unit: str | None = field(default=None, kw_only=True)
    advice: tuple[Advice, ...] = field(default=(), kw_only=True)
    """The options under which the legs, schedules or copies that it has would count."""

    @property
    def ok(self) -> bool:
        return not self.violations

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_among(self.notes)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def efficiency(self) -> float:
        return possible_efficiency(self.stations, self.cycle_time, self.question)

    @property
    def _shown_cycle_time(self) -> str:
        needed = cycle_time_needed(self.stations, self.question.every_model)
        return with_unit(workable(self.cycle_time, needed), self.time_unit)

    @property
    def balance_delay(self) -> float:
        return 1 - self.efficiency

    @property
    def smoothness(self) -> float:
        return smoothness_index(self.stations)

    @property
    def verdict(self) -> str:
        if self.ok:
            workers = sum(station.workers for station in self.stations)
            crews = f", with {workers} workers" if any(station.workers > 1 for station in self.stations) else ""
            return f"The balance is valid at a {cycle_time_name(self.question)} of {self._shown_cycle_time}{crews}."
        return f"The balance is not valid: {counted(len(self.violations), 'violation')}."

    def __repr__(self) -> str:
        standing = "valid" if self.ok else "not valid"
        return f"<Assessment {standing}: {counted(len(self.stations), 'station')}, cycle time {self._shown_cycle_time}>"

    def __str__(self) -> str:
        return "\n".join((self.verdict, *map(warning, self.warnings), *map(str, self.violations)))

    def to_dict(self) -> dict[str, Any]:
        """Return what ``alb-opt check --json`` prints."""
        return {
            "format": ASSESSMENT_FORMAT,
            "ok": self.ok,
            "verdict": self.verdict,
            "violations": [violation.to_dict() for violation in self.violations],
            "cycle_time": self.cycle_time,
            "efficiency": self.efficiency,
            "balance_delay": self.balance_delay,
            "smoothness": self.smoothness,
            "psi": self.psi,
            "stations": [station.to_dict() for station in self.stations],
            "fuzzy": None if self.fuzzy is None else self.fuzzy.to_dict(),
            **({"machines": dict(self.machines)} if self.machines else {}),
            "question": self.question.to_dict(),
            **note_entries(self.notes),
        }


def possible_efficiency(stations: tuple[Station, ...], cycle_time: float, question: Question) -> float:
    """Stations that cannot do the work in the cycle time even between them run at the pace of the slowest."""
    efficiency = line_efficiency(stations, cycle_time)
    return (
        efficiency if efficiency <= 1 else line_efficiency(stations, cycle_time_needed(stations, question.every_model))
    )


def assess(line: Line, stations: GivenBalance | None, options: Mapping[str, Any]) -> Assessment:
    """`check`, with the question's options in one mapping."""
    require_line(line)
    balance = listed_stations(line, todays_work(line) if stations is None else stations)
    notes = list(line.notes)
    asked = dict(options)
    if stations is None and not _names_a_shape(asked) and (stated := stated_shape(line)):
        asked |= stated
        ((option, value),) = stated.items()
        notes.append(f"The table gives the line's shape. {Advice(option, value, 'applies').in_words}")
    if asked.get("alpha") is None and any(task.time is None and task.min is not None for task in line.tasks):
        notes.append("No alpha was given, so tasks with only a range are taken at alpha = 1.")
    if asked.get("cycle_time") is None and line.cycle_time is None:
        asked["stations"] = len(balance)
    question = ask(line, **asked)
    notes += demand_notes(line, question)
    if empty := sum(not station.tasks for station in balance):
        notes.append(f"Stations count from 1, so the figures include {empty} with no tasks.")
    unused = dict(_unused_shape(balance, question))
    notes += [f"The balance's {what} were not used: it is judged as a line of another shape." for what in unused]
    times = timing(line, question)
    shape = shape_of(line, question, times)
    completed = shape.completed(balance)
    notes += _filled_in(balance, completed)
    known = [station.tasks for station in completed]
    cycle = shape.cycle_time(completed)
    has_score = has_ranges(line) and question.most_workers == 1
    return Assessment(
        violations=tuple(violations(line, question, balance, times)),
        stations=labelled(line, (shape.describe(station, cycle) for station in completed)),
        cycle_time=plain(cycle),
        psi=plain(psi_of(times, known)),
        question=question,
        fuzzy=fuzzy_score(line, question, known, cycle) if has_score else None,
        notes=tuple(notes),
        machines=shape.machines(completed),
        time_unit=line.time_unit,
        advice=tuple(unused.values()),
    )


def _filled_in(balance: Sequence[StationWork], completed: Sequence[StationWork]) -> list[str]:
    notes = []
    for given, full in zip(balance, completed, strict=True):
        if given.runs_today and ((full.schedule and not given.schedule) or (full.copies and not given.copies)):
            notes.append("Each of today's stations has the workers or copies that the table names, or else one.")
        elif full.schedule and not given.schedule:
            notes.append("No schedule was given, so each task in turn went to the worker who could start it first.")
        elif (full.copies or 1) > 1 and not given.copies:
            notes.append("No copies were given, so each station is built as often as its load needs.")
    return list(dict.fromkeys(notes))


def _unused_shape(balance: Sequence[StationWork], question: Question) -> Iterator[tuple[str, Advice]]:
    """A balance of one shape that is judged as another would otherwise show violations with no hint of the cause."""
    workers = {entry.worker for station in balance for entry in station.schedule or ()}
    copies = max(station.copies or 1 for station in balance)
    if question.shape != "u" and any(station.legs and station.legs["exit"] for station in balance):
        yield "legs", Advice("layout", "u", "judges it with its legs")
    elif question.shape not in ("two-sided", "shared") and workers:
        most = max((worker for worker in workers if isinstance(worker, int)), default=0)
        effect = "judges it with its schedules"
        yield (
            "schedules",
            Advice("workers_per_station", most, effect) if most else Advice("layout", "two-sided", effect),
        )
    elif question.shape != "parallel" and copies > 1:
        yield "copies", Advice("parallel", copies, "judges it with its copies")


def _names_a_shape(options: Mapping[str, Any]) -> bool:
    return any(options.get(name) is not None for name in ("layout", "workers_per_station", "parallel"))


def assess_as_asked(line: Line, stations: GivenBalance | None, options: Mapping[str, Any]) -> Assessment:
    """A question has a cycle time or a goal in stations and workers, so a table that has both is judged twice."""
    if not (goal := goal_of(line, options)):
        return assess(line, stations, options)
    balance = None if stations is None else listed_stations(line, stations)
    judged, by_goal = assess(line, balance, options), assess(line, balance, {**options, **goal})
    if by_goal.ok and not judged.ok and line.cycle_time and by_goal.cycle_time <= plain(line.cycle_time):
        # Long tasks got their extra workers for the goal, and may have more than the cycle time would give them.
        judged = by_goal
    too_many = [violation for violation in by_goal.violations if violation.kind in ("station_count", "worker_count")]
    listed = " and ".join(f"{in_words(value)} {name}" for name, value in goal.items())
    note = f"The table was solved for {listed}, so it may have no more unless a cycle time is given."
    return replace(judged, violations=(*judged.violations, *too_many), notes=(*judged.notes, note))
