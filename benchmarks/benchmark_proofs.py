"""Proof files on the public sets: how many optima pass a strict check, what writing and checking cost, and the sizes.

    python benchmarks/benchmark_proofs.py --sets scholl-1 otto-20-50 otto-100 scholl-2

Each case is solved without a proof. If that proves an optimum, it is solved again with a proof and half as much time
again, and checked. Cases that need the search or fail are listed on standard error. Exits with 1 if a proof is refused.
"""

import argparse
import io
import os
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmark_sets import SETS, Case, cases, read

import alb_opt

_HEADINGS = (
    "set",
    "optima",
    "by search",
    "pass `--strict`",
    "solve, s",
    "with proof / solve",
    "check, s",
    "worst check / (10 × solve + 2 s)",
    "median kB",
    "largest kB",
)
_TARGETS = ("target", "", "", "100 %; 90 % on scholl-2", "", "≤ 1.5", "", "≤ 1", "", "")


class Run(NamedTuple):
    by_search: bool
    replayable: bool
    """Without this, the checker's own enumeration could pass an optimum for which the file falls short."""
    verification: alb_opt.Verification
    solving: float
    writing: float
    checking: float
    size: int

    @property
    def passes(self) -> bool:
        return self.replayable and self.verification.ok and self.verification.status == "optimal"


def measure(case: Case, time_limit: float, threads: int, clock: Callable[[], float]) -> Run | None:
    """None unless the case is solved to optimality without a proof."""
    line, file = read(case.path), io.BytesIO()
    began = clock()
    if alb_opt.solve(line, time_limit=time_limit, threads=threads, **case.options).status != "optimal":
        return None
    solved = clock()
    result = alb_opt.solve(line, time_limit=1.5 * time_limit, threads=threads, proof=file, **case.options)
    written = clock()
    verification = alb_opt.verify(line, result, proof=file.getvalue(), strict=True)
    by_search = result.proof.kind != "certificate"
    return Run(
        by_search,
        bool(result.proof.replayable),
        verification,
        solved - began,
        written - solved,
        clock() - written,
        file.tell(),
    )


def summary(name: str, runs: Sequence[Run]) -> list[object]:
    """The sums of time and the sizes are those of the optima that need the search."""
    searched = [run for run in runs if run.by_search]
    passed, solving = sum(run.passes for run in runs), sum(run.solving for run in searched)
    sizes = [run.size / 1000 for run in searched] or [0]
    return [
        name,
        len(runs),
        len(searched),
        f"{passed} ({100 * passed / max(1, len(runs)):.1f} %)",
        f"{solving:.1f}",
        f"{sum(run.writing for run in searched) / solving:.2f}" if searched else "",
        f"{sum(run.checking for run in searched):.1f}",
        f"{max((run.checking / (10 * run.solving + 2) for run in runs), default=0):.2f}",
        f"{statistics.median(sizes):,.1f}",
        f"{max(sizes):,.0f}",
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=["scholl-1", "otto-20-50", "otto-100", "scholl-2"])
    parser.add_argument("--every", type=int, default=1, help="take every Nth case")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--cpu", action="store_true", help="measure CPU time, for a busy machine")
    arguments = parser.parse_args()
    if "ALB_OPT_DATA" not in os.environ:
        parser.error("set ALB_OPT_DATA; see docs/benchmarks.md")
    folder = Path(os.environ["ALB_OPT_DATA"]) / "benchmarks"
    clock = time.process_time if arguments.cpu else time.perf_counter
    alb_opt.warmup()
    rows, refused = [list(_HEADINGS), ["---", *["--:"] * (len(_HEADINGS) - 1)]], False
    for name in arguments.sets:
        runs = []
        for case in cases(folder, name, sample=False)[:: arguments.every]:
            if run := measure(case, arguments.time_limit, arguments.threads, clock):
                runs.append(run)
                refused |= bool(run.verification.problems)
                if run.by_search or not run.passes:
                    seconds = f"solve {run.solving:.2f} s, with proof {run.writing:.2f} s, check {run.checking:.2f} s"
                    found = run.verification
                    verdict = " ".join((f"{found.status}.", found.verdict, *found.problems, *found.unchecked))
                    print(f"{case.name}: {seconds}, {run.size:,} bytes. {verdict}", file=sys.stderr, flush=True)
        rows.append(list(map(str, summary(name, runs))))
    rows.append(list(_TARGETS))
    print("\n".join(f"| {' | '.join(row)} |" for row in rows))
    return int(refused)


if __name__ == "__main__":
    sys.exit(main())
