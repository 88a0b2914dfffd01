import numpy as np
import pytest

from alb_opt import Line, Task
from alb_opt.balancing.search.kernel.arrays import MOST_CANDIDATES
from alb_opt.balancing.search.nets import Arrangement, Pruning
from alb_opt.balancing.search.ranking import SHORT_TASKS, ranks
from alb_opt.balancing.search.tasks import tasks_of
from alb_opt.balancing.search.tree_search import Pace, TreeSearch
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.task_orders import fewest_stations, medium_line

GRUDGING = Pace(first_keep=1, first_steps=1, allowance=1, growth=1.05)


def explore(problem, stations, pace=GRUDGING, memory=10**8, pruning=Pruning(), slice_steps=10**6):  # noqa: B008
    """The station counts of the balances found, and the finished search."""
    arrangement = Arrangement(tasks_of(problem).within(range(stations)), pruning)
    ranking = ranks(arrangement, problem.cycle, SHORT_TASKS, np.random.default_rng(0))
    net = arrangement.net(problem.cycle, ranking, np.zeros((problem.size, 0)), np.zeros(0))
    tree_search, found = TreeSearch(net, stations, memory, pace), []
    while not tree_search.ended:
        if (balance := tree_search.run(slice_steps)) is not None:
            assert problem.accepts(balance[np.argsort(arrangement.tasks.indices)].tolist())
            found.append(balance.max() + 1)
    return found, tree_search


def problem_of(line):
    return scale(line, ask(line))


def test_enumerations_that_are_cut_short_are_taken_up_again():
    for seed in range(60):
        problem = problem_of(medium_line(seed))
        found, tree_search = explore(problem, problem.size)
        assert tree_search.refuted
        assert found[-1] == tree_search.stations + 1 == fewest_stations(problem)


def test_a_longer_task_does_not_take_the_place_of_one_that_cannot_move_to_its_station():
    pins = {"long": (5, [1, 2]), "short": (4, [1, 3]), "full": (6, [3])}
    line = Line((Task(task, time, allowed_stations=own) for task, (time, own) in pins.items()), cycle_time=6)
    assert explore(problem_of(line), 3)[0] == [3]


def test_where_the_search_is_paused_does_not_change_its_path():
    problem = problem_of(medium_line(2, size=30))
    (whole, one), (paused, other) = (explore(problem, 30, slice_steps=steps) for steps in (10**9, 7))
    assert (whole, one.steps) == (paused, other.steps)


@pytest.mark.parametrize("memory", [300, 100_000])
def test_a_search_short_of_memory_ends_without_a_proof(memory):
    """The smaller limit drops loads of one station, the larger whole markings."""
    problem = problem_of(Line.from_dicts({task: 34 + task for task in range(16)}, cycle_time=100))
    blind = Pruning(dominance=False, better_markings=False, remaining_time=False)
    assert explore(problem, 7, pruning=blind)[1].refuted
    assert not explore(problem, 7, memory=memory, pruning=blind)[1].refuted


def test_more_candidates_than_a_station_can_list_cost_the_proof():
    """The few candidates that are listed leave idle time, although the tasks behind them would fill it."""
    times = [4] * MOST_CANDIDATES + [1] * MOST_CANDIDATES
    problem = problem_of(Line.from_dicts(dict(enumerate(times)), cycle_time=5))
    found, tree_search = explore(problem, MOST_CANDIDATES, Pace())
    assert found or not tree_search.refuted
