"""From a shift, its breaks and a demand to the cycle time, in the unit of the task times."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import Number, meant, shown
from alb_opt.core.units import checked_unit, duration, seconds_in, with_unit


class PlannedCycleTime(Fraction):
    """A share of a takt. It remembers the takt, so that the question that is asked with it can name both."""

    takt: Fraction | None = None

    @classmethod
    def of(cls, takt: Fraction, share: Fraction) -> Fraction:
        if share == 1:
            return takt
        planned = cls(takt * share)
        planned.takt = takt
        return planned

    def __repr__(self) -> str:
        return repr(Fraction(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.as_integer_ratio(), vars(self)


def takt(
    available_time: Number,
    demand: Number,
    *,
    breaks: Number | None = None,
    utilization: Number | None = None,
    time_unit: str | None = None,
) -> Fraction:
    """Return the cycle time that just meets a demand, as an exact fraction: (time − breaks) × utilization / demand.

    Args:
        available_time: the time of some period: a number in the unit of the task times, or text such as ``"7.5 h"``.
        demand: how many units must be made in that period.
        breaks: the part of that time in which nobody works. It names a unit if `available_time` does.
        utilization: the share of the rest to plan with, as ``0.85`` or ``"85%"``. Pass the number on as it is, and
            reports call it the planned cycle time and show the takt beside it.
        time_unit: that of the task times: ``s``, ``min``, ``h``, ``ms`` or ``TMU``. A line has it as `time_unit`, if
            its sheet names it.

    Raises:
        InputError: if no time is left, the demand is not above zero, or a time names a unit and `time_unit` is missing.

    >>> alb_opt.takt(430, 8)
    Fraction(215, 4)
    >>> alb_opt.takt("8 h", 340, breaks="30 min", utilization="85%", time_unit="s")
    Fraction(135, 2)
    """
    return Pace(None, available_time, demand, breaks, utilization, checked_unit(time_unit)).from_shift(demand)


@dataclass(frozen=True)
class Pace:
    """All that a user may say of the cycle time, as it was typed. The command and the service share it."""

    cycle_time: Number | None = None
    available_time: Number | None = None
    demand: Number | None = None
    breaks: Number | None = None
    utilization: Number | None = None
    unit: str | None = None
    """That of the task times."""
    how_to_say_unit: str = "give it as time_unit"

    def worked_out(self, demands: Mapping[str, Fraction], own: Fraction | None) -> tuple[Fraction | None, list[str]]:
        """The cycle time, or None to leave the line its `own`, and notes on how it came about."""
        if self.available_time is None:
            return self._from_takt(own)
        by_models = sum(demands.values(), Fraction(0))
        demand = by_models if self.demand is None else meant(self.demand, "the demand")
        cycle_time = self.from_shift(demand)
        notes = []
        if self.breaks is not None or self.utilization is not None or seconds_in(self.available_time) is not None:
            time = self.available_time if self.breaks is None else f"({self.available_time} − {self.breaks})"
            notes.append(self._note(f"{time}{self._times_share()} / {shown(demand)}", cycle_time))
        if demands and demand != by_models:
            notes.append(
                f"The models' demands add up to {shown(by_models)}, not to {shown(demand)}, so they set only the mix."
            )
        return cycle_time, notes

    def from_shift(self, demand: Number) -> Fraction:
        time, units = self.time(self.available_time, "the available time"), meant(demand, "the demand")
        if time <= 0 or units <= 0:
            raise InputError("the available time and the demand must be above zero")
        if self.breaks is not None:
            pause = self.time(self.breaks, "the time for breaks")
            # In "8 h less 30" and "480 less 30 min", the bare number is hardly meant in the unit of the task times.
            if pause and (seconds_in(self.breaks) is None) != (seconds_in(self.available_time) is None):
                raise InputError("give a unit to both the available time and the breaks, as in 8 h and 30 min")
            if not 0 <= pause < time:
                raise InputError("the breaks must be from zero up, and shorter than the available time")
            time -= pause
        return PlannedCycleTime.of(time / units, self._share())

    def time(self, value: object, what: str) -> Fraction:
        return duration(value, self.unit, what, self.how_to_say_unit)

    def _from_takt(self, own: Fraction | None) -> tuple[Fraction | None, list[str]]:
        if self.breaks is not None:
            raise InputError("breaks are taken from the available time, so give that too")
        if self.utilization is None and seconds_in(self.cycle_time) is None:
            return (None if self.cycle_time is None else meant(self.cycle_time, "the cycle time")), []
        given = own if self.cycle_time is None else self.time(self.cycle_time, "the cycle time")
        if given is None:
            raise InputError("a utilization is a share of the takt, so give a takt or an available time too")
        cycle_time = PlannedCycleTime.of(given, self._share())
        return cycle_time, [self._note(f"{self.cycle_time or shown(given)}{self._times_share()}", cycle_time)]

    def _share(self) -> Fraction:
        """No line is planned at 8,500 %, so 85 is a percentage with or without its sign."""
        if self.utilization is None:
            return Fraction(1)
        text = str(self.utilization).strip()
        number = meant(text.removesuffix("%"), "the utilization")
        # Between 1 and 10 it could be an overload as well as a percentage, so there it needs the sign.
        share = number / 100 if text.endswith("%") or number >= 10 else number
        if not 0 < share <= 1:
            raise InputError(f"the utilization must be above 0 and at most 100%, as in 85% or 0.85, not {text[:40]}")
        return share

    def _times_share(self) -> str:
        return "" if self.utilization is None else f" × {shown(100 * self._share())}%"

    def _note(self, calculation: str, cycle_time: Fraction) -> str:
        unit = f", with the task times in {self.unit}" if self.unit else ""
        name = "cycle time" if self._share() == 1 else "planned cycle time"
        return f"The {name} is {calculation} = {with_unit(cycle_time, self.unit)}{unit}."
