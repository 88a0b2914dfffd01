"""From a cell that names other tasks, however it is written, to their ids."""

import json
import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from alb_opt.core.errors import InputError
from alb_opt.core.line import MAX_ARCS
from alb_opt.formats.applying.durations import rough
from alb_opt.formats.mapping import Notation
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import Date, Items, folded, is_nothing, quoted, to_cell

_AND = pattern(r"\s(and|ve|und|et|e|y|dan|및)\s", re.IGNORECASE)
# Coarse to fine, so that ids and names may hold the finer ones.
_SEPARATORS = (
    pattern(r"[;\n|；]"),
    pattern(r"[,，、]"),
    pattern(r"[/&+和]"),
    _AND,
    pattern(r"\s"),
)
_ANY_SEPARATOR = pattern(r"[;\n|；,，、/&+\s\[\](){}'\"]+")
_PLAIN_SEPARATOR = pattern(r"[;, ]+")
_DASH = pattern(r"\s?[-–—]\s?")
_THROUGH = pattern(r"\s?(?:\.{2,3}|…|[~～至])\s?|\s(?:to|through|bis|a|à)\s")
_WHOLE = pattern(r"0*(\d{1,18})(?:\.0*)?", re.ASCII)
_NUMBERED = pattern(r"\D*\d{1,18}")
# A link's type, as planners abbreviate it in English, German, French, Spanish, Portuguese and Italian.
_FINISH_TO_START = ("FS", "EA", "FD", "FC", "TI", "FI")
_OVERLAPPING = ("SS", "FF", "AA", "EE", "DD", "CC", "II", "TT")
_START_TO_FINISH = ("SF", "AE", "DF", "CF", "IT", "IF")
_LINK_TYPE = "|".join((*_FINISH_TO_START, *_OVERLAPPING, *_START_TO_FINISH))
_LINK = pattern(
    rf"""(?<![\w.])(?P<task>[\w.]{{1,30}}?)
    (?:[ ]?(?P<kind>{_LINK_TYPE}|(?<=\d)(?i:fs|ss|ff|sf)))?
    (?P<lag>[ ]?[-+][ ]?\d{{1,9}}
        (?:(?:[.,]\d{{1,9}})?[ ]?(?!(?:{_LINK_TYPE})\b)(?P<unit>%|[^\W\d]{{1,12}})\.?\??|\.\d{{1,9}})?
    )?(?![\w.+])""",
    re.VERBOSE,
)
NO_TASK = frozenset({"0", "-1", "start", "end", "finish", "fin", "fim", "ende", "son"})
_LONGEST_RANGE_TEXT = 200


def loose_key(text: str) -> str:
    """The same for "OP 10" and "op 10", and for 7, 007 and 7.0."""
    whole = _WHOLE.fullmatch(key := folded(text))
    return whole[1] if whole else key


def words_of(cell: str) -> list[str]:
    """A rough split, good enough to tell which column a list refers to."""
    return [loose_key(word) for word in _ANY_SEPARATOR.split(cell) if not is_nothing(word)]


def given_items(cell: str) -> Sequence[str] | None:
    """The items of a true list, or of one written as JSON."""
    if isinstance(cell, Items):
        return cell.items
    if cell.startswith('["'):
        try:
            return [to_cell(item) for item in json.loads(cell)]
        except (ValueError, RecursionError):
            return None
    return None


class References:
    """Finds tasks by id, then by id in another spelling, then by name. What it cannot find, it passes on as typed."""

    def __init__(self, ids: Sequence[str], names: Sequence[str] = (), notation: Notation | None = None) -> None:
        self.ids = ids
        self.met: dict[str, str] = {}
        """The first example of each shorthand that was read: a ``lag``, an ``overlap``, a ``dash`` or a ``point``."""
        self._notation = notation or Notation()
        self._position = {task: position for position, task in enumerate(ids)}
        self._names = names
        self._ids_are_plain = not any(map(_PLAIN_SEPARATOR.search, ids))
        self._found = 0

    @cached_property
    def _aliases(self) -> dict[str, str | None]:
        style = self._notation.numbers
        numbered = {} if style == "ids" else numbers_within(self.ids)
        if style in ("from 0", "from 1"):
            numbered = {str(number): task for number, task in enumerate(self.ids, int(style[-1]))}
        names, ids = (_unique(zip(texts, self.ids, strict=False)) for texts in (self._names, self.ids))
        return names | ids | numbered

    def find(self, text: str) -> str | None:
        is_id = text in self._position and not (self._notation.numbers == "from 0" and text.isdigit())
        return str(text) if is_id else self._aliases.get(loose_key(text))

    def knows(self, tasks: Iterable[str]) -> bool:
        return all(task in self._position for task in tasks)

    def resolve(self, cell: str) -> list[str]:
        if isinstance(cell, Date) and not self.find(cell):
            raise InputError(
                f"a list of tasks has turned into the date {cell}; format the column as text and retype it"
            )
        tasks = _PLAIN_SEPARATOR.split(cell) if cell else []
        if not (self._ids_are_plain and self._notation.numbers == "ids" and self.knows(tasks)):
            items = None if cell in self._position and not isinstance(cell, Items) else given_items(cell)
            texts = [self._without_link_types(item) for item in ([cell] if items is None else items)]
            tasks = [task for text in texts for task in self._split(text, 0)]
        self.count(len(tasks))
        return tasks

    def count(self, references: int) -> None:
        """Ranges and merged cells let a small file name a great many tasks."""
        self._found += references
        if self._found > 4 * MAX_ARCS:  # One arc may be counted several times; `Line` applies the exact limit.
            raise InputError(f"the line has more than {MAX_ARCS:,} precedences and pairs in rules, which is the limit")

    def _without_link_types(self, text: str) -> str:
        """A project planner writes 3FS+2d for "two days after task 3 has finished". The 2 is no task."""

        def task_alone(link: re.Match[str]) -> str:
            task, kind, lag = link["task"], link["kind"] or "FS", link["lag"]
            is_link = link["kind"] or (lag and link["unit"] and rough(lag.lstrip("+- ")) is not None)
            if not is_link or not self.find(task) or self.find(link[0]) or self.find(task + kind):
                return link[0]
            if kind.upper() in _START_TO_FINISH:
                raise InputError(
                    f"{quoted(link[0])} is a link from start to finish, which no order of tasks can express"
                )
            if kind.upper() in _OVERLAPPING:
                self.met.setdefault("overlap", link[0])
            if lag:
                self.met.setdefault("lag", link[0])
            return task

        return text if self.find(text) else _LINK.sub(task_alone, text)

    def _split(self, text: str, level: int) -> list[str]:
        text = text.strip()
        for _ in range(3):
            if task := self.find(text):
                return [task]
            if is_nothing(text) or loose_key(text) in NO_TASK:
                return []
            if text[0] + text[-1] not in ("[]", "()", "{}", "''", '""') or text[0] in text[1:-1]:
                break
            text = text[1:-1].strip()
        if level >= len(_SEPARATORS) - 1 and len(text) <= _LONGEST_RANGE_TEXT and (found := self._shorthand(text)):
            return found
        if level == len(_SEPARATORS):
            return [text]
        pieces = _SEPARATORS[level].split(text)
        if _SEPARATORS[level] is _AND:  # In "B E F" the E is a task, if there is one, and no Portuguese "and".
            pieces = [piece for place, piece in enumerate(pieces) if place % 2 == 0 or self.find(piece)]
        parts = [task for piece in pieces for task in self._split(piece, level + 1)]
        # An unknown name is reported whole, not by its first word.
        return [text] if level >= 2 and parts and not any(task in self._position for task in parts) else parts

    def _shorthand(self, text: str) -> list[str] | None:
        if (ends := self._all(_THROUGH.split(text))) and len(ends) == 2:
            return self._between(*ends)
        if parts := self._all(_DASH.split(text)):
            span = self._between(*parts) if len(parts) == 2 else None
            if span is None or len(span) <= 2:
                return parts
            self.met.setdefault("dash", text)
            return span if self._notation.dash == "range" else parts
        if (parts := self._all(text.rstrip(".").split("."))) and len(parts) > 1:
            self.met.setdefault("point", text)
        return parts

    def _all(self, texts: Iterable[str]) -> list[str] | None:
        found = [self.find(text.strip()) for text in texts]
        return [task for task in found if task] if all(found) else None

    def _between(self, first: str, last: str) -> list[str] | None:
        order, position = self._ordered
        self.count(max(0, position[last] - position[first]))
        return order[position[first] : position[last] + 1] or None

    @cached_property
    def _ordered(self) -> tuple[list[str], dict[str, int]]:
        """Numbered ids run by number, whatever the order of the rows."""
        numbered = all(map(_NUMBERED.fullmatch, self.ids))
        order = sorted(self.ids, key=_by_number) if numbered else list(self.ids)
        return order, {task: position for position, task in enumerate(order)}


def numbers_within(ids: Sequence[str]) -> dict[str, str]:
    """By the number in it, each id such as OP10. Empty unless each has a number of its own."""
    numbered = {str(_by_number(task)[1]): task for task in ids if _NUMBERED.fullmatch(task)}
    return numbered if len(numbered) == len(ids) else {}


def _by_number(task: str) -> tuple[str, int]:
    prefix = re.sub(r"\d+$", "", task)
    return prefix, int(task[len(prefix) :])


def _unique(pairs: Iterable[tuple[str, str]]) -> dict[str, str | None]:
    """By loose key, the task; None where two tasks share the key."""
    tasks: dict[str, str | None] = {}
    for text, task in pairs:
        if key := loose_key(text):
            tasks[key] = None if key in tasks else task
    return tasks
