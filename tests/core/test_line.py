from fractions import Fraction

import pytest

from alb_opt import InputError, Line, Task
from alb_opt.core.exact import exact, lossless
from alb_opt.core.sizes import MAX_TASKS


@pytest.mark.parametrize(
    ("times", "predecessors", "message"),
    [
        ({"a": 1, "b": 1, "c": 1}, {"a": ["b"], "b": ["a"], "c": ["a"]}, "loop: a -> b -> a"),
        ({"a": 1}, {"a": ["a"]}, "loop: a -> a"),
        ({"a": 1}, {"a": ["z"]}, "unknown predecessor 'z'"),
        ({"a": 1}, {"z": ["a"]}, "'z' has predecessors but no time"),
        ({"a": -1}, {}, "negative"),
        ({"a": "soon"}, {}, "not a number"),
        ({"a": "1e999999999"}, {}, "not a number"),
        ({1: 1, "1": 2}, {}, "listed twice"),
        ({}, {}, "no tasks"),
    ],
)
def test_a_bad_line_names_the_cause(times, predecessors, message):
    with pytest.raises(InputError, match=message):
        Line.from_dicts(times, predecessors)


def test_a_line_past_the_limit_is_refused():
    with pytest.raises(InputError, match="the limit is 20,000"):
        Line([Task("a", 1)] * (MAX_TASKS + 1))


def test_a_lone_predecessor_is_not_split_into_letters():
    assert Task("b", 1, "12").predecessors == ("12",)


def test_the_fingerprint_follows_the_content_and_not_the_order():
    first, second = Task("a", 1), Task("b", 2, ["a"])
    original = Line([first, second]).fingerprint
    assert Line([second, Task("a", "1.0", name="renamed")]).fingerprint == original
    assert Line([first, Task("b", 2)]).fingerprint != original
    assert Line([first, Task("b", 2.001, ["a"])]).fingerprint != original


@pytest.mark.parametrize("number", [Fraction(3), Fraction(1, 10), Fraction(50, 3), Fraction(10**20 + 1, 10**20)])
def test_numbers_survive_json(number):
    assert exact(lossless(number)) == number
