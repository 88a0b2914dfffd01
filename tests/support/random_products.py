"""Seeded small products, and every firing sequence of each, worked out from the raw document."""

import random
from fractions import Fraction
from functools import cache
from itertools import pairwise

LIMITS = ("handling", "joining", "tool_changes")


def operation(name, inputs, time=1, tool=None, **values):
    """Parts are single letters, so that "ab c" is a subassembly and a part."""
    return {"id": name, "inputs": [list(piece) for piece in inputs.split()], "time": time, "tool": tool, **values}


def document_of(*operations, **entries):
    parts = sorted({part for entry in operations for piece in entry["inputs"] for part in piece})
    return {"parts": parts, "operations": list(operations), **entries}


def random_document(rng, most_parts=7):
    """A few random trees laid over each other, with joins of three, twin operations, zeros and huge scales."""
    parts = "abcdefghij"[: rng.randint(2, most_parts) if rng.random() < 0.15 else most_parts - rng.randint(0, 1)]
    tools = [None, "x", "y", "z"][rng.randint(0, 1) : rng.choice([2, 3, 4, 4, 4])]
    draw = rng.choice(
        [
            lambda: rng.randint(0, 9),
            lambda: rng.randint(1, 30),
            lambda: rng.randint(0, 2),
            lambda: rng.randint(1, 99) / 10,
            lambda: f"{rng.randint(1, 9)}.{rng.randint(0, 3):020}",
        ]
    )
    operations = []
    for _ in range(rng.randint(2, 6)):
        pieces = list(parts)
        while len(pieces) > 1:
            first = rng.randrange(len(pieces) - 1)
            joined = slice(first, first + rng.choice([2, 2, 2, 3]))
            values = {name: draw() for name in ("time", "cost", "handling", "joining")}
            operations.append(
                operation(f"o{len(operations)}", " ".join(pieces[joined]), tool=rng.choice(tools), **values)
            )
            pieces[joined] = ["".join(pieces[joined])]
    rng.shuffle(operations)
    return document_of(*operations)


def every_sequence(document):
    """Each firing sequence as its ids and its totals."""
    entries = [
        (entry, {frozenset(piece) for piece in entry["inputs"]}, [Fraction(str(entry.get(name, 0))) for name in _SUMS])
        for entry in document["operations"]
    ]

    def extend(marking, fired, sums):
        if len(marking) == 1:
            changes = sum(one["tool"] != other["tool"] for one, other in pairwise(fired))
            yield tuple(entry["id"] for entry in fired), dict(zip(_SUMS, sums, strict=True), tool_changes=changes)
        for entry, inputs, values in entries:
            if inputs <= marking:
                added = [total + value for total, value in zip(sums, values, strict=True)]
                yield from extend(marking - inputs | {frozenset().union(*inputs)}, [*fired, entry], added)

    return dict(extend({frozenset([part]) for part in document["parts"]}, [], [0] * len(_SUMS)))


_SUMS = ("time", "cost", "handling", "joining")


def least(sequences, measure, limits):
    """None if no sequence meets the limits."""
    fitting = (totals for totals in sequences.values() if all(totals[name] <= limits[name] for name in limits))
    return min((totals[measure] for totals in fitting), default=None)


@cache
def random_case(seed):
    """A document, its sequences, what to minimize, and limits on or near the edge of what can be met."""
    rng = random.Random(seed)
    document = random_document(rng)
    sequences = every_sequence(document)
    limits = {}
    for name in rng.sample(LIMITS, rng.randint(1, 3)):
        values = sorted({totals[name] for totals in sequences.values()})
        limits[name] = max(0, rng.choice(values[: len(values) // 2 + 1]) - (rng.random() < 0.12))
    return document, sequences, rng.choice(["time", "cost"]), limits


def options_for(minimize, limits):
    return {"minimize": minimize, **{f"max_{name}": limit for name, limit in limits.items()}}
