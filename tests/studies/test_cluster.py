"""Against a real Dask scheduler and two worker processes, all on loopback."""

import importlib
import json
import socket
import subprocess
import sys
import time

import psutil
import pytest

from alb_opt import InputError, compare
from alb_opt.studies import executors

distributed = pytest.importorskip("distributed", reason="Dask is not installed; it comes with the extra 'cluster'")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
HEURISTIC = """
import time

def one_each(line):
    return [[task] for task in line.workable_order]

def slow(line, cycle_time):
    time.sleep(0.2)
    return one_each(line)
"""


def _wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address and the workers, which run in a folder from which no file of the study is in reach."""
    elsewhere, started = tmp_path / "elsewhere", []
    elsewhere.mkdir()
    notice = elsewhere / "scheduler.json"

    def start(*words):
        command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
        started.append(subprocess.Popen(command, cwd=elsewhere, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", str(notice))
        _wait_for(lambda: notice.exists() and notice.read_text().endswith("}"))
        address = json.loads(notice.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", str(elsewhere))
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_a_study_survives_the_death_of_a_worker_and_needs_no_shared_disk(cluster, tmp_path, monkeypatch):
    address, (victim, _) = cluster
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "only_here.py").write_text(HEURISTIC)
    for size in range(1, 13):
        (tmp_path / f"{size:02}.csv").write_text(
            "task,time,asked\n" + "".join(f"t{task},5,{{}}\n" for task in range(size))
        )
    (tmp_path / "bad.csv").write_text("task,time\na,-1\n")
    orphans, written_by_then = [], []

    def kill_midway(done, total):
        if done >= 4 and not orphans and (children := psutil.Process(victim.pid).children()):
            orphans.extend(children)
            written_by_then.append((tmp_path / "study.jsonl").read_text().count('"key"'))
            victim.kill()

    study = compare(
        sorted(path.name for path in tmp_path.glob("*.csv")),
        importlib.import_module("only_here").slow,
        cycle_time=10,
        scheduler=address,
        journal="study.jsonl",
        progress=kill_midway,
    )
    assert 4 <= written_by_then[0] < 26
    assert [(score.objective, score.lower_bound) for score in study.scores] == [(n, (n + 1) // 2) for n in range(1, 13)]
    assert list(study.skipped) == ["bad.csv"]
    _wait_for(lambda: not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in orphans))


def test_an_address_with_no_scheduler_is_bad_input(lines, monkeypatch):
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler"):
            compare(lines, cycle_time=10, scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
