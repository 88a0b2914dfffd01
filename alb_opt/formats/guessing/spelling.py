"""How the cells of times and rules are meant, where one can be read in two ways or not at all."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import median

from alb_opt.core.errors import InputError
from alb_opt.core.line_json import MODEL_PREFIX, declared_column
from alb_opt.formats.answers import COLUMN, Answers
from alb_opt.formats.applying.durations import (
    CLOCK,
    EITHER_WAY,
    decimal_marks,
    rough,
    seconds_in,
    unit_called,
    units_in,
)
from alb_opt.formats.applying.rule_cells import RuleCells
from alb_opt.formats.applying.times import models_in
from alb_opt.formats.guessing.headings import heading, model_name
from alb_opt.formats.guessing.table import Table
from alb_opt.formats.guessing.takt import UNIT_NAMES
from alb_opt.formats.guessing.times import unit_shown_by_rates
from alb_opt.formats.mapping import FACTORS, SheetMapping, is_timed
from alb_opt.formats.tables.cells import NEVER_CALCULATED, Numeric, is_nothing, listed, quoted
from alb_opt.formats.tables.sheet import Row

_DAYS = {"d", "wk"}


class Spelling:
    def __init__(
        self, table: Table, rows: Sequence[Row], mapping: SheetMapping, answers: Answers, *, is_ours: bool
    ) -> None:
        self._is_ours = is_ours
        self._table = table
        self._rows = rows
        self._mapping = mapping
        self._answers = answers
        self._timed = [column for column, use in sorted(mapping.columns.items()) if is_timed(use.role)]
        self._cells = [*filter(None, dict.fromkeys(row[column] for row in rows for column in self._timed))]

    def settle(self) -> None:
        self._mend_readings()
        self._confirm_zeros()
        self._settle_decimal_mark()
        self._settle_unit()
        self._settle_clocks()
        self._settle_time_beside_models()
        self._settle_base_model()
        self._settle_rules()

    def _mend_readings(self) -> None:
        """A time that is worked out from several cells cannot be mended afterwards, so the cell is asked for."""
        for column in self._mapping.all("reading", "part", "extra"):
            use = self._mapping.columns[column]
            bad = {row[column]: row for row in self._rows if not is_nothing(row[column]) and rough(row[column]) is None}
            for cell, row in list(bad.items())[:20] if NEVER_CALCULATED not in bad else ():
                text = f"In row {row.number}, {quoted(use.header)} holds {quoted(cell)}, which is no time. What is it?"
                use.spelt[cell] = self._answers.ask(
                    f"cell:{use.header}:{cell}", text, {"-": "Leave it out"}, typed=True
                )

    def _confirm_zeros(self) -> None:
        rows, columns = {row.number for row in self._rows}, self._mapping.columns.keys() - self._mapping.all("ignore")
        if zeros := [str(row) for row, k in sorted(self._table.sheet.doubtful_zeros) if row in rows and k in columns]:
            text = f"A formula holds 0 in row {listed(zeros, 6)}, and may never have been calculated. Is the 0 right?"
            self._answers.ask(
                "zeros", f"{text} If not, open the workbook in a spreadsheet and save it.", {"right": "Yes"}
            )

    def _settle_decimal_mark(self) -> None:
        mapping = self._mapping
        numbered = [k for k, use in mapping.columns.items() if use.role in FACTORS or use.role.startswith("uses:")]
        cells = [*self._cells, *{row[column] for column in numbered for row in self._rows}]
        marks = decimal_marks(cells)
        mark = min(marks) if len(marks) == 1 else "," if self._table.sheet.delimiter == ";" else "."
        doubtful = next((cell for cell in cells if not isinstance(cell, Numeric) and EITHER_WAY.fullmatch(cell)), None)
        if doubtful and len(marks) != 1:
            own, other = doubtful[-4], ".,".replace(doubtful[-4], "")
            others = [rough(cell) or 0 for cell in self._cells if not EITHER_WAY.fullmatch(cell)]
            is_large = median(others or [0]) >= 20 or any(mapping.columns[k].unit in ("TMU", "ms") for k in self._timed)
            choices = {own: f"About {doubtful[:-4]}, with three decimals", other: doubtful.replace(own, "")}
            sure, likely = own if own == mark and not is_large else None, other if is_large else own
            mark = self._answers.ask("decimal", f"What number is {doubtful}?", choices, sure=sure, likely=likely)
        mapping.notation.decimal = "," if mark == "," else "."

    def _settle_unit(self) -> None:
        """That of the first header that names one; else that of the cells; else what the rates or "SAM" show."""
        mapping = self._mapping
        uses = [mapping.columns[column] for column in self._timed if mapping.columns[column].role != "rate"]
        headed = [use.unit for use in uses if use.unit]
        beside = {
            unit for column in mapping.all("time_unit") for row in self._rows if (unit := unit_called(row[column]))
        }
        own = beside.union(*(units_in(cell) for cell in self._cells if not cell[-1].isdigit() or ":" in cell))
        if own & _DAYS and not {*own, *headed} <= _DAYS:
            text = "Some times are in days, and others are not. How many hours of work has a day?"
            mapping.notation.day_hours = self._answers.ask("day", text, {"8": "8 hours", "24": "24 hours"}, typed=True)
        if headed:
            mapping.unit = "s" if mapping.all("part") and headed == ["min", "s"] else headed[0]
        elif own and not beside and any(rough(cell) and not units_in(cell) for cell in self._cells):
            text = "Some times name their unit, and others do not. In what unit are those?"
            mapping.unit = self._answers.ask("unit", text, UNIT_NAMES, sure="s" if own == {"s"} else None)
        elif own:
            smallest = min(own, key=lambda unit: seconds_in(unit, mapping.notation))
            mapping.unit = smallest if len(own) == 1 or own & _DAYS else "s"
        else:
            mapping.unit = "s" if not uses else self._answers.given.get("unit") or self._unit_shown()
        for use in uses:
            use.unit = use.unit or mapping.unit

    def _unit_shown(self) -> str | None:
        table = self._table
        rates = [table.numbers(column) for column in self._mapping.all("ignore") if table.kinds[column] == "rate"]
        shown = (unit_shown_by_rates(table.sums(self._timed), rate) for rate in rates)
        is_sam = all(
            "sam" in heading(table.headers[column]).concepts and table.typical(column) < 5 for column in self._timed
        )
        return next(filter(None, shown), "min" if is_sam else None)

    def _settle_clocks(self) -> None:
        """A spreadsheet takes a typed 1:15 for an hour and a quarter."""
        clocks = [clock for cell in self._cells if ":" in cell and (clock := CLOCK.fullmatch(cell))]
        headers = " ".join(self._table.headers[column] for column in self._timed).lower()
        notation = self._mapping.notation
        if clocks and all(clock[1] and not rough(clock[3]) for clock in clocks):
            text = f"Every time ends in :00, as {clocks[0][0]} does. What do its first two numbers count?"
            choices = {"minutes": "Minutes and seconds", "hours": "Hours and minutes"}
            sure = "minutes" if re.search(r"(?<![h:])\b(mm?|min):(ss?|sec)", headers) else None
            notation.clock = "m:s:00" if self._answers.ask("clock", text, choices, sure=sure) == "minutes" else "m:s"
        elif clocks and (self._mapping.unit == "h" or re.search(r"\bhh?:mm\b(?!:)", headers)):
            notation.clock = "h:m"
        elif re.search(r"\b(mm?|min)[.,](ss?|sec)\b", headers):
            notation.clock = "m.s"

    def _settle_time_beside_models(self) -> None:
        """A task with times for models has no use for a time of its own."""
        mapping, time = self._mapping, self._mapping.first("time")
        models = [column for column in self._timed if mapping.columns[column].role.startswith(MODEL_PREFIX)]
        if time is not None and any(rough(row[time]) and any(row[k] for k in models) for row in self._rows):
            use = mapping.columns[time]
            text = f"Some tasks have a time in {quoted(use.header)}, and times for models too. What is that column?"
            choices = {"model": "The times of one more model", "unused": "It counts only where no model has a time"}
            if self._answers.ask("both", text, choices, sure="unused" if self._is_ours else None) == "model":
                use.role = MODEL_PREFIX + model_name(use.header)

    def _settle_base_model(self) -> None:
        """A model with few times of its own may skip the other tasks, or be another model but for those few."""
        mapping = self._mapping
        counts = Counter[str]()
        for column, use in mapping.columns.items():
            if use.role == "model":
                counts.update(model for row in self._rows for model in models_in(row.shared(column)))
            elif use.role.startswith(MODEL_PREFIX) and use.header != use.role:
                filled = sum(bool(row[column] or row.from_left.get(column)) for row in self._rows)
                counts[use.role.removeprefix(MODEL_PREFIX)] = max(filled, counts[use.role.removeprefix(MODEL_PREFIX)])
        base, most = max(counts.items(), key=lambda entry: entry[1], default=("", 0))
        if few := [model for model, count in counts.items() if 2 * count < most]:
            text = f"Few tasks have a time for {listed(map(quoted, few))}. What of the other tasks?"
            choices = {"base": f"They take as long as for {quoted(base)}", "skip": "They are not done for it"}
            mapping.base_model = base if self._answers.ask("gaps", text, choices) == "base" else None

    def _settle_rules(self) -> None:
        """Plants use headers such as "Side" for other things too, so one whose cells do not suit may be left out."""
        mapping = self._mapping
        for column in mapping.all("side"):
            # Beside droite, direita, derecha or destra, the other initial is left. Beside an R, an E is "either".
            initials = {row[column] for row in self._rows if row[column].upper() in ("D", "G", "E", "I", "S")}
            if {*map(str.upper, initials)} in ({"D"}, {"G"}, *({"D", left} for left in "GEIS")):
                mapping.columns[column].spelt = {cell: "R" if cell.upper() == "D" else "L" for cell in initials}
        for column, read in RuleCells(mapping, self._rows).readers.items():
            use = mapping.columns[column]
            declared = declared_column(use.role)
            if declared and not declared.in_fingerprint and declared.kind not in ("label", "labels"):
                try:
                    for cell in filter(None, dict.fromkeys(row[column] for row in self._rows)):
                        read(use.spelt.get(cell, cell))
                except InputError as error:
                    text = f"The column {quoted(use.header)} cannot be read: {error.cause}. Can it be left out?"
                    is_named = self._answers.given.get(COLUMN + use.header) == use.role
                    use.role = use.role if is_named else self._answers.ask(COLUMN + use.header, text, {"ignore": "Yes"})
