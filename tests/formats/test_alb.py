import pytest

import alb_opt
from alb_opt import InputError
from tests.support.tables import ARCS, TIMES, assert_fan, noted, questions_of, read_text

PAIRS = "".join(f"{earlier},{later}\n" for earlier, later in ARCS)
IN2 = "9\n" + "".join(f"{time}\n" for time in TIMES) + PAIRS
ALB = (
    "<number of tasks>\n9\n\n<cycle time>\n120\n\n<order strength>\n0,667\n\n<task times>\n"
    + "".join(f"{task} {time}\n" for task, time in enumerate(TIMES, 1))
    + f"\n<precedence relations>\n{PAIRS}\n<end>"
)


@pytest.mark.parametrize(
    "text", [ALB, ALB.replace("\n", " \r\n"), ALB.upper(), "\ufeffDesk fan\n" + ALB + "\n1,9", ALB.replace(",", ";")]
)
def test_alb(text):
    line = read_text(text)
    assert_fan(line)
    assert line.cycle_time == 120


def test_unknown_sections_and_a_missing_end_are_asked_about():
    text = ALB.replace("<end>", "<linked tasks>\n1,9\n<comment>\nRevised")
    assert list(questions_of(read_text, text)) == ["section:linked tasks", "end"]
    line = read_text(text, answers={"section:linked tasks": "ignore", "end": "whole"})
    assert_fan(line)
    assert noted(line, "<linked tasks>")


@pytest.mark.parametrize("text", [IN2, IN2 + "-1,-1\n\n1960, Bowman", "Desk fan\n\n" + IN2, IN2.replace(",", " ")])
def test_in2(text):
    assert_fan(read_text(text))


def test_in2_with_decimal_commas():
    assert [float(task.time) for task in read_text("2\n0,5\n1,2\n1,2").tasks] == [0.5, 1.2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ALB.replace("9 39\n", ""), "row 2: the file announces 9 tasks, but gives times for 8"),
        (ALB.replace("8,9", "8,10"), "unknown task '10'"),
        (ALB.replace("120", "0"), "row 5: the cycle time must be above zero"),
        (ALB.replace("1 42", "1"), "row 11: expected a task and its time"),
        (IN2.replace("39\n", ""), "announces 9 tasks, but gives times for 8"),
        (IN2.replace("39\n", "39\n40\n"), "row 11: expected a precedence"),
        (IN2 + "9,1", "loop"),
    ],
)
def test_damaged_files(text, message):
    with pytest.raises(InputError, match=message):
        read_text(text)


def test_the_public_benchmarks(benchmarks):
    tonge = alb_opt.read(benchmarks / "scholl" / "TONGE70.IN2")
    assert (len(tonge.tasks), sum(task.time for task in tonge.tasks), tonge.notes) == (70, 3510, ())
    otto = alb_opt.read(benchmarks / "otto" / "n1000_1.alb")
    assert (len(otto.tasks), otto.cycle_time, otto.notes) == (1000, 1000, ())
