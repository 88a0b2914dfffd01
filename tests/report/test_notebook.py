"""What a notebook gets of a result: a frame, a short repr, and a table with the chart."""

import sys

import pytest

import alb_opt
from alb_opt import Line, Result, Task
from alb_opt.core.notes import warning

HOSTILE = "<img src=x onerror=alert(1)>"
LINE = Line(
    [
        Task(HOSTILE, 4, name="<script>", station=1),
        Task("b", 5, [HOSTILE]),
        Task("c", 3, [HOSTILE], station=2),
        Task("d", 6, ["b", "c"], station=2),
    ],
    time_unit="s",
    station_labels={1: "<i>1", 2: "<i>2"},
    notes=[warning("<u>doubt")],
)
SHAPES = {
    "straight": ({}, None),
    "u": ({"layout": "u"}, "leg"),
    "two-sided": ({"layout": "two-sided"}, "worker"),
    "shared": ({"workers_per_station": 2}, "worker"),
    "parallel": ({"parallel": 2}, "copies"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_has_its_frame_and_its_display(shape):
    options, column = SHAPES[shape]
    result = alb_opt.solve(LINE, cycle_time=10, threads=1, **options)
    frame = result.to_frame()
    assert sorted(frame.task) == sorted(LINE.by_id)
    assert frame.groupby("station").time.sum().tolist() == [station.load for station in result.stations]
    assert (frame.end - frame.start).tolist() == frame.time.tolist()
    assert {"leg", "worker", "copies"} & set(frame) == {column} - {None}
    assert frame.set_index("task").today.isna().to_dict() == {HOSTILE: False, "b": True, "c": False, "d": False}
    page = result._repr_html_()
    assert "<svg" in page and "<table" in page and "&lt;img" in page and "&lt;i&gt;1" in page
    assert not any(markup in page for markup in ("<img", "<script", "<i>", "<u>"))


def test_a_result_that_was_read_back_shows_what_it_holds():
    stored = alb_opt.solve(LINE, cycle_time=18).to_dict()
    assert "<svg" in Result.from_dict(stored)._repr_html_()
    result = Result.from_dict({key: value for key, value in stored.items() if key != "line"})
    assert list(result.to_frame()) == ["task", "station", "label"]
    assert "<table" in result._repr_html_() and "<svg" not in result._repr_html_()


def test_without_a_balance_the_frame_is_empty_and_the_display_says_why():
    result = alb_opt.solve(LINE, cycle_time=2)
    assert result.to_frame().empty and "No balance exists" in result._repr_html_()
    assert repr(result) == "<Result infeasible>"


def test_the_repr_is_one_short_line_and_str_has_the_warnings():
    result = alb_opt.solve(LINE, cycle_time=9)
    assert repr(result) == "<Result optimal: 2 stations, cycle time 9 s, lower bound 2>"
    assert "warning: <u>doubt" in str(result) and "<i>2" in str(result)


def test_pandas_stays_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    result = alb_opt.solve(LINE, cycle_time=18)
    assert "<table" in result._repr_html_()
    with pytest.raises(ImportError, match="pip install pandas"):
        result.to_frame()


def test_a_sweep_is_shown_as_its_staircase():
    page = alb_opt.sweep(LINE, cycle_time=(9, 18))._repr_html_()
    assert 'data-step="2"' in page and "9 s" in page and "<u>" not in page


def test_the_display_counts_extra_workers_as_the_report_does():
    line = Line([Task("a", 95), Task("b", 37)], time_unit="s")
    page = alb_opt.solve(line, cycle_time=60, extra_workers=True)._repr_html_()
    assert "Efficiency per worker 73.3%" in page and "Work content 132 s" in page


def test_an_assessment_has_a_short_repr_and_a_sweep_takes_units():
    assert (
        repr(alb_opt.check(LINE, [list(LINE.by_id)], cycle_time=9))
        == "<Assessment not valid: 1 station, cycle time 9 s>"
    )
    assert alb_opt.sweep(LINE, cycle_time="9 s..0.3 min").cycle_times == (9, 18)
