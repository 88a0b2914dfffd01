import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.balancing.heuristics.u_or_parallel import fill_stations
from alb_opt.balancing.models.neighbourhoods import improve_in_bands
from alb_opt.balancing.screening import overlong_reason
from alb_opt.core.budget import Budget
from alb_opt.core.exact import plain
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.portfolio import as_if_long
from tests.support.u_and_parallel import best_values, shaped_case

SHAPES = ("u", "parallel")


def assert_exact(line, options, method):
    result = alb_opt.solve(line, **options, method=method, threads=1, time_limit=60)
    truth = best_values(line, **options)
    assert not any("failed" in note for note in result.notes)
    if truth is None:
        assert result.status == "infeasible"
        assert result.conflict or result.proof.kind == "certificate"
        return
    objective, extra_copies, moves = truth
    assert (result.status, result.objective) == ("optimal", plain(objective))
    expected = {"extra copies": extra_copies} if options.get("parallel", 1) > 1 else {}
    if options.get("fewest_moves"):
        expected["moves"] = moves
    found = {refined.goal: refined.value for refined in result.refinements if refined.status == "optimal"}
    # Type E may reach its product on several station counts, and refines the one that it found.
    assert found == expected or (result.question.type == "E" and found.keys() == expected.keys())


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("method", "seeds"), [("auto", range(24)), ("cp-sat", range(30, 45)), ("cbc", range(50, 55))])
def test_each_method_agrees_with_enumeration(shape, method, seeds):
    for seed in seeds:
        assert_exact(*shaped_case(seed, shape), method)


@pytest.mark.parametrize("shape", SHAPES)
def test_no_certified_bound_passes_the_optimum(shape):
    for seed in range(100, 130):
        line, options = shaped_case(seed, shape, rules=("every_model",) if seed % 2 else ())
        if truth := best_values(line, **options):
            assert alb_opt.bound(line, **options).lower_bound <= plain(truth[0])


@pytest.mark.parametrize("shape", SHAPES)
def test_the_heuristic_alone_finds_a_balance_of_any_plain_line(shape):
    for seed in range(30):
        line, options = shaped_case(seed, shape, 12, rules=("every_model",) if seed % 2 else ())
        problem = scale(line, ask(line, **options))
        if not overlong_reason(line, ask(line, **options), problem) and problem.layout.cycles_per_count == 1:
            incumbent = Incumbent(problem)
            fill_stations(problem, incumbent, Budget())
            assert incumbent.balance is not None


def chain(*times, **fields):
    names = "abcdefgh"[: len(times)]
    tasks = zip(names, times, ["", *names], strict=False)
    return Line([Task(name, time, predecessors=list(before), **fields.get(name, {})) for name, time, before in tasks])


def test_a_group_may_span_both_legs_of_a_u():
    line = chain(5, 10, 5, a={"group": "g"}, c={"group": "g"})
    result = alb_opt.solve(line, cycle_time=10, layout="u")
    assert [dict(station.legs) for station in result.stations] == [
        {"entry": ("a",), "exit": ("c",)},
        {"entry": ("b",), "exit": ()},
    ]


def test_a_conflict_on_a_u_is_named():
    line = chain(1, 1, 1, a={"allowed_stations": [2]}, b={"allowed_stations": [1]}, c={"allowed_stations": [2]})
    result = alb_opt.solve(line, cycle_time=10, layout="u")
    assert result.status == "infeasible"
    assert {"task 'a' precedes 'b'", "task 'b' precedes 'c'"} < set(result.conflict)


def test_each_copy_needs_a_machine_of_its_own():
    line = chain(15, 4, a={"equipment": ["press"]})
    assert alb_opt.solve(line, cycle_time=10, parallel=2, equipment={"press": 2}).objective == 2
    assert alb_opt.solve(line, cycle_time=10, parallel=2, equipment={"press": 1}).status == "infeasible"


def test_long_tasks_are_certified_to_cost_their_copies():
    assert alb_opt.bound(chain(21, 21, 16, 16), cycle_time=10, parallel=3).lower_bound == 10


@pytest.mark.parametrize("shape", [{"layout": "u"}, {"parallel": 2}])
def test_a_given_start_is_taken(shape):
    line = chain(5, 10, 5)
    start = alb_opt.solve(line, cycle_time=10, **shape)
    result = alb_opt.solve(line, cycle_time=10, initial=start, **shape)
    assert (result.objective, result.history[0].source) == (2, "start")


@pytest.mark.parametrize(("method", "options"), [("rpw", {}), ("search", {"max_moves": 0})])
def test_a_method_that_cannot_serve_the_u_is_refused_by_name(method, options):
    with pytest.raises(alb_opt.InputError, match=f"the method '{method}' cannot honour"):
        alb_opt.solve(chain(5, 10, 5, a={"station": 1}), cycle_time=10, layout="u", method=method, **options)


def test_the_search_says_that_cp_sat_helped_it_with_a_group_on_both_legs():
    line = chain(5, 10, 5, a={"group": "g"}, c={"group": "g"})
    result = alb_opt.solve(line, cycle_time=10, layout="u", method="search")
    assert (result.status, result.objective) == ("optimal", 2) and "CP-SAT helped" in " ".join(result.notes)


@pytest.mark.parametrize("shape", SHAPES)
def test_narrow_models_find_balances_near_todays_stations(shape):
    """Every small line lies within the widest band, so these must reach the optimum."""
    for seed in range(12):
        line, options = shaped_case(seed, shape, 5, rules=("max_moves",))
        problem, truth = scale(line, ask(line, **options)), best_values(line, **options)
        if truth and problem.type == "2":
            incumbent = Incumbent(problem)
            improve_in_bands(problem, incumbent, Budget(60))
            assert problem.in_user_units(incumbent.objective) == truth[0]


@pytest.mark.parametrize("shape", SHAPES)
def test_the_steps_for_long_lines_keep_the_fewest_moves_exact(shape, monkeypatch):
    as_if_long(monkeypatch)
    for seed in range(6):
        line, options = shaped_case(seed, shape, rules=("max_moves", "group"))
        assert_exact(line, options | {"max_moves": None, "fewest_moves": True}, "cp-sat")
