"""Changed copies of a line, in which no change is accepted and then ignored."""

import pickle
from dataclasses import replace
from fractions import Fraction

import pytest

import alb_opt
from alb_opt import InputError, Line, Task
from alb_opt.formats.examples import example_names

MODELS = {"task": "a", "time:A": 4, "time:B": 6}
RANGE = {"task": "a", "time": 5, "min": 4, "max": 6}


def stored(task):
    return alb_opt.read({"format": 1, "tasks": [task]})


@pytest.mark.parametrize(
    ("task", "change", "message"),
    [
        (MODELS, {"time": 1}, "times per model"),
        (MODELS | {"time": 5}, {"time": 1}, "times per model"),
        ({"task": "a", "time": 5}, {"model_times": {"A": 1}}, "times per model"),
        (RANGE, {"time": 1}, "outside its range"),
        (RANGE, {"min": 7, "max": 9}, "outside its range"),
        (RANGE, {"near_zones": ["left"]}, "no zone"),
    ],
)
def test_a_change_that_would_have_no_effect_is_refused(task, change, message):
    line = stored(task)
    with pytest.raises(InputError, match=message):
        replace(line.tasks[0], **change)
    with pytest.raises(InputError, match=message):
        line.replace_task("a", **change)


def test_a_new_task_with_such_values_is_refused_and_a_stored_one_opens_whole():
    with pytest.raises(InputError, match="times per model"):
        Task("a", 1, model_times={"A": 2})
    for task in (MODELS | {"time": 9}, RANGE | {"time": 9}):
        line = stored(task)
        renamed = line.replace_task("a", name="Fit")
        assert renamed.tasks[0].time == 9 and renamed.fingerprint == line.fingerprint


def test_a_change_in_place_is_refused():
    line = Line([Task("a", model_times={"A": 4}, uses={"A": 1})], demands={"A": 2})
    again = pickle.loads(pickle.dumps(line))
    for numbers in (again.demands, again.tasks[0].model_times, again.tasks[0].uses):
        with pytest.raises(TypeError, match="replace_task"):
            numbers["A"] = 9
    assert line.replace_task("a", model_times=again.tasks[0].model_times | {"A": 9}).tasks[0].model_times == {"A": 9}


def test_a_changed_copy_keeps_nothing_that_is_no_longer_true():
    line = Line([Task(1, 2), Task(2, 3)], name="Box", notes=["as read"], mapping={"format": 1}, time_unit="s")
    renamed = line.replace(name="Lid")
    assert (renamed.name, renamed.notes, renamed.mapping) == ("Lid", line.notes, line.mapping)
    for changed in (line.replace(cycle_time=9), line.replace_task(1, time=1)):
        assert (changed.notes, changed.mapping, changed.name, changed.time_unit) == ((), None, "Box", "s")
        assert changed.fingerprint != line.fingerprint
    assert line.by_id["1"].time == 2
    with pytest.raises(InputError, match="no task '3'"):
        line.replace_task(3, time=1)


ODD = Line(
    [
        Task("007", Fraction(50, 3), name="nan", station=2, zone="none", category="nan", equipment=["manual", "-"]),
        Task("7", Fraction(1, 1009), name="x;=1+1;", zone="any", near_zones=["none"], group="NA", uses={"kg": 0.5}),
    ],
    cycle_time=Fraction(100, 3),
    time_unit="min",
)
EXAMPLES = [f"example:{name}" for name in example_names() if not name.startswith("pen")]


@pytest.mark.parametrize("source", [ODD, *EXAMPLES], ids=str)
def test_a_frame_reads_back_as_its_line(source):
    line = source if isinstance(source, Line) else alb_opt.read(source)
    frame = line.to_frame()
    again = alb_opt.read(frame)
    assert len(frame) == len(line.tasks) and again.fingerprint == line.fingerprint
    assert (again.time_unit, again.station_labels) == (line.time_unit, line.station_labels)
    assert [(task.name, task.category) for task in again.tasks] == [(task.name, task.category) for task in line.tasks]


def test_a_frame_can_be_scaled_and_filtered_without_harm_to_the_settings():
    tasks = [Task(id, model_times={"A": 17, "B": Fraction(50, 3)}) for id in "abc"]
    line = Line(tasks, cycle_time=60, demands={"A": 3, "B": 1}, time_unit="s", asked={"every_model": True})
    frame = line.to_frame().iloc[1:].copy()
    frame[["time:A", "time:B"]] *= 0.8
    changed = alb_opt.read(frame)
    assert changed.by_id["b"].model_times == {"A": Fraction("13.6"), "B": Fraction(40, 3)}
    assert (changed.cycle_time, changed.demands, changed.time_unit, changed.asked) == (
        60,
        line.demands,
        "s",
        line.asked,
    )
