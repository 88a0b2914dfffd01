from pathlib import Path

PINNED = "task,time,predecessors,allowed_stations\na,5,,2\nb,5,a,\n"


def test_a_proof_is_written_and_replayed(cli):
    Path("line.csv").write_text(PINNED)
    assert cli("solve line.csv --cycle-time 9 --time-limit 100 -o result.json --proof line.proof").status == 0
    assert "the result's own proof holds" in cli("verify result.json --strict").out
    run = cli("verify line.csv result.json --strict --proof line.proof")
    assert run.status == 0 and "a lower bound of 3 follows from the replayed search" in run.out
    Path("line.proof").write_bytes(Path("line.proof").read_bytes()[:-1])
    run = cli("verify line.csv result.json --proof line.proof")
    assert run.status == 1 and "cut short or altered" in run.out
    run = cli("verify line.csv result.json --proof missing.proof")
    assert run.status == 2 and "missing.proof" in run.err


def test_a_proof_overwrites_neither_the_line_nor_the_result(cli):
    Path("line.csv").write_text(PINNED)
    for words in ("--proof line.csv", "--proof result.json -o result.json", "--proof nowhere/line.proof"):
        assert cli(f"solve line.csv --cycle-time 9 {words}").status == 2
    assert Path("line.csv").read_text() == PINNED
