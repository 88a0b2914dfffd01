"""The Lagrangian dual of sequencing: the three limits priced, and what remains solved by dynamic programming.

The outline is that of Yee and Ventura (1999), "A Petri net model to determine optimal assembly sequences with assembly
operation constraints", Journal of Manufacturing Systems 18(3). The dynamic program is our reconstruction.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from alb_opt.assembly_plans.problem import Plan
from alb_opt.assembly_plans.proof import SequenceCertificate
from alb_opt.assembly_plans.tables import MAX_CELLS, Charges, Integers, Tables
from alb_opt.core.exact import ceil_div


class Prices(NamedTuple):
    """Whole numbers, so that every dual value is exact. A multiplier is its price over that of the cost."""

    weights: tuple[int, ...]
    """Of the cost, then of each score limit."""
    per_change: int = 0


class DualSolution(NamedTuple):
    value: int
    """The least charge less the priced limits. Divided by the cost's weight, it is a lower bound."""
    tree: Plan
    part: int
    changes: int
    """Along the chain of operations that hold the part."""


class Dual:
    """Tool changes do not add up over a tree, but those along one part's chain never exceed the sequence's own."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.problem = problem = tables.problem
        graph = problem.graph
        # Any part gives a valid bound, so a large product may try only a few.
        width = max(1, MAX_CELLS // 8 // max(tables.arcs, len(graph.places) * problem.tool_count))
        self.parts = [0]
        if problem.changes is not None:
            self.parts = list(range(0, graph.part_count, ceil_div(graph.part_count, width)))
        names = [graph.product.parts[part] for part in self.parts]
        self._holds = np.array([[name in place for name in names] for place in graph.places])

    def solve(self, prices: Prices, part: int | None = None) -> DualSolution:
        """The cheapest tree at these prices, for the given part or else for the part that makes it dearest."""
        graph, tables = self.problem.graph, self.tables
        charges = tables.charges(*prices)
        by_place, by_operation = tables.cheapest(charges)
        score_limits = zip(prices.weights[1:], self.problem.score_limits, strict=True)
        priced_limits = sum(weight * score_limit.limit for weight, score_limit in score_limits)
        priced_limits += prices.per_change * (self.problem.runs - 1)
        if not prices.per_change:
            # Every part gives the same value. The one with the most changes gives the steepest subgradient.
            tree = graph.tree(lambda place: tables.best_maker(by_operation, place))
            changes = self._changes_by_part(tree)
            part = max(self.parts, key=changes.__getitem__) if part is None else part
            return DualSolution(int(by_place[graph.root]) - priced_limits, tree, part, changes[part])
        parts = self.parts if part is None else [part]
        holds = self._holds[:, [self.parts.index(part) for part in parts]]
        table = tables.along_chains(charges, prices.per_change, by_place, holds)
        totals = table[graph.root].min(axis=0)
        best = int(totals.argmax())
        chain = self._chain(charges, prices.per_change, table[:, :, best], parts[best])
        tree = graph.tree(lambda place: chain[place] if place in chain else tables.best_maker(by_operation, place))
        best_part = parts[best]
        return DualSolution(int(totals[best]) - priced_limits, tree, best_part, self._changes_by_part(tree)[best_part])

    def _chain(self, charges: Charges, per_change: int, table: Integers, part: int) -> dict[int, int]:
        """The maker of each subassembly that holds the part, from the product down."""
        graph, tools = self.problem.graph, self.problem.tools
        chain: dict[int, int] = {}
        place, next_tool = graph.root, None
        while place != part:
            chain[place] = maker = min(
                graph.makers[place],
                key=lambda op: (
                    charges.values[op]
                    + sum(table[piece, tools[op]] for piece in graph.inputs[op])
                    + (per_change if next_tool not in (None, tools[op]) else 0)
                ),
            )
            place = next(piece for piece in graph.inputs[maker] if graph.product.parts[part] in graph.places[piece])
            next_tool = tools[maker]
        return chain

    def _changes_by_part(self, tree: Plan) -> dict[int, int]:
        graph, tools = self.problem.graph, self.problem.tools
        # By place: the changes between it and the product, and the tool of the operation that takes it in.
        above = {graph.root: (0, tools[tree[-1]])}
        for operation in reversed(tree):
            changes, next_tool = above[graph.outputs[operation]]
            for piece in graph.inputs[operation]:
                above[piece] = (changes + (next_tool != tools[operation]), tools[operation])
        return {part: above[part][0] for part in self.parts}

    def certificate(self, prices: Prices, part: int) -> SequenceCertificate:
        """The prices in the user's units. Without a price on the cost, they refute the limits."""
        problem = self.problem
        if prices.weights[0]:
            scale = problem.cost.unit / prices.weights[0]
        else:
            # Only the sign of a refutation counts, so any scale will do.
            scale = Fraction(1, max(*prices.weights, prices.per_change))
        multipliers = {
            name: weight * scale / measure.unit
            for weight, (name, measure, _) in zip(prices.weights[1:], problem.score_limits, strict=True)
        }
        if problem.changes is not None:
            multipliers["tool_changes"] = prices.per_change * scale
        name = problem.graph.product.parts[part] if prices.per_change else None
        return SequenceCertificate(multipliers, name, refutes=not prices.weights[0])
