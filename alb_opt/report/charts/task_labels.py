"""The words on a task's block in the station chart: as many as the block has room for."""

from collections.abc import Iterator

from alb_opt.drawing.lettering import clipped, text_width, wrapped
from alb_opt.drawing.marks import Box, Label

SMALLEST, LARGEST = 7.0, 11.0
BOLD = 1.05
"""How much wider bold letters are."""
TIME_INK = "#3f4c59"


def task_labels(box: Box, task: str, name: str, time: str) -> list[Label]:
    size = min(LARGEST, box.height)
    if size < SMALLEST:
        return []
    if box.width >= 76:
        return list(_wide_labels(box, task, name, time, size))
    return _narrow_labels(box, task, name, size)


def _wide_labels(box: Box, task: str, name: str, time: str, size: float) -> Iterator[Label]:
    """The id in bold, then the name. The time goes on the right, if that costs the name nothing."""
    if not name and task.isdigit() and text_width(f"Task {task}{time}", size) <= box.width - 16:
        task = f"Task {task}"
    task = clipped(task, (box.width - 10) / BOLD, size)
    indent = 9 + BOLD * text_width(task, size)
    room, time_room = box.width - indent - 4, text_width(time, size) + 6
    middle, most_lines = box.y + box.height / 2, max(1, int(box.height // (size + 1)))
    lines = wrapped(name, room - time_room, size, most_lines)
    if room >= time_room - 4 and lines == wrapped(name, room - time_room, size, 99) and "…" not in "".join(lines):
        yield Label(box.x + box.width - 5, middle, time, size, TIME_INK, "end")
    elif most_lines > 1 and room < 60:
        yield from _narrow_labels(box, task, name, size)
        return
    else:
        lines = wrapped(name, room, size, most_lines)
    top = middle - (size + 1) * max(0, len(lines) - 1) / 2
    yield Label(box.x + 5, top, task, size, anchor="start", bold=True)
    for row, line in enumerate(lines):
        yield Label(box.x + indent, top + (size + 1) * row, line, size, anchor="start")


def _narrow_labels(box: Box, task: str, name: str, size: float) -> list[Label]:
    """The id above the name, if there is room for a name. A long id stands upright, or shrinks."""
    x, y = box.x + box.width / 2, box.y + box.height / 2
    needed = BOLD * text_width(task, size)
    if needed > box.width - 2 and box.height > box.width + 4:
        return [Label(x, y, clipped(task, box.height - 4, 10), 10, upright=True)]
    size = max(SMALLEST, min(size, size * (box.width - 2) / needed))
    room = int((box.height - size - 2) // 10) if box.width >= 44 else 0
    lines = wrapped(name, box.width - 4, 9, room) if room > 0 else []
    top = y - 5 * len(lines)
    return [
        Label(x, top, clipped(task, box.width - 2, size), size, bold=box.width >= 44),
        *(Label(x, top + 1 + 10 * row, line, 9) for row, line in enumerate(lines, 1)),
    ]
