"""A written table keeps the question that it answers."""

import csv
from pathlib import Path

import pytest

import alb_opt
from alb_opt import InputError, Line, Task

HEAVY = Line([Task(id, 4, uses={"weight": 6, "space": 1}) for id in "abc"], cycle_time=12)
MIXED = Line([Task(id, model_times={"A": 8, "B": 2}) for id in "ab"], cycle_time=10)
RANGED = Line([Task(id, min=3, max=6) for id in "ab"], cycle_time=10)
TOOLED = Line([Task(id, 1, equipment=[id]) for id in "ab"], cycle_time=10)


def write(line, name="b.csv", **options):
    alb_opt.save(line, alb_opt.solve(line, **options), name)


def edit(change, name="b.csv"):
    with open(name, newline="", encoding="utf-8-sig") as file:
        rows = [row for row in map(change, csv.DictReader(file)) if row]
    with open(name, "w", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])


@pytest.mark.parametrize(
    ("line", "options", "kind", "lifting"),
    [
        (HEAVY, {"limit": {"weight": 10}}, "limit", "--limit weight=18"),
        (MIXED, {"every_model": True}, "overload", "--no-every-model"),
        (RANGED, {}, "overload", "--alpha 0"),
        (RANGED, {"alpha": 0.9}, "overload", "--alpha 0.5"),
        (TOOLED, {"equipment_per_station": 1}, "equipment_per_station", "--equipment-per-station 2"),
    ],
)
def test_a_move_that_breaks_a_rule_is_caught_unless_a_flag_lifts_the_rule(cli, line, options, kind, lifting):
    for name in ("b.xlsx", "b.csv"):
        write(line, name, **options)
        assert alb_opt.read(name).asked == options and cli(f"check {name}").status == 0
    edit(lambda row: row | {"station": 1})
    run = cli("check b.csv --json")
    assert run.status == 1 and {violation["kind"] for violation in run.document["violations"]} == {kind}
    assert ("own rules apply" in run.err) == bool(options)
    assert not alb_opt.check(alb_opt.read("b.csv")).ok
    assert cli(f"check b.csv {lifting}").status == 0


def test_a_table_given_as_the_balance_brings_its_rules(cli):
    write(HEAVY, "plain.csv")
    write(HEAVY, limit={"weight": 10})
    edit(lambda row: row | {"station": 1})
    assert [cli(f"check plain.csv {flags}").status for flags in ("", "--balance b.csv")] == [0, 1]


def test_every_command_keeps_the_rules_and_a_flag_drops_no_other(cli):
    write(HEAVY, limit={"weight": 10, "space": 2})
    for command in ("solve b.csv", "bound b.csv", "sweep b.csv --cycle-time 12..13"):
        run = cli(f"{command} --limit space=3 --json")
        assert run.document["question"]["limit"] == {"weight": 10, "space": 3} and "limit weight 10" in run.err
    assert "limit weight 10" in cli("export b.csv -o b.lp").err
    cli("export b.csv -o copy.json")
    table = alb_opt.read("copy.json")
    result = alb_opt.solve(table)
    assert result.objective == 3 and not alb_opt.verify(table, result).problems
    assert alb_opt.solve(table.replace(asked={})).objective == 1


def test_another_shape_replaces_the_tables_own_and_goals_are_not_carried_over(cli):
    write(HEAVY, layout="u", stations=3)
    asked = {
        flags: cli(f"solve b.csv --json {flags}").document["question"]
        for flags in ("", "--layout straight", "--parallel 2")
    }
    assert asked == {
        "": {"cycle_time": 4, "layout": "u"},
        "--layout straight": {"cycle_time": 4},
        "--parallel 2": {"cycle_time": 4, "parallel": 2},
    }
    write(alb_opt.read("b.csv").replace(asked={}), "moved.csv", max_moves=1)
    assert "limit on moves no longer applies" in cli("solve moved.csv").err


def test_the_rules_outlast_the_first_row_and_yield_to_an_edited_cycle_time(cli):
    write(HEAVY, cycle_time=alb_opt.takt(40, 2, utilization=0.5), limit={"weight": 10})
    assert cli("check b.csv --json").document["question"]["takt"] == 20
    edit(lambda row: row["task"] != "a" and row | {"station": 1, "cycle_time": 9})
    assert cli("check b.csv --json").document["question"] == {"cycle_time": 9, "limit": {"weight": 10}}


@pytest.mark.parametrize(
    ("goal", "kind"),
    [
        ({"stations": 2}, "station_count"),
        ({"stations": (1, 2)}, "station_count"),
        ({"workers": 2, "parallel": 2}, "worker_count"),
    ],
)
def test_a_table_keeps_the_stations_or_workers_that_it_was_solved_for(cli, goal, kind):
    write(HEAVY, **goal)
    assert cli("check b.csv").status == 0
    edit(lambda row: row | {"station": "abc".index(row["task"]) + 1})
    assert [violation["kind"] for violation in cli("check b.csv --json").document["violations"]] == [kind]
    assert cli("check b.csv --cycle-time 12").status == 0


def test_extra_workers_for_a_number_of_stations_pass_their_own_check(cli):
    write(Line.from_dicts({"a": 100, "b": 90, "c": 100}, {"b": ["a"], "c": ["b"]}), stations=6, extra_workers=True)
    assert cli("check b.csv").status == 0
    write(Line.from_dicts({"a": 2, "b": 12, "c": 9}, {"b": ["a"], "c": ["b"]}), stations=2, extra_workers=True)
    assert cli("check b.csv").status == 0
    edit(lambda row: row | {"station": 1})
    assert cli("check b.csv").status == 1


@pytest.mark.parametrize("asked", [{"limit": {"noise": 1}}, {"limit": 3}, {"colour": "red"}, {"layout": ["u"]}])
def test_rules_that_do_not_suit_the_table_are_refused_by_their_column(asked):
    with pytest.raises(InputError, match="column 'asked'"):
        alb_opt.solve(HEAVY.replace(asked=asked))


def test_a_written_table_with_no_precedences_asks_nothing(cli):
    write(HEAVY)
    cli("export b.csv -o copy.csv")
    assert alb_opt.read(Path("copy.csv")).fingerprint == alb_opt.read("b.csv").fingerprint
