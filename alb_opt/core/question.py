"""What is asked of a line: the objective, and the options that change which balances count."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal

from alb_opt.core.errors import InputError
from alb_opt.core.exact import as_written, lossless
from alb_opt.core.line import Line, checked_demands, positive_cycle_time, require_line, with_noise
from alb_opt.core.options import Command
from alb_opt.rules import COLUMNS, OPTIONS, RULES, options_of, with_implied

ProblemType = Literal["1", "2", "E"]
Ramp = Literal["necessity", "possibility"]
LayoutName = Literal["straight", "u", "two-sided"]
Counted = Literal["workers", "stations"]
ShapeName = Literal["straight", "u", "two-sided", "shared", "parallel"]


@dataclass(frozen=True)
class Question:
    """What was asked about a line. It has a `cycle_time`, or else `stations` or `workers`.

    ``question[name]`` gives any option, also one that has no attribute. Inside the package, `ask` builds and
    validates a question.

    Attributes:
        type: ``"1"``, ``"2"`` or ``"E"``, for SALBP-1, -2 or -E.
        cycle_time, stations, alpha, ramp, demands, every_model, extra_workers, max_moves: as in `solve`.
        limit, equipment_per_station, equipment: as in `solve`.
        layout, workers_per_station, parallel, minimize, workers: as in `solve`.
        fewest_moves, smooth: the second objectives, as in `solve`.

    >>> question = alb_opt.solve(alb_opt.Line.from_dicts({"a": 2, "b": 3}), stations=2).question
    >>> question.type, question.to_dict()
    ('2', {'stations': 2})
    """

    cycle_time: Fraction | None = None
    stations: int | tuple[int, int] | None = None
    alpha: Fraction | None = None
    ramp: Ramp = "necessity"
    demands: Mapping[str, Fraction] = field(default_factory=dict)
    every_model: bool = False
    extra_workers: bool = False
    max_moves: int | None = None
    fewest_moves: bool = False
    smooth: bool = False
    layout: LayoutName = "straight"
    workers_per_station: int | None = None
    parallel: int | None = None
    minimize: Counted = "workers"
    workers: int | None = None
    limit: Mapping[str, Fraction] = field(default_factory=dict)
    equipment_per_station: int | None = None
    equipment: Mapping[str, int] = field(default_factory=dict)
    _others: Mapping[str, Any] = field(default_factory=dict, repr=False)
    """The options that have no field, so that a new rule need not add one."""

    def __getitem__(self, name: str) -> Any:
        if name in vars(self):
            return vars(self)[name]
        if name in self._others:
            return self._others[name]
        return {option.name: option.unset for option in OPTIONS}[name]

    @property
    def type(self) -> ProblemType:
        if self.stations is None and self.workers is None:
            return "1"
        return "E" if isinstance(self.stations, tuple) else "2"

    @property
    def shape(self) -> ShapeName:
        """The layout, or "shared" for several workers at a station, or "parallel"."""
        if self.workers_per_station is not None:
            return "shared"
        return self.layout if self.parallel is None else "parallel"

    @property
    def counted(self) -> Counted:
        """What type 1 minimises and the other types limit."""
        if self.shape in ("straight", "u"):
            return "stations"
        if self.type == "1":
            return self.minimize
        return "stations" if self.workers is None else "workers"

    @property
    def station_range(self) -> tuple[int, int] | None:
        """For types 2 and E, the fewest and the most of what is `counted`."""
        if self.workers is None:
            return (self.stations, self.stations) if isinstance(self.stations, int) else self.stations
        most = self.workers
        if isinstance(self.stations, int):
            # The cap leaves no place for more workers than this, and every bound should know it.
            most = min(most, self.stations * self.most_workers)
        return most, most

    @property
    def most_workers(self) -> int:
        """At one station, not counting the extra workers on long tasks."""
        return 2 if self.layout == "two-sided" else self.workers_per_station or self.parallel or 1

    @property
    def most_copies(self) -> int:
        """Of one station."""
        return self.parallel or 1

    def extra_workers_by_task(self, line: Line) -> dict[str, int]:
        """The long tasks that `extra_workers` shares, each with its workers beyond the first."""
        if not self.extra_workers:
            return {}
        from alb_opt.core.timing import timing  # It needs this module.

        return {task: workers - 1 for task, workers in timing(line, self).workers.items() if workers > 1}

    def to_dict(self) -> dict[str, Any]:
        """Return the options that differ from their defaults, as JSON values that lose no digit."""
        values = ((option, self[option.name]) for option in OPTIONS)
        return {option.name: _to_json(value) for option, value in values if value != option.unset}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Question":
        """A stored question, with every digit that it was answered for. Whether it suits a line is for `ask` to say."""
        return cls._of(as_written(_checked(data)))

    @classmethod
    def _of(cls, values: dict[str, Any]) -> "Question":
        typed = {entry.name: values.pop(entry.name) for entry in fields(cls) if entry.name in values}
        return cls(**typed, _others=values)


def _checked(data: Mapping[str, Any]) -> dict[str, Any]:
    if unknown := data.keys() - {option.name for option in OPTIONS}:
        raise InputError(f"the question has the unknown option {min(unknown)!r}")
    if data.get("cycle_time") is not None and data.get("workers") is not None:
        raise InputError("give either a cycle time or a number of workers")
    if data.get("workers") is None and (data.get("cycle_time") is None) == (data.get("stations") is None):
        raise InputError("give either a cycle time or a number of stations")
    values = {option.name: option.checked(data.get(option.name)) for option in OPTIONS}
    values["cycle_time"] = positive_cycle_time(data.get("cycle_time"))
    return values


def ask(line: Line, **options: Any) -> Question:
    """The validated question for `line`. The options are `rules.OPTIONS`; the line's own values fill gaps."""
    require_line(line)
    if all(options.get(name) is None for name in ("cycle_time", "stations", "workers")):
        options["cycle_time"] = line.cycle_time
    options["demands"] = checked_demands(options.get("demands") or line.demands, line.models)
    question = Question._of(_checked(with_implied(options)))
    for rule in RULES:
        if rule.validate:
            rule.validate(line, question)
    return question


def options_among(arguments: Mapping[str, Any], command: Command) -> dict[str, Any]:
    """Those of an entry point's arguments that belong to the question. It must have each that is declared for it."""
    return {option.name: arguments[option.name] for option in options_of(command)}


def fingerprint_under(line: Line, question: Question) -> str:
    """What ties a result to its line: the line's fingerprint, and any further column that binds under this question."""
    binding = [column for column in COLUMNS if column.binds_under and column.binds_under(question)]
    if not binding:
        return line.fingerprint
    cells = {
        column.name: {task.id: column.canonical(getattr(task, column.task_field)) for task in line.tasks}
        for column in binding
    }
    return hashlib.sha256(json.dumps([line.fingerprint, cells], sort_keys=True, default=str).encode()).hexdigest()


def as_solved(line: Line, question: Question, fingerprint: object) -> Line:
    """The line that a stored result speaks of. Up to release 1.1.0, float noise was taken for data."""
    if fingerprint == fingerprint_under(line, question):
        return line
    return noisy if fingerprint == fingerprint_under(noisy := with_noise(line), question) else line


def _to_json(value: object) -> object:
    if isinstance(value, Fraction):
        return lossless(value)
    if isinstance(value, Mapping):
        return {key: _to_json(entry) for key, entry in value.items()}
    return list(value) if isinstance(value, tuple) else value
