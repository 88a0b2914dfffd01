"""From the cells of a task's rows to its times."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction

from alb_opt.core.errors import InputError
from alb_opt.core.exact import exact, shown
from alb_opt.core.line import MAX_MODELS
from alb_opt.core.line_json import MODEL_PREFIX
from alb_opt.formats.applying.durations import duration, number, rough, seconds_in, unit_called
from alb_opt.formats.applying.stations import LIST_SEPARATOR
from alb_opt.formats.mapping import FACTORS, TICK_PREFIX, SheetMapping, Use, is_timed
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import folded, is_nothing, is_ticked, listed, quoted
from alb_opt.formats.tables.sheet import Row

SCALES = {"factor": (1, 0), "percent": (100, 0), "surplus": (1, 1), "percent surplus": (100, 1)}
"""A tenth more is written 1.1, 110, 0.1 or 10: what the cell is divided by, and what is then added."""
ONE_IN = pattern(r"(\d{1,6}) ?(?:/|:|in|of|per|von|sur|de|su) ?(\d{1,6})")
TIMES_SIGN = pattern(r"^[x×] ?| ?[x×]$", re.IGNORECASE)
_EVERY_MODEL = frozenset("all both common * hepsi tumu todos tous alle tutti semua 공통 全部 通用".split())  # noqa: SIM905
_LARGEST_COMMON_RATE = 10**6

Times = dict[str, Fraction]
"""By role: ``time``, ``min``, ``time:MODEL`` and so on."""


def multiplier(cell: str, use: Use, decimal: str = ".") -> Fraction:
    """What a rating, an allowance or a frequency multiplies a time by. A blank cell changes nothing."""
    if is_nothing(cell):
        return Fraction(1)
    what = f"the {use.role} in column {quoted(use.header)}"
    if (ratio := ONE_IN.fullmatch(cell)) and int(ratio[2]):
        return Fraction(int(ratio[1]), int(ratio[2]))
    divisor, added = SCALES.get(use.unit or "", SCALES["factor"])
    bare = TIMES_SIGN.sub("", cell.rstrip("% "))
    value = added + number(cell if bare == cell else bare, what, decimal) / (100 if "%" in cell else divisor)
    if value < 0 or (use.role == "per" and not value):
        raise InputError(f"{what} cannot be {quoted(cell)}")
    return 1 / value if use.role == "per" else value


def models_in(cell: str) -> list[str]:
    """Those that a row is for. None at all where it is for every model."""
    is_for_all = is_nothing(cell) or folded(cell) in _EVERY_MODEL
    return [] if is_for_all else [name.strip() for name in LIST_SEPARATOR.split(cell) if name.strip()]


class TaskTimes:
    def __init__(self, mapping: SheetMapping, rows: Sequence[Row]) -> None:
        self._mapping = mapping
        columns = sorted(mapping.columns.items())
        self._timed = {column: use for column, use in columns if is_timed(use.role)}
        self._factors = {column: use for column, use in columns if use.role in FACTORS}
        self._factor = exact(mapping.factor, "the factor on all times")
        self._ticks = {k: use.role.removeprefix(TICK_PREFIX) for k, use in columns if use.role.startswith(TICK_PREFIX)}
        self._model_column, self._unit_column = mapping.first("model"), mapping.first("time_unit")
        self._spelling: dict[str, str] = {}
        for row in rows if self._model_column is not None else ():
            for model in models_in(row.shared(self._model_column)):
                self._spelling.setdefault(_model_key(model), model)
        headed = [use.role.removeprefix(MODEL_PREFIX) for _, use in columns if use.role.startswith(MODEL_PREFIX)]
        self.models = list(dict.fromkeys((*headed, *self._ticks.values(), *self._spelling.values())))
        if len(self.models) > MAX_MODELS:
            raise InputError(f"the line has {len(self.models)} models; the limit is {MAX_MODELS}")
        # Many unlike rates give exact times whose common unit is too fine to solve with.
        rates = {rate for column in mapping.all("rate") for row in rows if (rate := rough(row[column]))}
        self._rates_are_exact = all(rate.is_integer() for rate in rates) and (
            math.lcm(*(Fraction(3600, int(rate)).denominator for rate in rates)) <= _LARGEST_COMMON_RATE
        )
        self._known: dict[tuple[object, ...], Fraction] = {}

    def of(self, task: str, rows: Sequence[Row]) -> Times:
        """A task has several rows only where each is for some of the models."""
        times = self._by_row(task, rows) if self._spelling else self._in_row(task, rows[0])
        if self._ticks and "time" in times:
            time = times.pop("time")
            times |= {MODEL_PREFIX + model: time for column, model in self._ticks.items() if is_ticked(rows[0][column])}
            if not times:
                raise InputError(f"no model has a tick for this task; the models are {listed(self.models)}")
        if "likely" in times and not times.keys() & {"min", "max"}:
            times.setdefault("time", times.pop("likely"))
        if any(role.startswith(MODEL_PREFIX) for role in times):
            otherwise = times.get(f"{MODEL_PREFIX}{self._mapping.base_model}", Fraction(0))
            by_model = {MODEL_PREFIX + model: times.pop(MODEL_PREFIX + model, otherwise) for model in self.models}
            times |= by_model
        return times

    def _by_row(self, task: str, rows: Sequence[Row]) -> Times:
        """A row that names no model, or "all", is for each model that has no row of its own."""
        given: dict[str, Fraction | None] = {}
        for row in rows:
            names = models_in(row.shared(self._model_column))
            for model in [self._spelling[_model_key(name)] for name in names] or [""]:
                if model in given:
                    raise InputError(
                        f"task {quoted(task)} is listed twice for {quoted(model or 'all models')}", row=row.number
                    )
                given[model] = self._in_row(task, row).get("time")
        times = {MODEL_PREFIX + model: given.get(model, given.get("")) for model in self.models}
        return {role: time for role, time in times.items() if time is not None}

    def _in_row(self, task: str, row: Row) -> Times:
        cells: dict[str, list[Fraction]] = {}
        unit_cell = row[self._unit_column]
        for column, use in self._timed.items():
            cell = row[column] or self._merged(row, column)
            if cell and (cell[0].isdigit() or not is_nothing(cell)):
                if (key := (cell, type(cell), unit_cell, use.unit, use.role == "rate")) not in self._known:
                    self._known[key] = self._read(task, cell, use, unit_cell)
                cells.setdefault(use.role, []).append(self._known[key])
        if readings := cells.pop("reading", None):
            taken = [reading for reading in readings if reading]  # A 0 is a reading that was missed.
            cells["time"] = [sum(taken, Fraction(0)) / max(1, len(taken))]
        if parts := [*cells.pop("part", ()), *cells.pop("rate", ())]:
            cells["time"] = parts
        extra = cells.pop("extra", [])
        if extra and not cells:
            cells["time"] = []
        times = {role: _total(values + extra) for role, values in cells.items()}
        factor = self._factor_of(row)
        return times if factor == 1 else {role: time * factor for role, time in times.items()}

    def _merged(self, row: Row, column: int) -> str:
        """A time merged across models is each one's. Across parts it is their sum, and must count once."""
        role, left = self._timed[column].role, self._timed.get(column - 1)
        return row.from_left.get(column, "") if left and left.role != role and role.startswith(MODEL_PREFIX) else ""

    def _factor_of(self, row: Row) -> Fraction:
        """Allowances are each a share of the same time, so they add up. All else multiplies."""
        factor, allowed = self._factor, Fraction(1)
        for column, use in self._factors.items():
            value = multiplier(row.shared(column), use, self._mapping.notation.decimal)
            factor, allowed = (factor, allowed + value - 1) if use.role == "allowance" else (factor * value, allowed)
        return factor * allowed

    def _read(self, task: str, cell: str, use: Use, unit_cell: str) -> Fraction:
        what = f"{'the time' if use.role == 'time' else use.role} of task {quoted(task)}"
        notation, unit = self._mapping.notation, self._mapping.unit
        if use.role == "rate":
            if (rate := number(cell, what, notation.decimal)) <= 0:
                raise InputError(f"the {what} must be above zero, not {shown(rate)}")
            time = seconds_in(use.unit or "h", notation) / seconds_in(unit or "s", notation) / rate
            return time if self._rates_are_exact else round(time, 4)
        if not is_nothing(unit_cell) and not unit_called(unit_cell):
            raise InputError(f"{quoted(unit_cell)} is no unit of time")
        if (time := duration(cell, what, notation, unit_called(unit_cell) or use.unit, unit)) < 0:
            raise InputError(f"{what} is negative: {shown(time)}")
        return time


def _total(values: list[Fraction]) -> Fraction:
    return values[0] if len(values) == 1 else sum(values, Fraction(0))


def _model_key(name: str) -> str:
    """The same for "Basic" and "basic."."""
    return folded(name).rstrip(".")
