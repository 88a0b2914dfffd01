import pytest

import alb_opt
from tests.support.tables import questions_of, read_text


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("uses:space", "big"),
        ("uses:space", "-1"),
        ("station_copies", "0"),
        ("station_copies", "1.5"),
        ("side", "front"),
    ],
)
def test_a_column_whose_cells_do_not_suit_its_header_may_be_left_out(header, cell):
    text = f"task,time,predecessors,{header}\n1,3,,\n2,4,1,{cell}\n"
    assert list(questions_of(read_text, text)) == [f"column:{header}"]
    assert read_text(text, columns={"ignore": header}).tasks == (alb_opt.Task(1, 3), alb_opt.Task(2, 4, [1]))


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [("Station step", "2", (2, None)), ("station_step", "2", (None, 2)), ("Station,Station step", "1,2", (1, 2))],
)
def test_a_station_step_is_the_station_only_for_want_of_one(tmp_path, headers, cells, expected):
    sheet = tmp_path / "line.csv"
    sheet.write_text(f"task,time,predecessors,{headers}\n1,3,,{cells}\n")
    (task,) = alb_opt.read(sheet).tasks
    assert (task.station, task.station_step) == expected
