"""Which sheet holds the tasks, and whether the others matter."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from alb_opt.core.errors import InputError
from alb_opt.formats.answers import ALL_SHEETS, Answers
from alb_opt.formats.applying.durations import rough
from alb_opt.formats.guessing.headings import has_term, heading
from alb_opt.formats.guessing.roles import is_named_for_arcs
from alb_opt.formats.guessing.table import Table, stacked
from alb_opt.formats.mapping import LISTS, is_timed
from alb_opt.formats.tables.cells import folded, is_ticked, listed, quoted

# The first column of each pair comes before the second.
_ENDS = (
    ("from", "to"),
    ("predecessors", "successors"),
    ("predecessors", "task"),
    ("task", "successors"),
    ("predecessors", "name"),
    ("name", "successors"),
    ("predecessors", "to"),
    ("from", "successors"),
)


class _Merit(NamedTuple):
    """How much a table looks like the tasks. An earlier field outweighs all later ones."""

    holds_tasks: bool
    is_visible: bool
    is_called_tasks: bool
    is_not_of_products: bool
    has_precedences: bool
    header_score: float


def chosen_table(tables: Sequence[Table], answers: Answers) -> Table:
    if not tables:
        raise InputError("the line has no tasks")
    wanted = answers.given.get("sheet", ALL_SHEETS)
    if wanted != ALL_SHEETS and (table := _called(tables, wanted, "sheet" in answers.required)):
        return _loaded(table)
    best = max(tables, key=_merit) if len(tables) > 1 else tables[0]
    if len(tables) == 1 or is_our_workbook(tables):
        return _loaded(best)
    if not holds_tasks(best):
        return _loaded(next((table for table in tables if table.sheet.problem), best))
    rivals = {table.sheet.name: table for table in tables if table is best or _is_rival(table)}
    choices, likely = {name: f"Only {quoted(name)}" for name in rivals}, best.sheet.name
    if len(rivals) > 1 and all(table.headers == best.headers and len(table.blocks) == 1 for table in rivals.values()):
        choices[ALL_SHEETS] = "All of them, one after the other"
        ids = [row.filled[0] for table in rivals.values() for row in table.sample]
        likely = ALL_SHEETS if len(set(ids)) == len(ids) else likely
    text = f"The sheets {listed(map(quoted, rivals))} each hold tasks. Which are this line?"
    if best.sheet.hidden:
        text = f"Only the hidden sheet {quoted(likely)} holds tasks. Is that this line?"
    answer = answers.ask(
        "sheet", text, choices, sure=likely if len(rivals) == 1 and not best.sheet.hidden else None, likely=likely
    )
    return rivals.get(answer) or stacked([(table, 0) for table in rivals.values()], len(best.headers))


def account_for_sheets(tables: Sequence[Table], used: Collection[str], ids: Collection[str], answers: Answers) -> None:
    """Whoever names the sheet leaves out the others, unless their names say that they bind it."""
    is_settled = "sheet" in answers.given or is_our_workbook(tables)
    for table in tables:
        name = table.sheet.name
        if name in used or is_settings(table) or table.sheet.hidden or not table.sheet.rows:
            continue
        binds = has_term(name, "constraint", "setup", "skills") or is_named_for_arcs(name)
        figures = sum(any(rough(cell) is not None or is_ticked(cell) for cell in row.cells) for row in table.sheet.rows)
        is_known = is_settled or has_term(name, "commentary") or lists_products(table) or _is_rival(table)
        relates_tasks = any(sum(cell in ids for cell in row.filled) > 1 for row in table.sheet.rows)
        if binds or ((figures > 1 or relates_tasks) and not is_known):
            text = f"The sheet {quoted(name)} is not used, so the balance may break what it says. Is that all right?"
            answers.ask(f"sheet:{name}", text, {"ignore": "Yes, leave it out"})


def is_our_workbook(tables: Sequence[Table]) -> bool:
    """A result's workbook, whose other sheets report on the tasks."""
    by_name = {table.sheet.name: table for table in tables}
    return {"Summary", "Tasks", "Settings"} <= by_name.keys() and by_name["Tasks"].headers[:1] == ["task"]


def is_settings(table: Table) -> bool:
    return "settings" in heading(table.sheet.name).concepts


def holds_tasks(table: Table) -> bool:
    """Whether it has ids or names, and numbers that may be times."""
    roles = {column: found.role for column, found in table.suggested.items()}
    has_ids = bool({"task", "name"} & set(roles.values()))
    if table.is_headless or is_settings(table) or not (has_ids or table.sheet.records or _has_lists(table)):
        return False
    unknown = [k for k in table.filled_columns if k not in roles and table.kinds[k] not in ("harmless", "label")]
    return any(is_timed(roles.get(k, "")) for k in table.filled_columns) or any(map(table.holds_numbers, unknown))


def lists_products(table: Table) -> bool:
    """Names and their cycle times pass for tasks, unless a better table is at hand."""
    words = [heading(header).concepts for header in table.headers if header]
    if not words or any("task" in concepts for concepts in words):
        return False
    is_named_so = bool(heading(table.sheet.name).concepts & {"model", "demand"})
    return is_named_so or "model" in words[0] or all(concepts & {"cycle", "demand", "name"} for concepts in words)


def ends_of(table: Table) -> tuple[list[int], list[int]] | None:
    """In a table of arcs, the columns of the earlier tasks and those of the later ones."""
    columns: dict[str, list[int]] = {}
    for column, (role, _) in table.suggested.items():
        columns.setdefault(role, []).append(column)
    columns.setdefault("to", []).extend(k for k, header in enumerate(table.headers) if folded(header) == "target")
    if columns["to"] and {"task", "from"} <= columns.keys() and folded(table.headers[columns["task"][0]]) == "task":
        return None  # A task that goes from one station to another.
    for earlier, later in _ENDS:
        if columns.get(earlier) and columns.get(later):
            first, second = (columns[role][: 1 if role in ("task", "name") else None] for role in (earlier, later))
            return first, second
    return None


def _has_lists(table: Table) -> bool:
    return any(found.role in LISTS for found in table.suggested.values())


def _is_rival(table: Table) -> bool:
    is_timed_so = any(is_timed(found.role) for found in table.suggested.values()) or _has_lists(table)
    return holds_tasks(table) and is_timed_so and not table.sheet.hidden and not lists_products(table)


def _merit(table: Table) -> _Merit:
    return _Merit(
        holds_tasks=holds_tasks(table),
        is_visible=not table.sheet.hidden and bool(table.body),
        is_called_tasks=folded(table.sheet.name) == "tasks",
        is_not_of_products=not lists_products(table) and not is_named_for_arcs(table.sheet.name),
        has_precedences=_has_lists(table),
        header_score=min(table.score, 2) + any(is_timed(found.role) for found in table.suggested.values()),
    )


def _called(tables: Sequence[Table], wanted: str, is_required: bool) -> Table | None:
    """By name, or else by its place from 1."""
    matches = [table for table in tables if table.sheet.name == wanted]
    matches += [table for table in tables if folded(table.sheet.name) == folded(wanted)]
    matches += [table for place, table in enumerate(tables, 1) if str(place) == wanted]
    if is_required and not matches:
        names = [quoted(table.sheet.name) for table in tables if table.sheet.name]
        found = f"the sheets are {listed(names, 30)}" if names else "only workbooks have sheets"
        raise InputError(f"there is no sheet {quoted(wanted)}; {found}")
    return next(iter(matches), None)


def _loaded(table: Table) -> Table:
    if table.sheet.problem:
        raise InputError(f"sheet {quoted(table.sheet.name)} cannot be read: {table.sheet.problem}")
    if not table.body:
        raise InputError("the line has no tasks", table.sheet.place or None)
    return table
