"""The service's files and figures name the takt, and count the people, as the command's do."""

import json

import pytest

import alb_opt
from alb_opt.balancing import methods
from alb_opt.core.line_json import line_to_dict
from alb_opt.core.progress import Progress
from alb_opt.service.bodies import Body
from alb_opt.service.headlines import progress_in_words
from alb_opt.service.outlines import outline
from alb_opt.service.summaries import job_summary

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


def test_a_stored_bound_without_the_extra_workers_says_so():
    line = alb_opt.read(MOWER)
    result = alb_opt.solve(line, cycle_time=35, parallel=2, extra_workers=True).to_dict()
    request = json.dumps({"kind": "balancing", "name": "", "line": MOWER})
    assert "fewer than 11 workers can" in json.loads(job_summary(request, json.dumps(result)))["claim"]
    del result["question"]["head_count"]
    assert "11 workers besides the extra ones" in json.loads(job_summary(request, json.dumps(result)))["claim"]


def test_progress_and_levels_are_rounded_the_safe_way(service):
    words = progress_in_words(Progress(0, 64.331, 64.329, "test"))
    assert words == {"objective": "64.34", "lower_bound": "64.32", "gap": "under 0.1%"}
    tasks = [{"task": "a", "min": 3, "max": 6}, {"task": "b", "min": 5, "max": 8}]
    id = service.ended(service.submit(kind="fuzzy", line={"tasks": tasks}, cycle_time=12))["id"]
    summary = service.client.get(f"/v1/jobs/{id}/summary").json()
    assert summary["title"] == "1 station for α = 0.6666, 2 stations for the longest times"
    assert summary["work"] == "2 tasks, with 8 of work in all at α = 0."


def test_a_shape_that_no_method_declares_is_not_offered(monkeypatch):
    def refused():
        form = {"kind": "balancing", "line": MOWER, "job": {"cycle_time": 60}}
        return json.loads(outline(Body(json.dumps(form).encode(), {})))["refused"]

    assert "u" not in refused()
    others = [method for method in methods.declared() if "u" not in method.shapes]
    monkeypatch.setattr(methods, "declared", lambda: others)
    assert "cannot honour" in refused()["u"]
