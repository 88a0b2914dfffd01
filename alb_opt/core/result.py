"""The answer to a balancing question, and its JSON form."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from alb_opt.core.errors import InputError, refusing_malformed
from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.line_json import line_among, line_entries
from alb_opt.core.notes import note_entries, stored_notes, warning, warnings_among
from alb_opt.core.phrases import counted
from alb_opt.core.progress import Progress, relative_gap
from alb_opt.core.proof import Proof
from alb_opt.core.question import Question
from alb_opt.core.station import Station, cycle_time_needed, worker_loads
from alb_opt.core.units import brief, found_and_bound, rounded_down, with_unit, workable

RESULT_FORMAT = 1
GIVEN = "given"
"""The method of a result whose balance the user made."""
Status = Literal["optimal", "feasible", "infeasible", "unknown"]
RefinementGoal = Literal["workers", "stations", "extra copies", "moves", "smoothing"]
"""In the order in which they are minimised."""
PROOF_WORDS = {
    "certificate": "a certificate that anyone can re-check",
    "search": "exhaustive search",
    "cbc": "CBC",
    "cp-sat": "CP-SAT",
}


@dataclass(frozen=True)
class Move:
    """A task that the balance takes from today's station to another. Stations count from 1.

    Attributes:
        task: its id.
        from_station: where it stands today.
        to_station: where the balance puts it.

    >>> line = alb_opt.Line([alb_opt.Task("a", 2, station=1), alb_opt.Task("b", 3, station=2)])
    >>> alb_opt.solve(line, cycle_time=5).moves
    (Move(task='b', from_station=2, to_station=1),)
    """

    task: str
    from_station: int
    to_station: int


@dataclass(frozen=True)
class Refinement:
    """A second objective, minimised while the main one is kept.

    Attributes:
        goal: ``moves`` for `fewest_moves`, or ``smoothing`` for `smooth`. Where a station can have several workers,
            also ``workers``, ``stations`` or ``extra copies``.
        value: the number of those or, for smoothing, Thomopoulos's ψ.
        lower_bound: what is proved of that value, with the earlier objectives kept.
        status: ``optimal`` if the two are equal, else ``feasible``.

    >>> line = alb_opt.Line.from_dicts({"a": 3, "b": 3, "c": 1, "d": 1})
    >>> (refinement,) = alb_opt.solve(line, cycle_time=5, smooth=True).refinements
    >>> refinement.goal, refinement.value, refinement.status
    ('smoothing', 0, 'optimal')
    """

    goal: RefinementGoal
    value: int | float
    lower_bound: int | float
    status: Status


@dataclass(frozen=True, repr=False)
class Result:
    """A checked balance with its proved bound. Numbers are in the user's units.

    Attributes:
        status: ``optimal``, ``feasible``, ``infeasible``, or ``unknown`` if neither a balance nor a proof was found.
        objective: the number of stations (SALBP-1), the cycle time (SALBP-2) or their product (SALBP-E). None if there
            is no balance.
        lower_bound: no balance does better; None if none exists.
        gap: (objective − lower_bound) / objective.
        verdict: what is proved, in plain words.
        proof: what the bound rests on.
        stations: each one's tasks and load, from the first on.
        cycle_time: the one given, or else the one found.
        efficiency: Σt / (m·c).
        balance_delay: 1 − efficiency.
        smoothness: √Σ(longest load − load)², over the stations.
        reason: why there is no balance.
        conflict: rules that cannot all be met, in the user's ids.
        moves: the tasks that leave today's station.
        refinements: how the second objectives fared.
        question, method: what was asked.
        line: the line that was solved. None in a result stored before release 2.0.
        fingerprint: of that line.
        task_count, total_work: how many tasks the line has, and the sum of their times as they were read. None in a
            result stored by release 1.0.0.
        seconds: the run's wall-clock time.
        notes: what the user should know about the line or the run.
        machines: for each kind of equipment, how many the balance needs: one for each worker who holds it.
        warnings: those of the notes that put in doubt whether the line was read, or the question asked, as meant.
        history: each better balance or bound, in order.

    >>> result = alb_opt.solve(alb_opt.read("example:bowman"), cycle_time=20)
    >>> result.status, result.objective, result.lower_bound, result.efficiency
    ('optimal', 5, 5, 0.75)
    >>> alb_opt.Result.from_dict(result.to_dict()).stations == result.stations
    True
    """

    status: Status
    objective: int | float | None
    lower_bound: int | float | None
    cycle_time: int | float | None
    stations: tuple[Station, ...]
    proof: Proof
    question: Question
    fingerprint: str
    method: str
    seconds: float
    reason: str | None = None
    conflict: tuple[str, ...] = ()
    moves: tuple[Move, ...] = ()
    refinements: tuple[Refinement, ...] = ()
    notes: tuple[str, ...] = ()
    history: tuple[Progress, ...] = ()
    task_count: int | None = field(default=None, kw_only=True)
    machines: Mapping[str, int] = field(default_factory=dict, kw_only=True)
    total_work: int | float | None = field(default=None, kw_only=True)
    line: Line | None = field(default=None, kw_only=True, compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the notes that put in doubt whether the line was read, or the question asked, as it was meant."""
        return warnings_among(self.notes)

    @property
    def gap(self) -> float | None:
        return relative_gap(self.objective, self.lower_bound)

    @property
    def efficiency(self) -> float | None:
        """Σt / (m·c)."""
        if not self.stations or self.cycle_time is None:
            return None
        return line_efficiency(self.stations, self.cycle_time)

    @property
    def balance_delay(self) -> float | None:
        return None if self.efficiency is None else 1 - self.efficiency

    @property
    def smoothness(self) -> float | None:
        return smoothness_index(self.stations) if self.stations else None

    @property
    def verdict(self) -> str:
        """What is proved, in plain words."""
        return self._verdict(shown(self.objective or 0, 8), shown(self.lower_bound or 0, 8))

    def _verdict(self, objective: str, lower_bound: str) -> str:
        if self.status == "infeasible":
            return f"No balance exists: {self.reason}."
        bound = self._in_words(lower_bound)
        basis = PROOF_WORDS[self.proof.kind]
        if self.status == "unknown":
            return f"No balance was found: {self.reason}. None can do better than {bound}."
        found = self._in_words(objective)
        if self.status == "optimal":
            return f"Optimal: no balance does better than {found}. Proved by {basis}."
        gap = f"{self.gap:.2%}" if (self.gap or 0) >= 1e-4 else "less than 0.01%"
        return f"Found {found}. No balance does better than {bound}, a gap of {gap}. Bound proved by {basis}."

    def _in_words(self, number: str) -> str:
        if self.question.type == "1":
            return f"{number} {self.question.counted.removesuffix('s' if number == '1' else '')}"
        return f"a cycle time of {number}" if self.question.type == "2" else f"stations × cycle time = {number}"

    def __repr__(self) -> str:
        figures = []
        if self.stations:
            figures.append(counted(len(self.stations), "station"))
            if (workers := sum(station.workers for station in self.stations)) != len(self.stations):
                figures.append(counted(workers, "worker"))
            unit = self.line.time_unit if self.line else None
            needed = cycle_time_needed(self.stations, self.question.every_model)
            figures.append(f"cycle time {with_unit(workable(self.cycle_time or 0, needed), unit)}")
        if self.lower_bound is not None:
            figures.append(f"lower bound {brief(rounded_down(self.lower_bound))}")
        return f"<{type(self).__name__} {self.status}{': ' if figures else ''}{', '.join(figures)}>"

    def __str__(self) -> str:
        rows = (
            f"{station.label or number:>3}  load {brief(station.load):>8}  {' '.join(station.tasks)}"
            for number, station in enumerate(self.stations, 1)
        )
        return "\n".join(
            (shown_verdict(self, self.line.time_unit if self.line else None), *map(warning, self.warnings), *rows)
        )

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from alb_opt.report.notebook import result_html

        return result_html(self)

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with a row for each task, station by station and in working order.

        It has `task` and `station` and, where they apply, `name`, the station's `label`, `worker`, `leg`, `copies`,
        `time`, `start` and `end` within the station, the station of `today`, `category` and ``time:MODEL``. A result
        that has no `line` lacks the columns that come from it.

        Raises:
            ImportError: if pandas is not installed.

        >>> frame = alb_opt.solve(alb_opt.Line.from_dicts({"a": 2, "b": 3}, {"b": ["a"]}), cycle_time=5).to_frame()
        >>> list(frame.columns), frame.end.tolist()
        (['task', 'station', 'time', 'start', 'end'], [2, 5])
        """
        from alb_opt.core.frames import task_frame

        return task_frame(self)

    def to_dict(self) -> dict[str, Any]:
        """Return what ``alb-opt solve --json`` prints."""
        return {
            "format": RESULT_FORMAT,
            "type": self.question.type,
            "status": self.status,
            "objective": self.objective,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "cycle_time": self.cycle_time,
            "efficiency": self.efficiency,
            "balance_delay": self.balance_delay,
            "smoothness": self.smoothness,
            "stations": [station.to_dict() for station in self.stations],
            "proof": self.proof.to_dict(),
            "seconds": self.seconds,
            "verdict": self.verdict,
            "reason": self.reason,
            "conflict": list(self.conflict),
            "moves": [{**vars(move)} for move in self.moves],
            "refinements": [asdict(refinement) for refinement in self.refinements],
            "method": self.method,
            "question": self.question.to_dict(),
            "fingerprint": self.fingerprint,
            "task_count": self.task_count,
            **({"machines": dict(self.machines)} if self.machines else {}),
            "total_work": self.total_work,
            **note_entries(self.notes),
            "history": [[step.seconds, step.objective, step.lower_bound, step.source] for step in self.history],
            **line_entries(self.line),
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Result":
        """Return a stored result, as it claims to be: only `verify` says whether it is true.

        Args:
            data: what `to_dict` gave.

        Raises:
            InputError: if it is no result, lacks an entry or is malformed.
        """
        if not isinstance(data, Mapping) or data.get("format") != RESULT_FORMAT:
            raise InputError(f"this is not an alb-opt result of format {RESULT_FORMAT}")
        with refusing_malformed("result"):
            return cls(
                **{key: data[key] for key in _PLAIN_FIELDS},
                stations=tuple(Station.from_dict(station) for station in data["stations"]),
                proof=Proof.from_dict(data["proof"]),
                question=Question.from_dict(data["question"]),
                reason=data.get("reason"),
                conflict=tuple(data.get("conflict", ())),
                moves=tuple(Move(**move) for move in data.get("moves", ())),
                refinements=tuple(Refinement(**refinement) for refinement in data.get("refinements", ())),
                task_count=data.get("task_count"),
                machines=dict(data.get("machines", {})),
                total_work=data.get("total_work"),
                notes=stored_notes(data.get("notes", ()), data.get("savings", ())),
                history=tuple(Progress(*step) for step in data.get("history", ())),
                line=line_among(data),
            )


_PLAIN_FIELDS = ("status", "objective", "lower_bound", "cycle_time", "fingerprint", "method", "seconds")


def shown_verdict(result: Result, unit: str | None) -> str:
    """The verdict with a cycle time rounded the safe way, and in its unit. The stored one has eight decimals."""
    if result.question.type != "2" or result.status not in ("optimal", "feasible", "unknown"):
        return result.verdict
    return result._verdict(*found_and_bound(result.objective or 0, result.lower_bound or 0, unit))


def line_efficiency(stations: tuple[Station, ...], cycle_time: float) -> float:
    work = math.fsum(station.load for station in stations)
    workers = sum(len(worker_loads(station)) for station in stations)
    return round(work / (workers * cycle_time), 12) if workers and cycle_time else 1.0


def smoothness_index(stations: tuple[Station, ...]) -> float:
    """√Σ(longest load − load)²: zero when all workers carry the same."""
    loads = [load for station in stations for load in worker_loads(station)]
    longest = max(loads, default=0)
    return math.sqrt(math.fsum((longest - load) ** 2 for load in loads))
