import copy
from fractions import Fraction

import pytest

from alb_opt import InputError, Line, Task, fuzzy
from alb_opt.checking.claims import Findings
from alb_opt.checking.effort import Effort
from alb_opt.checking.fuzzy_score import fuzzy_score
from alb_opt.core.budget import Budget
from alb_opt.core.question import Question
from alb_opt.fuzzy_times.checking import audit_fuzzy
from alb_opt.fuzzy_times.result import FrontierPoint, LevelProof
from tests.support.fuzzy_truth import kalender


@pytest.fixture(scope="module")
def document():
    return fuzzy(kalender(), cycle_time=53).to_dict()


def audited(document, line=None, effort=None):
    found = Findings()
    audit_fuzzy(line or kalender(), document, found, effort)
    return found


def test_a_true_document_passes_and_says_what_rests_on_the_search(document):
    found = audited(document)
    assert not found.problems
    assert "the bound on α at 4 stations rests on exhaustive search" in found.unproved
    assert not audited(document, effort=Effort(Budget())).unproved


def first(document):
    return document["frontier"][0]


FORGERIES = {
    "a higher level": (lambda d: first(d).update(alpha=1.0, alpha_exact="1"), "exact α"),
    "a number that differs from the ratio": (lambda d: first(d).update(alpha=0.95), "alpha of the frontier"),
    "a lost task": (lambda d: first(d)["balance"][0]["tasks"].pop(), "frontier at 4 stations"),
    "too few stations": (lambda d: d["frontier"][1].update(stations=4), "has 5 stations"),
    "a certificate that is not there": (lambda d: first(d)["proof"].update(kind="certificate"), "do not rule out"),
    "a bound without a refutation": (lambda d: first(d)["proof"].update(refuted=None), "lower than its proof"),
    "a missing first point": (lambda d: d["frontier"].pop(0), "must start"),
    "no frontier": (lambda d: d["frontier"].clear(), "go together"),
    "a better E": (lambda d: d["alternatives"][0].update(efficiency=0.9), "efficiency of alternative 1"),
    "a repeat": (lambda d: d["alternatives"].insert(0, d["alternatives"][0]), "twice"),
    "the wrong order": (lambda d: d["alternatives"].reverse(), "out of order"),
    "more proved than listed": (lambda d: d["ranking"].update(proved=6), "called proved"),
    "a proved best that misses its bound": (lambda d: d["ranking"].update(bound=0.9), "proved ranking"),
    "a count that is too small": (lambda d: d.update(alternative_count=2), "count"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_refused(document, name):
    forge, words = FORGERIES[name]
    forged = copy.deepcopy(document)
    forge(forged)
    assert words in "\n".join(audited(forged).problems)


@pytest.mark.parametrize("value", [None, "x", [], {}, [1], -1, 1e400])
def test_an_entry_of_any_other_form_is_refused_without_a_crash(document, value):
    places = [
        *((key,) for key in ("frontier", "alternatives", "ranking", "alternative_count")),
        *(("frontier", 0, key) for key in first(document)),
        *(("frontier", 0, "proof", key) for key in ("kind", "refuted", "refuted_exact")),
        *(("alternatives", 0, "stations", 0, key) for key in ("tasks", "alpha", "alpha_exact", "low")),
        ("ranking", "by"),
        ("ranking", "bound"),
    ]
    for *path, key in places:
        record = forged = copy.deepcopy(document)
        for step in path:
            record = record[step]
        record[key] = value
        try:
            refused = bool(audited(forged).problems)
        except InputError:
            refused = True
        assert refused, (path, key)


def test_a_bound_from_the_total_time_is_checked_in_full():
    line = Line([Task("a", min=3, max=6), Task("b", min=5, max=8)])
    found = audited(fuzzy(line, cycle_time=10).to_dict(), line)
    assert "the bound on α at 1 stations follows without an engine" in found.checked


def test_a_level_beyond_any_float_is_refused(document):
    forged = copy.deepcopy(document)
    first(forged)["proof"]["refuted_exact"] = str(10**400)
    with pytest.raises(InputError, match="outside 0 to 1"):
        audited(forged)


def test_a_bound_on_alpha_that_fewer_stations_beat_is_impossible():
    line = Line([Task(name, min=2, max=6) for name in "abcd"])
    document = fuzzy(line, cycle_time=9, threads=1).to_dict()
    # Three stations get a worse balance than two have, and an engine's word that none is better.
    worse = fuzzy_score(line, Question.from_dict(document["question"]), [["a", "b", "c"], ["d"], []])
    proof = LevelProof("search", worse.worst_alpha + Fraction(1, 1000))
    document["frontier"][2] = FrontierPoint(3, worse.worst_alpha, worse.worst_alpha, proof, worse).to_dict()
    assert audited(document, line).problems == [
        "the bound on α at 3 stations is impossible: fewer stations hold α = 5/8"
    ]
