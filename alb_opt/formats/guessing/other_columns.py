"""Accounting for the columns that are left once the ids and the times are known.

Each is used, or is known to be harmless by its header or its figures, or is a question.
"""

import re
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from alb_opt.core.errors import InputError
from alb_opt.core.line_json import MODEL_PREFIX, declared_column
from alb_opt.formats.applying.durations import rough, unit_called
from alb_opt.formats.applying.outline import summaries
from alb_opt.formats.applying.references import loose_key
from alb_opt.formats.applying.times import ONE_IN, TIMES_SIGN, models_in, multiplier
from alb_opt.formats.guessing.columns import Columns
from alb_opt.formats.guessing.headings import has_term, heading, is_made_of
from alb_opt.formats.guessing.table import Numbers, Table, agree, in_step, ratios
from alb_opt.formats.guessing.times import is_standard, multiplied
from alb_opt.formats.mapping import FACTORS, LISTS, RANGE, TICK_PREFIX, Use
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import folded, is_ticked, listed, quoted

_MEANINGS = {
    "ignore": "Nothing that matters here: leave it out",
    "extra": "More time: add it to each task's",
    "frequency": "How often the task is done for one piece: multiply the time by it",
    "per": "For how many pieces the time is: divide the time by it",
    "rating": "The worker's pace during the study: multiply the time by it",
    "allowance": "An allowance, as a share of the time: add that share",
    "time": "The task times: take them in place of the others",
    "rate": "Pieces an hour: work the times out from them",
    "predecessors": "The tasks that must come before this one",
    "successors": "The tasks that must come after this one",
    "together": "The tasks that must share this one's station",
    "apart": "The tasks that must not share this one's station",
    "in_use": "Only the tasks with a tick are done",
    "not_in_use": "The tasks with a tick are not done",
    "time_unit": "The unit of each row's time",
    "model": "The product models that need the task",
}
_BY_KIND = {
    "allowance": "allowance extra ignore",
    "rating": "rating ignore",
    "frequency": "frequency per ignore",
    "per": "per frequency ignore",
    "count": "frequency per ignore",
    "part": "extra ignore time",
    "setup": "ignore extra",
    "machine": "ignore extra time",
    "time": "ignore extra time per",
    "reading": "ignore time per",
    "rate": "ignore rate",
}
_BY_REFERENCES = {
    "earlier": "predecessors successors together apart",
    "later": "successors predecessors together apart",
    "any": "together apart predecessors successors",
}
_UNREADABLE = "The column {} may hold a rule that cannot be read. Can it be left out?"
_PER_SEVERAL = pattern(r"\b(per|every|pro|je|alle|cada|tous les|ogni|setiap|1 in) \d", re.IGNORECASE)
_KNOWN_TICKS = ("flag", "in_use", "dropped", "constraint")
_FEWEST_PIECES = 10
"""Smaller numbers fit any times, give or take a piece."""


def scale_of(table: Table, column: int, role: str) -> str:
    """The cells of a factor together show whether 10 % is written as 10, 0.1 or 1.1."""
    texts = (table.headers[column], *(table.cells(column) if role == "allowance" else ()))
    return scale_for(role, table.typical(column), any("%" in text for text in texts))


def scale_for(role: str, typical: float, says_percent: bool) -> str:
    """A workbook holds 0.1 for a cell that shows 10%, whatever the header says."""
    if role == "rating":
        return "percent" if typical > 10 else "surplus" if typical < 0.4 else "factor"
    if role == "allowance" and typical >= (1 if says_percent else 2):
        return "percent surplus" if typical < 100 else "percent"
    if role == "allowance":
        return "surplus" if typical < 1 else "factor"
    return "percent" if says_percent and typical > 10 else "factor"


def _numbers_the_rows(numbers: Sequence[float]) -> bool:
    """In even steps, or from 1 again in each section."""
    steps = {later - earlier for earlier, later in pairwise(numbers) if not later == 1 < earlier}
    return len(numbers) > 3 and len(steps) == 1 and min(steps) > 0


def _is_output(rates: Numbers, times: Numbers) -> bool:
    """Whether each is what its time allows, in whole pieces. That may be at less than full pace, but alike for all."""
    pairs = [(rate, time) for rate, time in zip(rates, times, strict=True) if rate and time]
    if len(pairs) < 2 or max(pairs)[0] < _FEWEST_PIECES:
        return False
    return max((rate - 1) * time for rate, time in pairs) <= 1.08 * min((rate + 1) * time for rate, time in pairs)


class OtherColumns:
    def __init__(self, columns: Columns, products: Collection[str]) -> None:
        self._columns = columns
        self._table = columns.table
        self._products = products
        self._is_standard = all(is_standard(self._table.headers[column]) for column in columns.timed)
        self.outline = self._outline()

    def account(self) -> None:
        columns, table = self._columns, self._table
        self._take_models()
        for column in columns.free:
            if self._is_the_takt(column):
                columns.roles[column] = "cycle_time"
            elif table.holds_ticks(column) and table.kinds[column] not in ("allowance", "part", "setup", "time"):
                self._of_ticks(column)
            elif not self._of_references(column):
                (self._of_numbers if table.holds_numbers(column) else self._of_text)(column)
        allowances = [column for column in columns.all("allowance") if column not in columns.named]
        for total in allowances if len(allowances) > 2 else ():
            if agree(table.numbers(total), table.sums(column for column in allowances if column != total)):
                columns.roles[total] = "ignore"
        columns.give(columns.free, "ignore")

    def _ask(self, column: int, roles: str, text: str = "What does the column {} hold?", *, sure: bool = False) -> None:
        self._columns.ask(column, text, {role: _MEANINGS[role] for role in roles.split()}, sure=sure)

    def _outline(self) -> int | None:
        """The column of levels, or of numbers such as 1.2.1, if it makes summaries of some rows."""
        columns, table = self._columns, self._table
        if not columns.is_wanted("outline"):
            return next(iter(columns.all("outline")), None)
        dotted = [column for column in columns.all("task") if any("." in cell for cell in table.cells(column))]
        for column in [k for k in columns.free if has_term(table.headers[k], "outline", "level")] + dotted:
            under, times = summaries([row[column] for row in table.sample]), table.sums(columns.timed)
            # A "Level" may be one of skill, and task 1.1 may just follow task 1. So there the times must add up too.
            sums = [(times[summary], sum(times[row] or 0 for row in rows)) for summary, rows in under.items()]
            adds_up = all(stated is None or abs(stated - total) <= total / 100 for stated, total in sums)
            is_evident = adds_up and any(len(rows) > 1 for rows in under.values())
            is_longer = all((times[top] or 0) >= (times[row] or 0) for top, rows in under.items() for row in rows)
            is_sure = is_evident or has_term(table.headers[column], "outline")
            if under and (is_sure or (is_longer and column in dotted and self._sums_up(column, under))):
                columns.roles.setdefault(column, "outline")
                return column
        return None

    def _sums_up(self, column: int, summaries: Collection[int]) -> bool:
        rows = listed(str(self._table.sample[place].number) for place in summaries)
        text = f"By {self._table.labels([column])}, other rows stand under row {rows}. Do these only sum them up?"
        choices = {"summaries": "Yes, leave them out", "tasks": "No, they are tasks too"}
        return self._columns.answers.ask("outline", text, choices) == "summaries"

    def _take_models(self) -> None:
        """With one time in a row, the row may still be for some models only: it names them, or has their ticks."""
        columns, table = self._columns, self._table
        has_models = any(role.startswith((MODEL_PREFIX, TICK_PREFIX)) for role in columns.roles.values())
        if has_models or columns.all(*RANGE, "model"):
            return
        for column in columns.free if columns.is_wanted("model") else ():
            header = table.headers[column]
            is_named_so = heading(header).says("model", besides="name id counter") or is_made_of(header, "variant")
            ids = [loose_key(row[columns.key]) for row in table.sample if row[column]]
            has_repeats = len(set(ids)) < len(ids) or "" in ids
            pairs = {(row[columns.key], row[column]) for row in table.sample}
            tells_them_apart = len(pairs) == len(ids) >= 1.5 * len(set(ids)) and not table.holds_numbers(column)
            says_all = table.kinds[column] == "unknown" and not all(map(models_in, table.cells(column)))
            if (is_named_so or says_all or (tells_them_apart and columns.key is not None)) and not table.is_constant(
                column
            ):
                self._ask(column, "model ignore", sure=is_named_so and has_repeats)
                return
        ticks = [k for k in columns.free if table.holds_ticks(k) and any(map(is_ticked, table.cells(k)))]
        headers = {column: table.headers[column] for column in ticks}
        named = [k for k in ticks if folded(headers[k]) in self._products or "model" in heading(headers[k]).concepts]
        unknown = [k for k in ticks if table.kinds[k] == "unknown" and not has_term(headers[k], *_KNOWN_TICKS)]
        if len(ticks := named if len(named) > 1 else unknown) > 1:
            choices = {"ignore": "No, leave them out", "models": "Yes, each model needs only the tasks ticked for it"}
            text = f"Are the columns {table.labels(ticks)}, which hold ticks, product models?"
            sure = "models" if ticks == named or columns.answers.given.get("times") == "models" else None
            is_full = all(any(is_ticked(row[column]) for column in ticks) for row in table.sample)
            likely = "models" if is_full else None
            are_models = columns.answers.ask("ticks", text, choices, sure=sure, likely=likely) == "models"
            columns.roles.update({k: TICK_PREFIX + table.label(k) if are_models else "ignore" for k in ticks})

    def _is_the_takt(self, column: int) -> bool:
        """One value for all rows, under a header such as "Takt", "Cycle time" or "Target/Hr"."""
        header = self._table.headers[column]
        is_named_so = self._table.kinds[column] in ("takt", "rate") or "cycle" in heading(header).concepts
        return is_named_so and self._table.is_constant(column) and self._table.holds_numbers(column)

    def _of_ticks(self, column: int) -> None:
        table, header = self._table, self._table.headers[column]
        is_even = len({is_ticked(row[column]) for row in table.sample}) == 1
        is_ones = set(table.values(column)) == {"1"}  # A 1 changes no time that it multiplies or divides.
        if has_term(header, "in_use", "dropped") and not is_even:
            roles = "in_use ignore" if has_term(header, "in_use") else "not_in_use ignore"
            self._ask(column, roles, "Does the column {} say which tasks are done?")
        elif self._is_about_order(column):
            self._of_references(column)
        elif not (is_even or is_ones or has_term(header, "flag") or self._table.kinds[column] in ("harmless", "crew")):
            self._ask(column, "ignore in_use not_in_use")

    def _is_about_order(self, column: int) -> bool:
        """Whether its header speaks of precedences or of a rule."""
        header = self._table.headers[column]
        concepts = heading(header).concepts
        binds = any((declared := declared_column(concept)) and declared.plural for concept in concepts)
        is_worded = binds or concepts & {"predecessor", "successor", "from", "to"} or has_term(header, "constraint")
        return bool(is_worded) and self._table.kinds[column] in ("unknown", "label", "count")

    def _of_references(self, column: int) -> bool:
        """Whether it may bind the tasks to one another. A balance that ignored it would look fine and be wrong."""
        columns, table = self._columns, self._table
        named, has_lists = columns.names_tasks(column), bool(columns.all(*LISTS))
        if not self._is_about_order(column):
            is_settled = not columns.is_wanted("predecessors") and (table.is_headless or not has_lists)
            # Small numbers name tasks by chance, and so do the sections A, B and C, which every row has.
            is_chance = table.holds_numbers(column) or len(table.cells(column)) == len(table.sample)
            is_evident = named in ("earlier", "later") and not has_lists if is_chance else named
            if is_settled or not is_evident or table.kinds[column] != "unknown":
                return False
        if named is None:
            self._ask(column, "ignore", _UNREADABLE)
        else:
            self._ask(column, f"{_BY_REFERENCES[named]} ignore")
        return True

    def _of_text(self, column: int) -> None:
        columns, cells = self._columns, self._table.cells(column)
        remarks = (cell for cell in cells if has_term(cell, "remark_on_work") or _PER_SEVERAL.search(cell))
        if columns.is_wanted("time_unit") and cells and all(map(unit_called, cells)):
            if column - 1 in columns.timed or any(len(cell) > 1 for cell in cells):  # S and M may be sizes.
                self._ask(column, "time_unit ignore", sure=column - 1 in columns.timed)
        elif (kind := self._table.kinds[column]) in FACTORS and cells:
            self._ask(column, _BY_KIND[kind], sure=self._is_factor(column, kind))
        elif remark := next(remarks, None):
            self._ask(column, "ignore", f"The column {{}} says {quoted(remark)}, which is not used. Is that all right?")

    def _of_numbers(self, column: int) -> None:
        columns, table = self._columns, self._table
        header, kind = table.headers[column], table.kinds[column]
        # "Tempo" is a rating in Turkish and a time in Portuguese, and "Performance" may be a model.
        if is_made_of(header, "perhaps_rating") and any("%" in cell for cell in (header, *table.cells(column))):
            kind = "rating"
        if self._is_like_a_model(column):
            choices = {MODEL_PREFIX + table.label(column): "The times of one more model", "ignore": _MEANINGS["ignore"]}
            columns.ask(column, "What does the column {} hold?", choices)
            return
        if (table.is_headless and columns.named) or self._is_harmless(column, kind) or self._is_included(column, kind):
            return
        if kind == "crew":
            text = "The column {} asks for several people on some tasks, and a balance gives each to one. What then?"
            choices = {"frequency": "Count each person's time: multiply the time by it", "ignore": "Leave it out"}
            columns.ask(column, text, choices)
        elif kind == "rate":
            self._ask(column, _BY_KIND[kind], "The times do not agree with the rates in {}. What are those?")
        else:
            self._ask(column, _BY_KIND.get(kind, "ignore extra frequency per time"), sure=self._is_factor(column, kind))

    def _is_like_a_model(self, column: int) -> bool:
        """A product may be called "Range" or "Score". Then its numbers are near those of the model before it."""
        table = self._table
        near = ratios(table.numbers(column), table.numbers(column - 1)) if column else []
        is_next = self._columns.roles.get(column - 1, "").startswith(MODEL_PREFIX)
        return is_next and table.kinds[column] == "harmless" and len(near) > 1 and 0.6 < min(near) <= max(near) < 1.6

    def _is_harmless(self, column: int, kind: str) -> bool:
        """Whether it describes the tasks, or follows from their times."""
        table, timed = self._table, self._columns.timed
        numbers, times, words = table.numbers(column), table.sums(timed), heading(table.headers[column])
        given = [value for value in numbers if value is not None]
        if kind in ("harmless", "station") or not any(map(rough, set(table.values(column)))):
            return True
        if "demand" in words.concepts and (table.is_constant(column) or self._columns.all("model")):
            return True
        if kind in ("unknown", "label") and _numbers_the_rows(given):
            return True
        if kind == "label":  # "No. screws" counts things, and "Machine no." names them.
            is_a_name = words.sequence[:1] != ("counter",) or (bool(words.rest) and given.count(1) < 2)
            return is_a_name or len(set(given)) == len(given) or all(0 <= b - a <= 1 for a, b in pairwise(given))
        if kind == "crew" and max(given, default=0) <= 1:
            return True
        if agree(numbers, [*accumulate(time or 0 for time in times)]):
            return True
        if len(timed) > 1 and not words.rest and words.concepts & {"low", "high", "mean", "min"}:
            return True
        if table.is_constant(column):
            return False
        is_a_share = kind in ("crew", "takt") or "%" in table.headers[column]
        is_output = kind in ("rate", "takt") or (kind == "count" and not has_term(table.headers[column], "quantity"))
        return (is_a_share and in_step(numbers, times)) or (is_output and _is_output(numbers, times))

    def _is_included(self, column: int, kind: str) -> bool:
        """Whether it is a factor that went into the time. A form is worked from left to right."""
        columns, table = self._columns, self._table
        if kind in ("rating", "allowance") or is_made_of(table.headers[column], "efficiency"):
            is_rated = kind == "rating" and all(has_term(table.headers[time], "rated") for time in columns.timed)
            return self._is_standard or is_rated or bool(columns.all("rate"))
        earlier = [k for k in columns.all("ignore") if k not in columns.named and table.holds_numbers(k)]
        is_between = self._is_standard and any(other < column < columns.timed[0] for other in earlier)
        is_product = any(agree(table.sums(columns.timed), multiplied(table, other, column)) for other in earlier)
        return kind in ("frequency", "per", "count") and (is_between or is_product)

    def _is_factor(self, column: int, kind: str) -> bool:
        """Whether its header and its cells leave no doubt of that."""
        table, columns = self._table, self._columns
        cells, header, time = table.cells(column), table.headers[column], columns.timed[0]
        if kind not in FACTORS or (kind != "allowance" and not columns.is_wanted(kind)):
            return False
        try:
            values = [multiplier(cell, Use(kind, header, scale_of(table, column, kind))) for cell in cells]
        except InputError:
            return False
        is_spelt_out = "%" in header or any(
            "%" in cell or ONE_IN.fullmatch(cell) or TIMES_SIGN.search(cell) for cell in cells
        )
        if kind == "per":
            return has_term(header, "frequency", "output") and not self._is_standard
        if kind == "frequency":  # A bare 4 may be four times a piece, or once in four pieces.
            return (is_spelt_out or min(values) < 1 or max(values) == 1) and not self._is_standard
        # A bare allowance that differs from task to task may be an amount of time.
        is_too_small_for_a_time = table.typical(column) < min(2, table.typical(time) / 100)
        is_alike = table.is_constant(column) or 1 < table.typical(column) < 2
        is_usual = ((is_alike and min(values) > 1.06) or "rating" in table.kinds) and max(values) <= 1.4
        is_bare_share = not heading(header).is_timed and (is_usual or is_too_small_for_a_time)
        may_be_included = column < time and any(other < column for other in columns.all("ignore"))
        is_plausible = all(Fraction(2, 5) <= value < 2 for value in values)
        return (kind == "rating" or is_spelt_out or is_bare_share) and is_plausible and not may_be_included
