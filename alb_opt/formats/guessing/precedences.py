"""Where the precedences are, and how their cells are meant."""

import re
from collections.abc import Sequence

from alb_opt.core.errors import InputError
from alb_opt.formats.answers import Answers
from alb_opt.formats.applying.arcs import bare_pair, links_in
from alb_opt.formats.applying.references import References, loose_key, numbers_within, words_of
from alb_opt.formats.applying.tasks import TaskRows, sheet_called
from alb_opt.formats.guessing.columns import Columns
from alb_opt.formats.guessing.headings import has_term, heading
from alb_opt.formats.guessing.roles import is_named_for_arcs
from alb_opt.formats.guessing.sheets import ends_of
from alb_opt.formats.guessing.table import Table, looks_numeric
from alb_opt.formats.mapping import LISTS, ArcTable, SheetMapping, runs_of
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import is_nothing, is_unticked, listed, quoted
from alb_opt.formats.tables.sheet import Row, Sheet

_TWO_NUMBERS = pattern(r"(\d{1,9})([.,])(\d{1,9})")
_LINKS = ("predecessor", "successor")


def holds_arcs(table: Table) -> bool:
    """Whether a sheet beside the tasks says, by its name or its headers, that it holds their precedences."""
    is_timed = any(found.role == "time" for found in table.suggested.values()) or has_term(table.sheet.name, "setup")
    says_so = is_named_for_arcs(table.sheet.name) or ends_of(table) is not None
    return says_so and bool(table.sheet.rows) and not is_timed


class Precedences:
    def __init__(self, columns: Columns, sheets: Sequence[Sheet], mapping: SheetMapping, answers: Answers) -> None:
        self._columns = columns
        self._sheets = sheets
        self._mapping = mapping
        self._answers = answers
        self._rows = TaskRows(sheets, mapping)
        self._references = References(self._rows.ids, self._rows.names)
        self._cells = [row.shared(column) for column in mapping.all(*LISTS) for row in self._rows.all]

    def settle(self, others: Sequence[Table], second_file: Table | None, *, is_ours: bool) -> None:
        mapping, table = self._mapping, self._columns.table
        self._take_those_beside()
        if second_file is not None:
            self._take(second_file)
        elif not mapping.arcs and all(map(is_nothing, self._cells)) and "no predecessors" not in self._answers.given:
            for other in [other for other in others if holds_arcs(other) and not other.sheet.hidden][:1]:
                self._take(other)
        links = [
            link for arcs in mapping.arcs for link in links_in(sheet_called(self._sheets, arcs.sheet, mapping), arcs)
        ]
        cells = list(dict.fromkeys((*self._cells, *(cell for link in links for cell in link[1:]))))
        self._settle_numbers(cells, is_a_table=bool(links))
        references = References(self._rows.ids, self._rows.names, mapping.notation)
        has_arcs = [_names_tasks(references, cell) for cell in cells]
        self._settle_shorthands(references, cells)
        self._restore_lost_zeros()
        # A program that gives each task its list of predecessors means the empty ones too.
        is_explicit = is_ours or (
            table.sheet.records and any(found.role in LISTS for found in table.suggested.values())
        )
        choices = {"keep": "Yes, each task follows the one above", "any": "No, they can be done in any order"}
        text = "The table has no precedences. Must the tasks be done in the order of its rows?"
        sure = "any" if any(has_arcs) or is_explicit or len(self._rows.ids) == 1 else None
        mapping.keep_order = self._answers.ask("order", text, choices, sure=sure) == "keep"

    def _take_those_beside(self) -> None:
        columns, table = self._columns, self._columns.table
        if columns.matrix and columns.key is not None:
            self._take_matrix(table.sheet, self._rows.all, columns.key, columns.matrix, table.above)
        if columns.all("from"):
            self._take_pairs(table, columns.all("from"), columns.all("to"))

    def _take(self, table: Table) -> None:
        sheet, size = table.sheet, len(self._rows.ids)
        if size > 2 and len(sheet.rows) > size:
            top, *body = sheet.rows[-size - 1 :]
            side = body[0].cells.index(body[0].filled[0])
            heads = dict(enumerate(top.cells[side + 1 : side + 1 + size], side + 1))
            if list(heads.values()) == [row[side] for row in body]:
                return self._take_matrix(sheet, body, side, heads, sheet.rows[: -size - 1])
        if ends := ends_of(table):
            return self._take_pairs(table, *ends)
        are_pairs = [
            any(looks_numeric(cell) or self._references.find(cell) for cell in bare_pair(row)) for row in sheet.rows
        ]
        if True not in are_pairs and sheet.rows[1:]:
            raise InputError("no row of the precedences names a task of the line", sheet.place or None)
        rows = sheet.rows[are_pairs.index(True) :] if True in are_pairs else []
        return self._mapping.arcs.append(ArcTable(sheet.name, runs_of(row.number for row in rows)))

    def _take_pairs(self, table: Table, earlier: list[int], later: list[int]) -> None:
        rows = [row for row in table.body if row.cells != table.header.cells and any(row[k] for k in earlier + later)]
        arcs = ArcTable(table.sheet.name, runs_of(row.number for row in rows), earlier, later)
        # Beside a task, a blank among its predecessors or successors is just that. But an arc has two ends.
        ends = (earlier[0], later[0])
        tasks = [k for k in ends if k in table.suggested and table.suggested[k].role in ("task", "name")]
        if halves := [str(row.number) for row in rows[1:] if not all(map(row.shared, tasks or ends))]:
            text = f"Among the precedences, row {listed(halves)} names one task only. What does the blank cell mean?"
            choices = {"above": "The same task as in the row above", "none": "No task: leave the row out"}
            arcs.ditto = list(tasks or ends) if self._answers.ask("blanks", text, choices) == "above" else []
        self._mapping.arcs.append(arcs)

    def _take_matrix(
        self, sheet: Sheet, rows: Sequence[Row], side: int, heads: dict[int, str], above: Sequence[Row]
    ) -> None:
        """Where the tasks are listed in the order of work, all arcs run down the table, which shows their direction."""
        ids = [loose_key(row[side]) for row in rows]
        place = {task: number for number, task in enumerate(ids)}
        marks = [
            (number, head) for number, row in enumerate(rows) for k, head in heads.items() if not is_unticked(row[k])
        ]
        steps = [place.get(loose_key(head), number) - number for number, head in marks]
        down, up = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
        is_alphabetical = ids == sorted(ids) and any(task.isalpha() and len(task) > 2 for task in ids)
        sentences = [cell for row in above for cell in row.filled if len(cell.split()) > 3]
        has_legend = any(heading(cell).concepts & {"from", "to", *_LINKS} for cell in sentences)
        likely = "row" if down >= up else "column"
        sure = None if (down and up) or is_alphabetical or has_legend else likely
        choices = {
            "row": "The row's task comes before the column's",
            "column": "The column's task comes before the row's",
        }
        answer = self._answers.ask(
            "matrix", "What does a mark in the precedence matrix mean?", choices, sure=sure, likely=likely
        )
        ends = ([side], []) if answer == "row" else ([], [side])
        self._mapping.arcs.append(ArcTable(sheet.name, runs_of(row.number for row in rows), *ends, heads))

    def _settle_numbers(self, cells: Sequence[str], *, is_a_table: bool) -> None:
        """Where the references are numbers and the ids are not, 10 is OP10, or else the tenth task."""
        ids, notation, find = self._rows.ids, self._mapping.notation, self._references.find
        words = {word for cell in cells for word in words_of(cell)}
        numbers = {word for word in words if word.isdecimal() and len(word) < 19}
        has_own_ids = bool(self._mapping.all("task")) or ids == self._rows.names
        are_numbered = any(loose_key(task).isdigit() for task in ids)
        # Where "none" is written as a blank, a 0 may be a task.
        is_zero_odd = "0" in numbers and not find("0") and self._cells[:1] == [""] and max(map(int, numbers)) < len(ids)
        if has_own_ids and (not is_zero_odd if are_numbered else any(map(find, (*cells, *words)))):
            return
        if not numbers or (numbers == {"0"} and self._cells[:1] != [""]):
            return
        if has_own_ids and not are_numbered and (within := numbers_within(ids)) and numbers - {"0"} <= within.keys():
            notation.numbers = "in ids"
            return
        first = words_of(self._cells[0]) if self._cells else []
        may_be_zero = ("0" in numbers or "1" in first) and str(len(ids)) not in numbers and first != ["0"]
        choices = {
            "from 0": f"{quoted(ids[0])} has the number 0",
            "from 1": f"{quoted(ids[0])} has the number 1, and 0 is no task",
        }
        text = "The precedences name the tasks by row number. Where does that count begin?"
        sure = "from 1" if not may_be_zero else "from 0" if is_a_table else None
        is_from_zero = self._answers.ask("numbers", text, choices, sure=sure) == "from 0"
        notation.numbers = "from 0" if is_from_zero else "from 1" if has_own_ids and not are_numbered else "ids"

    def _settle_shorthands(self, references: References, cells: Sequence[str]) -> None:
        if example := references.met.get("dash"):
            # Some write 2-5 for tasks 2 to 5, and others for tasks 2 and 5. Other cells may show which.
            typed = [re.sub(r"\s?[-–—]\s?", "-", cell) for cell in cells if not references.find(cell)]
            shown = {"range" for cell in typed if len(words_of(cell)) > 1}
            shown |= {"list" for cell in typed if len(words_of(cell)) == 1 and cell.count("-") > 1}
            choices = {"list": "Just these two", "range": "These two, and all between them"}
            text = f"Which tasks does {quoted(example)} name?"
            answer = self._answers.ask("dash", text, choices, sure=shown.pop() if len(shown) == 1 else None)
            self._mapping.notation.dash = "list" if answer == "list" else "range"
        if example := references.met.get("overlap"):
            text = f"A link such as {quoted(example)} lets two tasks overlap. On a line, does the one come first?"
            self._answers.ask("overlap", text, {"order": "Yes, the one task is finished before the other begins"})

    def _restore_lost_zeros(self) -> None:
        """A spreadsheet with decimal commas takes the list "4,10" for a number, and makes 4,1 or 4.1 of it."""
        find, rows = self._references.find, self._rows
        cells = [(place, k, row[k]) for k in self._mapping.all(*LISTS) for place, row in enumerate(rows.first)]
        pairs = [
            (place, k, pair) for place, k, cell in cells if (pair := _TWO_NUMBERS.fullmatch(cell)) and not find(cell)
        ]
        if not pairs or any(pair[3].endswith("0") for *_, pair in pairs):
            return  # A column that keeps such a zero is one of text.
        referred = {word for cell in self._cells for word in words_of(cell)}
        for place, column, pair in pairs:
            first, mark, second = pair.groups()
            longer = (second + "0" * zeros for zeros in range(1, 5))
            padded = [task for task in longer if find(task) not in (None, rows.ids[place])]
            # A list mostly rises, and a task that nothing follows is rare.
            is_odd = int(second) <= int(first) or any(
                task not in referred and find(task) in rows.ids[:place] for task in padded
            )
            has_decimal_commas = self._columns.table.sheet.delimiter in (";", "\t")
            if padded and find(first) and (mark == "." or (is_odd and has_decimal_commas)):
                choices = {task: f"The tasks {first} and {task}" for task in (*padded, second) if find(task)}
                row = rows.first[place].number
                text = f"In row {row}, a spreadsheet may have dropped a 0 from {pair[0]}. Which tasks does it name?"
                sure, likely = padded[0] if len(choices) == 1 else None, None if is_odd else second
                task = self._answers.ask(f"list:{pair[0]}", text, choices, sure=sure, likely=likely)
                self._mapping.columns[column].spelt[pair[0]] = f"{first}; {task}"


def _names_tasks(references: References, cell: str) -> bool:
    """A cell that cannot be read counts too: the reading reports it, with its row."""
    try:
        return bool(references.resolve(cell))
    except InputError:
        return True
