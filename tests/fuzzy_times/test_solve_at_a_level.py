"""`solve(alpha=...)`: the α-parameterised model with every method, type and rule."""

from fractions import Fraction

import pytest

from alb_opt import InputError, Line, Task, solve
from alb_opt.balancing.methods import METHODS
from tests.support.enumeration import optimum
from tests.support.fuzzy_truth import kalender
from tests.support.random_lines import RULES, random_case

EXACT = ("auto", "search", "cp-sat", "cbc")


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize(("alpha", "stations"), [(0, 4), ("15/16", 4), ("0.9376", 5), (1, 5)])
def test_the_papers_line_needs_a_fifth_station_just_above_fifteen_sixteenths(method, alpha, stations):
    result = solve(kalender(), cycle_time=53, alpha=alpha, method=method, threads=1, time_limit=60)
    assert (result.status, result.objective) == ("optimal", stations)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", ["1", "2", "E"])
def test_every_method_type_and_rule_brackets_the_true_optimum(method, kind):
    answered = 0
    for rule in RULES:
        line, options = random_case(len(method), kind=kind, rules=tuple({"alpha", rule}), most_tasks=5)
        try:
            result = solve(line, method=method, threads=1, time_limit=60, **options)
        except InputError as error:
            assert "cannot honour" in str(error)
            continue
        best = optimum(line, **options)
        if method in EXACT:
            assert result.objective == (None if best is None else float(best))
        if result.stations:
            answered += 1
            assert result.lower_bound <= float(best) <= result.objective
    assert answered >= 4


@pytest.mark.parametrize(("ramp", "load"), [("necessity", 4 + 1.5 + 1.5 + 3), ("possibility", 2 + 0.5 + 1.5 + 3)])
def test_triangles_ranges_and_crisp_times_mix(ramp, load):
    line = Line([Task("triangle", min=2, likely=4, max=10), Task("range", min=1, max=3), Task("crisp", 3)])
    assert solve(line, stations=1, alpha=Fraction(1, 4), ramp=ramp).objective == load
