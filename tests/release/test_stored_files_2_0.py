"""Results of release 2.0 hold their line or product, and keep verifying alone. Never write these samples again."""

import json
from pathlib import Path

import pytest

import alb_opt

SAMPLES = Path(__file__).with_name("samples") / "2.0"
KINDS = {
    "result": alb_opt.Result,
    "proof": alb_opt.Result,
    "fuzzy": alb_opt.FuzzyResult,
    "sweep": alb_opt.Sweep,
    "sequence": alb_opt.SequenceResult,
}


def stored(name):
    return json.loads((SAMPLES / f"held-{name}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", [*KINDS, "bound"])
def test_a_stored_answer_verifies_alone_and_for_no_other_line(name):
    assert alb_opt.verify(stored(name)).ok
    assert alb_opt.verify(stored(name) | {"fingerprint": "0" * 64}).problems


@pytest.mark.parametrize("name", KINDS)
def test_a_stored_answer_loads_whole(name):
    document = stored(name)
    assert document.items() <= json.loads(json.dumps(KINDS[name].from_dict(document).to_dict())).items()


def test_a_stored_mapping_reads_its_sheet_with_no_question():
    line = alb_opt.Result.from_dict(stored("result")).line
    assert alb_opt.read(SAMPLES / "held-sheet.csv", mapping=line.mapping) == line


def test_a_carried_proof_replays():
    assert any("the result's own proof holds" in entry for entry in alb_opt.verify(stored("proof")).checked)
