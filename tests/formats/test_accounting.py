"""Every number on a sheet is used, is known to be harmless, or is asked about. All sheets are made up."""

import datetime

import pytest

from alb_opt.formats.reading import read_bytes
from tests.support.tables import arcs_of, questions_of, read_text, times_of, workbook_of

CHAIN = "Op,Time (s),Pred\n1,10,\n2,20,1\n3,7,2\n4,16,3\n"
LETTERS = [["Task", "Time (s)", "Pred"], ["A", 10, ""], ["B", 20, "A"], ["C", 7, "B"], ["D", 16, "C"]]


def with_column(header, *cells):
    return "".join(f"{row},{cell}\n" for row, cell in zip(CHAIN.splitlines(), (header, *cells), strict=True))


@pytest.mark.parametrize(
    ("text", "key", "answer", "times"),
    [
        ("Operation,Time\nPrint,5\nFold,20\nSign,7", "row:Sign", "task", [5, 20, 7]),
        ("No,Name,Time\n1,Cut,10\n,Sign,5\n2,Iron,7", "row:Sign", "task", [10, 5, 7]),
        ("Operation,Time\nCut,10\nSew,20\nPack,6\nTotal,36\nLine speed,4", "row:Line speed", "other", [10, 20, 6]),
        (CHAIN + "TT,30,", "row:TT", "other", [10, 20, 7, 16]),
        ("Name,Time\nLoad,5\nCut,10\nSew,21\nFront,36\nPack,16", "sums:Front", "other", [5, 10, 21, 16]),
        ("Name,SMV\nRun,0.333\nTurn,0.417\nHem,0.833\nGarment,1.58", "sums:Garment", "other", [0.333, 0.417, 0.833]),
        ("No,Time\n1,33\n1.1,10\n1.2,20\n2,8", "outline", "summaries", [10, 20, 8]),
        (with_column("Torque time", 2, 4, 3, 1), "column:Torque time", "extra", [12, 24, 10, 17]),
        (with_column("Extra (s)", 1, "", 1, 1), "column:Extra (s)", "extra", [11, 20, 8, 17]),
        (with_column("Qty", 1, 2, 3, 4), "column:Qty", "frequency", [10, 40, 21, 64]),
        ("Op,Time,Qty,Pred\n1,10,2,\n2,5,4,1", "column:Qty", "frequency", [20, 20]),
        (with_column("No. screws", 1, 4, 1, 2), "column:No. screws", "frequency", [10, 80, 7, 32]),
        (with_column("Option mix", 1, 0.5, 1, 0.25), "column:Option mix", "frequency", [10, 10, 7, 4]),
        (with_column("Allowance", 3, 3, 3, 3), "column:Allowance", "extra", [13, 23, 10, 19]),
        (with_column("Pcs/h", 360, 180, 430, 225), "column:Pcs/h", "ignore", [10, 20, 7, 16]),
        (with_column("Remarks", "", "per 10 pcs", "", ""), "column:Remarks", "ignore", [10, 20, 7, 16]),
        ("Op,Load,Process,Unload\n1,6,80,4\n2,12,200,8", "column:Process", "ignore", [10, 20]),
        ("Op,Typ,Time\n1,A,10\n1,B,12\n2,A,20\n2,B,24", "column:Typ", "model", [11, 22]),
        ("Op,Time for 5 pcs\n1,50\n2,100", "factor:Time for 5 pcs", "apply", [10, 20]),
        ("Op,Model A,Model B,Range\n1,10,12,14\n2,20,22,24", "column:Range", "time:Range", [12, 22]),
        ("Op,TMU\n1,1.640\n2,1.250", "decimal", ",", [1640, 1250]),
        ("Op,Time (s)\nCut,30\nSew,40\nOp,Time (min)\nHem,2", "header:Time (min)", "same", [30, 40, 2]),
        ("Name,Operator 1,Operator 2\nCut,10,\nSew,20,\nPack,,16\nTotal,30,16", "times", "parts", [10, 20, 16]),
    ],
)
def test_what_may_change_the_times_is_asked(text, key, answer, times):
    assert list(questions_of(read_text, text)) == [key]
    assert [*map(float, times_of(read_text(text, answers={key: answer})))] == pytest.approx(times)


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("Operation,Time\nMix,5\nSign,20\nBreak,12\nPack,7", [5, 20, 12, 7]),
        ("S.No,Name,SAM,Target/Hr,Req. M/C,Manpower\n1,Join,2,30,0.9,1\n2,Hem,3,20,1.4,2", [2, 3]),
        ("No,Obs 1,Obs 2,Obs 3,Min,Max\n1,9,10,11,9,11\n2,5,7,12,5,12", [10, 8]),
        ("task,name,time,asked\na,Cut (deleted),4,\nb,Total,4,", [4, 4]),
        ("Task,Time,Pred,Section\nA,4,,A\nB,6,A,A\nC,3,B,B", [4, 6, 3]),
        ("No,Op,SMV,,No,Operation,SMV\n1,Cut,3,,1,Hem,5\n2,Sew,4,,2,Pack,6", [3, 4, 5, 6]),
    ],
)
def test_an_ordinary_sheet_asks_nothing(text, times):
    assert times_of(read_text(text)) == times


@pytest.mark.parametrize(
    ("text", "key", "answer"),
    [
        ("id,time,preds\n1,10,\n2,20,0\n3,7,1", "numbers", "from 0"),
        ("name,time,successors\ncut,10,1\nsew,20,2\npack,7,", "numbers", "from 0"),
        ("Task,Time,Precedence\n1,10,2\n2,20,3\n3,7,", "column:Precedence", "successors"),
        ("Görev,Süre,Öncelik\n1,10,\n2,20,1\n3,7,2", "column:Öncelik", "predecessors"),
    ],
)
def test_what_may_change_the_arcs_is_asked(text, key, answer):
    assert list(questions_of(read_text, text)) == [key]
    assert arcs_of(read_text(text, answers={key: answer})) == [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    "text",
    [
        "Line 4 - takt 30 s\n" + CHAIN,
        "Line,Shift,Takt (s)\nNorth,Early,30\n" + CHAIN,
        CHAIN.replace("1,10,", "1,10,,,Takt time,30").replace("Pred", "Pred,,,"),
    ],
)
def test_a_takt_is_seen_around_the_table(text):
    assert read_text(text).cycle_time == 30


@pytest.mark.parametrize(
    ("settings", "answer"),
    [
        ([["Takt", 0.5]], "minutes"),
        ([["Takt time", datetime.time(0, 30)]], "minutes"),
        ([["Working time (min)", 480], ["Lunch (min)", 20], ["Meetings (min)", 10], ["Demand", 900]], "net"),
        ([["Available time (min)", 450], ["Demand per week", 4500]], "30"),
    ],
)
def test_a_takt_that_may_be_meant_otherwise_is_asked(settings, answer):
    data = workbook_of(Line=LETTERS, Settings=settings)
    assert list(questions_of(read_bytes, data, "x.xlsx")) == ["takt"]
    assert read_bytes(data, "x.xlsx", answers={"takt": answer}).cycle_time == 30


def test_two_takts_are_asked():
    assert read_text("Takt,25\nTakt time,30\n" + CHAIN, answers={"takt": "row 2"}).cycle_time == 30
    assert list(questions_of(read_text, "Takt,25\nTakt time,30\n" + CHAIN)) == ["takt"]


def test_another_sheet_or_section_that_names_tasks_is_asked():
    data = workbook_of(Line=LETTERS, Sheet2=[["A", "D"]])
    assert list(questions_of(read_bytes, data, "x.xlsx")) == ["sheet:Sheet2"]
    assert list(questions_of(read_text, "<task times>\n1 4\n<resources>\n1 2\n<end>")) == ["section:resources"]


def test_a_saved_answer_on_the_times_does_not_hide_a_new_column():
    mapping = read_text("Op,Kesto\n1,3\n2,4", columns={"time": "Kesto"}).mapping
    assert list(questions_of(read_text, "Op,Kesto,Walk\n1,3,2\n2,4,5", mapping=mapping)) == ["column:Walk"]
