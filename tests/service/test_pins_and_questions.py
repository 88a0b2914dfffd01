"""What a job takes beside its line: pins, and answers to the reader's questions."""

import io
import json

import openpyxl

from alb_opt.formats.reading import read_bytes

RULED = {"tasks": [{"task": "a", "time": 4, "allowed_stations": [1, 2, 3]}, {"task": "b", "time": 4}]}
UNORDERED = b"task,time\na,6\nb,6\nc,4\nd,4\n"


def test_a_pin_binds_its_job_and_leaves_the_line_s_rule_alone(service):
    id = service.submit(line=RULED, cycle_time=10, pins={"a": 2})
    result = service.ended(id)["result"]
    assert "a" in result["stations"][1]["tasks"]
    assert "pin on task 'a' at station 2" in result["warnings"][0]
    request = service.client.get(f"/v1/jobs/{id}/request").json()
    assert (request["line"]["tasks"][0]["allowed_stations"], request["pins"]) == ([1, 2, 3], {"a": 2})
    table = service.client.get(f"/v1/jobs/{id}/result.csv").content
    assert read_bytes(table, "b.csv").by_id["a"].allowed_stations == (1, 2, 3)
    assert "only with the pin on task" in service.client.get(f"/v1/jobs/{id}/result.html").text
    workbook = openpyxl.load_workbook(io.BytesIO(service.client.get(f"/v1/jobs/{id}/result.xlsx").content))
    assert "only with the pin on task" in str([list(sheet.values) for sheet in workbook])


def test_a_pin_cannot_lift_a_rule_or_name_an_unknown_task(service):
    for pins, cause in (({"a": 4}, "must be at station 1, 2 or 3"), ({"z": 1}, "unknown task 'z'")):
        refused = service.client.post("/v1/jobs", json={"line": RULED, "cycle_time": 10, "pins": pins})
        assert refused.status_code == 422 and cause in refused.json()["detail"]


def test_a_refusal_carries_the_questions_and_a_form_takes_the_answers(service):
    refused = service.upload("/v1/jobs", "a.csv", UNORDERED, cycle_time="10")
    (question,) = refused.json()["questions"]
    assert refused.status_code == 422 and question["key"] == "order"
    for fields, stations in (({"answers": json.dumps({"order": "keep"})}, 3), ({"any_order": "true"}, 2)):
        id = service.upload("/v1/jobs", "a.csv", UNORDERED, cycle_time="10", **fields).json()["id"]
        assert service.ended(id)["result"]["objective"] == stations


def test_a_line_under_an_id_of_one_s_own_is_started_once(service):
    body = {"name": "Own", "line": RULED}
    assert [service.client.put("/v1/lines/own1?revision=0", json=body).status_code for _ in "12"] == [204, 409]
    assert {line["id"]: line["about"] for line in service.client.get("/v1/lines").json()["lines"]}["own1"] == "2 tasks"
