"""A local search over the order in which tools are taken up. For each order, the best plan is a dynamic program."""

import random
from collections import Counter
from itertools import groupby

import numpy as np

from alb_opt.assembly_plans.problem import Plan
from alb_opt.assembly_plans.tables import Charges, Integers, Tables

_CELLS_PER_ROUND = 400_000
_MOST_CANDIDATES = 16


class ToolOrders:
    """An order gives each run a tool. An operation that falls in another tool's run is charged `infinity`.

    So orders compare first by how many operations they have no run for, and then by their charge.
    """

    def __init__(self, tables: Tables, seed: int) -> None:
        self._tables, self._problem = tables, tables.problem
        self._random = random.Random(seed)
        self._candidates = min(_MOST_CANDIDATES, max(4, _CELLS_PER_ROUND // (tables.arcs * self._problem.runs)))
        self._order: list[int] = []

    def improve(self, charges: Charges, pattern: Plan) -> tuple[int, Plan]:
        """One round: the best of the order so far, its neighbours, and two orders fitted from `pattern`.

        Returns how many operations the best order has no run for, and its plan.
        """
        own = [self._problem.tools[operation] for operation in pattern]
        orders = [self._fitted(own), self._fitted(self._busiest_chain(pattern))]
        self._order = self._order or orders[0]
        # Neighbours come first and so win ties, which lets the search drift.
        orders = [*(self._neighbour() for _ in range(self._candidates - len(orders))), self._order, *orders]
        table = self._by_run(charges, np.array(orders))
        best = int(table[self._problem.graph.root, :, -1].argmin())
        self._order = orders[best]
        misplaced = int(table[-1, best, -1]) // charges.infinity
        return misplaced, self._plan(charges, table[:, best])

    def _busiest_chain(self, plan: Plan) -> list[int]:
        """The tools along the chain that changes most, after some runs in which its other inputs can be made."""
        problem = self._problem
        chains: dict[int, list[int]] = {}
        for operation in plan:
            tool = problem.tools[operation]
            before = (chains.get(piece, []) for piece in problem.graph.inputs[operation])
            chains[problem.graph.outputs[operation]] = max(
                (chain if chain[-1:] == [tool] else [*chain, tool] for chain in before), key=len
            )
        chain = chains[problem.graph.root]
        lead_in = min(problem.runs - len(chain), self._random.randint(0, 3 * problem.tool_count))
        return [(chain[0] - step) % problem.tool_count for step in range(lead_in, 0, -1)] + chain

    def _fitted(self, tools: list[int]) -> list[int]:
        """An order of as many runs as are allowed. Surplus runs go at random, mostly those of a repeated tool."""
        rng, runs = self._random, self._problem.runs
        tools = [tool for tool, _ in groupby(tools)]
        while len(tools) > runs:
            counts = Counter(tools)
            del tools[rng.choices(range(len(tools)), [10 if counts[tool] > 1 else 1 for tool in tools])[0]]
            tools = [tool for tool, _ in groupby(tools)]
        while len(tools) < runs:
            tools.insert(rng.randint(0, len(tools)), rng.randrange(self._problem.tool_count))
        return tools

    def _neighbour(self) -> list[int]:
        """One run struck out, and another put in, as a rule nearby."""
        rng, order = self._random, self._order.copy()
        position = rng.randrange(len(order))
        del order[position]
        position = rng.choice([position, position + 1, max(0, position - 1), rng.randint(0, len(order))])
        order.insert(position, rng.randrange(self._problem.tool_count))
        return self._fitted(order)

    def _by_run(self, charges: Charges, orders: Integers) -> Integers:
        """By place, order and run: the least charge of having the place by the end of that run."""
        tables = self._tables
        table = tables.at_start(charges, *orders.shape)
        wrong_tool = np.arange(self._problem.tool_count)[:, None, None] != orders
        misplaced = wrong_tool.astype(table.dtype) * charges.infinity
        for level in tables.levels:
            totals = np.add.reduceat(table[level.inputs], level.input_starts)
            totals += charges.values[level.operations, None, None]
            by_group = np.minimum.reduceat(totals, level.group_starts) + misplaced[level.group_tools]
            by_place = np.minimum.reduceat(by_group, level.place_starts)
            table[level.places] = np.minimum.accumulate(by_place, axis=2)
        return table

    def _plan(self, charges: Charges, table: Integers) -> Plan:
        graph, tools = self._problem.graph, self._problem.tools
        fired, wanted = [], [(graph.root, len(self._order) - 1)]
        for place, latest in wanted:
            run = int(table[place, : latest + 1].argmin())
            _, operation = min(
                (
                    charges.values[op]
                    + sum(table[piece, run] for piece in graph.inputs[op])
                    + (0 if tools[op] == self._order[run] else charges.infinity),
                    op,
                )
                for op in graph.makers[place]
            )
            fired.append((run, operation))
            wanted.extend((piece, run) for piece in graph.inputs[operation] if piece >= graph.part_count)
        return tuple(operation for _, operation in sorted(fired))
