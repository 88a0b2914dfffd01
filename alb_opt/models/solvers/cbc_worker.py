"""The process that calls PuLP and runs CBC. It is started as a script, and holds all of PuLP's calls.

Being a process of its own, it can be ended at any moment, and it keeps PuLP's imports away from CP-SAT. It lives as
long as its standard input is open. When that closes, even because the parent was killed, it ends CBC and removes the
folder. `SAVE` on it asks CBC to stop and save. Standard output is CBC's log, and then one line with the answer.
"""

import contextlib
import importlib
import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
import time
import warnings
from typing import Any, NamedTuple

LAUNCH_MARK = "alb-opt starts CBC"
ANSWER_MARK = "alb-opt answer: "
SAVE, LEAVE = b"s", b"l"


class Order(NamedTuple):
    """A program in built-in types, which this script can read without importing the package."""

    ranges: list[tuple[int, int]]
    rows: list[tuple[dict[int, int], int, bool]]
    objective: dict[int, int]
    hint: tuple[int, ...] | None
    options: list[str]
    deadline: float
    """By `time.time`, which processes share."""


class Keeper:
    """Owns CBC's process and the folder."""

    def __init__(self, folder: str) -> None:
        self.folder = folder
        self._cbc: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def run(self, command: list[str]) -> int:
        print(LAUNCH_MARK, flush=True)
        with self._lock:
            self._cbc = subprocess.Popen(command, cwd=self.folder, stdin=subprocess.DEVNULL, stdout=sys.stdout)
        return self._cbc.wait()

    def watch_parent(self) -> None:
        while _receive(1) == SAVE and self._cbc is not None:
            if sys.platform != "win32":
                self._cbc.send_signal(signal.SIGINT)
        self.leave()

    def leave(self) -> None:
        with self._lock:
            if self._cbc is not None:
                self._cbc.kill()
                self._cbc.wait()
            shutil.rmtree(self.folder, ignore_errors=True)
            os._exit(0)


def _receive(size: int) -> bytes:
    """Unbuffered, and short if the parent has gone."""
    data = bytearray()
    while len(data) < size and (chunk := os.read(sys.stdin.fileno(), min(size - len(data), 1 << 16))):
        data += chunk
    return bytes(data)


def solve(order: Order, keeper: Keeper) -> dict[str, Any]:
    import pulp

    problem = pulp.LpProblem("model", pulp.LpMinimize)
    variables = [
        pulp.LpVariable(f"x{number:08}", low, high, pulp.LpInteger) for number, (low, high) in enumerate(order.ranges)
    ]
    # The zeros bring in variables that no row mentions.
    problem += pulp.LpAffineExpression((one, order.objective.get(number, 0)) for number, one in enumerate(variables))
    for terms, limit, equal in order.rows:
        total = pulp.LpAffineExpression((variables[number], factor) for number, factor in terms.items())
        problem += pulp.LpConstraint(total, pulp.LpConstraintEQ if equal else pulp.LpConstraintLE, rhs=limit)
    cbc = pulp.PULP_CBC_CMD() if pulp.PULP_CBC_CMD().available() else pulp.COIN_CMD()
    model, start, solution = (os.path.join(keeper.folder, name) for name in ("model.mps", "start", "solution"))
    naming = problem.writeMPS(model, rename=True)[:3]
    command = [cbc.path, "model.mps", *order.options]
    if order.hint is not None:
        for variable, value in zip(variables, order.hint, strict=True):
            variable.setInitialValue(value)
        cbc.writesol(start, problem, *naming)
        command += ["-mips", "start"]
    seconds = min(max(order.deadline - time.time(), 0.01), 1e8)
    code = keeper.run([*command, "-timeMode", "elapsed", "-sec", f"{seconds:.3f}", "-solve", "-solution", "solution"])
    if code or not os.path.exists(solution):
        return {"error": f"it ended with code {code} and no answer"}
    status, values, *_, solution_status = cbc.readsol_MPS(solution, problem, *naming)
    solved = solution_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible)
    return {
        # The plain status says "Optimal" after a time limit too.
        "complete": solution_status == pulp.LpSolutionOptimal or status == pulp.LpStatusInfeasible,
        "values": [round(values[variable.name]) for variable in variables] if solved else None,
    }


def main(folder: str) -> None:
    warnings.simplefilter("ignore", DeprecationWarning)
    keeper = Keeper(folder)
    try:
        sys.path[:], fields = pickle.loads(_receive(int.from_bytes(_receive(8))))
        # On Windows, loading a compiled module can hang while another thread reads standard input.
        with contextlib.suppress(ImportError):
            importlib.import_module("pulp")
        threading.Thread(target=keeper.watch_parent, daemon=True).start()
        try:
            answer = solve(Order(*fields), keeper)
        except Exception as error:
            answer = {"error": f"{type(error).__name__}: {error}"}
        print(f"\n{ANSWER_MARK}{json.dumps(answer)}", flush=True)
    finally:
        keeper.leave()


if __name__ == "__main__":
    main(sys.argv[1])
