"""A product and its limits in integers over indices: what every sequencing method takes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from alb_opt.assembly_plans.limits import Limits
from alb_opt.assembly_plans.product import Product
from alb_opt.core.exact import common_unit

Plan = tuple[int, ...]
"""Operations in the order of firing."""


class Measure(NamedTuple):
    """A value by operation, in whole steps of `unit`."""

    values: tuple[int, ...]
    unit: Fraction
    most: int
    """The largest total of any plan."""

    def total(self, plan: Plan) -> int:
        return sum(self.values[operation] for operation in plan)


class Graph:
    """The usable AND/OR graph. Places are the single parts, then the subassemblies by size, the product last.

    Operations are numbered as in `Product.usable`, so each comes after all that can make its inputs.
    """

    def __init__(self, product: Product) -> None:
        self.product = product
        self.part_count = len(product.parts)
        self.places = (*(frozenset([part]) for part in product.parts), *product.makers)
        self.root = len(self.places) - 1
        place = {subassembly: index for index, subassembly in enumerate(self.places)}
        self.inputs = tuple(tuple(place[piece] for piece in operation.inputs) for operation in product.usable)
        self.outputs = tuple(place[made] for made, makers in product.makers.items() for _ in makers)
        self.makers: list[list[int]] = [[] for _ in self.places]
        for operation, made in enumerate(self.outputs):
            self.makers[made].append(operation)
        tool = {name: index for index, name in enumerate(dict.fromkeys(entry.tool for entry in product.usable))}
        self.tools = tuple(tool[operation.tool] for operation in product.usable)
        self._measures: dict[str, Measure] = {}

    def measure(self, name: str) -> Measure:
        """Time, cost, handling or joining."""
        if name not in self._measures:
            ratios = [getattr(operation, name).as_integer_ratio() for operation in self.product.usable]
            distinct = {ratio: Fraction(*ratio) for ratio in set(ratios)}
            unit = common_unit(distinct.values())
            steps = {ratio: value // unit for ratio, value in distinct.items()}
            values = tuple(steps[ratio] for ratio in ratios)
            self._measures[name] = Measure(values, unit, self.most(values))
        return self._measures[name]

    @cached_property
    def most_steps(self) -> int:
        return self.most((1,) * len(self.outputs))

    def most(self, values: Sequence[int]) -> int:
        """The largest total of any plan."""
        totals = [0] * len(self.places)
        for value, inputs, made in zip(values, self.inputs, self.outputs, strict=True):
            totals[made] = max(totals[made], value + sum(map(totals.__getitem__, inputs)))
        return totals[self.root]

    def tree(self, maker_of: Callable[[int], int]) -> Plan:
        """The plan that makes each subassembly it needs by `maker_of`."""
        operations = [maker_of(self.root)]
        for operation in operations:
            operations.extend(maker_of(place) for place in self.inputs[operation] if place >= self.part_count)
        return tuple(sorted(operations))

    def fires(self, plan: Plan) -> bool:
        """Whether the operations, in this order, lead from the single parts to the product."""
        marking = set(range(self.part_count))
        for operation in plan:
            if not marking.issuperset(self.inputs[operation]):
                return False
            marking.difference_update(self.inputs[operation])
            marking.add(self.outputs[operation])
        return marking == {self.root}


class ScoreLimit(NamedTuple):
    """The limit on handling or on joining."""

    name: str
    measure: Measure
    limit: int


@dataclass(frozen=True)
class SequenceProblem:
    """Limits that no sequence could break are left out. Values are Python integers of any size."""

    graph: Graph
    cost: Measure
    score_limits: tuple[ScoreLimit, ...] = ()
    changes: int | None = None
    """The most tool changes."""

    @classmethod
    def scale(cls, graph: Graph, minimize: str | None, limits: Limits) -> "SequenceProblem":
        """With nothing to minimize, any sequence within the limits is optimal."""
        cost = graph.measure(minimize) if minimize else Measure((0,) * len(graph.outputs), Fraction(1), 0)
        score_limits = []
        for name, limit in limits.in_force.items():
            if name == "tool_changes":
                continue
            measure = graph.measure(name)
            # Every total is a whole number of units, so rounding the limit down excludes no plan.
            whole_limit = limit // measure.unit
            if whole_limit < measure.most:
                score_limits.append(ScoreLimit(name, measure, whole_limit))
        changes = limits.tool_changes
        if changes is not None and (not any(graph.tools) or changes >= graph.most_steps - 1):
            changes = None
        return cls(graph, cost, tuple(score_limits), changes)

    @cached_property
    def tools(self) -> tuple[int, ...]:
        """By operation. Where changes are free, all operations share one tool."""
        return (0,) * len(self.graph.tools) if self.changes is None else self.graph.tools

    @cached_property
    def tool_count(self) -> int:
        return max(self.tools) + 1

    @property
    def measures(self) -> tuple[Measure, ...]:
        """The cost, then each limited score."""
        return (self.cost, *(score_limit.measure for score_limit in self.score_limits))

    @property
    def runs(self) -> int:
        """The most runs, a run being consecutive operations with one tool."""
        return (self.changes or 0) + 1

    def within_score_limits(self, plan: Plan) -> bool:
        return all(measure.total(plan) <= limit for _, measure, limit in self.score_limits)

    def accepts(self, plan: Plan) -> bool:
        return self.graph.fires(plan) and self.within_score_limits(plan) and tool_changes(self.tools, plan) < self.runs


def tool_changes(tools: Sequence[int], plan: Plan) -> int:
    return sum(tools[one] != tools[other] for one, other in pairwise(plan))
