"""The steps of an assembly sequence, as users see them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from alb_opt.assembly_plans.product import MEASURES, Operation, Product, Subassembly
from alb_opt.assembly_plans.proof import stored_number
from alb_opt.core.exact import lossless


@dataclass(frozen=True)
class Step:
    """One operation in its place in a sequence.

    Attributes:
        operation: its id.
        name, tool, time, cost, handling, joining: as in its `Operation`.
        inputs: the parts of each subassembly that it joins.
        after: the operations that make those inputs.
        tool_change: whether the step before it has another tool.

    >>> first = alb_opt.sequence(alb_opt.read_product("example:pen")).steps[0]
    >>> first.tool_change, first.to_dict()["after"]
    (False, [])
    """

    operation: str
    name: str
    inputs: tuple[tuple[str, ...], ...]
    after: tuple[str, ...]
    tool: str | None
    tool_change: bool
    time: Fraction | None
    cost: Fraction | None
    handling: Fraction
    joining: Fraction

    @property
    def joins(self) -> str:
        return " + ".join(piece[0] if len(piece) == 1 else f"({', '.join(piece)})" for piece in self.inputs)

    @property
    def description(self) -> str:
        return (self.name or self.joins) + (f" [{self.tool}]" if self.tool else "")

    def content(self) -> tuple[object, ...]:
        """All that a product's fingerprint settles: neither the name nor the order of inputs and parts."""
        numbers = (getattr(self, name) for name in MEASURES)
        return self.operation, {*map(frozenset, self.inputs)}, {*self.after}, self.tool, self.tool_change, *numbers

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with the numbers exact."""
        numbers = {name: lossless(value) for name in MEASURES if (value := getattr(self, name)) is not None}
        return {**vars(self), "inputs": [list(piece) for piece in self.inputs], "after": list(self.after), **numbers}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Step":
        fields: dict[str, Any] = {
            "operation": str(data["operation"]),
            "inputs": tuple(tuple(map(str, piece)) for piece in data["inputs"]),
            "after": tuple(map(str, data["after"])),
            **{name: stored_number(data[name], f"a step's {name}") for name in MEASURES if data[name] is not None},
        }
        return cls(**{**data, **fields})


def describe_steps(product: Product, operations: Sequence[Operation]) -> tuple[Step, ...]:
    steps: list[Step] = []
    made_by: dict[Subassembly, str] = {}
    for operation in operations:
        steps.append(
            Step(
                operation=operation.id,
                name=operation.name,
                inputs=tuple(product.ordered(piece) for piece in operation.inputs),
                after=tuple(made_by[piece] for piece in operation.inputs if piece in made_by),
                tool=operation.tool,
                tool_change=bool(steps) and steps[-1].tool != operation.tool,
                **{name: getattr(operation, name) for name in MEASURES},
            )
        )
        made_by[operation.output] = operation.id
    return tuple(steps)


def total_steps(steps: Sequence[Step]) -> dict[str, Fraction | None]:
    """A total is None where a step lacks its value."""
    columns = {name: [getattr(step, name) for step in steps] for name in MEASURES}
    columns["tool_changes"] = [step.tool_change for step in steps]
    return {name: None if None in values else sum(values, Fraction(0)) for name, values in columns.items()}
