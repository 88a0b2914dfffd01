"""What release 1.1 added to the formats keeps opening and verifying. Never write these samples again."""

import json
from pathlib import Path

import pytest

import alb_opt

SAMPLES = Path(__file__).with_name("samples") / "1.1"
SHAPED_RESULTS = ["machines.json", "u.json", "two-sided.json", "shared.json", "parallel.json"]


def stored(name):
    return json.loads((SAMPLES / name).read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["line.json", "line.csv"])
def test_a_stored_line_keeps_every_column(name):
    line, sheet = alb_opt.read(SAMPLES / name), alb_opt.read(SAMPLES / "sheet.csv")
    assert line.tasks == sheet.tasks
    assert (line.cycle_time, line.time_unit, line.station_labels[1]) == (60, "s", "ST01")
    test = line.by_id["test"]
    assert (test.side, test.equipment, test.uses, test.category) == ("R", ("rig",), {"space": 2}, "value-added")


@pytest.mark.parametrize("name", SHAPED_RESULTS)
def test_a_stored_result_loads_whole_and_verifies_and_a_changed_one_does_not(name):
    line, document = alb_opt.read(SAMPLES / "line.json"), stored(name)
    result = alb_opt.Result.from_dict(document)
    assert document.items() <= result.to_dict().items()
    assert alb_opt.verify(line, result).ok
    assert alb_opt.verify(line, document | {"lower_bound": document["lower_bound"] * 2}).problems


@pytest.mark.parametrize(
    ("name", "shape"),
    [("u.xlsx", {"layout": "u"}), ("two-sided.xlsx", {"layout": "two-sided"}), ("parallel.csv", {"parallel": 2})],
)
def test_a_stored_table_holds_the_stored_balance(name, shape):
    result = alb_opt.Result.from_dict(stored(Path(name).with_suffix(".json")))
    assessment = alb_opt.check(alb_opt.read(SAMPLES / name), cycle_time=result.cycle_time, **shape)
    assert assessment.ok
    for found, station in zip(assessment.stations, result.stations, strict=True):
        assert (found.legs, found.schedule, found.copies) == (station.legs, station.schedule, station.copies)
        assert set(found.tasks) == set(station.tasks)


def test_a_stored_sweep_loads_and_verifies():
    sweep = alb_opt.Sweep.from_dict(stored("sweep.json"))
    assert [step.stations for step in sweep.steps] == [step["stations"] for step in stored("sweep.json")["steps"]]
    assert sweep.steps and alb_opt.verify(alb_opt.read(SAMPLES / "line.json"), sweep).ok


def test_a_stored_proof_replays(monkeypatch):
    line, result = alb_opt.read(SAMPLES / "tight.csv"), stored("searched.json")
    assert alb_opt.verify(line, result).ok
    monkeypatch.setattr("alb_opt.checking.enumeration.balances.MOST_TASKS", 0)
    assert not alb_opt.verify(line, result, strict=True).ok
    assert alb_opt.verify(line, result, strict=True, proof=SAMPLES / "searched.proof").ok


def test_a_stored_certificate_over_convex_loads_holds():
    line, bound = alb_opt.read(SAMPLES / "tight.csv"), stored("convex.json")
    assert any("keeps" in certificate for certificate in bound["proof"]["certificates"])
    assert alb_opt.verify(line, bound, strict=True).certified_bound == bound["lower_bound"]


@pytest.mark.parametrize("name", ["labelled.csv", "labelled.xlsx"])
def test_a_stored_table_keeps_the_labels_beside_its_stations(name):
    assessment = alb_opt.check(alb_opt.read(SAMPLES / name))
    assert assessment.ok
    assert [station.label for station in assessment.stations][:2] == ["ST01", "ST02"]
