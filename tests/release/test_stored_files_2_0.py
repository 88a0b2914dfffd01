"""Results of release 2.0 hold their line or product, and keep verifying alone. Never write these samples again."""

import json
from pathlib import Path

import pytest

import alb_opt

SAMPLES = Path(__file__).with_name("samples") / "2.0"
KINDS = {
    "result": alb_opt.Result,
    "proof": alb_opt.Result,
    "saving": alb_opt.Result,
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


def test_a_saved_mapping_reads_its_own_sheet_and_the_next(tmp_path):
    sheet, mapping = SAMPLES / "mapped.csv", SAMPLES / "mapping.json"
    assert [task.time for task in alb_opt.read(sheet, mapping=mapping).tasks] == [10, 20, 6]
    (tmp_path / "next.csv").write_text(sheet.read_text() + "4,Label,7,2\n")
    line = alb_opt.read(tmp_path / "next.csv", mapping=mapping)
    assert (line.by_id["4"].time, line.by_id["4"].predecessors) == (14, ("3",))
