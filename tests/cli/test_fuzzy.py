from pathlib import Path

import pytest

PAPER = "fuzzy example:kalender --cycle-time 53"


def test_json_is_an_ordinary_result_with_a_frontier_which_verify_accepts(cli):
    run = cli(f"{PAPER} --json -o out.json -o out.html")
    assert (run.status, run.document["objective"], run.document["alternative_count"]) == (0, 4, 1423)
    assert [(point["stations"], point["alpha"]) for point in run.document["frontier"]] == [(4, 0.9375), (5, 1)]
    assert "15/16" in Path("out.html").read_text(encoding="utf-8")
    assert cli("verify example:kalender out.json").status == 0


def test_the_text_has_the_frontier_the_count_and_the_ranking_that_was_asked_for(cli):
    out = cli(f"{PAPER} --best 2 --rank-by variance").out
    assert all(text in out for text in ("15/16", "1,423", "lowest variance", "Alternative 2"))
    assert "Alternative 3" not in out


def test_check_scores_the_table_that_fuzzy_wrote(cli):
    cli(f"{PAPER} -o best.csv")
    run = cli("check best.csv --cycle-time 53 --alpha 0 --json")
    assert (run.status, run.document["fuzzy"]["worst_alpha"]) == (0, 0.9375)


@pytest.mark.parametrize(("ramp", "frontier"), [("necessity", [(1, 0.1), (2, 1)]), ("possibility", [(1, 1)])])
def test_triangles_ranges_and_crisp_tasks_come_from_one_table(cli, ramp, frontier):
    Path("line.csv").write_text("task,time,min,likely,max,predecessors\na,,2,4,10,\nb,,2,,6,a\nc,3,,,,b\n")
    document = cli(f"fuzzy line.csv --cycle-time {10 if ramp == 'necessity' else 13} --ramp {ramp} --json").document
    assert [(point["stations"], point["alpha"]) for point in document["frontier"]] == frontier


def test_min_above_max_is_an_error_that_names_the_row(cli):
    Path("line.csv").write_text("task,min,max,predecessors\na,1,2,\nb,5,4,a\n")
    run = cli("fuzzy line.csv --cycle-time 10")
    assert run.status == 2
    assert "line.csv, row 3: task 'b' has min 5 above max 4" in run.err


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--cycle-time 40", 1, "task '19' (Lay both looms on the test board) takes 42"),
        ("", 2, "no cycle time"),
        ("--cycle-time 53 --best 0", 2, "from 1"),
    ],
)
def test_no_answer_and_bad_input_have_their_statuses(cli, flags, status, words):
    run = cli(f"fuzzy example:kalender {flags}")
    assert run.status == status
    assert words in run.out + run.err


@pytest.mark.parametrize(("alpha", "stations"), [("15/16", 4), ("0.94", 5)])
def test_export_writes_the_model_at_the_level(cli, alpha, stations):
    import pulp

    assert cli(f"export example:kalender --cycle-time 53 --alpha {alpha} -o model.mps").status == 0
    _, model = pulp.LpProblem.fromMPS("model.mps")
    model.solve(pulp.PULP_CBC_CMD(msg=False))
    assert model.objective.value() == stations
