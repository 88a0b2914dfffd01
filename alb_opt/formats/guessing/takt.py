"""The cycle time that a file's labelled values give, in the unit of its task times.

A cycle time lies between the longest task and all the work together. That shows a unit, or a misreading.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown
from alb_opt.core.line import positive_cycle_time
from alb_opt.formats.answers import UNLESS_OPEN, Answers
from alb_opt.formats.applying.durations import duration, number, seconds_in, units_in
from alb_opt.formats.guessing.headings import has_term, heading
from alb_opt.formats.guessing.roles import rate_period
from alb_opt.formats.guessing.settings import Stated
from alb_opt.formats.mapping import SheetMapping
from alb_opt.formats.tables.cells import listed, quoted

NO_TAKT = "none"
UNIT_NAMES = {"s": "Seconds", "min": "Minutes", "h": "Hours"}
_MOST_WORKERS_ON_A_TASK = 10
_OWN_LABELS = ("takt", "cycle time", "cycle_time")
_DOUBTS = ("breaks", "shifts", "efficiency")
"""What a stated time may or may not allow for."""
Found = tuple[dict[str, tuple[str, Fraction]], bool]
"""Each way to read a value, with its label and its cycle time, and whether the first is sure."""


class TaktFinder:
    def __init__(
        self, stated: Sequence[Stated], times: Sequence[Fraction], mapping: SheetMapping, answers: Answers
    ) -> None:
        self._stated = {entry.meaning: entry for entry in reversed(stated)}
        self._all = stated
        self._total, self._longest = sum(times, Fraction(0)), max(times, default=Fraction(0))
        self._mapping = mapping
        self._answers = answers

    def cycle_time(self) -> Fraction | None:
        answer, unit = self._answers.given.get("takt"), self._mapping.unit
        if answer != UNLESS_OPEN:
            return None if answer == NO_TAKT else self._first_found()
        self._answers = Answers({key: value for key, value in self._answers.given.items() if key != "takt"})
        found = self._first_found()
        if self._answers.open:
            self._mapping.unit, found = unit, None
        return found

    def _first_found(self) -> Fraction | None:
        sources = {
            "takt": self._given,
            "cycle": self._given,
            "rate": self._rate,
            "target": self._target,
            "available": self._shift,
        }
        for stated in [self._stated[meaning] for meaning in sources if meaning in self._stated]:
            try:
                readings, is_sure = sources[stated.meaning](stated)
            except InputError as error:
                raise error.located(stated.sheet.place or None, stated.row) from None
            if not readings:
                continue
            beside = [other for other in self._all if other.meaning in ("demand", *_DOUBTS)]
            beside = beside if stated.meaning == "available" else []
            figures = listed(f"{quoted(entry.label)} of {entry.value}" for entry in (stated, *beside))
            text = f"The file gives {figures}, and the tasks add up to {shown(self._total)}. What is the takt?"
            choices = {key: f"{label}: a takt of {shown(time)}" for key, (label, time) in readings.items()}
            choices[NO_TAKT] = "None of these: it is given separately"
            sure = next(iter(readings)) if is_sure else None
            typed = self._answers.given.get("takt", "")
            if typed[:1].isdigit():
                return positive_cycle_time(self._time(stated._replace(value=typed, unit=None)))
            answer = self._answers.ask("takt", text, choices, sure=sure)
            return readings[answer][1] if answer in readings else None
        return None

    def _given(self, stated: Stated) -> Found:
        time = self._time(stated)
        if stated.is_setting:
            positive_cycle_time(time)
        # Under a table, "Cycle time" is often what the tasks add up to, or the longest of them.
        is_result = stated.meaning == "cycle" and not stated.is_setting
        if time <= 0 or (is_result and math.isclose(time, self._total, rel_tol=0.005)):
            return {}, False
        is_sure = stated.is_setting or (self._is_plausible(time) and not (is_result and time <= self._longest))
        readings = {"stated": ("As it stands", time)}
        if stated.label not in _OWN_LABELS or not stated.is_setting:
            readings |= self._in_another_unit(stated, time)
            for other in [other for other in self._all if other.meaning == "takt" and not stated.is_setting]:
                if (own := self._time(other)) > 0 and not math.isclose(own, time, rel_tol=0.01):
                    readings[f"row {other.row}"] = (f"{quoted(other.label)} in row {other.row}", own)
        return readings, is_sure and len(readings) == 1

    def _in_another_unit(self, stated: Stated, time: Fraction) -> dict[str, tuple[str, Fraction]]:
        """A takt that names no unit may be in minutes beside tasks in seconds, or the other way round."""
        if stated.value.count(":") == 2 and stated.value.endswith(":00") and time > self._total:
            return {"minutes": ("It counts minutes and seconds", time / 60)}
        if stated.unit or units_in(stated.value):
            return {}
        if self._mapping.unit in ("s", None) and 2 * time < self._longest <= 60 * time <= 2 * self._total:
            return {"minutes": ("It is in minutes, and the tasks in seconds", 60 * time)}
        if (
            self._mapping.unit == "min" or (not self._mapping.unit and time > self._total)
        ) and time > 20 * self._longest:
            return {"seconds": ("It is in seconds, and the tasks in minutes", time / 60)}
        return {}

    def _rate(self, stated: Stated) -> Found:
        period = rate_period(stated.label) or "h"
        if (pieces := self._number(stated)) <= 0:
            return {}, False
        time = self._in_unit_of_tasks(1 / pieces, period, stated)
        label = f"It counts pieces in one {'hour' if period == 'h' else 'minute'}"
        return {"rate": (label, time)}, self._is_plausible(time)

    def _target(self, stated: Stated) -> Found:
        """A bare target may be a time or a number of pieces. One that is more than all the work is no time."""
        if units_in(stated.value):
            return self._given(stated)
        if not 0 < (target := self._time(stated)) <= self._total:
            return {}, False
        return (self._rate(stated)[0] if self._mapping.unit else {}) | {"stated": ("It is a time", target)}, False

    def _shift(self, stated: Stated) -> Found:
        others, demands = self._stated, self._mapping.demands.values()
        pieces = self._number(others["demand"]) if "demand" in others else sum(map(Fraction, demands), Fraction(0))
        if pieces <= 0 or (gross := self._time(stated, pieces)) <= 0:
            if stated.is_setting and "demand" in others:
                raise InputError("the available time and the demand must be above zero")
            return {}, False
        net = gross - sum(self._time(other, pieces, stated) for other in self._all if other.meaning == "breaks")
        readings = {"net": ("The time less the breaks, over the demand", net)} if 0 < net < gross else {}
        readings["gross"] = ("The time as it stands, over the demand", gross)
        # A shift's length mostly includes its breaks.
        is_a_shift = "shift" in stated.label.lower() and "available" not in heading(stated.label).concepts
        periods = {has_term(entry.label, "longer") for entry in (stated, others.get("demand", stated))}
        is_net = stated.is_setting and not is_a_shift and len(periods) == 1 and others.keys().isdisjoint(_DOUBTS)
        return readings, is_net and self._longest / _MOST_WORKERS_ON_A_TASK <= gross

    def _number(self, stated: Stated) -> Fraction:
        return number(stated.value.rstrip("% "), quoted(stated.label), self._mapping.notation.decimal)

    def _time(self, stated: Stated, pieces: Fraction = Fraction(1), like: Stated | None = None) -> Fraction:
        """For one of the pieces. A value that names no unit has that of the one it is `like`, or that of the tasks."""
        unit = min(units_in(stated.value), default=stated.unit or (like.unit if like else None))
        time = duration(stated.value, quoted(stated.label), self._mapping.notation, unit, unit) / pieces
        return self._in_unit_of_tasks(time, unit, stated) if unit else time

    def _in_unit_of_tasks(self, time: Fraction, unit: str, stated: Stated) -> Fraction:
        """Where only this side has a unit, the figures may show that of the tasks."""
        notation = self._mapping.notation
        seconds = time * seconds_in(unit, notation)
        if self._mapping.unit is None:
            fitting = [
                own for own in ("s", "min") if self._longest <= seconds / seconds_in(own, notation) <= self._total
            ]
            text = f"{quoted(stated.label)} has a unit, and the task times have none. In what unit are they?"
            # The "MOD" of "Time (MOD)" may be a unit that is not known here.
            is_bare = not any("(" in self._mapping.columns[column].header for column in self._mapping.all("time"))
            sure = fitting[0] if len(fitting) == 1 and is_bare else None
            self._mapping.unit = self._answers.ask("unit", text, UNIT_NAMES, sure=sure)
        return seconds / seconds_in(self._mapping.unit, notation)

    def _is_plausible(self, time: Fraction) -> bool:
        return self._longest / _MOST_WORKERS_ON_A_TASK <= time <= self._total
