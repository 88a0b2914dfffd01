"""No file is lost to an output."""

import csv
import json
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

import alb_opt
from alb_opt import InputError

SOLVE = "solve example:bowman --cycle-time 20"
WRITERS = [
    *(f"{SOLVE} -o out.{format}" for format in ("json", "csv", "xlsx", "html", "sheets.html", "svg")),
    f"{SOLVE} --proof out.proof",
    f"{SOLVE} --proof out.csv",
    *(f"export example:bowman --cycle-time 20 -o out.{format}" for format in ("lp", "mps", "pnml", "alb", "json")),
    "check example:orbak --cycle-time 688 -o out.json",
    "sequence example:pen -o out.csv",
    "bound example:bowman --cycle-time 20 -o out.json",
    "sweep example:bowman --cycle-time 20..25 -o out.csv",
    "sweep example:bowman --cycle-time 2..3 -o out.csv",
    "fuzzy example:kalender --cycle-time 53 --best 1 -o out.json",
]


@pytest.mark.parametrize("words", WRITERS)
def test_a_command_replaces_its_own_output_and_no_edit_of_it(cli, words):
    out = Path(words.split()[-1])
    for _ in range(2):
        assert f"wrote {out}" in cli(words).err
    written = out.read_bytes()
    for edited in (b"my work", written + b"\n", written[:9] + b"#" + written[10:]):
        out.write_bytes(edited)
        refused = cli(words)
        assert (refused.status, refused.out, out.read_bytes()) == (2, "", edited) and "--force" in refused.err
    assert f"wrote {out}" in cli(words, "--force").err
    assert list(Path().iterdir()) == [out]


def test_the_digest_troubles_no_program_that_reads_the_file(cli):
    line = alb_opt.Line([alb_opt.Task("a", 1, name='two\r\n"lines"'), alb_opt.Task("b", 2, ["a"])], cycle_time=2)
    result = alb_opt.solve(line)
    for format in ("json", "csv", "xlsx", "svg"):
        alb_opt.save(line, result, f"out.{format}")
    assert json.loads(Path("out.json").read_text()) == json.loads(json.dumps(result.to_dict()))
    with open("out.csv", newline="") as file:
        rows = list(csv.DictReader(file, restval=None))
    assert [row["name"] for row in rows] == ['two\r\n"lines"', ""]
    assert all(None not in (*row, *row.values()) for row in rows)
    assert ElementTree.parse("out.svg").getroot().tag.endswith("svg")
    with zipfile.ZipFile("out.xlsx") as archive:
        assert archive.testzip() is None
    book = openpyxl.load_workbook("out.xlsx")
    book["Tasks"]["B2"] = "edited"
    book.save("out.xlsx")
    with pytest.raises(InputError, match="force=True"):
        alb_opt.save(line, result, "out.xlsx")
    alb_opt.save(line, result, "out.xlsx", force=True)


def test_a_refusal_comes_before_the_work_and_an_edit_during_the_work_is_kept(cli, monkeypatch):
    solve = alb_opt.solve

    def editing(*arguments, **options):
        Path("out.csv").write_text("my work")
        Path("ran").touch()
        return solve(*arguments, **options)

    monkeypatch.setattr(alb_opt, "solve", editing)
    run = cli(f"{SOLVE} -o out.csv -o out.json")
    assert run.status == 2 and "Optimal" in run.out and Path("out.json").exists()
    Path("ran").unlink()
    assert cli(f"{SOLVE} -o out.csv").status == 2 and not Path("ran").exists()
    assert Path("out.csv").read_text() == "my work"


def test_an_input_or_a_read_only_file_is_never_replaced(cli):
    cli(f"{SOLVE} -o own.csv -o locked.json")
    Path("link.csv").symlink_to("own.csv")
    Path("locked.json").chmod(0o444)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    line = alb_opt.read("own.csv").replace_task(1, time=1)
    for name, why in (("own.csv", "input"), ("link.csv", "input"), ("locked.json", "read-only")):
        for flag in ("-o", "--proof"):
            assert why in cli(f"solve own.csv {flag} {name} --force").err
        with pytest.raises(InputError, match=why):
            alb_opt.save(line, alb_opt.solve(line), name, force=True)
        with pytest.raises(InputError, match=why):
            alb_opt.solve(line, proof=name, force=True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_proof_from_python_spares_other_files_but_not_an_empty_one(tmp_path):
    line, path = alb_opt.read("example:bowman"), tmp_path / "proof"
    path.touch()
    for _ in range(2):
        alb_opt.solve(line, cycle_time=20, proof=path)
    path.write_text("my work")
    with pytest.raises(InputError, match="force=True"):
        alb_opt.solve(line, cycle_time=20, proof=path)
    alb_opt.solve(line, cycle_time=20, proof=path, force=True)
    assert path.read_bytes().startswith(b"alb-opt proof")


def test_compare_spares_the_results_that_it_reads_and_its_journal(cli):
    Path("res").mkdir()
    cli(f"{SOLVE} -o res/bowman.json")
    compare = "compare example:bowman --cycle-time 20 --method rpw --workers 1 --result res"
    assert "input file" in cli(f"{compare} -o res/bowman.json --force").err
    assert "same file" in cli(f"{compare} -o new.json --journal new.json").err
    assert [cli(f"{compare} -o res/study.json").status for _ in range(2)] == [0, 0]


def test_a_proof_replaces_no_other_kind_of_output(cli):
    assert cli(f"{SOLVE} -o kept.json").status == 0
    before = Path("kept.json").read_bytes()
    assert "--force" in cli(f"{SOLVE} --proof kept.json").err
    with pytest.raises(alb_opt.InputError, match="would be lost"):
        alb_opt.solve(alb_opt.read("example:bowman"), cycle_time=20, proof="kept.json")
    assert Path("kept.json").read_bytes() == before
