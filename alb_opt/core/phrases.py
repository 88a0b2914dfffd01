"""Pieces of the sentences that users read."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

_MOST_NAMED = 8
_LONGEST_NAME = 40


def task_named(line: "Line", task: str) -> str:
    """Such as "'6' (Mount motor)", or the id alone if the task has no other name."""
    name = " ".join(line.by_id[task].name.split())
    if name in ("", task):
        return repr(task)
    return f"{task!r} ({name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1].rstrip() + '…'})"


def tasks_named(line: "Line", tasks: Sequence[str]) -> str:
    return in_prose([task_named(line, task) for task in tasks])


def cycle_time_name(question: "Question") -> str:
    return "planned cycle time" if question["takt"] else "cycle time"


def listed(words: Sequence[str], most: int = _MOST_NAMED) -> str:
    """A list as "a, b, c". A long one is cut short with a count."""
    return ", ".join(words[:most]) + (f" and {len(words) - most:,} more" if len(words) > most else "")


def in_prose(words: Sequence[str], last: str = "and") -> str:
    """A list as "a, b and c". A long one is cut short with a count."""
    if len(words) > _MOST_NAMED + 1:
        words = [*words[:_MOST_NAMED], f"{len(words) - _MOST_NAMED:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else words[0]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
