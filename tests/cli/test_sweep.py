"""alb-opt sweep, and the hints that follow an answer."""

from pathlib import Path

import pytest
from openpyxl import load_workbook


def test_the_json_has_each_step_and_verifies(cli):
    run = cli("sweep example:bowman --cycle-time 17..30 --json -o steps.json")
    steps = [
        [step[key] for key in ("stations", "cycle_time", "lower_bound", "status")] for step in run.document["steps"]
    ]
    assert steps == [[3, 28, 28, "optimal"], [4, 22, 22, "optimal"], [5, 17, 17, "optimal"]]
    assert cli("verify example:bowman steps.json").status == 0
    assert cli("verify example:fan steps.json").status == 1


def test_every_format_is_written_with_the_unit_and_the_labels(cli):
    Path("line.csv").write_text("task,time (s),predecessors,station\n<b>,40,,ST01\nc,50,<b>,ST01\n")
    run = cli("sweep line.csv --takt 1min..2min -o s.csv -o s.xlsx -o s.html -o s.svg")
    assert run.status == 0 and "50 s" in run.out and "90.0%" in run.out
    rows = [row.rpartition(",")[0] for row in Path("s.csv").read_text().splitlines()]  # The last cell is the digest.
    assert rows[1:] == ["1,1,90,90,optimal,1.0", "2,2,50,50,optimal,0.9"]
    assert list(load_workbook("s.xlsx")["Balances"].values)[-1] == ("c", None, "ST01", "ST02")
    assert "2 at 50 s" in Path("s.svg").read_text()
    assert "&lt;b&gt;" in (page := Path("s.html").read_text()) and "<b>" not in page
    assert 'href="#step-2"' in page and 'id="step-2"' in page and "href" not in Path("s.svg").read_text()


@pytest.mark.parametrize(
    ("shape", "place"), [("--layout two-sided", "1L"), ("--layout u", "1 entry"), ("--parallel 2", "1 (× 2)")]
)
def test_the_workbook_tells_each_tasks_place_in_the_shape(cli, shape, place):
    Path("line.csv").write_text("task,time,side\na,40,L\n")
    cli(f"sweep line.csv --takt 20..40 {shape} -o s.xlsx")
    assert list(load_workbook("s.xlsx")["Balances"].values)[-1][-1] == place


def test_a_range_below_the_longest_task_points_to_parallel_stations(cli):
    run = cli("sweep example:bowman --cycle-time 9..10 -o s.html -o s.svg -o s.xlsx -o s.csv")
    assert run.status == 1 and "No balance exists" in run.out and "--parallel 2" in run.err


@pytest.mark.parametrize("words", ["", "--cycle-time 20", "--cycle-time a..b", "--takt 1min..2min", "--takt 30..20"])
def test_a_bad_range_is_bad_input(cli, words):
    assert cli(f"sweep example:bowman {words}").status == 2


@pytest.mark.parametrize(
    ("words", "flags"),
    [
        ("example:bowman --cycle-time 8", ["--extra-workers", "--parallel 3"]),
        ("example:bowman --cycle-time 20", ["--smooth"]),
        ("example:bowman --cycle-time 20 --smooth", []),
        ("today.csv --cycle-time 10", ["--fewest-moves"]),
        ("today.csv --cycle-time 10 --max-moves 1", []),
    ],
)
def test_a_hint_stands_beside_the_verdict_and_not_in_it(cli, words, flags):
    Path("today.csv").write_text("task,time,predecessors,station\na,4,,1\nb,5,a,2\n")
    run = cli(f"solve {words} --json")
    hints = [text for text in run.err.splitlines() if text.startswith("hint: ")]
    assert len(hints) == len(flags) and all(flag in hint for flag, hint in zip(flags, hints, strict=True))
    assert "--" not in run.document["verdict"]
