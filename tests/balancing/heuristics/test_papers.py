"""The published examples and tables."""

import csv
from functools import cache
from statistics import fmean

import pytest

import alb_opt
from alb_opt.balancing.heuristics.catalog import HEURISTICS
from alb_opt.balancing.heuristics.cycle_search import search_cycle
from alb_opt.balancing.heuristics.filling import Filler
from alb_opt.balancing.heuristics.kilincci import FIRING_SEQUENCE
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Opening
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.heuristic_runs import BOWMAN, KILINCCI, run, written


def test_reachability_gives_the_papers_three_stations():
    incumbent = run(HEURISTICS["reachability"], KILINCCI, cycle_time=35)
    assert written(KILINCCI, incumbent) == "1 2 3 4 | 5 6 7 8 | 9 10"


def test_fsb_gives_the_papers_four_stations():
    incumbent = run(HEURISTICS["fsb"], BOWMAN, stations=4)
    assert (written(BOWMAN, incumbent), incumbent.objective) == ("1 | 2 4 | 3 6 | 5 7 8", 22)


def test_fsb_tries_the_papers_cycle_times_and_fails_by_the_papers_margins():
    filler, tried = Filler(scale(BOWMAN, ask(BOWMAN, stations=4))), []

    def attempt(trial):
        outcome = filler.fill(FIRING_SEQUENCE, "backward", trial, Budget())
        tried.append((trial.cycle, outcome.excess))
        return outcome

    search_cycle(attempt, Opening(4, 19, 75), Budget())
    assert tried == [(19, 50 - 45), (21, 11 - 4), (23, 0), (22, 0)]


@pytest.mark.parametrize(("cycle_time", "stations"), [(176, 21), (346, 11), (364, 10)])
def test_reachability_on_tonges_line(benchmarks, cycle_time, stations):
    line = alb_opt.read(benchmarks / "scholl" / "TONGE70.IN2")
    assert run(HEURISTICS["reachability"], line, cycle_time=cycle_time).objective == stations


def test_fsb_is_two_percent_over_the_best_known_cycle_times(benchmarks):
    """The paper's table 6 has 2.01 %; a separate implementation of its text gave 2.04 % and 31 optima."""
    read = cache(lambda graph: alb_opt.read(benchmarks / "scholl" / f"{graph}.IN2"))
    excesses = []
    for row in csv.DictReader((benchmarks / "scholl-type2.csv").read_text().splitlines()):
        incumbent = run(HEURISTICS["fsb"], read(row["graph"]), stations=int(row["stations"]))
        excesses.append(100 * (incumbent.problem.in_user_units(incumbent.objective) / int(row["upper"]) - 1))
    assert (len(excesses), round(fmean(excesses), 2), excesses.count(0)) == (302, 2.04, 31)
