"""Headers, and the rows around the tasks."""

import pytest

from alb_opt import InputError
from alb_opt.formats.reading import read_bytes
from tests.support.tables import (
    BEFORE,
    HEADER,
    NAMES,
    TIMES,
    assert_fan,
    csv_of,
    fan_rows,
    noted,
    questions_of,
    read_rows,
    read_text,
)


@pytest.mark.parametrize(
    "headers",
    [
        " TASK | Time (s) |Immediate Predecessor(s)",
        "Work Element|Standard Time [sec]|Must Follow",
        "Op. No.|SMV|Depends on",
        "#|t (s)|Preceded by",
        "TaskID|ProcessingTime|PredecessorIDs",
        "Task|Time (s/unit)|Predecessors",
        "taskid|tasktime|prereq",
        "Activity|Cycle time (s)|Tasks that must precede it",
        "Step|Duration in seconds|Predecessors (comma separated)",
        "Task (i)|Task time (ti)|Precedence relations",
        "is_elemani|is_suresi|onculler",
        "İŞLEM NO|SÜRE (SN)|ÖNCÜL İŞLEMLER",
        "Görev|Standart Zaman|Öncelik İlişkisi",
        "Nº da tarefa|Tempo padrão (s)|Precedências",
        "Operação|Duração|Tarefas predecessoras",
        "Tâche|Durée (s)|Antériorités",
        "N° d'opération|Temps opératoire|Prédécesseurs immédiats",
        "Arbeitsgang-Nr.|Bearbeitungszeit in s|direkte Vorgänger",
        "Vorgangsnummer|Vorgabezeit|Vorgaenger",
        "Tarea|Tiempo de ejecución (seg)|Predecesoras inmediatas",
        "Operazione|Durata (secondi)|Precedenze",
        "Elemen Kerja|Waktu Baku (detik)|Elemen Pendahulu",
        "작업번호|작업시간(초)|선행작업",
        "공정|소요 시간|직전 선행 공정",
        "工序编号|作业时间（秒）|紧前工序",
        "任务|标准工时/s|前置任务",
        "Tehtävä|time|predecessors",
    ],
)
def test_headers_in_ten_languages(headers):
    line = read_rows([headers.split("|"), *fan_rows()])
    assert_fan(line)
    assert [task.id for task in line.tasks] == list("123456789")


@pytest.mark.parametrize(
    ("encoding", "headers", "name"),
    [
        ("cp1254", HEADER, "Gövdeyi yerleştir, ışığı tak"),
        ("cp1252", ["Tâche", "Durée", "Prédécesseurs"], "Poser le câble – côté"),
        ("cp1252", HEADER, "Fixação"),
        ("cp850", ["Vorgang", "Zeit", "Vorgänger"], "Gehäuse prüfen"),
        ("mac_roman", ["Tâche", "Durée", "Prédécesseurs"], "Contrôle"),
        ("cp1250", HEADER, "Założyć osłonę"),
        ("cp949", ["작업", "시간", "선행작업"], "모터 조립"),
        ("gbk", ["工序", "时间", "紧前工序"], "安装电机"),
        ("cp1251", HEADER, "Установить двигатель и проверить крепление"),
        ("cp932", HEADER, "モーターを取り付ける"),
        ("utf-16-le", HEADER, "Gövde"),
        ("utf-16-be", HEADER, "Gövde"),
        ("utf-32", HEADER, "모터"),
        ("utf-8-sig", HEADER, "Gövde"),
    ],
)
def test_encodings(encoding, headers, name):
    line = read_bytes(csv_of([[*headers, "name"], *([*row, name] for row in fan_rows())], ";", encoding), "x.csv")
    assert_fan(line)
    assert line.tasks[0].name == name


@pytest.mark.parametrize("delimiter", ",;\t| ")
@pytest.mark.parametrize(
    "dress", ["{}", "sep=@\n{}", "\n\nDesk fan, line 2; task times\n\n{}\n\n", "{}\x1a", "```csv\n{}```\n"]
)
def test_delimiters_and_what_surrounds_the_table(delimiter, dress):
    text = csv_of([HEADER, *fan_rows()], delimiter).decode()
    assert_fan(read_text(dress.replace("@", delimiter).format(text)))


def test_rows_that_a_spreadsheet_kept_whole():
    assert_fan(read_rows([[line] for line in csv_of([HEADER, *fan_rows()]).decode().splitlines()]))


def test_a_million_empty_rows_under_the_table():
    assert_fan(read_text(csv_of([HEADER, *fan_rows()]).decode() + ",,,,\n" * 1_000_000))


def test_a_table_on_its_side():
    assert_fan(read_rows(zip(HEADER, *fan_rows(), strict=True)))


def test_a_markdown_table():
    assert_fan(read_rows([["", *row, ""] for row in (HEADER, ["---"] * 3, *fan_rows())], "|"))


def test_the_ids_are_what_the_predecessors_refer_to():
    rows = [[f"X{k}", *row] for k, row in enumerate(fan_rows(), 1)]
    assert read_rows([["Code", "No", "Time", "Predecessors"], *rows]).tasks[0].id == "1"
    named = [[k, name, time] for k, (name, time) in enumerate(zip(NAMES, TIMES, strict=True), 1)]
    first = read_rows([["No", "Operation", "Time"], *named]).tasks[0]
    assert (first.id, first.name) == ("1", "Place base")


def test_the_time_among_other_times():
    header = ["Task", "Time (s)", "Predecessors", "Setup time", "Cumulative time", "No. of predecessors", "Takt time"]
    rows = [header, *([*row, 5, 99, 1, 120] for row in fan_rows())]
    assert list(questions_of(read_rows, rows)) == ["column:Setup time"]
    line = read_rows(rows, columns={"ignore": "Setup time"})
    assert_fan(line)
    assert line.cycle_time == 120
    assert noted(line, "columns left out: 'Setup time'")


@pytest.mark.parametrize(
    ("headers", "models"),
    [
        (["time:Sedan", "Time: SUV"], ["Sedan", "SUV"]),
        (["Sedan", "SUV (s)"], ["Sedan", "SUV"]),
        (["Model A", "Model B"], ["Model A", "Model B"]),
        (["time_A", "time_B"], ["A", "B"]),
        (["Süre (X1)", "Süre (X2)"], ["X1", "X2"]),
        (["S", "L"], ["S", "L"]),
        (["Mini", "Standard"], ["Mini", "Standard"]),
    ],
)
def test_a_time_column_for_each_product(headers, models):
    line = read_rows([["Task", *headers, "Predecessors"], ["a", 4, "-", ""], ["b", 2, 3, "a"], ["Demand", 70, 30, ""]])
    assert [dict(task.model_times) for task in line.tasks] == [
        dict(zip(models, t, strict=True)) for t in ([4, 0], [2, 3])
    ]
    assert line.demands == dict(zip(models, [70, 30], strict=True))


def test_priorities_and_counts_beside_the_predecessors():
    assert_fan(read_rows([[*HEADER, "Öncelik", "Nombre de prédécesseurs"], *([*row, 1, 2] for row in fan_rows())]))


def test_products_called_by_letters():
    assert read_rows([["task", *"ABCDEFGHIJKLMNT"], ["x", *range(2, 17)]], times_are="models").models == tuple(
        "ABCDEFGHIJKLMNT"
    )


def test_a_header_of_two_tiers():
    line = read_text("Task,Time (s),,Predecessors\n,A,B,\n1,4,5,\n2,6,7,1", times_are="models")
    assert line.by_id["2"].model_times == {"A": 6, "B": 7}
    assert_fan(read_rows([HEADER, ["", "(s)", ""], *fan_rows()]))
    assert_fan(read_rows([HEADER, ["-", "sec", "-"], *fan_rows()]))


@pytest.mark.parametrize(
    "headers",
    [
        "min|likely|max",
        "Optimistic time|Most likely time|Pessimistic time",
        "time_min|mode|time_max",
        "Min time (min)|Likely time (min)|Max time (min)",
        "a|m|b",
        "En az|En olası|En çok",
    ],
)
def test_ranges_with_crisp_tasks_mixed_in(headers):
    line = read_rows([["task", *headers.split("|")], ["a", 1, 2, 4], ["b", "", 3, ""]])
    assert [(t.min, t.likely, t.max, t.time) for t in line.tasks] == [(1, 2, 4, None), (None, None, None, 3)]


def test_min_is_minutes_unless_it_faces_a_max():
    assert read_text("task,min\na,2").tasks[0].time == 2
    [task] = read_text("task,Time (min),Min,Max\na,2,1,3").tasks
    assert (task.time, task.min, task.max) == (2, 1, 3)


def test_named_columns():
    rows = [["Linja 2"], ["Tehtävä", "Kesto (s)", "Edeltäjät"], *fan_rows()]
    for columns in (None, {"time": "kesto"}):
        assert questions_of(read_rows, rows, columns=columns)["column:Edeltäjät"].choices[0].value == "predecessors"
    assert_fan(read_rows(rows, columns={"task": "Tehtävä", "time": "Kesto (s)", "predecessors": "3"}))
    assert list(questions_of(read_rows, rows, columns={"time": "Kesto", "predecessors": ""}, any_order=False)) == [
        "order"
    ]
    with pytest.raises(InputError, match="no column is headed 'Aika'"):
        read_rows(rows, columns={"time": "Aika"})
    with pytest.raises(InputError, match="the roles are"):
        read_rows(rows, columns={"colour": "Kesto"})


def test_rows_that_are_no_tasks():
    tasks = fan_rows()
    rows = [
        ["Name:", "Ali", "Station:", "A", "Time:", "early", "Group:", "X"],
        ["Takt time (min):", 2, ""],
        ["Task", "Time (s)", "Predecessors"],
        ["Base assembly", "", ""],
        *tasks[:4],
        ["Subtotal", 180, ""],
        ["Task", "Time (s)", "Predecessors"],
        ["# checked in May", "", ""],
        *tasks[4:],
        ["", 420, ""],
        ["Efficiency", "87.5%", ""],
        ["Source: own study", "", ""],
    ]
    line = read_rows(rows)
    assert_fan(line)
    assert line.cycle_time == 120
    assert noted(line, "9 ('Subtotal')")


def test_figures_under_the_table_are_no_tasks():
    assert_fan(read_rows([HEADER, *fan_rows(), ["Number of stations", 4, ""], [], ["Shifts", 2, ""]]))


def test_a_task_may_sound_like_a_total():
    line = read_text("task,time,predecessors\nTotal inspection,4,\nSum,3,\nPack,2,Sum\nGrand total,9,")
    assert [task.id for task in line.tasks] == ["Total inspection", "Sum", "Pack"]


@pytest.mark.parametrize("rows", ["Total,4,\n1,3,\n2,2,1", "1,3,\n2,2,1\nTotal,4,", "Fit,3,\nTotal,4,\nPack,2,Fit"])
def test_a_total_that_does_not_add_up_may_be_a_task(rows):
    text = f"task,time,predecessors\n{rows}"
    assert list(questions_of(read_text, text)) == ["total:Total 4"]
    assert read_text(text, answers={"total:Total 4": "task"}).by_id["Total"].time == 4
    assert "Total" not in read_text("task,time,predecessors\n1,3,\n2,2,1\nTotal,5,").by_id


def test_predecessors_in_several_columns_or_rows():
    spread = [[k, time, *before] for k, (time, before) in enumerate(zip(TIMES, BEFORE, strict=True), 1)]
    assert_fan(read_rows([["Task", "Time", "Pred 1", "Pred 2"], *spread]))
    assert_fan(read_rows([HEADER, *spread]))
    stacked = [part for row in spread for part in (row[:3], *(["", "", more] for more in row[3:]))]
    assert_fan(read_rows([HEADER, *stacked]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,time\nA,4\nB,\nC,5", "row 3: task 'B' has no time"),
        ("task,time\nA,4\nB,5\nC,", "row 4: task 'C' has no time"),
        ("name,time\nFit motor,4\nFit guard,\nPack it,5", "Row 3 .'Fit guard'. has no time"),
        ("task,time,predecessors\nA,4,\n,3,A\nC,5,", "row 3: this task has no id"),
        ("task,time\nA,-4", "row 2: .*negative"),
        ("task,min,max\nA,1,2\nB,5,3", "row 3: task 'B' has min 5 above max 3"),
        ("task,time\nA,0,7", "row 2: this row has 3 cells"),
        ("task,predecessors,time,note\n1,,4,\n2,,4,\n3,1,2,9,", "row 4: this row has 5 cells"),
        ('task,name,time\nA,"Fit,4\nB,"Pack",5', "row 2: a quotation mark"),
        ("task,time,time\nA,4,5", "'time .column 3.'"),
        ("task,Old time,New time\nA,4,5", "Several columns hold numbers"),
        ("task,weight,predecessors\nA,4,", "no column holds the task times"),
        ("task,time,successors\nA,4,Z", "row 2: task 'A' has the unknown successor 'Z'"),
        ("task,time,predecessors", "no tasks"),
        ("task,time\n#REF!,4", "row 2: this task has no id, only #REF!"),
        ("task,time\n" + "".join(f"{k},1\n" for k in range(20_001)), "limit"),
    ],
    ids=lambda value: value[:30],
)
def test_tables_that_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_text(text)
