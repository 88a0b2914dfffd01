"""Yee and Ventura's procedure: a dynamic program for the dual, subgradient steps, and the best sequence seen.

Yee and Ventura (1999), "A Petri net model to determine optimal assembly sequences with assembly operation
constraints", Journal of Manufacturing Systems 18(3).
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import islice

import numpy as np

from alb_opt.assembly_plans.incumbent import SequenceIncumbent
from alb_opt.assembly_plans.problem import Plan, tool_changes
from alb_opt.assembly_plans.solving.dual import Dual, Prices
from alb_opt.assembly_plans.solving.ordering import order_by_tool
from alb_opt.assembly_plans.solving.tool_orders import ToolOrders
from alb_opt.assembly_plans.tables import Tables
from alb_opt.balancing.bounds.subgradient import Vector, ascend
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div

MAX_STEPS = 400
_STEPS_PER_PART = 30
_SMALLEST_STEP = 1e-3
_PATIENCE = 4
_NEAR_BEST_TREES = 200
_ORDERING_WIDTH = 4


class Lagrangian:
    """The subgradient steps measure the cost and each limit against its largest total, so that units do not matter.

    Their `multipliers` are floats on that scale. Each is rounded to whole `Prices` before the dual is solved: any
    prices from 0 up give a valid bound, so the rounding costs no soundness.
    """

    def __init__(self, tables: Tables, incumbent: SequenceIncumbent, seed: int = 0) -> None:
        self._tables, self._incumbent, self._problem = tables, incumbent, tables.problem
        self._dual = Dual(tables)
        self._tool_orders = ToolOrders(tables, seed)
        self._offered: set[Plan] = set()
        self._plan_over_tool_limit: Plan | None = None
        problem = self._problem
        self._limits = [score_limit.limit for score_limit in problem.score_limits]
        self._scales = [score_limit.measure.most for score_limit in problem.score_limits]
        if problem.changes is not None:
            self._limits.append(problem.changes)
            self._scales.append(problem.runs + 2)
        self._cost_scale = max(1, problem.cost.most)
        # The cost's whole price: a power of ten that leaves every limit's price some five digits.
        self._precision = 10 ** len(str(10**5 * max(self._scales, default=1) // self._cost_scale))
        self._best: Fraction | None = None
        self._best_multipliers = np.zeros(len(self._scales))
        self.prices = self._prices(self._best_multipliers)
        """Those of the best bound so far."""

    def start(self, budget: Budget) -> None:
        """The cheapest plan, whatever the budget; then each limit alone, which may refute it or give a sequence."""
        self._evaluate(self._best_multipliers)
        for alone in np.eye(len(self._scales), dtype=int).tolist():
            if self._incumbent.settled() or budget.spent:
                return
            self._try_refuting(self._as_prices(0, alone), None)

    def ascend(self, budget: Budget, steps: int = MAX_STEPS) -> None:
        """Subgradient steps on the dual of whichever part gives the most."""
        for _ in islice(self._steps(None, 1.0, budget), steps):
            pass

    def ascend_each_part(self, budget: Budget) -> None:
        """The best of the parts' duals is not concave, so `ascend` may stop below the peak of another part."""
        if self._problem.changes is not None:
            for part in self._dual.parts:
                for _ in islice(self._steps(part, 0.5, budget), _STEPS_PER_PART):
                    pass
            self.ascend(budget, MAX_STEPS // 4)

    def try_near_best_trees(self, budget: Budget) -> None:
        """The dual's own trees tend to lie on either side of a limit, so try the best through each cheap operation."""
        tables, budget = self._tables, budget.part(until=self._incumbent.settled)
        if budget.spent:
            return
        charges = tables.charges(self.prices.weights)
        for operation in np.argsort(tables.through(charges, by_run=False)[:, 0], kind="stable")[:_NEAR_BEST_TREES]:
            if budget.spent:
                return
            # A rebate above any plan's total makes the cheapest tree one that holds this operation.
            forcing = charges.values.copy()
            forcing[operation] -= charges.infinity
            _, by_operation = tables.cheapest(charges._replace(values=forcing))
            self._offer(tables.graph.tree(partial(tables.best_maker, by_operation)), self.prices)

    def try_tool_orders(self, budget: Budget) -> None:
        """Go on with the local search over tool orders, raising the price of any score limit that its plans break."""
        incumbent, multipliers = self._incumbent, self._best_multipliers.copy()
        budget = budget.part(until=incumbent.settled)
        best, stalled = (math.inf, incumbent.cutoff), 0
        while self._plan_over_tool_limit and stalled < 3 * self._problem.runs and not budget.spent:
            charges = self._tables.charges(self._prices(multipliers).weights)
            misplaced, plan = self._tool_orders.improve(charges, self._plan_over_tool_limit)
            incumbent.offer(plan, "lagrangian")
            for index, (_, measure, limit) in enumerate(self._problem.score_limits):
                if measure.total(plan) > limit:
                    multipliers[index] = min(1.15 * multipliers[index] + 0.01, 100)
                else:
                    multipliers[index] *= 0.9
            reached = (misplaced, incumbent.cutoff)
            if reached < best:
                best, stalled = reached, 0
            else:
                stalled += 1

    def _steps(self, part: int | None, step_size: float, budget: Budget) -> Iterator[None]:
        """From the best multipliers so far. Overshooting can end an ascent, so a finer one follows each."""
        budget = budget.part(until=self._incumbent.settled)
        multipliers = self._best_multipliers
        while self._scales and step_size > _SMALLEST_STEP and not budget.spent:
            evaluate = partial(self._evaluate, part=part)
            for point in islice(
                ascend(evaluate, multipliers, self._target, step_size=step_size, patience=_PATIENCE), 30
            ):
                multipliers = point.multipliers
                if budget.spent:
                    return
                yield
            step_size /= 4

    def _target(self) -> float:
        """What Polyak's steps aim at: the best sequence's cost or, with none, a value that refutes the limits."""
        incumbent = self._incumbent
        return incumbent.cutoff / self._cost_scale + (0.25 if incumbent.plan is None else 0)

    def _prices(self, multipliers: Vector) -> Prices:
        whole = self._precision * self._cost_scale
        prices = [
            int(Fraction(multiplier) * whole / scale)
            for multiplier, scale in zip(multipliers, self._scales, strict=True)
        ]
        return self._as_prices(self._precision, prices)

    def _as_prices(self, of_cost: int, of_limits: list[int]) -> Prices:
        count = len(self._problem.score_limits)
        return Prices((of_cost, *of_limits[:count]), sum(of_limits[count:]))

    def _evaluate(self, multipliers: Vector, part: int | None = None) -> tuple[float, Vector]:
        """The dual's value and a subgradient. On the way, the incumbent gets the bound and the dual's tree."""
        prices = self._prices(multipliers)
        solution = self._dual.solve(prices, part)
        value = Fraction(solution.value, self._precision)
        self._incumbent.dual_values.append(float(value * self._problem.cost.unit))
        if self._best is None or value > self._best:
            self._best, self._best_multipliers, self.prices = value, multipliers, prices
        bound = ceil_div(solution.value, self._precision)
        if bound > self._problem.cost.most:
            # No plan costs so much, so none meets the limits. The same prices without the cost's certify that.
            self._try_refuting(prices._replace(weights=(0, *prices.weights[1:])), solution.part)
        else:
            self._incumbent.raise_bound(bound, "certificate", self._dual.certificate(prices, solution.part))
            self._offer(solution.tree, prices)
        used = [
            *(score_limit.measure.total(solution.tree) for score_limit in self._problem.score_limits),
            solution.changes,
        ]
        excess = [(use - limit) / scale for use, limit, scale in zip(used, self._limits, self._scales, strict=False)]
        return float(value / self._cost_scale), np.array(excess)

    def _try_refuting(self, prices: Prices, part: int | None) -> None:
        """With no price on the cost, a plan within the limits has a value of at most 0. So more refutes them."""
        solution = self._dual.solve(prices, part)
        if solution.value > 0:
            certificate = self._dual.certificate(prices, solution.part)
            self._incumbent.raise_bound(self._problem.cost.most + 1, "certificate", certificate)
        else:
            self._offer(solution.tree, prices)

    def _offer(self, tree: Plan, prices: Prices) -> None:
        """The tree in a good order. If that changes tools too often, a plan for a shorter order of tools."""
        if tree in self._offered:
            return
        self._offered.add(tree)
        problem = self._problem
        plan = tree if problem.changes is None else order_by_tool(problem.graph, tree, _ORDERING_WIDTH)
        if tool_changes(problem.tools, plan) >= problem.runs:
            self._plan_over_tool_limit = plan
            _, plan = self._tool_orders.improve(self._tables.charges(prices.weights), plan)
        self._incumbent.offer(plan, "lagrangian")
