"""Files written by release 1.0.0 keep opening and verifying. Never write these samples again; add new ones."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import alb_opt
from alb_opt.studies.journal import open_journal

SAMPLES = Path(__file__).with_name("samples")
# Each stored answer, what it answers, and how to ask that again.
ANSWERS = {
    "result.json": ("line.json", lambda line: alb_opt.solve(line, cycle_time=120, method="hoffmann")),
    "bound.json": ("line.json", lambda line: alb_opt.bound(line, stations=6)),
    "fuzzy.json": ("estimates.json", lambda line: alb_opt.fuzzy(line, cycle_time=10, best=2, threads=1)),
    "sequence.json": ("product.json", lambda product: alb_opt.sequence(product, max_tool_changes=2, threads=1)),
}


def stored(name):
    return json.loads((SAMPLES / name).read_text(encoding="utf-8"))


def subject(name):
    return (alb_opt.read_product if name == "product.json" else alb_opt.read)(SAMPLES / name)


def keys(value, path=()):
    """Every path of keys, down to the mappings that are keyed by the user's own names."""
    if isinstance(value, list):
        return {key for entry in value for key in keys(entry, path)}
    if not isinstance(value, dict) or path[-1:] in (("prices",), ("overloads",), ("multipliers",), ("bounds",)):
        return {path}
    return {path, *(key for name, entry in value.items() for key in keys(entry, (*path, name)))}


@pytest.mark.parametrize("name", ANSWERS)
def test_a_stored_answer_verifies_and_a_changed_one_does_not(name):
    about, document = subject(ANSWERS[name][0]), stored(name)
    verification = alb_opt.verify(about, document)
    assert verification.ok and verification.checked, verification.problems
    assert alb_opt.verify(about, document | {"lower_bound": document["lower_bound"] * 2}).problems


@pytest.mark.parametrize("name", ANSWERS)
def test_a_new_answer_has_every_key_of_the_stored_one(name):
    about, ask = ANSWERS[name]
    assert keys(stored(name)) - keys(ask(subject(about)).to_dict()) == set()


@pytest.mark.parametrize(
    ("name", "kind"),
    [("result.json", alb_opt.Result), ("fuzzy.json", alb_opt.FuzzyResult), ("sequence.json", alb_opt.SequenceResult)],
)
def test_a_stored_answer_loads(name, kind):
    result = kind.from_dict(stored(name))
    assert result.objective == stored(name)["objective"]
    assert alb_opt.verify(subject(ANSWERS[name][0]), result).ok


@pytest.mark.parametrize("name", ["line.json", "line.csv"])
def test_a_stored_line_keeps_its_fingerprint(name):
    line = subject(name)
    assert (line.fingerprint, line.cycle_time) == (stored("result.json")["fingerprint"], Fraction(361, 3))


@pytest.mark.parametrize("name", ["result.xlsx", "result.csv"])
def test_a_stored_table_holds_the_stored_balance(name):
    assessment = alb_opt.check(subject(name))
    assert assessment.ok and assessment.cycle_time == 120
    found = [(set(station.tasks), station.load) for station in assessment.stations]
    assert found == [(set(station["tasks"]), station["load"]) for station in stored("result.json")["stations"]]


def test_a_stored_journal_opens(tmp_path):
    with open_journal(shutil.copy(SAMPLES / "journal.jsonl", tmp_path)) as journal:
        assert [(record.status, record.objective) for record in journal.records.values()] == [("valid", 5)] * 2
