import copy
import json
from fractions import Fraction
from functools import reduce
from operator import getitem

import pytest

from alb_opt import InputError, Line, Result, Task, bound, solve, verify
from alb_opt.core.proof import Certificate

LINE = Line(
    [
        Task("a", model_times={"X": 8, "Y": 4}, station=1, zone="L"),
        Task("b", 6, ["a"], station=1),
        Task("c", 6, station=2),
        Task("d", 1, ["a"], station=1),
    ]
)


@pytest.fixture
def document():
    """Worked out on paper. Three tasks take 6 on average, and no two of them fit 11."""
    return {
        "format": 1,
        "type": "1",
        "status": "optimal",
        "objective": 3,
        "lower_bound": 3,
        "gap": 0.0,
        "cycle_time": 11,
        "efficiency": 19 / 33,
        "balance_delay": 14 / 33,
        "smoothness": 2**0.5,
        "stations": [
            {"tasks": ["a", "d"], "load": 7, "model_loads": {"X": 9, "Y": 5}, "overloads": {}, "zone": "L"},
            {"tasks": ["c"], "load": 6, "model_loads": {"X": 6, "Y": 6}, "overloads": {}},
            {"tasks": ["b"], "load": 6, "model_loads": {"X": 6, "Y": 6}, "overloads": {}},
        ],
        "proof": {
            "kind": "certificate",
            "certified_bound": 3,
            "certificates": [Certificate(2, Fraction(11), {"a": 1, "b": 1, "c": 1}).to_dict()],
        },
        "moves": [{"task": "b", "from_station": 1, "to_station": 3}],
        "refinements": [
            {"goal": "moves", "value": 1, "lower_bound": 0, "status": "feasible"},
            {"goal": "smoothing", "value": 16 / 3, "lower_bound": 0, "status": "feasible"},
        ],
        "question": {"cycle_time": 11, "max_moves": 1},
        "fingerprint": LINE.fingerprint,
    }


def changed(document, path, value):
    copied = copy.deepcopy(document)
    reduce(getitem, path[:-1], copied)[path[-1]] = value
    return copied


def paths(value, path=()):
    entries = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, entry in entries:
        yield (*path, key), entry
        yield from paths(entry, (*path, key))


def test_a_true_document_is_verified_in_full(document):
    verification = verify(LINE, document)
    assert (verification.problems, verification.unchecked, verification.certified_bound) == ((), (), 3)
    assert verification and "optimal" in str(verification)


def test_raising_any_stated_number_is_refused(document):
    # A looser limit on the moves, a higher bound on a refinement and halved weights are all still true.
    harmless = {("format",), ("question", "max_moves"), *(("refinements", k, "lower_bound") for k in (0, 1))}
    harmless.add(("proof", "certificates", 0, "divisor"))
    numbers = [(path, value) for path, value in paths(document) if type(value) in (int, float)]
    accepted = {
        path for path, value in numbers if path not in harmless and verify(LINE, changed(document, path, value + 1))
    }
    assert len(numbers) > 30
    assert not accepted


@pytest.mark.parametrize("junk", [float("nan"), float("inf"), -1, 10**400, "x", ["x"], {"x": []}, [[]]], ids=type)
def test_junk_anywhere_is_refused_without_a_crash(document, junk):
    for path, _ in list(paths(document))[1:]:
        assert verify(LINE, changed(document, path, junk)).problems, path


@pytest.mark.parametrize("blank", [None, True, False, 0, "", [], {}], ids=repr)
def test_a_blank_in_the_balance_or_the_bound_is_refused(document, blank):
    for path, value in list(paths(document))[1:]:
        verification = verify(LINE, changed(document, path, blank))
        if value and path[-1] in ("tasks", "load", "objective", "lower_bound", "prices", "kind", "fingerprint"):
            assert not verification or path[0] == "refinements", path


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (("stations", 0, "tasks"), ["d", "a"], "before its predecessor"),
        (("stations", 1, "tasks"), ["c", "b"], "assigned 2 times"),
        (("stations", 0, "workers"), 2, "workers of station 1"),
        (("proof", "certificates"), [], "prove only 2"),
        (("proof", "certificates", 0, "prices", "c"), 0, "certificate 1 does not hold"),
        (("lower_bound",), 2, "the status is 'optimal'"),
        (("moves",), [], "list of moves"),
        (("refinements", 0, "status"), "optimal", "called optimal"),
        (("refinements", 0, "lower_bound"), 2, "above its value"),
        (("status",), "infeasible", "filled in"),
        (("status",), "unknown", "filled in"),
    ],
)
def test_tampering_is_named(document, path, value, reason):
    assert any(reason in problem for problem in verify(LINE, changed(document, path, value)).problems)


def test_a_changed_line_shows_even_where_the_balance_still_fits(document):
    changed_line = Line([*LINE.tasks[:3], Task("d", 1, station=1)])
    assert verify(changed_line, document).problems == (
        "the line is not the one that was solved: its fingerprint differs",
    )
    assert verify(Line(reversed(LINE.tasks)), document)


def test_an_engines_bound_passes_only_once_it_is_confirmed(document, monkeypatch):
    document["proof"] = {"kind": "cp-sat", "certified_bound": 2}
    assert verify(LINE, document).certified_bound == 3
    monkeypatch.setattr("alb_opt.checking.enumeration.balances.MOST_TASKS", 0)
    verification = verify(LINE, document)
    assert verification.outcome == "unchecked" and verification.certified_bound == 2
    assert verification.unchecked == ("the rise of the bound from 2 to 3 rests on CP-SAT",)
    assert verify(LINE, changed(document, ("proof", "certified_bound"), 3)).problems
    assert verify(LINE, {**document, "status": "feasible", "lower_bound": 4, "gap": -1 / 3}).problems


def test_optimal_needs_the_exact_bound_not_the_nearest_float():
    """The longest load lies 1e-20 above the bound, and both round to 2.0."""
    line = Line.from_dicts({"a": "1.00000000000000000002", "b": 1, "c": "0.99999999999999999999", "d": 1})
    result = solve(line, stations=2, method="rpw").to_dict()
    result["stations"] = [{"tasks": ["a", "b"], "load": 2.0}, {"tasks": ["c", "d"], "load": 2.0}]
    result.update(status="optimal", objective=2.0, lower_bound=2.0, gap=0, proof={"kind": "certificate"})
    assert verify(line, result).problems == ("the status is 'optimal', but the proved bound is below the objective",)


def test_infeasibility_is_rechecked_or_left_to_the_engine(monkeypatch):
    result = solve(LINE, cycle_time=5).to_dict()
    assert "more than the cycle time of 5" in str(verify(LINE, result))
    result.update(cycle_time=6, question={"cycle_time": 6})
    assert verify(LINE, result).problems
    assert verify(LINE, {**result, "proof": {"kind": "cbc"}}).problems
    immovable = solve(LINE, cycle_time=6, max_moves=0).to_dict()
    assert verify(LINE, {**immovable, "proof": {"kind": "cbc"}})
    monkeypatch.setattr("alb_opt.checking.enumeration.balances.MOST_TASKS", 0)
    verification = verify(LINE, {**immovable, "proof": {"kind": "cbc"}})
    assert not verification.ok and verification.unproved == ("that no balance exists rests on CBC",)


@pytest.mark.parametrize("question", [{"cycle_time": "35/3"}, {"stations": 2}, {"stations": (2, 3)}])
def test_results_and_bounds_survive_json(question):
    line = Line.from_dicts({"a": "6.1", "b": "19/3", "c": 6, "d": 1}, {"d": ["a"]})
    stored = json.loads(json.dumps(solve(line, method="rpw", **question).to_dict()))
    assert verify(line, stored) and verify(line, Result.from_dict(stored))
    stored = json.loads(json.dumps(bound(line, **question).to_dict()))
    assert verify(line, stored).certified_bound == stored["lower_bound"]
    assert verify(line, {**stored, "lower_bound": stored["lower_bound"] + 0.01}).problems
    assert verify(line, {**stored, "bounds": {"capacity": stored["lower_bound"] + 1}}).problems


@pytest.mark.parametrize("time", [10**15, Fraction(1, 10**29 + 1)])
def test_a_certificates_cycle_time_may_pass_the_limits_on_typed_numbers(time):
    line = Line.from_dicts(
        {"a": time, "b": time, "c": time, "d": Fraction(time) / 7 if time > 1 else Fraction(1, 10**30)}
    )
    found = bound(line, stations=2)
    assert found.proof.certificates and verify(line, json.loads(json.dumps(found.to_dict())))


@pytest.mark.parametrize("other", [None, [], "result.json", {}, {"format": 2}, {"format": True}])
def test_what_is_no_result_at_all_is_bad_input(other):
    with pytest.raises(InputError, match="not an alb-opt result"):
        verify(LINE, other)


def test_no_engine_is_believed_that_a_line_without_rules_has_no_balance():
    line = Line.from_dicts({"a": 5})
    forged = solve(line, cycle_time=4).to_dict() | {"question": {"cycle_time": 5}, "cycle_time": 5}
    assert "in a workable order gives one" in verify(line, forged | {"proof": {"kind": "cbc"}}).problems[0]


def test_the_cycle_time_is_that_of_the_slowest_model_at_any_station():
    """X is the heavier model in all and at the first station, but Y sets the pace at the second."""
    line = Line([Task("a", model_times={"X": 8, "Y": 1}), Task("b", predecessors=["a"], model_times={"X": 4, "Y": 9})])
    document = solve(line, stations=2, every_model=True).to_dict()
    assert document["cycle_time"] == 9
    assert verify(line, document | {"objective": 8, "lower_bound": 8, "cycle_time": 8}).problems
