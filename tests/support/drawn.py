"""Results to draw, and ways to read a chart back."""

import random
from xml.etree import ElementTree

import alb_opt
from alb_opt import Line, Task
from alb_opt.assembly_plans.report.convergence import dual_drawing
from alb_opt.drawing.marks import stacked
from alb_opt.drawing.svg import to_svg
from alb_opt.formats.examples import example_path
from alb_opt.report.balance import Balance
from alb_opt.report.charts.model_chart import model_drawings
from alb_opt.report.charts.precedence_chart import precedence_drawings
from alb_opt.report.charts.station_chart import station_drawings

SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = ("=1+1", "<script>alert(1)</script>", "$x^$", "a\x01b", "<r>&</r>", "Summary!A1", "{{ 7 * 7 }}", 'é"漢')


def solved(line, **options):
    """A line, or the name of an example, with a quick result."""
    line = alb_opt.read(example_path(line)) if isinstance(line, str) else line
    return line, alb_opt.solve(line, method="rpw", threads=1, **options)


def awkward_line():
    """A chain in which every id, name, zone and model is text that some format would like to run."""
    tasks = [
        Task(text, None, AWKWARD[:place][-1:], name=text, zone="=zone", station=1, model_times={"=A1": 4, "<i>": 6})
        for place, text in enumerate(AWKWARD)
    ]
    return Line(tasks, name="</title><script>", demands={"=A1": 1, "<i>": 1})


def long_line(size, reach=15):
    rng = random.Random(size)
    return Line(
        Task(task, rng.randint(5, 60), [rng.randrange(max(0, task - reach), task) for _ in range(2 if task else 0)])
        for task in range(size)
    )


def groups(svg, key):
    """The elements that carry `data-KEY`, by its value."""
    root = ElementTree.fromstring(svg) if isinstance(svg, str | bytes) else svg
    return {node.get(f"data-{key}"): node for node in root.iter() if node.get(f"data-{key}") is not None}


def texts(svg):
    root = ElementTree.fromstring(svg) if isinstance(svg, str | bytes) else svg
    return [node.text for node in root.iter(f"{SVG}text")]


def frame(group):
    """The x, y, width and height of a group's first rectangle."""
    return tuple(float(group.find(f"{SVG}rect").get(name)) for name in ("x", "y", "width", "height"))


def station_chart(line, stations, cycle_time=None, question=None):
    return to_svg(stacked(station_drawings(Balance.of(line, stations, cycle_time, question))))


def model_chart(line, stations, cycle_time=None, question=None):
    return to_svg(stacked(model_drawings(Balance.of(line, stations, cycle_time, question))))


def precedence_chart(line, stations=(), question=None):
    return to_svg(stacked(precedence_drawings(Balance.of(line, stations, question=question))))


def dual_chart(result):
    return to_svg(dual_drawing(result))
