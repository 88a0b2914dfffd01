"""A table with bad cells is shown with all its faults."""

import json

import pytest

import alb_opt
from alb_opt.formats.drafts import TypedCells
from alb_opt.formats.faults import faults_of
from alb_opt.formats.preview import preview

BAD = """Op;Name;Time (s);Predecessors;Station
10;Load;1,5;;ST01
20;Scan;abc;10;ST01
30;Fit;-4;99;2.5
30;Screw;;20;ST02
40;Test;7;50;ST02
50;Pack;8;40;ST02
;;3;10;ST02
"""


def places(draft):
    return [(fault.row, fault.column) for fault in faults_of(draft)]


def test_every_fault_of_a_table_is_marked_and_the_other_cells_are_read():
    draft = preview(BAD.encode(), "bad.csv").draft
    assert draft["tasks"][0] == {"task": "10", "name": "Load", "time": 1.5, "predecessors": [], "station": 1}
    assert places(draft) == [
        *((2, "time"), (3, "time"), (3, "station"), (3, "predecessors")),
        *((4, "time"), (4, "task"), (5, "predecessors"), (7, "task")),
    ]


def test_a_mended_draft_is_the_line_that_a_mended_file_gives(tmp_path):
    text = "task,time:A,time:B,successors,apart,cycle_time\na,4,{},b,c,12\nb,5,6,c,,\nc,1,0,,,\ndemand,3,1,,,\n"
    draft = preview(text.format("4 x").encode(), "line.csv").draft
    assert places(draft) == [(1, "time:B")]
    draft["tasks"][0]["time:B"] = 4
    (path := tmp_path / "line.csv").write_text(text.format(4))
    assert alb_opt.read(draft) == alb_opt.read(path)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("task,pieces per hour\na,0\nb,60\nc,-1\n", [(1, "time"), (3, "time")]),
        ("task,time,successors\na,1,z\nb,2,a\n", [(3, "time")]),
        ("task,min,max\na,5,3\nb,x,2\nc,1,2\n", [(1, "max"), (2, "min")]),
    ],
)
def test_no_refused_cell_passes_for_a_good_one(text, expected):
    assert places(preview(text.encode(), "line.csv", any_order=True).draft) == expected


def test_faults_in_a_file_of_precedences_are_marked_with_those_of_the_tasks():
    tasks, arcs = b"task,time\na,1\nb,x\nc,3\n", b"from,to\na,b\nq,c\nc,z\nb,a\n"
    draft = preview(tasks, "line.csv", precedence=(arcs, "arcs.csv")).draft
    assert places(draft) == [(1, "predecessors"), (2, "time"), (3, "predecessors"), (4, "time")]
    assert draft["tasks"][3]["predecessors"] == ["c"]


def test_our_own_json_opens_with_its_faults_unless_a_setting_is_at_fault_too():
    line = {"format": 1, "tasks": [{"task": 1, "time": "x"}, {"task": 2, "time": 3, "predecessors": [1, 9]}]}
    draft = preview(json.dumps(line).encode(), "line.json").draft
    assert places(draft) == [(1, "time"), (2, "predecessors")]
    assert draft["tasks"][1] == {"task": "2", "time": 3, "predecessors": ["1", "9"]}
    assert preview(json.dumps(line | {"cycle_time": -1}).encode(), "line.json").draft is None


def test_a_planner_s_outline_opens_without_its_summaries_and_with_their_links():
    text = "ID,Name,Duration,Predecessors,Outline Level\n1,Deck,7,,1\n2,Tape,x,,2\n3,Wheel,4,9,2\n4,Pack,2,1,1\n"
    draft = preview(text.encode(), "plan.csv").draft
    assert [(task["task"], task["predecessors"]) for task in draft["tasks"]] == [
        ("2", []),
        ("3", ["9"]),
        ("4", ["2", "3"]),
    ]
    assert places(draft) == [(1, "time"), (2, "predecessors")]


def test_typed_cells_are_read_as_those_of_a_file():
    typed = [
        {"task": "1", "time": "0:42", "predecessors": ["none"], "station": "40"},
        {"task": "2", "time": "1,5", "predecessors": [], "station": 2},
        {"task": "3", "time": "1 min", "predecessors": ["1 and 2"], "allowed_stations": ["10-30"]},
        {"task": "4", "time": "4O", "predecessors": ["1-3"]},
    ]
    draft = {"format": 1, "time_unit": "s", "station_labels": {"1": "10", "2": "20", "3": "30"}, "tasks": typed}
    assert TypedCells(draft).understood()["tasks"] == [
        {"task": "1", "time": 42, "predecessors": [], "station": 4},
        {"task": "2", "time": 1.5, "predecessors": [], "station": 2},
        {"task": "3", "time": 60, "predecessors": ["1", "2"], "allowed_stations": [1, 2, 3]},
        {"task": "4", "time": "4O", "predecessors": ["1", "2", "3"]},
    ]
    assert places(TypedCells(draft | {"time_unit": None}).understood()) == [(3, "time"), (4, "time")]


def test_a_number_between_the_stations_labels_is_a_fault():
    draft = {
        "format": 1,
        "station_labels": {"1": "10", "2": "20"},
        "tasks": [{"task": "a", "time": 1, "station": "15"}],
    }
    understood = TypedCells(draft).understood()
    assert places(understood) == places(TypedCells(understood).understood()) == [(1, "station")]


def test_one_bad_reading_is_mended_as_a_reading():
    data = b"Op,Obs 1,Obs 2,Pred\n1,10,12,\n2,24,2O,1\n"
    [question] = preview(data, "study.csv").questions
    assert question.typed
    mended = preview(data, "study.csv", answers={question.key: "20"})
    assert (mended.line.by_id["2"].time, mended.answered) == (22, [(question, "20")])
