"""The staircase of station counts against cycle times, and its JSON form."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from alb_opt.core.errors import InputError, refusing_malformed
from alb_opt.core.exact import as_written, lossless, shown
from alb_opt.core.line import Line
from alb_opt.core.line_json import line_among, line_entries
from alb_opt.core.notes import note_entries, stored_notes, warning, warnings_among
from alb_opt.core.question import Question
from alb_opt.core.result import RESULT_FORMAT, Result, Status
from alb_opt.core.units import brief, duration, rounded_down, rounded_up, with_unit


@dataclass(frozen=True)
class SweepStep:
    """One step of a `Sweep`: the shortest cycle time that was found for one count of stations or workers.

    Attributes:
        count: the stations or the workers, whichever the sweep counts.
        stations, workers: how many of each the balance has.
        cycle_time: the shortest found.
        lower_bound: no balance of this count has a shorter one.
        status: ``optimal`` if the two are equal, else ``feasible``.
        efficiency: Σt / (workers · cycle time).
        result: the balance and its proof, as `solve` gives them for this count.

    >>> step = alb_opt.sweep(alb_opt.read("example:bowman"), cycle_time=(20, 25)).steps[0]
    >>> step.count, step.cycle_time, step.to_dict()["status"]
    (4, 22, 'optimal')
    """

    result: Result

    @property
    def count(self) -> int:
        assert self.result.question.station_range is not None
        return self.result.question.station_range[1]

    @property
    def stations(self) -> int:
        return len(self.result.stations)

    @property
    def workers(self) -> int:
        return sum(station.workers for station in self.result.stations)

    @property
    def cycle_time(self) -> int | float:
        return self.result.cycle_time or 0

    @property
    def lower_bound(self) -> int | float:
        return self.result.lower_bound or 0

    @property
    def status(self) -> Status:
        return self.result.status

    @property
    def efficiency(self) -> float:
        return self.result.efficiency or 0.0

    def __repr__(self) -> str:
        time = brief(rounded_up(self.cycle_time))
        return f"<SweepStep: {self.count} {self.result.question.counted} at {time}, {self.status}>"

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with the result's own under ``result``. The sweep holds the line, once for all."""
        figures = {name: getattr(self, name) for name in STEP_FIGURES}
        return {**figures, "result": replace(self.result, line=None).to_dict()}


STEP_FIGURES = ("count", "stations", "workers", "cycle_time", "lower_bound", "status", "efficiency")


@dataclass(frozen=True)
class Sweep:
    """How many stations or workers each cycle time of a range needs. A cycle time needs the first step that holds it.

    Attributes:
        steps: by rising count and falling cycle time. A count that is no faster than a smaller one is left out.
        status: ``optimal`` if the whole staircase is proved, or else ``feasible``. With no steps, ``infeasible`` or
            ``unknown``.
        verdict: that in plain words.
        cycle_times: the shortest and the longest of the range.
        gaps: results with no balance, which bound the counts that are no step: those before the first, those that are
            left out and, if the steps end short of the range, all after the last. Each is for the longest cycle time
            that such a count could be needed for.
        question: the options, at the longest cycle time. Its `counted` says whether stations or workers are counted.
        line: the line that was solved. None in a sweep stored before release 2.0.
        fingerprint: of that line.
        seconds: the run's wall-clock time.
        notes: what the user should know about the line or the run.
        warnings: those of the notes that put in doubt whether the line was read, or the question asked, as meant.

    >>> found = alb_opt.sweep(alb_opt.read("example:bowman"), cycle_time=(17, 30))
    >>> found.verdict
    'From 3 to 5 stations, in 3 steps. The whole staircase is proved.'
    >>> alb_opt.Sweep.from_dict(found.to_dict()).steps[-1]
    <SweepStep: 5 stations at 17, optimal>
    """

    status: Status
    steps: tuple[SweepStep, ...]
    cycle_times: tuple[Fraction, Fraction]
    gaps: tuple[Result, ...] = field(repr=False)
    question: Question
    fingerprint: str
    seconds: float
    notes: tuple[str, ...] = ()
    line: Line | None = field(default=None, kw_only=True, compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_among(self.notes)

    @property
    def verdict(self) -> str:
        return self._verdict(shown)

    def _verdict(self, worded: Callable[[float], str]) -> str:
        if not self.steps:
            return self.gaps[0].verdict
        first, last, counted = self.steps[0], self.steps[-1], self.question.counted
        if first is last:
            span = f"{first.count} {counted.removesuffix('s' if first.count == 1 else '')}, in one step."
        else:
            span = f"From {first.count} to {last.count} {counted}, in {len(self.steps)} steps."
        if self.status == "optimal":
            proof = "The whole staircase is proved."
        elif unproved := sum(step.status != "optimal" for step in self.steps):
            proof = f"A shorter cycle time may exist for {unproved} of them."
        else:
            proof = "Each has its shortest cycle time, but there may be further steps."
        if last.cycle_time <= float(self.cycle_times[0]):
            return f"{span} {proof}"
        exists = "exists" if self.gaps[-1].status == "infeasible" else "was found"
        return f"{span} {proof} No balance {exists} below a cycle time of {worded(last.cycle_time)}."

    def __repr__(self) -> str:
        return f"<Sweep {self.status}: {len(self.steps)} steps from {'..'.join(map(shown, self.cycle_times))}>"

    def __str__(self) -> str:
        rows = (
            f"{step.count:>4}  cycle time {brief(rounded_up(step.cycle_time)):>8}  "
            f"{step.efficiency:6.1%}  {step.status}"
            for step in self.steps
        )
        return "\n".join((self.verdict, *map(warning, self.warnings), *rows))

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from alb_opt.sweeps.report.outputs import sweep_html

        return sweep_html(self)

    def to_dict(self) -> dict[str, Any]:
        """Return what ``alb-opt sweep --json`` prints."""
        return {
            "format": RESULT_FORMAT,
            "type": "sweep",
            "status": self.status,
            "verdict": self.verdict,
            "cycle_times": [lossless(end) for end in self.cycle_times],
            "counted": self.question.counted,
            "steps": [step.to_dict() for step in self.steps],
            "gaps": [replace(gap, line=None).to_dict() for gap in self.gaps],
            "question": self.question.to_dict(),
            "fingerprint": self.fingerprint,
            "seconds": self.seconds,
            **note_entries(self.notes),
            **line_entries(self.line),
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Sweep":
        """Return a stored sweep, as it claims to be: only `verify` says whether it is true.

        Args:
            data: what `to_dict` gave.

        Raises:
            InputError: if it is no sweep, lacks an entry or is malformed.
        """
        if not isinstance(data, Mapping) or (data.get("format"), data.get("type")) != (RESULT_FORMAT, "sweep"):
            raise InputError(f"this is not an alb-opt sweep of format {RESULT_FORMAT}")
        line = line_among(data)
        with refusing_malformed("sweep"):
            shortest, longest = map(as_written, cycle_time_range(data["cycle_times"]))
            return cls(
                status=data["status"],
                steps=tuple(SweepStep(replace(Result.from_dict(step["result"]), line=line)) for step in data["steps"]),
                cycle_times=(shortest, longest),
                gaps=tuple(replace(Result.from_dict(gap), line=line) for gap in data["gaps"]),
                question=Question.from_dict(data["question"]),
                fingerprint=data["fingerprint"],
                seconds=data["seconds"],
                notes=stored_notes(data.get("notes", ())),
                line=line,
            )


def shown_sweep_verdict(sweep: Sweep, unit: str | None) -> str:
    return sweep._verdict(lambda time: with_unit(rounded_down(time), unit))


def range_ends(given: object) -> list[Any]:
    """The two ends, as they were typed, of a pair or of text such as ``60..90``."""
    ends = given.split("..") if isinstance(given, str) else given
    if not isinstance(ends, tuple | list) or len(ends) != 2 or "..." in str(given):
        raise InputError("a sweep needs a range of cycle times, the shortest and the longest, such as 60..90")
    return list(ends)


def cycle_time_range(given: object, unit: str | None = None) -> tuple[Fraction, Fraction]:
    shortest, longest = (
        duration(end, unit, "the cycle time", "give the line a time_unit") for end in range_ends(given)
    )
    if shortest <= 0:
        raise InputError(f"the cycle time must be above zero, not {shown(shortest)}")
    if shortest > longest:
        raise InputError(f"the range of cycle times {shown(shortest)}..{shown(longest)} runs backwards")
    return shortest, longest
