"""The benchmark formats: Otto's `.alb` with tagged sections, and Scholl's `.IN2`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from alb_opt.core.errors import InputError
from alb_opt.core.exact import lossless, whole
from alb_opt.core.line import MAX_ARCS, Line, positive_cycle_time
from alb_opt.core.precedence import Precedence
from alb_opt.core.sizes import MAX_TASKS
from alb_opt.core.task import Task
from alb_opt.formats.answers import Answers
from alb_opt.formats.applying.durations import decimal_marks, number, rough
from alb_opt.formats.applying.references import References
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import folded, listed, quoted, to_cell
from alb_opt.rules import COLUMNS
from alb_opt.rules.sides import SIDE

_ALB_START = pattern(r"<\s*(number[ _]of[ _]tasks|task[ _]times)\s*>", re.IGNORECASE)
_SECTION = pattern(r"<([^<>]*)>(.*)")
_SECTIONS = ("number of tasks", "cycle time", "order strength", "task times", "precedence relations")
_DIRECTIONS, _MATED_STATIONS = "task directions", "mated-station number"
_TASK_TIME = pattern(r"([^\s:;,]+)(?:\s*[:;,]\s*|\s+)(\S+)")
_PAIR = pattern(r"([^\s;,]+)(?:\s*[;,]\s*|\s+)([^\s;,]+)")
_NUMBER_PAIR = pattern(r"(-?\d{1,9})(?:\s*[;,]\s*|\s+)(-?\d{1,9})")
_END_MARK = pattern(r"-1\D+1")
_DESCRIPTIVE = pattern(r"optim|\b(comment|remark|note|name|title|author|source|date|best|bound|solution|seed)s?\b")
_MOST_LINES = MAX_ARCS + 2 * MAX_TASKS


class _Entry(NamedTuple):
    row: int
    text: str


def is_alb(text: str) -> bool:
    return _ALB_START.search(text) is not None and any(_ALB_START.match(entry.text) for entry in _entries(text))


def is_in2(text: str, filename: str) -> bool:
    """A count, then a number a line, with no header above. A bare list of times begins so too, but has no arcs."""
    entries = list(islice(_entries(text[:10_000]), 20))
    start = next((place for place, entry in enumerate(entries) if entry.text[0].isdigit()), len(entries))
    numbers = [entry.text for entry in entries[start : start + 2]]
    if len(numbers) < 2 or not (numbers[0].isdecimal() and len(numbers[0]) < 10 and rough(numbers[1]) is not None):
        return False
    if start:
        from alb_opt.formats.guessing.roles import role_of

        if any((role := role_of(entry.text)) and role.role == "time" for entry in entries[:start]):
            return False
    if filename.lower().endswith(".in2"):
        return True
    size = int(numbers[0])
    lines = [entry.text for entry in islice(_entries(text), start + 1, None) if entry.text[0] in "-.0123456789"]
    # Decimal commas make pairs of some times, but a pair of tasks after the last plain number is an arc.
    last_plain = max((place for place, line in enumerate(lines) if not _NUMBER_PAIR.fullmatch(line)), default=-1)
    ending = lines[last_plain + 1 :]
    has_arcs = len(ending) > 1 and all(_is_arc(line, size) for line in ending) and size <= 2 * len(lines)
    count_fits = len(lines) >= size > 0 and all(map(_NUMBER_PAIR.fullmatch, lines[size : size + 1]))
    return has_arcs or count_fits or any(_END_MARK.fullmatch(line) for line in lines)


def read_benchmark(text: str, answers: Answers) -> Line:
    return _read_alb(text, answers) if is_alb(text) else _read_in2(text)


def _read_alb(text: str, answers: Answers) -> Line:
    sections = _sections(text)
    unknown = [name for name in sections if name not in (*_SECTIONS, _DIRECTIONS, _MATED_STATIONS, "end")]
    notes = [f"sections left out: {listed(quoted(f'<{name}>') for name in unknown)}"] if unknown else []
    for name in [name for name in unknown if sections[name] and not _DESCRIPTIVE.search(name)]:
        question = (
            f"The section {quoted(f'<{name}>')} is not used, so the balance may break what it says. Is that all right?"
        )
        answers.ask(f"section:{name}", question, {"ignore": "Yes, leave it out"})
    if "end" not in sections:
        answers.ask("end", "The file has no <end> mark, so it may have been cut short. Is it whole?", {"whole": "Yes"})
    times = []
    for row, entry in sections.get("task times", ()):
        if not (match := _TASK_TIME.fullmatch(entry)):
            raise InputError(f"expected a task and its time, not {quoted(entry)}", row=row)
        times.append((match[1], _Entry(row, match[2])))
    for row, entry in sections.get("number of tasks", ())[:1]:
        if _count(_Entry(row, entry)) != len(times):
            raise InputError(f"the file announces {entry} tasks, but gives times for {len(times)}", row=row)
    cycle_time = None
    for row, entry in sections.get("cycle time", ())[:1]:
        try:
            cycle_time = positive_cycle_time(
                _number(entry, "the cycle time", decimal_marks(time.text for _, time in times))
            )
        except InputError as error:
            raise error.located(row=row) from None
    tasks = _with_sides(_tasks(times, sections.get("precedence relations", ())), sections.get(_DIRECTIONS, ()))
    for _, count in sections.get(_MATED_STATIONS, ())[:1]:
        if count.isdecimal():
            notes.append(f"the file is for a two-sided line of {count} mated stations")
    return Line(tasks, cycle_time=cycle_time, notes=notes)


def _read_in2(text: str) -> Line:
    entries = list(_entries(text))
    start = next(place for place, entry in enumerate(entries) if entry.text[0].isdigit())
    size = _count(entries[start])
    times, rest = entries[start + 1 : start + 1 + size], entries[start + 1 + size :]
    paired = [entry for entry in times if "," in entry.text or _NUMBER_PAIR.fullmatch(entry.text)]
    # "1,2" is a time with a decimal comma only if some such line cannot be an arc.
    if len(times) < size or (paired and all(_is_arc(entry.text, size) for entry in paired)):
        given = len(times) - len(paired)
        raise InputError(f"the file announces {size} tasks, but gives times for {given}", row=entries[start].row)
    ends = [place for place, entry in enumerate(rest) if entry.text.startswith("-1")]
    last = ends[0] if ends else max((k + 1 for k, entry in enumerate(rest) if entry.text[0].isdigit()), default=0)
    skipped = [*entries[:start], *([] if ends else rest[last:])]
    notes = [f"rows left out: {listed(f'{row} ({quoted(entry)})' for row, entry in skipped)}"] if skipped else []
    return Line(_tasks([(str(task), time) for task, time in enumerate(times, 1)], rest[:last]), notes=notes)


def columns_not_in_alb(line: Line) -> list[str]:
    """These are dropped, not refused: a sheet that had them before they were read must still convert."""
    optional = (column for column in COLUMNS if not column.in_fingerprint and column is not SIDE)
    return [column.name for column in optional if any(getattr(task, column.task_field) for task in line.tasks)]


def alb_text(line: Line) -> str:
    """Tasks that are not already called 1 to n are numbered in a workable order."""
    for task in line.tasks:
        if extra := sorted(task.content().keys() - {"id", "time", "predecessors", "station"}):
            raise InputError(f"an .alb file cannot hold the {extra[0]} of task {quoted(task.id)}; write CSV or JSON")
    size = len(line.tasks)
    numbers = [str(number) for number in range(1, size + 1)]
    order = numbers if line.by_id.keys() == set(numbers) else line.workable_order
    index = {task: place for place, task in enumerate(order)}
    graph = Precedence([[index[before] for before in line.by_id[task].predecessors] for task in order])
    strength = sum(followers.bit_count() for followers in graph.followers) / max(1, size * (size - 1) // 2)
    sections = (
        [size],
        None if line.cycle_time is None else [lossless(line.cycle_time)],
        [f"{strength:.3f}"],
        [f"{index[task] + 1} {lossless(line.by_id[task].time or Fraction(0))}" for task in order],
        [f"{earlier + 1},{later + 1}" for earlier, later in sorted(graph.arcs)],
    )
    blocks = [
        "\n".join([f"<{name}>", *map(str, body)])
        for name, body in zip(_SECTIONS, sections, strict=True)
        if body is not None
    ]
    if any(task.side for task in line.tasks):
        sides = [f"{index[task] + 1} {line.by_id[task].side or 'E'}" for task in order]
        blocks.insert(-1, "\n".join([f"<{_DIRECTIONS}>", *sides]))
    return "\n\n".join([*blocks, "<end>\n"])


def _entries(text: str) -> Iterable[_Entry]:
    """The lines that hold something, without the quotes and delimiters that a spreadsheet adds."""
    if text.count("\n") > 2 * _MOST_LINES:
        raise InputError(f"the file has more than {2 * _MOST_LINES:,} lines, which is the limit")
    lines = (to_cell(line).strip('",; \t') for line in text.split("\n"))
    return (_Entry(row, line) for row, line in enumerate(lines, 1) if line)


def _sections(text: str) -> dict[str, list[_Entry]]:
    sections: dict[str, list[_Entry]] = {}
    body: list[_Entry] = []
    for row, entry in _entries(text):
        if tag := _SECTION.fullmatch(entry):
            name, entry = folded(tag[1].replace("_", " ")), tag[2].strip(",; \t")
            if name in sections and name in _SECTIONS:
                raise InputError(f"the section <{name}> is given twice", row=row)
            body = sections.setdefault(name, [])
            if name == "end":
                break
        if entry and not entry.startswith("#"):
            body.append(_Entry(row, entry))
    return sections


def _number(text: str, what: str, marks: set[str]) -> Fraction:
    """`marks` are the decimal marks that the other numbers show."""
    if not marks and re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{what} is {text}, which could mean {text.replace(',', '.')} or {text.replace(',', '')}")
    return number(text, what, "," if marks == {","} else ".")


def _with_sides(tasks: Sequence[Task], directions: Iterable[_Entry]) -> list[Task]:
    references = References([task.id for task in tasks])
    sides: dict[str, str | None] = {}
    for row, entry in directions:
        match = _TASK_TIME.fullmatch(entry)
        if not match or (task := references.find(match[1])) is None:
            raise InputError(f"expected a task of this line and its side, not {quoted(entry)}", row=row)
        try:
            side = SIDE.chosen(match[2], f"the side of task {quoted(task)}")
        except InputError as error:
            raise error.located(row=row) from None
        if sides.setdefault(task, side) != side:
            raise InputError(f"task {quoted(task)} is given two sides", row=row)
    return [replace(task, side=sides[task.id]) if sides.get(task.id) else task for task in tasks]


def _count(entry: _Entry) -> int:
    try:
        return whole(entry.text, "the number of tasks", 1, MAX_TASKS)
    except InputError as error:
        raise error.located(row=entry.row) from None


def _is_arc(text: str, size: int) -> bool:
    pair = _NUMBER_PAIR.fullmatch(text)
    return pair is not None and (
        pair[1] == "-1" or all(end[0] != "0" and 1 <= int(end) <= size for end in pair.groups())
    )


def _tasks(times: Sequence[tuple[str, _Entry]], arcs: Iterable[_Entry]) -> list[Task]:
    references = References([task for task, _ in times])
    before: dict[str, list[str]] = {task: [] for task, _ in times}
    for row, entry in arcs:
        if not (pair := _PAIR.fullmatch(entry)):
            raise InputError(f"expected a precedence such as 1,2 and not {quoted(entry)}", row=row)
        earlier, later = map(references.find, pair.groups())
        if earlier is None or later is None:
            raise InputError(
                f"the precedence names the unknown task {quoted(pair[2] if earlier else pair[1])}", row=row
            )
        before[later].append(earlier)
    marks = decimal_marks(time.text for _, time in times)
    tasks = []
    for task, (row, time) in times:
        try:
            tasks.append(Task(task, _number(time, f"the time of task {quoted(task)}", marks), before[task], row=row))
        except InputError as error:
            raise error.located(row=row) from None
    return tasks
