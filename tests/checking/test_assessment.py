import json
from fractions import Fraction

import pytest

from alb_opt import InputError, Line, Task, check, read, solve
from alb_opt.formats.examples import example_path

ORBAK = read(example_path("orbak"))
PAPERS_PICK = [[1, 2, 3, 5], [4, *range(6, 19)], [19, 20], range(21, 25)]


def test_orbaks_current_line_is_8_over_in_station_3():
    judged = check(ORBAK, cycle_time=680)
    assert [station.load for station in judged.stations] == [655, 660.5, 688, 666.5]
    assert [(violation.kind, violation.station) for violation in judged.violations] == [("overload", 3)]
    assert "8 over" in str(judged) and not judged
    assert judged.balance_delay == pytest.approx(0.0184, abs=5e-5)
    assert judged.psi == 12.5 + 7 + 20.5 + 1


def test_orbaks_two_moves_mend_it():
    station_of = {task.id: task.station for task in ORBAK.tasks} | {"28": 4, "33": 2}
    stations = [{task for task, at in station_of.items() if at == number} for number in range(1, 5)]
    judged = check(ORBAK, stations, cycle_time=680, max_moves=2)
    assert judged.ok and [station.load for station in judged.stations] == [655, 665.5, 675, 674.5]
    assert [violation.kind for violation in check(ORBAK, stations, cycle_time=680, max_moves=1).violations] == [
        "max_moves"
    ]


def test_the_station_column_is_read_in_a_workable_order_and_a_blank_is_a_fault():
    line = Line([Task("late", 1, ["early"], station=2), Task("early", 1, station=2), Task("new", 1)], cycle_time=5)
    judged = check(line)
    assert [station.tasks for station in judged.stations] == [(), ("early", "late")]
    assert [str(violation) for violation in judged.violations] == ["task 'new' has no station"]


def test_without_a_cycle_time_the_longest_load_stands_for_it():
    assert check(ORBAK).cycle_time == 688


def test_a_result_gets_the_figures_that_it_states():
    line = read(example_path("bowman"))
    result = solve(line, cycle_time=20, method="rpw")
    judged = check(line, result, cycle_time=20)
    assert (judged.stations, judged.efficiency, judged.smoothness) == (result.stations, 0.75, result.smoothness)


def test_a_single_model_may_run_over_unless_every_model_must_fit():
    line = Line([Task("a", model_times={"X": 12, "Y": 4}, station=1), Task("b", 3, station=2)], cycle_time=10)
    judged = check(line)
    assert judged.ok and judged.stations[0].overloads == {"X": 2} and judged.psi == 9 + 1
    assert not check(line, every_model=True)
    assert not check(line, demands={"X": 9, "Y": 1})
    assert check(line, every_model=True, extra_workers=True).stations[0].workers == 2


def test_ranges_are_scored_as_in_kalenders_paper():
    line = read(example_path("kalender"))
    judged = check(line, PAPERS_PICK, cycle_time=53, alpha=0)
    assert judged.ok and [station.alpha for station in judged.fuzzy.stations] == [Fraction(2, 5), 1, 1, 1]
    assert json.loads(json.dumps(judged.to_dict()))["fuzzy"]["efficiency"] == pytest.approx(0.8255, abs=5e-5)
    assert check(line, PAPERS_PICK, cycle_time=53, alpha=0.4)
    assert not check(line, PAPERS_PICK, cycle_time=53, alpha=0.41)
    assert "alpha = 1" in (unasked := check(line, PAPERS_PICK, cycle_time=53)).notes[-1] and not unasked


@pytest.mark.parametrize("stations", [None, [], 5, "ab", ["a", "b"], [1, 2], {"a": 1}, [{"load": 1}]])
def test_what_is_no_balance_is_bad_input(stations):
    with pytest.raises(InputError):
        check(Line.from_dicts({"a": 1, "b": 1}), stations, cycle_time=5)
