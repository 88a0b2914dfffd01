"""A product as an AND/OR graph: its parts, and every operation that may join subassemblies of them.

Homem de Mello and Sanderson (1990), "AND/OR graph representation of assembly plans", IEEE Transactions on Robotics and
Automation 6(2), 188-199.
"""

import hashlib
import json
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from operator import attrgetter

from alb_opt.assembly_plans.limits import Limits
from alb_opt.core.errors import InputError
from alb_opt.core.exact import as_written, check_common_denominator
from alb_opt.core.phrases import listed

MAX_PARTS = 500
MAX_OPERATIONS = 200_000
MAX_TOOLS = 200
OBJECTIVES = ("time", "cost")
MEASURES = (*OBJECTIVES, "handling", "joining")

Subassembly = frozenset[str]


@dataclass(frozen=True, slots=True)
class Operation:
    """One way to join two or more subassemblies into one: an AND-arc of the product's AND/OR graph.

    Attributes:
        id: unique in the product.
        name: for people; may be empty.
        inputs: the disjoint sets of parts that it joins.
        output: all their parts together.
        time, cost: None where the file gives none.
        handling, joining: difficulty scores from 0 up.
        tool: operations without one count as sharing one.

    >>> join = {"id": "fit", "inputs": [["cap"], ["body"]], "time": 3}
    >>> (operation,) = alb_opt.read_product({"parts": ["cap", "body"], "operations": [join]}).operations
    >>> sorted(operation.output), operation.tool
    (['body', 'cap'], None)
    """

    id: str
    inputs: tuple[Subassembly, ...]
    time: Fraction | None = None
    cost: Fraction | None = None
    handling: Fraction = Fraction(0)
    joining: Fraction = Fraction(0)
    tool: str | None = None
    name: str = ""

    @property
    def output(self) -> Subassembly:
        return frozenset().union(*self.inputs)


@dataclass(frozen=True, repr=False)
class Product:
    """A product as an AND/OR graph. `read_product` builds and validates one.

    Attributes:
        parts: the names of the single parts.
        operations: every way of joining subassemblies, listed in the file or generated from its liaisons.
        by_id: the operations by id.
        limits: those of its file. They hold wherever a call sets none of its own.
        plan_count: the number of assembly trees. One tree may be carried out in several orders.
        name: for people; may be empty.
        notes: what was left out, and why.
        files: the absolute path of the file that it was read from, which `save` never replaces.
        liaisons: the JSON of the liaisons and rules that generated its operations, or None if those were listed.
        fingerprint: a digest of the parts and operations, which ties a result to this product.

    >>> alb_opt.read_product("example:pen").plan_count
    10
    """

    parts: tuple[str, ...]
    operations: tuple[Operation, ...]
    limits: Limits = field(default_factory=Limits)
    name: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    files: tuple[str, ...] = field(default=(), compare=False)
    makers: Mapping[Subassembly, Sequence[Operation]] = field(init=False, compare=False)
    """Each subassembly that some plan builds, smallest first, with the operations that can build it."""
    liaisons: Mapping[str, object] | None = field(default=None, init=False, compare=False)

    def __post_init__(self) -> None:
        check_parts(self.parts)
        _check_operations(self.operations, frozenset(self.parts))
        vars(self)["makers"] = self._usable_makers()
        if len(self.usable) < len(self.operations):
            unused = sorted(self.by_id.keys() - {operation.id for operation in self.usable})
            note = f"no plan can use {listed(unused)}: an input cannot be built, or the result leads nowhere"
            vars(self)["notes"] = tuple(dict.fromkeys((*self.notes, note)))

    @property
    def whole(self) -> Subassembly:
        return frozenset(self.parts)

    @cached_property
    def by_id(self) -> Mapping[str, Operation]:
        return {operation.id: operation for operation in self.operations}

    @cached_property
    def usable(self) -> tuple[Operation, ...]:
        """The operations that some plan uses, in the order of `makers`."""
        return tuple(operation for makers in self.makers.values() for operation in makers)

    @cached_property
    def plan_count(self) -> int:
        """The number of assembly trees. One tree may be carried out in several orders."""
        plans: dict[Subassembly, int] = {}
        for made, makers in self.makers.items():
            plans[made] = sum(math.prod(plans.get(piece, 1) for piece in maker.inputs) for maker in makers)
        return plans[self.whole]

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the parts and operations. Their order, their names and the file's limits do not change it."""
        parts = sorted(self.parts)
        bit = {part: 1 << index for index, part in enumerate(parts)}
        pieces = {piece for operation in self.operations for piece in operation.inputs}
        mask = {piece: sum(bit[part] for part in piece) for piece in pieces}
        rows = [
            (
                op.id,
                sorted(mask[piece] for piece in op.inputs),
                f"{op.time} {op.cost} {op.handling} {op.joining}",
                op.tool,
            )
            for op in self.operations
        ]
        return hashlib.sha256(json.dumps([parts, sorted(rows)]).encode()).hexdigest()

    def check_objective(self, minimize: str) -> None:
        """Raise an InputError unless every usable operation has the time, or the cost, that is to be minimized."""
        if minimize not in OBJECTIVES:
            raise InputError(f"what to minimize must be 'time' or 'cost', not {minimize!r}")
        for operation in self.usable:
            if getattr(operation, minimize) is None:
                other = "cost" if minimize == "time" else "time"
                advice = f"; give it one, or minimize {other}" if getattr(operation, other) is not None else ""
                name = f" ({operation.name})" if operation.name else ""
                raise InputError(f"operation {operation.id!r}{name} has no {minimize}{advice}")

    def ordered(self, subassembly: Subassembly) -> tuple[str, ...]:
        """Its parts, in the order of the product's."""
        return tuple(part for part in self.parts if part in subassembly)

    def label(self, subassembly: Subassembly) -> str:
        return f"{{{listed(self.ordered(subassembly))}}}"

    def __repr__(self) -> str:
        return f"<Product {self.name!r}: {len(self.parts)} parts, {len(self.operations)} operations>"

    def _usable_makers(self) -> dict[Subassembly, list[Operation]]:
        makers: dict[Subassembly, list[Operation]] = {}
        for operation in self.operations:
            makers.setdefault(operation.output, []).append(operation)
        buildable: dict[Subassembly, list[Operation]] = {frozenset([part]): [] for part in self.parts}
        for made in sorted(makers, key=len):
            if ready := [maker for maker in makers[made] if all(piece in buildable for piece in maker.inputs)]:
                buildable[made] = ready
        if self.whole not in buildable:
            raise self._unreachable(makers, buildable.keys())
        wanted = {self.whole}
        for made in reversed(buildable):
            if made in wanted:
                wanted.update(piece for maker in buildable[made] for piece in maker.inputs)
        return {made: ready for made, ready in buildable.items() if ready and made in wanted}

    def _unreachable(
        self, makers: Mapping[Subassembly, list[Operation]], buildable: Iterable[Subassembly]
    ) -> InputError:
        if self.whole not in makers:
            largest = max(makers, key=len)
            return InputError(
                f"the product cannot be reached: no operation makes it whole; operation {makers[largest][0].id!r} "
                f"comes closest and leaves out {self.label(self.whole - largest)}"
            )
        built, missing = set(buildable), self.whole
        while missing in makers:
            blocked = makers[missing][0]
            missing = next(piece for piece in blocked.inputs if piece not in built)
        return InputError(
            f"the product cannot be reached: operation {blocked.id!r} needs {self.label(missing)}, "
            "which no operation makes"
        )


def product_as_solved(product: Product, fingerprint: str) -> Product:
    """The product that a stored result speaks of. Up to release 1.1.0, float noise was taken for data."""
    if fingerprint == product.fingerprint:
        return product
    operations = (
        replace(operation, **{name: as_written(getattr(operation, name)) for name in MEASURES})
        for operation in product.operations
    )
    noisy = replace(product, operations=tuple(operations), limits=Limits(**as_written(vars(product.limits))))
    return noisy if fingerprint == noisy.fingerprint else product


def check_unique(names: Iterable[str], kind: str) -> None:
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{kind} {twice[0]!r} is listed twice")


def check_parts(parts: Sequence[str]) -> None:
    if len(parts) < 2:
        raise InputError("a product needs at least two parts")
    if len(parts) > MAX_PARTS:
        raise InputError(f"the product has {len(parts):,} parts; the limit is {MAX_PARTS}")
    check_unique(parts, "part")


def _check_operations(operations: Sequence[Operation], parts: Subassembly) -> None:
    if not operations:
        raise InputError("the product has no operations")
    if len(operations) > MAX_OPERATIONS:
        raise InputError(f"the product has {len(operations):,} operations; the limit is {MAX_OPERATIONS:,}")
    if len({operation.tool for operation in operations}) > MAX_TOOLS:
        raise InputError(f"the product uses more than {MAX_TOOLS} tools, which is the limit")
    check_unique((operation.id for operation in operations), "operation")
    for operation in operations:
        if fault := _fault(operation, parts):
            raise InputError(f"operation {operation.id!r} {fault}")
    check_common_denominator(chain.from_iterable(map(attrgetter(*MEASURES), operations)), "the operations' values")


def _fault(operation: Operation, parts: Subassembly) -> str | None:
    output = operation.output
    if len(operation.inputs) < 2:
        return "must join at least two inputs"
    if not all(operation.inputs):
        return "has an empty input"
    if not output <= parts:
        return f"uses the unknown part {min(output - parts)!r}"
    if len(output) < sum(map(len, operation.inputs)):
        shared = min(part for part in output if sum(part in piece for piece in operation.inputs) > 1)
        return f"has part {shared!r} in more than one input; inputs must be disjoint"
    for measure in MEASURES:
        if (value := getattr(operation, measure)) is not None and value.numerator < 0:
            return f"has a negative {measure}"
    return None
