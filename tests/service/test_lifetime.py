"""Starting, stopping and killing the real service."""

import signal
import subprocess
import sys

import pytest

from tests.service.serving import BOWMAN, Served, command, hard_line
from tests.service.waiting import gone, until


def solving_by_cbc(service):
    def has_cbc():
        return any(process.name().startswith("cbc") for process in service.family() if not gone(process))

    id = service.submit(line=hard_line(120), cycle_time=1000, method="cbc", time_limit=120, threads=1)
    until(has_cbc)
    return id


def test_after_kill_9_nothing_lives_on_and_a_restart_finishes_every_job(tmp_path):
    with Served(tmp_path / "data", "--workers", "1") as first:
        running = solving_by_cbc(first)
        queued = [first.submit(line=BOWMAN, cycle_time=20) for _ in range(3)]
        family = first.family()
        first.process.kill()
        until(lambda: all(map(gone, family)), 20)
    with Served(tmp_path / "data") as second:
        assert [second.ended(id)["result"]["objective"] for id in queued] == [5, 5, 5]
        until(lambda: (second.job(running)["progress"] or {}).get("objective"))
        second.client.post(f"/v1/jobs/{running}/cancel")
        job = second.ended(running)
        assert job["attempts"] == 2 and job["result"]["stations"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_orderly_stop_is_quiet_and_leaves_nothing_behind(tmp_path, stop):
    with Served(tmp_path / "data", "--workers", "1") as service:
        id = service.start_long_job()
        family = service.family()
        with service.client.stream("GET", f"/v1/jobs/{id}/events") as events:
            lines = events.iter_lines()
            assert next(lines) == "event: state"
            service.process.send_signal(stop)
            assert list(lines)
        service.process.wait(30)
    until(lambda: all(map(gone, family)), 20)
    assert len(service.log.splitlines()) == 1, service.log
    assert not list((tmp_path / "data" / "alb-opt-scratch").iterdir())


def test_a_second_service_is_refused_the_same_folder_and_the_same_port(service, tmp_path):
    data = service.process.args[service.process.args.index("--data") + 1]
    port = service.url.rpartition(":")[2]
    for arguments, cause in ((command(data), "another service"), (command(tmp_path, "--port", port), "cannot listen")):
        second = subprocess.run(arguments, capture_output=True, text=True, timeout=60)
        assert second.returncode == 2 and cause in second.stderr
    assert service.client.get("/healthz").json()["status"] == "ok"
