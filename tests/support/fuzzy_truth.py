"""Random lines with estimated times, and the truth about them by exhaustive enumeration."""

import random
import statistics
from fractions import Fraction

from alb_opt import Line, Task, read
from alb_opt.core.question import ask
from alb_opt.core.timing import timing
from alb_opt.formats.examples import example_path
from alb_opt.fuzzy_times.problem import FuzzyProblem
from tests.support.enumeration import balances
from tests.support.random_lines import random_case

RULE_SETS = [
    (),
    (),
    ("zone",),
    ("group",),
    ("apart",),
    ("allowed_stations",),
    ("max_moves",),
    ("models",),
    ("every_model",),
    ("extra_workers",),
    ("zone", "group", "apart"),
]


def fuzzy_case(seed, most_tasks=6):
    """A line and the options of `fuzzy`. Seeds go through the rules in turn; some cycles are too short for α = 1."""
    rules = RULE_SETS[seed % len(RULE_SETS)]
    line, options = random_case(seed, rules=("alpha", *rules), most_tasks=most_tasks)
    del options["alpha"]
    options["cycle_time"] *= Fraction(random.Random(seed).choice([8, 9, 10, 10, 12]), 10)
    return line, options


def ranged_line(seed, size, density=0.1):
    """A plain line whose longest times are up to half above the shortest, which are 5 to 40."""
    rng = random.Random(seed)
    lows = [rng.randint(5, 40) for _ in range(size)]
    return Line(
        Task(
            task, None, [k for k in range(task) if rng.random() < density], min=low, max=low + rng.randint(0, low // 2)
        )
        for task, low in enumerate(lows)
    )


def problem_of(line, **options):
    return FuzzyProblem.of(line, ask(line, alpha=0, **options))


def true_figures(line, stations, **options):
    """For every balance on so many stations, its figure under each ranking, as Fractions."""
    workers = timing(line, ask(line, alpha=0, **options)).workers
    low, high = (timing(line, ask(line, **options | {"alpha": end, "extra_workers": False})) for end in (0, 1))
    cycle, known = Fraction(options["cycle_time"]), {}

    def load(tasks, times):
        return sum((times[task] / workers[task] for task in tasks), Fraction(0))

    def own(tasks):
        if tasks not in known:
            ends = [(load(tasks, low.binding[model]), load(tasks, high.binding[model])) for model in low.binding]
            alpha = min(Fraction(1) if top <= cycle else (cycle - bottom) / (top - bottom) for bottom, top in ends)
            known[tasks] = alpha, (1 - alpha) * load(tasks, low.mean) + alpha * load(tasks, high.mean)
        return known[tasks]

    figures = {}
    for balance in balances(line, stations, alpha=0, **options):
        levels, loads = zip(*map(own, balance), strict=True)
        figures[balance] = {
            "efficiency": sum(loads) / (stations * cycle),
            "mean": sum(levels) / stations,
            "variance": statistics.variance(levels) if stations > 1 else 0,
            "worst": min(levels),
        }
    return figures


def true_level(line, stations, **options):
    """The largest α that so many stations hold."""
    return max(figures["worst"] for figures in true_figures(line, stations, **options).values())


def kalender():
    return read(example_path("kalender"))


def ids(*stations):
    return [[str(task) for task in tasks] for tasks in stations]


PAPERS_PICK = ids([1, 2, 3, 5], [4, *range(6, 19)], [19, 20], [21, 22, 23, 24])
