import json
import sqlite3

import psutil
import pytest

from alb_opt import Progress
from alb_opt.service.database import owned_database
from alb_opt.service.store import OPEN_STATES, Store
from alb_opt.service.supervisor import MAX_CRASHES, MAX_INTERRUPTIONS, MAX_STEPS, Run, Supervisor
from alb_opt.workers.pool import OverrunError, Worker
from tests.service.misbehaving import work
from tests.service.waiting import gone, until


class Bench:
    def __init__(self, store, folder):
        self.store, self.folder, self.supervisor = store, folder, None

    def start(self, workers=1):
        self.supervisor = Supervisor(self.store, [Worker(self.folder, 0.3) for _ in range(workers)], work, 60)
        self.supervisor.start()

    def add(self, request):
        id = self.store.add("balancing", "", request, 100)
        if self.supervisor:
            self.supervisor.wake()
        return id

    def ended(self, id):
        until(lambda: self.store.get(id).state not in OPEN_STATES)
        return self.store.get(id)

    def cancel(self, id):
        self.store.cancel(id)
        self.supervisor.stop(id)


@pytest.fixture
def bench(tmp_path):
    with owned_database(tmp_path) as path:
        bench = Bench(Store(path), tmp_path)
        yield bench
        if bench.supervisor:
            bench.supervisor.close()
        bench.store.close()


def test_one_process_serves_job_after_job_and_outlasts_their_errors(bench):
    bench.start()
    first, refused, broken, last = (bench.ended(bench.add(request)) for request in ("ok", "refuse", "bug", "ok"))
    assert (first.state, last.state) == ("done", "done")
    assert json.loads(first.result)["pid"] == json.loads(last.result)["pid"]
    assert (refused.state, refused.attempts, refused.error) == ("failed", 1, "line.csv, row 3: no such task")
    assert broken.state == "failed" and "KeyError" in broken.error


def test_crashes_and_overruns_fail_their_own_jobs_only(bench, tmp_path):
    bench.start(workers=2)
    bystander = bench.add("wait")
    until(lambda: bench.supervisor.steps(bystander))
    crashing, hog, unlucky = map(bench.ended, map(bench.add, ("crash", "hog", f"crash once:{tmp_path / 'mark'}")))
    assert (crashing.state, crashing.attempts) == ("failed", MAX_CRASHES) and "crashed" in crashing.error
    assert (hog.state, hog.attempts) == ("failed", 1) and "out of memory" in hog.error
    assert (unlucky.state, unlucky.attempts) == ("done", 2)
    assert (bench.store.get(bystander).state, bench.store.get(bystander).attempts) == ("running", 1)


def test_cancelling_keeps_the_answer_and_does_not_reach_the_next_job(bench):
    bench.start()
    running, queued, later = map(bench.add, ("wait", "wait", "ok"))
    until(lambda: bench.supervisor.steps(running))
    bench.cancel(queued)
    bench.cancel(running)
    job = bench.ended(running)
    assert job.state == "cancelled" and json.loads(job.result)["stopped"]
    assert json.loads(job.progress)[0]["objective"] == 5
    assert not json.loads(bench.ended(later).result)["stopped"]
    assert (bench.store.get(queued).state, bench.store.get(queued).attempts) == ("cancelled", 0)


def test_a_solver_dies_with_its_crashed_worker_and_with_the_service(bench):
    def family():
        step = until(lambda: bench.supervisor.steps(id))[0]
        return psutil.Process(step["objective"]), psutil.Process(step["lower_bound"])

    bench.start()
    id = bench.add("spawn")
    worker, solver = family()
    worker.kill()
    until(lambda: gone(solver) and bench.store.get(id).attempts == 2, 20)
    second = family()
    bench.supervisor.close()
    until(lambda: all(map(gone, second)), 20)
    # An orderly stop is not held against the job.
    assert (bench.store.get(id).state, bench.store.get(id).attempts) == ("queued", 1)


def test_a_restart_takes_up_running_jobs_but_not_for_ever(bench):
    hopeless = bench.add("ok")
    for _ in range(MAX_INTERRUPTIONS):
        bench.store.requeue(hopeless)
        bench.store.claim()
    interrupted, cancelling = bench.add("ok"), bench.add("ok")
    bench.store.claim()
    bench.store.claim()
    bench.store.cancel(cancelling)
    bench.start()
    assert [bench.ended(id).state for id in (hopeless, interrupted, cancelling)] == ["failed", "done", "cancelled"]


def test_an_answer_waits_while_the_disk_is_full(bench, monkeypatch):
    def full(*arguments):
        if not failures:
            failures.append(arguments)
            raise sqlite3.OperationalError("database or disk is full")
        real(*arguments)

    real, failures = bench.store.finish, []
    monkeypatch.setattr(bench.store, "finish", full)
    bench.start()
    job = bench.ended(bench.add("ok"))
    assert failures and (job.state, job.attempts) == ("done", 1)


def test_a_call_that_ignores_the_stop_is_killed(tmp_path):
    worker = Worker(tmp_path, 2)
    with pytest.raises(OverrunError, match="without an answer"):
        worker.call(work, "spawn", timeout=0.1, progress=lambda step: None, grace=0.1)
    assert not list(tmp_path.iterdir())


def test_long_progress_is_thinned_but_keeps_both_ends():
    run = Run()
    for second in range(5 * MAX_STEPS):
        run.record(Progress(second, None, None, "test"))
    assert len(run.steps) <= MAX_STEPS
    assert (run.steps[0]["number"], run.steps[-1]["number"]) == (1, 5 * MAX_STEPS)
