"""Speed under rules, on made-up lines with 3 models, 4 zones and a group for every ten tasks.

python benchmarks/benchmark_rules.py [--tasks 100 1000] [--lines 10] [--time-limit 10] [--threads 2] [--type 1]
"""

import argparse
import random
import statistics

import alb_opt
from alb_opt import Line, Result, Task
from alb_opt.balancing.methods import warmup

MODELS = {"basic": 5, "comfort": 3, "sport": 2}
ZONES = ("left", "right", "front", "under")
CYCLE_TIME = 1000
TASKS_PER_STATION = (3, 5, 8)


def ruled_line(size: int, seed: int) -> Line:
    """Seeds take turns at 3, 5 and 8 tasks a station, and at sparse and dense precedences. A balance always exists."""
    rng = random.Random(f"{size} {seed}")
    mean = CYCLE_TIME / TASKS_PER_STATION[seed % 3]
    reach = (30, 10)[seed % 2]
    times, zones, groups = [], [], {}
    for index in range(size):
        base = min(rng.gammavariate(3, mean / 3), 0.75 * CYCLE_TIME)
        times.append({model: round(base * rng.uniform(0.75, 1.25)) * (rng.random() > 0.1) for model in MODELS})
        # Work comes in runs on one side of the product.
        zones.append(zones[-1] if index and rng.random() < 0.6 else rng.choice(ZONES))
    for first in range(0, size - 9, 10):
        # A group is neighbours in a workable order, so it traps no other task.
        start = first + rng.randrange(8)
        members = range(start, start + rng.choice([2, 2, 3]))
        for member in members:
            groups[member], zones[member] = f"G{first // 10 + 1}", zones[start]
            times[member] = {model: min(time, CYCLE_TIME // len(members)) for model, time in times[member].items()}
    tasks = []
    for index in range(size):
        earlier = range(max(0, index - reach), index)
        zoned = rng.random() < 0.7
        near = [ZONES[ZONES.index(zones[index]) - 1]] if zoned and rng.random() < 0.4 else []
        tasks.append(
            Task(
                index + 1,
                predecessors=[before + 1 for before in rng.sample(earlier, min(len(earlier), rng.randint(1, 2)))],
                model_times=times[index],
                zone=zones[index] if zoned else None,
                near_zones=near,
                group=groups.get(index),
            )
        )
    return Line(tasks, cycle_time=CYCLE_TIME, demands=MODELS, name=f"ruled_{size}_{seed}")


def run(line: Line, arguments: argparse.Namespace, every_model: bool) -> Result:
    options = {"every_model": every_model, "time_limit": arguments.time_limit, "threads": arguments.threads}
    if arguments.type == "2":
        options["stations"] = len(alb_opt.solve(line, method="rpw", every_model=every_model).stations)
    return alb_opt.solve(line, method=arguments.method, **options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--tasks", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--lines", type=int, default=6, help="seeds for each size; each is solved both ways")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--type", choices=["1", "2"], default="1")
    arguments = parser.parse_args()
    if arguments.method == "auto":
        warmup()
    for size in arguments.tasks:
        print("\n| line | fit | first balance, s | warm start | best | bound | found by | s |\n" + "|---" * 8 + "|")
        results = []
        for seed in range(arguments.lines):
            line = ruled_line(size, seed)
            for every_model in (False, True):
                results.append(run(line, arguments, every_model))
                print(f"| {line.name} | {'every model' if every_model else 'mean'} | {row(results[-1])} |", flush=True)
        solved = [result for result in results if result.objective is not None]
        proved = sum(result.status == "optimal" for result in solved)
        print(f"\n{size} tasks: {len(solved)} of {len(results)} have a balance, {proved} are proved", end="")
        if arguments.type == "1":
            print(f", {sum(one.objective - one.lower_bound <= 1 for one in solved)} are within one station", end="")
        print(f"; the mean gap is {statistics.fmean(result.gap for result in solved):.1%}" if solved else "")


def row(result: Result) -> str:
    balances = [step for step in result.history if step.objective is not None]
    if not balances:
        return f"none | | | {result.lower_bound} | | {result.seconds:.1f}"
    warm = min((step.objective for step in balances if step.source == "heuristics"), default="")
    finder = next(step.source for step in balances if step.objective == result.objective)
    figures = (f"{balances[0].seconds:.2f}", warm, result.objective, result.lower_bound, finder)
    return " | ".join(map(str, (*figures, f"{result.seconds:.1f}")))


if __name__ == "__main__":
    main()
