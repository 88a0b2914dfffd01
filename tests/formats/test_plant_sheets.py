"""Sheets as plants keep them. The samples are made up (model-labelled), and `expected.json` has their right values."""

import csv
import io
import json
import zipfile

import openpyxl
import pytest
import xlsxwriter

import alb_opt
from alb_opt import InputError
from alb_opt.formats.preview import preview
from alb_opt.formats.reader import usual_time
from alb_opt.formats.reading import read_bytes
from tests.support.tables import (
    HEADER,
    SAMPLES,
    arcs_of,
    assert_fan,
    fan_rows,
    noted,
    questions_of,
    read_rows,
    read_text,
    times_of,
    workbook_of,
)

PLANT = SAMPLES.with_name("plant_samples")
EXPECTED = json.loads((PLANT / "expected.json").read_text(encoding="utf-8"))
OPTIONS = {
    "no_header.txt": {"columns": {"task": "1", "time": "2"}, "any_order": True},
    "times_only.txt": {"precedence": PLANT / "times_only.pairs.txt"},
    "bulletin_in_order.csv": {"keep_order": True},
}
TRANSLATIONS = {
    "yamazumi_parts.csv": [
        "Nr.|Arbeitsgang|Wertschöpfend|Nicht wertschöpfend|Wegzeit|Vorgänger",
        "Nº|Elemento|Valor agregado|Sin valor agregado|Caminar|Predecesoras",
        "N°|Opération|Valeur ajoutée (s)|Non valeur ajoutée (s)|Déplacement (s)|Antériorités",
        "Nº|Operação|Agrega valor|Não agrega valor|Deslocamento|Precedências",
        "N.|Operazione|Valore aggiunto|Spreco|Spostamento|Precedenze",
        "Sıra|İşlem|Katma değerli|Katma değersiz|Yürüme|Öncüller",
        "序号|作业内容|增值时间|非增值时间|步行时间|紧前工序",
        "번호|작업명|부가가치|낭비|보행|선행작업",
        "Nr|Tätigkeit|WS|NWS|Weg|Vorgänger",
        "No|Element|Load|Process|Unload|Predecessors",
        "No|Element|Work (s)|Wait (s)|Walk (s)|Predecessors",
        "No|Element|Work|Wait|Walk|Predecessors",
    ],
    "two_sams.csv": [
        "Nr|Arbeitsgang|Maschine|Maschinenzeit|Handzeit|Vorgänger",
        "No|Operación|Máquina|Tiempo máquina|Tiempo manual|Predecesoras",
        "N°|Opération|Machine|Temps machine|Temps manuel|Prédécesseurs",
        "N|Operazione|Macchina|Tempo macchina|Tempo manuale|Predecessori",
        "No|Operasyon|Makine|Makine süresi|El süresi|Öncül",
        "序号|工序|设备|机器时间|手工时间|紧前工序",
        "No|Operation|M/C|Machine time|Operator time|Predecessors",
        "No|Operation|M/C|M/C (min)|Manual (min)|Predecessors",
    ],
    "time_study.csv": [
        "Nr|Bezeichnung|Messung 1|Messung 2|Messung 3|Messung 4|Leistungsgrad|Verteilzeit|Vorgänger",
        "Elemento|Descripción|Ciclo 1|Ciclo 2|Ciclo 3|Ciclo 4|Valoración|Suplementos|Predecesoras",
        "Élément|Libellé|Relevé 1|Relevé 2|Relevé 3|Relevé 4|Allure|Majoration|Antériorités",
        "Elemento|Descrição|Tomada 1|Tomada 2|Tomada 3|Tomada 4|Ritmo|Tolerância|Precedências",
        "Elemento|Descrizione|Rilievo 1|Rilievo 2|Rilievo 3|Rilievo 4|Rendimento|Maggiorazione|Precedenze",
        "Eleman|Tanım|Gözlem 1|Gözlem 2|Gözlem 3|Gözlem 4|Tempo|Tolerans|Öncüller",
        "序号|名称|第1次|第2次|第3次|第4次|评比系数|宽放率|紧前工序",
        "Element|Description|T1|T2|T3|T4|Performance rating|PF&D|Predecessors",
        "Element|Description|1|2|3|4|Rating factor|Allowance (%)|Predecessors",
        "Element|Description|Time 1|Time 2|Time 3|Time 4|Rating (%)|Allowances|Predecessors",
    ],
    "hourly_target.csv": [
        "Nr|Arbeitsgang|Maschine|Zeit (min)|Soll Stück/Std|Vorgänger",
        "No|Operación|Máquina|SAM|Meta por hora|Predecesoras",
        "N°|Opération|Machine|Temps|Cadence (p/h)|Antériorités",
        "No|Operasyon|Makine|Süre (dk)|Saatlik hedef|Öncül",
        "序号|工序|设备|标准工时(分)|每小时目标产量|紧前工序",
        "Sl|Operation|M/C|SMV|Target (pcs/hr)|Predecessors",
    ],
    "long_models.csv": [
        "Vorgang|Variante|Zeit|Vorgänger",
        "Operazione|Modello|Tempo|Precedenze",
        "工序|型号|时间|紧前工序",
    ],
    "planner_export.csv": [
        "Nr.|Vorgangsname|Dauer|Vorgänger|Gliederungsebene",
        "Id|Nombre|Duración|Predecesoras|Nivel de esquema",
        "N°|Nom|Durée|Prédécesseurs|Niveau hiérarchique",
        "标识号|名称|时间|前置任务|大纲级别",
        "ID|Name|Duration|Predecessors|Level",
    ],
}


def assert_as_expected(line, name):
    expected = EXPECTED[name]
    assert {task.id: float(usual_time(task)) for task in line.tasks} == pytest.approx(expected["times"])
    assert sorted([before, task.id] for task in line.tasks for before in task.predecessors) == sorted(expected["arcs"])
    assert line.cycle_time == expected.get("cycle_time")


def rows_in(name):
    return list(csv.reader((PLANT / name).read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_is_read_as_it_was_meant(name):
    if "refused" in EXPECTED[name]:
        with pytest.raises(InputError, match="row 3: a formula here was never calculated"):
            alb_opt.read(PLANT / name)
    else:
        assert_as_expected(alb_opt.read(PLANT / name, **OPTIONS.get(name, {})), name)


@pytest.mark.parametrize(("name", "headers"), [(name, h) for name, several in TRANSLATIONS.items() for h in several])
def test_each_kind_in_other_words(name, headers):
    rows, answers = [["Line 2"], headers.split("|"), *rows_in(name)[1:]], {}
    if name == "two_sams.csv":  # Only a standard minute says that the worker stands by the machine.
        answers = dict.fromkeys(questions_of(read_rows, rows, ";"), "extra")
        assert list(answers) == [f"column:{rows[1][3]}"]
    assert_as_expected(read_rows(rows, ";", answers=answers), name)


@pytest.mark.parametrize("name", ["time_study.csv", "matrix_beside.csv"])
def test_as_a_workbook_with_true_numbers_and_percentages(name):
    def value(cell):
        return float(cell[:-1]) / 100 if cell.endswith("%") else int(cell) if cell.isdigit() else cell

    data = workbook_of(Study=[[value(cell) for cell in row] for row in rows_in(name)])
    assert_as_expected(read_bytes(data, "study.xlsx"), name)


@pytest.mark.parametrize("path", [*PLANT.glob("*.csv"), SAMPLES / "garment-minutes.csv"], ids=lambda path: path.name)
def test_naming_a_column_as_it_was_taken_changes_nothing(path):
    shown = preview(path.read_bytes(), path.name, any_order=True)
    for header, role in zip(shown.headers, shown.roles, strict=True):
        if role and shown.roles.count(role) == 1 and role != "cycle_time":
            line = alb_opt.read(path, columns={role: header}, any_order=True)
            assert (line, line.notes) == (shown.line, shown.line.notes)


def test_naming_one_column_of_a_list_or_the_time_beside_models_loses_no_other():
    line = read_text("task,time,Pred 1,Pred 2\na,1,,\nb,2,,\nc,3,a,b", columns={"predecessors": "Pred 1"})
    assert line.by_id["c"].predecessors == ("a", "b")
    assert read_text("task,time,time:A,time:B\na,1,,\nb,,2,3", columns={"time": "time"}).models == ("A", "B")


def test_a_sheet_of_products_is_passed_over_and_one_of_constraints_is_asked_about():
    products, constraints = [["Name", "Cycle time"], ["City", 45], ["Trail", 50]], [["Keep 1 from 2"]]
    data = workbook_of(Range=products, Work=[HEADER, *fan_rows()], Constraints=constraints)
    assert list(questions_of(read_bytes, data, "line.xlsx", sheet="Work")) == ["sheet:Constraints"]
    assert_fan(read_bytes(data, "line.xlsx", answers={"sheet:Constraints": "ignore"}))


def test_a_tick_under_each_model():
    line = read_text("Task,Time,City,Trail\na,4,x,x\nb,6,,X\nc,2,✓,\nDemand,,3,1")
    assert [list(task.model_times.values()) for task in line.tasks] == [[4, 4], [0, 6], [2, 0]]
    assert line.demands == {"City": 3, "Trail": 1}
    assert not read_text("Task,Time,Critical,Safety\na,4,x,x\nb,6,,\nc,2,x,").models
    assert not read_text("Task,Time,VA,NVA\na,4,x,\nb,6,,x").models


def test_a_row_for_each_model_may_leave_the_id_blank_or_be_for_all():
    line = read_text("Task,Model,Time,Demand,Predecessors\n1,A,4,3,\n,B,6,1,\n2,All,5,,1")
    assert [dict(task.model_times) for task in line.tasks] == [{"A": 4, "B": 6}, {"A": 5, "B": 5}]
    assert line.demands == {"A": 3, "B": 1}
    with pytest.raises(InputError, match="row 4: task '1' is listed twice for 'A'"):
        read_text("Task,Model,Time\n1,A,4\n1,B,6\n1,A,5")


@pytest.mark.parametrize("link", ["{}FS+2", "{}FS-1 day", "{}SS", "{}EA+1,5 Tage", "{} FC+3 días", "{}FS+50%", "{}+2d"])
def test_a_lag_is_no_task(link):
    line = read_rows(
        [HEADER, *fan_rows(join=lambda tasks: ";".join(map(link.format, tasks)))], answers={"overlap": "order"}
    )
    assert_fan(line)
    assert line.notes


def test_the_links_of_a_summary_bind_the_tasks_under_it():
    line = read_text("ID,WBS,Duration,Predecessors\n1,1,,\n2,1.1,4,\n3,1.2,5,\n4,2,9,1\n5,2.1,6,\n6,2.2,3,5")
    assert {task.id: set(task.predecessors) for task in line.tasks} == {
        "2": set(),
        "3": set(),
        "5": {"2", "3"},
        "6": {"2", "3", "5"},
    }
    assert noted(line, "summary rows (2, 5) were left out")
    with pytest.raises(InputError, match="row 2: '' is no outline level"):
        read_text("ID,Duration,Outline level\n1,9,\n2,9,1\n3,4,2\n4,5,2")
    assert len(read_text("Task,Time,Level\na,4,1\nb,5,2\nc,6,2").tasks) == 3


def test_a_matrix_of_numbered_tasks_that_marks_predecessors():
    rows = [
        [k, time, *("x" if str(other) in before.split(",") else "" for other in range(1, 10))]
        for k, time, before in fan_rows()
    ]
    assert_fan(read_rows([["Task", "Time", *range(1, 10)], *rows]))


def test_keeping_the_order_adds_to_the_precedences_and_never_contradicts_them():
    assert arcs_of(read_text("task,time,predecessors\nc,1,\nb,1,\na,1,c", keep_order=True)) == [(1, 2), (1, 3), (2, 3)]
    assert arcs_of(read_text("3\n4\n5\n6\n-1,-1", keep_order=True)) == [(1, 2), (2, 3)]
    with pytest.raises(InputError, match="row 2: task 'a' needs 'b', which stands below it"):
        read_text("task,time,predecessors\na,1,b\nb,1,", keep_order=True)


def test_a_list_of_times_whose_first_counts_the_others():
    assert times_of(read_text("3\n4\n5\n6", precedence=(b"1,2\n3,4", "pairs.txt"))) == [3, 4, 5, 6]


def test_the_unused_rows_and_the_signatures_of_a_form():
    rows = [[k, f"Step {k}", time, before] for k, time, before in fan_rows()]
    spare = [[10, "", 0, ""], [11, "", "#DIV/0!", ""], ["", "Summe", 420, ""], ["Erstellt:", "Meier", "Datum:", "Mai"]]
    line = read_rows([["Nr", "Bezeichnung", "Zeit", "Vorgänger"], *rows, *spare])
    assert_fan(line)


def test_hidden_and_struck_rows_are_asked_about():
    workbook = openpyxl.load_workbook(io.BytesIO(workbook_of(Notes=[["x"]], Line=[HEADER, *fan_rows()])))
    workbook["Line"].row_dimensions[4].hidden = True
    workbook.save(output := io.BytesIO())
    assert ": 4 ('3')." in questions_of(read_bytes, output.getvalue(), "line.xlsx")["hidden"].text
    workbook["Line"].row_dimensions[4].hidden = False
    for cell in workbook["Line"][10]:
        cell.font = openpyxl.styles.Font(strike=True)
    workbook.save(output := io.BytesIO())
    assert len(read_bytes(output.getvalue(), "line.xlsx", answers={"hidden": "other"}).tasks) == 8

    with zipfile.ZipFile(PLANT / "merged_cells.ods") as sample, zipfile.ZipFile(output := io.BytesIO(), "w") as copy:
        for name in sample.namelist():
            copy.writestr(
                name, sample.read(name).replace(b'-name="ro1">', b'-name="ro1" table:visibility="filter">', 2)
            )
    assert ": 2 ('1')." in questions_of(read_bytes, output.getvalue(), "line.ods")["hidden"].text


def test_a_formula_of_zero_among_calculated_ones_is_only_doubted():
    with xlsxwriter.Workbook(output := io.BytesIO()) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate([HEADER, ["a"], ["b", None, "a"]]):
            sheet.write_row(number, 0, row)
        sheet.write_formula("B2", "=2+3", None, 5)
        sheet.write_formula("B3", "=B2-5")
    assert "row 3" in questions_of(read_bytes, output.getvalue(), "line.xlsx")["zeros"].text
    assert times_of(read_bytes(output.getvalue(), "line.xlsx", answers={"zeros": "right"})) == [5, 0]


@pytest.mark.parametrize(
    ("header", "cell", "rows"), [("allowed_stations", "1-20000", 26), ("apart", "hot", 710), ("apart", "1..800", 800)]
)
def test_rules_over_their_limit_are_refused_before_any_task_is_made(header, cell, rows, monkeypatch):
    monkeypatch.delattr("alb_opt.formats.applying.tasks.Task")
    with pytest.raises(InputError, match="more than 500,000"):
        read_text(f"task,time,{header}\n" + "".join(f"{k},1,{cell}\n" for k in range(1, rows + 1)))
