"""The job kind `sweep`, and a takt in the plant's own units."""

import pytest

import alb_opt
from alb_opt.service.schemas.answers import JobStatus
from tests.service.serving import BOWMAN
from tests.service.test_jobs import described, fetch

IN_SECONDS = {**BOWMAN, "format": 1, "time_unit": "s", "station_labels": {"1": "ST01"}}


def test_a_sweep_verifies_and_each_step_is_a_result_of_its_own(service):
    id = service.submit(kind="sweep", line=BOWMAN, cycle_time="17..0.5 min", time_unit="s", time_limit=60)
    job = described(JobStatus, service.ended(id))
    steps = job["result"]["steps"]
    assert [(step["stations"], step["cycle_time"]) for step in steps] == [(3, 28), (4, 22), (5, 18), (6, 17)]
    assert job["headline"] == "Stations for takts of 17 s to 30 s: 3 to 6, proved"
    assert alb_opt.verify(alb_opt.read(BOWMAN), fetch(service, job, "result.json").json()).ok
    assert "4 at 22 s" in fetch(service, job, "charts/staircase").text
    assert fetch(service, job, "result.json?step=2").json()["objective"] == 22
    assert 'data-station="4"' in fetch(service, job, "charts/stations?step=2").text
    for path in ("result.json?step=5", "result.json?step=0", "charts/stations", "charts/staircase?step=1"):
        assert service.client.get(f"/v1/jobs/{id}/{path}").status_code == 422
    step = steps[1]["result"]
    kept = service.ended(service.submit(line=BOWMAN, balance=step["stations"], bound_from=id, **step["question"]))
    assert (kept["result"]["status"], kept["result"]["proof"]) == ("optimal", step["proof"])


def test_a_shift_in_hours_is_converted_and_shown_with_its_unit(service):
    id = service.submit(line=IN_SECONDS, available_time="8 h", breaks="30 min", demand=340, utilization="50%")
    job = service.ended(id)
    assert job["result"]["question"]["cycle_time"] == "675/17"
    assert job["headline"] == "2 stations at cycle time 39.71 s, proved best"
    assert [station["label"] for station in job["result"]["stations"]] == ["ST01", "ST02"]
    assert any("(8 h − 30 min) × 50% / 340 = 39.71 s" in note for note in job["result"]["notes"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"kind": "sweep", "cycle_time": "20"}, "needs a range"),
        ({"kind": "sweep", "cycle_time": [30, 20]}, "backwards"),
        ({"kind": "sweep", "cycle_time": [5, 20], "extra_workers": True}, "parallel stations"),
        ({"kind": "sweep", "cycle_time": [17, 20], "method": "best"}, "no method"),
        ({"available_time": "7.5 h", "demand": 340}, "time_unit"),
        ({"line": IN_SECONDS, "cycle_time": 20, "time_unit": "min"}, "in s, not in min"),
    ],
)
def test_bad_input_is_refused_at_submission(service, options, cause):
    response = service.client.post("/v1/jobs", json={"line": BOWMAN, **options})
    assert response.status_code == 422 and cause in response.json()["detail"]
