"""Which sets of tasks one station can do. Sets are bitsets over a workable order, and times are in whole units.

Every part of a set that fits must fit too. The enumeration relies on that to try only loads that nothing can join.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from operator import getitem

from alb_opt.checking.rules import LOAD_RULES
from alb_opt.core.exact import common_unit
from alb_opt.core.line import Line
from alb_opt.core.precedence import members
from alb_opt.core.question import Question
from alb_opt.core.timing import Timing
from alb_opt.core.work import SIDES


class Weights:
    """A number for each task. Called with a set, it gives their sum, looked up for eight tasks at once."""

    def __init__(self, values: Iterable[int]) -> None:
        self.values = list(values)
        self._tables = []
        for first in range(0, len(self.values), 8):
            table = [0]
            for value in self.values[first : first + 8]:
                table += [total + value for total in table]
            self._tables.append(table)

    def __call__(self, tasks: int) -> int:
        return sum(map(getitem, self._tables, tasks.to_bytes(len(self._tables), "little")))


class Loads:
    """`before` holds each task's direct predecessors. `spend` is told of the work, and ends it by raising."""

    def __init__(
        self,
        line: Line,
        question: Question,
        times: Timing,
        cycle_time: Fraction,
        order: Sequence[str],
        before: Sequence[int],
        spend: Callable[[int], None],
    ) -> None:
        self._order, self._before, self._spend = order, before, spend
        self._bit = {task: 1 << number for number, task in enumerate(order)}
        self._shape = question.shape
        self.is_shared = question.shape in ("two-sided", "shared")
        unit = common_unit(time for row in times.binding.values() for time in row.values())
        self.cycle = cycle_time / unit if question.shape == "parallel" else cycle_time // unit
        self.rows = [self._weights(row, unit) for row in times.binding.values()]
        self.rows.sort(key=lambda row: -sum(row.values))
        rules = [load_rule(line, question) for load_rule in LOAD_RULES.values()]
        self.groups = [group for rule in rules for group in rule.together]
        self.limits: list[tuple[Weights, int]] = []
        for uses, limit in (capacity for rule in rules for capacity in rule.capacities):
            unit = common_unit(uses.values())
            self.limits.append((self._weights(uses, unit), limit // unit))
        self._choices = [[*map(self.set_of, rule.choices)] for rule in rules if rule.choices]
        self._kinds = [([*map(self.set_of, kinds)], most) for rule in rules for kinds, most in rule.kinds]
        self._apart = {self.set_of(pair) for rule in rules for pair in rule.apart}
        self._together = [*map(self.set_of, self.groups)]
        self._sides = [self.set_of(task.id for task in line.tasks if task.side in (None, side)) for side in SIDES]
        self.by_time_alone = not (
            self.is_shared or self.rows[1:] or self.limits or self._choices or self._kinds or self._apart
        )
        """Whether a set fits as soon as its time does."""
        self.fits = cache(self._fits)
        self._suits_a_worker = cache(self._keeps_rules)

    def set_of(self, tasks: Iterable[str]) -> int:
        return sum({self._bit[task] for task in tasks})

    def _weights(self, values: Mapping[str, Fraction], unit: Fraction) -> Weights:
        return Weights(values.get(task, 0) // unit for task in self._order)

    def _fits(self, tasks: int, workers: int) -> bool:
        """The workers are the copies of a parallel station."""
        self._spend(4 + len(self.rows) + len(self._apart) // 8)
        if any(row(tasks) > workers * self.cycle for row in self.rows):
            return False
        if any(tasks & pair == pair for pair in self._apart):
            return False
        if not self.is_shared:
            return self._keeps_rules(tasks)
        if self._shape == "shared":
            return self._has_schedule(tasks, [-1] * min(workers, tasks.bit_count()))
        crews = [self._sides] if workers == 2 else [[side] for side in self._sides]
        return any(self._has_schedule(tasks, crew) for crew in crews)

    def _keeps_rules(self, tasks: int) -> bool:
        """Those on the tasks of one worker."""
        self._spend(len(self.limits) + sum(map(len, self._choices)) // 8 + sum(len(k) for k, _ in self._kinds) // 8)
        return (
            all(uses(tasks) <= limit for uses, limit in self.limits)
            and all(any(not tasks & ~choice for choice in choices) for choices in self._choices)
            and all(sum(bool(tasks & kind) for kind in kinds) <= most for kinds, most in self._kinds)
        )

    def _has_schedule(self, tasks: int, crew: Sequence[int]) -> bool:
        """`crew` has, for each worker, the tasks that the worker may do.

        Any schedule stays valid if each task starts as early as its worker and its predecessors let it. These are
        tried, task by task in the order of their starts.
        """
        time, cycle = self.rows[0].values, self.cycle
        chain = {task: time[task] for task in members(tasks)}
        for task in reversed(chain):
            for earlier in members(self._before[task] & tasks):
                chain[earlier] = max(chain[earlier], time[earlier] + chain[task])
        urgent_first = sorted(chain, key=lambda task: -chain[task])
        mates = {task: group & tasks for group in self._together for task in members(group & tasks)}
        ends: dict[int, int] = {}
        free, held = [0] * len(crew), [0] * len(crew)

        def place(waiting: int, work: int, now: int) -> bool:
            self._spend(3 + len(crew) * waiting.bit_count())
            if work > sum(cycle - max(moment, now) for moment in free):
                return False
            for task in urgent_first:
                if not waiting >> task & 1 or self._before[task] & waiting:
                    continue
                ready = max((ends[earlier] for earlier in members(self._before[task] & tasks)), default=0)
                if max(ready, now) + chain[task] > cycle:
                    return False
                for worker in sorted(range(len(crew)), key=free.__getitem__):
                    start, was_free, had = max(ready, free[worker]), free[worker], held[worker]
                    is_spare = not had and worker > 0 and not held[worker - 1] and crew[worker] == crew[worker - 1]
                    if is_spare or not now <= start <= cycle - chain[task] or not crew[worker] >> task & 1:
                        continue
                    if mates.get(task, 0) & ~waiting & ~had or not self._suits_a_worker(had | 1 << task):
                        continue
                    ends[task] = free[worker] = start + time[task]
                    held[worker] |= 1 << task
                    if place(waiting ^ 1 << task, work - time[task], start):
                        return True
                    free[worker], held[worker] = was_free, had
            return not waiting

        return place(tasks, self.rows[0](tasks), 0)
