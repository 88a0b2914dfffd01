import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest

from alb_opt.core.budget import Budget
from alb_opt.mip import cbc
from alb_opt.mip.backends import SOLVERS, solve_program
from alb_opt.mip.program import Program


def endless_program():
    """A market split problem: poor solutions come at once, and a proof takes hours. Its LP bound is the fee of 7."""
    rng, program = random.Random(1), Program()
    items = [program.binary() for _ in range(50)]
    misses = []
    for _ in range(6):
        weights = {item: rng.randrange(100) for item in items}
        misses.append(program.integer(0, 5000))
        program.equal({**weights, misses[-1]: 1}, sum(weights.values()) // 2)
    fee = program.integer(0, 9)
    program.at_least({fee: 1}, 7)
    program.minimise(dict.fromkeys([*misses, fee], 1))
    return program


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path


def processes_using(folder):
    def uses(process):
        return str(folder) in " ".join([*(process.info["cmdline"] or ()), process.info["cwd"] or ""])

    return [process for process in psutil.process_iter(["cmdline", "cwd", "name"]) if uses(process)]


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot ask CBC to save")
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_stop_keeps_the_solvers_own_solution_and_bound(solver, temporary, monkeypatch):
    news, read = [], cbc.CbcLog.read
    monkeypatch.setattr(cbc, "SECONDS_TO_SAVE", 30)
    monkeypatch.setattr(cbc.CbcLog, "read", lambda log, line: (news.append(line), read(log, line))[1])
    budget = Budget(60, stops=(lambda: any(isinstance(item, tuple) or "Cbc0010I" in item for item in news),))
    outcome = solve_program(endless_program(), solver, budget, on_solution=news.append)
    assert (outcome.status, outcome.bound, outcome.warm_started) == ("feasible", 7, False)
    assert not list(temporary.iterdir())
    assert not processes_using(temporary)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_time_limit_is_never_called_a_proof(solver, temporary):
    assert solve_program(endless_program(), solver, Budget(0.4)).status in ("feasible", "unknown")
    assert not list(temporary.iterdir())
    assert not processes_using(temporary)


def test_cbc_and_its_folder_go_when_the_parent_is_killed(tmp_path):
    script = "from tests.mip.test_cbc import *; solve_program(endless_program(), 'cbc', Budget(60))"
    root = Path(__file__).parents[2]
    parent = subprocess.Popen([sys.executable, "-c", script], cwd=root, env={**os.environ, "TMPDIR": str(tmp_path)})
    try:
        assert eventually(lambda: any(one.info["name"].startswith("cbc") for one in processes_using(tmp_path)))
    finally:
        parent.kill()
        parent.wait()
    assert eventually(lambda: not processes_using(tmp_path) and not list(tmp_path.iterdir()))


@pytest.mark.parametrize(
    ("lines", "bound"),
    [
        (["Continuous objective value is 20.2 - 0.01 seconds"], 21),
        (["Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible 21.000001 (1.33 seconds)"], 21),
        (["Cbc0013I At root node, 35 cuts changed objective from -9.5 to -8.5 in 10 passes"], -8),
        (["Cbc0013I At root node, 3 cuts changed objective from 5 to 1e+50 in 1 passes"], None),
        (
            [
                "Cbc0012I Integer solution of 9 found by x",
                "Cbc0013I At root node, 3 cuts changed objective from 5 to 12",
            ],
            9,
        ),
        (["Cbc0005I Partial search - best objective 257 (best possible 257), took 3 iterations"], None),
    ],
)
def test_bounds_in_the_log_are_rounded_safely(lines, bound):
    log = cbc.CbcLog()
    assert [log.read(line) for line in lines][-1] == bound


def test_a_log_that_comes_late_through_a_pipe_is_dated_by_its_own_stamps():
    log = cbc.CbcLog()
    log.time_of(cbc.cbc_worker.LAUNCH_MARK, 100)
    assert (
        102
        < log.time_of("Cbc0010I After 9 nodes, 1 on tree, 9 best solution, best possible 7 (2.00 seconds)", 110)
        < 103
    )
    assert log.time_of("Continuous objective value is 7 - 0.01 seconds", 110) == 110


def test_cbc_answers_through_a_pipe_where_there_is_no_terminal(monkeypatch):
    monkeypatch.setattr(cbc, "_log_channel", os.pipe)
    program = Program()
    count = program.integer(0, 9)
    program.at_least({count: 2}, 5)
    program.minimise({count: 1})
    assert solve_program(program, "cbc", Budget(60)).values == (3,)
