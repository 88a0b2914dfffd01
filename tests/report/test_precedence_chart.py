import random
from itertools import combinations, pairwise

import networkx
import pytest

from alb_opt import Line, Task
from alb_opt.core.precedence import Precedence
from alb_opt.drawing.marks import Group
from alb_opt.drawing.palette import ALERT, station_colour
from alb_opt.report.balance import Balance
from alb_opt.report.charts.layering import Layering, Slot, direct_predecessors
from alb_opt.report.charts.precedence_chart import WIDEST, precedence_drawings
from tests.support.drawn import SVG, frame, groups, long_line, precedence_chart, solved


def random_graph(seed, size=25):
    rng = random.Random(seed)
    return Precedence([[earlier for earlier in range(task) if rng.random() < 0.15] for task in range(size)])


@pytest.mark.parametrize("seed", range(10))
def test_exactly_the_implied_arcs_are_dropped(seed):
    graph = random_graph(seed)
    expected = networkx.transitive_reduction(networkx.DiGraph(graph.arcs)).edges
    assert set(Precedence(direct_predecessors(graph)).arcs) == set(expected)


@pytest.mark.parametrize("seed", range(10))
def test_the_layout_joins_exactly_the_given_arcs_and_counts_its_crossings(seed):
    graph = random_graph(seed)
    layering = Layering(graph, most_rows=4)
    before = layering.crossings()
    layering.untangle()
    for node, column in enumerate(layering.column_of):
        assert tuple(slot.node for slot in layering.left[Slot(node, column)]) == graph.predecessors[node]
    assert all(sum(map(layering.is_node, column)) <= 4 for column in layering.columns)
    crossings = 0
    for left, right in pairwise(layering.columns):
        arcs = [(row, right.index(other)) for row, slot in enumerate(left) for other in layering.right[slot]]
        crossings += sum((a - c) * (b - d) < 0 for (a, b), (c, d) in combinations(arcs, 2))
    assert layering.crossings() == crossings < before


def test_a_tree_is_drawn_without_crossings():
    rng = random.Random(1)
    layering = Layering(Precedence([[rng.randrange(task)] if task else [] for task in range(40)]), most_rows=40)
    layering.untangle()
    assert layering.crossings() == 0


def test_tasks_have_their_stations_colour_and_number_and_follow_their_predecessors():
    line, result = solved("bowman", cycle_time=20)
    nodes = groups(precedence_chart(line, result.stations), "task")
    for number, station in enumerate(result.stations, 1):
        for task in station.tasks:
            assert nodes[task].find(f"{SVG}rect").get("fill") == station_colour(number)
            assert f"S{number} " in "".join(nodes[task].itertext())
            assert all(frame(nodes[before])[0] < frame(nodes[task])[0] for before in line.by_id[task].predecessors)


def test_an_arc_that_runs_back_along_the_line_is_red():
    line = Line.from_dicts({"a": 1, "b": 1}, {"b": ["a"]})
    assert ALERT in precedence_chart(line, [["b"], ["a"]])
    assert ALERT not in precedence_chart(line, [["a"], ["b"]])


@pytest.mark.parametrize(
    "line",
    [
        long_line(300),
        long_line(300, reach=1),
        Line(Task(task, 1) for task in range(300)),
        Line(Task(task, 1, range(40) if task >= 40 else ()) for task in range(80)),
    ],
    ids=["sparse", "chain", "no arcs", "dense"],
)
def test_a_long_line_is_cut_into_pages_that_show_each_task_once_and_without_overlap(line):
    shown = []
    for panel in precedence_drawings(Balance.of(line, [])):
        nodes = [shape for shape in panel.shapes if isinstance(shape, Group)]
        shown += [node.data["task"] for node in nodes if node.data]
        boxes = [node.shapes[0] for node in nodes]
        assert panel.width <= WIDEST + 32
        assert all(0 <= box.x <= panel.width - box.width and 0 <= box.y <= panel.height - box.height for box in boxes)
        for upper, lower in combinations(sorted(boxes, key=lambda box: box.y), 2):
            assert upper.x != lower.x or upper.y + upper.height < lower.y
    assert sorted(shown) == sorted(line.by_id)


def test_a_huge_line_becomes_a_grid_that_counts_every_arc():
    line = long_line(3_000)
    (drawing,) = precedence_drawings(Balance.of(line, []))
    counts = [int(shape.tooltip.split()[0]) for shape in drawing.shapes if isinstance(shape, Group)]
    assert sum(counts) == sum(len(task.predecessors) for task in line.tasks)
