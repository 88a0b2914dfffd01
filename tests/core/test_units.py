"""Shifts in hours, breaks, a utilization and the plant's own names for its stations."""

from fractions import Fraction

import pytest

import alb_opt
from alb_opt import InputError, Line, Task
from alb_opt.core.station_labels import labels_for
from alb_opt.core.units import apart, found_and_bound
from alb_opt.formats.reading import read_bytes
from alb_opt.formats.writing import render_line


@pytest.mark.parametrize("shift", ["7.5 h", "7.5h", "450 min", "7 h 30 min", "7H30MIN", "27000 sec", "15/2 hours"])
def test_a_shift_is_converted_to_the_unit_of_the_task_times(shift):
    assert alb_opt.takt(shift, 340, time_unit="s") == Fraction(1350, 17)
    assert alb_opt.takt(shift, 340, time_unit="minutes") == Fraction(450, 340)


@pytest.mark.parametrize("share", [0.85, "0.85", "85%", "85 %", 85])
def test_breaks_come_off_before_the_utilization_is_applied(share):
    assert alb_opt.takt("8 h", 100, breaks="30 min", utilization=share, time_unit="min") == Fraction("3.825")
    assert alb_opt.takt(480, 100, breaks=30, utilization=share) == Fraction("3.825")


@pytest.mark.parametrize(
    ("shift", "keywords", "cause"),
    [
        ("7.5 h", {}, "unit of the task times is not known"),
        ("7.5 h", {"time_unit": "days"}, "must be s, min"),
        ("7:30", {"time_unit": "s"}, "not a number"),
        ("7 h 30", {"time_unit": "s"}, "not a number"),
        ("8 h", {"time_unit": "s", "breaks": 30}, "a unit to both"),
        (480, {"time_unit": "s", "breaks": "1 min"}, "a unit to both"),
        (480, {"breaks": 480}, "shorter than"),
        (480, {"breaks": -1}, "from zero up"),
        (480, {"utilization": 1.05}, "at most 100%"),
        (480, {"utilization": "0%"}, "above 0"),
    ],
)
def test_what_could_be_misread_is_refused(shift, keywords, cause):
    with pytest.raises(InputError, match=cause):
        alb_opt.takt(shift, 100, **keywords)


def sheet(stations, header="time"):
    rows = (f"t{row},{row + 1},{station}" for row, station in enumerate(stations))
    return read_bytes("\n".join((f"task,{header},station", *rows)).encode(), "line.csv", any_order=True)


def test_a_line_has_the_unit_that_its_sheet_names_and_no_other():
    units = [sheet([1, 2], header).time_unit for header in ("time (sec)", "Time [min]", "time")]
    assert units == ["s", "min", None]


def test_neither_labels_nor_the_unit_change_the_fingerprint():
    assert sheet(["ST01", "ST02"], "time (s)").fingerprint == sheet([1, 2]).fingerprint


@pytest.mark.parametrize(
    ("stations", "labels"),
    [
        ([1, 2], ["1", "2", "3", "4"]),
        (["ST01", "ST03"], ["ST01", "ST02", "ST03", "ST04"]),
        (["OP20", "OP10", "OP30"], ["OP10", "OP20", "OP30", "OP40"]),
        (["Prep", "Main"], ["Prep", "Main", "3", "4"]),
        ([0, 1, 2], ["0", "1", "2", "4"]),
    ],
)
def test_new_stations_continue_the_plants_series(stations, labels):
    assert labels_for(sheet(stations).station_labels, 4) == labels


def test_a_new_station_never_takes_the_label_of_another():
    assert labels_for({1: "A", 2: "3"}, 3) == ["A", "3", "new 3"]


def test_results_and_assessments_carry_the_labels():
    line = sheet(["ST01", "ST01", "ST02"])
    stored = alb_opt.solve(line, stations=3).to_dict()
    assert [station.label for station in alb_opt.Result.from_dict(stored).stations] == ["ST01", "ST02", "ST03"]
    assert [station.label for station in alb_opt.check(line).stations] == ["ST01", "ST02"]


@pytest.mark.parametrize("format", ["csv", "json"])
def test_a_written_line_keeps_its_labels(format):
    line = sheet(["OP20", "OP10", "OP30"])
    again = read_bytes(render_line(line, format), f"line.{format}")
    assert (again.fingerprint, again.station_labels) == (line.fingerprint, line.station_labels)


def test_a_written_table_has_numbers_for_programs_and_labels_for_people():
    line = Line([Task("a", 1, station=2), Task("b", 1, station=1), Task("c", 1)], station_labels={1: "10", 2: "=Main"})
    written = render_line(line, "csv")
    last_columns = [row.split(",")[-3:-1] for row in written.decode().split()]
    assert last_columns == [["station", "station_label"], ["2", "'=Main"], ["1", "10"], ["", ""]]
    again = read_bytes(written, "line.csv")
    assert (again.fingerprint, again.station_labels) == (line.fingerprint, line.station_labels)
    assert not any("label" in note for note in again.notes)


def edited_table(cells, more_headers="", **options):
    rows = [f"t{index},1,{row}" for index, row in enumerate(cells.split())]
    text = "\n".join([f"task,time,station,station_label{more_headers}", *rows])
    return read_bytes(text.encode(), "line.csv", any_order=True, **options)


@pytest.mark.parametrize(
    ("cells", "stations"),
    [
        ("1,ST01 ST02,ST01 2,ST02 3,ST03", [1, 2, 2, 3]),
        ("1,OP10 OP30,OP10 2,OP20 3,OP30 OP40,OP30", [1, 3, 2, 3, 4]),
        ("2,Main End,Main 1,Prep 3,End", [2, 3, 1, 3]),
    ],
)
def test_a_label_may_be_typed_in_place_of_the_number(cells, stations):
    assert [task.station for task in edited_table(cells).tasks] == stations


def test_labels_outlast_station_numbers_that_pandas_wrote_as_floats():
    assert edited_table("1.0,OP10 2.0,OP20 ,").station_labels == {1: "OP10", 2: "OP20"}


def test_a_pin_in_a_written_table_is_a_label_or_else_a_number():
    line = edited_table("1,OP10,OP20 2,OP20,3 3,OP30,OP10;OP20", ",allowed_stations")
    assert [task.allowed_stations for task in line.tasks] == [(2,), (3,), (1, 2)]
    assert edited_table("1,10,20 2,20,", ",allowed_stations").tasks[0].allowed_stations == (20,)


def test_the_labels_belong_to_the_numbers_in_our_own_station_column_alone():
    assert edited_table("1,Prep,2 2,Main,1", ",proposal", columns={"station": "proposal"}).station_labels == {}
    assert edited_table("ST01,Frame ST02,").station_labels == {1: "ST01", 2: "ST02"}
    assert edited_table("0,Prep 1,Main").station_labels == {1: "0", 2: "1"}


@pytest.mark.parametrize(
    ("cells", "labels"),
    [
        ("1,Prep 2,Prep 2,Main 3,End", {1: "Prep", 2: "Main", 3: "End"}),
        ("1,Prep 4,Prep 2,Main 3,End", {2: "Main", 3: "End"}),
        ("2,Prep 2,Main 3,End", {3: "End"}),
        ("1,OP10 1,OP10 2,OP10 2,OP20 2,OP20 1,OP20", {1: "OP10", 2: "OP20"}),
        ("1,Prep 1,Prep 2,Main 2,Main 3,Main", {1: "Prep", 2: "Main"}),
        ("1,Prep 1,Prep 2,Prep 2,Main 2,Main 3,Main 3,End", {1: "Prep", 2: "Main", 3: "End"}),
    ],
)
def test_the_number_places_a_task_whose_label_was_left_as_it_was(cells, labels):
    line = edited_table(cells)
    assert [task.station for task in line.tasks] == [int(row[0]) for row in cells.split()]
    assert line.station_labels == labels
    assert any("station and station_label disagree" in text for text in line.notes)


@pytest.mark.parametrize(
    ("found", "bound", "shown"),
    [
        (75.61470588, 75.61470588, ("75.62 s (rounded up)", "75.61 s")),
        (80, 79.418, ("80 s", "79.41 s")),
        (1, 0.6666, ("1 s", "0.666 s")),
        (60.002, 60.001, ("60.01 s", "60 s")),
        (1.25e-09, 1.25e-09, ("1.25e-09 s", "1.25e-09 s")),
    ],
)
def test_a_verdict_is_shown_with_few_decimals_and_claims_no_more(found, bound, shown):
    assert found_and_bound(found, bound, "s") == shown


def test_times_that_differ_do_not_look_alike():
    assert apart(Fraction("60.001"), Fraction(60), "s") == ("60.001 s", "60 s")
