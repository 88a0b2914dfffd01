"""Merging each group, and every task that the precedences trap inside it, into one task."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from alb_opt.core.balance import Assignment
from alb_opt.core.layouts.straight import STRAIGHT
from alb_opt.core.problem import Problem


class Merged(NamedTuple):
    """A problem without groups that has the same balances as the original.

    Where a group cannot exist, its merged task shows it: it is too long, or a constraint bars it.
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
    """Only where the workpiece meets each worker once: elsewhere, a task between two members may be another's."""
    if not problem.constraints.groups:
        return Merged(problem, tuple(range(problem.size)))
    assert problem.layout.meets_each_worker_once
    # Every method asks for this, and on the largest lines it takes half a second. So the problem keeps it.
    merged: Merged | None = vars(problem).get("_merged")
    if merged is None:
        blocks = blocks_of(problem)
        block_of = {task: number for number, block in enumerate(blocks) for task in block}
        merged = Merged(problem.of_blocks(blocks), tuple(block_of[task] for task in range(problem.size)))
        vars(problem)["_merged"] = merged
    return merged


def merge_groups_on_one_leg(problem: Problem) -> Merged:
    """As on a straight line, whatever the layout. On a U that loses the balances that have a group on both legs."""
    if problem.layout.meets_each_worker_once:
        return merge_groups(problem)
    merged = merge_groups(replace(problem, layout=STRAIGHT))
    return merged._replace(problem=replace(merged.problem, layout=problem.layout))


def merge_groups_if_sound(problem: Problem) -> Merged:
    """Where the layout forbids merging, the problem keeps its groups."""
    if problem.layout.meets_each_worker_once:
        return merge_groups(problem)
    return Merged(problem, tuple(range(problem.size)))


def blocks_of(problem: Problem) -> list[list[int]]:
    """A ring of arcs through each group makes the tasks that must share a station strongly connected."""
    import networkx  # Slow to import, and only lines with groups need it.

    graph = networkx.DiGraph(problem.precedence.arcs)
    graph.add_nodes_from(range(problem.size))
    for group in problem.constraints.groups:
        networkx.add_cycle(graph, group)
    return sorted(sorted(block) for block in networkx.strongly_connected_components(graph))
