import io
import random
from dataclasses import replace
from datetime import date

import openpyxl
import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.cli.solve import print_result
from alb_opt.drawing.marks import stacked
from alb_opt.drawing.palette import ALERT
from alb_opt.drawing.svg import to_svg
from alb_opt.report.balance import Balance
from alb_opt.report.charts.floor_plan import floor_drawings
from alb_opt.report.charts.schedule_chart import schedule_drawings
from alb_opt.report.outputs import render_result
from tests.report.test_page import Page
from tests.support.drawn import (
    AWKWARD,
    awkward_line,
    frame,
    groups,
    model_chart,
    precedence_chart,
    station_chart,
    texts,
)

CHAIN = Line([Task("a", 4), Task("b", 10, ["a"]), Task("c", 6, ["b"])])
SIDED = Line(
    [
        Task("a", 4, side="L", equipment=["jig"], uses={"space": 2}),
        Task("b", 5, ["a"], side="R", equipment=["jig"], name="Bolt"),
        Task("c", 6, ["a"], side="L", uses={"space": 1}),
    ]
)
SLOW = Line([Task("a", 25, equipment=["oven"]), Task("b", 10, ["a"])])
CASES = {
    "u": (CHAIN, {"layout": "u"}),
    "two-sided": (SIDED, {"layout": "two-sided", "minimize": "stations", "limit": {"space": 4}}),
    "shared": (Line(replace(task, side=None) for task in SIDED.tasks), {"workers_per_station": 2}),
    "parallel": (SLOW, {"parallel": 3, "equipment": {"oven": 3}}),
}


@pytest.fixture(scope="module")
def answers():
    return {
        shape: (line, alb_opt.solve(line, cycle_time=10, method="cp-sat", threads=1, **options))
        for shape, (line, options) in CASES.items()
    }


def drawn(draw, line, result):
    return to_svg(stacked(draw(Balance.of_result(line, result))))


def sheets(line, result):
    book = openpyxl.load_workbook(io.BytesIO(render_result(line, result, "xlsx")))
    return {sheet.title: list(sheet.values) for sheet in book}


@pytest.mark.parametrize("shape", CASES)
def test_a_valid_balance_of_any_shape_shows_every_task_and_no_fault(answers, shape):
    line, result = answers[shape]
    pictures = [drawn(draw, line, result) for draw in (floor_drawings, schedule_drawings)]
    pictures += [chart(line, result.stations, question=result.question) for chart in (station_chart, precedence_chart)]
    for svg in pictures:
        assert groups(svg, "task").keys() == line.by_id.keys()
        assert ALERT not in svg


@pytest.mark.parametrize("shape", CASES)
def test_the_efficiency_is_the_same_in_the_terminal_the_report_the_picture_and_the_workbook(answers, capsys, shape):
    line, result = answers[shape]
    print_result(line, result)
    assert f"Efficiency {result.efficiency:.2%}" in " ".join(capsys.readouterr().out.split())
    assert f"Efficiency {result.efficiency:.1%}" in Page(line, result).text
    assert f"Efficiency {result.efficiency:.1%}" in " ".join(texts(render_result(line, result, "svg")))
    summary = sheets(line, result)["Summary"]
    assert summary[4][summary[3].index("EFFICIENCY")] == pytest.approx(result.efficiency)


def test_the_floor_plan_of_a_u_has_its_exit_leg_across_the_aisle(answers, capsys):
    line, result = answers["u"]
    first = groups(drawn(floor_drawings, line, result), "station")["1"]
    assert frame(groups(first, "task")["c"])[1] > frame(groups(first, "task")["a"])[1] + 100
    print_result(line, result)
    *_, saving, verdict = (printed := capsys.readouterr().out).splitlines()
    assert "entry: a | exit: c" in printed
    assert saving.startswith("A straight line needs 3 stations") and verdict == result.verdict
    assert f"{verdict} {saving}" in Page(line, result).text


def test_a_wait_is_drawn_where_it_falls_and_names_the_task_awaited(answers, capsys):
    line, result = answers["two-sided"]
    svg = drawn(schedule_drawings, line, result)
    left, right = groups(svg, "worker")["L"], groups(svg, "worker")["R"]
    wait, awaited = frame(groups(right, "wait")["4"]), frame(groups(left, "task")["a"])
    assert wait[::2] == awaited[::2]
    assert frame(groups(right, "task")["b"])[0] == pytest.approx(wait[0] + wait[2], abs=0.02)
    assert not groups(left, "wait")
    assert "first wait 4 for a (left)" in Page(line, result).text
    print_result(line, result)
    assert "(wait 4) b" in capsys.readouterr().out


def test_a_worker_who_waits_too_long_is_late_although_the_load_fits():
    judged = alb_opt.check(SIDED, [["a", "b", "c"]], cycle_time=8, layout="two-sided")
    right = groups(station_chart(SIDED, judged.stations, question=judged.question), "worker")["R"]
    assert {"+1", "5"} <= set(texts(right))


def test_copies_are_drawn_each_and_measured_against_as_many_cycle_times(answers):
    line, result = answers["parallel"]
    assert {"Copy 1", "Copy 2", "Copy 3", "25 of 3 × 10"} <= set(texts(drawn(floor_drawings, line, result)))
    assert sheets(line, result)["Stations"][1][:5] == (1, 3, 25, 30, 5)
    text = Page(line, result).text
    assert "Workers 4 proved best Stations 2" in text
    assert "The fewest workers at a cycle time of 10" in text and "Fewest extra copies 2, proved best" in text


def test_models_are_not_shown_over_the_takt_for_having_several_workers():
    line = Line(Task(task, model_times={"A": 8, "B": 9}) for task in "ab")
    for options in ({"workers_per_station": 2}, {"parallel": 2}):
        judged = alb_opt.check(line, [["a", "b"]], cycle_time=10, **options)
        assert ALERT not in model_chart(line, judged.stations, question=judged.question)


def test_machines_and_limits_are_listed_by_worker(answers):
    line, result = answers["two-sided"]
    text = Page(line, result).text
    assert "Machines needed Equipment Needed Tasks At workers jig 2 2 1L, 1R" in text
    assert "space 3 of 4" in text
    assert sheets(*answers["parallel"])["Machines"][1] == ("oven", 3, 3, 1, "1 (× 3)")


def test_each_worker_has_a_dated_work_sheet_with_each_models_own_times():
    line = Line(
        [Task("a", name="Glue", model_times={"A": 3, "B": 12}, equipment=["gun"]), Task("b", model_times={"A": 4})]
    )
    before = date.today()
    result = alb_opt.solve(line, cycle_time=10, method="rpw")
    sheet = Page(line, result).text.partition("Work sheets")[2]
    assert any(f"Date {day}" in sheet for day in (before, date.today()))
    assert "Mean A B 1 a Glue gun 7.5 3 12 2 b 2 4 – Total 9.5 7 12" in sheet
    assert "run over: B by 2" in sheet
    assert (1, "a", "Glue", "gun", 7.5, 3, 12) in sheets(line, result)["Work sheets"]


def test_extra_workers_count_with_their_work_while_the_result_keeps_its_own_figure(capsys):
    line = Line([Task("a", 95), Task("b", 37, ["a"])])
    result = alb_opt.solve(line, cycle_time=60, extra_workers=True, method="rpw")
    assert result.efficiency == pytest.approx(84.5 / 120)
    text = Page(line, result).text
    assert all(words in text for words in ("Efficiency per worker 73.3%", "Work content 132", "Idle time 48"))
    print_result(line, result)
    assert "Efficiency per worker  73.33%" in capsys.readouterr().out


@pytest.mark.parametrize("options", [{"layout": "u"}, {"layout": "two-sided"}, {"parallel": 2}])
def test_users_text_stays_text_in_every_shape(options):
    plain = awkward_line()
    line = Line((replace(task, equipment=[task.id], category=task.id) for task in plain.tasks), name=plain.name)
    result = alb_opt.solve(line, cycle_time=20, method="cp-sat", threads=1, **options)
    assert not Page(line, result).tags & {"script", "i", "r"}
    book = openpyxl.load_workbook(io.BytesIO(render_result(line, result, "xlsx")))
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row} == {"s", "n"}
    assert len(groups(render_result(line, result, "svg"), "task")) == len(AWKWARD)


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.parametrize("shape", CASES)
def test_a_result_table_reads_back_as_the_same_balance_without_a_flag(answers, tmp_path, shape, format):
    line, result = answers[shape]
    alb_opt.save(line, result, tmp_path / f"balance.{format}")
    again = alb_opt.read(tmp_path / f"balance.{format}")
    judged = alb_opt.check(again)
    assert judged.ok and not again.warnings
    assert judged.stations == result.stations


def test_the_order_of_work_survives_where_the_order_of_the_rows_would_overrun(tmp_path):
    rng = random.Random(1)
    for _ in range(5):
        tasks = [Task(k, rng.randint(0, 6), rng.sample(range(k), min(k, rng.randint(0, 2)))) for k in range(8)]
        line = Line(tasks)
        result = alb_opt.solve(line, stations=1, layout="two-sided", method="cp-sat", threads=1)
        alb_opt.save(line, result, tmp_path / "balance.csv")
        judged = alb_opt.check(alb_opt.read(tmp_path / "balance.csv"), layout="two-sided")
        assert judged.ok and judged.stations == result.stations


def test_a_task_moved_by_hand_neither_doubles_its_new_station_nor_comes_before_its_predecessor():
    moved = Task("b", 3, ["a"], station=2, station_step=1, station_copies=2)
    first = Task("z", 15, station=1, station_step=2, station_copies=2)
    judged = alb_opt.check(
        Line([first, Task("a", 4, station=2, station_step=2, station_copies=1), moved]), cycle_time=10
    )
    assert judged.ok
    assert [(station.tasks, station.copies) for station in judged.stations] == [(("z",), 2), (("a", "b"), 1)]


def test_a_straight_balance_of_a_shapes_table_drops_the_old_legs(answers, tmp_path):
    alb_opt.save(*answers["u"], tmp_path / "u.csv")
    line = alb_opt.read(tmp_path / "u.csv")
    assert b"station_leg" not in render_result(line, alb_opt.solve(line, method="rpw", layout="straight"), "csv")
