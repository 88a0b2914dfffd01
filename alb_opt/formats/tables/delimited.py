"""CSV and its kin. The delimiter is the one under which the text looks most like a table with a header."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from alb_opt.core.errors import InputError
from alb_opt.formats.guarding import unguarded
from alb_opt.formats.guessing.roles import SEARCHED_ROWS, header_score
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.sheet import MAX_CELLS, Sheet, rows_of

_DELIMITERS = "\t;|,，"
_DECLARED = pattern(r'"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_COMMA_DECIMAL = pattern(r"\d+(,\d+)?")
_SAMPLE_CHARACTERS = 50_000


def delimited_sheet(text: str) -> Sheet:
    if (declared := _DECLARED.match(text)) and declared[1] != '"':
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text[:_SAMPLE_CHARACTERS])
    if delimiter == " ":
        text = _without_padding(text)
    # A spreadsheet may save a million rows of bare delimiters under the table.
    text = text[: text.find("\n", len(text.rstrip(delimiter + " \n"))) + 1 or None]
    if text.count("\n") + text.count(delimiter) > 2 * MAX_CELLS and delimiter != " ":
        raise InputError(f"the table is over the limit of {MAX_CELLS:,} cells")
    rows = rows_of((number, map(unguarded, cells)) for number, cells in _records(text, delimiter))
    return unpacked(Sheet("", rows, delimiter))


def unpacked(sheet: Sheet) -> Sheet:
    """A spreadsheet that opens a CSV with the wrong delimiter keeps each whole row in one cell."""
    if not sheet.rows or any(len(row.filled) > 1 or "\n" in row.filled[0] for row in sheet.rows):
        return sheet
    lines = {row.number: row.filled[0] for row in sheet.rows}
    text = "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
    delimiter = _delimiter(text[:_SAMPLE_CHARACTERS])
    if delimiter == " " or _fitness(text[:_SAMPLE_CHARACTERS], delimiter)[0] < 2:
        return sheet
    return Sheet(sheet.name, rows_of(_records(text, delimiter)), delimiter, hidden=sheet.hidden)


def _delimiter(sample: str) -> str:
    lines = [line.strip() for line in sample.split("\n") if line.strip()]
    if all(map(_COMMA_DECIMAL.fullmatch, lines)) and not all("," in line for line in lines):
        return ";"  # A bare list of times, some with a decimal comma.
    fitness = {delimiter: _fitness(sample, delimiter) for delimiter in _DELIMITERS if delimiter in sample}
    best = max(fitness, key=fitness.__getitem__, default=",")
    score, regularity = fitness.get(best, (0, 0))
    spaced_score, spaced_regularity = _fitness(_without_padding(sample), " ")
    if spaced_regularity < max(0.3, regularity + 0.01):
        return best
    return " " if (spaced_score > score or not score) and (regularity < 0.5 or spaced_score >= score + 2) else best


def _without_padding(text: str) -> str:
    return "\n".join(line.strip() for line in text.split("\n"))


def _fitness(sample: str, delimiter: str) -> tuple[float, float]:
    """The best header's score, and the share of rows that have the usual number of cells."""
    reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
    rows = list(islice((row for row in reader if any(row)), SEARCHED_ROWS))
    split = [[cell.strip() for cell in row] for row in rows if len(row) > 1]
    if not split:
        return 0, 0
    return max(map(header_score, split)), max(Counter(map(len, split)).values()) / len(rows)


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with the line on which it begins."""
    lines = text.split("\n")
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    start = 0
    try:
        for cells in reader:
            if any("\n" in cell for cell in cells):
                _check_quotes(lines[start : reader.line_num], delimiter)
            yield start + 1, cells
            start = reader.line_num
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quotation mark is opened and not closed"
        raise InputError(cause, row=start + 1) from None


def _check_quotes(lines: list[str], delimiter: str) -> None:
    """Stray quotes are harmless within a line, but across lines they would swallow whole rows."""
    tidied = (re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', line) + "\n" for line in lines)
    list(csv.reader(tidied, delimiter=delimiter, skipinitialspace=True, strict=True))
