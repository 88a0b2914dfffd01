"""What is asked of a line: the objective, and the options that change which balances count."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal, get_args

from alb_opt.core.errors import InputError
from alb_opt.core.exact import Number, exact, lossless, whole
from alb_opt.core.line import Line, checked_demands, positive_cycle_time, require_line
from alb_opt.core.task import MAX_STATIONS, MAX_TASKS

ProblemType = Literal["1", "2", "E"]
Ramp = Literal["necessity", "possibility"]


@dataclass(frozen=True)
class Question:
    """Exactly one of `cycle_time` and `stations` is set. Build one with `ask`, which validates it."""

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

    @property
    def type(self) -> ProblemType:
        return "1" if self.stations is None else "2" if isinstance(self.stations, int) else "E"

    @property
    def station_range(self) -> tuple[int, int] | None:
        return (self.stations, self.stations) if isinstance(self.stations, int) else self.stations

    def to_dict(self) -> dict[str, Any]:
        """The options that differ from their defaults, as JSON values that `ask` reads back exactly."""
        default = Question()
        names = [entry.name for entry in fields(self)]
        return {name: _to_json(getattr(self, name)) for name in names if getattr(self, name) != getattr(default, name)}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Question":
        """A stored question. Whether it suits a line is for `ask` to say."""
        if unknown := data.keys() - {entry.name for entry in fields(cls)}:
            raise InputError(f"the question has the unknown option {min(unknown)!r}")
        alpha, max_moves, ramp = data.get("alpha"), data.get("max_moves"), data.get("ramp", "necessity")
        if ramp not in get_args(Ramp):
            raise InputError(f"the ramp must be 'necessity' or 'possibility', not {ramp!r}")
        if alpha is not None and not 0 <= exact(alpha, "alpha") <= 1:
            raise InputError(f"alpha must lie between 0 and 1, not {alpha}")
        if (data.get("cycle_time") is None) == (data.get("stations") is None):
            raise InputError("give either a cycle time or a number of stations")
        return cls(
            cycle_time=positive_cycle_time(data.get("cycle_time")),
            stations=_stations(data.get("stations")),
            alpha=None if alpha is None else exact(alpha),
            ramp=ramp,
            demands={str(k): exact(v, f"the demand for {k!r}") for k, v in (data.get("demands") or {}).items()},
            every_model=bool(data.get("every_model")),
            extra_workers=bool(data.get("extra_workers")),
            max_moves=None if max_moves is None else whole(max_moves, "the number of moves", 0, MAX_TASKS),
            fewest_moves=bool(data.get("fewest_moves")),
            smooth=bool(data.get("smooth")),
        )


def ask(line: Line, **options: Any) -> Question:
    """The validated question for `line`. The options are `Question`'s fields; the line's own values fill gaps."""
    require_line(line)
    if options.get("cycle_time") is None and options.get("stations") is None:
        options["cycle_time"] = line.cycle_time
    options["demands"] = checked_demands(options.get("demands") or line.demands, line.models)
    question = Question.from_dict(options)
    rebalancing = question.max_moves is not None or question.fewest_moves
    if rebalancing and all(task.station is None for task in line.tasks):
        raise InputError("rebalancing needs today's balance, but no task has a station")
    return question


def takt(available_time: Number, demand: Number) -> Fraction:
    """The cycle time that meets `demand` units in `available_time`, exactly.

    >>> takt(430, 8)
    Fraction(215, 4)
    """
    time, units = exact(available_time, "the available time"), exact(demand, "the demand")
    if time <= 0 or units <= 0:
        raise InputError("the available time and the demand must be above zero")
    return time / units


def _stations(value: object) -> int | tuple[int, int] | None:
    if value is None:
        return None
    if not isinstance(value, tuple | list):
        return whole(value, "the number of stations", 1, MAX_STATIONS)
    if len(value) != 2:
        raise InputError("a range of stations is two numbers, the fewest and the most")
    fewest, most = (whole(end, "the number of stations", 1, MAX_STATIONS) for end in value)
    if fewest > most:
        raise InputError(f"the range of stations {fewest}..{most} runs backwards")
    return fewest, most


def _to_json(value: object) -> object:
    if isinstance(value, Fraction):
        return lossless(value)
    if isinstance(value, Mapping):
        return {key: _to_json(entry) for key, entry in value.items()}
    return list(value) if isinstance(value, tuple) else value
