"""Finding the header among titles, and what the columns under it hold."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from statistics import median

from alb_opt.formats.applying.durations import rough
from alb_opt.formats.guessing.headings import has_term, heading, is_made_of
from alb_opt.formats.guessing.roles import SEARCHED_ROWS, Candidate, candidates, header_score, kind_of
from alb_opt.formats.mapping import Block
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import SPREADSHEET_ERROR, folded, is_nothing, is_ticked, is_unticked, listed, quoted
from alb_opt.formats.tables.sheet import Row, Sheet

Numbers = Sequence[float | None]
"""One for each row of a sample; None where the cell holds no number."""
_SAMPLE_ROWS = 1000
_LAST_ROWS = 3
"""They may hold totals and demands."""
_NUMBER = pattern(r"[-+]?[.,]?\d[\d.,:]*")
_ROUNDING = 0.015


@dataclass
class Table:
    sheet: Sheet
    headers: list[str]
    """One a column, and blank where the column has none."""
    header: Row
    above: list[Row]
    body: list[Row]
    score: float = 0
    turned: bool = False
    blocks: list[tuple[Sheet, Block]] = field(default_factory=list)
    """Where its rows come from. Which of them are tasks is not yet known."""

    def __post_init__(self) -> None:
        self.blocks = self.blocks or [(self.sheet, Block(self.sheet.name, self.header.number, []))]
        self._numbers: dict[int, Numbers] = {}
        self._cells: dict[int, list[str]] = {}

    @property
    def is_headless(self) -> bool:
        return bool(self.body) and not any(self.headers)

    @cached_property
    def suggested(self) -> dict[int, Candidate]:
        return candidates(self.headers)

    @cached_property
    def kinds(self) -> list[str]:
        """By column, what its numbers are, judged by its header and by those beside it."""
        headers, kinds = self.headers, [kind_of(header) for header in self.headers]
        is_bulletin = any("sam" in heading(header).concepts for header in headers) and {"rate", "takt"} & set(kinds)
        by_hand = [k for k, header in enumerate(headers) if has_term(header, "by_hand", "action")]
        has_one_moment = sum(has_term(header, "moment") for header in headers) == 1
        for column, header in enumerate(headers):
            if len(header) == 1 and {"A", "B", "C"} <= set(headers):
                kinds[column] = "unknown"  # Among products called A to Z, N and X are no abbreviations.
            elif has_one_moment and is_made_of(header, "moment"):
                kinds[column] = "unknown"
            elif is_bulletin and has_term(header, "machine", "crew") and not heading(header).is_timed:
                kinds[column] = "harmless"  # A bulletin allots machines and people to each operation.
            elif by_hand and is_made_of(header, "process") and self.typical(column) > sum(map(self.typical, by_hand)):
                kinds[column] = "machine"  # What takes that long between loading and unloading may run alone.
        return kinds

    @cached_property
    def filled_columns(self) -> list[int]:
        return [k for k in range(len(self.headers)) if any(row[k] and not is_nothing(row[k]) for row in self.body)]

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows that may be tasks. Totals and demands would spoil the picture of a column."""
        rows = [row for row in self.body[:_SAMPLE_ROWS] if row.cells != self.header.cells]
        labels = (heading(label_of(row)) for row in rows)
        figures = [not words.rest and bool(words.concepts & {"total", "demand", "takt", "mean"}) for words in labels]
        return [row for row, is_figure in zip(rows, figures, strict=True) if not is_figure] or rows

    def label(self, column: int) -> str:
        """A name that tells the column from all others."""
        header = self.headers[column]
        if not header:
            return f"column {column + 1}"
        return header if self.headers.index(header) == column else f"{header} (column {column + 1})"

    def labels(self, columns: Iterable[int]) -> str:
        return listed(quoted(self.label(column)) for column in columns)

    def values(self, column: int) -> list[str]:
        return [cell for row in self.body if (cell := row[column])]

    def cells(self, column: int) -> list[str]:
        """Those of the sample that say something, or else the first that do."""
        if column not in self._cells:
            sampled = [cell for row in self.sample if not is_nothing(cell := row[column])]
            beyond = (row[column] for row in self.body[_SAMPLE_ROWS:] if row[column])
            self._cells[column] = sampled or list(islice(beyond, _SAMPLE_ROWS))
        return self._cells[column]

    def numbers(self, column: int) -> Numbers:
        if column not in self._numbers:
            self._numbers[column] = [rough(row[column]) for row in self.sample]
        return self._numbers[column]

    def typical(self, column: int) -> float:
        return median([value for value in self.numbers(column) if value] or [0])

    def sums(self, columns: Iterable[int]) -> Numbers:
        rows = zip(*map(self.numbers, columns), strict=True)
        return [sum(given) if (given := [value for value in row if value is not None]) else None for row in rows]

    def holds_numbers(self, column: int) -> bool:
        cells = self.cells(column)
        numbers = [cell for cell in cells if rough(cell) is not None or SPREADSHEET_ERROR.fullmatch(cell)]
        return 2 * len(numbers) >= len(cells) > 0

    def holds_ticks(self, column: int) -> bool:
        """Nothing but an x, a 1 or the like, and their opposites. An empty column does too."""
        beyond = (row[column] for row in self.body[_SAMPLE_ROWS:-_LAST_ROWS])
        return all(is_ticked(cell) or is_unticked(cell) for cell in chain(self.cells(column), beyond))

    def is_constant(self, column: int) -> bool:
        return len(set(self.cells(column))) == 1


def looks_numeric(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def label_of(row: Row) -> str:
    """Its first cell, unless that is a bare number."""
    return next((cell for cell in row.filled[:1] if not looks_numeric(cell)), "")


def ratios(first: Numbers, second: Numbers) -> list[float]:
    return [a / b for a, b in zip(first, second, strict=True) if a and b]


def agree(first: Numbers, second: Numbers) -> bool:
    """Whether they are equal, but for rounding, in all rows that have both. Those must be most, and at least two."""
    pairs = [(a, b) for a, b in zip(first, second, strict=True) if a is not None and b is not None and (a or b)]
    is_enough = len(pairs) > 1 and 2 * len(pairs) > sum(map(bool, first))
    return is_enough and all(abs(a - b) <= _ROUNDING * abs(a) + 0.005 for a, b in pairs)


def in_step(first: Numbers, second: Numbers, spread: float = 1.06) -> bool:
    """Whether the first are a fixed multiple of the second."""
    found = ratios(first, second)
    return len(found) > 1 and 0 < max(found) <= spread * min(found)


def find_table(sheet: Sheet, named: Collection[str] = ()) -> Table:
    """`named` are headers that the user expects. Textbooks lay a table on its side, with a task in each column."""
    table = _upright(sheet, named)
    if table.score < 2 and not sheet.records and len(sheet.rows) <= SEARCHED_ROWS // 4:
        turned = _upright(sheet.transposed(), named)
        full = [k for k in turned.suggested if len(turned.values(k)) == len(turned.body) > 1]
        roles = {turned.suggested[column].role for column in full}
        timed = [k for k in full if turned.suggested[k].role == "time" and turned.holds_numbers(k)]
        has_times = any(not heading(turned.headers[column]).says("total") for column in timed)
        if has_times and roles & {"task", "name"}:
            turned.turned = True
            return turned
    return _side_by_side(table)


def stacked(parts: Sequence[tuple[Table, int]], width: int) -> Table:
    """One table of several that have the same headers, each from its column on."""
    first = parts[0][0]
    body = [row.cut(shift, width, block) for block, (table, shift) in enumerate(parts) for row in table.body]
    blocks = [(table.sheet, Block(table.sheet.name, table.header.number, [], shift)) for table, shift in parts]
    body = [row for row in body if row.filled]
    return Table(first.sheet, first.headers[:width], first.header, first.above, body, first.score, blocks=blocks)


def _side_by_side(table: Table) -> Table:
    """A long list is often continued to its right, under the same headers again."""
    headers = [folded(header) for header in table.headers]
    first = next((column for column, header in enumerate(headers) if header), 0)
    shifts = [column - first for column, header in enumerate(headers) if header and header == headers[first]]
    if len(shifts) < 2 or table.score < 2:
        return table
    width = max(k for k in range(first + shifts[1]) if headers[k]) + 1
    covered = {k + shift for shift in shifts for k in range(first, width)}
    is_repeated = len({tuple(map(heading, headers[first + shift : width + shift])) for shift in shifts}) == 1
    if is_repeated and covered >= set(table.filled_columns):
        return stacked([(table, shift) for shift in shifts], width)
    return table


def _upright(sheet: Sheet, named: Collection[str]) -> Table:
    """The table under the row that looks most like a header."""
    if not sheet.rows:
        return Table(sheet, [], Row(0, []), [], [])
    wanted = {folded(header) for header in named} - {""}
    searched = sheet.rows[: 1 if sheet.records else SEARCHED_ROWS]
    usual = Counter(len(row.filled) for row in searched).most_common(1)[0][0]

    def score(row: Row) -> float:
        texts = [cell for cell in row.filled if not looks_numeric(cell)]
        if not all(text.endswith(":") for text in texts):
            texts = [text for text in texts if not text.endswith(":")]  # The labels of a form above the table.
        if len(texts) < min(2, usual) and not any(folded(text) in wanted for text in texts):
            return 0
        return header_score(texts) + 2 * len(wanted & {folded(text) for text in texts})

    # A row that is mostly numbers is no header, and judging its words would take most of the time.
    scores = [score(row) if place < 3 or not looks_numeric(row.filled[0]) else 0 for place, row in enumerate(searched)]
    first = next(place for place, row in enumerate(searched) if len(row.filled) >= min(2, usual))
    if max(scores) < 2 and not sheet.records and _is_data(searched[first], searched[first + 1 :]):
        body = sheet.rows[first:]
        return Table(sheet, [""] * max(len(row.cells) for row in body), Row(0, []), sheet.rows[:first], body)
    # One known word may be chance, so the shape of the row counts too.
    if len(searched) == len(sheet.rows) > 1 and scores[-1] < 2:
        scores.pop()  # Nothing is under the last row.
    full = [len(row.filled) >= usual and not all(map(looks_numeric, row.filled)) for row in searched]
    wordy = [wide and not any(map(looks_numeric, row.filled)) for row, wide in zip(searched, full, strict=True)]
    position = max(range(len(scores)), key=lambda k: (scores[k] + wordy[k], full[k], -k))
    header, body = sheet.rows[position], sheet.rows[position + 1 :]
    width = max(len(row.cells) for row in (header, *body))
    headers = [str(header[column]) for column in range(width)]
    if body and not sheet.records and _continues(header, body[0]):
        headers, body = _joined(headers, body[0]), body[1:]
    return Table(sheet, headers, header, sheet.rows[:position], body, scores[position])


def _has_number(cells: Iterable[str]) -> bool:
    return any(rough(cell) is not None for cell in cells)


def _is_data(first: Row, others: list[Row]) -> bool:
    """Whether the first full row is like those under it: it has a time, and words only where they have words too."""
    if not first.number or not others or not _has_number(first.filled):
        return False  # A DataFrame's header has the number 0.
    if any(len(cell) > 1 and header_score([cell]) >= 1 for cell in first.filled):
        return False
    # The true header, with no word that is known, may stand under a title with a number in it.
    if any(len(row.filled) >= len(first.filled) and not _has_number(row.filled) for row in others[:5]):
        return False
    for column, cell in enumerate(first.cells):
        below = [rough(row[column]) for row in others if row[column]]
        if not is_nothing(cell) and rough(cell) is None and below and None not in below:
            return False
    return True


def _continues(header: Row, row: Row) -> bool:
    """Whether `row` is a second tier of the header: units, or the models under one wide "Time"."""
    if all(is_nothing(cell) or _is_unit(cell) for cell in row.filled) and not (_is_unit(row[0]) and header[0]):
        return True
    first = next(column for column, cell in enumerate(header.cells) if cell)
    if row[first] or (len(row.filled) == 1 and not row.filled[0].startswith(("(", "["))):
        return False
    is_count = len(row.filled) > 2 and row.filled == [str(number) for number in range(1, len(row.filled) + 1)]
    return is_count or bool(row.from_above) or not _has_number(row.filled)


def _is_unit(text: str) -> bool:
    words = heading(f"({text.strip('()[]')})")
    return words.unit is not None and words.says(besides="units")


def _joined(headers: list[str], second: Row) -> list[str]:
    joined = []
    upper = ""
    for column, header in enumerate(headers):
        lower = "" if is_nothing(second[column].strip("-:")) or heading(header).model else second[column]
        upper = header or (upper if lower else "")
        joined.append(f"{upper} {lower}".strip())
    return joined
