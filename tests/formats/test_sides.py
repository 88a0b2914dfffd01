"""The side column, and the two-sided benchmark's sections of an .alb file."""

import pytest

import alb_opt
from alb_opt import InputError
from alb_opt.formats.alb import alb_text
from alb_opt.formats.reading import read_bytes

TWO_SIDED = """<number of tasks>
3
<mated-station number>
2
<task times>
1 2
2 3
3 2
<task directions>
1 L
2 R
3 E
<precedence relations>
1,3
<end>"""


def table(header, cells):
    rows = [f"{task},4,{before},{cell}" for task, before, cell in zip("abc", ("", "a", "a"), cells, strict=True)]
    return read_bytes("\n".join([f"task,time,predecessors,{header}", *rows]).encode(), "line.csv")


def sides(line):
    return [task.side for task in line.tasks]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("side", ["L", "r", ""]),
        ("Operation direction", ["Left", "RIGHT", "E"]),
        ("Side (L/R/E)", ["LH", "RH", "L/R"]),
        ("Yön", ["Sol", "SAĞ", "-"]),
        ("Lado", ["E", "D", ""]),
        ("Lado", ["esquerda", "direita", "qualquer"]),
        ("Côté", ["gauche", "droite", "indifférent"]),
        ("Seite", ["links", "rechts", "beliebig"]),
        ("Sisi", ["kiri", "kanan", "bebas"]),
        ("작업 방향", ["좌", "우", "무관"]),
        ("方位", ["左", "右", "任意"]),
    ],
)
def test_sides_are_read_in_each_language(header, cells):
    assert sides(table(header, cells)) == ["L", "R", None]


def test_a_sheet_with_two_side_columns_is_still_read():
    assert sides(table("side,side", ["L,x", "R,y", "E,z"])) == ["L", "R", None]


def test_a_straight_solve_of_a_line_with_sides_says_that_they_are_unused():
    def warnings(line):
        return [note for note in alb_opt.solve(line, cycle_time=8).notes if "not two-sided" in note]

    assert len(warnings(table("side", "LRE"))) == 1
    assert not warnings(table("side", "EEE"))


def test_a_benchmark_file_gives_its_directions_and_its_station_count():
    line = read_bytes(TWO_SIDED.encode(), "P3_2.txt")
    assert sides(line) == ["L", "R", None]
    assert line.notes == ("the file is for a two-sided line of 2 mated stations",)
    assert read_bytes(alb_text(line).encode(), "again.alb") == line


@pytest.mark.parametrize("entry", ["2 X", "9 R", "2", "1 R"])
def test_a_bad_direction_is_named_by_its_row(entry):
    with pytest.raises(InputError, match="row 11"):
        read_bytes(TWO_SIDED.replace("2 R", entry).encode(), "P3_2.txt")
