from fractions import Fraction

import pytest

from alb_opt import Line, Task
from alb_opt.drawing.palette import ALERT
from tests.support.drawn import SVG, frame, groups, long_line, solved, station_chart, texts

LINE = Line.from_dicts({"a": 6, "b": 3, "c": 4, "d": 0}, {"b": ["a"]})


def test_tasks_sit_in_their_column_with_heights_in_proportion_to_their_times():
    svg = station_chart(LINE, [["a", "b"], ["c", "d"]], 10)
    assert {number: set(groups(column, "task")) for number, column in groups(svg, "station").items()} == {
        "1": {"a", "b"},
        "2": {"c", "d"},
    }
    (_, top_of_a, _, a), (_, top_of_b, _, b), (*_, d) = (frame(groups(svg, "task")[task]) for task in "abd")
    assert a == pytest.approx(2 * b, abs=0.02)
    assert top_of_b + b == pytest.approx(top_of_a, abs=0.02)
    assert d > 0, "a task of no time can still be dragged"
    assert ALERT not in svg


def test_a_full_station_reaches_the_takt_line():
    svg = station_chart(LINE, [["a", "c"], ["b", "d"]], 10)
    takt = next(row for row in svg.splitlines() if "dasharray" in row)
    assert float(takt.split(",")[1].split()[0]) == pytest.approx(frame(groups(svg, "task")["c"])[1], abs=0.02)


def test_the_chart_suits_a_strict_content_security_policy():
    svg = station_chart(LINE, [["a", "b"], ["c", "d"]], 10)
    assert "style" not in svg
    assert " width" not in svg.partition(">")[0], "it scales by its viewBox"


def test_an_overload_is_marked_with_its_size():
    columns = groups(station_chart(LINE, [["a", "b", "c"], ["d"]], 10), "station")
    assert "+3" in texts(columns["1"])
    assert columns["1"].find(f"{SVG}title").text == "Station 1 · load 13 · 3 over"
    assert columns["2"].find(f"{SVG}title").text == "Station 2 · load 0 · idle 10"


def test_a_broken_precedence_marks_both_tasks_and_unknown_or_missing_tasks_do_no_harm():
    svg = station_chart(LINE, [["b", "ghost"], [], ["a", "c"]], 10)
    marked = {task for task, group in groups(svg, "task").items() if group.find(f"{SVG}rect").get("stroke") == ALERT}
    assert marked == {"a", "b"}
    assert list(groups(svg, "station")) == ["1", "2", "3"]


def test_a_cycle_time_rounded_to_a_float_shows_no_overload():
    line, result = solved(Line([Task("a", Fraction(1, 3))]), stations=1)
    assert ALERT not in station_chart(line, result.stations, result.cycle_time, result.question)


def test_300_tasks_wrap_into_rows_and_nearly_all_keep_a_label():
    line, result = solved(long_line(300), cycle_time=120)
    tasks = groups(station_chart(line, result.stations, 120), "task")
    assert tasks.keys() == line.by_id.keys()
    assert min(frame(group)[2] for group in tasks.values()) >= 25
    assert sum(texts(group) == [task] for task, group in tasks.items()) >= 290


def test_10000_tasks_become_a_small_silhouette_that_still_shows_one_overload():
    line = Line(Task(task, 7 if task == 4321 else 5) for task in range(10_000))
    svg = station_chart(line, [[str(task), str(task + 1)] for task in range(0, 10_000, 2)], 10)
    assert len(svg) < 60_000
    assert svg.count(f'fill="{ALERT}"') == 1
