"""Hoffmann's heuristic for U-lines and parallel stations: each station in turn takes the fullest load found."""

from bisect import bisect_right

from alb_opt.balancing.heuristics.cycle_search import search_cycle
from alb_opt.balancing.heuristics.filling import Outcome, Trial, supported_by
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import (
    WorkerBudget,
)
from alb_opt.core.exact import ceil_div
from alb_opt.core.grouping import merge_groups_on_one_leg
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.u_shaped import UShaped
from alb_opt.core.problem import Problem

# The work is counted, not timed, so that a line gets the same start on every machine.
_STEPS_PER_TASK = 40
_MOST_STEPS_PER_PASS = 100_000
_MOST_STEPS = 400_000
_MOST_REFUSALS = 200
_MOST_OPENINGS = 4


def fill_stations(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Groups are merged as on a straight line. On a U that rules out some balances, which a heuristic may."""
    # A budget of machines is not heeded, but a balance may well keep it. The incumbent will tell.
    if problem.constraints.beyond(supported_by("both") | {WorkerBudget}):
        return
    merged = merge_groups_on_one_leg(problem)
    if merged.problem.constraints.bar_a_task:
        return
    filler = _Filler(merged.problem)
    budget = budget.part(until=incumbent.settled)

    def attempt(trial: Trial) -> Outcome:
        outcome = filler.fill(trial, budget)
        if outcome.assignment is not None:
            incumbent.offer(merged.expand(outcome.assignment), "heuristics")
        return outcome

    if problem.cycle is not None:
        attempt(Trial(problem.cycle))
        return
    for count, shortest, longest in incumbent.openings()[:1]:
        # A long line has the steps for very few trials, so the first leaves room to succeed.
        attempt(Trial(min(longest, shortest + shortest // 12), count))
    briefly = budget.part(until=lambda: filler.steps > _MOST_STEPS)
    for opening in incumbent.openings()[:_MOST_OPENINGS]:
        if not briefly.spent:
            search_cycle(attempt, opening, briefly, patience=2)


class _Filler:
    """Sets of tasks are bitsets over their ranks, the longest task highest."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._is_u = isinstance(problem.layout, UShaped)
        self._ranked = sorted(range(problem.size), key=problem.least_times.__getitem__)
        self._ranked_times = [problem.least_times[task] for task in self._ranked]
        self._rank = {task: rank for rank, task in enumerate(self._ranked)}
        self._longest = max(map(max, problem.least_rows))
        self._is_plain = problem.is_plain
        self._before: list[int] = []
        """For each task, how many of its predecessors are not placed."""
        self._after: list[int] = []
        """The same for its successors. Only a U ever brings it to zero."""
        self.steps = 0

    def fill(self, trial: Trial, budget: Budget) -> Outcome:
        """`trial.stations` limits what the layout counts, which is taken to be workers where there are copies."""
        problem, cycle = self._problem, trial.cycle
        if self._longest > cycle * problem.layout.most_copies:
            return Outcome(None, self._longest)
        self._before = [len(tasks) for tasks in problem.precedence.predecessors]
        self._after = [len(tasks) + (not self._is_u) for tasks in problem.precedence.successors]
        free = sum(1 << self._rank[task] for task in self._ranked if not (self._before[task] and self._after[task]))
        work_left = sum(problem.least_times)
        workers_left = trial.stations or ceil_div(work_left, cycle or 1)
        steps = min(_MOST_STEPS_PER_PASS, _STEPS_PER_TASK * problem.size) // max(1, workers_left)
        station_of, station = [0] * problem.size, 0
        while free:
            if trial.stations and (workers_left <= 0 or work_left > workers_left * cycle):
                return Outcome(None, max(1, work_left - workers_left * cycle))
            if budget.spent or station == problem.layout.most_stations:
                return Outcome(None, work_left)
            spare = max(0, workers_left * cycle - work_left) // max(1, workers_left)
            copies, load = self._best_station(
                free, cycle, self._copy_counts(station, workers_left, trial), spare, steps
            )
            for task in load:
                station_of[task] = station
                work_left -= problem.least_times[task]
                free = free ^ 1 << self._rank[task] | self._place(task)
            station, workers_left = station + 1, workers_left - copies
        return Outcome(tuple(station_of))

    def _copy_counts(self, station: int, workers_left: int, trial: Trial) -> range:
        """Under a cap, the stations that are left must have room for the workers."""
        layout = self._problem.layout
        most = min(layout.most_copies, workers_left) if trial.stations else layout.most_copies
        if layout.most_stations is None:
            return range(1, most + 1)
        return range(min(most, ceil_div(workers_left, layout.most_stations - station)), most + 1)

    def _best_station(self, free: int, cycle: int, counts: range, spare: int, steps: int) -> tuple[int, list[int]]:
        """The fewest copies that leave each worker no more than the `spare` idle time, or else the least.

        The longest free task gets its copies at once, while there are short tasks to fill them.
        """
        longest = self._ranked[free.bit_length() - 1]
        needed = ceil_div(max(row[longest] for row in self._problem.least_rows), cycle or 1)
        choices = []
        for copies in range(max(counts.start, needed), max(counts.stop, needed + 1)):
            idle, load = self._fullest_load(free, copies * cycle, steps)
            choices.append((idle // copies, copies, load))
            if idle <= copies * spare:
                break
        return min(choices)[1:]

    def _fullest_load(self, candidates: int, capacity: int, steps: int) -> tuple[int, list[int]]:
        """Depth first, longest task first. A task that was tried is left out of the later branches beside it."""
        times = self._problem.least_times
        best: list[int] = []
        least, idle, taken, refused = capacity + 1, capacity, 0, 0
        load: list[int] = []
        trail: list[int] = []
        while True:
            while candidates := candidates & (1 << bisect_right(self._ranked_times, idle)) - 1:
                rank = candidates.bit_length() - 1
                candidates ^= 1 << rank
                task = self._ranked[rank]
                if self._is_plain or self._admits([*load, task], capacity):
                    taken, idle = taken + 1, idle - times[task]
                    load.append(task)
                    trail.append(candidates)
                    candidates |= self._place(task)
                elif (refused := refused + 1) > steps + _MOST_REFUSALS:
                    break
            if idle < least or (idle == least and len(load) > len(best)):
                best, least = load.copy(), idle
            # Giving up unwinds the whole trail, which leaves the counts as they were.
            finished = not least or taken + refused >= steps
            while load and (finished or not candidates):
                idle += times[load[-1]]
                self._take_back(load.pop())
                candidates = trail.pop()
            if finished or not candidates:
                self.steps += taken + refused + 2 * len(best)
                return least, best

    def _admits(self, load: list[int], capacity: int) -> bool:
        fits = all(sum([row[task] for task in load]) <= capacity for row in self._problem.least_rows[1:])
        return fits and self._problem.constraints.admit_load(load)

    def _place(self, task: int) -> int:
        """Returns the tasks that this frees. One that was free on its other side already is not among them."""
        before, after, precedence = self._before, self._after, self._problem.precedence
        freed = 0
        for later in precedence.successors[task]:
            before[later] -= 1
            if not before[later] and after[later]:
                freed |= 1 << self._rank[later]
        for earlier in precedence.predecessors[task]:
            after[earlier] -= 1
            if not after[earlier] and before[earlier]:
                freed |= 1 << self._rank[earlier]
        return freed

    def _take_back(self, task: int) -> None:
        for later in self._problem.precedence.successors[task]:
            self._before[later] += 1
        for earlier in self._problem.precedence.predecessors[task]:
            self._after[earlier] += 1
