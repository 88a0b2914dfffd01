"""bound, verify, check, export, examples and template."""

import json
from pathlib import Path

import pytest

import alb_opt
from alb_opt.cli.app import COMMANDS, function_of
from alb_opt.formats.examples import example_names


@pytest.mark.parametrize("command", [*map(function_of, COMMANDS)], ids=lambda command: command.__name__)
def test_every_command_has_help(cli, command):
    run = cli(f"{command.__name__} --help")
    assert run.status == 0 and " ".join(command.__doc__.split()[:3]) in run.out


def test_version(cli):
    assert cli("--version").out == f"alb-opt {alb_opt.__version__}\n"


def test_a_bound_is_printed_with_its_certificate_and_verifies(cli):
    run = cli("bound example:bowman --stations 4 -o bound.json")
    assert run.status == 0 and "Certificate:" in run.out and "the cycle time is at least 22" in run.out
    assert cli("verify example:bowman bound.json --json").document["certified_bound"] == 22
    assert cli("bound example:bowman --cycle-time 16").status == 1


def test_verify_refuses_a_tampered_result_and_a_tampered_line(cli):
    cli("examples .")
    document = cli("solve bowman.csv --cycle-time 20 --json -o true.json").document
    assert cli("verify bowman.csv true.json").out.endswith("Verified in full.\n")
    document["stations"].reverse()
    Path("false.json").write_text(json.dumps(document))
    run = cli("verify bowman.csv false.json")
    assert run.status == 1 and "comes before its predecessor" in run.out
    Path("bowman.csv").write_text(Path("bowman.csv").read_text().replace("17", "16"))
    run = cli("verify bowman.csv true.json --json")
    assert run.status == 1 and "fingerprint" in run.document["problems"][0]


@pytest.mark.parametrize("text", ["", "{", "[]", '{"tasks": []}'])
def test_verify_calls_what_is_no_result_bad_input(cli, text):
    Path("result.json").write_text(text)
    run = cli("verify example:bowman result.json")
    assert run.status == 2 and run.err.startswith("error: result.json")


def test_verify_takes_a_product(cli):
    cli("sequence example:pen -o plan.json")
    assert cli("verify example:pen plan.json").status == 0
    assert "for a product" in cli("verify example:bowman plan.json").err


def test_check_judges_the_station_column(cli):
    run = cli("check example:orbak --cycle-time 680")
    assert run.status == 1 and "station 3 is 8 over" in run.out and "Balance delay  1.84%" in run.out
    run = cli("check example:orbak --cycle-time 688 --json")
    assert run.status == 0 and run.document["ok"]
    assert "no task has a station" in cli("check example:bowman --cycle-time 20").err
    assert "no cycle time" in cli("check example:orbak").err


def test_check_shows_each_stations_alpha(cli):
    pick = [[1, 2, 3, 5], [4, *range(6, 19)], [19, 20], [21, 22, 23, 24]]
    Path("pick.json").write_text(json.dumps({"stations": pick}))
    run = cli("check example:kalender --cycle-time 53 --balance pick.json --alpha 0")
    assert run.status == 0 and "0.4  1 2 3 5" in run.out and "0.8255" in run.out


def test_a_sheet_with_columns_that_release_1_0_left_out_still_converts_to_alb(cli):
    Path("line.csv").write_text("task,time,predecessors,Machine,Category\n1,4,,press,VA\n2,5,1,,NVA\n")
    run = cli("export line.csv -o line.alb")
    assert run.status == 0 and "warning: an .alb file leaves out category, equipment" in run.err
    assert alb_opt.read("line.alb").fingerprint == alb_opt.read("line.csv").fingerprint


@pytest.mark.parametrize("suffix", ["alb", "csv", "json"])
def test_an_exported_line_reads_back_with_its_cycle_time(cli, suffix):
    assert cli(f"export example:bowman --cycle-time 20 -o line.{suffix}").status == 0
    assert cli(f"solve line.{suffix} --json").document["objective"] == 5


@pytest.mark.parametrize("source", ["example:bowman --cycle-time 20", "example:pen --max-tool-changes 2"])
def test_models_and_nets_are_exported(cli, source):
    assert cli(f"export {source} -o model.lp -o model.mps -o net.pnml").status == 0
    assert "minimize" in Path("model.lp").read_text().lower()
    assert "ENDATA" in Path("model.mps").read_text() and "<pnml" in Path("net.pnml").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("example:bowman -o out.lp", "no cycle time"),
        ("example:bowman -o out.csv --alpha 1", "--alpha bears only on"),
        ("example:bowman -o out.pnml --max-handling 3", "--max-handling is for a product"),
        ("example:pen -o out.lp --cycle-time 3", "--cycle-time is for a line"),
        ("example:pen -o out.csv", "must end in .lp, .mps or .pnml"),
        ("example:nothing -o out.csv", "no example called"),
    ],
)
def test_export_refuses_what_it_cannot_honour(cli, words, cause):
    run = cli(f"export {words}")
    assert run.status == 2 and cause in run.err and not list(Path().iterdir())


def test_examples_are_listed_and_copied_but_never_over_an_edit(cli):
    assert "example:orbak" in cli("examples").out
    assert cli("examples new/folder").status == cli("examples new/folder").status == 0
    assert sorted(path.name for path in Path("new/folder").iterdir()) == example_names()
    Path("new/folder/fan.csv").write_text("mine")
    assert cli("examples new/folder").status == 2 and Path("new/folder/fan.csv").read_text() == "mine"


def test_the_template_can_be_solved_as_it_is_and_is_not_overwritten(cli):
    assert cli("template mine.xlsx").status == 0
    assert cli("solve mine.xlsx --stations 3 --method rpw").status == 0
    Path("mine.xlsx").write_bytes(Path("mine.xlsx").read_bytes().replace(b"sheet1", b"sheetA"))
    assert "--force" in cli("template mine.xlsx").err


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("solve example:fan --cycle-time 2,5", "as in 120, 2.5 or 215/4"),
        ("solve example:fan --available-time 7,5 --demand 200", "in the unit of the task times"),
        ("solve example:fan --stations 3-5", "a range such as 3..5"),
        ("sequence example:fan", "such as example:pen"),
    ],
)
def test_a_likely_first_mistake_is_told_what_to_type(cli, words, advice):
    run = cli(words)
    assert run.status == 2 and advice in run.err


@pytest.mark.parametrize(
    "words",
    [
        "solve example:bowman --cycle-time 20 --layout u",
        "solve example:bowman --workers 4 --parallel 2",
        "bound example:bowman --stations 3 --workers-per-station 2",
        "export example:bowman --stations 3 --parallel 2 -o model.lp",
    ],
)
def test_a_minimize_that_has_no_bearing_is_warned_of(cli, words):
    run = cli(f"{words} --minimize stations")
    assert run.status == 0 and "warning: saving stations first" in run.out + run.err


def test_a_sweep_uses_minimize_and_does_not_warn_of_it(cli):
    run = cli("sweep example:bowman --cycle-time 20..22 --parallel 2 --minimize stations --json")
    assert run.status == 0 and "--minimize" not in run.out + run.err


def test_a_line_is_not_exported_for_a_products_objective(cli):
    run = cli("export example:bowman --cycle-time 20 --minimize cost -o model.lp")
    assert run.status == 2 and "a line takes workers or stations" in run.err
