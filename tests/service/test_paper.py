"""The service's files and figures name the takt, and count the people, as the command's do."""

import pytest

import alb_opt
from alb_opt.core.line_json import line_to_dict

MOWER = line_to_dict(alb_opt.read("example:mower"))


@pytest.mark.parametrize("more", [{}, {"balance": "today"}])
def test_a_jobs_paper_has_the_takt_and_the_planned_cycle_time(service, more):
    id = service.submit(line=MOWER, available_time="8 h", demand=400, utilization="90%", **more)
    assert service.ended(id)["result"]["question"]["takt"] == 72
    chart = service.client.get(f"/v1/jobs/{id}/charts/stations").text
    assert ">Takt 72<" in chart and ">Planned<" in chart and ">64.8<" in chart
    sheets = service.client.get(f"/v1/jobs/{id}/result.sheets.html").text
    assert "<dt>Takt</dt><dd>72 s" in sheets and "<dt>Planned cycle time</dt><dd>64.8 s" in sheets


@pytest.mark.parametrize("shape", [{"parallel": 2}, {"layout": "two-sided"}])
def test_todays_balance_keeps_its_eight_workers(service, shape):
    judged = service.client.post("/v1/check", json={"line": MOWER, "cycle_time": 60, **shape}).json()
    assert (judged["ok"], judged["figures"]["workers"]) == (False, 8)
    result = service.ended(service.submit(line=MOWER, cycle_time=60, balance="today", **shape))["result"]
    assert (result["status"], result["objective"]) == ("invalid", 8)
