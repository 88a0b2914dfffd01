import random

import pytest

from alb_opt import Line, Task
from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.improver import Improver
from alb_opt.balancing.search.nets import Pruning
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale


def long_line(constrained):
    rng = random.Random(1)
    return Line(
        Task(
            task,
            rng.randint(10, 60),
            rng.sample(range(max(0, task - 15), task), min(task, 1)),
            zone=rng.choice(["left", "right", None]) if constrained else None,
            apart=[task - 1] if constrained and task % 7 == 3 else (),
        )
        for task in range(150)
    )


@pytest.mark.parametrize("constrained", [False, True])
@pytest.mark.parametrize("options", [{"cycle_time": 100}, {"stations": 150}, {"stations": (50, 150)}])
def test_windows_alone_improve_a_poor_balance(options, constrained):
    line = long_line(constrained)
    problem = scale(line, ask(line, **options))
    incumbent, budget = Incumbent(problem), Budget(60)
    # One task a station, but for one pair, which leaves room for a shorter cycle too.
    pair = next(
        task for task in range(149) if problem.accepts(_sharing(task)) and sum(problem.least_times[task:][:2]) > 70
    )
    incumbent.offer(_sharing(pair), "start")
    before = incumbent.objective
    context = SearchContext(incumbent, budget, Pruning())
    improver = Improver(context)
    for _ in range(40):
        improver.step(budget)
    assert incumbent.objective < 0.9 * before


@pytest.mark.parametrize("options", [{"cycle_time": 100}, {"stations": 75}])
def test_windows_keep_pinned_tasks_at_their_stations(options, monkeypatch):
    """The start has two tasks a station where they fit. Every fifth task is held near its station there."""
    start = [0]
    times = [task.time for task in long_line(False).tasks]
    for task in range(1, 150):
        shares = task % 2 if "stations" in options else task % 2 and times[task - 1] + times[task] <= 100
        start.append(start[-1] + (not shares))
    line = Line(
        Task(task.id, task.time, task.predecessors, allowed_stations=range(max(1, home - 8), home + 2))
        if number % 5 == 0 and number < 100
        else task
        for number, (task, home) in enumerate(zip(long_line(False).tasks, start, strict=True))
    )
    problem = scale(line, ask(line, **options))
    incumbent, budget = Incumbent(problem), Budget(60)
    assert incumbent.offer(start, "start")
    before = incumbent.objective
    context = SearchContext(incumbent, budget, Pruning())
    offered = []
    monkeypatch.setattr(context, "offer", lambda stations, source: offered.append(incumbent.offer(stations, source)))
    improver = Improver(context)
    for _ in range(60):
        improver.step(budget)
    assert all(offered)
    assert incumbent.objective < 0.9 * before


def _sharing(task):
    return [other - (other > task) for other in range(150)]
