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
from alb_opt.formats.guessing.headings import heading
from alb_opt.formats.guessing.roles import rate_period
from alb_opt.formats.guessing.settings import Stated
from alb_opt.formats.mapping import SheetMapping
from alb_opt.formats.tables.cells import listed, quoted

NO_TAKT = "none"
UNIT_NAMES = {"s": "Seconds", "min": "Minutes", "h": "Hours"}
_MOST_WORKERS_ON_A_TASK = 10
_DOUBTS = ("breaks", "shifts", "efficiency")
"""What a stated time may or may not allow for."""
Found = tuple[dict[str, tuple[str, Fraction]], bool]
"""Each way to read a value, with its label and its cycle time, and whether the first is sure."""


class TaktFinder:
    def __init__(
        self, stated: Sequence[Stated], times: Sequence[Fraction], mapping: SheetMapping, answers: Answers
    ) -> None:
        self._stated = {entry.meaning: entry for entry in reversed(stated)}
        self._total, self._longest = sum(times, Fraction(0)), max(times, default=Fraction(0))
        self._mapping = mapping
        self._answers = answers

    def cycle_time(self) -> Fraction | None:
        answer, unit = self._answers.given.get("takt"), self._mapping.unit
        if answer != UNLESS_OPEN:
            return None if answer == NO_TAKT else self._first_found()
        self._answers = Answers(self._answers.given)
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
            beside = [
                self._stated[other]
                for other in ("demand", *_DOUBTS)
                if other in self._stated and stated.meaning == "available"
            ]
            figures = listed(f"{quoted(entry.label)} of {entry.value}" for entry in (stated, *beside))
            text = f"The file gives {figures}, and the tasks add up to {shown(self._total)}. What is the takt?"
            choices = {key: f"{label}: a takt of {shown(time)}" for key, (label, time) in readings.items()}
            choices[NO_TAKT] = "None of these: it is given separately"
            answer = self._answers.ask("takt", text, choices, sure=next(iter(readings)) if is_sure else None)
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
        return {"stated": ("As it stands", time)}, is_sure

    def _rate(self, stated: Stated) -> Found:
        period = rate_period(stated.label) or "h"
        if (pieces := self._number(stated)) <= 0:
            return {}, False
        time = self._in_unit_of_tasks(1 / pieces, period, stated)
        return {"rate": (f"It counts pieces in one {'hour' if period == 'h' else 'minute'}", time)}, self._is_plausible(
            time
        )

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
        net = gross - self._time(others["breaks"], pieces, stated) if "breaks" in others else gross
        readings = {"net": ("The time less the breaks, over the demand", net)} if 0 < net < gross else {}
        readings["gross"] = ("The time as it stands, over the demand", gross)
        # A shift's length mostly includes its breaks.
        is_a_shift = "shift" in stated.label.lower() and "available" not in heading(stated.label).concepts
        is_net = stated.is_setting and not is_a_shift and others.keys().isdisjoint(_DOUBTS)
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
            self._mapping.unit = self._answers.ask(
                "unit", text, UNIT_NAMES, sure=fitting[0] if len(fitting) == 1 else None
            )
        return seconds / seconds_in(self._mapping.unit, notation)

    def _is_plausible(self, time: Fraction) -> bool:
        return self._longest / _MOST_WORKERS_ON_A_TASK <= time <= self._total
