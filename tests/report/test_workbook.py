import io
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

from alb_opt import InputError, Line, Task, solve
from alb_opt.report.workbook import result_workbook
from tests.support.drawn import awkward_line, solved

CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"


def sheets(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


def chart(data):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("xl/charts/chart1.xml"))


def series(root, kind):
    """Each series' values by station, as Excel shows them before it recalculates."""
    return [
        {int(point.get("idx")): float(text) for point in values.iter(f"{CHART}pt") if (text := point[0].text)}
        for values in root.find(f".//{CHART}{kind}").iter(f"{CHART}val")
    ]


def test_the_native_chart_stacks_up_to_the_loads_under_the_takt():
    line, result = solved("bowman", cycle_time=20)
    root = chart(result_workbook(line, result))
    assert root.find(f".//{CHART}grouping").get("val") == "stacked"
    layers = series(root, "barChart")
    assert [sum(layer.get(index, 0) for layer in layers) for index in range(5)] == [s.load for s in result.stations]
    assert series(root, "lineChart") == [dict.fromkeys(range(5), 20)]


def test_a_station_of_300_tasks_stays_within_excels_255_series():
    data = result_workbook(*solved(Line(Task(task, 1) for task in range(300)), cycle_time=300))
    assert series(chart(data), "barChart") == [{0: 300}]


def test_the_sheets_hold_the_stations_moves_and_settings():
    line = Line(
        [Task("a", station=1, model_times={"A": 4, "B": 12}), Task("b", 5, ["a"], station=1, name="Glue")],
        demands={"A": 3, "B": 1},
    )
    found = sheets(result_workbook(*solved(line, cycle_time=10)))
    assert list(found) == [
        "Summary",
        "Stations",
        "Work lists",
        "Work sheets",
        "Moves",
        "Tasks",
        "Settings",
        "Chart data",
    ]
    assert found["Stations"][1] == (1, 6, 4, 0.6, 4, 12, 2, "a")
    assert found["Moves"][1:] == [("b", "Glue", 1, 2)]
    assert found["Settings"][1:] == [("cycle time", 10), ("demand:A", 3), ("demand:B", 1)]


def test_users_text_is_never_a_formula_or_markup():
    data = result_workbook(*solved(awkward_line(), cycle_time=10))
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet.rows for cell in row]
    assert {"=1+1", "=zone", "<r>&</r>"} <= {cell.value for cell in cells}
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert all(formula.text.startswith("'Chart data'!") for formula in chart(data).iter(f"{CHART}f"))


def test_a_cell_too_long_for_excel_is_refused_rather_than_cut():
    ids = [f"{number:0200}" for number in range(200)]
    line = Line([*(Task(task, 1) for task in ids), Task("last", 1, ids)])
    with pytest.raises(InputError, match=r"row 202 of sheet 'Tasks'.*write CSV or JSON"):
        result_workbook(*solved(line, cycle_time=10))


def test_a_work_sheets_row_is_as_high_as_its_wrapped_name():
    line = Line([Task("a", 1, name="Torque both bolts " * 7), Task("b", 1, ["a"], name="Pack")])
    sheet = openpyxl.load_workbook(io.BytesIO(result_workbook(line, solve(line, cycle_time=2))))["Work sheets"]
    heights = {row[1].value: sheet.row_dimensions[row[1].row].height for row in sheet.iter_rows()}
    assert heights["a"] >= 45 > heights["b"]
