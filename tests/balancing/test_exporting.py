import subprocess

import pulp
import pytest

from alb_opt import Line, Task
from alb_opt.balancing.exporting import model_text
from alb_opt.core.question import ask
from tests.support.enumeration import optimum
from tests.support.model_checks import mixed_case
from tests.support.u_and_parallel import best_values, shaped_case


def cbc_optimum(text, path):
    path.write_text(text, encoding="ascii")
    answer = path.with_suffix(".solution")
    command = [pulp.PULP_CBC_CMD.pulp_cbc_path, path, "-sec", "60", "-solve", "-solution", answer]
    log = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    assert "###" not in log
    verdict = answer.read_text().splitlines()[0]
    assert verdict.startswith(("Optimal", "Infeasible", "Integer infeasible"))
    return float(verdict.split()[-1]) if verdict.startswith("Optimal") else None


@pytest.mark.parametrize("seed", range(30))
def test_cbc_reads_the_file_and_finds_the_true_optimum(seed, tmp_path):
    line, options = mixed_case(seed, 6)
    format = ("lp", "mps")[seed // 3 % 2]
    found = cbc_optimum(model_text(line, ask(line, **options), format), tmp_path / f"model.{format}")
    truth = optimum(line, **options)
    assert found == (None if truth is None else pytest.approx(float(truth), rel=1e-5))


@pytest.mark.parametrize("shape", ["u", "parallel"])
@pytest.mark.parametrize("seed", range(12))
def test_the_model_of_another_shape_has_the_true_optimum(shape, seed, tmp_path):
    line, options = shaped_case(seed, shape, 5)
    format = ("lp", "mps")[seed // 3 % 2]
    found = cbc_optimum(model_text(line, ask(line, **options), format), tmp_path / f"model.{format}")
    truth = best_values(line, **options)
    assert found == (None if truth is None else pytest.approx(float(truth[0]), rel=1e-5))


@pytest.mark.parametrize(("format", "mark"), [("lp", "\\"), ("mps", "*")])
def test_users_text_stays_in_comments(format, mark, tmp_path):
    names = ["evil\nEnd", "evil\r\nENDATA", "evil: ğ <= 1", "evil" * 500]
    line = Line([Task(name, 2, zone=name) for name in names], name="evil\nSubject To")
    text = model_text(line, ask(line, cycle_time=5), format)
    assert all(row.startswith(mark) and len(row) < 120 for row in text.splitlines() if "evil" in row)
    assert cbc_optimum(text, tmp_path / f"model.{format}") == 4
