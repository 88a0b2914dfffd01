"""Sheets that leave something open. The samples are made up (model-labelled), one for each kind of fault."""

import json
import shlex

import pytest
from typer.testing import CliRunner

import alb_opt
from alb_opt import InputError
from alb_opt.cli.app import build_app
from alb_opt.formats.reader import total_work, usual_time
from tests.support.tables import SAMPLES, noted, questions_of, read_text, times_of

FOLDER = SAMPLES.with_name("question_samples")
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
APP = build_app(["export", "inspect", "solve", "verify"])
QUANTITIES = "Op,Time,Qty,Pred\n1,10,1,\n2,5,4,1\n"


def run(*arguments, **options):
    return CliRunner().invoke(APP, [*map(str, arguments)], **options)


def inspected(*arguments):
    return json.loads(run("inspect", *arguments, "--json").stdout)


def is_as_expected(line, outcome):
    arcs = sorted([before, task.id] for task in line.tasks for before in task.predecessors)
    return (
        {task.id: float(usual_time(task)) for task in line.tasks} == pytest.approx(outcome.get("times", {}))
        and arcs == sorted(outcome["arcs"])
        and line.cycle_time == pytest.approx(outcome.get("cycle_time", line.cycle_time))
        and {task.id: task.side for task in line.tasks if task.side} == outcome.get("sides", {})
    )


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_is_read_rightly_or_asked_about(name, tmp_path):
    outcomes = [EXPECTED[name], *EXPECTED[name].get("or", ())]
    done = run("export", FOLDER / name, *EXPECTED[name]["args"], "-o", tmp_path / "line.json")
    if done.exit_code == 0:
        assert any(is_as_expected(alb_opt.read(tmp_path / "line.json"), outcome) for outcome in outcomes)
    else:
        message = done.stderr.lower().replace(name.lower(), "")
        assert done.exit_code == 2 and any(outcome.get("refused", "\0") in message for outcome in outcomes)


@pytest.mark.parametrize("name", EXPECTED)
def test_each_flag_answers_its_question_and_gives_the_work_that_it_promises(name):
    given = [FOLDER / name, *EXPECTED[name]["args"]]
    for question in inspected(*given)["questions"]:
        for choice in question["choices"]:
            after = inspected(*given, *shlex.split(choice["flag"]))
            assert question["key"] not in [other["key"] for other in after["questions"]]
            work = after["questions"][0]["choices"][0]["total_work"] if after["questions"] else after["total_work"]
            assert work == choice["total_work"] is not None


@pytest.mark.parametrize("name", [name for name, entry in EXPECTED.items() if "times" in entry])
def test_some_answers_give_the_line_that_was_meant(name):
    def lines(answers):
        try:
            yield alb_opt.read(FOLDER / name, any_order="--any-order" in EXPECTED[name]["args"], answers=answers)
        except InputError as error:
            for question in error.questions[:1]:
                for value in [choice.value for choice in question.choices] + ["10"] * question.typed:
                    yield from lines(answers | {question.key: value})

    named = {"column:1": "task", "column:2": "predecessors", "column:4": "time"} if "headless" in name else {}
    assert any(is_as_expected(line, EXPECTED[name]) for line in lines(named))


def test_one_refusal_lists_every_question():
    with pytest.raises(InputError) as caught:
        read_text("Op,Time,Qty\n1,10,1\n2,5,4\nTotal,99,", any_order=False)
    assert [question.key for question in caught.value.questions] == ["column:Qty", "total:Total 99", "order"]
    assert "--column frequency=Qty" in str(caught.value) and "(2 tasks, total work 30)" in str(caught.value)


def test_a_fault_that_no_answer_mends_comes_before_the_questions():
    with pytest.raises(InputError, match=r"row 3: .* not a number") as caught:
        read_text("task,time\na,1\nb,x", any_order=False)
    assert not caught.value.questions


def test_saved_answers_serve_the_next_sheet_and_what_is_new_in_it_is_asked(tmp_path):
    sheet, mapping = tmp_path / "week.csv", tmp_path / "mapping.json"
    sheet.write_text(QUANTITIES)
    assert run("inspect", sheet, "--save-mapping", mapping).exit_code == 2 and not mapping.exists()
    assert run("inspect", sheet, "--column", "frequency=Qty", "--save-mapping", mapping).exit_code == 0
    sheet.write_text("Week 2\n" + QUANTITIES + "3,2,3,2\n")
    assert times_of(alb_opt.read(sheet, mapping=mapping)) == [10, 20, 6]
    assert times_of(alb_opt.read(sheet, mapping=mapping, columns={"ignore": "Qty"})) == [10, 5, 2]
    sheet.write_text("Op,Time,Pred,Lisä\n1,10,,3\n2,5,1,7\n")
    assert list(questions_of(alb_opt.read, sheet, mapping=mapping)) == ["column:Lisä"]


def test_a_mapping_reads_its_own_sheet_with_no_guess(monkeypatch):
    line = read_text(QUANTITIES, columns={"frequency": "Qty"})
    monkeypatch.delattr("alb_opt.formats.guessing.guess.Guess")
    again = read_text(QUANTITIES, mapping=json.loads(json.dumps(line.mapping)))
    assert (again, again.notes, total_work(again)) == (line, line.notes, 30)


def test_a_mapping_that_drops_a_row_cannot_hide_that():
    mapping = read_text("task,time\na,1\nb,2").mapping
    mapping["reading"]["blocks"][0]["rows"] = [[2, 2]]
    assert noted(read_text("task,time\na,1\nb,2", mapping=mapping), "rows that are no tasks: 3 ('b')")


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("blocks", []),
        ("blocks", 7),
        ("columns", {"-1": {"role": "time", "header": ""}}),
        ("unit", "furlong"),
        ("factor", "x"),
        ("columns", {"1": {"role": "colour", "header": ""}}),
    ],
)
def test_a_damaged_mapping_is_refused(key, value):
    mapping = read_text("task,time (s)\na,1\nb,2").mapping
    with pytest.raises(InputError):
        read_text("task,time (s)\na,1\nb,2", mapping=mapping | {"reading": mapping["reading"] | {key: value}})


def test_a_doubtful_takt_is_not_asked_of_whoever_gives_one(tmp_path):
    sheet, result = FOLDER / "bare_target.csv", tmp_path / "result.json"
    assert run("solve", sheet).exit_code == 2
    assert run("solve", sheet, "--cycle-time", 70, "-o", result).exit_code == 0
    assert run("verify", sheet, result).exit_code == 0


def test_a_terminal_is_asked(monkeypatch):
    monkeypatch.setattr("alb_opt.cli.reader.Reader.can_ask", True)
    done = run("solve", FOLDER / "bulletin_no_predecessors.csv", "--cycle-time", 1, input="\n7\n1\n")
    assert done.exit_code == 0 and "4 stations" in done.stdout and "next time, add --keep-order" in done.stderr
