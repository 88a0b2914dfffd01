import json
from pathlib import Path

import httpx
import pytest

from alb_opt.service.settings import Limits, Settings
from tests.service.serving import BOWMAN

JOB = {"line": BOWMAN, "cycle_time": 20}


def test_a_token_of_one_s_own_is_never_shown(guarded):
    assert "sesame" not in repr(Settings(Path("data"), Limits(1, 1, 1, 1, 1), "127.0.0.1", 0, "sesame", 1))
    assert "sesame" not in guarded.log


@pytest.mark.parametrize("which", ["service", "guarded"])
def test_the_token_guards_every_route_of_the_api_and_not_the_page(request, which):
    served = request.getfixturevalue(which)
    paths = served.client.get("/openapi.json").json()["paths"]
    with httpx.Client(base_url=served.url, trust_env=False) as stranger:
        for path in paths.keys() - {"/healthz"}:
            for method, operation in paths[path].items():
                assert operation["security"]
                assert stranger.request(method, path).status_code == 401
        for wrong in (b"Bearer", b"Bearer sesam", b"sesame", b"Basic sesame", "Bearer sésame".encode()):
            assert stranger.get("/v1/jobs", headers={"Authorization": wrong}).status_code == 401
        assert [stranger.get(path).status_code for path in ("/", "/healthz", "/docs")] == [200, 200, 200]


def test_with_a_token_of_one_s_own_it_answers_to_any_name(guarded):
    assert guarded.client.get("/v1/jobs", headers={"Host": "plant.example"}).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "other.example"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Host": "localhost.other.example"},
        {"Host": "other.example@localhost"},
        {"Host": "[::1"},
    ],
    ids=str,
)
def test_another_site_can_neither_submit_nor_read(service, headers):
    for response in (
        service.client.post("/v1/jobs", json=JOB, headers=headers),
        service.client.get("/v1/jobs", headers=headers),
    ):
        assert response.status_code == 403 and response.json()["detail"]
        assert "access-control-allow-origin" not in response.headers


def test_the_service_s_own_page_is_let_in_under_any_loopback_name(service):
    for host in ("localhost:8000", "[::1]:8000", "127.0.0.1"):
        response = service.client.get("/v1/jobs", headers={"Host": host, "Origin": f"http://{host}"})
        assert response.status_code == 200
    policy = service.client.get("/", headers={"Sec-Fetch-Site": "cross-site"}).headers["content-security-policy"]
    assert "script-src 'self';" in policy and "frame-ancestors 'none'" in policy


def test_a_body_past_the_cap_gets_413_however_it_is_sent(guarded):
    large = json.dumps({**JOB, "notes": ["x" * 1_000_000]}).encode()
    form = httpx.Request("POST", guarded.url, files={"file": ("line.csv", large)})
    for content, headers in (
        (large, {}),
        (large * 30, {"Connection": "close"}),
        (iter([large[:600_000], large[600_000:]]), {}),
        (iter([form.read()]), {"Content-Type": form.headers["Content-Type"]}),
    ):
        response = guarded.client.post("/v1/jobs", content=content, headers=headers)
        assert response.status_code == 413 and "1 MB" in response.json()["detail"]


@pytest.mark.parametrize(("option", "cap"), [("time_limit", 120), ("threads", 2)])
def test_time_and_threads_have_stated_caps(guarded, option, cap):
    assert guarded.client.get("/v1/limits").json()[f"max_{option}"] == cap
    response = guarded.client.post("/v1/jobs", json={**JOB, option: cap + 1})
    assert response.status_code == 422 and f"cap of {cap}" in response.json()["detail"]
    assert guarded.ended(guarded.submit(**JOB, **{option: cap}))["state"] == "done"


def test_a_full_queue_gets_429_until_there_is_room(guarded):
    running, queued = guarded.start_long_job(), guarded.submit(**JOB)
    response = guarded.client.post("/v1/jobs", json=JOB)
    assert response.status_code == 429 and response.headers["retry-after"]
    assert guarded.client.get(f"/v1/jobs/{queued}/result.csv").status_code == 409
    assert guarded.client.post(f"/v1/jobs/{queued}/cancel").json()["state"] == "cancelled"
    admitted = guarded.submit(**JOB)
    # Deleting a running job frees its worker.
    assert guarded.client.delete(f"/v1/jobs/{running}").status_code == 204
    assert guarded.ended(admitted)["state"] == "done"
