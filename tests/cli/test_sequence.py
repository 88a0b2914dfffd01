import json
from pathlib import Path

import pytest

from tests.support.random_products import document_of, operation


def test_the_sequence_is_verified_and_then_balanced(cli):
    run = cli("sequence example:pen --max-tool-changes 1 --json -o out.json -o plan.csv -o out.html -o out.lp")
    assert (run.status, run.document["status"], run.document["totals"]["tool_changes"]) == (0, "optimal", 1)
    assert run.document == json.loads(Path("out.json").read_text())
    assert cli("verify example:pen out.json").status == 0
    stations = cli("solve plan.csv --cycle-time 12 --json").document["stations"]
    assert sorted(task for station in stations for task in station["tasks"]) == sorted(run.document["sequence"])
    assert "tool changes at most 1" in Path("out.lp").read_text()

    Path("out.json").write_text(json.dumps(run.document | {"sequence": run.document["sequence"][::-1]}))
    assert cli("verify example:pen out.json").status == 1


def test_the_text_lists_the_steps_with_their_tools_and_totals(cli):
    lines = [line.split() for line in cli("sequence example:pen").out.splitlines()]
    assert ["1", "clip-barrel", "press", "3", "4", "2", "3"] in [line[:7] for line in lines]
    assert ["total", "3", "changes", "17", "18", "19", "16"] in lines


def test_infeasible_limits_exit_with_1_and_leave_an_older_plan_alone(cli):
    Path("plan.csv").write_text("old")
    run = cli("sequence example:pen --max-tool-changes 0 -o plan.csv --force")
    assert (run.status, Path("plan.csv").read_text()) == (1, "old")
    assert "the least possible is 1" in run.out


def test_a_flag_replaces_or_lifts_the_files_limit(cli):
    document = document_of(operation("only", "a b", handling=2), limits={"handling": 1})
    Path("product.json").write_text(json.dumps(document))
    flags = ("", "--max-handling 2", "--max-handling none")
    assert [cli(f"sequence product.json {flag}").status for flag in flags] == [1, 0, 0]


@pytest.mark.parametrize("format", ["lp", "mps", "pnml"])
def test_export_takes_a_product(cli, format):
    assert cli(f"export example:pen -o pen.{format}").status == 0
    assert "close-sprung" in Path(f"pen.{format}").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("example:bowman", "a product is a JSON file"),
        ("none.json", "no such file"),
        ("example:pen --max-handling lots", "not a number"),
        ("example:pen --method fsb", "the methods are"),
        ("example:pen -o out.pdf", "must end in"),
    ],
)
def test_bad_input_exits_with_2(cli, words, message):
    run = cli(f"sequence {words}")
    assert (run.status, run.out) == (2, "")
    assert message in run.err
