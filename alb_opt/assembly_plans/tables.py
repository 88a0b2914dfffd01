"""Dynamic programs over a product's subassemblies, exact in integers and vectorised over each size of subassembly.

A place is a subassembly, as in the product's net. A run is a stretch of consecutive operations with one tool. Every
input is smaller than what it goes into, so taking the sizes in rising order finds each input's value ready.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from alb_opt.assembly_plans.problem import SequenceProblem

Integers = NDArray[Any]
"""int64 where that cannot overflow, else Python integers."""
Indices = NDArray[np.intp]

MAX_CELLS = 8_000_000


class Level(NamedTuple):
    """The operations that make the subassemblies of one size, grouped by what they make and then by tool."""

    operations: Indices
    inputs: Indices
    """The input places of all the operations, one operation after another."""
    input_tools: Indices
    """For each of those, its operation's tool."""
    input_starts: Indices
    """Where each operation's inputs start, for `reduceat`."""
    group_starts: Indices
    """Where each group starts among the operations. A group makes one place with one tool."""
    group_places: Indices
    group_tools: Indices
    place_starts: Indices
    """Where each place's groups start."""
    places: slice


class Charges(NamedTuple):
    """A charge by operation. `infinity` is above every plan's total, and stands for "cannot be made"."""

    values: Integers
    infinity: int


class Tables:
    def __init__(self, problem: SequenceProblem) -> None:
        self.problem = problem
        self.graph = graph = problem.graph
        self.tools = np.array(problem.tools)
        self.arcs = sum(map(len, graph.inputs))
        order = sorted(range(len(graph.outputs)), key=lambda op: (graph.outputs[op], problem.tools[op]))
        self.levels = [
            self._level([*same]) for _, same in groupby(order, key=lambda op: len(graph.places[graph.outputs[op]]))
        ]
        self._columns = problem.measures
        self._values = [
            np.array(column.values, np.int64 if column.most < 2**62 else object) for column in self._columns
        ]

    def _level(self, operations: list[int]) -> Level:
        arity = np.array([len(self.graph.inputs[op]) for op in operations])
        places, tools = np.array([self.graph.outputs[op] for op in operations]), self.tools[operations]
        starts = np.flatnonzero(np.diff(places * self.problem.tool_count + tools, prepend=-1))
        return Level(
            operations=np.array(operations),
            inputs=np.array([place for op in operations for place in self.graph.inputs[op]]),
            input_tools=np.repeat(tools, arity),
            input_starts=np.cumsum(arity) - arity,
            group_starts=starts,
            group_places=places[starts],
            group_tools=tools[starts],
            place_starts=np.flatnonzero(np.diff(places[starts], prepend=-1)),
            places=slice(places[0], places[-1] + 1),
        )

    def charges(self, weights: Sequence[int], per_change: int = 0) -> Charges:
        """Each operation's weighted sum of the cost and the limited scores. `per_change` only sizes the infinity."""
        parts = self.graph.part_count
        dearest_plan = sum(weight * column.most for weight, column in zip(weights, self._columns, strict=True))
        infinity = dearest_plan + per_change * parts + 1
        # A table adds up at most one infinity for each part, and its own charge.
        kind = np.int64 if max(infinity * (parts + 2), *weights) < 2**62 else object
        values = np.zeros(len(self.tools), kind)
        for weight, column in zip(weights, self._values, strict=True):
            if weight:
                values += weight * column.astype(kind)
        return Charges(values, infinity)

    def cheapest(self, charges: Charges) -> tuple[Integers, Integers]:
        """The least charge of making each place, and of making it by each operation."""
        by_place = self.at_start(charges)
        by_operation = np.empty_like(charges.values)
        for level in self.levels:
            totals = charges.values[level.operations] + np.add.reduceat(by_place[level.inputs], level.input_starts)
            by_operation[level.operations] = totals
            by_place[level.places] = np.minimum.reduceat(totals, level.group_starts[level.place_starts])
        return by_place, by_operation

    def at_start(self, charges: Charges, *shape: int) -> Integers:
        """A table by place in which the single parts are free, and nothing else is made yet."""
        table = np.full((len(self.graph.places), *shape), charges.infinity, charges.values.dtype)
        table[: self.graph.part_count] = 0
        return table

    def best_maker(self, by_operation: Integers, place: int) -> int:
        makers = self.graph.makers[place]
        return makers[0] + int(by_operation[makers[0] : makers[-1] + 1].argmin())

    def along_chains(self, charges: Charges, per_change: int, by_place: Integers, holds: NDArray[np.bool_]) -> Integers:
        """By place, last tool and part: the least charge with the changes along that part's chain of operations.

        `holds` says by place which of the parts it has. A place without the part pays for no change.
        """
        table = self.at_start(charges, self.problem.tool_count, holds.shape[1])
        for level in self.levels:
            totals = np.add.reduceat(table[level.inputs, level.input_tools], level.input_starts)
            totals += charges.values[level.operations, None]
            table[level.group_places, level.group_tools] = np.minimum.reduceat(totals, level.group_starts)
            made = table[level.places]
            # The next operation on the chain either keeps the last tool, or takes the cheapest and pays for a change.
            handed_on = np.minimum(made, made.min(axis=1, keepdims=True) + per_change)
            table[level.places] = np.where(holds[level.places, None], handed_on, by_place[level.places, None, None])
        return table

    def within_runs(self, charges: Charges) -> Integers:
        """By place, tool and r: a lower bound on making the place in r + 1 runs, the last of them with that tool.

        Every chain of operations keeps to the runs, but each may choose their tools for itself. A real sequence has
        one tool a run for all its chains, so it is among those counted. A table that would be too large gives way to
        the bound without tools.
        """
        shape = (len(self.graph.places), self.problem.tool_count, self.problem.runs)
        if max(shape[0] * shape[1], self.arcs) * shape[2] > MAX_CELLS or self.problem.changes is None:
            return np.broadcast_to(self.cheapest(charges)[0][:, None, None], shape)
        table = self.at_start(charges, *shape[1:])
        for level in self.levels:
            totals = np.add.reduceat(table[level.inputs, level.input_tools], level.input_starts)
            totals += charges.values[level.operations, None]
            least = np.minimum.reduceat(totals, level.group_starts)
            table[level.group_places, level.group_tools] = np.minimum(least, charges.infinity)
            made = table[level.places]
            # A place that is ready a run earlier, whatever its last tool, is ready in this run too.
            made[:, :, 1:] = np.minimum(made[:, :, 1:], made[:, :, :-1].min(axis=1, keepdims=True))
        return table

    def through(self, charges: Charges, *, by_run: bool = True) -> Integers:
        """By operation and run: a lower bound on the plans that fire it in that run.

        It is the operation's charge, plus the least for its inputs (inside), plus the least for the rest of a tree
        around its output (outside). Without `by_run`, only the last run is given, which bounds the others too.
        """
        inside = self.within_runs(charges)[:, :, 0 if by_run else -1 :]
        by_place, by_operation = self.cheapest(charges)
        outside = np.full_like(by_place, charges.infinity)
        outside[self.graph.root] = 0
        outputs = np.array(self.graph.outputs)
        bounds = np.empty((len(outputs), inside.shape[2]), charges.values.dtype)
        for level in reversed(self.levels):
            around = outside[outputs[level.operations]]
            below = np.add.reduceat(inside[level.inputs, level.input_tools], level.input_starts)
            bounds[level.operations] = below + (around + charges.values[level.operations])[:, None]
            arity = np.diff(level.input_starts, append=len(level.inputs))
            totals = np.repeat(around + by_operation[level.operations], arity)
            np.minimum.at(outside, level.inputs, totals - by_place[level.inputs])
        return bounds
