"""The work sheets as a browser prints them."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.balancing.own_balance import own_result
from alb_opt.report.balance import Balance
from alb_opt.report.outputs import render_result
from alb_opt.report.work_sheets import work_sheets

TRIM = alb_opt.read(Path(__file__).parent / "data" / "trim.csv")


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """Gives the text of each page."""
    playwright = pytest.importorskip("playwright.sync_api")
    names = [os.environ.get("ALB_OPT_BROWSER", "chromium"), "chromium-browser", "google-chrome"]
    if not (path := next(filter(None, map(shutil.which, names)), None)) or not shutil.which("pdftotext"):
        pytest.skip("printing needs Chromium and pdftotext")
    pdf = tmp_path_factory.mktemp("printed") / "sheets.pdf"

    def print_pages(line, result, format="sheets.html", paper="A4"):
        page.set_content(render_result(line, result, format).decode())
        page.pdf(path=pdf, format=paper, landscape=True)
        text = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, text=True, check=True).stdout
        return [" ".join(words.split()) for words in text.split("\f")[:-1]]

    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=path).new_page()
        yield print_pages


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_thirteen_long_steps_fit_one_page(printed, paper):
    result = alb_opt.solve(TRIM, cycle_time=65)
    alone = printed(TRIM, result, paper=paper)
    assert len(alone) == len(result.stations) == 3
    for pages in (alone, printed(TRIM, result, "html", paper)[-3:]):
        for number, (text, station) in enumerate(zip(pages, result.stations, strict=True), 1):
            assert text.startswith(f"Station {number} trim") and "Approved by" in text
            assert tuple(re.findall(r"OP\d+", text)) == station.tasks


def test_each_of_orbaks_stations_has_one_page(printed):
    line = alb_opt.read("example:orbak", any_order=True)
    result = own_result(line, alb_opt.check(line).stations, alb_opt.solve(line, cycle_time=680, time_limit=1))
    pages = printed(line, result)
    assert [text.split()[:2] for text in pages] == [["Station", str(k + 1)] for k in range(len(result.stations))]
    assert all("Total" in text and "Approved by" in text for text in pages)


def wordy(models, words):
    times = {f"Model {number}": 1 + number % 2 for number in range(models)}
    name = "Tighten the bolts of the bracket and check them again "
    tasks = (Task(f"OP{j}", name=name * (1 + j % words), model_times=times, equipment=["gun"]) for j in range(40))
    return Line(tasks)


@pytest.mark.parametrize("line", [TRIM, wordy(2, 5), wordy(11, 2)], ids=["long", "wordy", "models"])
def test_a_longer_sheet_is_continued_under_the_stations_name(printed, line):
    result = alb_opt.solve(line, stations=1)
    pages = printed(line, result)
    assert len(pages) == len(work_sheets(Balance.of_result(line, result))) > 1
    assert all(text.startswith(f"Station 1 (page {k} of {len(pages)})") for k, text in enumerate(pages, 1))
    assert "Continued on the next page" in pages[0] and "Total" not in pages[0] and "Total" in pages[-1]
    assert tuple(re.findall(r"OP\d+", " ".join(pages))) == result.stations[0].tasks * (1 + len(line.models) // 9)


def test_on_paper_that_is_too_small_every_page_still_names_its_station(printed):
    result = alb_opt.solve(TRIM, stations=2)
    pages = printed(TRIM, result, paper="A5")
    assert len(pages) > 2
    for text in pages:
        number = int(re.match(r"Station (\d)", text)[1])
        assert {*re.findall(r"OP\d+", text)} <= {*result.stations[number - 1].tasks}
