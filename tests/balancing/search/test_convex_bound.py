"""The compiled pricing and the checker's, each against a list of all loads; and the bound against the optimum."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.convex_bound import convex_bounds
from alb_opt.balancing.search.nets import Pruning
from alb_opt.checking.certificates import CertifiedBound
from alb_opt.checking.convex import dearest_load
from alb_opt.checking.knapsack import Allowance
from alb_opt.checking.load_terms import LoadTerms
from alb_opt.checking.rules import LOAD_RULES, LoadRule
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Capacity, Constraints, LabelLimit, Wording
from alb_opt.core.errors import InputError
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.proof import Certificate
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing
from tests.support.enumeration import optimum
from tests.support.fuzzy_truth import problem_of
from tests.support.random_lines import LIMITS, RULES, SEARCHABLE, random_case

KEEPABLE = ("precedence", "every_model", "zone", "group", "apart")
# Packed freely, the long tasks pair off with the short ones. In a chain of long, long, short, short they cannot.
CHAIN = Line.from_dicts(dict(zip("abcd", (6, 6, 4, 4), strict=True)), {"b": ["a"], "c": ["b"], "d": ["c"]})
CHAIN_PROOF = Certificate(2, Fraction(10), {"a": 2, "b": 1, "c": 1, "d": 1}, keeps=("precedence",))


def whole_rows(line, question, unit):
    binding = timing(line, question).binding
    return {model: {task: time // unit for task, time in row.items()} for model, row in binding.items()}


def listed_loads(line, rows, cycle, keeps):
    """The definition in the docs, by brute force."""
    before = {task.id: {task.id, *task.predecessors} for task in line.tasks}
    for task in line.tasks if "group" in keeps else ():
        before[task.id] |= {other.id for other in line.tasks if task.group and other.group == task.group}
    for _ in line.tasks:
        before = {task: set().union(*map(before.get, earlier)) for task, earlier in before.items()}
    for size in range(len(line.tasks) + 1):
        for tasks in combinations(line.tasks, size):
            ids, groups = {task.id for task in tasks}, {task.group for task in tasks} - {None}
            zones = [set(task.zones) for task in tasks if task.zone]
            holds = {
                "precedence": all(other in ids for last in ids for other in before[last] if before[other] & ids),
                "zone": not zones or set.intersection(*zones),
                "group": all(task.id in ids for task in line.tasks if task.group in groups),
                "apart": not any(ids & set(task.apart) for task in tasks),
            }
            fits = all(sum(row[task] for task in ids) <= cycle for row in rows)
            if fits and all(holds.get(name, True) for name in keeps):
                yield ids


def compiled_dearest(problem, prices):
    """None if a group cannot exist, as its merged task then keeps no rule."""
    context = SearchContext(Incumbent(problem), Budget(), Pruning())
    if not context.every_task_can_stand():
        return None
    merged = np.bincount(context.merged.merged_into, [prices[task] for task in problem.ids]).astype(np.int64)
    relaxation = context.relaxation
    priced = relaxation.loads(problem.cycle).price(merged[relaxation.tasks.indices], 0, 10**6, Budget())
    assert priced.is_complete
    return priced.best.max()


def test_both_pricings_find_the_dearest_load_whatever_it_keeps():
    for seed in range(200):
        rng = random.Random(seed)
        line, options = random_case(seed, rules=rng.sample(SEARCHABLE, seed % 5))
        question = ask(line, **options)
        problem = scale(line, question)
        rows, model = whole_rows(line, question, problem.unit), problem.row_models[0]
        prices = {task.id: rng.choice([0, 1, rng.randint(0, 50)]) for task in line.tasks}
        for keeps in (rng.sample(KEEPABLE, rng.randint(0, 3)), KEEPABLE):
            times = rows.values() if "every_model" in keeps else [rows[model]]
            true = max(sum(map(prices.get, load)) for load in listed_loads(line, times, problem.cycle, keeps))
            terms = LoadTerms(line, question, rows, problem.cycle, keeps, model)
            assert dearest_load(terms, prices, Allowance()) == true
            assert dearest_load(terms, prices, Allowance(), floor=true - 1) == true or not true
        assert compiled_dearest(problem, prices) in (true, None)


def test_both_pricings_keep_capacities_and_limits_on_labels(monkeypatch):
    wording = Wording("scratch", "scratches", lambda parts: [])
    for seed in range(80):
        rng = random.Random(seed)
        line, options = random_case(seed)
        question = ask(line, **options)
        problem = scale(line, question)
        ids, rows = problem.ids, whole_rows(line, question, problem.unit)
        weights = {task: Fraction(rng.randint(1, 6), 2) for task in ids}
        labels = {task: frozenset(rng.sample("abcd", rng.randint(0, 2))) for task in ids}
        kinds = [{task for task in ids if label in labels[task]} for label in "abcd"]
        rule = LoadRule(capacities=[(weights, Fraction(14, 3))], kinds=[(kinds, 2)])
        monkeypatch.setitem(LOAD_RULES, "scratch", lambda *_, rule=rule: rule)
        prices = {task: rng.randint(0, 20) for task in ids}
        true = max(
            sum(map(prices.get, load))
            for load in listed_loads(line, rows.values(), problem.cycle, KEEPABLE)
            if sum(map(weights.get, load)) <= Fraction(14, 3) and len(set().union(*map(labels.get, load))) <= 2
        )
        terms = LoadTerms(line, question, rows, problem.cycle, ["precedence", "scratch"], None)
        assert dearest_load(terms, prices, Allowance()) == true
        constraints = [
            Capacity.scaled(dict(enumerate(weights.values())), Fraction(14, 3), wording=wording),
            LabelLimit(dict(enumerate(labels.values())), 2, wording=wording),
        ]
        assert compiled_dearest(replace(problem, constraints=Constraints(constraints)), prices) == true


def certified(line, options):
    """The bound by convex loads alone, once the checker has agreed to it."""
    question = ask(line, **options)
    problem = scale(line, question)
    incumbent = Incumbent(problem)
    convex_bounds(problem, incumbent, Budget(60))
    checked = CertifiedBound(line, question, timing(line, question))
    for certificate in incumbent.proof().certificates:
        checked.admit(certificate)
    assert checked.value == problem.in_user_units(incumbent.bound)
    return checked.value, bool(incumbent.proof().certificates)


@pytest.mark.parametrize("kind", "12E")
def test_the_bound_never_passes_the_optimum_under_any_rule(kind):
    raised, names = 0, RULES + LIMITS
    for seed in range(4 * len(names)):
        rules = [names[seed // 4], *random.Random(seed).sample(names, 2)][: seed % 4]
        line, options = random_case(seed, kind=kind, rules=set(rules), most_tasks=7)
        if (best := optimum(line, **options)) is not None:
            bound, has_certificate = certified(line, options)
            assert bound <= best
            raised += has_certificate
    assert raised >= 5


def test_times_beyond_64_bits_are_rounded_down():
    tiny = Fraction(1, 10**25)
    times = {"a": 6 + tiny, "b": 6 + tiny, "c": 4 - tiny, "d": 4 - tiny}
    assert certified(Line(replace(task, time=times[task.id]) for task in CHAIN.tasks), {"cycle_time": 10})[0] == 3
    assert certified(Line(Task(task, time) for task, time in times.items()), {"cycle_time": 10})[0] == 2


def admitted(certificate, line=CHAIN):
    question = ask(line, cycle_time=10)
    bound = CertifiedBound(line, question, timing(line, question))
    bound.admit(certificate)
    return bound.value


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"keeps": ()}, "can hold tasks worth 6"),
        ({"keeps": ("zone",)}, "can hold tasks worth 6"),
        ({"stations": 3}, "can hold tasks worth 6"),
        ({"keeps": ("magic",)}, "which is none of precedence"),
        ({"keeps": "precedence"}, "a list of names"),
        ({"windows": True}, "neither windows nor a divisor"),
        ({"prices": {"a": 2**50}}, "too large to re-check"),
    ],
)
def test_a_certificate_holds_only_for_the_loads_that_it_names(change, message):
    assert admitted(CHAIN_PROOF) == 3
    with pytest.raises(InputError, match=message):
        admitted(replace(CHAIN_PROOF, **change))


def test_a_convex_certificate_is_refused_on_a_u_line():
    question = replace(ask(CHAIN, cycle_time=10), layout="u")
    with pytest.raises(InputError, match="straight line"):
        LoadTerms(CHAIN, question, whole_rows(CHAIN, question, 1), 10, ["precedence"], None)


def test_only_a_certificate_that_keeps_something_has_the_field():
    assert "keeps" not in replace(CHAIN_PROOF, keeps=()).to_dict()
    assert Certificate.from_dict(CHAIN_PROOF.to_dict()) == CHAIN_PROOF


def test_bound_sees_that_zones_keep_short_tasks_from_sharing():
    line = Line(Task(number, 1, zone=f"z{number % 4}") for number in range(8))
    found = alb_opt.bound(line, cycle_time=10)
    assert (found.bounds["column generation"], found.bounds["convex loads"]) == (1, 4)
    assert alb_opt.verify(line, found.to_dict()).certified_bound == 4


def test_the_time_for_checking_a_certificate_counts_as_spent():
    budget = Budget(60)
    problem = scale(CHAIN, ask(CHAIN, cycle_time=10))
    convex_bounds(problem, Incumbent(problem), budget)
    assert budget.clock.owed > 0
    budget.clock.owed = 60
    assert budget.spent and budget.clock.elapsed() < 60


@pytest.mark.parametrize("cycle_time", ["0.5", 2, 10**15])
def test_a_line_without_any_time_is_certified_at_the_cycle_time_asked_for(cycle_time):
    line = Line([Task("a", 0, zone="L"), Task("b", 0, zone="R")])
    assert alb_opt.bound(line, cycle_time=cycle_time).lower_bound == 2


def test_a_fuzzy_level_without_any_time_is_certified_at_the_cycle_time_asked_for():
    line = Line([Task("a", min=0, max=3, zone="L"), Task("b", min=0, max=6, zone="R")])
    problem = problem_of(line, cycle_time=10).at(Fraction(0))
    incumbent = Incumbent(problem)
    convex_bounds(problem, incumbent, Budget(60))
    assert [certificate.cycle_time for certificate in incumbent.proof().certificates] == [10]
