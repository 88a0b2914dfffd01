import json
import subprocess
import sys

import networkx
import pandas
import pytest

import alb_opt
from alb_opt import InputError
from alb_opt.formats.examples import example_names, example_path
from alb_opt.formats.reading import read_bytes
from tests.support.tables import ARCS, BEFORE, HEADER, SAMPLES, TIMES, assert_fan, fan_rows, noted, read_text

GOOD = sorted(path.name for path in SAMPLES.iterdir() if not path.name.startswith(("bad-", ".", "times-only")))
IDS = [str(k) for k in range(1, 10)]
RECORDS = [dict(zip(HEADER, values, strict=True)) for values in zip(IDS, TIMES, BEFORE, strict=True)]


@pytest.mark.parametrize("name", GOOD)
def test_every_sample_is_the_same_line(name):
    line = alb_opt.read(SAMPLES / name)
    seconds = {task.id: task.time * (60 if "minutes" in name else 1) for task in line.tasks}
    # The times are all different, so they tell the tasks apart whatever their ids and order.
    arcs = {(seconds[earlier], seconds[task.id]) for task in line.tasks for earlier in task.predecessors}
    assert sorted(seconds.values()) == sorted(TIMES)
    assert arcs == {(TIMES[earlier - 1], TIMES[later - 1]) for earlier, later in ARCS}


def test_a_precedence_file_may_count_rows():
    line = alb_opt.read(SAMPLES / "times-only.csv", precedence=SAMPLES / "times-only.arcs.csv")
    assert_fan(line)
    assert line.tasks[0].id == "Place base"
    assert noted(line, "row number")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("bad-loop.csv", "loop: A -> B -> C -> A"),
        ("bad-missing-time.csv", "row 3: the time of task 'B' is not a number: '#REF!'"),
        ("bad-repeated-id.csv", "row 4: task 'B' is listed twice"),
        ("bad-unknown-predecessor.csv", "row 4: task 'C' has the unknown predecessor 'BB'"),
        ("absent.csv", "no such file"),
        ("", "folder"),
    ],
)
def test_bad_files_name_the_file_the_row_and_the_cause(name, message):
    with pytest.raises(InputError, match=message) as caught:
        alb_opt.read(SAMPLES / name)
    assert caught.value.file == str(SAMPLES / name)


def test_notes_are_only_for_what_needs_saying():
    assert alb_opt.read(SAMPLES / "clean.csv").notes == ()
    turkish = alb_opt.read(SAMPLES / "turkish-windows-minutes.csv")
    assert all(noted(turkish, text) for text in ("1254", "'Öncül' as predecessors", "13 ('Toplam')"))


@pytest.mark.parametrize(
    "document",
    [
        RECORDS,
        {"tasks": RECORDS},
        {"line": {"Operations": RECORDS}, "author": "x"},
        [HEADER, *fan_rows()],
        {"columns": HEADER, "data": fan_rows()},
        {"task": IDS, "time": TIMES, "predecessors": BEFORE},
        {"tasks": {r["task"]: {"duration": r["time"], "after": r["predecessors"]} for r in RECORDS}},
        {r["task"]: {"time": r["time"], "deps": r["predecessors"]} for r in RECORDS},
        {"times": dict(zip(IDS, TIMES, strict=True)), "predecessors": dict(zip(IDS[1:], BEFORE[1:], strict=True))},
        {"tasks": dict(zip(IDS, TIMES, strict=True)), "precedence": ARCS},
        {"task_times": TIMES, "precedences": ARCS},
        {
            "nodes": [{"id": k, "time": t} for k, t in enumerate(TIMES, 1)],
            "edges": [{"source": earlier, "target": later} for earlier, later in ARCS],
        },
        json.loads(pandas.DataFrame(RECORDS).to_json()),
    ],
)
def test_json_in_other_shapes(document):
    assert_fan(alb_opt.read(document))
    assert_fan(read_bytes(json.dumps(document, indent=1).encode("utf-16"), "line.json"))


def test_json_lines():
    assert_fan(read_text("\n".join(map(json.dumps, RECORDS))))


@pytest.mark.parametrize(
    "demands", [{"demands": {"A": 3, "B": 1}}, {"models": [{"name": "A", "demand": 3}, {"name": "B", "demand": 1}]}]
)
def test_json_with_models_and_settings(demands):
    line = alb_opt.read({"tasks": [{"id": "x", "times": {"A": 1, "B": 2}}], "Takt time": "1,5", **demands})
    assert (line.tasks[0].model_times, line.demands, line.cycle_time) == ({"A": 1, "B": 2}, {"A": 3, "B": 1}, 1.5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"tasks": [\n{"task": 1,}]}', "row 2: this is not valid JSON"),
        ('{"tasks": [{"task": 1, "time": 2, "time": 3}]}', "given twice"),
        ('{"tasks": [{"task": 1, "time": 2}, 7]}', "row 2: each entry must be an object"),
        ('{"tasks": [{"task": 1, "time": true}]}', "not a number"),
        ('{"tasks": [{"task": 1, "time": 2}, {"task": 2, "time": null}]}', "row 2: task '2' has no time"),
        ('{"tasks": [{"task": "\\ud800", "time": 2}]}', "broken character"),
        ('{"tasks": [{"task": 1, "time": 2}], "cycle_time": "soon"}', "not a number"),
        ('{"tasks": []}', "no tasks"),
        ('{"format": 2, "tasks": [{"task": 1, "time": 2}]}', "format '2'.*newer"),
        ('{"format": 1, "status": "optimal", "stations": []}', "a result, not a line"),
        ("[" * 100_000, "nested too deeply"),
        (" \n", "empty"),
        ("<html><table>", "web page"),
        ("a\0\0\0\1\2b\0\0\3", "neither text nor a workbook"),
    ],
    ids=lambda value: value[:30],
)
def test_unusable_documents(text, message):
    with pytest.raises(InputError, match=message):
        read_text(text)


def test_data_frames():
    frame = pandas.read_csv(SAMPLES / "clean.csv")
    assert_fan(alb_opt.read(frame))
    assert_fan(alb_opt.read(frame.set_index("task")))
    assert_fan(alb_opt.read(frame.convert_dtypes()))
    assert_fan(alb_opt.read(frame.assign(time=pandas.to_timedelta(frame["time"], unit="s"), predecessors=BEFORE)))
    assert_fan(
        alb_opt.read(pandas.read_excel(SAMPLES / "clock-cells-second-sheet.xlsx", sheet_name=1, engine="calamine"))
    )


def test_plain_files_load_no_heavy_library():
    script = (
        "import sys, alb_opt; [alb_opt.read(path) for path in sys.argv[1:]];"
        "print({'numpy', 'pandas', 'python_calamine', 'xlsxwriter'} & set(sys.modules))"
    )
    files = [SAMPLES / "clean.csv", SAMPLES / "in2-without-end-mark.txt"]
    assert subprocess.check_output([sys.executable, "-c", script, *files], text=True).strip() == "set()"


def test_examples_hold_the_papers_figures():
    assert {"bowman.csv", "bicycle.csv", "washer.csv"} <= set(example_names())
    orbak = alb_opt.read(example_path("orbak"))
    assert [sum(t.time for t in orbak.tasks if t.station == k) for k in (1, 2, 3, 4)] == [655, 660.5, 688, 666.5]
    assert [task.time for task in alb_opt.read(example_path("bowman.csv")).tasks] == [11, 17, 9, 5, 8, 12, 10, 3]
    assert_fan(alb_opt.read(example_path("fan")))
    with pytest.raises(InputError, match="the examples are"):
        example_path("../pyproject.toml")


def test_python_reads_a_packaged_example_by_name():
    assert len(alb_opt.read("example:bowman").tasks) == 8
    assert alb_opt.read_product("example:pen").plan_count == 10
    with pytest.raises(InputError, match="the examples are bicycle"):
        alb_opt.read("example:nothing")


def test_what_is_no_table_of_tasks_is_sent_to_its_own_reader():
    with pytest.raises(InputError, match=r"pen\.json: this is a product"):
        alb_opt.read("example:pen")
    with pytest.raises(InputError, match=r"Line\.from_graph"):
        alb_opt.read(networkx.DiGraph([(1, 2)]))
    assert len(alb_opt.read({"parts": ["base"], "operations": [{"id": "fit", "time": 3}]}).tasks) == 1
