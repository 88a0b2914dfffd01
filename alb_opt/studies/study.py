"""What a study found: each method's excess over the proved bound, line by line and in all."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from statistics import fmean
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.studies.profile import profile_chart
from alb_opt.studies.runs import Record, RunStatus

STUDY_FORMAT = 1
PROFILE_LEVELS = (0, 0.01, 0.02, 0.05, 0.1)


@dataclass(frozen=True)
class Score:
    """One method on one line.

    Attributes:
        file: the line's name in the study.
        method: the method's.
        status: ``valid``, ``invalid`` if the checker refused the balance, ``failed`` or ``crashed``.
        objective: of its balance; None unless that is valid.
        lower_bound: the best that any run proved for the line.
        proved: whether some balance meets that bound, so that the excess is over the optimum itself.
        excess: (objective − lower_bound) / lower_bound; None unless the balance is valid.
        seconds: that the method took, where known.
        message: why the run is not valid.

    >>> (score,) = alb_opt.compare(alb_opt.read("example:bowman"), ["rpw"], cycle_time=20, workers=1).scores
    >>> score.status, score.objective, score.excess
    ('valid', 5, 0.0)
    """

    file: str
    method: str
    status: RunStatus
    objective: int | float | None
    lower_bound: int | float
    proved: bool
    excess: float | None
    seconds: float | None
    message: str | None


@dataclass(frozen=True)
class Summary:
    """One method on all lines.

    Attributes:
        method: its name.
        scored: on how many lines it gave a valid balance.
        at_bound: on how many that balance meets the bound.
        mean_excess, max_excess: over the lines on which it was scored; None if there are none.
        mean_seconds: over the runs that were timed.
        profile: the share of all lines on which its excess is within each of 0, 1, 2, 5 and 10 %.

    >>> (summary,) = alb_opt.compare(alb_opt.read("example:bowman"), ["rpw"], cycle_time=20, workers=1).summaries
    >>> summary.scored, summary.at_bound, summary.profile
    (1, 1, (1.0, 1.0, 1.0, 1.0, 1.0))
    """

    method: str
    scored: int
    at_bound: int
    mean_excess: float | None
    max_excess: float | None
    mean_seconds: float | None
    profile: tuple[float, ...]


@dataclass(frozen=True)
class Study:
    """What `compare` found.

    Attributes:
        methods: their names, in the order given.
        scores: one for each line and method.
        summaries: one for each method.
        lines: how many lines were scored.
        proved: on how many of them the optimum is known.
        skipped: the files that could not be read or have no balance, each with the reason.
        warnings: by file, where there are any, those of its result.
        complete: false if the study was stopped. It then holds the lines on which every method had run.

    >>> study = alb_opt.compare(alb_opt.read("example:bowman"), ["rpw", "fsb"], cycle_time=20, workers=1)
    >>> study.lines, study.proved, len(study.to_dict()["scores"])
    (1, 1, 2)
    >>> "Performance profile" in study.profile_svg()
    True
    """

    methods: tuple[str, ...]
    scores: tuple[Score, ...]
    skipped: Mapping[str, str]
    complete: bool
    warnings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    _infeasible: frozenset[str] = field(default=frozenset(), repr=False)

    @property
    def lines(self) -> int:
        return len(self.scores) // len(self.methods)

    @property
    def proved(self) -> int:
        """On how many lines the optimum is known."""
        return sum(score.proved for score in self.scores) // len(self.methods)

    @cached_property
    def summaries(self) -> tuple[Summary, ...]:
        return tuple(self._summary(method) for method in self.methods)

    def profile_svg(self) -> str:
        """Return the performance profile as SVG: for each excess, the share of lines that each method solves within."""
        return profile_chart({method: self._excesses(method) for method in self.methods}, self.lines, self.proved)

    def to_dict(self) -> dict[str, Any]:
        """Return what ``alb-opt compare --json`` prints."""
        return {
            "format": STUDY_FORMAT,
            "complete": self.complete,
            "lines": self.lines,
            "proved": self.proved,
            "profile_levels": list(PROFILE_LEVELS),
            "summaries": [{**asdict(summary), "profile": list(summary.profile)} for summary in self.summaries],
            "scores": [asdict(score) for score in self.scores],
            "skipped": dict(self.skipped),
            "warnings": {file: list(texts) for file, texts in self.warnings.items()},
        }

    def __str__(self) -> str:
        width = max(map(len, self.methods))
        return "\n".join(
            f"{summary.method:<{width}}  scored {summary.scored} of {self.lines}, at the bound {summary.at_bound}, "
            f"mean excess {percent(summary.mean_excess)}"
            for summary in self.summaries
        )

    def _excesses(self, method: str) -> list[float]:
        return [score.excess for score in self.scores if score.method == method and score.excess is not None]

    def _summary(self, method: str) -> Summary:
        excesses = self._excesses(method)
        seconds = [score.seconds for score in self.scores if score.method == method and score.seconds is not None]
        return Summary(
            method,
            scored=len(excesses),
            at_bound=excesses.count(0),
            mean_excess=fmean(excesses) if excesses else None,
            max_excess=max(excesses, default=None),
            mean_seconds=fmean(seconds) if seconds else None,
            profile=tuple(sum(excess <= level for excess in excesses) / (self.lines or 1) for level in PROFILE_LEVELS),
        )


def first_unusable(study: Study) -> InputError | None:
    """With nothing to score, a file that could not be used is bad input. A line without a balance is not."""
    return next((InputError(why, file) for file, why in study.skipped.items() if file not in study._infeasible), None)


def percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.2%}"


def conclude(
    methods: Sequence[str], lines: Iterable[tuple[str, Sequence[Record]]], unreadable: Mapping[str, str], complete: bool
) -> Study:
    """Each line comes with a record per method, and then that of the run which was made for its bound."""
    scores, skipped, warnings, infeasible = [], dict(unreadable), {}, set()
    for file, records in lines:
        if unusable := next((record for record in records if record.status in ("unreadable", "infeasible")), None):
            skipped[file] = str(unusable.message)
            if unusable.status == "infeasible":
                skipped[file] = f"no balance exists: {unusable.message}"
                infeasible.add(file)
            continue
        bound = max((record.lower_bound for record in records if record.lower_bound is not None), default=None)
        if bound is None:
            skipped[file] = f"no bound was proved: {records[-1].message}"
            continue
        if any(record.objective is not None and record.objective < bound for record in records):
            skipped[file] = "a valid balance contradicts a proved bound; please report this line"
            continue
        proved = any(record.objective == bound for record in records)
        if warned := next((record.message for record in records if record.status == "valid" and record.message), None):
            warnings[file] = tuple(warned.splitlines())
        for method, record in zip(methods, records, strict=False):
            objective, excess = record.objective, None
            if objective is not None:
                excess = (objective - bound) / bound if bound else 0.0
            message = None if record.status == "valid" else record.message
            scores.append(Score(file, method, record.status, objective, bound, proved, excess, record.seconds, message))
    return Study(tuple(methods), tuple(scores), skipped, complete, warnings, frozenset(infeasible))
