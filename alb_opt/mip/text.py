"""A program as LP or MPS text. Names are generated; users' text appears only in comments, cut down to plain ASCII."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Literal

from alb_opt.core.exact import plain
from alb_opt.mip.narrowing import Narrowed, rows_with_slack
from alb_opt.mip.program import Program, Row, Variable

TextFormat = Literal["lp", "mps"]
_COMMENT_WIDTH = 100
# One unit in numbers of this size is still above the usual tolerances of a floating-point solver.
_LARGEST_NUMBER = 2**18


def program_text(
    program: Program, format: TextFormat, *, comments: Iterable[str] = (), unit: Fraction = Fraction(1)
) -> str:
    """The file's optimum is the program's times `unit`. Rows with huge numbers are written digit by digit."""
    program = Narrowed(program, _LARGEST_NUMBER).program
    program.rows = rows_with_slack(program)
    # Not every reader takes a constant in the objective, an empty row or no row at all, so a variable stands for 1.
    if program.constant or not program.objective or not program.rows or not all(row.terms for row in program.rows):
        one = program.integer(1, 1, "one")
        program.objective[one] = program.constant
        program.rows = [row if row.terms else row._replace(terms={one: 1}, limit=row.limit + 1) for row in program.rows]
        program.equal({one: 1}, 1, "one")
    names = _numbered(program.families, "")
    rows = dict(zip(_numbered([row.family for row in program.rows], "r_"), program.rows, strict=True))
    costs = {variable: plain(factor * unit) for variable, factor in program.objective.items()}
    notes = [*comments, *(f"{names[variable]}: {note}" for variable, note in program.notes.items())]
    mark, body = ("\\", _lp) if format == "lp" else ("*", _mps)
    header = (f"{mark} {re.sub('[^ -~]', '?', note[:_COMMENT_WIDTH])}" for note in notes)
    return "\n".join([*header, *body(program, names, rows, costs), ""])


def _numbered(families: Iterable[str], prefix: str) -> list[str]:
    """Names such as x_1 and x_2. A leading e could be read as an exponent, and a leading digit as a number."""
    counts: dict[str, int] = {}
    names = []
    for family in families:
        word = re.sub("^(?=[^A-DF-Za-df-z]|$)", "v", re.sub(r"\W", "_", prefix + family[:30], flags=re.ASCII))
        counts[word] = counts.get(word, 0) + 1
        names.append(f"{word}_{counts[word]}")
    return names


def _lp(program: Program, names: list[str], rows: Mapping[str, Row], costs: Mapping[Variable, float]) -> Iterator[str]:
    def wrapped(label: str, terms: Mapping[Variable, float], ending: str = "") -> Iterator[str]:
        parts = [f"{'-' if factor < 0 else '+'} {abs(factor)} {names[variable]}" for variable, factor in terms.items()]
        for start in range(0, len(parts), 5):
            words = [label if start == 0 else " ", *parts[start : start + 5], ending if start + 5 >= len(parts) else ""]
            yield " " + " ".join(words).rstrip()

    used = {variable for row in rows.values() for variable in row.terms}
    yield "Minimize"
    yield from wrapped("cost:", {variable: 0 for variable in range(len(names)) if variable not in used} | dict(costs))
    yield "Subject To"
    for name, row in rows.items():
        yield from wrapped(f"{name}:", row.terms, f"{'=' if row.equal else '<='} {row.limit}")
    yield "Bounds"
    for low, name, high in zip(program.lower, names, program.upper, strict=True):
        yield f" {low} <= {name} <= {high}"
    yield "Generals"
    yield from textwrap.wrap(" ".join(names), _COMMENT_WIDTH, initial_indent=" ", subsequent_indent=" ")
    yield "End"


def _mps(program: Program, names: list[str], rows: Mapping[str, Row], costs: Mapping[Variable, float]) -> Iterator[str]:
    columns: list[list[str]] = [[f"cost {costs.get(variable, 0)}"] for variable in range(len(names))]
    for name, row in rows.items():
        for variable, factor in row.terms.items():
            columns[variable].append(f"{name} {factor}")
    yield from ("NAME alb_opt FREE", "ROWS", " N cost")
    yield from (f" {'E' if row.equal else 'L'} {name}" for name, row in rows.items())
    yield from ("COLUMNS", " MARKER 'MARKER' 'INTORG'")
    yield from (f" {name} {entry}" for name, column in zip(names, columns, strict=True) for entry in column)
    yield from (" MARKER 'MARKER' 'INTEND'", "RHS")
    yield from (f" RHS {name} {row.limit}" for name, row in rows.items())
    yield "BOUNDS"
    for low, name, high in zip(program.lower, names, program.upper, strict=True):
        yield from (f" LO BND {name} {low}", f" UP BND {name} {high}")
    yield "ENDATA"
