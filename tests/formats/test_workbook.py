import datetime
import io
import zipfile

import openpyxl
import pytest

from alb_opt import InputError
from alb_opt.formats.preview import preview
from alb_opt.formats.reading import read_bytes
from alb_opt.formats.template import template_workbook
from tests.support.tables import HEADER, SAMPLES, assert_fan, csv_of, fan_rows, noted, questions_of, workbook_of

FAN = [HEADER, *fan_rows()]
MODELS = [["task", "time:A", "time:B"], ["x", 8, 9], ["y", 3, 4]]


def read_sheets(merged=(), times_are=None, **sheets):
    return read_bytes(workbook_of(merged, **sheets), "line.xlsx", any_order=True, times_are=times_are)


def ods_of(rows, tail=""):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Fan">'
            f"{body}{tail}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return output.getvalue()


def test_ods_and_xls():
    assert_fan(read_bytes(ods_of(FAN), "line.ods"))
    assert_fan(read_bytes((SAMPLES / "excel-97.xls").read_bytes(), "line.xls"))


def test_the_content_counts_and_not_the_suffix():
    assert_fan(read_bytes(workbook_of(Sheet=FAN), "line.csv"))
    assert_fan(read_bytes(csv_of(FAN, "\t"), "line.xls"))


def test_choosing_a_sheet():
    data = workbook_of(Cover=[["Time study"]], Fan=FAN, Other=[HEADER, ["x", 1, ""]])
    assert [choice.tasks for choice in questions_of(read_bytes, data, "x.xlsx")["sheet"].choices] == [10, 9, 1]
    assert noted(read_bytes(data, "x.xlsx", sheet=2), "'Fan' for the tasks; no tasks or precedences from 'Cover'")
    assert read_bytes(data, "x.xlsx", sheet="other").tasks[0].id == "x"
    with pytest.raises(InputError, match="the sheets are 'Cover', 'Fan', 'Other'"):
        read_bytes(data, "x.xlsx", sheet="Tasks")


def test_merged_cells():
    rows = [["Fan"], ["Station", "Task", "Time", "", "Predecessors"], ["", "", "A", "B", ""]]
    rows += [[1, "a", 4, "", ""], ["", "b", 2, 3, "a"], [2, "c", 1, "", "a"]]
    line = read_sheets(["A1:E1", "A2:A3", "B2:B3", "C2:D2", "E2:E3", "A4:A5", "C4:D4"], "models", Sheet=rows)
    assert [(task.station, *task.model_times.values()) for task in line.tasks] == [(1, 4, 4), (1, 2, 3), (2, 1, 0)]


def test_minutes_and_seconds_that_became_hours_and_minutes():
    rows = fan_rows(time=lambda seconds: datetime.time(*divmod(seconds, 60)))
    assert_fan(read_sheets(Sheet=[["task", "time (mm:ss)", "predecessors"], *rows]))


def test_the_noise_of_a_formula_is_dropped():
    assert str(read_sheets(Sheet=[HEADER, ["a", 1.1 * 1.1 * 7, ""]]).tasks[0].time) == "847/100"


@pytest.mark.parametrize(
    ("cell", "message"),
    [(datetime.date(2024, 3, 1), "turned into the date"), ("#REF!", "'#REF!'"), ("=A2", "never calculated")],
)
def test_spoilt_predecessors_are_not_taken_for_none(cell, message):
    with pytest.raises(InputError, match=f"row 3: .*{message}"):
        read_sheets(Sheet=[HEADER, [1, 4, ""], [2, 4, cell]])


@pytest.mark.parametrize(
    "sheets",
    [
        {"Settings": [["cycle time", 9], ["demand:A", 3], ["demand:B", 1]], "Summary": [["Cycle time", 8]]},
        {"Ayarlar": [["available time", 36], ["demand:A", 3], ["demand:B", 1]]},
        {"Plan": [["Model", "Price", "Demand"], ["a", 9, 3], ["b", 9, 1], ["Total", "", 4], ["Takt time: 9"]]},
        {"Demands": [["A", "B"], [3, 1]], "Info": [["Takt", "Shifts"], [9, 2]]},
    ],
)
def test_settings_and_demands_on_other_sheets(sheets):
    line = read_sheets(Tasks=MODELS, **sheets)
    assert (line.cycle_time, line.demands) == (9, {"A": 3, "B": 1})


def test_moves_between_stations_are_no_arcs():
    data = workbook_of(Tasks=[HEADER, [1, 4, ""], [2, 4, ""]], Moves=[["Task", "From", "To"], [1, 1, 2]])
    line = read_bytes(data, "x.xlsx", any_order=True, answers={"sheet:Moves": "ignore"})
    assert not any(task.predecessors for task in line.tasks)


def test_one_far_cell_is_refused():
    workbook, output = openpyxl.load_workbook(io.BytesIO(workbook_of(Sheet=FAN))), io.BytesIO()
    workbook.active["XFD1048576"] = "x"
    workbook.save(output)
    with pytest.raises(InputError, match="column 16,384 and row 1,048,576"):
        read_bytes(output.getvalue(), "far.xlsx")
    far = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row><table:table-row>'
        '<table:table-cell table:number-columns-repeated="16000"/>'
        '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    )
    with pytest.raises(InputError, match="workbook"):
        read_bytes(ods_of(FAN, far), "far.ods")


def test_limits_on_size(monkeypatch):
    with pytest.raises(InputError, match="larger than the limit of 20 MiB"):
        read_bytes(bytes(21 * 2**20), "big.csv")
    monkeypatch.setattr("alb_opt.formats.tables.workbook.MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        read_sheets(Sheet=FAN)


@pytest.mark.parametrize("name", ["arcs-on-own-sheet.xlsx", "excel-97.xls"])
def test_a_workbook_cut_short(name):
    with pytest.raises(InputError, match="damaged"):
        read_bytes((SAMPLES / name).read_bytes()[:1500], name)


def test_the_template_reads_back_and_explains_each_column():
    data = template_workbook()
    line = read_bytes(data, "template.xlsx")
    assert_fan(line)
    assert line.cycle_time == 120
    workbook, output = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    assert all(cell.comment.text for cell in workbook["Tasks"][1])
    for cell, value in {"B2": None, "B3": 27_000, "B4": 200}.items():
        workbook["Settings"][cell] = value
    workbook.save(output)
    assert read_bytes(output.getvalue(), "filled.xlsx").cycle_time == 135


def test_preview():
    shown = preview((SAMPLES / "clock-cells-second-sheet.xlsx").read_bytes(), "fan.xlsx").to_dict()
    assert (shown["sheets"], shown["sheet"], shown["tasks"]) == (["Notes", "Operations"], "Operations", 9)
    assert shown["roles"] == ["task", "name", "predecessors", "time"]
    assert shown["rows"][0] == ["1", "Place base", "0", "0:00:42"]


def test_preview_of_a_file_that_needs_help():
    data = csv_of([["Tehtävä", "Kesto", ""], *fan_rows()])
    shown = preview(data, "x.csv")
    assert (shown.headers, shown.line) == (["Tehtävä", "Kesto", "column 3"], None)
    assert [question.key for question in shown.questions] == ["times", "column:column 3"]
    assert_fan(preview(data, "x.csv", columns=dict(zip(HEADER, shown.headers, strict=True))).line)
    assert preview(b"", "x.csv").error == "x.csv: the file is empty"
