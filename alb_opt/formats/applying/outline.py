"""A project planner's outline, whose summary rows only add up the tasks under them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from alb_opt.core.errors import InputError
from alb_opt.core.line import MAX_ARCS
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import folded

_OUTLINE_NUMBER = pattern(r"\w{1,9}(\.\d{1,9}){0,20}\.?")
_DEEPEST = 50


def is_level(cell: str) -> bool:
    """Such as 2, or the outline number 1.2."""
    return _OUTLINE_NUMBER.fullmatch(cell) is not None and cell.rstrip(".")[-1].isdecimal()


def summaries(cells: Sequence[str]) -> dict[int, list[int]]:
    """By the place of each summary among the cells, those of the rows under it that are no summaries themselves."""
    rows = [row for row, cell in enumerate(cells) if is_level(cell)]
    paths = [folded(cells[row]).rstrip(".").removesuffix(".0").split(".") for row in rows]
    is_dotted = any(len(path) > 1 for path in paths)
    if not is_dotted:
        levels = [int(path[0]) if path[0].isdecimal() else _DEEPEST for path in paths]
        if not levels or max(levels) >= _DEEPEST or levels == sorted(set(levels)):
            return {}  # Rising all the way, these only count the rows.
        if any(lower > upper + 1 for upper, lower in pairwise(levels)):
            return {}
        paths = [[""] * level for level in levels]

    def is_under(place: int, upper: int) -> bool:
        return len(paths[place]) > len(paths[upper]) and paths[place][: len(paths[upper])] == paths[upper]

    leaves: dict[int, list[int]] = {}
    open_summaries: list[int] = []
    for place, row in enumerate(rows):
        open_summaries = [upper for upper in open_summaries if is_under(place, upper)]
        if place + 1 < len(rows) and is_under(place + 1, place):
            open_summaries.append(place)
            continue
        for upper in open_summaries:
            leaves.setdefault(rows[upper], []).append(row)
    return leaves


def passed_down(before: Mapping[str, Sequence[str]], members: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """The predecessors of each task, where a link to or from a summary binds each of its `members`."""
    passed: dict[str, list[str]] = {task: [] for task in before}
    arcs = 0
    for task, links in before.items():
        for link in links:
            earlier, later = members.get(link, [link]), members.get(task, [task])
            arcs += len(earlier) * len(later)
            if arcs > MAX_ARCS:
                raise InputError(f"the line has more than {MAX_ARCS:,} precedences, which is the limit")
            # A task that names its own summary only starts with it.
            if link not in members or not set(later) <= set(earlier):
                for member in later:
                    passed[member] += earlier
    return passed
