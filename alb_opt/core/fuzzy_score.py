"""A balance judged against estimated times: the level α that each station holds, and the line's figures."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from alb_opt.core.exact import shown

RankBy = Literal["efficiency", "mean", "variance", "worst"]


@dataclass(frozen=True)
class StationScore:
    """One station under estimated times.

    Loads are in the user's units. Where every model must fit, they are those of the heaviest one.

    Attributes:
        tasks: the ids of its tasks.
        alpha: the level at which the load reaches the cycle time, capped at 1. None if it is over even at α = 0.
        load: at the station's own α; at α = 0 if it has none.
        low, high: the loads at α = 0 and at α = 1.
        min, max: the loads with every task at its shortest time, and at its longest. They differ from `low` and `high`
            only for triangular times, where a ramp covers one side of the triangle.

    >>> line = alb_opt.Line([alb_opt.Task("a", min=3, max=6), alb_opt.Task("b", min=5, max=8)])
    >>> (station,) = alb_opt.check(line, [["a", "b"]], cycle_time=11).fuzzy.stations
    >>> station.low, station.high, station.to_dict()["alpha"]
    (8, 14, 0.5)
    """

    tasks: tuple[str, ...]
    alpha: Fraction | None
    load: int | float
    low: int | float
    high: int | float
    min: int | float
    max: int | float

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with α both as a number and as a ratio."""
        loads = {name: getattr(self, name) for name in _LOADS}
        return {"tasks": list(self.tasks), **level_to_json("alpha", self.alpha), **loads}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "StationScore":
        alpha = None if data["alpha"] is None else level_from_json("alpha", data)
        return cls(tuple(str(task) for task in data["tasks"]), alpha, **{name: data[name] for name in _LOADS})


@dataclass(frozen=True)
class FuzzyScore:
    """A balance under estimated times. Its figures are None if some station is over the cycle time even at α = 0.

    Attributes:
        stations: each station's own α and loads.
        balance: the task ids by station, as `check` and `solve(initial=...)` take them.
        efficiency: Kalender's E: the stations' loads at their own α, over m·c.
        mean_alpha: the mean of the stations' α.
        variance: their sample variance; 0 for a single station.
        worst_alpha: the least of them, which is the largest level that all stations hold.

    >>> line = alb_opt.Line([alb_opt.Task("a", min=3, max=6), alb_opt.Task("b", min=5, max=9)])
    >>> score = alb_opt.check(line, [["a"], ["b"]], cycle_time=7).fuzzy
    >>> score.mean_alpha, score.to_dict()["worst_alpha_exact"]
    (0.75, '1/2')
    """

    stations: tuple[StationScore, ...]
    efficiency: float | None
    mean_alpha: float | None
    variance: float | None

    @property
    def worst_alpha(self) -> Fraction | None:
        """The largest level that all stations hold."""
        levels = [station.alpha for station in self.stations if station.alpha is not None]
        return min(levels) if levels and len(levels) == len(self.stations) else None

    @property
    def balance(self) -> list[list[str]]:
        """The task ids by station, as `check` and `solve(initial=...)` take them."""
        return [list(station.tasks) for station in self.stations]

    def figure(self, rank_by: RankBy) -> float | None:
        worst = None if self.worst_alpha is None else float(self.worst_alpha)
        return {"efficiency": self.efficiency, "mean": self.mean_alpha, "variance": self.variance, "worst": worst}[
            rank_by
        ]

    def __str__(self) -> str:
        figures = {"E": self.efficiency, "mean α": self.mean_alpha, "variance": self.variance}
        if self.worst_alpha is None:
            return "Some station is over the cycle time even at α = 0."
        listed = ", ".join(f"{name} {shown(value or 0)}" for name, value in figures.items())
        return f"{listed}, worst α {shown_level(self.worst_alpha)}"

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with each station's."""
        return {
            "efficiency": self.efficiency,
            "mean_alpha": self.mean_alpha,
            "variance": self.variance,
            **level_to_json("worst_alpha", self.worst_alpha),
            "stations": [station.to_dict() for station in self.stations],
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "FuzzyScore":
        stations = tuple(StationScore.from_dict(station) for station in data["stations"])
        return cls(stations, data["efficiency"], data["mean_alpha"], data["variance"])


_LOADS = ("load", "low", "high", "min", "max")


def shown_level(level: Fraction | None, decimals: int = 4) -> str:
    """Rounded down, so that the figure shown is one that is held."""
    if level is None:
        return "none"
    return shown(Fraction(level * 10**decimals // 1, 10**decimals) or level, decimals + 2)


def level_to_json(name: str, level: Fraction | None) -> dict[str, float | str | None]:
    """A level is stored twice: as a number to read, and as a ratio that `solve(alpha=...)` takes without loss."""
    return {name: None if level is None else float(level), f"{name}_exact": None if level is None else str(level)}


def level_from_json(name: str, data: Mapping[str, Any]) -> Fraction:
    # Not `exact`, whose limits are for typed numbers: a level is a ratio of sums of them.
    numerator, _, denominator = str(data[f"{name}_exact"]).partition("/")
    if not 0 <= (level := Fraction(int(numerator), int(denominator or 1))) <= 1:
        raise ValueError(f"{name} is a level outside 0 to 1")
    return level
