"""What a certificate says that each load keeps, gathered from the user's own data."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from alb_opt.checking.knapsack import PYTHON_CELL, Allowance
from alb_opt.checking.rules import LOAD_RULES
from alb_opt.core.errors import InputError
from alb_opt.core.exact import common_unit
from alb_opt.core.line import Line
from alb_opt.core.question import Question

MOST_TASKS = 5_000


class LoadTerms:
    """A load fits the cycle time at the times of `model`, and keeps what `keeps` names.

    With ``precedence`` it is convex, with ``every_model`` it fits at all the rows of times, and each other name is
    one of `LOAD_RULES`. The rows and the cycle are in whole units.
    """

    def __init__(
        self,
        line: Line,
        question: Question,
        rows: Mapping[str | None, Mapping[str, int]],
        cycle: int,
        keeps: Collection[str],
        model: str | None,
    ) -> None:
        keepable = ("precedence", "every_model", *LOAD_RULES)
        if unknown := [name for name in keeps if name not in keepable]:
            raise InputError(f"its loads keep {unknown[0]!r}, which is none of {', '.join(keepable)}")
        if question.shape != "straight":
            # On a U-line, for one, a station may hold two tasks without those between them.
            raise InputError("what its loads keep holds on a straight line with one worker at a station only")
        if len(line.tasks) > MOST_TASKS:
            raise InputError(f"it is too large to re-check on a line of more than {MOST_TASKS:,} tasks")
        rules = [load_rule(line, question) for name, load_rule in LOAD_RULES.items() if name in keeps]
        times = list(rows.values()) if "every_model" in keeps else [rows[model]]
        self.capacities: list[tuple[Mapping[str, int], int]] = [(row, cycle) for row in times]
        """Weights by task, and their limit."""
        for weights, limit in (capacity for rule in rules for capacity in rule.capacities):
            unit = common_unit(weights.values())
            self.capacities.append(({task: weight // unit for task, weight in weights.items()}, limit // unit))
        self.apart = [pair for rule in rules for pair in rule.apart]
        self.choices = [rule.choices for rule in rules if rule.choices]
        self.kinds = [kinds for rule in rules for kinds in rule.kinds]
        order = line.workable_order
        self.arcs = [(earlier, task) for task in order for earlier in line.by_id[task].predecessors]
        """Those that count, by the later task's place in a workable order."""
        if "precedence" not in keeps:
            self.arcs = []
        self.blocks = blocks_of(order, self.arcs, [group for rule in rules for group in rule.together])
        """Each task is in one. A load holds all of a block, or none of it."""


def blocks_of(
    order: Sequence[str], arcs: Sequence[tuple[str, str]], groups: Sequence[Sequence[str]]
) -> list[list[str]]:
    """No task stands after its successor, nor after one of its group. Two that hold each other back share a load."""
    if not groups:
        return [[task] for task in order]
    place = {task: number for number, task in enumerate(order)}
    pairs = [pair for group in groups for pair in pairwise(group)]
    links = [(place[one], place[other]) for one, other in (*arcs, *pairs, *(pair[::-1] for pair in pairs))]
    # Two tasks reach each other exactly if they reach the same set, as each set holds its own task.
    blocks: dict[int, list[str]] = {}
    for task, reached in zip(order, closure(len(order), sorted(links, reverse=True), Allowance()), strict=True):
        blocks.setdefault(reached, []).append(task)
    return list(blocks.values())


def closure(size: int, links: Sequence[tuple[int, int]], allowance: Allowance) -> list[int]:
    """For each number, the bitset of itself and all that it reaches. It is quickest with the farthest links first."""
    reached = [1 << number for number in range(size)]
    while True:
        allowance.spend(4 * PYTHON_CELL * len(links))
        before = list(reached)
        for source, target in links:
            reached[source] |= reached[target]
        if reached == before:
            return reached
