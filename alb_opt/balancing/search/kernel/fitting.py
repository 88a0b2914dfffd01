"""Whether a task fits into a worker's load: the one test that every kernel makes of the rules on a load.

It is plain Python over flat arrays, so the beam for shared stations can run it without Numba.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    Constraints,
    Kinds,
    LabelLimit,
    SameStation,
)

SUPPORTED: Kinds = frozenset({SameStation, CommonLabel, Capacity, LabelLimit, ConflictingPairs, AllowedStations})
"""What the search keeps. A part of a valid load keeps all of these, which lets it take maximal loads only."""

MOST_LABELS = 63
LARGEST_SUM = 2**62

SUM, UNSUITED, LABELS = range(3)
"""The kinds of column. A load adds up its tasks' weights; or gathers, as bits, the labels that do not suit one of its
tasks, which must not be all; or gathers the labels that its tasks bring, and counts them."""


class Column(NamedTuple):
    kind: int
    limit: int
    amounts: Sequence[int]


class LoadRules(NamedTuple):
    """The columns side by side, in the order of their kinds.

    `amounts` has a row for each task, one after another. A table of usage has such a row for each load, and that of
    an empty load is all zeros.
    """

    first_unsuited: int
    first_labels: int
    limits: Any
    amounts: Any


def fits(rules: LoadRules, usage: Any, row: int, task: int) -> bool:
    """Whether the task may join the load that has this row of usage."""
    load, own = row * len(rules.limits), task * len(rules.limits)
    for column in range(rules.first_unsuited):
        if usage[load + column] + rules.amounts[own + column] > rules.limits[column]:
            return False
    for column in range(rules.first_unsuited, rules.first_labels):
        if usage[load + column] | rules.amounts[own + column] == -1:
            return False
    for column in range(rules.first_labels, len(rules.limits)):
        labels, count = usage[load + column] | rules.amounts[own + column], 0
        while labels:
            labels &= labels - 1
            count += 1
        if count > rules.limits[column]:
            return False
    return True


def join(rules: LoadRules, usage: Any, row: int, task: int, new_row: int) -> None:
    """Write the usage of the load with the task in it. The two rows may be the same."""
    columns = len(rules.limits)
    for column in range(columns):
        used, amount = usage[row * columns + column], rules.amounts[task * columns + column]
        usage[new_row * columns + column] = used + amount if column < rules.first_unsuited else used | amount


def columns_of(constraints: Constraints, size: int) -> list[Column]:
    tasks, columns = range(size), []
    for capacity in constraints.of_kind(Capacity):
        columns.append(Column(SUM, capacity.limit, [capacity.weights.get(task, 0) for task in tasks]))
    for common in constraints.of_kind(CommonLabel):
        suited = _as_bits(common.labels)
        columns.append(Column(UNSUITED, 0, [~suited.get(task, -1) for task in tasks]))
    for limit in constraints.of_kind(LabelLimit):
        brought = _as_bits(limit.labels)
        columns.append(Column(LABELS, limit.limit, [brought.get(task, 0) for task in tasks]))
    return columns


def side_by_side(columns: Sequence[Column], array: Callable[[list[int]], Any]) -> LoadRules:
    kinds = [column.kind for column in columns]
    assert kinds == sorted(kinds)
    amounts = [amount for row in zip(*(column.amounts for column in columns), strict=True) for amount in row]
    limits = [column.limit for column in columns]
    return LoadRules(kinds.count(SUM), len(kinds) - kinds.count(LABELS), array(limits), array(amounts))


def fits_in_words(constraints: Constraints) -> bool:
    """Whether each set of labels and each sum of weights fits into a compiled kernel's 64 bits."""
    families = [rule.labels for rule in constraints if isinstance(rule, CommonLabel | LabelLimit)]
    if any(len(frozenset().union(*labels.values())) > MOST_LABELS for labels in families):
        return False
    return all(sum(capacity.weights.values()) < LARGEST_SUM for capacity in constraints.of_kind(Capacity))


def _as_bits(labels: Mapping[int, frozenset[str]]) -> dict[int, int]:
    bit_of = {label: 1 << number for number, label in enumerate(sorted(frozenset().union(*labels.values())))}
    return {task: sum(bit_of[label] for label in own) for task, own in labels.items()}
