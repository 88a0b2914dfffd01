"""Proof files from `solve` to `verify`: whole, damaged, forged, and where there can be none."""

import gzip
import io
import itertools
import json
import random
import threading
from dataclasses import replace
from fractions import Fraction

import pytest

from alb_opt import InputError, Line, Result, Task, read, solve, verify
from alb_opt.balancing import proving
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.checking.test_replay import ruled_case
from tests.support.enumeration import optimum
from tests.support.proofs import lumpy_line, repacked, replay, unpacked, with_checksum

ODD_VALUES = [None, True, -1, 0, 1, 2**70, 1.5, float("nan"), "", "t1", "1/0", [], [[]], ["zone"], [1], {}, [{}]]


@pytest.fixture(autouse=True)
def no_enumeration(monkeypatch):
    """It would confirm all that a proof of these small lines leaves out."""
    monkeypatch.setattr("alb_opt.checking.enumeration.balances.MOST_TASKS", 0)


def solved(line, **options):
    file = io.BytesIO()
    return solve(line, proof=file, threads=1, time_limit=100, **options), file.getvalue()


@pytest.fixture(scope="module")
def case():
    """A line whose optimum needs the search, with its result and a proof of several markings."""
    for seed in range(100):
        line = lumpy_line(seed, 16)
        result, data = solved(line, stations=6)
        if result.proof.kind == "search" and unpacked(data)[0]["markings"] >= 8:
            return line, result, data
    raise AssertionError("no line needs the search")


def test_a_strict_check_passes_with_the_proof_and_not_without(case, tmp_path):
    line, result, _ = case
    again = solve(line, stations=6, proof=tmp_path / "line.proof")
    verification = verify(line, again.to_dict(), proof=tmp_path / "line.proof", strict=True)
    assert verification.verdict == "Verified in full." and verification.certified_bound == result.objective
    assert (
        not verify(line, replace(result, proof=replace(result.proof, search=None)))
        and result.proof.certified_bound < result.objective
    )
    assert Result.from_dict(result.to_dict()).proof.replayable
    assert "replayable" not in solve(line, stations=6).to_dict()["proof"]


@pytest.mark.parametrize("kind", "12E")
def test_every_answer_under_rules_passes_a_strict_check(kind):
    searched = 0
    for seed in range(20):
        line, options = ruled_case(seed, kind)
        result, data = solved(line, **options)
        assert result.proof.replayable and verify(line, result, proof=data, strict=True), seed
        assert result.objective == pytest.approx(optimum(line, **options)), seed
        searched += result.proof.kind != "certificate"
    assert searched >= 3


def test_a_forged_optimum_does_not_pass_on_the_proof_of_the_true_one(case):
    line, result, data = case
    worse = next(
        found for method in ("rpw", "reachability", "fsb", "hoffmann")
        if (found := solve(line, stations=6, method=method)).objective > result.objective
    )  # fmt: skip
    forged = worse.to_dict() | {"status": "optimal", "lower_bound": worse.objective, "gap": 0}
    del forged["verdict"]
    assert not verify(line, forged | {"proof": {"kind": "search"}}, proof=data, strict=True)
    problems = verify(line, forged | {"proof": {"kind": "search", "replayable": True}}, proof=data).problems
    assert problems == (f"the proof file reaches a bound of only {result.objective}",)


def test_a_foreign_proof_is_refused_with_the_reason(case):
    line, result, data = case
    for proof, reason in (
        (solved(lumpy_line(99, 5), stations=6)[1], "for another line"),
        (solved(line, stations=2)[1], "for another question"),
        (b"task,time\n", "does not begin as"),
        (data.replace(b"proof 1", b"proof 2"), "has format 2"),
    ):
        assert reason in verify(line, result, proof=proof).problems[0]
    with pytest.raises(InputError, match="no such file"):
        verify(line, result, proof="missing.proof")
    with pytest.raises(InputError, match="a sweep has none"):
        verify(line, {"format": 1, "type": "sweep"}, proof=data)


def test_every_cut_and_every_changed_byte_is_refused(case):
    line, result, data = case
    for place in range(0, len(data), 7):
        changed = data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :]
        for damaged in (data[:place], changed):
            assert verify(line, result, proof=damaged).problems[0].startswith("the proof file is refused")


def test_a_forger_who_mends_the_checksum_is_refused_too(case):
    line, result, data = case
    head, record, markings = unpacked(data)
    first, *others = record["columns"]
    for changes, reason in (
        ({"stations": 7}, "is not refuted"),
        ({"cycle_time": result.objective, "columns": []}, "is not refuted"),
        ({"backward": not record["backward"]}, "before one that must precede it"),
        ({"order": [*record["order"][1:], record["order"][1]]}, "name each task once"),
        ({"keeps": ["max_moves"]}, "'max_moves', which is none of"),
        ({"columns": [first | {"limit": 1, "prices": [1] * 16}, *others]}, "but a load is worth"),
        ({"columns": [first | {"limit": 1, "prices": [1] * 16, "keeps": ["precedence"]}]}, "but a load is worth"),
        ({"columns": [first | {"keeps": ["zone"]}]}, "a rule that the refutation does not"),
        ({"markings": record["markings"] + 1}, "ends before the last"),
    ):
        assert reason in verify(line, result, proof=repacked(head, record | changes, markings)).problems[0]
    assert (
        "must be the empty one" in verify(line, result, proof=repacked(head, record, b"\1" + markings[1:])).problems[0]
    )


def test_no_mangled_file_crashes_the_parser_or_proves_too_much(case):
    line, result, data = case
    rng, refused = random.Random(0), 0

    def mangled_bytes(data):
        place = rng.randrange(len(data))
        return data[:place] + rng.randbytes(rng.randint(0, 3)) + data[place + rng.randint(0, 3) :]

    def mangle(value):
        key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if isinstance(value[key], dict | list) and value[key] and rng.random() < 0.7:
            mangle(value[key])
        else:
            value[key] = rng.choice(ODD_VALUES)

    for _ in range(60):
        head, record, markings = unpacked(data)
        files = [repacked(head, record, mangled_bytes(markings))]
        mangle(rng.choice([head, record, record, record]))
        body = data.partition(b"\n")[2]
        files += [repacked(head, record, markings), with_checksum(mangled_bytes(body))]
        files.append(with_checksum(gzip.compress(mangled_bytes(gzip.decompress(body)))))
        for file in files:
            verification = verify(line, result, proof=file)
            assert (verification.certified_bound or 0) <= result.objective
            refused += not verification
    assert refused > 120


def test_a_replay_that_meets_a_limit_leaves_the_bound_unchecked(case):
    line, result, data = case
    head, record, markings = unpacked(data)
    stop = threading.Event()
    stop.set()
    for options, reason in (
        ({"proof": data, "stop": stop}, "it was stopped"),
        ({"proof": data, "time_limit": 1e-9}, "the time ran out"),
        ({"proof": repacked(head, record | {"markings": 10**9}, markings)}, "more than the memory limit"),
    ):
        verification = verify(line, result, strict=True, **options)
        assert not verification and not verification.problems and reason in verification.unchecked[0]


def test_a_replay_can_be_stopped_amid_the_padding_of_a_file(case):
    line, result, data = case
    padded, looks = with_checksum(data.partition(b"\n")[2] + bytes(100_000)), itertools.count()
    stop = threading.Event()
    stop.is_set = lambda: next(looks) > 10_000
    assert "it was stopped" in verify(line, result, proof=padded, stop=stop).unchecked[0]


def test_a_column_cannot_ask_for_a_table_that_outgrows_the_memory():
    line = Line.from_dicts({"a": 3_000_001, "b": 3_000_000, "c": 3_000_000})
    result, data = solved(line, cycle_time=8_000_000)
    head = json.loads(gzip.decompress(data.partition(b"\n")[2])) | {"markings": 1}
    column = {"prices": [10**9] * 3, "limit": 2 * 10**9, "model": None, "keeps": [], "divisor": 1}
    record = {"stations": 1, "cycle_time": 8_000_000, "backward": False, "keeps": [], "order": list("abc")}
    proof = repacked(head, record | {"columns": [column], "markings": 1}, bytes(3))
    assert "too large to re-check" in verify(line, result, proof=proof).problems[0]


def test_a_marking_stays_within_the_tasks_and_the_stations():
    line = Line([Task("a", 5, allowed_stations=[2]), Task("b", 5, ["a"])])
    result, data = solved(line, cycle_time=9)
    head, record, _ = unpacked(data)
    for stray in (b"\4\0\0", b"\0\3\0"):
        proof = repacked(head | {"markings": 2}, record | {"markings": 2}, bytes(3) + stray)
        assert "or a task beyond the last" in verify(line, result, proof=proof).problems[0]


def test_a_refusal_quotes_no_endless_name(case):
    line, result, data = case
    head, record, markings = unpacked(data)
    assert len(verify(line, result, proof=repacked(head, record | {"keeps": ["x" * 9999]}, markings)).problems[0]) < 400


def test_a_replay_tells_its_progress_from_the_start(case, monkeypatch):
    monkeypatch.setattr("alb_opt.checking.replay.replaying._UNCOMPILED_SLICE", 1)
    monkeypatch.setattr("alb_opt.checking.replay.replaying._NEWS_SECONDS", 0)
    line, result, data = case
    news = []
    assert verify(line, result, proof=data, progress=news.append)
    parts = [int(entry.source.removeprefix("replay ").removesuffix("%")) for entry in news]
    assert parts == sorted(parts) and (parts[0], parts[-1]) == (0, 100) and len(set(parts)) > 2


def test_too_few_stations_for_a_limit_take_a_single_marking():
    line = Line(Task(f"t{number}", 10 + number, uses={"space": 2 + number % 2 * 2}) for number in range(12))
    options = {"stations": 8, "limit": {"space": 5}}
    incumbent = Incumbent(scale(line, ask(line, **options)))
    incumbent.declare_infeasible("no balance", "cp-sat")
    proving.begin_recording(incumbent, io.BytesIO(), Budget())
    proving.complete_recording(incumbent, Budget(0))
    assert replay(line, options, incumbent.recording.refutations).refuted == [(8, None)]


def test_a_result_says_why_its_proof_falls_short(case, monkeypatch):
    line = case[0]
    fine = Line(Task(task.id, task.time + Fraction(1, 10**20), task.predecessors) for task in line.tasks)
    homes = Line([Task("a", 5, station=1), Task("b", 5, station=2), Task("c", 5, station=3)])
    crowded = Line([Task("a", 1, apart=["b", "c"]), Task("b", 1, apart=["c"]), Task("c", 1)])
    zoned = Line([Task("a", 1, zone="z", near_zones=[f"z{k}" for k in range(70)], allowed_stations=[2])])

    def note(line, **options):
        result, data = solved(line, **options)
        verification = verify(line, result, proof=data)
        assert result.proof.replayable is False and verification.outcome == "unchecked"
        return result.notes[-1]

    assert "only the methods auto and search" in note(line, stations=6, method="cp-sat")
    assert "too many digits" in note(fine, stations=6)
    assert "63 zones" in note(zoned, cycle_time=9)
    assert "max_moves" in note(homes, cycle_time=15, max_moves=0)
    assert "straight lines" in note(crowded, cycle_time=9, layout="u")
    monkeypatch.setattr(proving, "_SHARE_OF_MEMORY", 0)
    assert "would be larger than 0 MB" in note(line, stations=6)


def test_the_file_is_written_even_where_a_certificate_proves_all():
    line = read("example:bowman")
    result, data = solved(line, cycle_time=20)
    assert result.proof.kind == "certificate" and verify(line, result, proof=data, strict=True)
    with pytest.raises(InputError, match="folder"):
        solve(line, cycle_time=20, proof="no/such/folder.proof")


@pytest.mark.parametrize("shape", [{"layout": "u"}, {"parallel": 2}])
def test_a_straight_lines_search_does_not_show_that_another_shape_has_no_balance(shape):
    line = Line([Task("a", 2, group="g"), Task("b", 3, ["a"]), Task("c", 2, ["b"], group="g")])
    _, data = solved(line, cycle_time=4)
    head, refutation, markings = unpacked(data)
    true = solve(line, cycle_time=4, method="cp-sat", **shape).to_dict()
    forged = {key: true[key] for key in ("format", "fingerprint", "question")}
    forged |= {"status": "infeasible", "proof": {"kind": "search", "replayable": True}}
    proof = repacked(head | {"question": true["question"]}, refutation, markings)
    assert true["status"] == "optimal"
    assert "holds on a straight line" in verify(line, forged, proof=proof).problems[0]
