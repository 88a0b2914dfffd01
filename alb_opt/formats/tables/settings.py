"""The cycle time and the models' demands, from labelled values around the task table or on other sheets."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown
from alb_opt.core.line import positive_cycle_time
from alb_opt.core.question import takt
from alb_opt.formats.tables.cells import folded, is_nothing, quoted
from alb_opt.formats.tables.durations import Durations, is_duration
from alb_opt.formats.tables.headings import UNITS, heading
from alb_opt.formats.tables.sheet import Row, Sheet

_MODEL_DEMAND = re.compile(r"demand\s*:\s*(\S.*)", re.IGNORECASE | re.DOTALL)
_LABELLED = re.compile(r"#?([^:=：]{1,60})[:=：]\s*(\d.*)")
_TIME_WORDS = " ".join(("time", "cycle", "model", *UNITS))
_SEARCHED_ROWS = 200


def is_settings(sheet: Sheet) -> bool:
    return "settings" in heading(sheet.name).concepts


@dataclass
class Settings:
    durations: Durations
    models: Sequence[str]
    cycle_time: Fraction | None = None
    demands: dict[str, Fraction] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def take_sheet(self, sheet: Sheet, *, demands_only: bool = False) -> bool:
        """Whether the sheet held anything that was still missing."""
        before = (self.cycle_time, len(self.demands))
        rows = sheet.rows[:_SEARCHED_ROWS]
        across = Sheet(sheet.name, rows).transposed().rows if len(rows) <= 3 else []
        if not demands_only:
            keys_on_top = (
                len(rows) == 2
                and len(rows[0].filled) > 1
                and not any(map(is_duration, rows[0].filled))
                and is_duration(rows[1].filled[0])
            )
            self.take_rows(across if keys_on_top else rows, strict=is_settings(sheet))
        for table in (rows, across):
            if not self.demands:
                self._take_demand_table(table, sheet.name)
        return before != (self.cycle_time, len(self.demands))

    def take_rows(self, rows: Iterable[Row], *, strict: bool = False) -> None:
        """With `strict`, a known label with a value that is no number is an error and not just some text."""
        times: dict[str, Fraction] = {}
        for row in rows:
            for label, value, after in _labelled_values(row):
                try:
                    if demand := _MODEL_DEMAND.fullmatch(label):
                        self.take_demand(demand[1], value)
                    elif (key := _setting(label)) and (strict or is_duration(value)):
                        unit = None if key == "demand" else heading(label).unit or heading(after).unit
                        times.setdefault(key, self.durations.read(value, quoted(label), unit))
                        if key in ("takt", "cycle") and strict:
                            positive_cycle_time(times[key])
                except InputError as error:
                    raise error.located(row=row.number) from None
        if self.cycle_time is None:
            self._take_cycle_time(times, strict)

    def _take_cycle_time(self, times: dict[str, Fraction], strict: bool) -> None:
        demand = times.get("demand") or sum(self.demands.values())
        if given := times.get("takt") or times.get("cycle"):
            self.cycle_time = given
            self.notes += [] if strict else [f"the cycle time {shown(given)} was taken from the file"]
        elif strict and "available" in times and demand:
            self.cycle_time = takt(times["available"], demand)
            self.notes.append(f"the cycle time {shown(self.cycle_time)} is the available time over the demand")

    def take_demand(self, model: str, cell: str) -> None:
        if not is_nothing(cell):
            demand = self.durations.number(
                cell.removesuffix("%").strip() if "%" in cell else cell, f"the demand for {quoted(model)}"
            )
            self.demands.setdefault(self._model(model) or model, demand)

    def _model(self, text: str) -> str | None:
        for spelling in (str, folded, lambda name: folded(heading(name).rest or name)):
            if matches := [model for model in self.models if spelling(model) == spelling(text)]:
                return matches[0]
        return None

    def _take_demand_table(self, rows: Sequence[Row], sheet_name: str) -> None:
        """Models down one column, and their demands under a header that says so, or next to them."""
        headed = [k for row in rows[:10] for k, cell in enumerate(row.cells) if "demand" in heading(cell).concepts]
        if not self.models or not (headed or heading(sheet_name).concepts & {"demand", "model"}):
            return
        for row in rows:
            place = next((k for k, cell in enumerate(row.cells[:10]) if cell and self._model(cell)), None)
            if place is not None:
                cell = row[next((column for column in headed if column > place), place + 1)]
                try:
                    if not self._model(cell) or is_duration(cell):
                        self.take_demand(row[place], cell)
                except InputError as error:
                    raise error.located(row=row.number) from None


def _labelled_values(row: Row) -> Iterable[tuple[str, str, str]]:
    """Each label with the value and the unit that follow it, in its own cell or in the next ones."""
    cells = [
        *(
            cell
            for column, cell in enumerate(row.cells[:40])
            if cell or (row[column - 1] and _is_text(row[column + 1]))
        ),
        "",
        "",
    ]
    for place, cell in enumerate(cells[:-2]):
        joined = None if _MODEL_DEMAND.fullmatch(cell) else _LABELLED.fullmatch(cell)
        label, value = joined.groups() if joined else (cell, cells[place + 1])
        if not is_nothing(value):
            yield label, value, cells[place + (1 if joined else 2)]


def _is_text(cell: str) -> bool:
    """A gap before a number is only layout, but before a remark it is a value left blank."""
    return bool(cell) and not cell[0].isdigit()


def _setting(label: str) -> str | None:
    words = heading(label)
    for key in ("takt", "cycle", "available"):
        if words.says(key, besides=_TIME_WORDS):
            return key
    return "demand" if words.says("demand", besides="total other") else None
