import random
from dataclasses import replace

import pytest

from alb_opt import InputError, Line, Task, bound, check, fuzzy, read, solve, verify
from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.enumeration import optimum
from tests.support.random_lines import LIMITS, RULES, random_case

SEWING = Line(
    [
        Task("a", 2, equipment=["press"], uses={"space": 0.1}),
        Task("b", 2, ["a"], equipment=["overlock"], uses={"space": 0.2}),
        Task("c", 2, ["b"], equipment=["press"]),
    ]
)


def check_against_enumeration(seed, method):
    """Says whether the method took the case."""
    rng = random.Random(seed)
    rules = rng.sample(LIMITS, rng.choice([1, 1, 2, 3])) + rng.sample(RULES, rng.choice([0, 0, 1, 2]))
    line, options = random_case(seed, kind="12E"[seed % 3], rules=rules, most_tasks=6)
    try:
        result = solve(line, method=method, threads=1, time_limit=60, smooth=seed % 7 == 0, **options)
    except InputError as error:
        assert "cannot honour" in str(error) and method not in ("auto", "cbc", "cp-sat")
        return False
    best = optimum(line, **options)
    if best is None:
        assert result.status == "infeasible" or (method == "rpw" and result.status == "unknown")
    elif method == "rpw":
        assert result.lower_bound <= float(best) <= (result.objective or float(best))
    else:
        assert (result.status, result.objective) == ("optimal", pytest.approx(float(best)))
        options.pop("max_moves", None)
        assert bound(line, **options).lower_bound <= result.objective
    return True


@pytest.mark.parametrize(("method", "cases"), [("auto", 40), ("search", 40), ("cbc", 6), ("rpw", 30)])
def test_every_engine_agrees_with_enumeration(method, cases):
    assert sum(check_against_enumeration(seed, method) for seed in range(cases)) > cases / 3


def test_equipment_binds_nothing_until_it_is_limited_and_the_machines_are_listed():
    assert solve(SEWING, cycle_time=6).machines == {"overlock": 1, "press": 1}
    result = solve(SEWING, cycle_time=6, equipment_per_station=1)
    assert result.machines == {"overlock": 1, "press": 2}
    assert [station.equipment for station in result.stations] == [("press",), ("overlock",), ("press",)]
    assert verify(SEWING, result.to_dict() | {"machines": {"overlock": 1, "press": 1}}).problems


def test_a_limit_is_exact_in_decimals():
    assert solve(SEWING, cycle_time=6, limit={"space": 0.3}).objective == 1
    assert solve(SEWING, cycle_time=6, limit={"space": 0.29}).objective == 2


def test_a_given_balance_is_checked_against_each_limit():
    assessment = check(
        SEWING, [["a", "b"], ["c"]], limit={"space": 0.2}, equipment_per_station=1, equipment={"press": 1}
    )
    assert [violation.kind for violation in assessment.violations] == ["limit", "equipment_per_station", "equipment"]


def test_each_copy_of_a_station_needs_its_own_machine():
    line = Line([Task("a", 4, equipment=["press"])])
    assert not check(line, [["a"]], cycle_time=2, parallel=2, equipment={"press": 1})
    assert check(line, [["a"]], cycle_time=2, parallel=2, equipment={"press": 2}).machines == {"press": 2}


def test_a_conflict_names_the_machines():
    assert solve(SEWING, cycle_time=6, equipment_per_station=1, equipment={"press": 1}).conflict[:2] == (
        "the line has 1 of the equipment 'press', which is needed for 'a' and 'c'",
        "a worker tends at most 1 kind of equipment, and 'b' needs overlock and 'c' needs press",
    )


def test_a_result_is_tied_to_the_equipment_only_where_that_binds():
    changed = Line([*SEWING.tasks[:2], replace(SEWING.tasks[2], uses={"space": 0.01})])
    assert changed.fingerprint == SEWING.fingerprint
    assert verify(changed, solve(SEWING, cycle_time=6))
    assert "fingerprint" in verify(changed, solve(SEWING, cycle_time=6, limit={"space": 1})).problems[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limit": {"spaec": 1}}, "no column uses:spaec; the line has uses:space"),
        ({"equipment": {"iron": 1}}, "no task needs the equipment 'iron'"),
        ({"limit": {"space": -1}}, "at least 0"),
    ],
)
def test_a_limit_that_would_bind_nothing_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        solve(SEWING, cycle_time=6, **options)


def test_machine_and_tool_columns_are_equipment(tmp_path):
    path = tmp_path / "line.csv"
    for header in ("Machine", "M/C type", "Tools", "Makine", "Máquina"):
        path.write_text(f'Op,Time,{header}\na,1,Manual\nb,2,"SNLS, iron"\nc,2,snls\n', encoding="utf-8")
        assert [task.equipment for task in read(path, any_order=True).tasks] == [(), ("SNLS", "iron"), ("SNLS",)], (
            header
        )


def test_the_fuzzy_frontier_keeps_to_the_machines_owned():
    line = Line([Task(name, min=2, max=6, equipment=["press"]) for name in "abc"])
    assert fuzzy(line, cycle_time=6).frontier[-1].alpha == 1
    assert [point.stations for point in fuzzy(line, cycle_time=6, equipment={"press": 2}).frontier] == [1, 2]


def test_the_warm_start_gathers_a_long_line_onto_few_machines():
    rng = random.Random(1)
    tasks = [
        Task(n, rng.randint(5, 30), [n - 40] * (n >= 40), equipment=[rng.choice("wxyz")] * (rng.random() < 0.5))
        for n in range(300)
    ]
    line = Line(tasks)
    problem = scale(line, ask(line, cycle_time=100, equipment=dict.fromkeys("wxyz", 12)))
    incumbent = Incumbent(problem)
    warm_start(problem, incumbent, Budget(60))
    assert incumbent.objective <= 1.25 * incumbent.bound


LONG_SEAM = Line([Task("a", 25, equipment=["press"]), Task("b", 6, ["a"], equipment=["press"])])


@pytest.mark.parametrize("shape", [{}, {"layout": "u"}, {"workers_per_station": 2}])
def test_each_extra_worker_needs_a_machine(shape):
    options = {"cycle_time": 10, "extra_workers": True, **shape}
    assert solve(LONG_SEAM, equipment={"press": 4}, **options).machines == {"press": 4}
    assert "2 extra workers" in " ".join(solve(LONG_SEAM, equipment={"press": 3}, **options).conflict)
    assert not check(LONG_SEAM, [["a"], ["b"]], equipment={"press": 3}, **options)


@pytest.mark.parametrize("options", [{"workers": 3}, {"stations": 3, "equipment": {"press": 3}}])
def test_extra_workers_that_could_not_be_counted_are_refused(options):
    with pytest.raises(InputError, match=r"extra workers .*task 'a' .* parallel stations"):
        solve(LONG_SEAM, extra_workers=True, **options)


@pytest.mark.parametrize("method", ["rpw", "reachability-backward", "hoffmann", "search"])
def test_a_named_method_keeps_to_the_machines_owned(method):
    times = dict(zip("abcdefgh", (6, 6, 6, 6, 4, 4, 4, 4), strict=True))
    line = Line([Task(name, time, equipment=["press"] * (time == 4)) for name, time in times.items()])
    result = solve(line, cycle_time=10, equipment={"press": 2}, method=method)
    assert (result.objective, result.machines) == (6, {"press": 2})


@pytest.mark.parametrize(
    ("shape", "least"),
    [
        ({"layout": "u"}, 5),
        ({"parallel": 2, "minimize": "stations"}, 5),
        ({"layout": "two-sided"}, 5),
        ({"workers_per_station": 2, "minimize": "stations"}, 3),
    ],
)
def test_the_bound_of_a_shape_certifies_what_a_limit_needs_and_no_more(shape, least):
    line = Line([Task(name, 1, uses={"space": 0.6}) for name in "abcde"])
    found = bound(line, cycle_time=10, limit={"space": 1}, **shape)
    assert found.lower_bound == found.bounds["limits"] == verify(line, found.to_dict()).certified_bound == least
    boastful = found.to_dict()
    boastful["proof"]["certificates"][0]["stations"] += 1
    assert "can hold" in verify(line, boastful).problems[0]
