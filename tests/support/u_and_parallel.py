"""Exhaustive enumeration of U-lines and of parallel stations, from their definitions and on the user's own data."""

import random
from fractions import Fraction
from functools import cache

from alb_opt.core.question import ask
from alb_opt.core.timing import timing
from tests.support.enumeration import machines_held, may_share
from tests.support.random_lines import LIMITS, RULES, answerable, random_case


def shaped_case(seed, shape, most_tasks=6, rules=None):
    """A line and its options, of any problem type. Every third has no rule, and the others a mix."""
    rng = random.Random(f"{seed} {shape}")
    if rules is None:
        rules = rng.sample(RULES + LIMITS, rng.randint(1, 4)) if seed % 3 else ()
    kind = rng.choice("11122E")
    line, options = random_case(seed, kind=kind, rules=rules, most_tasks=most_tasks)
    if "max_moves" in rules and rng.random() < 0.6:
        options["fewest_moves"] = True
    if shape == "u":
        return line, options | {"layout": "u"}
    options["parallel"] = rng.choice([1, 2, 2, 2, 3, 3])
    if kind == "1":
        options["cycle_time"] *= Fraction(rng.choice([4, 5, 7, 10]), 10)
        options["minimize"] = rng.choice(["workers", "workers", "stations"])
    elif kind == "2" and rng.random() < 0.75:
        options["workers"] = rng.randint(1, 7)
        options["stations"] = rng.choice([None, options["stations"]])
    options = answerable(options)
    if options.get("minimize") == "workers" and ask(line, **options).extra_workers_by_task(line):
        options["minimize"] = "stations"  # The workers could not be counted, which is refused.
    return line, options


def best_values(line, **options):
    """The least (objective, extra copies, moves), in that order of importance, or None if no balance exists."""
    question = ask(line, **options)
    ranked = []
    for (stations, workers, moves), cycle in _finished_lines(line, question):
        count = stations if question.counted == "stations" else workers
        if question.type == "1":
            objective = Fraction(count)
        elif count <= question.station_range[1]:
            objective = cycle * max(count, question.station_range[0]) if question.type == "E" else cycle
        else:
            continue
        ranked.append((objective, workers - stations, moves))
    return min(ranked, default=None)


def _finished_lines(line, question):
    """Each (stations, workers, moves) that some balance has, with the shortest cycle time of such a balance."""
    everything = frozenset(line.by_id)
    numbers = [number for task in line.tasks for number in (*task.allowed_stations, task.station or 0)]
    most = len(line.tasks) + max(numbers)
    if question.workers is not None and question.stations is not None:
        most = min(most, question.stations)

    loads = _load_lister(line, question)
    states = {(frozenset(), 0, 0, tuple(question.equipment.values())): Fraction(0)}
    for number in range(1, most + 1):
        reached = {}
        for (done, workers, moves, machines), cycle in states.items():
            for load, tasks, time in loads(done):
                if not load and number > max(numbers):
                    continue
                if any(task.allowed_stations and number not in task.allowed_stations for task in tasks):
                    continue
                moved = moves + sum(task.station not in (None, number) for task in tasks)
                if question.max_moves is not None and moved > question.max_moves:
                    continue
                for copies in range(1, (question.parallel or 1) + 1 if load else 2):
                    left = _machines_left(line, question, machines, tasks, copies)
                    if min(left, default=0) >= 0 and time <= copies * (question.cycle_time or time):
                        key, longest = (done | load, workers + copies, moved, left), max(cycle, time / copies)
                        reached[key] = min(longest, reached.get(key, longest))
        states = {key: cycle for key, cycle in reached.items() if key[0] != everything}
        for (done, workers, moves, _), cycle in reached.items():
            if done == everything:
                yield (number, workers, moves), cycle


def _machines_left(line, question, machines, tasks, copies):
    used = machines_held(line, question, tasks)
    return tuple(count - copies * held for count, held in zip(machines, used, strict=True))


def _load_lister(line, question):
    rows = list(timing(line, question).binding.values())
    everything = frozenset(line.by_id)
    successors = {task: {other.id for other in line.tasks if task in other.predecessors} for task in everything}

    @cache
    def loads(done):
        """Every set of tasks that can be placed one by one after `done`, and may share a station."""
        found, waiting = {frozenset()}, [frozenset()]
        while waiting:
            load = waiting.pop()
            placed = done | load
            for task in everything - placed:
                enters = placed.issuperset(line.by_id[task].predecessors)
                leaves = question.layout == "u" and placed >= successors[task]
                if (enters or leaves) and load | {task} not in found:
                    found.add(load | {task})
                    waiting.append(load | {task})
        listed = [(load, [line.by_id[task] for task in load]) for load in found]
        return [
            (load, tasks, max(sum((row[task] for task in load), Fraction(0)) for row in rows))
            for load, tasks in listed
            if may_share(line, tasks, question)
        ]

    return loads
