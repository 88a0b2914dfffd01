from itertools import product

import pytest

from alb_opt import Line, Task
from alb_opt.checking.balance import violations
from alb_opt.core.question import ask
from tests.support.enumeration import balances
from tests.support.random_lines import RULES, random_case

CHAIN = Line.from_dicts({"a": 0.1, "b": 0.2, "c": 0.3}, {"b": ["a"], "c": ["b"]})


def found(line, stations, /, **options):
    return [(v.kind, v.tasks, v.station) for v in violations(line, ask(line, **options), stations)]


@pytest.mark.parametrize("rules", [(), *((rule,) for rule in RULES), RULES])
def test_the_checker_accepts_exactly_the_balances_that_enumeration_lists(rules):
    for seed in range(5):
        line, options = random_case(seed, rules=rules, most_tasks=5)
        question, valid = ask(line, **options), set(balances(line, 3, **options))
        for numbers in product(range(3), repeat=len(line.tasks)):
            placed = list(zip(line.workable_order, numbers, strict=True))
            stations = [[task for task, at in placed if at == number] for number in range(3)]
            assert (not violations(line, question, stations)) == (tuple(map(frozenset, stations)) in valid)


@pytest.mark.parametrize(
    ("stations", "expected"),
    [
        ([["a", "b"], ["c"]], []),
        ([["a", "b"], [], ["c"]], []),
        ([["b", "a"], ["c"]], [("order", ("a", "b"), 1)]),
        ([["c"], ["a", "b"]], [("precedence", ("b", "c"), 1)]),
        ([["a"], ["b", "c"]], [("overload", ("b", "c"), 2)]),
        ([["a"], ["c"]], [("missing_task", ("b",), None)]),
        ([["a"], ["a", "b"], ["c"]], [("repeated_task", ("a",), 2)]),
        ([["a", "b"], ["c", "z"]], [("unknown_task", ("z",), 2)]),
        ([], [("missing_task", ("a", "b", "c"), None)]),
    ],
)
def test_each_fault_is_named_once_with_its_tasks_and_station(stations, expected):
    assert found(CHAIN, stations, cycle_time=0.3) == expected


def test_an_overload_too_small_for_floats_is_seen():
    line = Line.from_dicts({"a": "1.00000000000000000001"})
    assert found(line, [["a"]], cycle_time=1) == [("overload", ("a",), 1)]


def test_too_many_stations():
    assert found(CHAIN, [["a"], ["b"], ["c"]], stations=(1, 2)) == [("station_count", (), None)]


def test_zones_that_agree_in_pairs_may_still_have_none_in_common():
    line = Line([Task(zone, 1, zone=zone, near_zones=[near]) for zone, near in ("LR", "RU", "UL")])
    assert found(line, [["L", "R"], ["U"]], cycle_time=9) == []
    assert found(line, [["L", "R", "U"]], cycle_time=9) == [("zone", ("L", "R", "U"), 1)]


def test_messages_speak_in_the_users_ids():
    line = Line(
        [
            Task("weld", model_times={"van": 9, "car": 1}, group="body", apart=["paint"], station=2),
            Task("paint", 1, apart=["weld"], allowed_stations=[2, 3]),
            Task("grind", 1, group="body"),
        ]
    )
    question = ask(line, cycle_time=8, every_model=True, max_moves=0)
    assert [str(violation) for violation in violations(line, question, [["weld", "paint"], ["grind"]])] == [
        "station 1 is 2 over the cycle time for model 'van': a load of 10 against 8",
        "group 'body' (tasks 'weld' and 'grind') is split over stations 1, 2",
        "tasks 'paint' and 'weld' must be kept apart, but share station 1",
        "task 'paint' is in station 1, but is allowed only in 2, 3",
        "the number of moves is 1, above the limit of 0: 'weld'",
    ]
