import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

MINE = """
print("loading")
def alone(line, cycle_time): return [[task] for task in line.workable_order]
def together(line, cycle_time): return [line.workable_order]
"""


@pytest.fixture(autouse=True)
def own_import_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


def test_several_lines_end_with_a_table_and_a_profile(cli):
    ran = cli("compare example:bowman example:kilincci gone.alb --stations 1 --workers 1 -o profile.svg")
    assert ran.status == 0
    assert "skipped gone.alb: there is no such file" in ran.out
    assert "The optimum is proved on 2 of 2 lines." in ran.out
    rows = {row.split()[0]: row.split()[1:3] for row in ran.out.splitlines() if row}
    assert rows["fsb"] == rows["time-slack-assignable"] == ["2", "0.00%"]
    assert "fsb" in [text.text for text in ElementTree.parse("profile.svg").iterfind(".//{*}text")]


def test_a_users_functions_and_result_file_are_scored_and_a_wrong_one_fails_the_command(cli):
    Path("my_rules.py").write_text(MINE)
    Path("mine.json").write_text("[[1], [2], [3], [4], [5, 6], [7, 8]]")
    ran = cli(
        "compare example:bowman --cycle-time 20 --workers 1 --json",
        *("--method", "my_rules:alone,my_rules.py:together", "--result", "mine.json"),
    )
    assert ran.status == 1
    assert [(score["method"], score["status"], score["excess"]) for score in ran.document["scores"]] == [
        ("my_rules:alone", "valid", 0.6),
        ("my_rules.py:together", "invalid", None),
        ("mine.json", "valid", 0.2),
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("example:bowman --method nope", "no method 'nope'"),
        ("example:bowman --method absent:rule", "cannot be loaded"),
        ("example:bowman --method math:pi", "not a function"),
        ("example:bowman --stations 4..2", "runs backwards"),
        ("example:bowman -o profile.png", ".json or .svg"),
        ("example:bowman --journal no/folder.jsonl", "cannot be opened"),
        ("gone.alb", "gone.alb: there is no such file"),
        (". -o line.json", "an input file"),
    ],
)
def test_bad_input_gets_one_message(cli, words, cause):
    Path("line.json").write_text("{}")
    ran = cli(f"compare {words}")
    assert (ran.status, ran.out) == (2, "")
    assert cause in ran.err


def test_open_questions_are_answered_for_every_file_and_a_journal_notices_other_answers(cli):
    Path("sheets").mkdir()
    Path("sheets/loose.csv").write_text("task,time\na,6\nb,6\nc,4\nd,4\n")
    compare = "compare sheets --cycle-time 9.999999999999998 --method rpw --workers 1 --json"
    assert "--any-order" in cli(compare).err
    bounds = []
    for order in ("--keep-order", "--any-order"):
        cli(f"inspect sheets/loose.csv {order} --save-mapping sheets/answers.json")
        study = cli(f"{compare} --mapping sheets/answers.json --journal runs.jsonl").document
        assert not study["skipped"]
        bounds.append(study["scores"][0]["lower_bound"])
    assert bounds == [3, 2] and cli(f"{compare} --answer order=any").document["scores"][0]["lower_bound"] == 2
