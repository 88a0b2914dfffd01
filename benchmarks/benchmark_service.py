"""Load on a service of its own, on loopback: status calls while all else is busy, then many small jobs at once.

python benchmarks/benchmark_service.py [--jobs 200] [--clients 20] [--seconds 10]

Its lines are made up from fixed seeds. The exit status is 1 if an answer is wrong or status calls are too slow.
"""

import argparse
import json
import random
import re
import secrets
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from typing import Any

import alb_opt

WORKERS = 2
TARGET_MS = 100
PATIENCE_SECONDS = 300
POLL_SECONDS = 0.05
TOKEN = secrets.token_hex()


class Client:
    def __init__(self, port: int) -> None:
        self._connection = HTTPConnection("127.0.0.1", port, timeout=PATIENCE_SECONDS)
        self.status_ms: list[float] = []

    def close(self) -> None:
        self._connection.close()

    def call(self, path: str, body: bytes | None = None) -> bytes:
        headers = {"Authorization": f"Bearer {TOKEN}"}
        self._connection.request("GET" if body is None else "POST", f"/v1/{path}", body, headers)
        response = self._connection.getresponse()
        answer = response.read()
        if response.status >= 300:
            raise SystemExit(f"{path}: {response.status} {answer.decode()}")
        return answer

    def submit(self, **job: Any) -> str:
        return str(json.loads(self.call("jobs", json.dumps(job).encode()))["id"])

    def status(self, id: str) -> Any:
        began = time.perf_counter()
        answer = self.call(f"jobs/{id}")
        self.status_ms.append(1000 * (time.perf_counter() - began))
        return json.loads(answer)

    def ended(self, id: str) -> Any:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (job := self.status(id))["finished"] and time.monotonic() < deadline:
            time.sleep(POLL_SECONDS)
        return job


@contextmanager
def service() -> Iterator[int]:
    """Yields its port."""
    with tempfile.TemporaryDirectory() as data:
        flags = ["--port", "0", "--data", data, "--workers", str(WORKERS), "--token", TOKEN]
        command = [sys.executable, "-m", "alb_opt", "serve", *flags]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            assert process.stderr is not None
            try:
                if not (address := re.search(r"127\.0\.0\.1:(\d+)", first_line := process.stderr.readline())):
                    raise SystemExit(f"the service did not start: {first_line}")
                yield int(address[1])
            finally:
                process.terminate()
                sys.stderr.write(process.stderr.read())


def made_up_line(seed: int, size: int, shortest: int, longest: int) -> dict[str, Any]:
    dice = random.Random(seed)
    before = (dice.sample(range(max(0, task - 12), task), min(task, dice.randint(1, 2))) for task in range(size))
    tasks = [
        {"task": task, "time": dice.randint(shortest, longest), "predecessors": earlier}
        for task, earlier in enumerate(before)
    ]
    return {"tasks": tasks, "cycle_time": 1000}


def status_while_busy(port: int, clients: int, seconds: float) -> list[float]:
    """Every worker solves a hard line, while a line of 10,000 tasks is read, checked and drawn again and again."""
    large = made_up_line(0, 10_000, 10, 90)
    check = json.dumps(
        {"line": large, "stations": [[*range(k, k + 10)] for k in range(0, 10_000, 10)], "charts": ["stations"]}
    )
    with closing(Client(port)) as owner:
        ids = [
            owner.submit(line=made_up_line(seed, 1000, 250, 660), time_limit=seconds + 60) for seed in range(WORKERS)
        ]
        deadline = time.monotonic() + seconds

        def poll(number: int) -> list[float]:
            with closing(Client(port)) as client:
                while time.monotonic() < deadline:
                    client.status(ids[number % WORKERS])
                    time.sleep(POLL_SECONDS)
                return client.status_ms

        with ThreadPoolExecutor(clients) as pool:
            polled = pool.map(poll, range(clients))
            while time.monotonic() < deadline:
                owner.call("check", check.encode())
        if any(owner.status(id)["state"] != "running" for id in ids):
            raise SystemExit("a worker fell idle, so the measurement does not count")
        for id in ids:
            owner.call(f"jobs/{id}/cancel", b"")
            owner.ended(id)
    return [each for times in polled for each in times]


def small_jobs(port: int, count: int, clients: int) -> tuple[int, float, list[float]]:
    """How many were right, the seconds that all took, and the status calls' times."""
    lines = [made_up_line(seed, 20, 50, 600) for seed in range(count)]

    def run(number: int) -> tuple[dict[int, Any], list[float]]:
        with closing(Client(port)) as client:
            ids = {seed: client.submit(line=lines[seed], threads=1) for seed in range(number, count, clients)}
            return {seed: client.ended(id) for seed, id in ids.items()}, client.status_ms

    began = time.monotonic()
    with ThreadPoolExecutor(clients) as pool:
        outcomes = list(pool.map(run, range(clients)))
    seconds = time.monotonic() - began
    right = sum(is_right(lines[seed], job) for jobs, _ in outcomes for seed, job in jobs.items())
    return right, seconds, [each for _, times in outcomes for each in times]


def is_right(document: dict[str, Any], job: Any) -> bool:
    """The answer verifies against this very line, and is the optimum that the library finds here."""
    line, result = alb_opt.read(document), job["result"]
    if job["state"] != "done" or result["status"] != "optimal" or alb_opt.verify(line, result).problems:
        return False
    return bool(result["objective"] == alb_opt.solve(line, threads=1).objective)


def percentile(times: list[float], rank: int) -> float:
    return statistics.quantiles(times, n=100, method="inclusive")[rank - 1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--jobs", type=int, default=200)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=10, help="of status calls while the workers are busy")
    options = parser.parse_args()
    alb_opt.warmup()
    with service() as port:
        busy = status_while_busy(port, options.clients, options.seconds)
        right, seconds, crowded = small_jobs(port, options.jobs, options.clients)
    print(f"| status calls from {options.clients} clients | calls | median, ms | 95th percentile, ms | slowest, ms |")
    print("|---|---|---|---|---|")
    for name, times in (("workers busy, and a large line being drawn", busy), ("during the small jobs", crowded)):
        print(
            f"| {name} | {len(times)} | {percentile(times, 50):.1f} | {percentile(times, 95):.1f} | {max(times):.1f} |"
        )
    print(f"\n{right} of {options.jobs} small jobs were proved optimal and right, in {seconds:.1f} s.")
    return int(right < options.jobs or max(percentile(busy, 95), percentile(crowded, 95)) >= TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
