"""The precedence diagram, coloured by station. A long line is cut into panels that each fit a page."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from alb_opt.core.phrases import counted
from alb_opt.core.precedence import Precedence
from alb_opt.core.units import brief
from alb_opt.drawing.axes import MARGIN, Axes, legend
from alb_opt.drawing.lettering import clipped, text_width, wrapped
from alb_opt.drawing.marks import CHART_WIDTH, Area, Box, Drawing, Group, Label, Shape, Stroke
from alb_opt.drawing.palette import ALERT, BLUE, FAINT, GRID, INK, MUTED, PAPER, blend, station_colour
from alb_opt.report.balance import Balance
from alb_opt.report.charts.layering import Layering, Slot, direct_predecessors

TITLE = "Precedence diagram, coloured by station"
MOST_TASKS = 500
MOST_PER_PANEL = 110
MOST_ARCS_PER_PANEL = 170
MOST_ROWS = 12
MOST_NAMED_ROWS = 8
NAMED_NODE, UNNAMED_NODE = (92.0, 56.0), (56.0, 30.0)
WIDEST, TALLEST = 1240, 620
COLUMN_GAP, ROW_GAP, LANE = 24, 10, 7
ARROW = 6
ARC = "#7d8996"
MOST_CELLS = 50


def precedence_drawings(balance: Balance) -> list[Drawing]:
    """Arcs that others imply are left out. Predecessors from an earlier panel are named in a pale box."""
    tasks = balance.line.tasks
    if len(tasks) > MOST_TASKS:
        return [precedence_map(balance)]
    index = {task.id: place for place, task in enumerate(tasks)}
    precedence = Precedence([[index[before] for before in task.predecessors] for task in tasks])
    direct = zip(tasks, direct_predecessors(precedence), strict=True)
    before = {task.id: [tasks[earlier].id for earlier in found] for task, found in direct}
    order = [tasks[place].id for place in precedence.order_by([balance.turn_of.get(task, 0) for task in index])]
    panels = list(_panels(balance, order, before))
    if len(panels) == 1:
        return [panels[0].drawing("", panels[0].roomiest_node())]
    size = min((panel.roomiest_node() for panel in panels), key=lambda size: size[::-1])
    return [
        panel.drawing(f"Part {number} of {len(panels)}{panel.stations()}", size)
        for number, panel in enumerate(panels, 1)
    ]


def _panels(balance: Balance, tasks: Sequence[str], before: Mapping[str, Sequence[str]]) -> Iterator["_Panel"]:
    """Each takes as many tasks as fit, but ends with a station if one ends near there, and leaves no tiny rest."""

    def too_many(count: int) -> bool:
        return not _Panel(balance, tasks[:count], before).fits()

    while len(tasks) > 1 and (len(tasks) > MOST_PER_PANEL or too_many(len(tasks))):
        count = max(1, bisect_left(range(1, min(len(tasks), MOST_PER_PANEL)), True, key=too_many))
        count = min(count, math.ceil(0.6 * len(tasks)))
        stations = [balance.turn_of.get(task) for task in tasks[: count + 1]]
        count = next((cut for cut in range(count, count // 2, -1) if stations[cut - 1] != stations[cut]), count)
        yield _Panel(balance, tasks[:count], before)
        tasks = tasks[count:]
    yield _Panel(balance, tasks, before)


def _where(balance: Balance, task: str) -> str:
    """Such as S3, S3L or ST03. On a U, an arrow says which way the task's leg runs."""
    if (place := balance.workplace_of.get(task)) is None:
        return ""
    leg = "←" if balance.turn_of[task] > len(balance.tasks) else ""
    return f"{'S' if place.label.isdigit() else ''}{place.tag}{leg}"


class _Panel:
    """A node is a task's id, or the tuple of a task's predecessors in earlier panels."""

    def __init__(self, balance: Balance, tasks: Sequence[str], before: Mapping[str, Sequence[str]]) -> None:
        self.balance, self.tasks = balance, tasks
        numbers: dict[str | tuple[str, ...], int] = {}
        predecessors: list[list[int]] = []
        for task in tasks:
            earlier = [numbers[other] for other in before[task] if other in numbers]
            if outside := tuple(sorted(other for other in before[task] if other not in numbers)):
                if outside not in numbers:
                    numbers[outside] = len(predecessors)
                    predecessors.append([])
                earlier.append(numbers[outside])
            numbers[task] = len(predecessors)
            predecessors.append(earlier)
        self.nodes = list(numbers)
        self.graph = Precedence(predecessors)
        self.layering = Layering(self.graph, MOST_NAMED_ROWS if balance.has_names else MOST_ROWS)
        least_width, self.height = NAMED_NODE if balance.has_names else UNNAMED_NODE
        self.width = min(max(least_width, *(text_width(task, 11) + 10 for task in tasks)), 110)

    def roomiest_node(self) -> tuple[float, float]:
        """Every node has its name and time. A larger one, if there is room, cuts fewer names short."""
        room = WIDEST / len(self.layering.columns) - COLUMN_GAP
        for width, height in ((132, 66), (112, 66), (104, 56)) if self.balance.has_names else ((72, 38),):
            if max(width, self.width) <= room and self._depth(height) <= TALLEST:
                return max(width, self.width), height
        return self.width, self.height

    def _sizes(self, height: float) -> dict[Slot, float]:
        return {slot: height + ROW_GAP if self.layering.is_node(slot) else LANE for slot in self.layering.left}

    def _depth(self, height: float) -> float:
        sizes = self._sizes(height)
        return max(sum(sizes[slot] for slot in column) for column in self.layering.columns)

    def fits(self) -> bool:
        return (
            len(self.graph.arcs) <= MOST_ARCS_PER_PANEL
            and len(self.layering.columns) * (self.width + COLUMN_GAP) <= WIDEST
            and self._depth(self.height) <= TALLEST
        )

    def stations(self) -> str:
        numbers = sorted({self.balance.station_of.get(task, 0) for task in self.tasks} - {0})
        if len(numbers) > 1:
            return f": stations {self.balance.label(numbers[0])} to {self.balance.label(numbers[-1])}"
        return f": station {self.balance.label(numbers[0])}" if numbers else ""

    def drawing(self, name: str, node_size: tuple[float, float]) -> Drawing:
        self.width, self.height = max(self.width, node_size[0]), node_size[1]
        layering, count = self.layering, len(self.layering.columns)
        layering.untangle()
        top = 38 if name else 8
        y = {slot: top + centre for slot, centre in layering.heights(self._sizes(self.height)).items()}
        snug, airy = (count * (self.width + gap) - gap + 2 * MARGIN for gap in (COLUMN_GAP, 1.6 * COLUMN_GAP))
        width = max(CHART_WIDTH, snug, min(airy, WIDEST))
        pitch = min((width - 2 * MARGIN - self.width) / max(1, count - 1), self.width + 90)
        first = (width - pitch * (count - 1) - self.width) / 2
        boxes = {slot: Box(first + pitch * slot.column, y[slot], self.width, self.height, None) for slot in y}
        drawing = Drawing(TITLE, width, max(y.values()) + self.height / 2 + 12)
        if name:
            drawing.add(Label(MARGIN, 18, name, 14, anchor="start", bold=True))
        drawing.add(*self._arcs(boxes))
        for node, column in enumerate(layering.column_of):
            drawing.add(self._node(self.nodes[node], boxes[Slot(node, column)]))
        return drawing

    def _arcs(self, boxes: Mapping[Slot, Box]) -> Iterator[Shape]:
        for slot, box in boxes.items():
            is_node = self.layering.is_node(slot)
            for source in self.layering.left[slot]:
                points = [(boxes[source].x + self.width, boxes[source].y), (box.x - ARROW * is_node, box.y)]
                colour = ALERT if is_node and self._runs_backwards(source.node, slot.node) else ARC
                yield Stroke(points if is_node else [*points, (box.x + self.width, box.y)], colour, curved=True)
            if is_node and self.layering.left[slot]:
                yield Area([(box.x, box.y), (box.x - ARROW, box.y - 3), (box.x - ARROW, box.y + 3)], ARC)

    def _runs_backwards(self, earlier: int, later: int) -> bool:
        turns = [self.balance.turn_of.get(str(self.nodes[node])) for node in (earlier, later)]
        return bool(turns[0] and turns[1] and turns[0] > turns[1])

    def _node(self, node: str | tuple[str, ...], place: Box) -> Group:
        """`place.y` is the node's centre."""
        x, top = place.x + self.width / 2, place.y - self.height / 2
        room = self.width - 6
        if isinstance(node, tuple):
            lines = [*node] if len(node) <= 2 else [node[0], f"+{len(node) - 1}"]
            box = Box(place.x, place.y - 12, self.width, 24, PAPER, FAINT, 0.7, 12)
            labels = [
                Label(x, place.y + 10 * row - 5 * (len(lines) - 1), clipped(line, room, 9), 9, MUTED)
                for row, line in enumerate(lines)
            ]
            return Group([box, *labels], f"From an earlier part: {', '.join(node)}")
        station = self.balance.station_of.get(node)
        fill = station_colour(station) if station else GRID
        where, time = _where(self.balance, node), brief(self.balance.times.mean[node])
        compact = self.height < 36
        size = 9 if compact else 10
        where = clipped(where, room - text_width(f" · {time}", size), size)
        detail = f"{where} · {time}" if where else time
        shapes: list[Shape] = [
            Box(place.x, top, self.width, self.height, fill, blend(fill, INK, 0.35), radius=4),
            Label(x, top + (9 if compact else 12), clipped(node, room, 11), 11 if compact else 12, bold=True),
            Label(x, top + self.height - (7 if compact else 9), clipped(detail, room, 9), size),
        ]
        if self.height > 50:
            lines = wrapped(self.balance.line.by_id[node].name, room, 10, int(self.height - 36) // 10)
            first = place.y + 7 - 5.25 * len(lines)
            shapes += [Label(x, first + 10.5 * row, line, 10) for row, line in enumerate(lines)]
        return Group(shapes, self.balance.describe(node), {"task": node})


def precedence_map(balance: Balance) -> Drawing:
    """By station, or by place in a workable order if some task has no station."""
    line = balance.line
    place, unit = balance.station_of, "station"
    if len(place) < len(line.tasks):
        place, unit = {task: number for number, task in enumerate(line.workable_order, 1)}, "place"
    last = max(place.values())
    size = math.ceil(last / MOST_CELLS)
    cell = {task: (number - 1) // size for task, number in place.items()}
    counts = Counter((cell[before], cell[task.id]) for task in line.tasks for before in task.predecessors)
    most = max(counts.values(), default=1)

    def shade(count: int) -> str:
        return blend(PAPER, BLUE, 0.15 + 0.85 * math.sqrt(count / most))

    def span(index: int) -> tuple[float, float]:
        return index * size + 0.5, min((index + 1) * size, last) + 0.5

    drawing = Drawing("Precedences counted between stretches of the line", height=480)
    axes = Axes.filling(drawing, (0.5, last + 0.5), (0.5, last + 0.5))
    axes.y_axis(f"The later task's {unit}", whole=True)
    for (earlier, later), count in sorted(counts.items()):
        box = axes.box(span(earlier), span(later), shade(count), PAPER, 0.5)
        drawing.add(Group([box], counted(count, "precedence")))
    axes.x_axis(f"The earlier task's {unit}", whole=True)
    steps = sorted({1, max(1, most // 4), most})
    legend(drawing, [(counted(count, "precedence"), shade(count)) for count in steps], axes.left)
    return drawing
