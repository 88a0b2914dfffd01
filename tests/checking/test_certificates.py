import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import ceil

import pytest

from alb_opt import InputError, Line, Task
from alb_opt.checking.certificates import CertifiedBound
from alb_opt.core.exact import common_unit
from alb_opt.core.proof import Certificate
from alb_opt.core.question import ask
from alb_opt.core.timing import timing
from tests.support.enumeration import optimum
from tests.support.random_lines import random_case

THREE_SIXES = Line.from_dicts({"a": 6, "b": 6, "c": 6, "d": 1})
ONE_A_STATION = Certificate(2, Fraction(11), {"a": 1, "b": 1, "c": 1})


def certified(line, *certificates, **options):
    question = ask(line, **options)
    bound = CertifiedBound(line, question, timing(line, question))
    for certificate in certificates:
        bound.admit(certificate)
    return bound.value


def holds_by_definition(line, times, certificate):
    """The docstring of Certificate, word for word and by brute force."""
    unit = common_unit(time for row in times.binding.values() for time in row.values())
    time = {task: value / unit for task, value in times.binding[certificate.model].items()}
    cycle, before = certificate.cycle_time // unit, {}
    for task in line.workable_order:
        before[task] = {task}.union(*(before[other] for other in line.by_id[task].predecessors))

    def is_open(task, station):
        head, tail = sum(time[k] for k in before[task]), sum(time[k] for k in time if task in before[k])
        return ceil(head / cycle) <= station <= certificate.stations + 1 - ceil(tail / cycle)

    def worth(station):
        tasks = [task for task in time if not (certificate.windows and cycle) or is_open(task, station)]
        return max(
            sum(certificate.prices[task] for task in load)
            for size in range(len(tasks) + 1)
            for load in combinations(tasks, size)
            if sum(time[task] // certificate.divisor for task in load) <= cycle // certificate.divisor
        )

    return sum(certificate.prices.values()) > sum(map(worth, range(1, certificate.stations + 1)))


def random_certificate(rng, question, times):
    model = rng.choice(list(times.binding))
    row = times.binding[model]
    longest, stations = max(row.values()) or 1, rng.randint(1, 4)
    units = longest // common_unit(time for row in times.binding.values() for time in row.values())
    return Certificate(
        stations,
        rng.choice([question.cycle_time or longest, Fraction(longest * rng.randint(8, 25), 10)]),
        {task: rng.choice([0, 1, ceil(9 * time / longest), ceil(9 * time / longest)]) for task, time in row.items()},
        windows=rng.random() < 0.5,
        divisor=rng.choice([1, 1, max(1, units // 4)]),
        model=model,
    )


@pytest.mark.parametrize("kind", "12E")
@pytest.mark.parametrize("rules", [(), ("every_model",), ("models", "extra_workers"), ("alpha",)])
def test_random_certificates_hold_as_defined_and_never_pass_the_optimum(kind, rules):
    verdicts = set()
    for seed in range(12):
        line, options = random_case(seed, kind=kind, rules=rules, most_tasks=5)
        question, rng = ask(line, **options), random.Random(seed)
        times = timing(line, question)
        bound = CertifiedBound(line, question, times)
        for certificate in (random_certificate(rng, question, times) for _ in range(8)):
            try:
                bound.admit(certificate)
                admitted = True
            except InputError:
                admitted = False
            assert admitted == holds_by_definition(line, times, certificate)
            verdicts.add(admitted)
        best = optimum(line, **options)
        assert best is None or bound.value <= best
    assert verdicts == {True, False}


def test_without_certificates_the_total_time_and_the_longest_task_bound():
    assert certified(THREE_SIXES, cycle_time=11) == 2
    assert certified(THREE_SIXES, stations=2) == 10
    assert certified(THREE_SIXES, stations=4) == 6
    assert certified(THREE_SIXES, stations=(2, 4)) == 20


def test_a_certificate_counts_only_at_its_cycle_time_or_below():
    assert certified(THREE_SIXES, ONE_A_STATION, cycle_time=10) == 3
    assert certified(THREE_SIXES, ONE_A_STATION, cycle_time="11.9") == 3
    assert certified(THREE_SIXES, ONE_A_STATION, cycle_time=12) == 2


def test_a_refuted_cycle_lifts_the_bound_to_the_next_whole_unit():
    tenths = Line.from_dicts({"a": 0.6, "b": 0.6, "c": 0.6, "d": 0.1})
    assert certified(tenths, replace(ONE_A_STATION, cycle_time=Fraction(11, 10)), stations=2) == Fraction(12, 10)


def test_a_certificate_refutes_fewer_stations_but_not_more():
    """No two of the four sixes share a station at 11, so neither three nor two stations will do."""
    line = Line.from_dicts(dict.fromkeys("abcd", 6) | {"e": 1})
    certificate = Certificate(3, Fraction(11), dict.fromkeys("abcd", 1))
    assert certified(line, certificate, stations=(3, 3)) == 36
    assert certified(line, certificate, stations=(3, 4)) == 4 * 7
    five = Line.from_dicts(dict.fromkeys("abcde", 6) | {"f": 1})
    assert certified(five, Certificate(4, Fraction(11), dict.fromkeys("abcde", 1)), stations=3) == 12


def test_windows_bring_precedence_in():
    """In the chain 3, 8, 3 the 8 has a station's work before it and after it, though all of it would fit two."""
    chain = Line.from_dicts({"a": 3, "b": 8, "c": 3}, {"b": ["a"], "c": ["b"]})
    certificate = Certificate(2, Fraction(10), {"b": 1}, windows=True)
    assert certified(chain, certificate, cycle_time=10) == 3
    with pytest.raises(InputError, match="can hold tasks worth 2"):
        certified(chain, replace(certificate, windows=False), cycle_time=10)


def test_a_models_times_prove_nothing_when_only_the_mean_must_fit():
    line = Line([Task(task, model_times={"A": 6, "B": 1}) for task in "abc"])
    certificate = replace(ONE_A_STATION, model="A")
    assert certified(line, certificate, cycle_time=11, every_model=True) == 3
    with pytest.raises(InputError, match="need not fit"):
        certified(line, certificate, cycle_time=11)


@pytest.mark.parametrize(
    "change",
    [
        {"prices": {"a": 1, "b": 1, "c": 1, "d": -1}},
        {"prices": {"a": 1.0, "b": 1, "c": 1}},
        {"prices": {"a": True, "b": 1, "c": 1}},
        {"prices": {"a": 10**400, "b": 10**400, "c": 10**400}},
        {"prices": {"a": 1, "b": 1, "c": 1, "ghost": 100}},
        {"prices": [1, 1, 1]},
        {"prices": {}},
        {"stations": -1},
        {"stations": 2.5},
        {"stations": 10**18, "windows": True},
        {"divisor": 0},
        {"divisor": -1},
        {"cycle_time": Fraction(-1)},
        {"windows": "no"},
        {"model": ["A"]},
    ],
)
def test_a_malformed_certificate_is_refused(change):
    with pytest.raises(InputError):
        certified(THREE_SIXES, replace(ONE_A_STATION, **change), cycle_time=11)
