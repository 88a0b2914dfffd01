"""Float noise is not data, and true long numbers stay exact."""

import json
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.core.exact import as_written, lossless, meant
from alb_opt.core.line import with_noise
from alb_opt.formats.reading import read_bytes
from alb_opt.formats.writing import render_line


@pytest.mark.parametrize(
    ("noisy", "clean"),
    [
        (17 * 0.8, "13.6"),
        (0.1 + 0.2, "0.3"),
        (100.1 - 100, "0.1"),
        (1000.1 - 1000, "0.1"),
        (0.3 - 0.2 - 0.1, "0"),
        (123456789.1 * 3, "370370367.3"),
        (1.1 * 50, "55"),
        (100 / 6, "50/3"),
        (47.3 / 60, "473/600"),
        ("16.6666666666667", "50/3"),
        (f"{0.1:.17g}", "0.1"),
        ("1.3600000000000001E+01", "13.6"),
    ],
)
def test_noise_is_taken_away(noisy, clean):
    assert meant(noisy) == meant(f" {noisy}") == Fraction(clean)
    assert as_written(pickle.loads(pickle.dumps(meant(noisy)))) == Fraction(str(noisy))


@pytest.mark.parametrize(
    "number",
    [
        3.141592653589793,
        60.0000000001,
        "1.0000000000001",
        "0.30000000000000001234",
        "1.0000000000000001",
        "0.1234567890123456",
        "100000000000000.5",
        "100000000000001.0",
        Decimal("13.600000000000001"),
        Fraction("13.600000000000001"),
    ],
)
def test_a_true_long_number_stays_exact_also_when_it_is_written(number):
    assert meant(number) == meant(lossless(meant(number))) == Fraction(str(number))


def test_what_a_sheet_works_out_from_short_numbers_is_exact():
    dice = random.Random(0)
    for _ in range(2000):
        time, rating, per = dice.randint(1, 9999) / 10, dice.randint(50, 150) / 100, dice.choice([1, 2, 3, 6, 7, 60])
        assert meant(time * rating / per) == Fraction(str(time)) * Fraction(str(rating)) / per


def test_noise_costs_no_station_wherever_it_enters():
    long, short = 17 * 0.8, 60 - 1e-14
    tasks = [{"task": "a", "time": long}, {"task": "b", "time": 46.4, "predecessors": ["a"]}]
    for line in (
        Line.from_dicts({"a": long, "b": 46.4}),
        Line([Task("a", model_times={"A": long}), Task("b", min=1, max=46.4)]),
        alb_opt.read(tasks),
        read_bytes(json.dumps({"format": 1, "tasks": tasks}).encode(), "line.json"),
        read_bytes(f"task,time,predecessors\na,{long},\nb,46.4,a".encode(), "line.csv"),
        read_bytes(f"task;time;predecessors\na;{long};\nb;46.4;a".replace(".", ",").encode(), "line.csv"),
    ):
        assert alb_opt.solve(line, cycle_time=short).objective == 1
        assert alb_opt.solve(line.replace(cycle_time=short)).objective == 1
    heavy = Line([Task("a", 1, uses={"kg": long}), Task("b", 1, uses={"kg": 46.4})])
    assert alb_opt.solve(heavy, cycle_time=2, limit={"kg": short}).objective == 1


@pytest.mark.parametrize("table", ["noisy.csv", "noisy.json"])
def test_what_release_1_1_stored_for_a_noisy_line_still_verifies_and_can_be_reported(tmp_path, table):
    samples = Path(__file__).parents[1] / "release" / "samples" / "1.1"
    line = alb_opt.read(samples / table)
    stored = {name: json.loads((samples / f"noisy-{name}.json").read_text()) for name in ("result", "takt", "sweep")}
    assert all(alb_opt.verify(line, document).ok for document in stored.values())
    assert alb_opt.verify(line.replace_task("a", time=13.7), stored["result"]).problems
    alb_opt.save(line, alb_opt.Result.from_dict(stored["result"]), tmp_path / "report.html")
    assert (stored["result"]["objective"], alb_opt.solve(line, cycle_time=60).objective) == (3, 2)


def test_the_line_with_its_noise_is_written_and_read_back_as_it_is():
    noisy = with_noise(Line.from_dicts({"a": 17 * 0.8, "b": 46.4}, {"b": ["a"]}, cycle_time=60))
    assert alb_opt.solve(noisy).objective == 2
    for format in ("csv", "json"):
        assert read_bytes(render_line(noisy, format), f"line.{format}") == noisy


def test_a_result_that_rests_on_noise_says_so_and_no_new_one_may():
    line = Line.from_dicts({"a": 17 * 0.8, "b": 46.4}, {"b": ["a"]}, cycle_time=60)
    document = alb_opt.solve(with_noise(line)).to_dict()
    assert "float noise" in alb_opt.verify(line, document | {"line": None}).overrides[0]
    document["line"]["tasks"][0]["time"] = 17 * 0.8
    assert alb_opt.verify(document).problems and alb_opt.verify(line, document).problems


def test_what_a_reader_works_out_from_noisy_cells_remembers_the_noise():
    noisy = Fraction(repr(17 * 0.8))
    assert as_written(sum([2, meant(17 * 0.8)]) * 60 / 1000) == (2 + noisy) * 60 / 1000
    line = read_bytes(f"task,time (s),predecessors\na,{17 * 0.8} min,\nb,5,a".encode(), "line.csv")
    assert (line.by_id["a"].time, with_noise(line).by_id["a"].time) == (816, 60 * noisy)
