"""An exact search over markings, from the product back to its parts, in integers of any size.

It undoes the sequence run by run, a run being consecutive operations with one tool. Within a run, each subassembly
that the tool can take apart either is, by one of its operations, or waits for an earlier run.

The order of the nodes and the memory of markings follow Sewell and Jacobson (2012), "A branch, bound, and remember
algorithm for the simple assembly line balancing problem", INFORMS Journal on Computing 24(3), 433-442.
"""

import heapq
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import count
from operator import add, le
from typing import NamedTuple

from alb_opt.assembly_plans.incumbent import SequenceIncumbent
from alb_opt.assembly_plans.problem import Plan
from alb_opt.assembly_plans.solving.surrogates import surrogates
from alb_opt.assembly_plans.tables import Tables
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div

_BYTES_PER_NODE = 1500
_BETWEEN_RUNS = -1

Totals = tuple[int, ...]
"""One value for each surrogate constraint. The first is the cost."""


class Marking(NamedTuple):
    """The subassemblies still to be taken apart. Those in `waiting` are left to an earlier run than this one."""

    active: tuple[int, ...]
    waiting: tuple[int, ...]
    tool: int


class Node(NamedTuple):
    marking: Marking
    earlier_runs: int
    spent: Totals
    parent: "Node | None" = None
    operation: int | None = None

    def plan(self) -> Plan:
        """Undone last is done first."""
        operations = []
        node: Node | None = self
        while node is not None:
            if node.operation is not None:
                operations.append(node.operation)
            node = node.parent
        return tuple(operations)


class MarkingSearch:
    """Cyclic best-first search: the best node of each depth in turn, so that it finds sequences as well as proving.

    A node is dropped when it must break a surrogate constraint, when it needs more tools than it has runs, or when it
    is dominated: another has reached the same marking with no more spent and no fewer runs left.
    """

    def __init__(self, tables: Tables, dual_weights: tuple[int, ...], incumbent: SequenceIncumbent) -> None:
        self._problem, self._graph, self._incumbent = tables.problem, tables.graph, incumbent
        self._surrogates = surrogates(tables, dual_weights)
        self._charges = [*zip(*(surrogate.charges.values.tolist() for surrogate in self._surrogates), strict=True)]
        self._tables = [tables.within_runs(surrogate.charges) for surrogate in self._surrogates]
        self._to_make = cache(self._look_up)
        self._ceilings = cache(lambda cutoff: tuple(surrogate.ceiling(cutoff - 1) for surrogate in self._surrogates))
        self._makers: list[dict[int, list[int]]] = [{} for _ in self._graph.places]
        for operation, place in enumerate(self._graph.outputs):
            self._makers[place].setdefault(self._problem.tools[operation], []).append(operation)
        self._needed = self._needed_tools()
        self._seen: dict[Marking, list[Totals]] = {}
        self._queues: list[list[tuple[int, float, int, Node]]] = []
        self._numbers = count()
        self._stored = 0
        start = Marking((), (self._graph.root,), _BETWEEN_RUNS)
        self._push(Node(start, self._problem.runs, (0,) * len(self._surrogates)), 0)

    def run(self, budget: Budget) -> None:
        """May be called again, and goes on where it stopped. It also stops once its memory is used up."""
        incumbent = self._incumbent
        while not incumbent.settled() and self._stored * _BYTES_PER_NODE < budget.memory / 2:
            for depth, queue in enumerate(self._queues):
                if queue and queue[0][0] >= incumbent.cutoff:
                    queue.clear()
                if queue and not budget.spent:
                    for child in self._children(heapq.heappop(queue)[-1]):
                        self._push(child, depth + 1)
            # Any better sequence lies below some open node, and each queue has its least bound first.
            open_bounds = [queue[0][0] for queue in self._queues if queue]
            incumbent.raise_bound(min([incumbent.cutoff, *open_bounds]), "search")
            if budget.spent:
                return

    def _needed_tools(self) -> list[int]:
        """By place, the bitset of the tools that every way of making it uses."""
        needed = [-1 if makers else 0 for makers in self._makers]
        for tool, inputs, place in zip(self._problem.tools, self._graph.inputs, self._graph.outputs, strict=True):
            needed[place] &= self._tools_for(inputs, needed) | 1 << tool
        return needed

    @staticmethod
    def _tools_for(places: Iterable[int], needed: list[int]) -> int:
        tools = 0
        for place in places:
            tools |= needed[place]
        return tools

    def _look_up(self, place: int, tool: int, earlier_runs: int) -> Totals:
        """Lower bounds on making the place by the end of this run, or else within the earlier ones."""
        if tool != _BETWEEN_RUNS:
            return tuple(int(table[place, tool, earlier_runs]) for table in self._tables)
        return tuple(int(table[place, :, earlier_runs - 1].min()) for table in self._tables)

    def _children(self, node: Node) -> Iterator[Node]:
        (active, waiting, tool), earlier_runs, spent = node[:3]
        if not active:
            for earlier_tool in sorted({tool for place in waiting for tool in self._makers[place]}):
                yield Node(self._marking((), (), earlier_tool, waiting), earlier_runs - 1, spent, node)
            return
        rest, place = active[:-1], active[-1]
        for operation in self._makers[place][tool]:
            marking = self._marking(rest, waiting, tool, self._graph.inputs[operation])
            yield Node(marking, earlier_runs, tuple(map(add, spent, self._charges[operation])), node, operation)
        # Waiting pays only if another tool can make the place: what this tool does in an earlier run, it can do now.
        if len(self._makers[place]) > 1:
            yield Node(self._marking(rest, (*waiting, place), tool, ()), earlier_runs, spent, node)

    def _marking(self, active: Iterable[int], waiting: Iterable[int], tool: int, freed: Iterable[int]) -> Marking:
        now, later = [*active], [*waiting]
        for place in freed:
            if makers := self._makers[place]:
                (now if tool in makers else later).append(place)
        return Marking(tuple(sorted(now)), tuple(sorted(later)), tool if now else _BETWEEN_RUNS)

    def _least_totals(self, node: Node) -> Totals | None:
        """Lower bounds on the totals of any sequence through the node. None if the runs left are too few."""
        (active, waiting, tool), earlier_runs, spent = node[:3]
        tools = self._tools_for(waiting, self._needed)
        if active:
            tools |= self._tools_for(active, self._needed) & ~(1 << tool)
        if tools.bit_count() > earlier_runs or (waiting and not earlier_runs):
            return None
        now = [self._to_make(place, tool, earlier_runs) for place in active]
        later = [self._to_make(place, _BETWEEN_RUNS, earlier_runs) for place in waiting]
        return tuple(map(sum, zip(spent, *now, *later, strict=True)))

    def _push(self, node: Node, depth: int) -> None:
        totals, ceilings = self._least_totals(node), self._ceilings(self._incumbent.cutoff)
        if totals is None or not all(map(le, totals, ceilings)):
            return
        if not node.marking.active and not node.marking.waiting:
            self._incumbent.offer(node.plan(), "search")
            return
        # Less is better in every entry of a label, so one that is nowhere greater dominates.
        label = (-node.earlier_runs, *node.spent)
        rivals = self._seen.setdefault(node.marking, [])
        if any(all(map(le, rival, label)) for rival in rivals):
            return
        rivals[:] = (*(rival for rival in rivals if not all(map(le, label, rival))), label)
        # Among nodes with the same bound, the one with the most room under the ceilings and the most runs goes first.
        tightness = sum(total / (ceiling + 1) for total, ceiling in zip(totals, ceilings, strict=True))
        tightness -= node.earlier_runs / self._problem.runs
        self._queues.extend([] for _ in range(depth + 1 - len(self._queues)))
        heapq.heappush(self._queues[depth], (self._cost_bound(totals), tightness, -next(self._numbers), node))
        self._stored += 1

    def _cost_bound(self, totals: Totals) -> int:
        """The least cost alone, or the Lagrangian bound from the last surrogate if that is higher."""
        priced = self._surrogates[-1]
        if not priced.cost_weight:
            return totals[0]
        # Within the limits the scores are charged at most `priced_limits`, so the rest of the total is cost.
        return max(totals[0], ceil_div(totals[-1] - priced.priced_limits, priced.cost_weight))
