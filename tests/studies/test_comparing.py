import json
import os
import subprocess
import sys
import threading
import time
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

import alb_opt
from alb_opt import InputError, Line, compare


def outcomes(study):
    return {(Path(score.file).stem, score.method): score for score in study.scores}


def test_each_method_is_measured_against_the_proved_optimum_and_bad_files_are_set_aside(lines):
    (lines / "loop.csv").write_text("task,time,predecessors\na,1,b\nb,1,a\n")
    (lines / "long.csv").write_text("task,time,predecessors\na,11,\n")
    (lines / "notes.md").write_text("not a line")
    children = psutil.Process().children()
    study = compare([lines, lines / "easy.csv", "missing.alb"], ["reachability", "hoffmann"], cycle_time=10)
    assert psutil.Process().children() == children
    assert {key: score.excess for key, score in outcomes(study).items()} == {
        ("easy", "reachability"): 0,
        ("easy", "hoffmann"): 0,
        ("tight", "reachability"): 0.5,
        ("tight", "hoffmann"): 0,
    }
    assert (study.lines, study.proved, study.complete) == (2, 2, True)
    assert [(row.mean_excess, row.at_bound, row.profile[-1]) for row in study.summaries] == [(0.25, 1, 0.5), (0, 2, 1)]
    reasons = {Path(file).stem: reason for file, reason in study.skipped.items()}
    assert "loop" in reasons["loop"] and "no balance exists" in reasons["long"] and "no such" in reasons["missing"]
    assert json.loads(json.dumps(study.to_dict())) == study.to_dict()


def test_a_users_heuristic_is_checked_first_and_no_failure_of_it_ends_the_study():
    line = Line.from_dicts({1: 0.1, 2: 0.2, 3: 0.3}, {2: [1]})
    heuristics = {
        "any order": lambda line, cycle_time: print("noise") or [(2, 1), {3}, []],
        "<one each>": lambda line, takt: ([task] for task in line.workable_order),
        "result": lambda line, **question: alb_opt.solve(line, method="rpw", **question),
        "overloads": lambda line, cycle_time: [[1, 2, 3]],
        "forgets": lambda line, cycle_time: [[1, 2]],
        "backwards": lambda line, cycle_time: [[2], [1], [3]],
        "flat": lambda line, cycle_time: ["1", "2", "3"],
        "other type": lambda line, stations: [],
        "raises": lambda line, cycle_time: 1 / 0,
        "exits": lambda line, cycle_time: sys.exit(4),
        "crashes": lambda line, cycle_time: os._exit(7),
        "hangs": lambda line, cycle_time: time.sleep(600),
    }
    study = compare(line, heuristics, cycle_time=0.3, time_limit=1, workers=1)
    scores = {score.method: score for score in study.scores}
    assert {name: score.excess for name, score in scores.items() if score.excess is not None} == {
        "any order": 0,
        "<one each>": 0.5,
        "result": 0,
    }
    for name, status, cause in [
        ("overloads", "invalid", "over the cycle time"),
        ("forgets", "invalid", "'3' has no station"),
        ("backwards", "invalid", "before its predecessor"),
        ("flat", "invalid", "not a list of stations"),
        ("other type", "failed", "it takes stations"),
        ("raises", "failed", "ZeroDivisionError"),
        ("exits", "failed", "SystemExit"),
        ("crashes", "crashed", "status 7"),
        ("hangs", "failed", "past the time limit"),
    ]:
        assert scores[name].status == status and cause in scores[name].message
    texts = [text.text for text in ElementTree.fromstring(study.profile_svg()).iterfind(".//{*}text")]
    assert "<one each>" in texts and any("best 8 of 12" in text for text in texts)


def test_type_two_scores_the_longest_load_and_refuses_a_station_too_many():
    line = Line.from_dicts({"a": 2, "b": 2, "c": 4})
    methods = {"two": lambda line, stations: [["a"], ["b", "c"]], "three": lambda line, stations: [["a"], ["b"], ["c"]]}
    two, three = compare(line, methods, stations=2, workers=1).scores
    assert (two.objective, two.lower_bound, two.excess, three.status) == (6, 4, 0.5, "invalid")


def test_result_files_are_matched_by_name_and_their_claims_are_not_believed(lines):
    honest = alb_opt.solve(alb_opt.read(lines / "tight.csv"), cycle_time=10, method="reachability").to_dict()
    for folder, documents in {
        "honest": {"tight": {**honest, "lower_bound": 3}, "easy": [["t0", "t1"], ["t2"]]},
        "boastful": {"tight": {**honest, "objective": 2}},
    }.items():
        (lines / folder).mkdir()
        for name, document in documents.items():
            (lines / folder / f"{name}.json").write_text(json.dumps(document))
    study = compare(lines, {name: lines / name for name in ("honest", "boastful")}, cycle_time=10, workers=1)
    assert not study.skipped
    assert {key: (score.status, score.excess) for key, score in outcomes(study).items()} == {
        ("easy", "honest"): ("valid", 0),
        ("tight", "honest"): ("valid", 0.5),
        ("easy", "boastful"): ("failed", None),
        ("tight", "boastful"): ("invalid", None),
    }


def test_a_script_without_a_main_guard_runs_once(lines, tmp_path):
    (tmp_path / "script.py").write_text(
        "import alb_opt\n"
        "print('started')\n"
        "def alone(line, cycle_time): return [[task] for task in line.workable_order]\n"
        "print(alb_opt.compare('lines/easy.csv', alone, cycle_time=10, workers=1))\n"
    )
    ran = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (ran.stdout, ran.stderr) == ("started\nalone  scored 1 of 1, at the bound 0, mean excess 50.00%\n", "")


def test_a_stop_ends_even_a_busy_worker_and_keeps_the_finished_lines(lines):
    stop, children = threading.Event(), psutil.Process().children()

    def slow_on_tight(line, cycle_time):
        time.sleep(600 if line.name == "tight" else 0)
        return [[task] for task in line.workable_order]

    study = compare(
        lines,
        slow_on_tight,
        cycle_time=10,
        time_limit=600,
        workers=1,
        stop=stop,
        progress=lambda done, total: done == 2 and stop.set(),
    )
    assert (study.complete, list(outcomes(study))) == (False, [("easy", "slow_on_tight")])
    assert psutil.Process().children() == children


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"methods": ["nope"]}, "no method 'nope'"),
        ({"methods": []}, "no method to compare"),
        ({"methods": [3]}, "a method is a name"),
        ({"methods": [lambda: 1, lambda: 2]}, "two methods are called"),
        ({"methods": ["gone.json"]}, "no such result"),
        ({"methods": [threading.Lock().acquire]}, "cannot be sent"),
        ({"cycle_time": 0}, "above zero"),
        ({"cycle_time": 1, "stations": 2}, "either"),
        ({"workers": 0}, "number of workers"),
        ({"time_limit": -1}, "time limit"),
        ({"files": []}, "no line"),
        ({"files": [3]}, "a path or a Line"),
    ],
)
def test_bad_settings_are_refused_before_any_run(lines, options, cause):
    with pytest.raises(InputError, match=cause):
        compare(**{"files": lines, **options})
