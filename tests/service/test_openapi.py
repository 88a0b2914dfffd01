import re
import subprocess
import sys

import pytest

from tests.service.serving import Served

# No schema can say that a predecessor must exist, so a body that fits it may still get 422.
SCHEMATHESIS = """
[checks.positive_data_acceptance]
expected-statuses = ["2xx", "404", "409", "422"]
"""


def test_every_route_is_described_and_every_answer_has_a_type(service):
    response = service.client.get("/openapi.json")
    document = response.json()
    operations = {(method, path): entry for path, item in document["paths"].items() for method, entry in item.items()}
    assert ("post", "/v1/jobs") in operations
    assert set(re.findall(r'#/components/schemas/([^"]+)"', response.text)) == document["components"]["schemas"].keys()
    for operation in operations.values():
        assert operation["description"]
        for status, answer in operation["responses"].items():
            assert status == "204" or all(media["schema"] for media in answer["content"].values())


def test_schemathesis_finds_no_fault(tmp_path):
    pytest.importorskip("schemathesis", reason="this needs schemathesis, from the dev extra")
    (tmp_path / "schemathesis.toml").write_text(SCHEMATHESIS)
    with Served(tmp_path / "data", "--max-time-limit", "10") as service:
        options = ["--checks", "all", "--max-examples", "5", "--seed", "1", "--request-timeout", "60", "--no-color"]
        options += ["--header", f"Authorization: Bearer {service.token}"]
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{service.url}/openapi.json", *options]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace")
    assert run.returncode == 0 and "passed" in run.stdout, run.stdout + run.stderr
    assert "Traceback" not in service.log, service.log
