"""check -o: the reports of a given balance, valid or not."""

import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

import alb_opt

EVERY_FORMAT = "-o r.json -o r.csv -o r.xlsx -o r.html -o r.svg"


@pytest.fixture(autouse=True)
def sheet(cli):
    Path("line.csv").write_text("task,time (s),predecessors,station\na,4,,ST01\nb,5,a,ST02\nc,6,b,ST03\n")


def readable_reports():
    cells = [str(cell) for sheet in load_workbook("r.xlsx") for row in sheet.values for cell in row]
    return Path("r.html").read_text(), Path("r.svg").read_text(), " ".join(cells)


def test_a_valid_balance_is_written_untouched_with_its_gap(cli):
    run = cli(f"check line.csv --takt 9 --json {EVERY_FORMAT}")
    assert run.status == 0 and json.loads(Path("r.json").read_text()) == run.document
    assert all("Found 3 stations" in text and "than 2 stations" in text for text in readable_reports())
    for name in ("r.csv", "r.xlsx"):
        stations = alb_opt.check(alb_opt.read(name)).stations
        assert [(at.label, *at.tasks) for at in stations] == [("ST01", "a"), ("ST02", "b"), ("ST03", "c")]


@pytest.mark.parametrize(
    ("takt", "stations"),
    [(5, ["a", "b", "c"]), (11, ["c", "ab"]), (11, ["ab"]), (11, ["ab", "cz"]), (11, ["ab", "", "bc"])],
)
def test_every_report_of_a_balance_that_is_not_valid_says_so(cli, takt, stations):
    Path("mine.json").write_text(json.dumps({"stations": list(map(list, stations))}))
    run = cli(f"check line.csv --takt {takt} --balance mine.json {EVERY_FORMAT}")
    assert run.status == 1 and run.err.count("wrote") == 5
    assert all("not valid" in text and "Optimal" not in text for text in readable_reports())


@pytest.mark.parametrize("shape", ["--layout u", "--layout two-sided", "--workers-per-station 2", "--parallel 2"])
def test_every_shape_has_its_reports(cli, shape):
    run = cli(f"check line.csv --takt 9 {shape} {EVERY_FORMAT}")
    assert run.status == 0 and run.err.count("wrote") == 5
    assert not any("straight line" in text for text in readable_reports())  # It would be the solver's saving.
    assert ("Unevenness" in run.out) == (shape == "--layout u")


@pytest.mark.parametrize("words", ["-o line.csv", "-o r.pdf", "--time-limit 5", "--time-limit 0 -o r.html"])
def test_an_output_that_cannot_be_had_is_bad_input(cli, words):
    assert cli(f"check line.csv --takt 9 {words}").status == 2


def test_python_saves_an_assessment_for_its_own_line_only():
    line = alb_opt.read("line.csv")
    alb_opt.save(line, alb_opt.check(line), "r.html")
    assert "Optimal" in Path("r.html").read_text()
    with pytest.raises(alb_opt.InputError, match="another line"):
        alb_opt.save(alb_opt.Line.from_dicts({"a": 1, "b": 5, "c": 6}), alb_opt.check(line), "r.html")


def test_todays_balance_is_not_compared_with_itself(cli):
    cli("check line.csv --takt 9 -o r.html")
    assert "Your own" in (page := Path("r.html").read_text()) and "Before and after" not in page
    Path("mine.json").write_text('{"stations": [["a", "b"], ["c"]]}')
    cli("check line.csv --takt 9 --balance mine.json -o r.html")
    assert "Before and after" in Path("r.html").read_text()


def test_a_table_that_was_solved_with_extra_workers_is_judged_with_them(cli):
    cli("solve line.csv --takt 5 --extra-workers -o r.csv")
    assert "hint: --extra-workers" in cli("check r.csv --no-extra-workers").err
    assert "hint" not in cli("check r.csv").err
