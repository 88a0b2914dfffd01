"""A rule that is declared in one file shows in every interface. The page's part is in tests/service/test_page.py."""

import json
import subprocess
import sys

import openpyxl
import pytest

import alb_opt
from tests.support.extended_package import SHEET, extend, serve

ASKED = "--cycle-time 7 --posture seated --most-jigs 2"
QUESTION = {"cycle_time": 7, "posture": "seated", "most_jigs": 2}
TASKS = [
    {"task": "a", "time": 3, "predecessors": [], "flank": "P", "jigs": ["big clamp", "clamp"], "craft": "welder"}
    | {"bulk": 1.5, "takes:floor space": 2.5},
    {"task": "b", "time": 4, "predecessors": ["a"], "jigs": ["clamp"], "takes:floor space": 1, "takes:air": 4},
    {"task": "c", "time": 2, "predecessors": ["a"], "flank": "S", "craft": "fitter", "bulk": 0, "takes:air": 1},
]
# One process answers every command, since each would take a while to start.
_COMMAND_LOOP = """
import json, sys
from typer.testing import CliRunner
from alb_opt.cli.app import build_app
for words in sys.stdin:
    ran = CliRunner().invoke(build_app(), words.split(), catch_exceptions=False)
    print(json.dumps([ran.exit_code, ran.stdout, ran.stderr]), flush=True)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return extend(tmp_path_factory.mktemp("extended"))


@pytest.fixture(scope="module")
def cli(folder):
    """Runs a command that must end with `status`, and gives its output and its messages."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", _COMMAND_LOOP], cwd=folder, **pipes) as process:

        def run(words, status=0):
            print(words, file=process.stdin, flush=True)
            ended, out, err = json.loads(process.stdout.readline())
            assert ended == status, err
            return out, " ".join(err.split())

        yield run


@pytest.fixture
def tasks_in(cli, folder):
    def read(name):
        cli(f"export {name} -o {name}.json")
        return json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))["tasks"]

    return read


def test_its_columns_are_read_from_a_sheet_and_from_all_that_is_written(cli, tasks_in):
    assert tasks_in("line.csv") == TASKS
    assert tasks_in("line.csv.json") == TASKS
    cli("export line.csv -o written.csv")
    assert tasks_in("written.csv") == TASKS
    cli(f"solve line.csv {ASKED} -o solved.xlsx")
    assert [{key: task[key] for key in task if key != "station"} for task in tasks_in("solved.xlsx")] == TASKS


def test_a_column_under_another_header_can_be_named(cli, folder):
    (folder / "named.csv").write_text("task,time,predecessors,Area\na,1,,3\n", encoding="utf-8")
    cli("export named.csv --column takes:room=Area -o named.json")
    assert json.loads((folder / "named.json").read_text(encoding="utf-8"))["tasks"][0]["takes:room"] == 3


def test_a_format_that_cannot_hold_a_column_does_not_drop_it_in_silence(cli, folder):
    (folder / "bulk.csv").write_text("task,time,predecessors,bulk\na,1,,2\n", encoding="utf-8")
    assert "cannot hold the bulk of task 'a'" in cli("export bulk.csv -o bulk.alb", status=2)[1]
    (folder / "craft.csv").write_text("task,time,predecessors,craft\na,1,,welder\n", encoding="utf-8")
    assert "leaves out craft" in cli("export craft.csv -o craft.alb")[1]


def test_the_template_has_and_explains_its_columns(cli, folder):
    cli("template template.xlsx")
    book = openpyxl.load_workbook(folder / "template.xlsx")
    assert {"flank", "jigs", "craft", "bulk"} < set(next(book["Tasks"].values))
    explained = dict(book["Help"].values)
    assert (explained["flank"], explained["takes:NAME"]) == ("Port or starboard.", "How much it takes of something.")


def test_a_bad_cell_is_refused_with_its_row(cli, folder):
    (folder / "bad.csv").write_text(SHEET.replace(";1;4", ";1;lots"), encoding="utf-8")
    assert "row 3: takes:air is not a number: 'lots'" in cli("bound bad.csv --cycle-time 7", status=2)[1]


def test_the_fingerprint_covers_a_new_column(cli, folder):
    cli(f"solve line.csv {ASKED} -o result.json")
    cli("verify line.csv result.json")
    for place, (old, new) in enumerate([("big clamp", "vice"), ("2,5", "2,6")]):
        (folder / f"changed{place}.csv").write_text(SHEET.replace(old, new), encoding="utf-8")
        cli(f"verify changed{place}.csv result.json", status=1)


@pytest.mark.parametrize(
    ("sheet", "note"),
    [
        ("task,time,predecessors,flank,craft\na,1,,port,welder\nb,2,a,,\n", ""),
        ("task,time,predecessors,flank\na,1,,port\nb,2,a,aft\n", "columns left out: 'flank'"),
        ("task,Time bord A,Time bord B,predecessors\na,1,2,\nb,2,1,a\n", "as time:bord A"),
    ],
    ids=["now read", "not readable", "its word in another header"],
)
def test_a_result_from_before_the_rule_still_verifies(cli, folder, sheet, note):
    (folder / "old.csv").write_text(sheet, encoding="utf-8")
    before = alb_opt.solve(alb_opt.read(folder / "old.csv", times_are="models"), cycle_time=3)
    (folder / "old.json").write_text(json.dumps(before.to_dict()), encoding="utf-8")
    messages = cli("verify old.csv old.json")[1]
    assert note in messages and "warning" not in messages


def test_each_command_takes_the_flags_that_are_declared_for_it(cli):
    rationed = QUESTION | {"ration": {"air": 4.5}}
    cli(f"solve line.csv {ASKED} -o balance.json")
    for words, question in [
        ("solve line.csv --ration air=9/2", rationed),
        ("check line.csv --balance balance.json --ration air=4.5", rationed),
        ("bound line.csv", QUESTION),
    ]:
        assert json.loads(cli(f"{words} {ASKED} --json")[0])["question"] == question
    for command in ("solve", "check", "bound", "export", "fuzzy"):
        help = cli(f"{command} --help")[0]
        assert "How people work." in help
        assert ("What a station may take." in help) == (command in ("solve", "check"))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--posture lying", "posture must be 'standing' or 'seated', not 'lying'"),
        ("--most-jigs 0", "most_jigs must be a whole number from 1 to 9, not 0"),
        ("--ration air", "--ration takes NAME=N, not 'air'"),
        ("--ration air=1 --ration air=2", "--ration names 'air' twice"),
        ("--ration air=-1", "ration for 'air' must be at least 0, not -1"),
        ("--ration water=1", "no task takes 'water'"),
    ],
)
def test_a_bad_value_is_refused(cli, flags, message):
    assert message in cli(f"solve line.csv --cycle-time 7 {flags}", status=2)[1]


def test_a_report_states_the_options_that_were_given(cli, folder):
    cli("solve line.csv --cycle-time 7 --most-jigs 2 --ration air=4.5 -o report.xlsx")
    book = openpyxl.load_workbook(folder / "report.xlsx")
    rows = [[cell for cell in row if cell is not None] for sheet in book for row in sheet.values]
    assert ["Jigs at most", "2"] in rows
    assert ["Ration", "air 4.5"] in rows
    assert not any("Posture" in row for row in rows)


def test_the_service_describes_and_takes_it(folder):
    with serve(folder) as service:
        schemas = service.client.get("/openapi.json").json()["components"]["schemas"]
        fields = {"cycle_time": 7, "posture": "seated", "most_jigs": 2, "ration": '{"air": 4.5}'}
        job = service.ended(service.upload("/v1/jobs", "line.csv", SHEET, **fields).json()["id"])
        stored = service.client.get(f"/v1/jobs/{job['id']}/request").json()
    assert job["result"]["question"] == QUESTION | {"ration": {"air": 4.5}}
    assert stored["line"]["tasks"] == TASKS
    assert schemas["TaskRow"]["properties"]["flank"]["description"] == "Port or starboard."
    assert "takes:NAME" in schemas["TaskRow"]["description"]
    for name in ("BalancingJob", "FuzzyUpload", "CheckJob"):
        assert schemas[name]["properties"]["posture"]["enum"] == ["standing", "seated"]
        assert ("ration" in schemas[name]["properties"]) == (name != "FuzzyUpload")
