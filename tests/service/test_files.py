"""Previews, examples and the template."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor

import alb_opt
from alb_opt.formats.examples import example_names
from alb_opt.service.routes import lines
from alb_opt.service.schemas.answers import Preview


def preview(service, filename, content, **fields):
    response = service.upload("/v1/preview", filename, content, **fields)
    Preview.model_validate_json(response.text, strict=True)
    assert response.json().keys() == Preview.model_fields.keys()
    return response.json()


def test_every_example_is_listed_and_its_cycle_time_suits_it(service):
    examples = service.client.get("/v1/examples").json()["examples"]
    assert sorted(example["name"] for example in examples) == example_names()
    for example in examples:
        shown = preview(service, example["name"], service.client.get(f"/v1/examples/{example['name']}").content)
        assert shown["error"] is None
        if example["cycle_time"] is not None:
            line = alb_opt.read(shown["line"])
            options = example["options"] or {"method": "rpw"}
            assert alb_opt.solve(line, cycle_time=example["cycle_time"], time_limit=1, **options).stations
    assert service.client.get("/v1/examples/pyproject.toml").status_code == 404


def test_a_new_example_needs_no_entry_of_its_own(monkeypatch):
    monkeypatch.setattr(lines, "example_names", lambda: ["axle.csv", "fan.csv"])
    with ThreadPoolExecutor(1) as thread:  # A browser test may have left an event loop running in this one.
        listed = thread.submit(asyncio.run, lines.list_examples()).result().examples
    assert [(example.title, example.cycle_time) for example in listed] == [("Desk fan", 120), ("Axle", None)]


def test_the_template_reads_back(service):
    shown = preview(service, "mine.xlsx", service.client.get("/v1/template.xlsx").content)
    assert shown["error"] is None and shown["sheet"] in shown["sheets"] and "time" in shown["roles"]


def test_columns_and_a_second_file_are_honoured_and_what_was_taken_is_said(service):
    table = "task,Kesto\na,4\nb,5\n"
    unread = preview(service, "line.csv", table)
    assert unread["line"] is None and "Kesto" in str(unread["questions"][0])
    files = {"file": ("line.csv", table), "precedence": ("arcs.csv", "from,to\nb,a\n")}
    fields = {"columns": json.dumps({"time": "Kesto"}), "cycle_time": "5", "sheet": ""}
    result = service.ended(service.client.post("/v1/jobs", files=files, data=fields).json()["id"])["result"]
    assert [station["tasks"] for station in result["stations"]] == [["b"], ["a"]]
    assert any("'Kesto' as time" in note for note in result["notes"])
