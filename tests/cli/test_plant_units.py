"""The takt's flags, and the warnings in every JSON document."""

import re
from fractions import Fraction
from pathlib import Path

import pytest
from openpyxl import load_workbook

import alb_opt


@pytest.fixture(autouse=True)
def sheets(cli):
    Path("named.csv").write_text("task,time (s),predecessors,station\na,40,,ST01\nb,50,a,ST02\n")
    Path("bare.csv").write_text("task,time,predecessors,station,side\na,40,,1,L\nb,50,a,2,\n")
    Path("mixed.csv").write_text("task,time:A,time:B,predecessors\na,40,30,\nb,50,60,a\n")


@pytest.mark.parametrize(
    ("words", "cycle_time"),
    [
        ("named.csv --takt 60", 60),
        ("named.csv --takt 1.25min", 75),
        ("named.csv --takt 100 --utilisation 80%", 80),
        ("named.csv --shift-time 7.5h --demand 340", "1350/17"),
        ("named.csv --available-time 8h --breaks 30min --utilization 85 --demand 340", 67.5),
        ("bare.csv --time-unit min --available-time 7.5h --demand 5", 90),
        ("mixed.csv --time-unit s --shift-time 450min --demand A=200 --demand B=100", 90),
        ("mixed.csv --time-unit s --shift-time 450min --demand A=200 --demand B=100 --demand 300", 90),
    ],
)
def test_the_cycle_time_is_worked_out_exactly(cli, words, cycle_time):
    assert cli(f"solve --json {words}").document["question"]["cycle_time"] == cycle_time


def test_a_conversion_is_told_with_its_unit_and_few_decimals(cli):
    run = cli("solve named.csv --shift-time 7.5h --demand 340")
    assert "7.5h / 340 = 79.41 s, with the task times in s" in run.err
    assert (
        "79.41 s" in run.out and "ST02" in run.out and not any(text in run.out + run.err for text in ("/17", "79.4118"))
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("bare.csv --shift-time 7.5h --demand 340", "add --time-unit"),
        ("named.csv --time-unit min --takt 60", "in s, not in min"),
        ("named.csv --takt 60 --breaks 5", "available time"),
        ("named.csv --stations 2 --utilization 85%", "not both"),
        ("mixed.csv --shift-time 900 --demand A=2 --demand B=1 --demand 4", "add up to 3, not to the total of 4"),
    ],
)
def test_flags_that_disagree_are_refused(cli, words, cause):
    run = cli(f"solve {words}")
    assert run.status == 2 and cause in run.err


@pytest.mark.parametrize("command", ["solve", "bound"])
def test_the_warnings_are_in_the_json(cli, command):
    run = cli(f"{command} bare.csv --takt 60 --json")
    (warning,) = run.document["warnings"]
    assert "sides were not used" in warning


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
@pytest.mark.parametrize(("sheet", "unit"), [("named.csv", "s"), ("mixed.csv", "min"), ("bare.csv", "TMU")])
def test_a_written_table_keeps_the_unit(cli, sheet, unit, name):
    cli(f"solve {sheet} --time-unit {unit} --shift-time 27000 --demand 340 -o {name}")
    again = alb_opt.read(name)
    assert (again.time_unit, again.cycle_time) == (unit, Fraction(1350, 17))
    assert [(task.time, task.model_times) for task in again.tasks] == [
        (task.time, task.model_times) for task in alb_opt.read(sheet).tasks
    ]
    assert not any("time_unit" in note for note in again.notes)


def test_a_time_typed_into_a_written_table_is_converted_to_its_unit():
    Path("edited.csv").write_text("task,time,time_unit\na,40,s\nb,2 min,\n")
    assert [task.time for task in alb_opt.read("edited.csv", any_order=True).tasks] == [40, 120]


@pytest.mark.parametrize("shape", ["", "--layout u", "--layout two-sided", "--parallel 2"])
def test_violations_speak_in_the_plants_labels_and_unit(cli, shape):
    Path("broken.csv").write_text(
        "task,time (s),predecessors,station,group,apart,allowed_stations,zone\n"
        "a,40,c,OP10,g,b,OP20; OP30,x\nb,50,,OP10,,,,y\nc,170,,OP20,g,,,\nd,1,,OP30,,,,\ne,1,d,OP20,,,,\n"
    )
    violations = cli(f"check broken.csv --shift-time 7.5h --demand 340 --json {shape}").document["violations"]
    messages = " ".join(violation["message"] for violation in violations)
    assert len(violations) > 3 and not re.search(r"stations? \d", messages)
    assert "against 79.41 s" in messages and "allowed only in OP20, OP30" in messages


def test_equipment_is_written_as_it_was_typed(cli):
    Path("tools.csv").write_text('task,time,equipment\na,1,DC driver; press\nb,1,"[""nut; bolt""]"\n')
    cli("solve tools.csv --any-order --takt 2 -o r.csv")
    assert ",DC driver; press," in Path("r.csv").read_text()
    assert [task.equipment for task in alb_opt.read("r.csv").tasks] == [("DC driver", "press"), ("nut; bolt",)]


def test_a_weighted_cycle_time_is_shown_one_way_everywhere(cli):
    run = cli("solve mixed.csv --time-unit s --stations 2 --demand A=213 --demand B=127 -o r.html -o r.svg -o r.xlsx")
    summary = " ".join(
        cell for row in load_workbook("r.xlsx")["Summary"].values for cell in row if isinstance(cell, str)
    )
    for text in (run.out, Path("r.html").read_text(), Path("r.svg").read_text(), summary):
        assert "a cycle time of 53.74 s" in text and "53.7352" not in text
