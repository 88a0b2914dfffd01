"""The search with every limit made tiny, so that small lines reach the paths that only hard ones otherwise do."""

import random
from dataclasses import replace

import pytest

from alb_opt import Line, Task
from alb_opt.balancing.search import nets
from alb_opt.balancing.search.nets import Pruning
from alb_opt.balancing.search.tasks import tasks_of
from alb_opt.core.budget import Budget
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.balancing.search.test_engine import searched
from tests.support.enumeration import optimum
from tests.support.model_checks import assert_settled_at
from tests.support.random_lines import SEARCHABLE, random_case
from tests.support.stress import tiny_steps
from tests.support.task_orders import fewest_stations, medium_line


@pytest.fixture(autouse=True)
def tiny_limits():
    with tiny_steps():
        yield


def behind_chain(line, length, time):
    """The line after a chain of tasks, which pushes its own tasks over the end of a machine word."""
    times = {"model_times": dict.fromkeys(line.models, time)} if line.models else {"time": time}
    chain = [Task(f"c{link}", predecessors=[f"c{link - 1}"] * bool(link), **times) for link in range(length)]
    return Line([*chain, *(replace(task, predecessors=[*task.predecessors, chain[-1].id]) for task in line.tasks)])


def check_word_boundary(seed):
    rng = random.Random(seed)
    rules = rng.sample(SEARCHABLE, rng.randint(0, 4))
    line, options = random_case(seed, kind="12E"[seed % 3], rules=rules, most_tasks=7)
    # Tasks without time are all candidates for the first station, and change no optimum.
    longer = behind_chain(line, rng.choice([64, 128]) - rng.randint(0, len(line.tasks)), 0)
    budget = Budget(60, rng.choice([1, 1, 3]), seed)
    # With a lesson at every step, convex loads for each of many trial cycles would take minutes.
    pruning = Pruning(convex_loads="cycle_time" in options)
    assert_settled_at(searched(longer, options, pruning, budget), optimum(line, **options))


def check_medium(seed):
    incumbent = searched(medium_line(seed, size=12), {}, budget=Budget(60, 1 + seed % 3, seed))
    assert_settled_at(incumbent, fewest_stations(incumbent.problem))


def test_tasks_and_candidates_on_both_sides_of_a_word_boundary():
    for seed in range(12):
        check_word_boundary(seed)


def test_enumerations_that_are_cut_short_lose_nothing():
    for seed in range(30):
        check_medium(seed)


@pytest.mark.parametrize(("size", "compared"), [(4, True), (5, False)])
def test_a_window_of_very_many_tasks_goes_without_comparing_all_pairs(size, compared, monkeypatch):
    monkeypatch.setattr(nets, "MOST_TASKS_FOR_DOMINANCE", 4)
    line = Line(Task(task, 1) for task in range(size))
    arrangement = nets.Arrangement(tasks_of(scale(line, ask(line, stations=2))), nets.Pruning())
    assert arrangement._dominators.any() == compared
