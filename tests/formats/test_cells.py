"""Times, lists of tasks and rules, as they are typed."""

from fractions import Fraction

import pytest

from alb_opt import InputError
from tests.support.tables import (
    ARCS,
    HEADER,
    NAMES,
    assert_fan,
    csv_of,
    fan_rows,
    noted,
    questions_of,
    read_rows,
    read_text,
)


def times(*cells, header="time", delimiter=","):
    return [task.time for task in read_rows([["task", header], *enumerate(cells, 1)], delimiter).tasks]


def predecessors_of_last(cell, size=12, second=""):
    rows = [[k, 1, second if k == 2 else ""] for k in range(1, size + 1)]
    return read_rows([HEADER, *rows, ["end", 1, cell]]).tasks[-1].predecessors


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["0", ".19", "16.33333333", "1e2", "50/3"], ["0", "0.19", "16.33333333", "100", "50/3"]),
        (["0,70", "1,250", "1.234,5", "1 234,5"], ["0.7", "1.25", "1234.5", "1234.5"]),
        (["0.5", "1,250", "1,234.5"], ["0.5", "1250", "1234.5"]),
        (["0,5", "1.250"], ["0.5", "1250"]),
        (["1.250", "3"], ["1.25", "3"]),
        (["1:15", "00:00:42", "0:07,5", "12"], ["75", "42", "7.5", "12"]),
        (["42 s", "1,5 min", "1m 15s", "1'15\""], ["42", "90", "75", "75"]),
        (["0.7 min", "2 min"], ["0.7", "2"]),
        (["４２", " 7\xa0"], ["42", "7"]),
    ],
)
def test_times(cells, expected):
    assert times(*cells) == [Fraction(time) for time in expected]


def test_the_headers_unit_is_the_lines_unit():
    assert times("1:30", "30 s", "2", header="Time (min)") == [1.5, 0.5, 2]
    assert times("1:30", header="Time (min:sec)") == [90]


def test_a_comma_before_three_digits_needs_evidence():
    assert times("1,250", "3", delimiter=";") == [1.25, 3]
    assert "1,250" in questions_of(times, "1,250", "3")["decimal"].text
    assert [choice.total_work for choice in questions_of(times, "1.250", "640")["decimal"].choices] == [1890, 641.25]


@pytest.mark.parametrize("cell", ["abc", "3-5", "1:75", "inf", "1e999999", "4 5", "1,2,3", "5 kg", "50%"])
def test_what_is_no_time(cell):
    with pytest.raises(InputError, match=r"row 2: .*not a number"):
        times(cell)


@pytest.mark.parametrize("nothing", ["-", "—", "0", "[]", "none", "NONE", "n/a", "yok", "없음", "无", "0.0"])
def test_no_predecessor(nothing):
    assert_fan(read_rows([HEADER, *fan_rows(nothing=nothing)]))


def test_zero_may_be_a_task():
    assert_fan(read_rows([HEADER, *fan_rows(task=lambda k: k - 1)]))


@pytest.mark.parametrize("separator", [";", " ", ", ", "|", "/", " & ", "+", " and ", " ve ", "\n", "、", "，", "."])
@pytest.mark.parametrize(
    "task", [str, lambda k: 10 * k + 1, lambda k: f"OP-{k:03}", lambda k: NAMES[k - 1].replace(" ", "_")]
)
def test_separators_and_ids(separator, task):
    assert_fan(read_rows([HEADER, *fan_rows(task=task, join=separator.join)]))


@pytest.mark.parametrize("join", [str, lambda ids: str(tuple(ids)), lambda ids: ",".join(ids).lower() + ","])
def test_lists_from_programs_and_in_other_case(join):
    assert_fan(read_rows([HEADER, *fan_rows(task="T{}".format, join=join)]))


@pytest.mark.parametrize("cell", ["B E F", "B + E + F", "B and E and F"])
def test_a_task_called_e_is_no_portuguese_and(cell):
    assert read_text(f"task,time,predecessors\nB,1,\nE,1,\nF,1,\nG,1,{cell}").by_id["G"].predecessors == ("B", "E", "F")


def test_ids_with_zeros():
    padded = read_rows([HEADER, *fan_rows(task="{:03}".format, join=lambda ids: " ".join(k.lstrip("0") for k in ids))])
    floats = read_rows([HEADER, *fan_rows(task=float)])
    assert_fan(padded)
    assert_fan(floats)
    assert (padded.tasks[0].id, floats.tasks[0].id) == ("001", "1")


def test_predecessors_by_the_number_in_the_id():
    line = read_text("task,time,predecessors\nOP3,1,1 2\nOP1,1,\nOP2,1,1")
    assert line.tasks[0].predecessors == ("OP1", "OP2")


def test_a_zero_that_a_spreadsheet_may_have_dropped():
    rows = [HEADER, *([k, 1, ""] for k in range(1, 11)), [11, 1, "4,1"]]
    assert "row 12" in questions_of(read_rows, rows, ";")["list:4,1"].text
    assert read_rows(rows, ";", answers={"list:4,1": "10"}).tasks[-1].predecessors == ("4", "10")
    assert read_rows(rows, ",").tasks[-1].predecessors == ("4", "1")


def test_predecessors_by_name():
    rows = fan_rows(join=lambda ids: ", ".join(NAMES[int(k) - 1] for k in ids))
    assert_fan(read_rows([[*HEADER, "name"], *([*row, name] for row, name in zip(rows, NAMES, strict=True))]))


def test_a_list_that_became_a_decimal_number():
    line = read_rows([HEADER, *fan_rows(join=".".join)])
    assert noted(line, "'2.3' was read as two tasks")
    assert predecessors_of_last("4.1", size=9) == ("4", "1")
    assert read_text("task,time,predecessors\n4,1,\n6,1,\n4.6,1,\n7,1,4.6").tasks[-1].predecessors == ("4.6",)
    assert [choice.value for choice in questions_of(predecessors_of_last, "4.1")["list:4.1"].choices] == ["10", "1"]


def test_ranges():
    assert predecessors_of_last("1 to 3") == predecessors_of_last("1..3") == ("1", "2", "3")
    assert predecessors_of_last("1, 9 – 11") == ("1", "9", "10", "11")
    assert predecessors_of_last("1-3-7") == ("1", "3", "7")
    assert "'1-3'" in questions_of(predecessors_of_last, "1-3")["dash"].text


@pytest.mark.parametrize(
    "rows",
    [
        ARCS,
        [*ARCS, (-1, -1)],
        [["a", "b"], *ARCS],
        [[f"{earlier} -> {later}"] for earlier, later in ARCS],
        [[f"{earlier} {later}"] for earlier, later in ARCS],
        [["Arcs of the fan"], ["Task", "Predecessor"], *(arc[::-1] for arc in ARCS)],
        [["Öncül", "Ardıl"], *ARCS],
        [["to", "from"], *(arc[::-1] for arc in ARCS)],
        [["task", "predecessors"], *(row[::2] for row in fan_rows(nothing="-"))],
        [["", *range(1, 10)], *([i, *(int((i, j) in ARCS) for j in range(1, 10))] for i in range(1, 10))],
        [["Task", *range(1, 10)], *([i, *("x" * ((j, i) in ARCS) for j in range(1, 10))] for i in range(1, 10))],
    ],
)
def test_precedence_files(rows):
    assert_fan(read_rows([row[:2] for row in (HEADER, *fan_rows())], precedence=(csv_of(rows), "arcs.csv")))


def test_a_bad_precedence_file_is_the_one_named():
    with pytest.raises(InputError, match=r"arcs\.csv, row 3: .*unknown task '12'"):
        read_rows([HEADER, *fan_rows()], precedence=(b"from,to\n1,2\n2,12", "arcs.csv"))


def test_arcs_beside_the_tasks():
    tasks = [*(row[:2] for row in fan_rows()), ["", ""]]
    assert_fan(
        read_rows([["task", "time", "", "from", "to"], *([*t, "", *a] for t, a in zip(tasks, ARCS, strict=True))])
    )


def test_rules():
    a, b, c, d = read_rows(
        [
            ["task", "time", "station", "zone", "near_zone", "group", "apart", "allowed_stations"],
            ["a", 1, "WS 1", "Left", "right top", "g", "hot", "1-3, 5"],
            ["b", 1, "WS 3", "left ", "", "G", "hot; d", "2"],
            ["c", 1, "", "Right", "", "-", "HOT", "any"],
            ["d", 1, "ws 3", "top", "-", "", "", "[1, 2]"],
        ]
    ).tasks
    assert [task.station for task in (a, b, c, d)] == [1, 3, None, 3]
    assert (a.zones, b.zone, b.group, c.group) == (("Left", "Right", "top"), "Left", "g", None)
    assert (a.apart, b.apart, d.apart) == (("b", "c"), ("a", "c", "d"), ())
    assert [task.allowed_stations for task in (a, b, c, d)] == [(1, 2, 3, 5), (2,), (), (1, 2)]


@pytest.mark.parametrize("labels", [["Prep", "Main", "End"], [10, 20, 30], [0, 1, 2], ["1A", "1B", "2A"]])
def test_stations_with_other_names_are_numbered(labels):
    line = read_rows([["task", "time", "station"], *([k, 1, label] for k, label in enumerate(labels))])
    assert [task.station for task in line.tasks] == [1, 2, 3]
    assert noted(line, "stations were numbered")


@pytest.mark.parametrize(
    ("column", "cell", "message"),
    [
        ("apart", "zz", "unknown task 'zz'"),
        ("allowed_stations", "3-1", "must rise"),
        ("allowed_stations", "1-999999999", "must rise"),
        ("allowed_stations", "0", "from 1"),
        ("station", "1.5", "not a station"),
        ("station", "-1", "not a station"),
    ],
)
def test_bad_rules(column, cell, message):
    with pytest.raises(InputError, match=f"row 2: .*{message}"):
        read_rows([["task", "time", column], ["a", 1, cell]])
