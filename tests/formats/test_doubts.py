"""Sheets that could give wrong numbers without a word, and sheets that must not be doubted. All are made up."""

from fractions import Fraction

import pytest

import alb_opt
from alb_opt import InputError
from alb_opt.report.charts.poster import poster
from tests.support.tables import noted, questions_of, read_text, times_of


@pytest.mark.parametrize("headers", ["Pick,Place,Fasten", "Greifen,Fügen,Prüfen", "正味作業,付随作業,歩行"])
def test_steps_of_the_work_are_added_up(headers):
    line = read_text(f"Task,{headers}\na,6,4,2\nb,18,3,1")
    assert times_of(line) == [12, 22] and noted(line, "were added up")


def test_steps_beside_a_strange_word_are_refused():
    with pytest.raises(InputError, match="--times-are"):
        read_text("Task,Get,Put,Use tool\na,6,4,2\nb,18,3,1")


@pytest.mark.parametrize(
    "models",
    [
        "Walkman,Discman",
        "Van,Transport",
        "VA,VB",
        "MA,MB",
        "Coffee machine,Washing machine",
        "Travel iron,Hand mixer",
        "500 VA,800 VA",
        "Run 100,Run 200",
        "M1,M2",
    ],
)
def test_models_whose_names_sound_like_parts_or_readings_are_not_taken_for_those(models):
    text = f"Task,{models}\na,6,4\nb,18,3"
    assert list(questions_of(read_text, text)) == ["times"]
    assert read_text(text, times_are="models").models == tuple(models.split(","))


def test_a_head_count_is_no_model_and_protective_gear_is_none():
    assert list(questions_of(read_text, "Task,Sedan,Coupe,Manpower\na,6,4,2\nb,18,3,1", times_are="models")) == [
        "column:Manpower"
    ]
    assert times_of(read_text("Task,Time,Gloves,Glasses\na,4,x,x\nb,6,x,\nc,2,,x")) == [4, 6, 2]


@pytest.mark.parametrize("total", ["4,Total,16", ",Work content,16", ",Razem,16"])
def test_a_total_is_known_by_its_sum(total):
    assert times_of(read_text(f"No,Name,Time\n1,Cut,4\n2,Sew,5\n3,Iron,7\n{total}")) == [4, 5, 7]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Operation,Time\nCut,4\nSew,5\nIron,7\nWork content,16", "together: 5 ('Work content')"),
        ("Operation,SMV\nFront,9\nCut,4\nSew,5\nBack,10\nHem,3\nIron,7", "2 ('Front'), 5 ('Back')"),
        ("Operation,SMV\nCut,4\nSew,5\nFront,9\nHem,3\nIron,7\nBack,10", "4 ('Front'), 7 ('Back')"),
        ("ID,Name,Duration,Predecessors\n1,Deck,9,\n2,Tape,4,\n3,Wheel,5,2", "Are they totals?"),
        ("Op,Time\n1,4\n2,5\nTotal,12", "a total of 12, but the tasks add up to 9"),
        ("Op,Time,Pcs/h\n1,10,360\n2,20,360\n3,30,120", "do not agree with the rates"),
        ("Op,Time,Must not be with\n1,4,\n2,5,yes", "may hold a rule"),
        ("Allowance,12%\nOp,Time\n1,4\n2,5", "'Allowance' as 12%"),
        ("Task,Time,Take rate\na,4,0.5\nb,5,1", "'Take rate'"),
        ("task,time,time:A,time:B\na,5,4,6", "times for models too"),
        ("Task,Time,Frequency\na,40,2\nb,8,1", "'Frequency'"),
        ("Total SAM,1.4\nOp,SAM\n1,0.4\n2,0.5", "'Total SAM' is 1.4"),
        ("Task,Time,Status\na,4,New\nb,5,Old", "no longer done"),
        ("Task,Time,Qty\na,8,2\nb,3,3\nc,5,1", "'Qty'"),
        ("Task,Time,Rating\na,8,1\nb,3,5\nc,5,4", "'Rating'"),
        ("Task,Time,Inspection frequency\na,4,60\nb,8,80", "'Inspection frequency'"),
        ("Task,Time,Frequency\na,40,20\nb,8,1", "'Frequency'"),
        ("Task,Basic time,Allowance\na,20,3\nb,40,6", "'Allowance'"),
        ("Task,Obs 1,Obs 2,Coef.\na,4,5,1.1\nb,5,6,1.2", "'Coef.'"),
        ("Task,Manual,Auto,Walk,Total\na,4,30,2,36\nb,5,20,1,26\nc,6,9,3,18", "'Auto'"),
        ("Task,Time,Active\na,4,yes\nb,5,no", "which tasks are done"),
        ("Task,Time,Remarks\na,4,\nb,5,cancelled in May", "no longer done"),
        ("Task,Time\na,1 min\nb,40", "Some times name their unit"),
        ("Task,Time,Target\na,40,60\nb,30,60", "'Target' of 60"),
        ("Op,Time\n1,4\n2,5\nCycle time,5", "'Cycle time' of 5"),
        ('{"available_time": 28800, "shifts": 2, "demand": 960, "tasks": {"a": 20, "b": 30}}', "'shifts' of 2"),
        ("3\n4\n2\n3", "the number of tasks"),
    ],
)
def test_what_may_be_misread_is_a_question(text, doubt):
    [question] = questions_of(read_text, text).values()
    assert doubt in question.text


@pytest.mark.parametrize("unit", ["1/100 min", "min/100 pcs", "h per 1000", "cmin", "DMH"])
def test_a_fraction_of_a_unit_is_not_that_unit(unit):
    line = read_text(f"Task,Time ({unit})\na,40\nb,50")
    assert line.time_unit is None and noted(line, "the times are in")


def test_a_column_of_units_beside_the_times():
    text = "Task,Time,Unit\na,1,min\nb,40,s"
    assert (times_of(read_text(text)), read_text(text).time_unit) == ([60, 40], "s")
    assert times_of(read_text(text, columns={"ignore": "Unit"})) == [1, 40]


def test_pieces_an_hour_in_brackets_are_no_time():
    assert times_of(read_text("Task,Tempo (pçs/h)\na,120\nb,400")) == [30, 9]


@pytest.mark.parametrize("header", ["Target hr", "Meta hora", "Takt (pcs/h)"])
def test_an_hourly_target_is_no_number_of_hours(header):
    assert read_text(f"Task,SMV,{header}\na,0.4,120\nb,0.3,120").cycle_time == Fraction(1, 2)


def test_our_own_json_has_the_limit_on_allowed_stations():
    stations = list(range(1, 20_001))
    tasks = [{"task": str(k), "time": 1, "allowed_stations": stations} for k in range(26)]
    with pytest.raises(InputError, match="more than 500,000 stations"):
        alb_opt.read({"format": 1, "tasks": tasks})


def test_the_chart_carries_the_warnings():
    line = read_text("Task,Time,Side,Predecessors\na,6,L,\nb,8,R,a")
    assert "Warning:" in poster(line, alb_opt.solve(line, cycle_time=8, method="rpw"))


@pytest.mark.parametrize(
    "headers",
    [
        "Model A VA,Model A NVA,Model B VA,Model B NVA",
        "VA Sedan,Walk Sedan,VA Coupe,Walk Coupe",
        "City value added (s),City non value added (s),Trail value added (s),Trail non value added (s)",
    ],
)
def test_each_model_is_the_sum_of_its_parts(headers):
    line = read_text(f"Task,{headers}\na,8,2,7,4\nb,15,5,16,")
    assert [list(task.model_times.values()) for task in line.tasks] == [[10, 11], [20, 16]]


def test_a_study_carries_the_warnings():
    line = read_text("Task,Time,Side,Predecessors\na,6,L,\nb,8,R,a")
    study = alb_opt.compare(line, ["rpw"], cycle_time=8, workers=1)
    assert list(study.warnings.values()) == [alb_opt.solve(line, cycle_time=8).warnings]
    assert study.scores[0].message is None
