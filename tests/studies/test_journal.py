import importlib
import json
import sys

import pytest

from alb_opt import InputError, compare
from alb_opt.studies.journal import open_journal
from alb_opt.studies.runs import Record


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "study.jsonl"


def test_a_rerun_makes_only_the_runs_that_are_missing_or_changed(lines, journal):
    def runs_made(**options):
        before = journal.read_bytes() if journal.exists() else b""
        study = compare(lines, "rpw", **{"cycle_time": 10, "journal": journal, "workers": 1, **options})
        assert journal.read_bytes().startswith(before)
        return journal.read_bytes()[len(before) :].count(b'"key"'), [score.objective for score in study.scores]

    assert runs_made() == (4, [2, 3])
    assert runs_made(cycle_time="10.0") == (0, [2, 3])
    journal.write_bytes(journal.read_bytes()[:-20])
    assert runs_made() == (1, [2, 3])
    assert runs_made() == (0, [2, 3])
    assert runs_made(cycle_time=20) == (4, [1, 1])
    (lines / "easy.csv").write_text("task,time\na,1\n")
    assert runs_made() == (2, [1, 3])


def test_an_edited_heuristic_is_run_again(lines, journal, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    found = []
    for balance in ([["t0"], ["t1"], ["t2"]], [["t0", "t1"], ["t2"]], [["t0", "t1"], ["t2"]]):
        (tmp_path / "edited.py").write_text(f"def mine(line, cycle_time): return {balance}")
        heuristic = importlib.import_module("edited").mine
        study = compare(lines / "easy.csv", heuristic, cycle_time=10, journal=journal, workers=1)
        found.append((study.scores[0].objective, journal.read_text().count('"mine"')))
        del sys.modules["edited"]
    assert found == [(3, 1), (2, 2), (2, 2)]


def test_a_journal_cut_at_any_byte_keeps_its_whole_lines_and_takes_new_ones(journal):
    with open_journal(journal) as log:
        log.add("old", "a.alb", "rpw", Record("valid", 3))
    whole = journal.read_bytes()
    for size in range(len(whole) + 1):
        journal.write_bytes(whole[:size])
        with open_journal(journal) as log:
            log.add("new", "b.alb", "rpw", Record("valid", 4))
        with open_journal(journal) as log:
            assert list(log.records) == ["old"] * (size >= len(whole) - 1) + ["new"]


def test_a_crash_and_a_damaged_record_are_not_taken_as_done(journal):
    with open_journal(journal) as log:
        log.add("crash", "a.alb", "rpw", Record("crashed"))
        log.add("damaged", "a.alb", "fsb", Record("valid", "three"))
    with open_journal(journal) as log:
        assert not log.records


@pytest.mark.parametrize(
    "text", ["task,time\na,1\n", "\nnotes", json.dumps({"journal": "alb-opt compare", "format": 2})]
)
def test_a_file_that_is_no_journal_of_ours_is_left_alone(lines, journal, text):
    journal.write_text(text)
    with pytest.raises(InputError, match="not a journal of format 1"):
        compare(lines, cycle_time=10, journal=journal)
    assert journal.read_text() == text
