import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import alb_opt
from alb_opt import InputError
from alb_opt.service.database import DATABASE_NAME, MIGRATIONS, migrate, owned_database
from alb_opt.service.store import Store
from tests.service.serving import Served


def query(path, statement):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(statement).fetchall()


def stored_database(folder, version):
    path = folder / "data" / DATABASE_NAME
    path.parent.mkdir()
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(Path(__file__).with_name(f"version-{version}.sql").read_text(encoding="utf-8"))
    return path


@pytest.fixture
def sample(tmp_path):
    return stored_database(tmp_path, 1)


def test_a_stored_database_of_version_1_is_served(sample):
    with Served(sample.parent) as service:
        assert service.job("finished")["result"]["objective"] == 2
        assert "Fit lid" in service.client.get("/v1/jobs/finished/result.html").text
        assert service.ended("interrupted")["result"]["objective"] == 2
        line_id = service.client.post("/v1/lines", json={"name": "Box", "line": {"tasks": []}}).json()["id"]
        service.client.patch("/v1/jobs/finished", json={"line_id": line_id, "scenario": "As it was"})
        (filed,) = service.client.get(f"/v1/jobs?line_id={line_id}").json()["jobs"]
        assert (filed["id"], filed["scenario"]) == ("finished", "As it was")


def test_a_stored_database_of_version_3_is_served(tmp_path):
    with Served(stored_database(tmp_path, 3).parent) as service:
        (line,) = service.client.get("/v1/lines").json()["lines"]
        assert len(service.client.get(f"/v1/lines/{line['id']}").json()["line"]["tasks"]) == 8
        assert line["about"] == "8 tasks"
        proved, filed = service.client.get("/v1/jobs").json()["jobs"]
        assert (line["name"], filed["line_id"], filed["scenario"]) == ("Chair", line["id"], "As a U")
        assert "fetch seat" in service.client.get(f"/v1/jobs/{filed['id']}/result.html").text
        proof = service.client.get(f"/v1/jobs/{proved['id']}/proof").content
        line = alb_opt.read(Path(__file__).parents[1] / "release" / "samples" / "1.1" / "tight.csv")
        assert alb_opt.verify(line, service.job(proved["id"])["result"], strict=True, proof=proof).ok


def test_a_migrated_database_keeps_a_proof_until_its_job_is_deleted(sample):
    migrate(sample)
    with closing(Store(sample)) as store:
        assert store.proof("finished") is None
        store.finish("interrupted", "{}", "", "[]", b"\0proof")
        assert store.proof("interrupted") == b"\0proof"
        store.delete("interrupted")
    assert query(sample, "SELECT * FROM proofs") == []


def test_a_migrated_database_has_the_schema_of_a_new_one(sample, tmp_path):
    schemas = []
    for path in (sample, tmp_path / "new"):
        migrate(path)
        schemas.append(sorted("".join(sql.split()) for (sql,) in query(path, "SELECT sql FROM sqlite_master") if sql))
    assert schemas[0] == schemas[1]


def test_each_migration_is_applied_once_and_whole_or_not_at_all(sample):
    later = [*MIGRATIONS, "ALTER TABLE jobs ADD owner TEXT DEFAULT 'all'", "DELETE FROM jobs; SELECT nonsense"]
    with pytest.raises(InputError, match="nonsense"):
        migrate(sample, later)
    migrate(sample, later[:-1])
    assert query(sample, "PRAGMA user_version") == [(len(MIGRATIONS) + 1,)]
    assert query(sample, "SELECT owner FROM jobs") == [("all",), ("all",)]


def test_a_migration_first_copies_the_database_with_its_log_and_says_so(sample, caplog):
    first, second = (sample.with_name(f"jobs.version-{name}.sqlite3") for name in ("1", "1.2"))
    first.write_text("an earlier copy")
    with closing(sqlite3.connect(sample, isolation_level=None)) as old:
        old.executescript("PRAGMA journal_mode = WAL; UPDATE jobs SET name = 'in the log'")
        before = list(old.iterdump())
        migrate(sample)
    migrate(sample)
    assert first.read_text() == "an earlier copy" and query(second, "PRAGMA user_version") == [(1,)]
    with closing(sqlite3.connect(second)) as copy:
        assert list(copy.iterdump()) == before
    (said,) = caplog.messages
    assert str(second) in said and set(sample.parent.glob("jobs.version-*")) == {first, second}


def test_a_newer_schema_is_refused_and_left_alone(sample):
    query(sample, "PRAGMA user_version = 99")
    before = sample.read_bytes()
    with pytest.raises(InputError, match="schema version 99"):
        migrate(sample)
    assert sample.read_bytes() == before


def test_a_file_that_is_no_database_and_a_folder_that_is_a_file_are_refused(tmp_path):
    (tmp_path / DATABASE_NAME).write_text("task,time\n" * 200)
    with pytest.raises(InputError, match="cannot use the job database"), owned_database(tmp_path):
        pass
    with pytest.raises(InputError, match="cannot keep jobs"), owned_database(tmp_path / DATABASE_NAME):
        pass


def test_deleting_a_job_deletes_its_input(sample):
    with closing(Store(sample)) as store:
        assert store.delete("finished") and not store.delete("finished")
    assert query(sample, "SELECT id FROM requests") == [("interrupted",)]
