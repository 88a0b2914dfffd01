"""Each engine on its own, since a warm start settles most small products before the engine is reached."""

import random
from itertools import permutations

import pytest

from alb_opt import read_product
from alb_opt.assembly_plans.incumbent import SequenceIncumbent
from alb_opt.assembly_plans.limits import Limits
from alb_opt.assembly_plans.problem import Graph, SequenceProblem, tool_changes
from alb_opt.assembly_plans.solving import methods
from alb_opt.assembly_plans.solving.marking_search import MarkingSearch
from alb_opt.assembly_plans.solving.model import SequenceModel, StepModel
from alb_opt.assembly_plans.solving.ordering import order_by_tool
from alb_opt.assembly_plans.solving.surrogates import open_runs
from alb_opt.assembly_plans.tables import Tables
from alb_opt.core.budget import Budget
from alb_opt.mip.backends import solve_program
from tests.support.random_products import least, random_case


def scaled_case(seed):
    """The problem, its optimum in integer units, and every sequence as a plan."""
    document, sequences, minimize, limits = random_case(seed)
    product = read_product(document)
    problem = SequenceProblem.scale(Graph(product), minimize, Limits.from_dict(limits))
    optimum = least(sequences, minimize, limits)
    index = {operation.id: number for number, operation in enumerate(product.usable)}
    plans = [tuple(index[name] for name in names) for names in sequences]
    return problem, None if optimum is None else optimum / problem.cost.unit, plans


def random_weights(problem, seed):
    rng = random.Random(seed)
    return (rng.randint(1, 5), *(rng.randint(0, 5) for _ in problem.score_limits))


def assert_settled_at(incumbent, optimum):
    assert incumbent.settled()
    assert (None if incumbent.infeasible else incumbent.cutoff) == optimum


def test_the_search_is_exact_at_any_prices():
    for seed in range(120):
        problem, optimum, _ = scaled_case(seed)
        incumbent = SequenceIncumbent(problem)
        MarkingSearch(Tables(problem), random_weights(problem, seed), incumbent).run(Budget())
        assert_settled_at(incumbent, optimum)


def test_the_search_stays_exact_when_it_is_interrupted_and_its_tables_are_cut_down(monkeypatch):
    monkeypatch.setattr("alb_opt.assembly_plans.tables.MAX_CELLS", 0)
    rng = random.Random(0)
    for seed in range(40):
        problem, optimum, _ = scaled_case(seed)
        incumbent = SequenceIncumbent(problem)
        search = MarkingSearch(Tables(problem), random_weights(problem, seed), incumbent)
        while not incumbent.settled():
            search.run(Budget(stops=(lambda: rng.random() < 0.3,)))
            assert optimum is None or incumbent.bound <= optimum
        assert_settled_at(incumbent, optimum)


@pytest.mark.parametrize(
    ("form", "solver", "count"), [(SequenceModel, "cp-sat", 40), (SequenceModel, "cbc", 8), (StepModel, "cp-sat", 15)]
)
def test_the_models_have_the_true_optimum(form, solver, count):
    for seed in range(count):
        problem, optimum, _ = scaled_case(seed)
        model = form(problem)
        outcome = solve_program(model.program, solver, Budget())
        assert (outcome.status, outcome.objective) == ("infeasible" if optimum is None else "optimal", optimum)
        assert optimum is None or problem.accepts(model.plan(outcome.values))


def test_fixing_keeps_every_sequence_that_is_cheap_enough_as_a_solution():
    fixed = 0
    for seed in range(60):
        problem, optimum, plans = scaled_case(seed)
        if optimum is not None:
            openings = open_runs(Tables(problem), random_weights(problem, seed), int(optimum))
            fixed += len(problem.tools) - len(openings)
            best = [plan for plan in plans if problem.cost.total(plan) == optimum and problem.accepts(plan)]
            for model in (SequenceModel(problem, openings), StepModel(problem)):
                assert all(model.program.accepts(model.program.completed(model.hint(plan))) for plan in best[:5])
    assert fixed > 300


@pytest.mark.parametrize("threads", [1, 2])
def test_auto_goes_on_to_the_model_when_the_search_does_not_finish(monkeypatch, threads):
    monkeypatch.setattr(MarkingSearch, "run", lambda self, budget: None)
    kinds = set()
    for seed in range(12):
        problem, optimum, _ = scaled_case(seed)
        incumbent = SequenceIncumbent(problem)
        methods.auto(Tables(problem), incumbent, Budget(threads=threads))
        assert_settled_at(incumbent, optimum)
        kinds.add(incumbent.proof().kind)
    assert "cp-sat" in kinds


def test_a_tree_is_ordered_with_the_fewest_changes():
    for seed in range(40):
        problem, _, plans = scaled_case(seed)
        graph, tree = problem.graph, plans[-1]
        order = order_by_tool(graph, tree)
        fewest = min(tool_changes(graph.tools, plan) for plan in permutations(tree) if graph.fires(plan))
        assert graph.fires(order)
        assert tool_changes(graph.tools, order) == fewest
