"""A real `alb-opt serve` on a free loopback port."""

import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx
import psutil

from tests.service.waiting import until

PINNED = {"tasks": [{"task": "a", "time": 5, "allowed_stations": [2]}, {"task": "b", "time": 5, "predecessors": ["a"]}]}
"""At a cycle time of 9 it needs three stations, which no certificate shows."""
BOWMAN = {
    "tasks": [
        {"task": task, "time": time, "predecessors": before}
        for task, (time, before) in enumerate(
            [(11, []), (17, [1]), (9, [2]), (5, [2]), (8, [3, 4]), (12, [3]), (10, [5]), (3, [6])], 1
        )
    ]
}
"""Five stations at a cycle time of 20; a cycle time of 22 on four."""


def hard_line(size=300):
    """Times from a quarter to two thirds of a cycle of 1,000, in chains: far from proved within a test's time."""
    dice = random.Random(1)
    return {
        "tasks": [
            {
                "task": task,
                "time": dice.randint(250, 660),
                "predecessors": dice.sample(range(max(0, task - 12), task), min(task, 2)),
            }
            for task in range(size)
        ]
    }


def command(data, *flags):
    return [sys.executable, "-m", "alb_opt", "serve", "--port", "0", "--data", str(data), *flags]


class Served:
    def __init__(self, data, *flags):
        descriptor, name = tempfile.mkstemp(".log", dir=Path(data).parent)
        self._log = Path(name)
        environment = {key: value for key, value in os.environ.items() if key != "ALB_OPT_TOKEN"}
        self.process = subprocess.Popen(command(data, *flags), stdout=descriptor, stderr=descriptor, env=environment)
        os.close(descriptor)
        until(lambda: "Ctrl-C" in self.log or self.process.poll() is not None)
        assert self.process.poll() is None, self.log
        self.url = re.search(r"http://127\.0\.0\.1:\d+", self.log)[0]
        self.address = re.search(r"http://\S+", self.log)[0]
        self.token = flags[flags.index("--token") + 1] if "--token" in flags else self.address.partition("#token=")[2]
        headers = {"Authorization": f"Bearer {self.token}"}
        self.client = httpx.Client(base_url=self.url, headers=headers, timeout=120, trust_env=False)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.close()
        self.process.terminate()
        self.process.wait(30)

    @property
    def log(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def family(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def submit(self, **body):
        response = self.client.post("/v1/jobs", json=body)
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def upload(self, path, filename, content, **fields):
        return self.client.post(path, files={"file": (filename, content)}, data=fields)

    def job(self, id):
        return self.client.get(f"/v1/jobs/{id}").json()

    def ended(self, id):
        return until(lambda: (job := self.job(id))["finished"] and job)

    def start_long_job(self, method="cbc"):
        """Returns once it has a first balance."""
        id = self.submit(line=hard_line(), cycle_time=1000, method=method, time_limit=120, threads=1)
        until(lambda: (self.job(id)["progress"] or {}).get("objective"))
        return id
