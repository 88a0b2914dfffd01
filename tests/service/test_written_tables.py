"""The rules of a written table, through the service."""


def test_a_downloaded_table_brings_its_rules_back(service):
    tasks = [{"task": id, "time": 4, "uses:weight": 6} for id in "abc"]
    id = service.submit(line={"format": 1, "tasks": tasks}, cycle_time=12, limit={"weight": 10})
    service.ended(id)
    for name in ("result.csv", "result.xlsx"):
        table = service.client.get(f"/v1/jobs/{id}/{name}").content
        assert service.upload("/v1/check", name, table).json()["question"]["limit"] == {"weight": 10}
    line = service.upload("/v1/preview", name, table).json()["line"]
    assert service.ended(service.submit(line=line))["result"]["objective"] == 3
