from dataclasses import replace
from html.parser import HTMLParser

from alb_opt import Line, Task
from alb_opt.report.page import report_page
from tests.support.drawn import AWKWARD, awkward_line, long_line, solved


class Page(HTMLParser):
    def __init__(self, line, result):
        super().__init__()
        self.tags, self.attributes, self.pieces = set(), set(), []
        self.source = report_page(line, result)
        self.feed(self.source)
        self.text = " ".join(" ".join(self.pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.pieces.append(data)


def test_the_report_has_the_verdict_and_figures_and_needs_no_other_file():
    line, result = solved("bowman", cycle_time=20)
    page = Page(line, result)
    assert result.verdict in page.text
    assert "Efficiency 75.0%" in page.text
    assert "Idle time 25 " in page.text
    assert not page.attributes & {"src", "href"}
    assert "url(" not in page.source
    assert "Before and after" not in page.text
    assert "Loads per model" not in page.text


def test_before_and_after_lists_the_moves_and_todays_faults():
    line = Line([Task("a", 6, station=1), Task("b", 6, ["a"], station=1, name="Glue"), Task("c", 2, ["b"], station=2)])
    text = Page(*solved(line, cycle_time=8)).text
    assert "1 move b Glue station 1 → 2" in text
    assert "station 1 is 4 over the cycle time" in text
    assert "Cycle time held 12 8" in text
    assert "Efficiency at that cycle time 58.3% 87.5%" in text


def test_work_lists_name_workers_zones_and_overloaded_models():
    line = Line([Task("a", name="Weld", zone="left", model_times={"A": 12, "B": 24})])
    text = Page(*solved(line, cycle_time=10, extra_workers=True)).text
    assert "2 workers · zone left a Weld" in text
    assert "(2 over) 12" in text


def test_users_text_stays_text():
    page = Page(*solved(awkward_line(), cycle_time=10))
    assert not page.tags & {"script", "i", "r"}
    assert all(text.replace("\x01", "\ufffd") in page.text for text in AWKWARD)
    assert "\x01" not in page.source


def test_without_a_balance_the_page_says_why():
    line, result = solved(Line([Task("a", 9)]), cycle_time=5)
    text = Page(line, replace(result, conflict=("<a> apart from b",))).text
    assert result.verdict in text
    assert "Drop or relax at least one of them. <a> apart from b" in text
    assert "Work lists" not in text
    assert "A balance may still exist" in Page(line, replace(result, status="unknown", conflict=())).text


def test_a_huge_line_still_lists_every_station_on_a_small_page():
    line, result = solved(long_line(2_500), cycle_time=200)
    page = Page(line, result)
    assert f"{len(result.stations)} {', '.join(result.stations[-1].tasks)}" in page.text
    assert len(page.source) < 250_000
