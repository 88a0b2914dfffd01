"""Merging each group, and every task that the precedences trap inside it, into one task."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Assignment, Problem, Rules

Choice = TypeVar("Choice")


@dataclass(frozen=True)
class Merged:
    """A problem without groups that has the same balances as the original.

    Where a group cannot exist, its merged task shows it: too long, no zone or station left, or apart from itself.
    """

    problem: Problem
    merged_into: tuple[int, ...]

    def expand(self, assignment: Sequence[int]) -> Assignment:
        """A balance of the merged problem as one of the original."""
        return tuple(assignment[block] for block in self.merged_into)

    def shrink(self, assignment: Sequence[int]) -> Assignment:
        """A valid balance of the original as one of the merged problem."""
        stations = dict(zip(self.merged_into, assignment, strict=True))
        return tuple(stations[block] for block in range(self.problem.size))


def merge_groups(problem: Problem) -> Merged:
    if not problem.rules.groups:
        return Merged(problem, tuple(range(problem.size)))
    blocks = _blocks(problem)
    block_of = {task: number for number, block in enumerate(blocks) for task in block}
    rules = problem.rules

    def summed(rows: Sequence[Sequence[int]]) -> tuple[tuple[int, ...], ...]:
        return tuple(tuple(sum(row[task] for task in block) for block in blocks) for row in rows)

    homes: dict[int, tuple[int, ...]] = {}
    for task, stations in rules.homes.items():
        homes[block_of[task]] = homes.get(block_of[task], ()) + stations
    predecessors = [
        sorted({block_of[before] for task in block for before in problem.precedence.predecessors[task]} - {number})
        for number, block in enumerate(blocks)
    ]
    merged = replace(
        problem,
        ids=tuple("+".join(problem.ids[task] for task in block) for block in blocks),
        rows=summed(problem.rows),
        model_rows=summed(problem.model_rows),
        precedence=Precedence(predecessors),
        rules=Rules(
            zones=_common(rules.zones, block_of),
            apart=tuple(sorted({(block_of[one], block_of[other]) for one, other in rules.apart})),
            allowed=_common(rules.allowed, block_of),
            homes=homes,
            max_moves=rules.max_moves,
        ),
    )
    return Merged(merged, tuple(block_of[task] for task in range(problem.size)))


def _blocks(problem: Problem) -> list[list[int]]:
    """A ring of arcs through each group makes the tasks that must share a station strongly connected."""
    import networkx  # Slow to import, and only lines with groups need it.

    graph = networkx.DiGraph(problem.precedence.arcs)
    graph.add_nodes_from(range(problem.size))
    for group in problem.rules.groups:
        networkx.add_cycle(graph, group)
    return sorted(sorted(block) for block in networkx.strongly_connected_components(graph))


def _common(choices: Mapping[int, frozenset[Choice]], block_of: Mapping[int, int]) -> dict[int, frozenset[Choice]]:
    common: dict[int, frozenset[Choice]] = {}
    for task, options in choices.items():
        common[block_of[task]] = common.get(block_of[task], options) & options
    return common
