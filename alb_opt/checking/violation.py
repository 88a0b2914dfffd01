"""What the checker reports of a balance."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from alb_opt.core.line import Line
from alb_opt.core.station_labels import label_of


@dataclass(frozen=True)
class Violation:
    """One thing that is wrong with a balance.

    Attributes:
        kind: ``unknown_task``, ``repeated_task``, ``missing_task``, ``station_count``, ``precedence``, ``order``,
            ``overload``, or the name of the rule that is broken, such as ``zone``.
        message: a sentence for people, with the line's station labels and its unit of time.
        tasks: the ids of the tasks involved.
        station: where it happens, from 1; None if at no one station.

    >>> (violation,) = alb_opt.check(alb_opt.Line.from_dicts({"a": 2, "b": 3}), [["a"]], cycle_time=4).violations
    >>> violation.kind, violation.to_dict()["tasks"]
    ('missing_task', ['b'])
    """

    kind: str
    message: str
    tasks: tuple[str, ...] = ()
    station: int | None = None

    def __str__(self) -> str:
        return self.message

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form."""
        return {**vars(self), "tasks": list(self.tasks)}


def station_named(line: Line, *numbers: int) -> str:
    """Such as "station 3", or "stations ST03, ST04" where the plant has labels."""
    return f"station{'s' if len(numbers) > 1 else ''} {stations_listed(line, numbers)}"


def stations_listed(line: Line, numbers: Sequence[int], most: int = 8) -> str:
    labels = [label_of(line.station_labels, number) for number in numbers[:most]]
    more = f" and {len(numbers) - most:,} more" if len(numbers) > most else ""
    return ", ".join(labels) + more
