"""What columns of numbers mean, and the times and the takt that follow from them."""

from fractions import Fraction

import pytest

import alb_opt
from alb_opt import InputError
from alb_opt.formats.preview import preview
from tests.support.tables import questions_of, read_text, times_of, warned


@pytest.mark.parametrize(
    ("times_are", "times"), [("parts", [10, 8]), ("models", [5, 4]), ("readings", [5, 8])], ids=lambda value: str(value)
)
@pytest.mark.parametrize("headers", ["Manual,Automatic", "T1,T2", "Old time,New time", "Fit,Walk", "Manual,Machine"])
def test_columns_that_could_mean_two_things_are_refused_until_the_user_says(headers, times_are, times):
    text = f"Task,{headers},Predecessors\na,4,6,\nb,8,,a"
    [choice] = [choice for choice in questions_of(read_text, text)["times"].choices if choice.value == times_are]
    assert (choice.flag, choice.total_work) == (f"--times-are {times_are}", sum(times))
    assert times_of(read_text(text, times_are=times_are)) == times


def test_the_user_may_add_other_times_to_the_time():
    text = "Task,Time,Setup time,Predecessors\na,4,1,\nb,8,2,a"
    assert list(questions_of(read_text, text)) == ["column:Setup time"]
    assert times_of(read_text(text, times_are="parts")) == [5, 10]
    assert times_of(read_text(text, columns={"ignore": "Setup time"})) == [4, 8]
    with pytest.raises(InputError, match="parts, models or readings"):
        read_text(text, times_are="sums")


@pytest.mark.parametrize(
    "text",
    [
        "Task,Työ,Kävely,Yhteensä\na,8,2,10\nb,15,5,20\nc,20,10,30",
        "Task,Työ,Kävely,Pcs/h\na,8,2,360\nb,15,5,180\nc,20,10,120",
        "Task,Työ,Kävely\na,8,2\nb,15,5\nc,20,10\nTotal,60,",
        "Task,VA,NVA,Total\na,8,2,10\nb,15,5,20\nc,20,10,30",
    ],
)
def test_a_total_or_a_rate_shows_that_columns_are_parts(text):
    assert times_of(read_text(text)) == [10, 20, 30]


def test_a_result_shows_the_total_work_beside_a_takt_that_is_longer():
    result = alb_opt.solve(read_text("Task,Työ,Kävely\na,8,2\nb,15,5\nc,20,10", times_are="models"), cycle_time=35)
    assert warned(result, "longer than all the work together, 30")
    assert (result.task_count, result.total_work, result.to_dict()["warnings"]) == (3, 30, list(result.warnings))


@pytest.mark.parametrize("other", ["Side", "Machine", "Tool no.", "Equipment", "Category", "uses:space", "Werkzeug"])
def test_numbers_that_name_or_count_something_are_never_times(other):
    shown = preview(f"Task,Sedan,Wagon,{other}\na,4,6,1\nb,8,2,2".encode(), "line.csv")
    assert [role for role in shown.roles if role and role.startswith("time")] == ["time:Sedan", "time:Wagon"]


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("Task,Time,Frequency\na,4,2\nb,30,1/10\nc,5,", [8, 3, 5]),
        ("Vorgang;Zeit;Häufigkeit\na;4;2x\nb;30;0,1\nc;5;100%", [8, 3, 5]),
        ("Task,Time,Freq,Total time\na,4,2,8\nb,30,0.1,3\nc,5,1,5", [8, 3, 5]),
        ("Task,Time,Qty,Total\na,4,2,8\nb,1,3,3\nc,5,1,5", [8, 3, 5]),
        ("Task,Observed time,Rating,Freq,Standard time\na,4,100,2,8\nb,6,50,1,3\nc,5,100,1,5", [8, 3, 5]),
        ("Task,Basic time,Rating,Allowance\na,10,90,1.1\nb,20,80,1.2", [11, 24]),
        ("Task,Time,Risk rating\na,4,60\nb,8,80", [4, 8]),
        ("Task,Time (min.sec)\na,1.20\nb,0.45", [80, 45]),
        ("Task,Pieces per hour\na,120\nb,400\nc,108", [30, 9, Fraction(100, 3)]),
        ("Task,Prod/hora\na,120\nb,400", [30, 9]),
        ("Operation,SAM\nSew hem,4\nSew cuff,3\n0,0\n0,0\nTotal,7", [4, 3]),
        ("Vorgang;Stück/h\na;120\nb;400", [30, 9]),
        ("Task,Duration\na,5d\nb,2 days?\nc,1 wk", [5, 2, 5]),
        ("Task,Time (s)\na,1000 TMU\nb,4", [36, 4]),
        ("Task,Readings,,,Predecessors\n,1,2,3,\na,4,,6,\nb,1,2,3,a", [5, 2]),
        ("12,5\n31\n8,25", [12.5, 31, 8.25]),
    ],
)
def test_times_that_must_be_worked_out(text, times):
    assert times_of(read_text(text)) == times


@pytest.mark.parametrize(
    ("text", "cycle_time"),
    [
        ("Takt (s),36\nTask,TMU\na,600\nb,900", 1000),
        ("Takt (s),30\nTask,SMV\na,0.4\nb,0.3", Fraction(1, 2)),
        ("Target: 120 pcs/h\nTask,Time (s)\na,20\nb,25", 30),
        ("Task,SMV,Target\na,0.4,120\nb,0.3,120", None),
        ("Task,Time,Target/day\na,400,500\nb,300,500", None),
        ("Task,VA,NVA,Cycle time\na,30,10,60\nb,20,10,60", 60),
        ('{"working_time": 27000, "daily_output": 450, "tasks": {"a": 40, "b": 30}}', 60),
        ('{"workingHours": 7.5, "unitsPerDay": 450, "tasks": {"a": 40, "b": 30}}', 60),
        ('{"Arbeitszeit": "450 min", "Tagesleistung": 450, "tasks": {"a": "40 s", "b": "30 s"}}', 60),
    ],
)
def test_the_cycle_time_is_in_the_unit_of_the_tasks_and_never_a_count_of_pieces(text, cycle_time):
    assert read_text(text).cycle_time == cycle_time


def test_the_running_time_of_a_watch_is_not_averaged():
    with pytest.raises(InputError, match="running time"):
        read_text("Task,Cycle 1,Cycle 2\na,10,45\nb,25,61\nc,34,70")
