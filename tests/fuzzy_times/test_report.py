import io
import json
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import openpyxl
import pytest

from alb_opt import FuzzyResult, InputError, Line, Task, check, fuzzy, solve
from alb_opt.drawing.palette import ALERT
from alb_opt.formats.reading import read_bytes
from alb_opt.fuzzy_times.report.frontier import frontier_chart
from alb_opt.fuzzy_times.report.outputs import render_fuzzy
from alb_opt.report.charts.range_chart import BEYOND, HELD, range_chart, result_ranges
from alb_opt.report.outputs import RESULT_FORMATS
from tests.support.fuzzy_truth import PAPERS_PICK, kalender

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def paper():
    return fuzzy(kalender(), cycle_time=53)


def bars(svg):
    """Each station's bands, as heights by colour."""
    groups = (group for group in ElementTree.fromstring(svg).iter(f"{SVG}g") if group.get("data-station"))
    return [{box.get("fill"): float(box.get("height")) for box in group.iter(f"{SVG}rect")} for group in groups]


def test_the_takt_line_cuts_a_stations_range_at_its_own_level():
    first, *others = bars(range_chart(check(kalender(), PAPERS_PICK, cycle_time=53).fuzzy, 53))
    assert first[HELD] / (first[HELD] + first[BEYOND]) == pytest.approx(0.4, abs=0.01)
    assert [BEYOND in bands for bands in others] == [False] * 3


def test_a_station_that_is_over_at_zero_is_marked_in_colour_and_in_words():
    svg = range_chart(check(kalender(), PAPERS_PICK, cycle_time=50).fuzzy, 50)
    assert [ALERT in bands for bands in bars(svg)] == [True, False, False, False]
    assert ">over<" in svg


def test_the_frontier_shows_a_bound_only_where_a_gap_is_left(paper):
    unproved = replace(paper.frontier[0], upper_bound=Fraction(97, 100))
    assert "Bound" not in frontier_chart(paper.frontier)
    assert "at most 0.97" in frontier_chart([unproved, paper.frontier[1]])


def test_an_ordinary_result_has_a_range_chart_only_if_its_line_has_ranges():
    crisp = Line.from_dicts({"a": 1})
    assert result_ranges(crisp, solve(crisp, cycle_time=1)) is None
    assert result_ranges(kalender(), solve(kalender(), cycle_time=53, alpha=0)).shapes


def test_each_format_carries_the_answer(paper):
    files = {format: render_fuzzy(kalender(), paper, format) for format in RESULT_FORMATS}
    assert FuzzyResult.from_dict(json.loads(files["json"])).frontier == paper.frontier
    assert check(read_bytes(files["csv"], "out.csv"), cycle_time=53).fuzzy == paper.alternatives[0]
    assert len(bars(files["svg"])) == 4
    assert all(text in files["html"].decode() for text in ("15/16", "1,423", "0.8349"))
    book = openpyxl.load_workbook(io.BytesIO(files["xlsx"]))
    assert [row[:2] for row in book["Frontier"].values] == [("Stations", "α"), (4, 0.9375), (5, 1)]
    assert next(row for row in book["Assignments"].values if row[0] == "19")[2] == 3


def test_users_text_stays_text():
    line = Line([Task("<script>", min=1, max=3), Task("=1+1", min=1, likely=2, max=3)], name="<b>&")
    result = fuzzy(line, cycle_time=4)
    page = render_fuzzy(line, result, "html").decode()
    assert "<script>" not in page
    assert "<b>" not in page
    assert "<script>" in "".join(ElementTree.fromstring(render_fuzzy(line, result, "svg")).itertext())
    sheet = openpyxl.load_workbook(io.BytesIO(render_fuzzy(line, result, "xlsx")))["Assignments"]
    assert (sheet["A3"].value, sheet["A3"].data_type) == ("=1+1", "s")


def test_without_a_balance_the_page_gives_the_reason():
    assert "even at α = 0" in render_fuzzy(kalender(), fuzzy(kalender(), cycle_time=40), "html").decode()


def test_another_line_or_format_is_refused(paper):
    with pytest.raises(InputError, match="pdf"):
        render_fuzzy(kalender(), paper, "pdf")
    with pytest.raises(InputError, match="line"):
        render_fuzzy(Line.from_dicts({"a": 1}), paper, "html")
