"""A job with a `balance`: the user's own stations, beside a proved bound."""

import io

import openpyxl
import pytest

import alb_opt
from tests.service.serving import BOWMAN

SIX = [["1"], ["2"], ["4", "3"], ["5"], ["6"], ["8", "7"]]


def download(service, id, format):
    response = service.client.get(f"/v1/jobs/{id}/result.{format}")
    assert response.status_code == 200, response.text
    return response


def test_a_balance_is_kept_as_it_is_with_its_gap_in_every_format(service, tmp_path):
    id = service.submit(line=BOWMAN, cycle_time=20, balance=SIX, smooth=True, name="Bowman", scenario="Mine")
    result = service.ended(id)["result"]
    assert [station["tasks"] for station in result["stations"]] == SIX
    assert (result["status"], result["objective"], result["lower_bound"]) == ("feasible", 6, 5)
    assert alb_opt.verify(alb_opt.read(BOWMAN), download(service, id, "json").json()).ok
    for format in ("html", "svg"):
        assert all(text in download(service, id, format).text for text in ("Bowman - Mine", "gap of 16.67%"))
    for format in ("csv", "xlsx"):
        (path := tmp_path / f"mine.{format}").write_bytes(download(service, id, format).content)
        assert [list(station.tasks) for station in alb_opt.check(alb_opt.read(path)).stations] == SIX


def test_a_balance_that_breaks_a_rule_says_so_and_fails_verify(service):
    id = service.submit(line=BOWMAN, cycle_time=20, balance=[["1", "2"], *SIX[2:]])
    job = service.ended(id)
    assert (job["result"]["status"], job["result"]["gap"]) == ("invalid", None)
    assert job["headline"].endswith("not valid")
    (violation,) = job["result"]["violations"]
    assert violation in alb_opt.verify(alb_opt.read(BOWMAN), job["result"]).problems
    assert "not valid" in download(service, id, "svg").text
    summary = openpyxl.load_workbook(io.BytesIO(download(service, id, "xlsx").content))["Summary"]
    for text in (download(service, id, "html").text, str(list(summary.values))):
        assert "not valid" in text and violation in text
    assert "not%20valid" in download(service, id, "csv").headers["content-disposition"]


def test_an_earlier_bound_is_taken_only_for_the_same_line_and_question(service):
    earlier = service.submit(line=BOWMAN, cycle_time=20, method="rpw")
    seconds = service.ended(earlier)["result"]["seconds"]
    same = service.job(service.submit(line=BOWMAN, cycle_time=20, balance=SIX, bound_from=earlier))
    assert (same["state"], same["attempts"], same["result"]["seconds"]) == ("done", 0, seconds)
    quicker = {"tasks": [task | {"time": 1} for task in BOWMAN["tasks"]]}
    for line, cycle_time in ((quicker, 20), (BOWMAN, 75)):
        other = service.ended(service.submit(line=line, cycle_time=cycle_time, balance=SIX, bound_from=earlier))
        assert other["result"]["lower_bound"] == 1


def test_today_s_balance_without_a_takt_is_held_against_the_shortest_cycle_time(service):
    tasks = [{"task": id, "time": time, "station": 1 + (id == "c")} for id, time in zip("abc", (4, 2, 2), strict=True)]
    result = service.ended(service.submit(line={"tasks": tasks}, balance="today"))["result"]
    assert (result["type"], result["objective"], result["lower_bound"]) == ("2", 6, 4)


@pytest.mark.parametrize(
    ("options", "station"),
    [
        ({"layout": "u"}, {"legs": {"entry": [], "exit": ["a", "b"]}}),
        ({"parallel": 3}, {"copies": 3}),
        (
            {"workers_per_station": 2},
            {
                "schedule": [
                    {"task": id, "worker": 2, "start": 2 * (id == "b"), "end": 2 + 2 * (id == "b")} for id in "ab"
                ]
            },
        ),
    ],
)
def test_what_a_station_says_of_its_layout_is_kept(service, options, station):
    line = {"tasks": [{"task": id, "time": 2} for id in "ab"]}
    body = {"line": line, "cycle_time": 4, **options}
    stations = [{"tasks": ["a", "b"], **station}]
    checked = service.client.post("/v1/check", json=body | {"stations": stations}).json()
    result = service.ended(service.submit(**body, balance=stations))["result"]
    assert station.items() <= checked["stations"][0].items() and station.items() <= result["stations"][0].items()
    assert alb_opt.verify(alb_opt.read(line, any_order=True), result).ok


def test_a_balance_does_not_claim_what_the_solved_one_saves(service):
    line = {"tasks": [{"task": "a", "time": 3}, {"task": "b", "time": 8, "predecessors": ["a"]}]}
    line["tasks"].append({"task": "c", "time": 5, "predecessors": ["b"]})
    question = {"line": line, "cycle_time": 8, "layout": "u"}
    solved = service.ended(service.submit(**question))
    own = service.ended(service.submit(**question, balance=[["a"], ["b"], ["c"]], bound_from=solved["id"]))
    assert [any("saves 1" in note for note in job["result"]["notes"]) for job in (solved, own)] == [True, False]


def test_a_line_in_json_keeps_its_unit_and_labels_without_naming_a_format(service):
    line = {"time_unit": "min", "station_labels": {"1": "Press"}, "tasks": [{"task": "a", "time": 1, "station": 1}]}
    checked = service.client.post("/v1/check", json={"line": line, "cycle_time": "90 s"}).json()
    assert (checked["cycle_time"], checked["stations"][0]["label"]) == (1.5, "Press")
