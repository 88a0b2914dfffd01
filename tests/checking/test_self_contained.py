"""A result holds its line and its proof, and passes only as far as they bear it out."""

import base64
import json
from dataclasses import replace
from fractions import Fraction

import pytest

import alb_opt
from alb_opt import Line, Task, verify
from alb_opt.core.recording import MOST_CARRIED_BYTES, MOST_CARRIED_MARKINGS
from tests.support.proofs import called_optimal, forged_optimum, repacked, unpacked
from tests.support.random_lines import LIMITS, RULES, random_case

MOWER = alb_opt.read("example:mower")


def stored(answer):
    return json.loads(json.dumps(answer.to_dict()))


@pytest.fixture
def no_enumeration(monkeypatch):
    monkeypatch.setattr("alb_opt.checking.enumeration.balances.MOST_TASKS", 0)


@pytest.fixture(scope="module")
def searched():
    return stored(alb_opt.solve(MOWER, stations=4))


@pytest.mark.parametrize("seed", range(12))
def test_a_stored_result_gives_its_line_back_and_verifies_alone(seed):
    line, options = random_case(seed, kind="12E"[seed % 3], rules=(RULES + LIMITS)[seed::4])
    document = stored(alb_opt.solve(line, **options))
    assert alb_opt.Result.from_dict(document).line == line and verify(document)


def test_times_that_look_like_float_noise_are_stored_as_they_are():
    line = Line([Task("a", Fraction("13.600000000000001")), Task("b", 17 * 0.8), Task("c", Fraction(1, 3))])
    assert verify(stored(alb_opt.solve(line, cycle_time=Fraction("27.200000000000003"))))


def test_a_sweep_holds_its_line_once_and_each_steps_proof(no_enumeration):
    document = stored(alb_opt.sweep(MOWER, cycle_time=(60, 120)))
    assert json.dumps(document).count('"tasks": [{') == 1
    assert {step.result.line == MOWER for step in alb_opt.Sweep.from_dict(document).steps} == {True}
    assert verify(document)
    for step in document["steps"]:
        step["result"]["proof"].pop("search", None)
    assert verify(document).outcome == "unchecked" and verify(document).shortfall.startswith("step ")


def test_a_product_is_stored_by_its_liaisons():
    liaisons = [{"id": f"{a}{b}", "parts": [a, b], "time": "1/3", "tool": a} for a, b in ("ab", "bc", "cd")]
    rules = [{"first": "ab", "then": "cd"}]
    product = alb_opt.read_product({"parts": list("abcd"), "liaisons": liaisons, "rules": rules})
    document = stored(alb_opt.sequence(product))
    assert "operations" not in document["product"] and verify(document)
    assert alb_opt.SequenceResult.from_dict(document).product == product
    document["product"]["rules"] = []
    assert verify(document).problems and verify(product, document).problems


@pytest.mark.parametrize("change", [{"time": 1}, {"time": "x"}, {"predecessors": ["?"]}, {"zone": ["a"]}, {"?": 1}])
def test_a_changed_line_is_refused_with_or_without_the_true_one(searched, change):
    first, *others = searched["line"]["tasks"]
    document = searched | {"line": searched["line"] | {"tasks": [first | change, *others]}}
    assert verify(document).problems and verify(MOWER, document).problems


@pytest.mark.parametrize("rubbish", [7, "x", [1], {"a": []}, True, 1e999, [{"task": "a", "time": 10**400}]])
def test_rubbish_in_what_a_result_holds_causes_no_crash(searched, rubbish):
    assert verify(searched | {"line": rubbish}).problems
    assert verify(searched | {"proof": searched["proof"] | {"search": rubbish}}).problems
    assert verify(searched | {"warnings": rubbish}).problems
    assert verify(searched | {"mapping": rubbish})
    for key in ("tasks", "cycle_time", "demands", "time_unit", "station_labels", "asked", "format", "name"):
        verification = verify(searched | {"line": searched["line"] | {key: rubbish}})
        assert verification.problems or key in ("name", "asked")


def test_the_searchs_own_proof_is_replayed_with_no_flag(searched, no_enumeration):
    assert searched["proof"]["certified_bound"] < verify(searched).certified_bound == 89 and verify(searched)
    assert verify(alb_opt.Result.from_dict(searched))
    assert verify(searched | {"proof": searched["proof"] | {"search": None}}).outcome == "unchecked"
    assert verify(searched, time_limit=1e-9).outcome == "unchecked"


def test_a_proof_that_is_not_modest_is_left_out(monkeypatch):
    monkeypatch.setattr("alb_opt.balancing.search.recording.MOST_CARRIED_MARKINGS", 0)
    assert alb_opt.solve(MOWER, stations=4).proof.search is None


def test_a_carried_proof_is_believed_in_nothing(searched):
    def problem(data):
        return verify(searched | {"proof": searched["proof"] | {"search": base64.b64encode(data).decode()}}).problems[0]

    head, refutation, markings = unpacked(base64.b64decode(searched["proof"]["search"]))
    assert "does not hold" in problem(repacked(head, refutation | {"cycle_time": 93}, markings))
    many = {"markings": MOST_CARRIED_MARKINGS + 1}
    assert "markings must be" in problem(repacked(head | many, refutation, markings))
    assert "markings must be" in problem(repacked(head, refutation | many, markings))
    assert "at most" in problem(bytes(2 * MOST_CARRIED_BYTES))


def test_a_forged_optimum_does_not_pass_even_with_a_true_proof(searched):
    assert verify(forged_optimum()).verdict == "Not verified: claimed optimal; checked down to 86."
    verification = verify(forged_optimum() | {"proof": searched["proof"]})
    assert not verification and verification.shortfall == "claimed optimal; checked down to 89"


def test_a_forged_bound_or_infeasibility_does_not_pass():
    raised = stored(alb_opt.bound(MOWER, stations=4)) | {"lower_bound": 90, "proof": {"kind": "cbc"}}
    assert verify(raised).shortfall.startswith("claimed a bound of 90; checked down to")
    pinned = Line([Task("a", 1, allowed_stations=[2]), Task("b", 1, allowed_stations=[1])])
    none = {"status": "infeasible", "lower_bound": None, "proof": {"kind": "search"}}
    verification = verify(stored(alb_opt.bound(pinned, cycle_time=2)) | none)
    assert verification.verdict == "Not verified: claimed that no balance exists; not checked."


def test_a_forged_sequence_does_not_pass():
    pen, limits = alb_opt.read_product("example:pen"), {"max_handling": 15, "max_tool_changes": 2}
    best = alb_opt.sequence(pen, **limits)
    lifted = replace(best, limits=replace(best.limits, tool_changes=None), proof=alb_opt.SequenceProof("search"))
    assert alb_opt.sequence(pen, max_handling=15).objective < best.objective
    assert verify(called_optimal(stored(lifted))).outcome == "unchecked"
    none = replace(lifted, status="infeasible", objective=None, lower_bound=None, steps=(), totals={})
    assert verify(none).shortfall == "claimed that no sequence meets the limits; not checked"


def test_a_forged_frontier_does_not_pass():
    line = alb_opt.read("example:kalender")
    result = alb_opt.fuzzy(line, cycle_time=53, best=1)
    first, *others = result.frontier
    lowered = replace(first, proof=replace(first.proof, kind="search", refuted=first.alpha, certificates=()))
    assert verify(result) and verify(replace(result, frontier=(lowered, *others))).outcome == "unchecked"


@pytest.mark.parametrize("deleted", [("warnings",), ("warnings", "notes")])
@pytest.mark.parametrize(
    "answer",
    [
        lambda line: alb_opt.solve(line, cycle_time=9),
        lambda line: alb_opt.solve(line, cycle_time=99, layout="two-sided"),
        lambda line: alb_opt.bound(line, stations=2),
        lambda line: alb_opt.sweep(line, cycle_time=(6, 12)),
    ],
)
def test_a_result_whose_warnings_were_deleted_is_refused(answer, deleted):
    document = stored(answer(Line([Task("a", 6, side="L"), Task("b", 6)])))
    assert verify(document) and list(verify(document).warnings) == document["warnings"] != []
    assert "leaves out the warning" in verify(document | {key: [] for key in deleted}).problems[0]
    assert verify({key: value for key, value in document.items() if key not in deleted}).problems
