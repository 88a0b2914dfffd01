"""The columns that name things: ids, lists of tasks and the rules. The user's word goes first, then the headers."""

from collections.abc import Mapping

from alb_opt.core.errors import InputError
from alb_opt.core.line_json import MODEL_PREFIX
from alb_opt.formats.answers import COLUMN, Answers
from alb_opt.formats.applying.durations import rough
from alb_opt.formats.applying.references import loose_key, words_of
from alb_opt.formats.guessing.headings import heading, without_unit
from alb_opt.formats.guessing.roles import LOOSE, kind_of
from alb_opt.formats.guessing.table import Table
from alb_opt.formats.mapping import LABEL_HEADER, LISTS, RANGE, is_role, is_timed
from alb_opt.formats.tables.cells import folded, is_ticked, listed, quoted

_COLUMNS_SEARCHED_FOR_IDS = 6


class Columns:
    """The role of each column, as far as it is known. Each step gives roles to columns that are still `free`."""

    def __init__(self, table: Table, answers: Answers) -> None:
        self.table = table
        self.answers = answers
        self.named = self._named()
        self.roles = dict(self.named)
        """Besides those of a mapping: ``from``, ``to``, ``matrix``, and those of our own tables."""
        self.matrix = {} if self._has_lists() else _matrix(table, self.free)
        """By column of a precedence matrix, the task that heads it."""
        self.roles |= dict.fromkeys(self.matrix, "matrix")
        self._take_headed()
        self._settle_ends()
        self._spread_lists()
        self._settle_ids()
        self._settle_name()
        self._settle_direction()
        self._check_widths()

    @property
    def free(self) -> list[int]:
        return [column for column in self.table.filled_columns if column not in self.roles]

    @property
    def key(self) -> int | None:
        """The column by which the tasks go."""
        return next(iter(self.all("task") + self.all("name")), None)

    @property
    def timed(self) -> list[int]:
        return sorted(column for column, role in self.roles.items() if is_timed(role))

    def all(self, *roles: str) -> list[int]:
        return sorted(column for column, role in self.roles.items() if role in roles)

    def give(self, columns: list[int], role: str) -> None:
        self.roles.update(dict.fromkeys(columns, role))

    def is_wanted(self, role: str) -> bool:
        """Whether the role is still to be given: no column has it, and the user did not say that none has."""
        return not self.all(role) and f"no {role}" not in self.answers.given

    def ask(self, column: int, text: str, choices: Mapping[str, str], *, sure: bool = False) -> None:
        """`choices` are roles, of which the first may be `sure`. In the text, {} stands for the column."""
        label = self.table.label(column)
        text, decided = text.replace("{}", quoted(label), 1), next(iter(choices)) if sure else None
        self.roles[column] = self.answers.ask(COLUMN + label, text, choices, sure=decided)

    def names_tasks(self, column: int) -> str | None:
        """Of a column whose cells are all tasks: whether those are "earlier" ones, "later" ones or "any"."""
        if self.key is None:
            return None
        position = {loose_key(row[self.key]): place for place, row in enumerate(self.table.body)}
        words = ((word, row) for row in self.table.sample for word in words_of(row[column]))
        named = [(word, row) for word, row in words if word != "0" or word in position]
        steps = [position[word] - position[loose_key(row[self.key])] for word, row in named if word in position]
        if not steps or len(steps) < 0.8 * len(named):
            return None
        return "earlier" if max(steps) < 0 else "later" if min(steps) > 0 else "any"

    def headers_found(self) -> str:
        if self.table.is_headless:
            return "the table has no header, so its columns go by their numbers from 1"
        return f"the headers found are {listed((quoted(header) for header in self.table.headers if header), 30)}"

    def _named(self) -> dict[int, str]:
        named = {}
        for key, role in self.answers.given.items():
            if key.startswith(COLUMN) and is_role(role):
                if (column := self._column_called(header := key.removeprefix(COLUMN))) is not None:
                    named[column] = role
                elif key in self.answers.required:
                    cause = f"no column is headed {quoted(header)}; {self.headers_found()}"
                    raise InputError(cause, row=self.table.header.number)
        return named

    def _column_called(self, header: str) -> int | None:
        labels = [self.table.label(column) for column in range(len(self.table.headers))]
        for spelling in (str, folded, lambda text: folded(without_unit(text))):
            if spelling(header) in (spelt := [spelling(label) for label in labels]):
                return spelt.index(spelling(header))
        return next((column for column in range(len(labels)) if str(column + 1) == header), None)

    def _has_lists(self) -> bool:
        suggested = self.table.suggested
        headed = [k for k in self.free if k in suggested and suggested[k].role in LISTS and suggested[k].rank < LOOSE]
        return bool(headed or self.all(*LISTS)) or not self.is_wanted("predecessors")

    def _ranked(self, role: str) -> list[int]:
        """The columns without a role whose header suggests this one, best first."""
        table = self.table
        columns = [k for k, found in table.suggested.items() if found.role == role and k not in self.roles]
        filled = set(table.filled_columns)
        return sorted(
            columns, key=lambda k: (k not in filled, table.suggested[k].rank, folded(table.headers[k]) != role)
        )

    def _take_headed(self) -> None:
        """A second column for one role stays free, and so is asked about."""
        table = self.table
        roles = dict.fromkeys(found.role for found in table.suggested.values())
        is_range = {"min", "max"} <= {*roles, *self.roles.values()} and table.kinds.count("reading") < 2
        # Whoever takes one model's column for the time wants no models.
        wants_models = not any(heading(table.headers[column]).model for column in self.all("time", "part", "reading"))
        for role in roles:
            columns = self._ranked(role)
            if f"no {role}" in self.answers.given or (role.startswith(MODEL_PREFIX) and not wants_models):
                self.give(columns, "ignore")
            elif role in LISTS:
                sure = [column for column in columns if table.suggested[column].rank < LOOSE]
                numbered = [column for column in sure if table.headers[column][-1].isdigit()]
                if sure or self.all(role):
                    self.give(numbered if self.all(role) else sure, role)
                    continue
                for column in columns:  # Bare numbers under a vague header may be ranks or counts.
                    choices = {role: f"The {role} of each task", "ignore": "Something else: leave it out"}
                    is_bare = bool(cells := table.cells(column)) and all(map(str.isdecimal, cells))
                    self.ask(column, "What does the column {} hold?", choices, sure=not is_bare)
            elif role not in ("task", "time", "takt", "rate", *(() if is_range else RANGE)) and not self.all(role):
                self.give(columns[:1], role)
        if [table.headers[column] for column in self.all("station")] != ["station"]:
            self.give(self.all(LABEL_HEADER), "ignore")  # The labels go with the numbers in our own column.

    def _settle_ends(self) -> None:
        """Beside a task, "after" lists its predecessors. "Before" could be read either way, and stays free."""
        ends = self.all("from", "to")
        if len(ends) == 1 or self.all(*LISTS):
            for column in ends:
                if self.roles.pop(column) == "to" and self.is_wanted("predecessors") and not self.all("successors"):
                    self.roles[column] = "predecessors"

    def _spread_lists(self) -> None:
        """A list may run on into the columns without a header that follow it."""
        for column in self.free:
            if not self.table.headers[column] and self.roles.get(column - 1) in LISTS:
                rows = [row for row in self.table.body if row[column]]
                is_last = not any(k > column and not self.table.headers[k] for k in self.named)
                if is_last and all(row[column - 1] and " " not in row[column] for row in rows):
                    self.roles[column] = self.roles[column - 1]

    def _settle_ids(self) -> None:
        """The ids are in the column to which the precedences refer, unless our own header names them."""
        if not self.is_wanted("task"):
            return
        table = self.table
        cells = [row[column] for column in self.all(*LISTS, "from", "to") for row in table.sample]
        referred = {word for cell in cells for word in words_of(cell)} - {"0"}

        def hits(column: int) -> int:
            return len(referred & {loose_key(row[column]) for row in table.body})

        known = [column for column in self._ranked("task") if table.values(column)]
        if len(known) > 1:
            known.sort(key=lambda column: (-hits(column), self._is_wordy(column)))
        if not known or (referred and table.headers[known[0]] != "task" and not hits(known[0])):
            unknown = [k for k in self.free if kind_of(table.headers[k]) != "time" or not table.holds_numbers(k)]
            unique = [column for column in unknown if len(set(table.cells(column))) == len(table.cells(column))]
            known = [k for k in unique if 2 * hits(k) > len(referred)] or known or [*filter(self._could_be_ids, unique)]
        self.give(known[:1], "task")

    def _could_be_ids(self, column: int) -> bool:
        table, cells = self.table, self.table.cells(column)
        if self.all("name"):  # Then only a column that counts the tasks will do.
            return cells[:4] == ["1", "2", "3", "4"]
        is_bare_list = table.is_headless and len(table.filled_columns) == 1
        return column == table.filled_columns[0] and 2 * len(cells) > len(table.sample) and not is_bare_list

    def _check_widths(self) -> None:
        """A delimiter in a cell that has no quotes shifts the cells after it."""
        table, width = self.table, len(self.table.header.cells)
        if table.is_headless or table.sheet.delimiter not in (",", " ") or self.roles.get(width - 1) in LISTS:
            return
        # Unless every row just ends in a delimiter.
        has_exact_rows = any(len(row.cells) == width for row in table.body)
        for row in table.body:
            surplus = [row[column] for column in range(width, len(row.cells)) if column not in self.roles]
            if surplus and (has_exact_rows or any(surplus)) and any(rough(cell) is not None for cell in row.filled):
                cause = f"this row has {len(row.cells)} cells and the header has {width}"
                raise InputError(
                    f"{cause}; put quotes round any cell that holds {table.sheet.delimiter!r}", row=row.number
                )

    def _settle_name(self) -> None:
        """Beside the ids, a column such as "Operation" says what is done."""
        if self.is_wanted("name") and self.all("task"):
            self.give([column for column in self._ranked("task") if self._is_wordy(column)][:1], "name")

    def _settle_direction(self) -> None:
        """A header such as "Precedence" does not say which way its arcs run, so they must run down the table."""
        for column in self.all("predecessors"):
            if "preceden" in folded(self.table.headers[column]) and self.names_tasks(column) == "later":
                choices = {"successors": "They come after it", "predecessors": "They come before it"}
                self.ask(column, "In {}, each task names only tasks below it. When are those done?", choices)

    def _is_wordy(self, column: int) -> bool:
        cells = self.table.cells(column)
        return 2 * sum(" " in cell or (cell.isalpha() and len(cell) > 3) for cell in cells) > len(cells)


def _matrix(table: Table, free: list[int]) -> dict[int, str]:
    for side in range(min(len(table.headers), _COLUMNS_SEARCHED_FOR_IDS)):
        ids = {loose_key(cell): cell for cell in table.values(side)}
        # Under a header of two tiers, the id is the last word.
        spellings = {k: (header, header.split()[-1]) for k, header in enumerate(table.headers) if header and k != side}
        heads = {k: ids[key] for k, texts in spellings.items() for key in map(loose_key, reversed(texts)) if key in ids}
        # The first or the last task needs no column, and a total may stand among the ids.
        if len(heads) >= max(3, len(ids) - 2) and all(table.holds_ticks(column) for column in heads):
            ticks = {(row[side], heads[k]) for row in table.body for k in heads if is_ticked(row[k])}
            # No two tasks precede each other, and the diagonal is all alike.
            is_one_way = not any(first != second and (second, first) in ticks for first, second in ticks)
            if is_one_way and len({(task, task) in ticks for task in heads.values()}) == 1:
                return {k: task for k, task in heads.items() if k in free or k not in table.filled_columns}
    return {}
