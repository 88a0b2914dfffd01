import json
import subprocess
import sys
from fractions import Fraction

import pytest

import alb_opt
from alb_opt import InputError, Line, Result, Task
from alb_opt.formats.examples import example_path
from alb_opt.report.outputs import RESULT_FORMATS, render_result
from tests.support.drawn import awkward_line, groups, solved, texts
from tests.support.random_lines import RULES, random_case

THIRDS = Line([Task("a", Fraction(50, 3)), Task("b", "0.1234567890123456", ["a"]), Task("007", 9, ["b"])])


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("bowman", {"cycle_time": 20}),
        ("bicycle", {"stations": 7, "demands": {"city": 1, "trail": 1, "electric": 1}}),
        (THIRDS, {"stations": 2}),
        (awkward_line(), {"cycle_time": 10}),
    ],
    ids=["plain", "rules", "fractions", "awkward text"],
)
def test_a_table_reads_back_in_and_passes_the_check(tmp_path, line, options, format):
    line, result = solved(line, **options)
    alb_opt.save(line, result, tmp_path / f"out.{format}")
    again = alb_opt.read(tmp_path / f"out.{format}")
    assert [{**task.content(), "station": 0} for task in again.tasks] == [
        {**task.content(), "station": 0} for task in line.tasks
    ]
    assert (float(again.cycle_time), again.demands) == (result.cycle_time, result.question.demands)
    assessment = alb_opt.check(again)
    assert not assessment.violations
    assert [set(station.tasks) for station in assessment.stations] == [set(each.tasks) for each in result.stations]


def test_json_is_the_result(tmp_path):
    line, result = solved("bowman", cycle_time=20)
    alb_opt.save(line, result, tmp_path / "OUT.JSON")
    assert Result.from_dict(json.loads((tmp_path / "OUT.JSON").read_bytes())) == result


def test_the_svg_stands_alone_with_its_name_and_verdict():
    line, result = solved("bowman", cycle_time=20)
    svg = render_result(line, result, "svg")
    assert groups(svg, "task").keys() == line.by_id.keys()
    assert {line.name, f"{result.verdict} Efficiency 75.0%."} <= set(texts(svg))


def test_without_a_balance_todays_stations_are_not_passed_off_as_the_answer():
    line, result = solved(Line([Task("a", 9, station=1)]), cycle_time=5)
    assert result.status == "infeasible"
    assert b"station" not in render_result(line, result, "csv")


@pytest.mark.parametrize("seed", range(36))
def test_every_format_takes_odd_lines_and_every_status(seed):
    line, options = random_case(seed, kind="12E"[seed % 3], rules=[*RULES[seed % 9 :: 4]])
    options.pop("max_moves", None)  # The quick method refuses it; today's stations stay in the line.
    line, result = solved(line, time_limit=0.2, **options)
    files = {format: render_result(line, result, format) for format in RESULT_FORMATS}
    assert groups(files["svg"], "task").keys() == (line.by_id.keys() if result.stations else set())
    assert files["xlsx"].startswith(b"PK")
    assert f'class="verdict {result.status}"'.encode() in files["html"]


@pytest.mark.parametrize(
    ("other", "name", "message"),
    [(None, "out.pdf", "out.pdf: a result is written as json, csv"), (THIRDS, "out.csv", "another line")],
)
def test_a_refusal_leaves_the_old_file(tmp_path, other, name, message):
    line, result = solved("bowman", cycle_time=20)
    (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match=message):
        alb_opt.save(other or line, result, tmp_path / name, force=True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_swapped_arguments_are_explained(tmp_path):
    line, result = solved("bowman", cycle_time=20)
    with pytest.raises(InputError, match="not Result and Line"):
        alb_opt.save(result, line, tmp_path / "out.csv")


def test_fuzzy_and_sequence_results_get_their_own_pages(tmp_path):
    line = Line([Task("a", min=2, max=4), Task("b", min=2, max=4)])
    alb_opt.save(line, alb_opt.fuzzy(line, cycle_time=6), tmp_path / "fuzzy.html")
    assert "Highest α" in (tmp_path / "fuzzy.html").read_text(encoding="utf-8")
    product = alb_opt.read_product(example_path("pen"))
    alb_opt.save(product, alb_opt.sequence(product), tmp_path / "pen.json")
    assert json.loads((tmp_path / "pen.json").read_bytes())["sequence"]


def test_json_and_csv_load_no_page_or_workbook_library(tmp_path):
    script = """
import sys, alb_opt
line = alb_opt.Line.from_dicts({"a": 1})
result = alb_opt.solve(line, cycle_time=2, method="rpw")
alb_opt.save(line, result, "a.json"), alb_opt.save(line, result, "a.csv")
print(sorted({"jinja2", "xlsxwriter", "matplotlib"} & sys.modules.keys()))
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "[]"
