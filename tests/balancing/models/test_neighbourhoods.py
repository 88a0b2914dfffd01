import pytest

from alb_opt import Line, Task, solve
from alb_opt.balancing.models import neighbourhoods
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.model_checks import mixed_case
from tests.support.portfolio import as_if_long


@pytest.mark.parametrize(("options", "best"), [({"cycle_time": 10}, 20), ({"stations": 20}, 10)])
def test_bands_close_up_a_loose_line(options, best):
    line = Line.from_dicts({task: (3, 7)[task % 2] for task in range(40)}, {task: [task - 1] for task in range(1, 40)})
    problem = scale(line, ask(line, **options))
    incumbent = Incumbent(problem)
    assert incumbent.offer(range(40) if problem.cycle else [max(0, task - 1) // 2 for task in range(40)], "test")
    neighbourhoods.improve_in_bands(problem, incumbent, Budget(60))
    assert incumbent.objective == best
    assert incumbent.history[-1].source == "cp-sat"


@pytest.mark.parametrize("pin", [None, [1]])
def test_stretches_gather_the_idle_time_of_a_line_that_counts_its_machines(pin):
    first = Task(0, 3, equipment=["press"], allowed_stations=pin)
    rest = [Task(task, (3, 7)[task % 2], [task - 1], equipment=["press"] if task < 4 else []) for task in range(1, 40)]
    line = Line([first, *rest])
    problem = scale(line, ask(line, cycle_time=10, equipment={"press": 2}))
    incumbent = Incumbent(problem)
    assert incumbent.offer([0, 0, 1, 1, *range(2, 38)], "test")
    neighbourhoods.gather_idle_time(problem, incumbent, Budget(60).part(until=lambda: incumbent.objective == 20))
    assert incumbent.objective == 20


def test_every_stretch_keeps_every_rule(monkeypatch):
    steps, resolve = [], neighbourhoods.resolve_stretch

    def checked(problem, *arguments):
        steps.append(problem.accepts(resolved := resolve(problem, *arguments)))
        return resolved

    as_if_long(monkeypatch)
    monkeypatch.setattr(neighbourhoods, "resolve_stretch", checked)
    monkeypatch.setattr(neighbourhoods, "_TASKS_OF_STRETCH", (2, 4))
    for seed in range(0, 60, 2):
        line, options = mixed_case(seed)
        solve(line, **options, smooth=True, method="cp-sat")
    assert len(steps) > 20
    assert all(steps)
