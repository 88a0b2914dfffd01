"""The command as a process: signals, pipes, consoles and what it imports."""

import json
import os
import signal
import sys

import pytest

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and terminals")

# Methods that find one balance, say so, and then wait: "rpw" until it is stopped, and "fsb" for ever.
WAITING = """
import sys, time
from alb_opt.cli import main
from alb_opt.balancing.methods import METHODS

def wait(problem, incumbent, budget):
    incumbent.offer(range(problem.size), "wait")
    incumbent.tell("waiting", "wait")
    while not budget.spent:
        time.sleep(0.01)

def deaf(problem, incumbent, budget):
    wait(problem, incumbent, budget)
    incumbent.tell("not stopping", "deaf")
    time.sleep(60)

METHODS.update(rpw=wait, fsb=deaf)
main()
"""


def wait_for(stream, words):
    assert any(words in text for text in stream)


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_the_best_answer_so_far(spawn, number):
    process = spawn("solve example:bowman --cycle-time 20 --method rpw --time-limit 60 --json", program=("-c", WAITING))
    wait_for(process.stderr, b"waiting")
    process.send_signal(number)
    out, err = process.communicate(timeout=30)
    assert (process.returncode, json.loads(out)["status"], json.loads(out)["objective"]) == (0, "feasible", 8)
    assert b"Interrupted" in err


@posix_only
def test_a_second_ctrl_c_quits(spawn):
    process = spawn("solve example:bowman --cycle-time 20 --method fsb --time-limit 60", program=("-c", WAITING))
    for words in (b"waiting", b"not stopping"):
        wait_for(process.stderr, words)
        process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=30)
    assert (process.returncode, out) == (130, b"") and b"Traceback" not in err


@posix_only
def test_a_terminal_sees_live_progress(spawn):
    screen, device = os.openpty()
    words = "solve example:bowman --cycle-time 20 --method rpw --time-limit 60"
    spawn(words, program=("-c", WAITING), stderr=device, env={"TERM": "xterm", "COLUMNS": "80"})
    os.close(device)
    with open(screen, newline="\r") as frames:
        wait_for(frames, "best 8  bound 4  gap 50.00%")


def test_a_closed_pipe_is_quiet_and_costs_no_file(spawn, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    process = spawn("solve example:bowman --stations 1 -o out.json", stdout=writer)
    os.close(writer)
    assert process.communicate(timeout=60)[1].splitlines() == [b"wrote out.json"]
    assert process.returncode == 0 and (tmp_path / "out.json").exists()


def test_a_legacy_console_gets_stand_ins(spawn, tmp_path):
    (tmp_path / "line.csv").write_text("task,time,station\nsıkma,2,1\ncafé,2,1\n", encoding="utf-8")
    out, _ = spawn("check line.csv --any-order --cycle-time 8", env={"PYTHONIOENCODING": "cp1252"}).communicate(
        timeout=60
    )
    assert "##########··········  s\\u0131kma café" in out.decode("cp1252") and b"psi" in out


def test_an_easy_line_loads_no_heavy_library(spawn):
    process = spawn("solve example:bowman --cycle-time 20", program=("-X", "importtime", "-m", "alb_opt"))
    _, err = process.communicate(timeout=60)
    loaded = {text.rpartition("|")[2].strip() for text in err.decode().splitlines()}
    assert process.returncode == 0 and "typer" in loaded
    assert not loaded & {"numpy", "numba", "ortools", "pulp", "networkx", "fastapi", "jinja2", "rich"}
