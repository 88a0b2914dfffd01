"""Exhaustive enumeration for two-sided lines and several workers at a station, on the user's own data."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product
from operator import add, le

from alb_opt import Line
from alb_opt.core.exact import common_unit
from alb_opt.core.question import ask
from alb_opt.core.timing import timing
from tests.support.enumeration import machines_held, may_share
from tests.support.random_lines import answerable, random_case


def shared_case(seed, *, kind="1", rules=(), most_tasks=6):
    """A line and the options of `solve`, in one of the two shapes. The kind "W" gives a number of workers."""
    line, options = random_case(seed, kind="2" if kind == "W" else kind, rules=rules, most_tasks=most_tasks)
    rng = random.Random(f"shared {seed} {kind} {sorted(rules)}")
    if rng.random() < 0.6:
        sides = rng.choice([["L", "R", None], ["L", "R"], ["L", None], ["L", "R", None, None]])
        line = Line([replace(task, side=rng.choice(sides)) for task in line.tasks])
        options["layout"] = "two-sided"
    else:
        options["workers_per_station"] = rng.choice([1, 2, 2, 3, 3])
    if kind == "1":
        options["minimize"] = rng.choice(["workers", "stations"])
    elif kind == "W":
        options.update(workers=rng.randint(1, 5), stations=rng.choice([None, None, 1, 2, 3]))
    elif kind == "2":
        options["stations"] = (options["stations"] + 1) // 2
    return line, answerable(options)


class Truth:
    """Every outcome (stations, workers, cycle, moves) of the question. Stations count up to the last in use.

    An outcome's workers leave out the extra ones on long tasks, and the objective has them.
    """

    def __init__(self, line, **options):
        self.line, self.question = line, ask(line, **options)
        times = timing(line, self.question).mean
        self.extra_workers = sum(self.question.extra_workers_by_task(line).values())
        self._unit = common_unit(times.values())
        self._times = {task: int(time / self._unit) for task, time in times.items()}
        self._spans = cache(self._spans)
        self.outcomes = [outcome for outcome in self._outcomes() if self._is_within_limits(*outcome[:2])]

    def objective(self, outcome):
        stations, workers, cycle, _ = outcome
        if self.question.type == "1":
            return stations if self.question.minimize == "stations" else workers + self.extra_workers
        return cycle * (max(stations, self.question.stations[0]) if self.question.type == "E" else 1)

    @property
    def optimum(self):
        return min(map(self.objective, self.outcomes), default=None)

    def within(self, stations=None, workers=None, cycle=None):
        limits = stations, workers, cycle
        return [
            outcome
            for outcome in self.outcomes
            if all(limit is None or value <= limit for value, limit in zip(outcome, limits, strict=False))
        ]

    def _is_within_limits(self, stations, workers):
        most = self.question.stations
        most = most[1] if isinstance(most, tuple) else most
        return stations <= (most or stations) and workers <= (self.question.workers or workers)

    def _outcomes(self):
        tasks, question = self.line.tasks, self.question
        named = max(k for task in tasks for k in (*task.allowed_stations, task.station or 0))
        states = {(frozenset(), 0, 0, (0,) * len(question.equipment)): 0}
        for number in range(1, named + len(tasks) + 1):
            following = {}
            for (done, workers, moves, machines), cycle in states.items():
                for chosen in self._choices(done, number):
                    moved = moves + sum(self.line.by_id[task].station not in (None, number) for task in chosen)
                    if question.max_moves is not None and moved > question.max_moves:
                        continue
                    for (crew, *held), span in self._spans(chosen).items():
                        in_use = tuple(map(add, machines, held))
                        if all(map(le, in_use, question.equipment.values())):
                            state, longest = (done | chosen, workers + crew, moved, in_use), max(cycle, span)
                            following[state] = min(longest, following.get(state, longest))
            states = {state: cycle for state, cycle in following.items() if len(state[0]) < len(tasks)}
            for (done, workers, moves, _), cycle in following.items():
                if len(done) == len(tasks):
                    yield number, workers, Fraction(cycle * self._unit), moves

    def _choices(self, done, number):
        left = [task for task in self.line.tasks if task.id not in done]
        left = [task for task in left if not task.allowed_stations or number in task.allowed_stations]
        for picks in product((False, True), repeat=len(left)):
            tasks = [task for task, picked in zip(left, picks, strict=True) if picked]
            chosen = frozenset(task.id for task in tasks)
            if all(
                done.union(chosen).issuperset(task.predecessors) and chosen.isdisjoint(task.apart) for task in tasks
            ):
                yield chosen

    def _spans(self, chosen):
        """By the crew's size and machines, the shortest time for these tasks: every order, and every worker."""
        two_sided = self.question.layout == "two-sided"
        names = "LR" if two_sided else range(self.question.workers_per_station)
        limit, best = self.question.cycle_time, {}

        def extend(ends, loads):
            span = max(ends.values(), default=0)
            if limit is not None and span * self._unit > limit:
                return
            if len(ends) == len(chosen) and all(map(self._may_be_a_load, loads.values())):
                held = [machines_held(self.line, self.question, load) for load in loads.values()]
                crew = len(loads), *(sum(own[kind] for own in held) for kind in range(len(self.question.equipment)))
                best[crew] = min(span, best.get(crew, span))
            for task in (self.line.by_id[task] for task in chosen.difference(ends)):
                awaited = chosen.intersection(task.predecessors)
                if awaited.issubset(ends):
                    for name in (task.side or names) if two_sided else names[: len(loads) + 1]:
                        load = loads.get(name, [])
                        start = max([0, *(ends[other] for other in awaited), *(ends[other.id] for other in load)])
                        extend({**ends, task.id: start + self._times[task.id]}, {**loads, name: [*load, task]})

        extend({}, {})
        return best

    def _may_be_a_load(self, load):
        return may_share(self.line, load, self.question)
