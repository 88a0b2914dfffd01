import random
from itertools import pairwise

from alb_opt import read_product
from alb_opt.assembly_plans.checking.certificate import dual_value
from alb_opt.assembly_plans.limits import Limits
from alb_opt.assembly_plans.problem import Graph, SequenceProblem
from alb_opt.assembly_plans.solving.dual import Dual, Prices
from alb_opt.assembly_plans.tables import Tables
from tests.support.random_products import least, random_case


def test_the_dual_is_the_least_charge_of_any_sequence_and_never_above_the_optimum():
    """The solver's dynamic program, the checker's and the definition must agree at any prices."""
    for seed in range(60):
        document, sequences, minimize, limits = random_case(seed)
        product, rng = read_product(document), random.Random(seed)
        problem = SequenceProblem.scale(Graph(product), minimize, Limits.from_dict(limits))
        per_change = 0 if problem.changes is None else rng.choice([0, 1, problem.cost.most // 3])
        prices = Prices((rng.randint(1, 4), *(rng.randint(0, 4) for _ in problem.score_limits)), per_change)
        dual = Dual(Tables(problem))
        solution = dual.solve(prices)

        def charge(operations, part, problem=problem, prices=prices, product=product):
            chain = [product.usable[op].tool for op in operations if product.parts[part] in product.usable[op].output]
            total = prices.weights[0] * problem.cost.total(operations)
            for weight, (_, measure, limit) in zip(prices.weights[1:], problem.score_limits, strict=True):
                total += weight * (measure.total(operations) - limit)
            return total + prices.per_change * (sum(a != b for a, b in pairwise(chain)) - problem.runs + 1)

        index = {operation.id: number for number, operation in enumerate(product.usable)}
        trees = {tuple(sorted(index[name] for name in names)) for names in sequences}
        assert len(trees) == product.plan_count
        assert solution.value == max(min(charge(tree, part) for tree in trees) for part in range(len(product.parts)))
        assert solution.value == charge(solution.tree, solution.part)

        value = solution.value * problem.cost.unit / prices.weights[0]
        assert value == dual_value(product, minimize, Limits.from_dict(limits), dual.certificate(prices, solution.part))
        optimum = least(sequences, minimize, limits)
        assert optimum is None or value <= optimum
