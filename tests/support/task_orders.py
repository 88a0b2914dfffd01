"""A second exact method, for plain lines too large for enumerating stations: Held, Karp and Shareshian's recursion."""

import random

from alb_opt import Line


def fewest_stations(problem):
    """Over all task orders: for each set of finished tasks, the fewest stations and then the least load in the last."""
    needs = [sum(1 << before for before in earlier) for earlier in problem.precedence.predecessors]
    layer = {0: (1, 0)}
    for _ in range(problem.size):
        following = {}
        for done, (stations, load) in layer.items():
            for task, time in enumerate(problem.least_times):
                if not done >> task & 1 and not needs[task] & ~done:
                    value = (stations, load + time) if load + time <= problem.cycle else (stations + 1, time)
                    following[done | 1 << task] = min(value, following.get(done | 1 << task, value))
        layer = following
    return next(iter(layer.values()))[0]


def medium_line(seed, size=14):
    """A line with its cycle time, of short, middling or mixed tasks; every fourth has times beyond the sum table."""
    rng = random.Random(seed)
    cycle = rng.choice([12, 30, 100]) if seed % 4 else 10**9 + 7
    least, most = rng.choice([(0, 0.4), (0.2, 0.8), (0.25, 0.5), (0, 1), (0.3, 0.7)])
    density = rng.choice([0.12, 0.2, 0.35])
    times = {task: rng.randint(int(least * cycle), int(most * cycle)) for task in range(size)}
    before = {task: [earlier for earlier in range(task) if rng.random() < density] for task in range(size)}
    return Line.from_dicts(times, before, cycle_time=cycle)
