"""`verify` says what a document answers, and is no more reassuring than the document deserves."""

import pytest

from alb_opt import Line, Task, bound, check, fuzzy, read_product, sequence, solve, verify
from alb_opt.formats.examples import example_path
from alb_opt.formats.files import parse_json

MIXED = Line(
    [Task("a", model_times={"X": 8, "Y": 2}), Task("b", 5, ["a"], min=3, max=9), Task("c", 4), Task("d", 1)],
    cycle_time=10,
    demands={"X": 1, "Y": 3},
)
SIX = Line.from_dicts(dict.fromkeys("abcdef", 4), {"b": ["a"]})


def test_the_files_own_question_is_stated_and_verified_in_full():
    verification = verify(MIXED, solve(MIXED))
    assert verification.verdict == "Verified in full."
    assert str(verification).splitlines()[1:3] == [
        "question: the fewest stations for a cycle time of 10; demands X = 1, Y = 3",
        "status: optimal (objective 2, lower bound 2)",
    ]


@pytest.mark.parametrize(
    ("options", "flag"),
    [
        ({"cycle_time": 20}, "the cycle time is 20, where the file has 10"),
        ({"stations": 1}, "the file's cycle time of 10 is set aside"),
        ({"demands": {"X": 0, "Y": 1}}, "the demands are X = 0, Y = 1, where the file has X = 1, Y = 3"),
        ({"alpha": 0}, "α = 0 on the necessity ramp, which changes those of 'b'"),
        ({"cycle_time": 4.5, "extra_workers": True}, "divide the times of 'b'"),
    ],
)
def test_what_overrides_the_file_is_flagged(options, flag):
    verification = verify(MIXED, solve(MIXED, method="rpw", **options), strict=True)
    assert verification.ok and flag in verification.overrides[-1]
    assert verification.verdict == "Verified, for a question that overrides the file."


@pytest.mark.parametrize("options", [{"demands": {"X": 10, "Y": 30}}, {"alpha": "1/3"}, {"extra_workers": True}])
def test_an_option_that_changes_no_number_overrides_nothing(options):
    assert verify(MIXED, solve(MIXED, **options)).verdict == "Verified in full."


def test_a_document_with_no_balance_is_not_verified_in_full():
    assert verify(SIX, bound(SIX, cycle_time=8)).verdict == "Verified, as a lower bound only, with no solution."
    assert verify(SIX, solve(SIX, cycle_time=3)).verdict == "Verified, as a report that there is no solution."


@pytest.mark.parametrize(
    "verdict",
    [
        "Optimal: no balance does better than 2 stations. Proved by a certificate that anyone can re-check.",
        "Optimal: no balance does better than 3 stations. Proved by CBC.",
        "No balance exists.",
        "Approved for production.",
        "Optimal: a balance does better than 3 stations.",
        None,
    ],
)
def test_a_verdict_that_says_something_else_is_refused(verdict):
    document = solve(SIX, cycle_time=8).to_dict() | {"verdict": verdict}
    assert "the verdict is given as" in verify(SIX, document).problems[0]


def test_a_cycle_time_does_not_pass_for_one_that_it_rounds_to():
    verification = verify(solve(SIX, cycle_time="7.9999999999"))
    assert verification.question == "the fewest stations for a cycle time of 8 (exactly 7.9999999999)"


def test_a_question_that_lifts_a_tables_own_rule_says_so():
    line = Line([Task(name, 1, uses={"kg": 6}) for name in "ab"], cycle_time=2)
    ruled = line.replace(asked={"limit": {"kg": 10}})
    assert verify(ruled, solve(ruled)).verdict == "Verified in full."
    assert verify(ruled, solve(line)).overrides == ("the table's own rule is set aside: limit kg 10",)


def test_a_violation_of_a_rule_names_its_tasks():
    tasks = [
        Task("a", 1, name="Weld", zone="x", group="g", apart=["b"], allowed_stations=[3], station=2),
        Task("b", 1, name="Glue", zone="y"),
        Task("c", 1, group="g"),
    ]
    found = check(Line(tasks), [["a", "b"], ["c"]], cycle_time=5, max_moves=0).violations
    assert len(found) == 5 and all("'a' (Weld)" in violation.message for violation in found)


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        (
            {"status": "feasible", "lower_bound": 2, "gap": 1 / 3},
            "Found 3 stations. No balance does better than 2 stations, a gap of 33.33%. "
            "Bound proved by a certificate that anyone can re-check.",
        ),
        (
            {"status": "unknown", "reason": "the time ran out", "stations": []}
            | dict.fromkeys(["objective", "gap", "efficiency", "balance_delay", "smoothness"]),
            "No balance was found: the time ran out. None can do better than 3 stations.",
        ),
    ],
)
def test_the_verdicts_of_release_1_still_hold_and_cannot_be_called_optimal(changes, verdict):
    document = solve(SIX, cycle_time=8).to_dict() | changes
    assert verify(SIX, document | {"verdict": verdict}, strict=True)
    assert verify(SIX, document | {"verdict": "Optimal: 3 stations."}).problems


def engines_word(line, lower_bound, **question):
    return bound(line, **question).to_dict() | {"lower_bound": lower_bound, "proof": {"kind": "search"}, "bounds": {}}


@pytest.mark.parametrize(
    ("question", "optimum"), [({"cycle_time": 7}, 6), ({"stations": 4}, 8), ({"stations": (4, 5)}, 32)]
)
def test_an_engines_bound_is_refused_once_a_naive_balance_beats_it(question, optimum):
    line = Line([*SIX.tasks[:5], Task("f", 5)])
    assert verify(line, engines_word(line, optimum, **question)).certified_bound == optimum
    for false in (optimum + 1, 999):
        assert "impossible" in verify(line, engines_word(line, false, **question)).problems[0]


def test_under_rules_a_bound_is_refused_beyond_the_worst_balance():
    line = Line([Task("a", 1, allowed_stations=[9]), Task("b", 1, ["a"], apart=["a"])])
    assert verify(line, engines_word(line, 10, cycle_time=5))
    assert "at most 11" in verify(line, engines_word(line, 999, cycle_time=5)).problems[0]


def test_a_frontiers_question_says_that_it_starts_at_the_shortest_times():
    line = Line([Task("a", min=2, max=4), Task("b", min=2, max=4)])
    document = fuzzy(line, cycle_time=5, threads=1).to_dict()
    assert "α = 0" in verify(line, document).overrides[0]
    assert verify(line, document | {"verdict": "Optimal: 7 stations."}).problems


def test_a_sequence_states_its_limits_and_cannot_claim_the_impossible():
    product = parse_json(example_path("pen").read_bytes(), "pen")
    pen = read_product(product | {"limits": {"handling": 15}})
    document = sequence(pen, max_handling="none").to_dict()
    assert verify(pen, document).overrides == ("the limit on handling is lifted, where the file has 15",)
    assert verify(pen, document | {"verdict": "Optimal: a total time of 1."}).problems

    document |= {"status": "unknown", "objective": None, "gap": None, "sequence": [], "steps": [], "totals": {}}
    document["proof"]["kind"] = "search"
    del document["verdict"]
    assert verify(pen, document).status == "unknown"
    assert "no limits" in verify(pen, document | {"lower_bound": document["lower_bound"] + 1}).problems[0]
    assert "no plan has" in verify(pen, document | {"lower_bound": 999, "limits": {"handling": 15}}).problems[0]
