"""The precedence graph over task indices, with its closure as bitsets."""

import heapq
from collections.abc import Iterator, Sequence
from functools import cached_property


class Precedence:
    """An acyclic graph on tasks 0 … n − 1. Whatever is derived from it is computed once, on first use."""

    def __init__(self, predecessors: Sequence[Sequence[int]]) -> None:
        self.predecessors = tuple(tuple(before) for before in predecessors)
        after: list[list[int]] = [[] for _ in self.predecessors]
        for task, before in enumerate(self.predecessors):
            for earlier in before:
                after[earlier].append(task)
        self.successors = tuple(tuple(later) for later in after)

    def __len__(self) -> int:
        return len(self.predecessors)

    @cached_property
    def arcs(self) -> tuple[tuple[int, int], ...]:
        return tuple((earlier, task) for task, before in enumerate(self.predecessors) for earlier in before)

    @cached_property
    def reversed(self) -> "Precedence":
        """The same tasks with every arc turned round."""
        mirror = Precedence(self.successors)
        mirror.reversed = self
        return mirror

    @cached_property
    def order(self) -> tuple[int, ...]:
        """Index order, as far as the arcs allow. Tasks on or behind a loop are left out."""
        return self.order_by(range(len(self)))

    def order_by(self, keys: Sequence[float]) -> tuple[int, ...]:
        """A workable order that takes the free task with the least key at each step."""
        waiting = [len(before) for before in self.predecessors]
        free = sorted((keys[task], task) for task, count in enumerate(waiting) if not count)
        order = []
        while free:
            _, task = heapq.heappop(free)
            order.append(task)
            for later in self.successors[task]:
                waiting[later] -= 1
                if not waiting[later]:
                    heapq.heappush(free, (keys[later], later))
        return tuple(order)

    @cached_property
    def followers(self) -> tuple[int, ...]:
        """For each task, the bitset of all tasks that come after it, directly or not."""
        closure = [0] * len(self)
        for task in reversed(self.order):
            for later in self.successors[task]:
                closure[task] |= closure[later] | 1 << later
        return tuple(closure)

    def positional_weights(self, times: Sequence[int]) -> list[int]:
        """Each task's own time plus that of all its followers. On `reversed`, of all its forerunners."""
        # One popcount per binary digit of the times is far cheaper than a loop over the followers.
        digits = [
            int("".join("01"[time >> digit & 1] for time in reversed(times)), 2)
            for digit in range(max(times).bit_length())
        ]
        return [
            time + sum((followers & mask).bit_count() << digit for digit, mask in enumerate(digits))
            for time, followers in zip(times, self.followers, strict=True)
        ]


def members(bitset: int) -> Iterator[int]:
    """The indices of the set bits, rising."""
    while bitset:
        lowest = bitset & -bitset
        yield lowest.bit_length() - 1
        bitset ^= lowest
