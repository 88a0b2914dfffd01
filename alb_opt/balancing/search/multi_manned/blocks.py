"""Groups in the beam search. A block is a group with all that the precedences trap in its station.

Both steps here lose some balances, so with groups the search proves nothing.
"""

from collections.abc import Sequence
from dataclasses import replace

from alb_opt.core.grouping import blocks_of
from alb_opt.core.layouts.multi_manned import places_open
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem


def merged_blocks(problem: Problem) -> list[Sequence[int]]:
    """The tasks that are to become one, each list in a workable order: the blocks that one worker can do in a row."""
    if not problem.constraints.groups:
        return [(task,) for task in range(problem.size)]
    turn = {task: turn for turn, task in enumerate(problem.precedence.order)}
    places, groups = places_open(problem), set(map(frozenset, problem.constraints.groups))
    cycle = problem.least_cycle(problem.station_range[1]) if problem.station_range else problem.cycle or 0
    merged: list[Sequence[int]] = []
    for block in blocks_of(problem):
        suits_one_worker = (
            sum(problem.least_times[task] for task in block) <= cycle
            and frozenset.intersection(*(places[task] for task in block))
            and problem.constraints.admit_load(block)
        )
        if suits_one_worker or frozenset(block) in groups:
            merged.append(sorted(block, key=turn.__getitem__))
        else:
            merged += [(task,) for task in block]
    return merged


def with_blocks_in_one_piece(problem: Problem) -> tuple[Problem, list[int]]:
    """Each block that is left waits for all that any of its tasks needs, so that once begun it can be finished.

    Also 1 for each task that is in a block.
    """
    in_block = [0] * problem.size
    if not problem.constraints.groups:
        return problem, in_block
    predecessors = [set(before) for before in problem.precedence.predecessors]
    for block in blocks_of(problem):
        needed = set().union(*(predecessors[task] for task in block)).difference(block)
        for task in block if len(block) > 1 else ():
            predecessors[task] |= needed
            in_block[task] = 1
    return replace(problem, precedence=Precedence([sorted(before) for before in predecessors])), in_block


def mates_of(problem: Problem) -> list[list[int]]:
    mates: list[list[int]] = [[] for _ in range(problem.size)]
    for group in problem.constraints.groups:
        for task in group:
            mates[task] += [other for other in group if other != task]
    return mates
