import pytest

from tests.service.serving import Served


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("service") / "data") as served:
        yield served
    assert "Traceback" not in served.log, served.log


@pytest.fixture(scope="session")
def guarded(tmp_path_factory):
    """A service with a token and low caps. Its client knows the token."""
    caps = ("--max-body", "1", "--max-time-limit", "120", "--max-threads", "2", "--max-queue", "1", "--workers", "1")
    with Served(tmp_path_factory.mktemp("guarded") / "data", "--token", "sesame", *caps) as served:
        served.client.headers["Authorization"] = "Bearer sesame"
        yield served
