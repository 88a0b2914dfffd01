import pytest

from alb_opt import Line, Task
from alb_opt.balancing.heuristics.smoothing import psi, smooth
from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.checking.balance import violations
from alb_opt.checking.second_objectives import psi_of
from alb_opt.core.budget import Budget
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing
from tests.support.heuristic_runs import run, stations_of
from tests.support.random_lines import random_case


def _problem(line, **options):
    return scale(line, ask(line, **options))


@pytest.mark.parametrize("kind", "12E")
@pytest.mark.parametrize(
    "rules", [(), ("models", "zone", "group"), ("every_model", "apart", "allowed_stations"), ("models", "max_moves")]
)
def test_smoothing_keeps_the_rules_the_stations_and_the_cycle_and_never_raises_psi(kind, rules):
    for seed in range(15):
        line, options = random_case(seed, kind=kind, rules=rules)
        question, incumbent = ask(line, **options), run(warm_start, line, **options)
        problem, before = incumbent.problem, incumbent.assignment
        if before is None:
            continue
        after = smooth(problem, before, Budget())
        stations = stations_of(line, after)
        assert violations(line, question, stations) == []
        assert problem.station_count(after) == problem.station_count(before)
        assert problem.objective(after) <= problem.objective(before)
        stations += [[]] * (problem.station_count(after) - len(stations))
        assert psi_of(timing(line, question), stations) == psi(problem, after) <= psi(problem, before)


def test_a_swap_evens_out_the_models_where_no_move_fits():
    times = {"a": (4, 0), "b": (4, 0), "c": (0, 4), "d": (0, 4)}
    line = Line(Task(task, model_times={"X": x, "Y": y}) for task, (x, y) in times.items())
    problem = _problem(line, cycle_time=4)
    assert psi(problem, (0, 0, 1, 1)) == 16
    assert psi(problem, smooth(problem, (0, 0, 1, 1), Budget())) == 0


def test_work_is_carried_along_a_chain_through_stations_above_the_mean():
    """Loads 5 5 5 1 can only become 4 4 4 4 by steps of which some leave ψ as it is."""
    line = Line.from_dicts(dict.fromkeys(range(16), 1), {task: [task - 1] for task in range(1, 16)})
    problem = _problem(line, cycle_time=5)
    before = tuple(task // 5 for task in range(16))
    assert psi(problem, before) == 6
    assert psi(problem, smooth(problem, before, Budget())) == 0


def test_a_spent_budget_leaves_the_balance_as_it_is():
    problem = _problem(Line.from_dicts(dict.fromkeys("abcd", 1)), cycle_time=3)
    assert smooth(problem, (0, 0, 0, 1), Budget(deadline=0)) == (0, 0, 0, 1)
