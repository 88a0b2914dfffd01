"""Generating a product's AND/OR graph from its liaisons and their precedence rules.

Liaisons and their precedences are as in De Fazio and Whitney (1987), "Simplified generation of all mechanical assembly
sequences", IEEE Journal on Robotics and Automation 3(6), 640-658.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from operator import or_
from typing import Any, NamedTuple

from alb_opt.assembly_plans.product import MAX_OPERATIONS, MEASURES, OBJECTIVES, Operation, check_parts, check_unique
from alb_opt.core.errors import InputError
from alb_opt.core.exact import common_unit
from alb_opt.core.phrases import listed
from alb_opt.core.precedence import members

MAX_LIAISONS = 2_000
MAX_RULES = 5_000
MAX_SUBASSEMBLIES = 30_000
MAX_TRIALS = 2_000_000
"""Joins looked at, including those that a rule forbids."""
_RULES_PER_TRIAL = 32

Joins = dict[int, list[tuple[int, int]]]
"""By subassembly, the pairs that make it. A subassembly is a bitset of parts here."""


@dataclass(frozen=True)
class Liaison:
    """A joint between two parts."""

    id: str
    parts: tuple[str, ...]
    time: Fraction | None = None
    cost: Fraction | None = None
    handling: Fraction = Fraction(0)
    joining: Fraction = Fraction(0)
    tool: str | None = None


class Rule(NamedTuple):
    """No subassembly may hold all the liaisons of `then` unless it holds all those of `first`."""

    first: tuple[str, ...]
    then: tuple[str, ...]


def generate_operations(
    parts: Sequence[str], liaisons: Sequence[Liaison], rules: Sequence[Rule]
) -> tuple[Operation, ...]:
    """Every join of two connected subassemblies that the rules allow and that some plan uses.

    Subassemblies grow from the single parts, so one that cannot be built is never looked at.
    """
    check_parts(parts)
    _check(parts, liaisons, rules)
    index = {part: position for position, part in enumerate(parts)}
    ends = {liaison.id: _union(1 << index[part] for part in liaison.parts) for liaison in liaisons}
    neighbours = [_union(pair for pair in ends.values() if pair >> part & 1) for part in range(len(parts))]
    _check_connected(parts, neighbours)
    spans = {(_union(ends[name] for name in rule.first), _union(ends[name] for name in rule.then)) for rule in rules}
    joins = _grow(neighbours, spans)
    if (1 << len(parts)) - 1 not in joins:
        largest = max(joins, key=int.bit_count)
        raise InputError(
            "the product cannot be reached: the rules contradict each other, and the largest subassembly that they "
            f"allow is {{{listed([parts[part] for part in members(largest)])}}}"
        )
    return _operations(parts, liaisons, _used(joins))


def _union(bitsets: Iterable[int]) -> int:
    return reduce(or_, bitsets, 0)


def _check(parts: Sequence[str], liaisons: Sequence[Liaison], rules: Sequence[Rule]) -> None:
    for entries, kind, most in ((liaisons, "liaisons", MAX_LIAISONS), (rules, "rules", MAX_RULES)):
        if len(entries) > most:
            raise InputError(f"the product has {len(entries):,} {kind}; the limit is {most:,}")
    check_unique((liaison.id for liaison in liaisons), "liaison")
    for liaison in liaisons:
        if len(liaison.parts) != 2 or len(set(liaison.parts)) != 2:
            raise InputError(f"liaison {liaison.id!r} must join exactly two different parts")
        if unknown := [part for part in liaison.parts if part not in parts]:
            raise InputError(f"liaison {liaison.id!r} joins the unknown part {unknown[0]!r}")
    known = {liaison.id for liaison in liaisons}
    for number, rule in enumerate(rules, 1):
        if not rule.first or not rule.then:
            raise InputError(f"rule {number} needs a liaison in both 'first' and 'then'")
        if unknown := [name for name in (*rule.first, *rule.then) if name not in known]:
            raise InputError(f"rule {number} names the unknown liaison {unknown[0]!r}")


def _check_connected(parts: Sequence[str], neighbours: Sequence[int]) -> None:
    reached, before = 1, 0
    while reached != before:
        reached, before = reached | _union(neighbours[part] for part in members(reached)), reached
    if loose := [part for position, part in enumerate(parts) if not reached >> position & 1]:
        raise InputError(f"the product cannot be reached: no liaisons connect {listed(loose)} to {parts[0]}")


def _grow(neighbours: Sequence[int], spans: set[tuple[int, int]]) -> Joins:
    """Join each subassembly to every earlier one that touches it and shares no part with it."""
    found = [1 << part for part in range(len(neighbours))]
    joins: Joins = {single: [] for single in found}
    holders = [0] * len(neighbours)  # By part, a bitset over `found`.
    forbidden: set[int] = set()
    trials = operations = 0
    for position, piece in enumerate(found):
        own = list(members(piece))
        touched = _union(neighbours[part] for part in own) & ~piece
        partners = _union(holders[part] for part in members(touched)) & ~_union(holders[part] for part in own)
        trials += partners.bit_count()
        for partner in members(partners):
            made = piece | found[partner]
            if made in forbidden:
                continue
            if made not in joins:
                trials += len(spans) // _RULES_PER_TRIAL
                if any(made & then == then and made & first != first for first, then in spans):
                    forbidden.add(made)
                    continue
                joins[made] = []
                found.append(made)
            joins[made].append((piece, found[partner]))
            operations += 1
        _check_growth(len(found), operations, trials)
        for part in own:
            holders[part] |= 1 << position
    return joins


def _check_growth(subassemblies: int, operations: int, trials: int) -> None:
    for count, most, kind in (
        (subassemblies, MAX_SUBASSEMBLIES, "subassemblies"),
        (operations, MAX_OPERATIONS, "operations"),
        (trials, MAX_TRIALS, "joins to try against the rules"),
    ):
        if count > most:
            raise InputError(
                f"the liaisons give more than {most:,} {kind}, which is the limit for generation; add rules, treat "
                "a module or a set of fasteners as one part, or list the operations yourself"
            )


def _used(joins: Joins) -> Joins:
    largest_first = sorted(joins, key=lambda made: (made.bit_count(), made), reverse=True)
    wanted = {largest_first[0]}
    for made in largest_first:
        if made in wanted:
            wanted.update(piece for pair in joins[made] for piece in pair)
    return {made: sorted(joins[made]) for made in reversed(largest_first) if made in wanted}


def _operations(parts: Sequence[str], liaisons: Sequence[Liaison], joins: Joins) -> tuple[Operation, ...]:
    at_part = [
        _union(1 << number for number, liaison in enumerate(liaisons) if part in liaison.parts) for part in parts
    ]
    touching = {piece: _union(at_part[part] for part in members(piece)) for piece in joins}
    named = {piece: frozenset(parts[part] for part in members(piece)) for piece in joins}
    traits = cache(_Combiner(liaisons).traits)
    pairs = (pair for makers in joins.values() for pair in makers)
    return tuple(
        Operation(f"op{number}", (named[one], named[other]), **traits(touching[one] & touching[other]))
        for number, (one, other) in enumerate(pairs, 1)
    )


class _Combiner:
    """Works on whole numbers, since a dense product needs millions of sums and comparisons."""

    def __init__(self, liaisons: Sequence[Liaison]) -> None:
        self._liaisons = liaisons
        self._steps: dict[str, list[int]] = {}
        self._units: dict[str, Fraction] = {}
        self._lacking: dict[str, int] = {}
        for measure in MEASURES:
            values = [getattr(liaison, measure) for liaison in liaisons]
            self._units[measure] = unit = common_unit(value for value in values if value)
            self._steps[measure] = [(value or 0) // unit for value in values]
            self._lacking[measure] = _union(1 << number for number, value in enumerate(values) if value is None)
        self._value = cache(lambda measure, steps: steps * self._units[measure])

    def traits(self, made: int) -> dict[str, Any]:
        """Time and cost add up, and scores take the largest. The tool is the longest liaison's, the first of equals."""
        numbers = list(members(made))
        traits: dict[str, Any] = {
            "name": " + ".join([self._liaisons[number].id for number in numbers]),
            "tool": self._liaisons[max(numbers, key=self._steps["time"].__getitem__)].tool,
        }
        for measure, steps in self._steps.items():
            if not made & self._lacking[measure]:
                values = map(steps.__getitem__, numbers)
                traits[measure] = self._value(measure, sum(values) if measure in OBJECTIVES else max(values))
        return traits
