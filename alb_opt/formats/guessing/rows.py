"""Accounting for the rows: each that has a time is a task, a total that fits, a known figure, or a question."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise, takewhile

from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown
from alb_opt.formats.applying.durations import rough
from alb_opt.formats.applying.references import References
from alb_opt.formats.guessing.columns import Columns
from alb_opt.formats.guessing.headings import has_term, heading, is_made_of
from alb_opt.formats.guessing.roles import header_score, kind_of, unit_of
from alb_opt.formats.guessing.settings import meaning_of
from alb_opt.formats.guessing.table import label_of
from alb_opt.formats.mapping import FACTORS, LISTS
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import (
    NEVER_CALCULATED,
    SPREADSHEET_ERROR,
    is_nothing,
    is_ticked,
    listed,
    quoted,
)
from alb_opt.formats.tables.sheet import Row

_REMARK = pattern(r"[#*※]|//|(notes?|not|nota|source|kaynak|fonte|quelle|fuente|sumber|비고|注|备注)\s?[:：]", re.I)
_RULE = pattern(r"[-=:+_ ]{3,}")
_MOST_QUESTIONS = 8
"""On rows of one kind. Beyond that, one question is for them all."""
_LONGEST_SECTION = 200
_MOST_TOTALS = 200


class Rows:
    def __init__(self, columns: Columns, *, is_ours: bool, has_outline: bool) -> None:
        self._columns = columns
        self._table = table = columns.table
        self._key, self._times, self._lists = columns.key, columns.timed, columns.all(*LISTS)
        self._name = next((column for column in columns.all("name") if column != self._key), None)
        self._is_ours = is_ours
        above = [row for row in table.above if _is_code(row[self._key]) and self._time(row)]
        self._rows = [*above, *table.body]
        self._kinds = {id(row): "doubtful" for row in above} | {id(row): self._kind(row) for row in table.body}
        """Each is a task, a total, dropped or other. Until that is asked, it may be doubtful, a footer or untimed."""
        self._doubt_the_footer()
        self._ask("doubtful", "has a time, but is not like the other tasks", "task")
        self._ask("footer", "stands apart from the tasks above it", "other")
        self._ask("untimed", "has no time", "other")
        self._ask_about_dropped()
        for _ in range(0 if is_ours or has_outline else 3):  # Sections may have sections.
            if not self._ask_about_sums():
                break
        self._check_totals()
        self.tasks = self._of("task")
        if len(self._times) == 1 and not columns.all(*FACTORS, "model") and not has_outline:
            self._check_totals_above()
        self.others = [*table.above, *(row for row in table.body if self._kinds[id(row)] in ("other", "total"))]

    def _of(self, kind: str) -> list[Row]:
        return [row for row in self._rows if self._kinds[id(row)] == kind]

    def _mark(self, rows: Sequence[Row], kind: str) -> None:
        self._kinds.update(dict.fromkeys(map(id, rows), kind))

    def _label(self, row: Row) -> str:
        return row[self._key] or row[self._name] or label_of(row)

    def _time(self, row: Row) -> float | None:
        """That of its first column of times that has one."""
        for column in self._times:
            if time := rough(row[column]):
                return time
        return None

    def _kind(self, row: Row) -> str:
        label = self._label(row)
        if self._table.sheet.records:
            return "task"
        if self._time(row) is None and self._is_part_of_the_form(row):
            return "other"
        if self._is_linked(row) or any(row[k] and not row[self._key] for k in self._columns.all("model")):
            return "task"
        if heading(label).says("demand", besides="model other") and len(self._times) > 1 and not row[self._name]:
            return "other"
        if self._is_ours and row[self._key] and not (_says_total(label) and row is self._table.body[-1]):
            return "task"
        if self._time(row) and (_says_total(label) or _says_total(row[self._name])):
            return "total"
        if self._is_ours or self._key is None or self._has_usual_id(row):
            return "task"
        if _is_figure(label) and not (row[self._key] and row[self._name]):
            return self._kind_of_figure(row, label)
        if _is_code(row[self._key]):
            return "task" if any(row[column] for column in self._times) else "untimed"
        return self._kind_by_time(row, label)

    def _kind_of_figure(self, row: Row, label: str) -> str:
        """Among the tasks, "Mix" and "Sign" may be two more."""
        if not self._time(row) or _is_worded_as_a_figure(label):
            return "other"
        is_like_the_others = bool(row[self._key]) and not self._ids_are_codes
        if row.number < self._last_task.get(row.block, row).number:
            return "task" if is_like_the_others else "doubtful"
        return "doubtful" if is_like_the_others and not self._is_under_the_tasks(row) else "other"

    def _doubt_the_footer(self) -> None:
        """After the last task with links or the last total, a row may be a figure that was worked out from them."""
        if self._is_ours or self._table.sheet.records or self._key is None:
            return
        rows = [row for row in self._rows if self._kinds[id(row)] in ("task", "total")]
        ends = (
            k for k in reversed(range(len(rows))) if self._kinds[id(rows[k])] == "total" or self._is_linked(rows[k])
        )
        last = next(ends, -1)
        is_set_off = last >= 0 and self._kinds[id(rows[last])] == "total"
        usual = next((k for k in reversed(range(len(rows))) if self._has_usual_id(rows[k])), len(rows))
        for place, row in enumerate(rows[last + 1 :], last + 1):
            is_set_off = is_set_off or (last >= 0 and row.number > rows[place - 1].number + 1)
            is_odd = place > usual and row.block == rows[usual].block if self._ids_are_codes else is_set_off
            if self._time(row) and (
                is_odd or (place > len(rows) - _MOST_QUESTIONS and _is_worded_as_a_figure(row[self._name]))
            ):
                self._mark([row], "footer")

    def _kind_by_time(self, row: Row, label: str) -> str:
        """Of a row that has no links, and no id but perhaps words."""
        is_like_the_others = bool(row[self._key]) and not self._ids_are_codes
        if self._time(row) and not is_like_the_others:
            unknown = "footer" if self._is_under_the_tasks(row) else "doubtful"
            return "total" if not label or "total" in heading(label).concepts else unknown
        if self._time(row) and (_REMARK.match(label) or heading(label.rstrip("0123456789")).says("station")):
            return "doubtful"
        if not self._time(row) and self._is_under_the_tasks(row):
            return "other"
        if any(row[column] for column in self._times):
            return "task" if is_like_the_others else "doubtful"
        is_heading = row.from_left or label.isupper() or label.endswith((":", "：")) or _REMARK.match(label)
        return "untimed" if is_like_the_others and not is_heading else "other"

    def _is_linked(self, row: Row) -> bool:
        return row[self._key] in self._referred or not all(is_nothing(row[column]) for column in self._lists)

    def _is_part_of_the_form(self, row: Row) -> bool:
        """A ruling, the header again, a signature, or an unused row, whose formulas show zeros or errors."""
        if all(_RULE.fullmatch(cell) for cell in row.filled) or row.cells == self._table.header.cells:
            return True
        if heading(row[self._times[0]]).sequence and header_score(row.cells) >= max(2, self._table.score - 1):
            if any(row[k] and _is_unlike(row[k], self._table.headers[k]) for k in self._times):
                text = f"Row {self._named([row])} heads the times anew, in other words. Do they mean the same as above?"
                self._columns.answers.ask(f"header:{row[self._times[0]]}", text, {"same": "Yes"})
            return True
        if self._is_under_the_tasks(row) and any(cell.endswith((":", "：")) for cell in row.filled):
            return True
        cells = (row[column] for column in (*self._times, *self._lists, self._name))
        has_content = row[self._key] == NEVER_CALCULATED or not all(map(_is_unfilled, cells))
        if has_content or self._is_ours or self._key is None:
            return False
        last = self._last_task.get(row.block)
        is_only_numbered = last is not None and bool(last[self._name]) and row.number > last.number
        return is_only_numbered or is_nothing(row[self._key]) or (row[self._key] == "0" and not self._ids_are_codes)

    def _is_under_the_tasks(self, row: Row) -> bool:
        """Whether a gap or some other row sets it off from the last task."""
        last = self._last_task.get(row.block)
        return last is not None and row.number > last.number + 1

    @cached_property
    def _last_task(self) -> dict[int, Row]:
        """By block."""
        rows = (row for row in self._table.body if row[self._key] and self._time(row))
        return {row.block: row for row in rows if _is_code(row[self._key]) or not _is_figure(row[self._key])}

    @cached_property
    def _referred(self) -> set[str]:
        """The tasks that lists name. One that has no time is known only as it was typed, and is in no range."""
        keys = (row[self._key] for row in self._table.body if self._time(row))
        references, referred = References(list(dict.fromkeys(filter(None, keys)))), set[str]()
        for cell in {row[column] for row in self._table.body for column in self._lists}:
            with suppress(InputError):  # The reading reports it, with its row.
                referred.update(references.resolve(cell))
        return referred

    def _has_usual_id(self, row: Row) -> bool:
        """Whether it is a code like the others: OEE is none among 1, 2 and 3, or among A, B and C."""
        return _is_code(row[self._key]) and _letters_before(row[self._key]) in self._usual_prefixes

    @cached_property
    def _usual_prefixes(self) -> set[int]:
        ids = [row[self._key] for row in self._table.body if any(row[k] for k in self._times)]
        counts = Counter(_letters_before(task) for task in ids if _is_code(task))
        return {letters for letters, count in counts.items() if count > 3 or 2 * count >= len(ids)}

    @cached_property
    def _ids_are_codes(self) -> bool:
        ids = [row[self._key] for row in self._table.sample if row[self._key] and self._time(row)]
        upper_half = ids[: len(ids) // 2 + 1]
        return 2 * sum(map(_is_code, upper_half)) > len(upper_half)

    def _named(self, rows: Sequence[Row]) -> str:
        return listed(f"{row.number} ({quoted(self._label(row) or row.filled[0])})" for row in rows)

    def _ask(self, kind: str, fact: str, likeliest: str) -> None:
        rows = self._of(kind)
        choices = {"task": "Yes", "other": "No, leave it out"}
        for some in [[row] for row in rows] if len(rows) <= _MOST_QUESTIONS else [rows]:
            key = f"row:{self._label(some[0])}" if len(some) == 1 else f"rows:{kind}"
            text = f"{'Row' if len(some) == 1 else 'Each of the rows'} {self._named(some)} {fact}. Is it a task?"
            is_total = len(some) == 1 and not some[0][self._key] and self._time(some[0]) and self._fits(some[0])
            self._mark(some, "total" if is_total else self._columns.answers.ask(key, text, choices, likely=likeliest))

    def _ask_about_dropped(self) -> None:
        columns, tasks = self._columns, self._of("task")
        for role, wanted in (("in_use", False), ("not_in_use", True)):
            self._mark([row for row in tasks for k in columns.all(role) if is_ticked(row[k]) == wanted], "dropped")
        remarks = [k for k in columns.all("ignore") if k not in columns.named and not self._table.holds_numbers(k)]
        hidden = [row for row in tasks if row.number in self._table.blocks[row.block][0].hidden_rows]
        marked = [
            row
            for row in tasks
            if any(has_term(text, "dropped") or text.lower() == "old" for text in self._remarks(row, remarks))
        ]
        doubts = {"hidden": ("hidden or struck through", hidden), "dropped": ("marked as no longer done", marked)}
        for key, (fact, rows) in doubts.items():
            text = f"These rows are {fact}: {self._named(rows)}. Are they tasks of the line?"
            if rows and columns.answers.ask(key, text, {"other": "No, leave them out", "task": "Yes"}) == "other":
                self._mark(rows, "dropped")

    def _remarks(self, row: Row, columns: Sequence[int]) -> list[str]:
        bracketed = [] if self._is_ours else re.findall(r"[(\[](.*)", row[self._name] or row[self._key])
        return [row[column] for column in columns if row[column]] + bracketed

    def _ask_about_sums(self) -> bool:
        """Sections may each begin, or each end, with a row that has no links and adds up the others."""
        tasks = [row for row in self._of("task") if self._time(row)]
        if sums := self._heads(tasks) or self._heads(tasks[::-1])[::-1]:
            text = f"These rows take as long as their neighbours together: {self._named(sums)}. Are they totals?"
            choices = {"other": "Yes, leave them out", "task": "No, they are tasks"}
            self._mark(sums, self._columns.answers.ask(f"sums:{self._label(sums[0])}", text, choices))
        return bool(sums)

    def _heads(self, rows: Sequence[Row]) -> list[Row]:
        """By chance, many a row takes as long as the next few. A head stands out, or its sections fill the table."""
        ends = self._sections(rows)
        chains: dict[int, list[int]] = {len(rows): []}
        for head in sorted(ends, reverse=True):
            if ends[head] in chains:
                chains[head] = [head, *chains[ends[head]]]
        chain = chains[min(chains)]
        wide = [head for head in chain if ends[head] > head + 2]
        is_evident = wide == chain == [0] or (len(wide) > 1 and 2 * chain[0] < len(rows))
        heads = set(chain if is_evident and (len(rows) > 3 or self._referred) else ())
        for head, end in ends.items():
            if _stands_out(self._label(rows[head])) and not any(
                map(_stands_out, map(self._label, rows[head + 1 : end]))
            ):
                heads.add(head)
        times = [self._time(row) or 0 for row in rows]
        if times and ends.get(longest := times.index(max(times))) == len(rows) > longest + 3:
            heads.add(longest)
        # A planner's summary lasts as long as the longest chain of tasks under it, and has no links.
        if len(rows) > 4 and self._referred and not self._is_linked(rows[0]) and times[0] > 2 * max(times[1:]):
            heads.add(0)
        return [rows[head] for head in sorted(heads)]

    def _sections(self, rows: Sequence[Row]) -> dict[int, int]:
        """By the place of each row without links that adds up some after it, the place where those end."""
        times, ends = [self._time(row) or 0 for row in rows], {}
        for head, row in enumerate(rows):
            if self._is_linked(row):
                continue
            total, end = 0.0, head + 1
            rounding = min(times[head] / 100, _last_digit(row[self._times[0]]) / 2)
            while end < min(len(rows), head + _LONGEST_SECTION) and total < times[head] - rounding:
                total, end = total + times[end], end + 1
            if end > head + 1 and abs(total - times[head]) <= rounding:
                ends[head] = end
        return ends

    def _check_totals(self) -> None:
        for place, row in enumerate(self._of("total")):
            if place < _MOST_TOTALS and self._fits(row):
                continue
            label, stated = self._label(row), shown(self._time(row) or 0)
            choices = {"other": "The tasks are right: leave this row out", "task": "This row is a task"}
            found = shown(sum(self._time(task) or 0 for task in self._of("task")))
            text = (
                f"Row {self._named([row])} may be a total of {stated}, but the tasks add up to {found}. Which is right?"
            )
            answer = self._columns.answers.ask(
                f"total:{label} {stated}", text, choices, sure="task" if self._is_ours else None
            )
            self._mark([row], answer)

    def _check_totals_above(self) -> None:
        found = sum(self._time(task) or 0 for task in self.tasks)
        for label, cell in (pair for row in self._table.above for pair in pairwise(row.filled)):
            fits = any(_is_sum(cell, found * scale, len(self.tasks)) for scale in (1, 60, 1 / 60))
            if rough(cell) and _says_total(label) and heading(label).is_timed and not fits:
                text = f"{quoted(label)} is {cell}, but the tasks add up to {shown(found)}. Are they right?"
                self._columns.answers.ask(f"total:{label} {cell}", text, {"other": "Yes, that total is out of date"})

    def _fits(self, total: Row) -> bool:
        """Whether it adds up all tasks, those of its block, those since the last total or those up to the next."""
        place = next(place for place, row in enumerate(self._rows) if row is total)
        tasks = self._of("task")
        sections = [tasks, [row for row in tasks if row.block == total.block]]
        for rows in (self._rows[place + 1 :], self._rows[:place][::-1]):
            near = takewhile(lambda row: self._kinds[id(row)] not in ("total", "doubtful", "footer"), rows)
            sections.append([row for row in near if self._kinds[id(row)] == "task"])
        cells = {column: total[column] for column in self._times if rough(total[column])}
        if any(not is_nothing(row[column]) and rough(row[column]) is None for row in tasks for column in cells):
            return _says_total(self._label(total))  # The cell that is no number is the fault to report.
        for rows in filter(None, sections):
            sums = {column: sum(rough(row[column]) or 0 for row in rows) for column in self._times}
            # One figure may be for all the columns, or be in minutes where they are in seconds.
            wholes = [sum(sums.values()) * scale for scale in (1, 60, 1 / 60) if len(cells) == 1 and rows is tasks]
            if all(any(_is_sum(cell, found, len(rows)) for found in (sums[k], *wholes)) for k, cell in cells.items()):
                return True
        return False


def _is_sum(cell: str, total: float, terms: int) -> bool:
    """Each term may have been rounded as the cell is."""
    return abs((rough(cell) or 0) - total) <= min(total / 100, _last_digit(cell) * math.sqrt(terms))


def _last_digit(cell: str) -> float:
    """What a 1 in its last place is worth."""
    decimals = re.search(r"[.,](\d+)", cell)
    return 10.0 ** -len(decimals[1]) if decimals else 1


def _is_unlike(header: str, first: str) -> bool:
    return kind_of(header) != kind_of(first) or unit_of(header) not in (None, unit_of(first))


def _stands_out(label: str) -> bool:
    return (label.isupper() and not _is_code(label)) or "total" in heading(label).concepts


def _says_total(text: str) -> bool:
    return heading(text).says("total", besides="time task sam standard units")


def _is_unfilled(cell: str) -> bool:
    return is_nothing(cell) or rough(cell) == 0 or bool(SPREADSHEET_ERROR.fullmatch(cell))


def _is_worded_as_a_figure(label: str) -> bool:
    figures = "total mean takt cycle available"
    return any(heading(label).says(word, besides=f"{figures} time task sam standard units") for word in figures.split())


def _is_figure(label: str) -> bool:
    """Whether the label is that of a setting, of something worked out from the tasks, or of a signature."""
    words = heading(label)
    is_worded = not words.rest and bool(words.concepts & {"total", "mean", "takt", "available", "low", "high"})
    terms = ("figure", "shifts", "breaks", "efficiency", "crew", "allowance", "rating", "output", "target", "signature")
    return is_worded or meaning_of(label) in ("takt", "cycle", "rate", "demand") or is_made_of(label, *terms)


def _letters_before(code: str) -> int:
    return sum(1 for _ in takewhile(lambda letter: not letter.isdigit(), code))


def _is_code(text: str) -> bool:
    if " " in text:
        return len(text) <= 7 and text[-1].isdigit()
    return (0 < len(text) <= (3 if text.isupper() else 2) and text.isascii() and text[0] != "#") or any(
        map(str.isdigit, text)
    )
