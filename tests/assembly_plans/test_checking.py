import copy
import json
from functools import reduce
from operator import getitem

import pytest

from alb_opt import InputError, read_product, sequence, verify
from alb_opt.formats.examples import example_path


@pytest.fixture(scope="module")
def pen():
    return read_product(example_path("pen"))


@pytest.fixture(scope="module")
def stored(pen):
    """A feasible sequence with a gap, whose bound rests on multipliers alone."""
    result = sequence(pen, max_handling=15, max_tool_changes=2, method="lagrangian")
    assert result.status == "feasible"
    return json.loads(json.dumps(result.to_dict()))


def changed(document, path, value):
    document = copy.deepcopy(document)
    *parents, last = path
    holder = reduce(getitem, parents, document)
    holder[last] = value(holder[last]) if callable(value) else value
    return document


def test_a_true_result_is_verified_in_full(pen, stored):
    verification = verify(pen, stored)
    assert (verification.problems, verification.unchecked) == ((), ())
    assert verification.certified_bound == stored["lower_bound"]


@pytest.mark.parametrize(
    ("path", "value", "problem"),
    [
        (["sequence"], lambda ids: ids[::-1], "which is not at hand"),
        (["sequence"], lambda ids: ids[:-1], "ends with 2 separate pieces"),
        (["sequence"], lambda ids: [ids[0], *ids], "step 2"),
        (["sequence", 0], "weld", "unknown operation 'weld'"),
        (["steps", 0, "tool"], "hammer", "steps do not describe"),
        (["objective"], lambda time: time - 1, "objective is given as"),
        (["totals", "tool_changes"], 0, "total of tool changes is given as 0"),
        (["limits", "tool_changes"], 0, "above the limit of 0"),
        (["limits", "handling"], 1000, "multipliers prove only"),
        (["lower_bound"], lambda bound: bound + 0.5, "multipliers prove only"),
        (["status"], "optimal", "proved bound is below the objective"),
        (["status"], "infeasible", "is filled in"),
        (["gap"], 0, "gap is given as 0"),
        (["plan_count"], 3, "number of plans"),
        (["fingerprint"], "0", "fingerprint differs"),
        (["proof", "certificate"], None, "multipliers prove only 17"),
        (["proof", "certificate", "multipliers", "handling"], 50, "multipliers prove only"),
        (["proof", "certificate", "multipliers", "handling"], -1, "is negative"),
        (["proof", "certificate", "multipliers", "joining"], 1, "no such limit"),
        (["proof", "certificate"], {"multipliers": {"tool_changes": 1}, "part": "nib"}, "one of the product's parts"),
    ],
)
def test_a_false_claim_is_refused(pen, stored, path, value, problem):
    assert problem in " ".join(verify(pen, changed(stored, path, value)).problems)


def paths(value, path=()):
    entries = value.items() if isinstance(value, dict) else enumerate(value[:1]) if isinstance(value, list) else ()
    for key, entry in entries:
        yield (*path, key)
        yield from paths(entry, (*path, key))


def test_rubbish_in_any_entry_gives_a_verdict_and_no_crash(pen, stored):
    for document in (stored, sequence(pen, max_handling=1, max_tool_changes=1).to_dict()):
        for path in paths(document):
            for rubbish in (None, "x", -1, [[]], {"x": []}, float("nan"), 10**400):
                if path != ("format",):
                    verification = verify(pen, changed(document, path, rubbish))
                    assert not (verification.ok and path in (("status",), ("minimize",), ("sequence",), ("limits",)))
    with pytest.raises(InputError, match="not an alb-opt sequence result"):
        verify(pen, {"format": 1, "stations": []})


def test_infeasibility_is_rechecked_from_its_multipliers(pen):
    stored = sequence(pen, max_handling=11.5).to_dict()
    assert verify(pen, stored).verdict == "Verified, as a report that there is no solution."
    assert "does not hold" in verify(pen, changed(stored, ["limits", "handling"], 12)).problems[0]
    assert "least handling" in verify(pen, changed(stored, ["least", "handling", "alone"], 13)).problems[0]


def test_what_rests_on_an_engine_passes_only_once_it_is_confirmed(pen, monkeypatch):
    result = sequence(pen, max_handling=15, max_tool_changes=2)
    assert result.proof.kind == "search" and verify(result).verdict == "Verified in full."
    monkeypatch.setattr("alb_opt.assembly_plans.checking.enumeration._STEPS", 0)
    assert not verify(result) and "rests on exhaustive search" in verify(result).unproved[0]
