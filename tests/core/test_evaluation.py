"""All that judges a balance has its times from `Problem.task_times`, so a problem that changes those is heeded."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

from alb_opt.balancing.heuristics.repair import repair
from alb_opt.balancing.heuristics.smoothing import smooth
from alb_opt.core.balance import Balance, StationPlan
from alb_opt.core.budget import Budget
from alb_opt.core.layouts.multi_manned import Shared
from alb_opt.core.layouts.parallel import Parallel
from alb_opt.core.layouts.straight import STRAIGHT
from alb_opt.core.layouts.u_shaped import UShaped
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem


class Awkward(Problem):
    """Task 1 takes 5 longer right after task 0, and the worker at a second place needs twice the time."""

    def task_times(self, station, place, model):
        times = super().task_times(station, place, model)
        pairs = pairwise((None, *station.loads[place]))
        return [(1 + place) * time + 5 * (pair == (0, 1)) for time, pair in zip(times, pairs, strict=True)]


def awkward(layout=STRAIGHT, times=(2, 2, 6), predecessors=((), (), ()), cycle=8):
    return Awkward(tuple("abc"), (times,), Precedence(predecessors), cycle=cycle, layout=layout)


def balance(*stations):
    return Balance(tuple(StationPlan(loads) for loads in stations))


@pytest.mark.parametrize("layout", [STRAIGHT, UShaped(), Parallel(copies=2)])
def test_the_order_of_a_load_decides_whether_it_fits(layout):
    assert awkward(layout).accepts(balance(((1, 0),), ((2,),)))
    assert not awkward(layout).accepts(balance(((0, 1),), ((2,),)))


def test_at_a_shared_station_it_matters_who_does_a_task():
    problem = awkward(Shared(places=2))
    assert problem.cycle_of(balance(((2,), (1, 0)))) == 8
    assert problem.cycle_of(balance(((1, 0), (2,)))) == 12


def test_a_station_gets_the_copies_that_its_evaluated_time_needs():
    problem = awkward(Parallel(copies=2), predecessors=((), (0,), ()))
    assert [station.copies for station in problem.as_balance([0, 0, 1]).stations] == [2, 1]
    assert problem.longest_load([0, 0, 1]) == 9


def test_repair_and_smoothing_keep_to_the_evaluated_times():
    problem = awkward(times=(2, 2, 4), predecessors=((), (0,), (1,)))
    assert repair(problem, [0, 0, 1], 2, 8, 20, random.Random(0), Budget()) == (0, 1, 1)
    assert smooth(problem, [0, 1, 1], Budget()) == (0, 1, 1)
    assert smooth(replace(problem, cycle=9), [0, 1, 1], Budget()) == (0, 0, 1)
