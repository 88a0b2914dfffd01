import json
from pathlib import Path

import pytest

from tests.support.proofs import forged_optimum


@pytest.mark.parametrize(
    "words",
    [
        "solve example:mower --stations 4",
        "bound example:bowman --stations 4",
        "sweep example:bowman --cycle-time 17..30",
        "fuzzy example:kalender --cycle-time 53",
        "sequence example:pen --max-handling 15 --max-tool-changes 2",
    ],
)
def test_a_result_needs_no_other_file(cli, words):
    assert cli(f"{words} -o result.json").status == 0
    assert cli("verify result.json").status == cli(f"verify {words.split()[1]} result.json").status == 0
    assert cli("verify result.json --keep-order").status == 2


def test_the_exit_status_tells_an_engines_word_from_a_falsehood(cli):
    Path("forged.json").write_text(json.dumps(forged_optimum()))
    run = cli("verify forged.json")
    assert run.status == 3 and run.out.endswith("Not verified: claimed optimal; checked down to 86.\n")
    assert run.out.startswith("question: the shortest cycle time on 4 stations\nstatus: optimal")
    run = cli("verify example:mower forged.json --json")
    assert (run.status, run.document["ok"], run.document["outcome"]) == (3, False, "unchecked")
    Path("false.json").write_text(json.dumps(forged_optimum() | {"objective": 89}))
    assert cli("verify false.json").status == 1


def test_only_a_strict_check_fails_a_second_objective(cli, monkeypatch):
    assert cli("solve example:mower --cycle-time 60 --fewest-moves -o result.json").status == 0
    assert cli("verify result.json --strict").out.endswith("Verified in full.\n")
    monkeypatch.setattr("alb_opt.checking.enumeration.balances.MOST_TASKS", 0)
    assert [cli(f"verify result.json {flag}").status for flag in ("", "--strict")] == [0, 3]


def test_the_file_is_read_as_it_was_for_the_result_unless_flags_say_otherwise(cli):
    Path("line.csv").write_text("task,time\na,6\nb,6\nc,6\n")
    assert cli("solve line.csv --keep-order --cycle-time 10 -o result.json").status == 0
    assert [cli(f"verify line.csv result.json {flag}").status for flag in ("", "--any-order")] == [0, 1]
    Path("line.csv").write_text("task,time\na,6\nb,6\nc,5\n")
    assert [cli(f"verify {file} result.json").status for file in ("", "line.csv")] == [0, 1]


def test_a_result_that_holds_no_line_asks_for_it(cli):
    samples = Path(__file__).parents[1] / "release" / "samples"
    run = cli("verify", samples / "result.json")
    assert run.status == 2 and "give the line too" in run.err
    assert cli("verify", samples / "line.csv", samples / "result.json").status == 0
