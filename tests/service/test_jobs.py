import io
import json
import xml.etree.ElementTree as ElementTree

import openpyxl
import pytest

import alb_opt
from alb_opt.formats.examples import example_path
from alb_opt.service.schemas.answers import Assessment, JobStatus
from tests.service.serving import BOWMAN, hard_line


def described(model, document):
    """The document, once the OpenAPI description's model is seen to cover its outer keys."""
    model.model_validate_json(json.dumps(document), strict=True)
    assert document.keys() <= model.model_fields.keys()
    return document


def run_example(service, name, **fields):
    response = service.upload("/v1/jobs", name, example_path(name).read_bytes(), time_limit="60", **fields)
    assert response.status_code == 202, response.text
    return described(JobStatus, service.ended(response.json()["id"]))


def fetch(service, job, path):
    response = service.client.get(f"/v1/jobs/{job['id']}/{path}")
    assert response.status_code == 200, response.text
    return response


def test_the_contract_s_job_gives_a_result_that_verifies(service):
    job = described(JobStatus, service.ended(service.submit(line=BOWMAN, cycle_time=20, time_limit=5, threads=1.0)))
    assert (job["state"], job["result"]["status"], job["result"]["objective"]) == ("done", "optimal", 5)
    assert job["headline"] == "5 stations at cycle time 20, proved best"
    assert alb_opt.verify(alb_opt.read(BOWMAN), job["result"]).ok


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"stations": 4}, {"type": "2", "objective": 22}),
        ({"stations": [3, 4]}, {"type": "E", "objective": 84}),
        ({"stations": "3..4"}, {"type": "E", "objective": 84}),
        ({"available_time": 430, "demand": 20}, {"cycle_time": 21.5}),
        ({"cycle_time": "61/3", "method": "rpw", "smooth": True, "seed": 3}, {"method": "rpw"}),
        ({"cycle_time": 16}, {"status": "infeasible"}),
    ],
    ids=str,
)
def test_options_mean_the_same_in_json_and_in_a_form(service, options, expected):
    fields = {name: value if isinstance(value, str) else json.dumps(value) for name, value in options.items()}
    for job in (service.ended(service.submit(line=BOWMAN, **options)), run_example(service, "bowman.csv", **fields)):
        assert {key: job["result"][key] for key in expected} == expected


def test_times_stay_exact_and_pins_hold(service):
    tasks = [{"task": "a", "time": 0.1}, {"task": 2, "time": 0.2, "predecessors": "a", "allowed_stations": 2}]
    pinned = service.ended(service.submit(line={"tasks": tasks}, cycle_time=0.3))["result"]
    assert "2" in pinned["stations"][1]["tasks"]
    del tasks[1]["allowed_stations"]
    assert service.ended(service.submit(line={"tasks": tasks}, cycle_time=0.3))["result"]["objective"] == 1


def test_every_format_and_chart_of_a_line_with_rules(service):
    job = run_example(service, "bicycle.csv", stations="7", max_moves="20")
    line = alb_opt.read(example_path("bicycle.csv"))
    assert alb_opt.verify(line, fetch(service, job, "result.json").json()).ok
    workbook = fetch(service, job, "result.xlsx")
    assert "bicycle-balancing.xlsx" in workbook.headers["content-disposition"]
    assert openpyxl.load_workbook(io.BytesIO(workbook.content)).sheetnames
    for path in ("result.csv", "result.html", "result.svg", "charts/stations", "charts/precedence"):
        assert "Hang" in fetch(service, job, path).text
    for name in ("models", "convergence"):
        assert ElementTree.fromstring(fetch(service, job, f"charts/{name}").text).tag.endswith("svg")
    assert service.client.get(f"/v1/jobs/{job['id']}/charts/tree").status_code == 422


def test_a_fuzzy_job_gives_the_paper_s_frontier(service):
    job = run_example(service, "kalender.csv", kind="fuzzy", cycle_time="53", best="2")
    assert [(point["stations"], point["alpha"]) for point in job["result"]["frontier"]] == [(4, 0.9375), (5, 1)]
    for path in ("result.json", "result.html", "charts/frontier"):
        assert "0.9375" in fetch(service, job, path).text
    for path in ("result.csv", "result.xlsx", "result.svg", "charts/ranges"):
        assert fetch(service, job, path).content


def test_a_sequence_job_ends_in_a_table_that_balances(service):
    job = run_example(service, "pen.json", kind="sequence", max_tool_changes="2")
    product = alb_opt.read_product(example_path("pen.json"))
    assert job["result"]["objective"] == alb_opt.sequence(product, max_tool_changes=2).objective
    plan = service.upload("/v1/jobs", "plan.csv", fetch(service, job, "result.csv").content, stations="1")
    assert service.ended(plan.json()["id"])["result"]["objective"] == job["result"]["objective"]
    again = service.ended(service.submit(**fetch(service, job, "request").json()))
    assert again["result"]["fingerprint"] == product.fingerprint
    assert "barrel" in fetch(service, job, "charts/tree").text


def test_cancelling_keeps_the_best_balance_and_the_events_tell_the_story(service):
    id = service.start_long_job()
    assert "Best balance" in service.client.get(f"/v1/jobs/{id}/charts/convergence").text
    with service.client.stream("GET", f"/v1/jobs/{id}/events") as stream:
        lines = stream.iter_lines()
        told = [next(lines), next(lines)]
        service.client.post(f"/v1/jobs/{id}/cancel")
        told += [line for line in lines if line and not line.startswith(":")]
    first, *steps, last = (json.loads(line.removeprefix("data: ")) for line in told[1::2])
    assert told[::2] == ["event: state", *["event: progress"] * len(steps), "event: state"]
    assert (first["state"], last["state"], last["result"]["status"]) == ("running", "cancelled", "feasible")
    assert [step["number"] for step in steps] == list(range(1, len(steps) + 1))
    assert steps[-1]["objective"] == last["result"]["objective"]
    assert alb_opt.verify(alb_opt.read(hard_line()), last["result"]).ok


def test_listing_and_deleting(service):
    older, newer = (service.ended(service.submit(line=BOWMAN, cycle_time=20, name=name)) for name in ("one", "twö"))
    assert service.client.post(f"/v1/jobs/{older['id']}/cancel").json() == older
    listed = service.client.get("/v1/jobs", params={"state": "done", "limit": 2}).json()
    assert [job["name"] for job in listed["jobs"]] == ["twö", "one"] and listed["counts"]["done"] >= 2
    assert service.client.delete(f"/v1/jobs/{newer['id']}").status_code == 204
    for method, path in (("GET", ""), ("DELETE", ""), ("POST", "/cancel"), ("GET", "/events"), ("GET", "/request")):
        assert service.client.request(method, f"/v1/jobs/{newer['id']}{path}").status_code == 404


def test_a_check_says_at_once_what_a_balance_breaks(service):
    def check(stations, **options):
        body = {"line": BOWMAN, "cycle_time": 20, "stations": stations, **options}
        return described(Assessment, service.client.post("/v1/check", json=body).json())

    broken = check([[2], [1, 3], [4, 5], [6, 7, 8]], charts=["stations"])
    assert {(fault["kind"], fault["station"]) for fault in broken["violations"]} >= {("overload", 4)}
    assert "precedence" in {fault["kind"] for fault in broken["violations"]}
    assert 'data-task="7"' in broken["charts"]["stations"]
    unordered = [[1], [2], [3, 4], [5, 7], [8, 6]]
    assert not check(unordered)["ok"] and check(unordered, any_order=True)["ok"]
    today = service.upload(
        "/v1/check", "today.csv", "task,min,max,station\na,1,2,1\nb,1,4,1\n", cycle_time="4", any_order="true"
    )
    assert described(Assessment, today.json())["fuzzy"]["worst_alpha"] == 0.5


def with_task(**task):
    return {"line": {"tasks": [{"task": "a", "time": 1}, task]}, "cycle_time": 5}


@pytest.mark.parametrize(
    ("body", "cause", "row"),
    [
        (with_task(task="b", time=-1), "negative", 2),
        (with_task(task="b", time="soon"), "soon", 2),
        (with_task(task="b", time=[1]), "'time'", 2),
        (with_task(task="b", time=float("nan")), "time", 2),
        (with_task(task="b"), "no time", 2),
        (with_task(task="a", time=1), "twice", 2),
        (with_task(task="b", time=1, predecessors=["\ud800"]), "broken character", 2),
        (with_task(task="b", time=1, predecessors=[{}]), "'predecessors', entry 1", 2),
        (with_task(task="b", time=1, predecessors=["b"]), "loop", 2),
        ({"line": {"tasks": [7]}}, "a task must be a JSON object", 1),
        ({"line": {"tasks": []}, "cycle_time": 1}, "no tasks", None),
        ({"cycle_time": 1}, "'line' is missing", None),
        ({"line": BOWMAN}, "cycle time", None),
        ({"line": BOWMAN, "cycle_time": 20, "stations": 4}, "either", None),
        ({"line": BOWMAN, "cycletime": 20}, "no option 'cycletime'", None),
        ({"line": BOWMAN, "cycle_time": 20, "time_limit": 0}, "'time_limit'", None),
        ({"line": BOWMAN, "cycle_time": 20, "method": "magic"}, "no method 'magic'", None),
        ({"line": BOWMAN, "cycle_time": 20, "initial": [[1, 2]]}, "starting balance", None),
        ({"line": BOWMAN, "demand": 20}, "available_time", None),
        ({"line": BOWMAN, "kind": ["fuzzy"]}, "no kind of job", None),
        ({"kind": "sequence", "product": {"parts": ["a", "b"]}}, "operations", None),
        ([], "JSON object", None),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_refused_at_submission(service, body, cause, row):
    response = service.client.post("/v1/jobs", content=json.dumps(body))
    assert (response.status_code, response.json()["row"]) == (422, row), response.text
    assert cause in response.json()["detail"]
    assert row is None or f"row {row}" in response.json()["detail"]


def test_a_bad_upload_names_its_file_and_row(service):
    response = service.upload("/v1/jobs", "plant.csv", "task,time,predecessors\na,1,\nb,2,z\n", cycle_time="5")
    assert (response.status_code, response.json()["file"], response.json()["row"]) == (422, "plant.csv", 3)
    assert service.upload("/v1/jobs", "broken.xlsx", b"PK\x03\x04 and no more", cycle_time="5").status_code == 422


@pytest.mark.parametrize(
    ("content_type", "content"),
    [
        ("application/json", b"{"),
        ("application/json", b"[" * 100_000),
        ("application/json", b"\xff\xfe\xfd"),
        ("multipart/form-data", b""),
        ("multipart/form-data; boundary=x", b"not a form"),
        ("multipart/form-data; boundary=x", b"--x\r\n\r\nnameless\r\n--x--"),
    ],
    ids=range(6),
)
def test_a_malformed_body_is_the_client_s_fault(service, content_type, content):
    response = service.client.post("/v1/jobs", content=content, headers={"Content-Type": content_type})
    assert response.status_code in (400, 422) and response.json()["detail"]
