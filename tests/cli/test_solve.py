import json
from pathlib import Path

import pytest

import alb_opt

SOLVE = "solve example:bowman --method rpw"
MIXED = "task,time:A,time:B,station,asked\na,12,4,1,{}\nb,3,3,1,\nc,2,6,2,\n"


def test_the_reading_flags_and_the_warnings_beside_the_verdict(cli, tmp_path):
    (tmp_path / "line.csv").write_text("Task,Fit,Walk\na,4,2\nb,5,1\nc,1,1", encoding="utf-8")
    refused = cli("solve line.csv --cycle-time 8")
    assert refused.status == 2 and "--times-are" in refused.err
    *_, warning, verdict = cli("solve line.csv --cycle-time 80 --times-are parts --any-order").out.splitlines()
    assert warning.startswith("warning: the cycle time") and verdict.startswith("Optimal")
    kept = cli("solve line.csv --cycle-time 8 --times-are parts --keep-order --json").document
    assert [station["tasks"] for station in kept["stations"]] == [["a"], ["b", "c"]]
    assert (kept["task_count"], kept["total_work"], kept["warnings"]) == (3, 14, [])


def test_the_table_the_figures_and_the_verdict(cli):
    run = cli("solve example:bowman --cycle-time 20")
    assert run.status == 0 and [text[:5] for text in run.err.splitlines()] == ["hint:"]
    assert run.out.splitlines()[2].split() == ["1", "11", "9", "█" * 11 + "·" * 9, "1"]
    assert "Efficiency     75.00%" in run.out and "Balance delay  25.00%" in run.out
    assert run.out.splitlines()[-1].startswith("Optimal: no balance does better than 5 stations")


@pytest.mark.parametrize(
    ("flags", "question"),
    [
        ("--cycle-time 61/3", {"cycle_time": "61/3"}),
        ("--stations 2", {"stations": 2}),
        ("--stations 2..3", {"stations": [2, 3]}),
        ("--available-time 430 --demand 8", {"cycle_time": 53.75}),
        ("--available-time 1000 --demand A=60 --demand B=40", {"cycle_time": 10, "demands": {"A": 60, "B": 40}}),
        ("--cycle-time 9 --every-model --extra-workers", {"cycle_time": 9, "every_model": True, "extra_workers": True}),
        ("--cycle-time 20 --alpha 1/3 --ramp possibility", {"cycle_time": 20, "alpha": "1/3", "ramp": "possibility"}),
        ("--cycle-time 20 --max-moves 1 --smooth", {"cycle_time": 20, "max_moves": 1, "smooth": True}),
    ],
)
def test_flags_reach_the_question_exactly(cli, flags, question):
    Path("mixed.csv").write_text(MIXED)
    run = cli(f"solve mixed.csv --json {flags}")
    assert (run.status, run.document["question"]) == (0, question)


def test_decimals_are_exact(cli):
    Path("line.csv").write_text("task,time\na,0.1\nb,0.2\n")
    assert cli("solve line.csv --any-order --json --cycle-time 0.3").document["objective"] == 1
    assert cli("solve line.csv --any-order --json --cycle-time 0.29999999999999999999").document["objective"] == 2


def test_notes_stay_out_of_the_json(cli):
    Path("mixed.csv").write_text(MIXED)
    run = cli("solve mixed.csv --cycle-time 20 --json")
    assert run.document["status"] == "optimal" and "note: No demands were given" in run.err


def test_reader_flags_name_the_columns(cli):
    Path("line.csv").write_text("p,q,r,s\nx,6,,L\ny,5,x,R\n")
    flags = "--task-column p --time-column q --predecessors-column r --column zone=s"
    stations = cli(f"solve line.csv --cycle-time 20 --method rpw --json {flags}").document["stations"]
    assert stations == [{"tasks": ["x"], "load": 6, "zone": "L"}, {"tasks": ["y"], "load": 5, "zone": "R"}]


def test_an_infeasible_line_exits_1_and_names_the_task(cli):
    run = cli(f"{SOLVE} --cycle-time 16")
    assert run.status == 1 and "task '2' takes 17" in run.out


def test_moves_are_listed_when_rebalancing(cli):
    Path("line.csv").write_text("task,time,station\nweld,6,1\npaint,3,1\npack,5,2\n")
    run = cli("solve line.csv --any-order --cycle-time 8 --max-moves 1")
    assert ["1", "2", "paint"] in [text.split() for text in run.out.splitlines()]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("", "gives no cycle time"),
        ("--cycle-time 20 --stations 3", "not both"),
        ("--cycle-time 20 --available-time 400 --demand 3", "not both"),
        ("--cycle-time nan", "not a number"),
        ("--cycle-time 0", "above zero"),
        ("--stations 5..3", "backwards"),
        ("--stations 3..", "a range such as"),
        ("--stations 1..2..3", "two numbers"),
        ("--available-time 400", "needs --demand"),
        ("--cycle-time 20 --demand 5", "needs --available-time"),
        ("--cycle-time 20 --demand A=5", "unknown model"),
        ("--cycle-time 20 --demand A=5 --demand A=6", "twice"),
        ("--available-time 9 --demand 5 --demand 6", "once as a total"),
        ("--cycle-time 20 --time-limit nan", "time limit"),
        ("--cycle-time 20 --threads 0", "threads"),
        ("--cycle-time 20 --memory-limit 0", "memory limit"),
        ("--cycle-time 20 --method best", "no method 'best'"),
        ("--cycle-time 20 --column zone", "ROLE=HEADER"),
        ("--cycle-time 20 --max-moves 1", "no task has a station"),
        ("--cycle-time 20 --start nowhere.json", "no such file"),
        ("--cycle-time 20 -o out.pdf", "must end in"),
        ("--cycle-time 20 -o missing/out.csv", "no folder"),
    ],
)
def test_bad_input_exits_2_with_one_message(cli, flags, cause):
    run = cli(f"solve example:bowman {flags}")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


def test_neither_a_product_nor_an_example_is_taken_for_the_users_line(cli):
    assert "this is a product" in cli("solve example:pen --cycle-time 20").err
    assert "the packaged example is example:fan.csv" in cli("solve fan.csv --cycle-time 200").err


def test_with_json_an_error_is_a_document_too(cli):
    run = cli("solve nowhere.csv --json")
    assert (run.status, run.document) == (2, {"error": "nowhere.csv: there is no such file"})


def test_several_outputs_are_written(cli):
    run = cli(f"{SOLVE} --cycle-time 20 --json -o out.json -o OUT.CSV")
    assert json.loads(Path("out.json").read_text()) == run.document
    assert alb_opt.check(alb_opt.read("OUT.CSV"), cycle_time=20)


def test_the_input_is_never_overwritten_and_nothing_is_written_first(cli):
    Path("line.csv").write_text(MIXED)
    run = cli("solve line.csv --cycle-time 20 -o out.json -o", Path("line.csv").resolve())
    assert run.status == 2 and "input file" in run.err
    assert Path("line.csv").read_text() == MIXED and not Path("out.json").exists()


def test_a_file_that_cannot_be_written_does_not_cost_the_answer(cli):
    run = cli(f"{SOLVE} --cycle-time 20 --json -o {'x' * 300}.json -o out.json")
    assert run.status == 2 and "cannot be written" in run.err
    assert run.document["objective"] == 5 and Path("out.json").exists()


@pytest.mark.parametrize("start", ["start.json", "start.csv", "pairs.csv", "line.csv"])
def test_a_start_comes_from_a_result_or_a_station_column(cli, start):
    """By falling weight, 5 + 4 leave the rest a third station; the start has 5 + 3 + 2 and 4 + 3 + 3."""
    table = "task,time,station\na,5,1\nb,4,2\nc,3,1\nd,3,2\ne,3,2\nf,2,1\n"
    Path("line.csv").write_text(table)
    Path("start.csv").write_text(table)
    Path("pairs.csv").write_text("Task;Station\na;1\nb;2\nc;1\nd;2\ne;2\nf;1\n")
    Path("start.json").write_text(json.dumps({"stations": [{"tasks": list("acf")}, {"tasks": list("bde")}]}))
    found = cli(f"solve line.csv --any-order --cycle-time 10 --method rpw --json --start {start}").document
    assert found["objective"] == 2 and found["history"][0][3] == "start"
    assert "starting balance is not valid" in cli(f"solve line.csv --any-order --cycle-time 9 --start {start}").err
