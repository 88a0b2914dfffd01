"""An engine that fails costs nothing that was found. One that contradicts a balance stops the run."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import alb_opt
from alb_opt import SolverError
from alb_opt.balancing.methods import METHODS
from alb_opt.formats.examples import example_path
from alb_opt.mip import backends
from tests.support.task_orders import medium_line

BOWMAN = alb_opt.read(example_path("bowman"))
SEED = 27


def breaking(*_, **__):
    raise EOFError("Ran out of input")


@pytest.fixture(scope="module")
def hard():
    """A small line whose optimum no certificate proves."""
    line = medium_line(SEED)
    assert alb_opt.solve(line, threads=1).proof.kind == "search"
    return line


def test_auto_goes_on_with_cp_sat_when_the_search_fails(hard, monkeypatch, engine_failures):
    monkeypatch.setattr("alb_opt.balancing.search.engine.search", breaking)
    result = alb_opt.solve(hard, threads=1)
    assert (result.status, result.proof.kind) == ("optimal", "cp-sat")
    assert "The search failed: EOFError: Ran out of input. The answer is the best without it." in result.notes
    engine_failures.clear()


@pytest.mark.parametrize(
    "run",
    [
        lambda line: alb_opt.solve(line, threads=2),
        lambda line: alb_opt.solve(line, method="search"),
        lambda line: alb_opt.solve(line, method="cp-sat", smooth=True),
        lambda line: alb_opt.solve(line, method="cbc"),
    ],
)
def test_the_balance_is_kept_when_every_engine_fails(hard, run, monkeypatch, engine_failures):
    monkeypatch.setattr("alb_opt.balancing.search.engine.search", breaking)
    monkeypatch.setattr(backends, "run_cp_sat", breaking)
    monkeypatch.setattr(backends, "run_cbc", breaking)
    result = run(hard)
    assert result.status == "feasible" and alb_opt.verify(hard, result).ok
    assert any("Ran out of input" in note for note in result.notes)
    engine_failures.clear()


def test_a_frontier_is_kept_when_its_trials_fail(monkeypatch, engine_failures):
    tasks = medium_line(SEED, size=60).tasks
    line = alb_opt.Line(alb_opt.Task(one.id, None, one.predecessors, min=one.time, max=one.time + 3) for one in tasks)
    monkeypatch.setattr("alb_opt.fuzzy_times.solving.frontier.closed_form_bounds", breaking)
    result = alb_opt.fuzzy(line, cycle_time=200, time_limit=1, threads=1)
    assert result.frontier and any("A trial on the frontier failed" in note for note in result.notes)
    engine_failures.clear()


def test_a_sequence_is_kept_when_its_solver_fails(monkeypatch, engine_failures):
    monkeypatch.setattr(backends, "run_cp_sat", breaking)
    pen = alb_opt.read_product(example_path("pen"))
    result = alb_opt.sequence(pen, max_handling=15, max_tool_changes=2, method="cp-sat")
    assert result.status == "feasible" and "Ran out of input" in result.notes[-1]
    engine_failures.clear()


def test_a_failure_before_any_balance_is_an_error_that_names_it(monkeypatch, engine_failures):
    monkeypatch.setitem(METHODS, "auto", breaking)
    with pytest.raises(SolverError, match="'auto' failed: EOFError"):
        alb_opt.solve(BOWMAN, cycle_time=20)
    engine_failures.clear()


def test_a_bound_that_contradicts_the_balance_is_never_passed_over(hard, monkeypatch):
    def false_proof(problem, incumbent, budget):
        incumbent.refute(incumbent.objective, problem.cycle, "search")

    monkeypatch.setattr("alb_opt.balancing.search.engine.search", false_proof)
    with pytest.raises(SolverError, match="contradicts a bound"):
        alb_opt.solve(hard)


def test_what_the_callers_callback_raises_reaches_the_caller(hard):
    with pytest.raises(EOFError):
        alb_opt.solve(hard, threads=2, progress=lambda step: step.source == "search" and breaking())


def test_a_clash_with_highspy_is_named(hard, monkeypatch, engine_failures):
    monkeypatch.setitem(sys.modules, "highspy", object())
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    result = alb_opt.solve(hard, method="cp-sat")
    assert result.stations and "beside highspy" in result.notes[-1]
    engine_failures.clear()


@pytest.mark.skipif(find_spec("highspy") is None, reason="this needs highspy, which no extra installs")
def test_or_tools_works_beside_the_real_highspy():
    script = (
        "import highspy, alb_opt; from tests.balancing.test_failures import SEED, medium_line;"
        "result = alb_opt.solve(medium_line(SEED), method='cp-sat'); print(result.proof.kind, result.notes);"
        "print(highspy.Highs().run())"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert run.returncode == 0 and "cp-sat ()" in run.stdout, run.stdout + run.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows runs PuLP's own CBC on every processor")
def test_a_cbc_for_another_processor_gives_way_to_the_one_on_path(hard, tmp_path, monkeypatch, engine_failures):
    import pulp

    home, real = Path(pulp.__file__).parent, Path(pulp.PULP_CBC_CMD.pulp_cbc_path).resolve()
    shutil.copytree(home, tmp_path / "pulp", ignore=shutil.ignore_patterns("solverdir", "tests"))
    foreign = tmp_path / "pulp" / real.relative_to(home.resolve())
    foreign.parent.mkdir(parents=True)
    foreign.write_bytes(bytes(64))
    foreign.chmod(0o755)
    monkeypatch.syspath_prepend(tmp_path)

    monkeypatch.setenv("PATH", os.devnull)
    result = alb_opt.solve(hard, method="cbc")
    assert result.stations and "brew install cbc" in result.notes[-1]
    engine_failures.clear()

    monkeypatch.setenv("PATH", str(real.parent))
    assert alb_opt.solve(hard, method="cbc").proof.kind == "cbc"
