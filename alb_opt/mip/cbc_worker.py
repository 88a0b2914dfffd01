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

    def run(self, programs: list[str], arguments: list[str]) -> int:
        """Run the first of the programs that this machine can start, and return its exit status."""
        print(LAUNCH_MARK, flush=True)
        refusals = []
        for program in programs:
            try:
                with self._lock:
                    self._cbc = subprocess.Popen(
                        [program, *arguments], cwd=self.folder, stdin=subprocess.DEVNULL, stdout=sys.stdout
                    )
            except OSError as error:
                refusals.append(f"{program}: {error.strerror}")
            else:
                return self._cbc.wait()
        raise OSError(
            f"no CBC runs on this machine ({'; '.join(refusals) or 'none was found'}). "
            "Put a cbc on PATH (on a Mac: brew install cbc), or use CP-SAT"
        )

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


def _programs(bundled: str) -> list[str]:
    """PuLP's own CBC, then the one on PATH. PuLP's for macOS is x86 only, which shows only when it is started."""
    found = (shutil.which(bundled), shutil.which("cbc"))
    return [os.path.abspath(program) for program in found if program]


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
    cbc = pulp.COIN_CMD()
    model, start, solution = (os.path.join(keeper.folder, name) for name in ("model.mps", "start", "solution"))
    naming = problem.writeMPS(model, rename=True)[:3]
    arguments = ["model.mps", *order.options]
    if order.hint is not None:
        for variable, value in zip(variables, order.hint, strict=True):
            variable.setInitialValue(value)
        cbc.writesol(start, problem, *naming)
        arguments += ["-mips", "start"]
    seconds = min(max(order.deadline - time.time(), 0.01), 1e8)
    arguments += ["-timeMode", "elapsed", "-sec", f"{seconds:.3f}", "-solve", "-solution", "solution"]
    code = keeper.run(_programs(pulp.PULP_CBC_CMD.pulp_cbc_path), arguments)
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
