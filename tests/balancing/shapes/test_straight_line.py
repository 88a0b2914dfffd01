from alb_opt import Line, Task, sweep
from alb_opt.balancing.savings import compared, saving_notes, solve_straight_briefly
from alb_opt.core.balance import Balance, StationPlan
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale

CHAIN = Line([Task("a", 5), Task("b", 10, predecessors=["a"]), Task("c", 5, predecessors=["b"])])


def notes_on(stations, **options):
    problem = scale(CHAIN, ask(CHAIN, **options))
    shaped = Incumbent(problem)
    assert shaped.offer(Balance(stations), "test")
    solve_straight_briefly(shaped, Budget(20))
    return saving_notes(compared(shaped, Budget()), problem, shaped.objective, "the shape")


def test_a_proved_saving_is_stated_plainly():
    stations = StationPlan(((0, 2),), frozenset({2})), StationPlan(((1,),))
    assert notes_on(stations, layout="u", cycle_time=10) == ["A straight line needs 3 stations, so the shape saves 1."]


def test_cycle_times_are_compared_in_the_users_units():
    notes = notes_on((StationPlan(((0, 1, 2),), copies=2),), parallel=3, workers=2)
    assert notes == ["A straight line needs a cycle time of 15, so the shape saves 5."]


def test_a_task_longer_than_the_cycle_rules_out_a_straight_line():
    notes = notes_on((StationPlan(((0, 1, 2),), copies=3),), parallel=3, cycle_time=7)
    assert notes == [
        "No straight line can do this work with one worker at each station: a task is longer than the cycle time."
    ]


def test_a_sweep_does_not_pile_up_the_savings_of_its_steps():
    line = Line.from_dicts({"a": 3, "b": 3, "c": 3, "d": 3})
    staircase = sweep(line, cycle_time=(3, 6), workers_per_station=2)
    assert [len(step.result.notes) for step in staircase.steps] == [1, 1] and not staircase.notes
