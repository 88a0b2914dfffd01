"""What paper says of the takt, of limits and of an overloaded line."""

import io
import json
import pickle
import random
import re
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.core.notes import is_saving, saving, warning
from alb_opt.core.result import shown_verdict
from alb_opt.core.units import brief, rounded_down, rounded_up
from alb_opt.drawing.marks import stacked
from alb_opt.drawing.svg import to_svg
from alb_opt.report.balance import Balance
from alb_opt.report.charts.station_chart import station_drawings
from alb_opt.report.measures import measures_of
from alb_opt.saving import render_any

MOWER = alb_opt.read("example:mower")
PLANNED = alb_opt.takt("8 h", 400, utilization="90%", time_unit="s")
THIRDS = Line([Task("a", 493), Task("b", 100, ["a"])], time_unit="s")


def words(line, result, format="html"):
    """What a reader of the file sees."""
    data = render_any(line, result, format)
    if format == "xlsx":
        rows = (row for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet.values)
        return " ".join(str(cell) for row in rows for cell in row if cell is not None)
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]*>", " ", data.decode(), flags=re.DOTALL).split())


@pytest.mark.parametrize("format", ["html", "sheets.html", "svg", "xlsx"])
@pytest.mark.parametrize("shape", [{}, {"layout": "two-sided"}, {"parallel": 2}])
def test_the_takt_and_the_planned_cycle_time_have_their_own_names(format, shape):
    stored = alb_opt.solve(MOWER, cycle_time=PLANNED, time_limit=1, **shape).to_dict()
    assert (stored["question"]["cycle_time"], stored["question"]["takt"]) == (64.8, 72)
    assert not alb_opt.verify(MOWER, stored).problems
    text = words(MOWER, alb_opt.Result.from_dict(stored), format).lower()
    assert "planned cycle time 64.8" in text and set(re.findall(r"takt (?:of )?([\d.]+\d)", text)) == {"72"}


def test_a_planned_cycle_time_is_a_fraction_that_keeps_its_takt():
    assert Fraction(324, 5) == PLANNED and pickle.loads(pickle.dumps(PLANNED)).takt == 72
    assert "Takt 72 s Planned cycle time 64.8 s" in words(MOWER, alb_opt.check(MOWER, cycle_time=PLANNED))


def test_a_frontier_and_a_mix_name_both_too():
    line = Line([Task("a", min=30, max=40), Task("b", min=30, max=36)])
    text = words(line, alb_opt.fuzzy(line, cycle_time=PLANNED))
    assert "within the planned cycle time" in text and "Takt 72" in text and "Takt 64.8" not in text
    line = Line([Task("a", model_times={"A": 70, "B": 20})])
    assert "over the planned cycle time" in words(line, alb_opt.solve(line, cycle_time=PLANNED))


def test_a_cycle_time_that_was_sought_is_no_takt():
    assert "takt" not in words(MOWER, alb_opt.solve(MOWER, stations=4)).lower()


def test_a_chart_of_estimated_times_says_at_which_level():
    line = Line([Task("a", min=3, max=6), Task("b", min=5, max=8)])
    balance = Balance.of_result(line, alb_opt.fuzzy(line, cycle_time=10))
    assert "Time at α = 0" in to_svg(stacked(station_drawings(balance)))


def test_rounding_keeps_its_side():
    rng = random.Random(0)
    for _ in range(2_000):
        time = Fraction(rng.randint(1, 10 ** rng.randint(1, 7)), rng.choice([1, 3, 7, 100, 1_000, 99_991]))
        low, high = Fraction(brief(rounded_down(time))), Fraction(brief(rounded_up(time)))
        assert 0.99 * time <= low <= time <= high <= 1.01 * time


@pytest.mark.parametrize("format", ["html", "svg", "xlsx"])
def test_a_shown_cycle_time_is_one_that_works(format):
    result = alb_opt.solve(THIRDS, workers=4, parallel=3)
    assert "a cycle time of 164.34 s (rounded up)." in shown_verdict(result, "s") and "164.34 s" in repr(result)
    assert "164.34" in words(THIRDS, result, format)
    assert not re.search(r"(?i)cycle time (of )?164\.33?\b", words(THIRDS, result, format))
    given = words(THIRDS, alb_opt.solve(THIRDS, cycle_time="493/3", parallel=3), format)
    assert "164.34" in given and not re.search(r"(?i)(cycle time|of|takt|×) 164\.3\b", given)
    sweep = alb_opt.sweep(THIRDS, cycle_time=(160, 200), parallel=3)
    assert "164.34" in words(THIRDS, sweep, format) and "164.34" in str(sweep)
    assert "No balance exists below a cycle time of 164.3 s." in words(THIRDS, sweep, format)
    assert alb_opt.solve(THIRDS, cycle_time=164.34, parallel=3).objective == 4


def test_an_overloaded_line_is_measured_at_the_pace_that_it_holds():
    judged = alb_opt.check(MOWER, cycle_time=35)
    measures = measures_of(Balance.of(MOWER, judged.stations, question=judged.question))
    assert judged.efficiency == pytest.approx(measures.efficiency) == 342 / (8 * 71)
    assert (measures.idle, measures.pieces_per_hour) == (8 * 71 - 342, 3600 / 71)
    for format in ("html", "xlsx"):
        text = words(MOWER, judged, format)
        assert "122.1" not in text and not re.search(r" -\d", text)


def test_pieces_an_hour_need_the_unit():
    assert "Pieces an hour 50 at the takt" in words(MOWER, alb_opt.solve(MOWER, cycle_time=PLANNED))
    line = Line.from_dicts({"a": 3, "b": 3})
    assert "Pieces" not in words(line, alb_opt.solve(line, cycle_time=4))


def test_a_reason_has_names_and_units_and_paper_has_no_flags():
    result = alb_opt.solve(MOWER, cycle_time=35, minimize="stations")
    assert result.reason == (
        "task '6' (Mount motor) takes 42 s, longer than the cycle time of 35 s; so does task '9' (Bolt on handle)"
    )
    text = words(MOWER, result)
    assert "“Copies of one station, at most: 2” lets a station be built 2 times" in text and "--" not in text
    judged = alb_opt.check(MOWER, alb_opt.solve(MOWER, cycle_time=35, parallel=2), cycle_time=35)
    assert [advice.with_flag for advice in judged.advice] == ["--parallel 2 judges it with its copies."]
    assert "copies were not used" in words(MOWER, judged) and "--" not in words(MOWER, judged)


def test_a_reason_says_when_a_time_is_weighted_by_the_mix():
    tasks = [Task(id, name=name, model_times={"A": 8, "B": 4}, group="g") for id, name in ("aX", "bY")]
    line = Line(tasks, time_unit="min")
    assert "takes 6 min on average over the model mix, longer" in alb_opt.solve(line, cycle_time=5).reason
    assert alb_opt.solve(line, cycle_time=10).conflict == (
        "group 'g' keeps 'a' (X) and 'b' (Y) in one station",
        "the cycle time is 10 min, and on average over the model mix 'a' (X) takes 6 min and 'b' (Y) takes 6 min",
    )


def test_a_narrow_chart_has_more_rows_and_not_smaller_text():
    balance = Balance.of_result(MOWER, alb_opt.solve(MOWER, stations=10))
    rows = station_drawings(balance, width=360)
    svg = to_svg(stacked(rows))
    assert [row.width for row in rows] == [360, 360] and len(re.findall("data-task", svg)) == len(MOWER.tasks)
    assert min(map(float, re.findall(r'font-size="([\d.]+)"', svg))) >= 9


def test_a_workbooks_long_sheet_is_continued_under_the_stations_name():
    line = Line.from_dicts({f"t{j}": 1 for j in range(30)})
    book = openpyxl.load_workbook(io.BytesIO(render_any(line, alb_opt.solve(line, stations=1), "xlsx")))
    sheet = book["Work sheets"]
    tops = [sheet.cell(row + 1, 1).value for row in (0, *(one.id for one in sheet.row_breaks.brk))]
    assert tops == ["Station 1 (page 1 of 2)", "Station 1 (page 2 of 2)"]


def test_a_note_keeps_its_kind_when_it_is_stored_whatever_its_words():
    notes = (warning("odd"), saving("Two fewer."), "A straight line runs past the door.")
    result = replace(alb_opt.solve(alb_opt.read("example:bowman"), cycle_time=20), notes=notes)
    for copy in (
        alb_opt.Result.from_dict(json.loads(json.dumps(result.to_dict()))),
        pickle.loads(pickle.dumps(result)),
    ):
        assert copy.notes == ("warning: odd", *notes[1:])
        assert (copy.warnings, [*filter(is_saving, copy.notes)]) == (("odd",), ["Two fewer."])
