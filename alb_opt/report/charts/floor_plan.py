"""The line from above: the way of the workpiece, and where each worker stands with which tasks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from alb_opt.core.phrases import counted
from alb_opt.core.units import brief
from alb_opt.drawing.axes import notice
from alb_opt.drawing.lettering import clipped, text_width
from alb_opt.drawing.marks import CHART_WIDTH, Box, Drawing, Group, Label, Shape, Stroke
from alb_opt.drawing.palette import ALERT, FAINT, GRID, INK, MUTED, PAPER, station_colour
from alb_opt.report.balance import Balance
from alb_opt.report.charts.blocks import place_data, place_tooltip
from alb_opt.report.charts.floor_parts import BELT, HEAD, arrow, belt, bench, bench_height, vacancy, worker
from alb_opt.report.workplace import Step, Workplace

TITLE = "Floor plan"
MOST_STATIONS = 100
NAMED_PER_ROW, UNNAMED_PER_ROW = 7, 8
WIDEST_PITCH = 230
MOST_COPIES_DRAWN = 5
LEFT, RIGHT = 56, 76
AISLE = 84
"""Between the belts of a U."""


def can_draw_floor(balance: Balance) -> bool:
    return len(balance.tasks) <= MOST_STATIONS


def floor_drawings(balance: Balance) -> list[Drawing]:
    """One drawing for each stretch of the line."""
    count = len(balance.tasks)
    if not count:
        return [notice(TITLE, "There is no balance to show.")]
    if not can_draw_floor(balance):
        return [notice(TITLE, f"{counted(count, 'station')} are too many for a floor plan.")]
    most_per_row = NAMED_PER_ROW if balance.has_names else UNNAMED_PER_ROW
    per_row = math.ceil(count / math.ceil(count / most_per_row))
    pitch = min((CHART_WIDTH - LEFT - RIGHT) / per_row, WIDEST_PITCH)
    left = LEFT + (CHART_WIDTH - LEFT - RIGHT - per_row * pitch) / 2
    draw = {"u": _u, "two-sided": _both_sides, "shared": _both_sides}.get(balance.question.shape, _single_file)
    rows = [balance.workplaces_at[first : first + per_row] for first in range(0, count, per_row)]
    stretches = [draw(_Stretch(balance, stations, left, pitch)) for stations in rows]
    return [_whole_u(balance), *stretches] if len(rows) > 1 and draw is _u else stretches


def _whole_u(balance: Balance) -> Drawing:
    """A U that is cut into stretches no longer looks like one, so it is first shown small and whole."""
    entry, back, drawing = 24, 100, Drawing(TITLE, height=124)
    stretch = _Stretch(balance, balance.workplaces_at, LEFT, (CHART_WIDTH - LEFT - RIGHT) / len(balance.tasks))
    drawing.add(_bend(stretch, entry, back))
    drawing.add(*stretch.track(entry, ends=("In", "")), *stretch.track(back, outwards=False, ends=("Out", "")))
    for (place,), x, width in stretch.columns(gap=0.35 * stretch.pitch):
        colour, middle = station_colour(place.station), (entry + back) / 2
        shapes: list[Shape] = []
        for y in [y for leg, y in (("entry", entry), ("exit", back)) if any(step.leg == leg for step in place.steps)]:
            edge = ALERT if place.overrun else MUTED
            shapes += [Stroke([(x, middle), (x, y)], FAINT), Box(x - width / 2, y - 12, width, 24, colour, edge, 1, 3)]
        if text_width(place.label, 11) < stretch.pitch:
            shapes += [Box(x - width / 2, middle - 8, width, 16, PAPER), Label(x, middle, place.label, 11, bold=True)]
        drawing.add(Group(shapes, place_tooltip(place)))
    return drawing


def _bend(stretch: "_Stretch", entry: float, back: float) -> Stroke:
    radius, turns = (back - entry) / 2, [math.pi * part / 24 for part in range(25)]
    centre = stretch.right + 8, entry + radius
    return belt([(centre[0] + radius * math.sin(turn), centre[1] - radius * math.cos(turn)) for turn in turns])


@dataclass(frozen=True)
class _Stretch:
    balance: Balance
    stations: Sequence[Sequence[Workplace]]
    left: float
    pitch: float

    @property
    def right(self) -> float:
        return self.left + self.pitch * len(self.stations)

    @property
    def before(self) -> str | None:
        """The label of the station before this stretch, if there is one."""
        number = self.stations[0][0].station - 1
        return self.balance.label(number) if number else None

    @property
    def after(self) -> str | None:
        number = self.stations[-1][0].station + 1
        return self.balance.label(number) if number <= len(self.balance.tasks) else None

    def columns(self, gap: float = 10) -> Iterator[tuple[Sequence[Workplace], float, float]]:
        """Each station with its middle and the width of its benches."""
        for column, places in enumerate(self.stations):
            yield places, self.left + self.pitch * (column + 0.5), self.pitch - gap

    def track(self, y: float, *, outwards: bool = True, ends: tuple[str, str] = ("In", "Out")) -> Iterator[Shape]:
        """A belt along the stretch, with where it comes from and goes to. A blank end is left open for a bend."""
        yield belt([(self.left - 14, y), (self.right + 14, y)])
        for column in range(0, len(self.stations) + 1, 1 if self.pitch > 30 else len(self.stations)):
            yield arrow(self.left + self.pitch * column, y, 1 if outwards else -1)
        towards = ("from", "to") if outwards else ("to", "from")
        sides = ((self.before, self.left - 18), (self.after, self.right + 18))
        for (other, x), word, end, is_left in zip(sides, towards, ends, (True, False), strict=True):
            lines = [word, clipped(other, 36, 11)] if other else [end] if end else []
            for row, text in enumerate(lines):
                level = y + 12 * row - 6 * (len(lines) - 1)
                yield Label(x, level, text, 11, MUTED if other else INK, "end" if is_left else "start", not other)


def _u(stretch: _Stretch) -> Drawing:
    """The workers stand inside. One who has tasks on both legs crosses the aisle."""

    def on_leg(place: Workplace, leg: str) -> list[Step]:
        return [step for step in place.steps if step.leg == leg]

    above, below = (max(bench_height(on_leg(place, leg)) for (place,) in stretch.stations) for leg in ("entry", "exit"))
    entry = 10 + above + BELT / 2 + 3
    back = entry + AISLE + BELT
    drawing = Drawing(TITLE, height=back + BELT / 2 + below + 14)
    if not stretch.after:
        drawing.add(_bend(stretch, entry, back))
    drawing.add(*stretch.track(entry, ends=("In", "")), *stretch.track(back, outwards=False, ends=("Out", "")))
    for (place,), x, width in stretch.columns():
        shapes: list[Shape] = [Box(x - width / 2, 6, width, drawing.height - 12, None)]
        middle, stand = (entry + back) / 2, x - width / 2 + 18
        for leg, y, side in (("entry", entry, -1), ("exit", back, 1)):
            if steps := on_leg(place, leg):
                height = bench_height(steps)
                top = y + side * (BELT / 2 + 3) - (height if side < 0 else 0)
                title = f"{place.label} · {leg}"
                shapes.append(Stroke([(stand, middle), (stand, y - side * BELT / 2)], MUTED, 1.5, dashed=True))
                shapes += bench(stretch.balance, place, steps, Box(x - width / 2, top, width, height, None), title)
        shapes += worker(stand, middle, place)
        colour, room = ALERT if place.overrun else MUTED, width - 30
        name = place.name if text_width(place.name, 12.6) <= room else place.label
        shapes += [
            Label(stand + 17, middle - 7, clipped(name, room, 12), 12, anchor="start", bold=True),
            Label(stand + 17, middle + 8, clipped(_against(place), room, 11), 11, colour, "start"),
        ]
        drawing.add(Group(shapes, place_tooltip(place), place_data(place)))
    return drawing


def _against(place: Workplace) -> str:
    has = (f"{place.copies} × " if place.copies > 1 else "") + brief(place.shown_cycle_time)
    return f"{brief(place.load)} of {has}"


def _both_sides(stretch: _Stretch) -> Drawing:
    """Seen along the flow, the left is at the top. Workers without a side take the two in turn."""

    def on_side(places: Sequence[Workplace], side: int) -> list[Workplace]:
        working = [place for place in places if place.steps]
        if stretch.balance.question.shape == "two-sided":
            return [place for place in working if (place.worker == "L") == (side < 0)]
        return working[side > 0 :: 2]

    def depth(side: int) -> float:
        return max(sum(bench_height(p.steps) + 4 for p in on_side(places, side)) for places in stretch.stations)

    reach, is_sided = 48, stretch.balance.question.shape == "two-sided"
    y = 8 + max(depth(-1), HEAD + 4) + reach
    drawing = Drawing(TITLE, height=y + reach + max(depth(1), HEAD + 4) + 8)
    drawing.add(*stretch.track(y))
    for places, x, width in stretch.columns():
        drawing.add(*_workpiece(x, y, min(width - 24, 96), places[0].station_name))
        for side in (-1, 1):
            edge, working = y + side * reach, on_side(places, side)
            if is_sided and not working:
                area = Box(x - width / 2, edge - (HEAD if side < 0 else 0), width, HEAD, None)
                where = {"station": places[0].station, "worker": "L" if side < 0 else "R"}
                drawing.add(Group(vacancy(area, "no worker"), "", where))
            for turn, place in enumerate(working):
                height = bench_height(place.steps)
                area = Box(x - width / 2, edge - (height if side < 0 else 0), width, height, None)
                stand = x + min(30, width / len(working)) * (turn - (len(working) - 1) / 2)
                shapes = bench(stretch.balance, place, place.steps, area, place.role.capitalize())
                shapes += worker(stand, y + side * 31, place)
                drawing.add(Group(shapes, place_tooltip(place), place_data(place)))
                edge += side * (height + 4)
    return drawing


def _workpiece(x: float, y: float, width: float, name: str) -> list[Shape]:
    box = Box(x - width / 2, y - 14, width, 28, PAPER, INK, 1.2, 6)
    return [box, Label(x, y, clipped(name, width - 8, 12), 12, bold=True)]


def _single_file(stretch: _Stretch) -> Drawing:
    """The belt forks before a station's copies, which take the workpieces in turn, and joins again after them."""
    lane = 34
    lanes = min(MOST_COPIES_DRAWN, max(place.copies for (place,) in stretch.stations))
    y = 10 + max(bench_height(place.steps) for (place,) in stretch.stations) + 20
    drawing = Drawing(TITLE, height=y + lane * (lanes - 1) + 46)
    drawing.add(*stretch.track(y))
    for (place,), x, width in stretch.columns():
        height, drawn, half = bench_height(place.steps), min(place.copies, lanes), stretch.pitch / 2 - 12
        shapes: list[Shape] = [Box(x - width / 2, 6, width, drawing.height - 12, None)]
        area = Box(x - width / 2, y - 20 - height, width, height, None)
        shapes += bench(stretch.balance, place, place.steps, area, place.name)
        for copy in range(1, drawn):
            level = y + lane * copy
            shapes.append(Stroke([(x - half, y), (x - half, level), (x + half, level), (x + half, y)], GRID, 7))
        for copy in range(drawn):
            level, room = y + lane * copy, min(2 * half - 16, 120)
            is_rest = copy == drawn - 1 and place.copies > drawn
            text = f"{drawn} to {place.copies}" if is_rest else f"Copy {copy + 1}"
            if place.copies > 1:
                shapes.append(Box(x - room / 2, level - 14, room, 28, PAPER, FAINT, 1, 6))
                shapes.append(Label(x - room / 2 + 30, level, clipped(text, room - 31, 11), 11, anchor="start"))
            shapes += worker(x - room / 2 + 15 if place.copies > 1 else x, level, place)
        colour = ALERT if place.overrun else MUTED
        shapes.append(Label(x, y + lane * (drawn - 1) + 28, clipped(_against(place), width, 11), 11, colour))
        drawing.add(Group(shapes, place_tooltip(place), place_data(place)))
    return drawing
