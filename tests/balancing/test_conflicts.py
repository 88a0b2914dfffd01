import pytest

from alb_opt import Line, Task
from alb_opt.balancing import conflicts
from alb_opt.balancing.conflicts import evident_conflict, explain_infeasibility
from alb_opt.core.budget import Budget
from alb_opt.core.question import ask
from tests.support.enumeration import optimum
from tests.support.model_checks import mixed_case

BYSTANDERS = [Task("y", 1, zone="left"), Task("z", 1, ["y"], apart=["y"])]


@pytest.mark.parametrize(
    ("tasks", "expected"),
    [
        (
            [Task("a", 4, group="g"), Task("b", 4, ["a"]), Task("c", 4, ["b"], group="g")],
            (
                "group 'g' keeps 'a' and 'c' in one station",
                "task 'a' precedes 'b'",
                "task 'b' precedes 'c'",
                "the cycle time is 10, and 'a' takes 4, 'b' takes 4 and 'c' takes 4",
            ),
        ),
        (
            [Task("a", 1, group="g", zone="L", near_zones=["U"]), Task("b", 1, group="g", zone="R")],
            (
                "group 'g' keeps 'a' and 'b' in one station",
                "task 'a' must be in zone 'L' or 'U'",
                "task 'b' must be in zone 'R'",
            ),
        ),
        (
            [Task("a", 1, group="g"), Task("b", 1, group="g", apart=["a"]), Task("c", 1, group="g")],
            ("group 'g' keeps 'a' and 'b' in one station", "tasks 'a' and 'b' must be apart"),
        ),
        (
            [Task("a", 1, allowed_stations=[3, 4]), Task("b", 1, ["a"], allowed_stations=[2])],
            ("task 'a' must be at station 3 or 4", "task 'b' must be at station 2", "task 'a' precedes 'b'"),
        ),
        (
            [Task("a", 1, allowed_stations=[2]), Task("b", 1, allowed_stations=[2], apart=["a"])],
            ("tasks 'a' and 'b' must be apart", "task 'a' must be at station 2", "task 'b' must be at station 2"),
        ),
    ],
)
def test_evident_conflicts_name_just_the_rules_at_fault(tasks, expected):
    line = Line([*BYSTANDERS, *tasks])
    assert evident_conflict(line, ask(line, cycle_time=10)) == expected


def test_three_zones_do_not_fit_two_stations():
    line = Line([Task("x", 5), *(Task(zone, 1, ["x"], zone=zone) for zone in "LRU")])
    question = ask(line, stations=2)
    assert evident_conflict(line, question) == ()
    zones = tuple(f"task {zone!r} must be in zone {zone!r}" for zone in "LRU")
    assert explain_infeasibility(line, question, Budget()) == (*zones, "the line has at most 2 stations")


def test_too_few_moves_are_named():
    line = Line([Task("a", 6, station=1), Task("b", 6, station=1), Task("c", 1, station=2)])
    assert explain_infeasibility(line, ask(line, cycle_time=10, max_moves=0), Budget()) == (
        "at most 0 of these may move: 'a' at station 1 and 'b' at station 1",
        "the cycle time is 10, and 'a' takes 6 and 'b' takes 6",
    )


def test_without_time_a_long_explanation_is_cut_short_and_says_so():
    line = Line([Task(number, 1, zone=f"z{number}") for number in range(30)])
    said = explain_infeasibility(line, ask(line, stations=29), Budget(0))
    assert said[-2:] == ("20 more zones must hold", "the line has at most 29 stations")


def name_of(kind):
    return kind if isinstance(kind, str) else kind.wording.rule


def optimum_with_only(line, options, clauses):
    """Builds the relaxed line from the user's own data, apart from the code under test."""

    def has(kind, *tasks):
        return any(name_of(clause.kind) == kind and clause.tasks == tasks for clause in clauses)

    index = {task.id: number for number, task in enumerate(line.tasks)}
    tasks = [
        Task(
            task.id,
            task.time if has("time", own) else 0,
            [before for before in task.predecessors if has("arc", index[before], own)],
            station=task.station if has("max_moves", own) else None,
            zone=task.zone if has("zone", own) else None,
            near_zones=task.near_zones if has("zone", own) else (),
            group=task.group if has("group", own) else None,
            apart=[other for other in task.apart if has("apart", *sorted((own, index[other])))],
            allowed_stations=task.allowed_stations if has("allowed_stations", own) else (),
        )
        for own, task in enumerate(line.tasks)
    ]
    moves = options.get("max_moves") if any(task.station for task in tasks) else None
    limit = {"stations": options["stations"]} if has("stations") else {"cycle_time": options.get("cycle_time", 1)}
    return optimum(Line(tasks), max_moves=moves, **limit)


def check_conflict(seed, monkeypatch):
    """Says whether the case was infeasible."""
    line, options = mixed_case(seed, 5, always=["apart", "allowed_stations"])
    if any(task.time is None for task in line.tasks) or options.get("extra_workers"):
        return False
    question = ask(line, **options)
    if optimum(line, **options) is not None:
        assert evident_conflict(line, question) == ()
        return False
    monkeypatch.setattr(conflicts, "sentences", lambda line, question, clauses: tuple(clauses))
    clauses = explain_infeasibility(line, question, Budget())
    assert optimum_with_only(line, options, clauses) is None
    for dropped in clauses:
        assert optimum_with_only(line, options, [clause for clause in clauses if clause != dropped]) is not None
    return True


def test_a_conflict_is_infeasible_and_minimal_by_enumeration(monkeypatch):
    assert sum(check_conflict(seed, monkeypatch) for seed in range(120)) > 10


def test_a_group_that_is_too_long_is_named_rather_than_a_limit_on_moves_that_fails_too():
    grouped = [Task("a", 7, group="g", station=1), Task("b", 5, group="g", station=1)]
    line = Line([*grouped, Task("c", 7, station=2), Task("d", 7, station=2)])
    assert evident_conflict(line, ask(line, cycle_time=9, max_moves=0)) == (
        "group 'g' keeps 'a' and 'b' in one station",
        "the cycle time is 9, and 'a' takes 7 and 'b' takes 5",
    )
