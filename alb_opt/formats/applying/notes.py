"""What was read and what was left out. The notes follow from the mapping alone, so they are true of any mapping."""

from collections.abc import Iterator, Sequence

from alb_opt.core.exact import exact, shown
from alb_opt.core.line_json import MODEL_PREFIX
from alb_opt.formats.applying.tasks import TaskTable
from alb_opt.formats.mapping import FACTORS, KEPT_ORDER, TICK_PREFIX, SheetMapping
from alb_opt.formats.tables.cells import folded, listed, quoted
from alb_opt.formats.tables.sheet import Sheet

_TIMES = {
    "part": "were added up as the parts of each time",
    "extra": "was added to each time",
    "reading": "were averaged as stopwatch readings",
    "rate": "counts pieces, and was turned into the time of one",
}
_SHORTHANDS = {
    "lag": "lags were left out, as in {}: only the order is kept",
    "overlap": "links such as {} were read as finish to start",
    "point": "{} was read as two tasks, and likewise any other such number",
}
_NUMBERS = {"in ids": "the number in their id", "from 0": "row number, from 0", "from 1": "row number, from 1"}


def notes_on(sheets: Sequence[Sheet], mapping: SheetMapping, table: TaskTable) -> list[str]:
    notes = [*_taken(sheets, mapping), *_rows(mapping, table), *_times(mapping), *_precedences(mapping, table)]
    return [*notes, *table.rules.stations.notes, *table.rules.label_column.notes]


def _taken(sheets: Sequence[Sheet], mapping: SheetMapping) -> Iterator[str]:
    uses = {block.sheet: "tasks" for block in mapping.blocks}
    uses |= {arcs.sheet: "precedences" for arcs in mapping.arcs if arcs.sheet not in uses}
    if others := [quoted(sheet.name) for sheet in sheets if sheet.name not in uses and sheet.rows]:
        taken = listed(f"{quoted(name)} for the {use}" for name, use in uses.items())
        yield f"sheets taken: {taken}; no tasks or precedences from {listed(others)}"
    columns = [use for _, use in sorted(mapping.columns.items())]
    used = [use for use in columns if use.role != "ignore"]
    if any(folded(use.header) != folded(use.role) for use in used):
        yield f"columns taken: {listed((f'{quoted(use.header)} as {use.role}' for use in used), 20)}"
    if unused := [quoted(use.header) for use in columns if use.role == "ignore"]:
        yield f"columns left out: {listed(unused)}"
    for use in used:
        if respelt := [f"{quoted(old)} was read as {quoted(new)}" for old, new in use.spelt.items()]:
            yield f"in {quoted(use.header)}, {listed(respelt)}"


def _rows(mapping: SheetMapping, table: TaskTable) -> Iterator[str]:
    read = {(mapping.blocks[row.block].sheet, row.number) for row in table.rows.all}
    read |= {(block.sheet, block.header_row) for block in mapping.blocks}
    own = {sheet.name: sheet for sheet in table.rows.sheets}.values()
    if left := [row for sheet in own for row in sheet.rows if (sheet.name, row.number) not in read]:
        yield f"rows that are no tasks: {listed(f'{row.number} ({quoted(row.filled[0])})' for row in left)}"
    if table.summaries:
        numbers = listed(str(table.rows.first[place].number) for place in table.summaries)
        yield f"summary rows ({numbers}) were left out; their links bind the tasks under them"
    if not mapping.all("task") and table.rows.ids != table.rows.names:
        yield "no column holds ids, so the tasks were numbered from 1"


def _times(mapping: SheetMapping) -> Iterator[str]:
    def headers(*roles: str) -> str:
        return listed((quoted(mapping.columns[column].header) for column in mapping.all(*roles)), 6)

    yield from (f"{headers(role)} {done}" for role, done in _TIMES.items() if mapping.all(role))
    if mapping.all(*FACTORS):
        yield f"each time that was read includes {headers(*FACTORS)}"
    if mapping.factor != "1":
        yield f"each time that was read was multiplied by {mapping.factor}"
    has_models = any(use.role.startswith((MODEL_PREFIX, TICK_PREFIX)) for use in mapping.columns.values())
    if mapping.base_model and (has_models or mapping.all("model")):
        yield f"a model with no time of its own takes that of {quoted(mapping.base_model)}"
    elif mapping.all("model"):
        yield "a task's rows are its times for the models; a model without one skips it"
    if mapping.cycle_time and any(use.header != use.role for use in mapping.columns.values()):
        yield f"the file's cycle time is {shown(exact(mapping.cycle_time))} {mapping.unit or ''}".strip()
    if mapping.unit and mapping.unit not in ("s", "min"):
        yield f"the times are in {mapping.unit}, and a cycle time that you give as a bare number is too"


def _precedences(mapping: SheetMapping, table: TaskTable) -> Iterator[str]:
    met = table.references.met
    yield from (note.format(quoted(met[kind])) for kind, note in _SHORTHANDS.items() if kind in met)
    if "dash" in met:
        yield f"{quoted(met['dash'])} was read as {'a range' if mapping.notation.dash == 'range' else 'two tasks'}"
    if mapping.notation.numbers in _NUMBERS:
        yield f"the precedences name tasks by {_NUMBERS[mapping.notation.numbers]}"
    for arcs in mapping.arcs:
        if arcs.heads:
            yield f"in the matrix, a mark puts the row's task {'before' if arcs.earlier else 'after'} the column's"
    if mapping.keep_order:
        yield KEPT_ORDER
