"""Smoothing by moves and swaps, on Thomopoulos's ψ = Σ over stations and models of |load − the model's mean load|.

Thomopoulos (1970), "Mixed model line balancing with smoothed station assignments", Management Science 16, 593-603.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

from alb_opt.balancing.heuristics.working_balance import WorkingBalance
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.grouping import merge_groups
from alb_opt.core.problem import Problem, station_loads

# On long lines a task looks only so far for a better station, and at so many tasks to swap with in each.
_REACH = 25
_PARTNERS = 50


def psi(problem: Problem, assignment: Sequence[int]) -> Fraction:
    """ψ in the user's units. Empty stations count."""
    stations = problem.station_count(assignment)
    deviations = _deviations(problem, assignment, stations)
    return sum(abs(deviation) for station in deviations for deviation in station) * problem.model_unit / stations


def smooth(problem: Problem, assignment: Sequence[int], budget: Budget) -> Assignment:
    """Move and swap tasks while that lowers ψ, keeping the station count, the cycle time and every rule.

    Where ψ stays the same, a step is taken if it carries work toward the lighter part of the line, which
    gets it through stations that are all above or all below the mean.
    """
    merged = merge_groups(problem)
    smoother = _Smoother(merged.problem, merged.shrink(assignment))
    improving = True
    while improving:
        improving = False
        for task in range(merged.problem.size):
            if budget.spent:
                break
            improving |= smoother.improve(task)
    return merged.expand(smoother.balance.station_of)


def _deviations(problem: Problem, assignment: Sequence[int], stations: int) -> list[list[int]]:
    """By station and model, load − mean load, times the number of stations so that it is whole."""
    rows = []
    for row in problem.model_rows or problem.least_rows:
        loads, total = station_loads(row, assignment), sum(row)
        rows.append([stations * load - total for load in loads + [0] * (stations - len(loads))])
    return [list(station) for station in zip(*rows, strict=True)]


class _Smoother:
    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        stations = problem.station_count(assignment)
        cycle = problem.longest_load(assignment) if problem.cycle is None else problem.cycle
        self.balance = WorkingBalance(problem, assignment, stations, cycle)
        self._deviations = _deviations(problem, assignment, stations)
        self._backlogs = list(accumulate(map(sum, self._deviations)))
        """How much work would have to cross the boundary behind each station for the line to be level."""
        self._work = [
            [stations * time for time in times] for times in zip(*problem.model_rows or problem.least_rows, strict=True)
        ]
        # The last station sets the count, unless the question asks for that many anyway.
        self._must_stay_open = None if problem.station_range and problem.station_range[0] == stations else stations - 1

    def improve(self, task: int) -> bool:
        """Take the best move or swap of the task that smooths the line and keeps the rules."""
        origin = self.balance.station_of[task]
        for _, target, partner, shifted in sorted(self._smoothing_steps(task), key=lambda step: step[0]):
            if self._exchange(task, target, partner):
                for model, work in enumerate(shifted):
                    self._deviations[origin][model] -= work
                    self._deviations[target][model] += work
                passed, sign = _boundaries(origin, target)
                for boundary in passed:
                    self._backlogs[boundary] += sign * sum(shifted)
                return True
        return False

    def _smoothing_steps(self, task: int) -> Iterator[tuple[tuple[int, int], int, int | None, list[int]]]:
        origin, work = self.balance.station_of[task], self._work[task]
        first, last = self.balance.window(task)
        for target in range(max(first, origin - _REACH), min(last, origin + _REACH) + 1):
            if target == origin:
                continue
            giver, taker = self._deviations[origin], self._deviations[target]
            for partner in (None, *self.balance.tasks[target][:_PARTNERS]):
                shifted = work
                if partner is not None:
                    shifted = [out - back for out, back in zip(work, self._work[partner], strict=True)]
                change = 0
                for amount, here, there in zip(shifted, giver, taker, strict=True):
                    change += abs(here - amount) + abs(there + amount) - abs(here) - abs(there)
                if change <= 0 and (rank := (change, self._backlog_change(origin, target, sum(shifted)))) < (0, 0):
                    yield rank, target, partner, shifted

    def _backlog_change(self, origin: int, target: int, amount: int) -> int:
        passed, sign = _boundaries(origin, target)
        return sum(
            [abs(backlog + sign * amount) - abs(backlog) for backlog in self._backlogs[passed.start : passed.stop]]
        )

    def _exchange(self, task: int, target: int, partner: int | None) -> bool:
        balance = self.balance
        origin = balance.station_of[task]
        if partner is not None and partner not in balance.conflicts and balance.offences(partner, origin):
            return False
        steps = [(task, origin, target)] + ([] if partner is None else [(partner, target, origin)])
        for mover, _, station in steps:
            balance.move(mover, station)
        if (
            any(balance.overload(station) or balance.misfits(station) for station in (origin, target))
            or any(balance.offences(mover, station) for mover, _, station in steps)
            or balance.excess_moves
            or balance.over_budget()
            or (origin == self._must_stay_open and not balance.tasks[origin])
        ):
            for mover, station, _ in steps:
                balance.move(mover, station)
            return False
        return True


def _boundaries(origin: int, target: int) -> tuple[range, int]:
    """The boundaries that work crosses between the stations, and the sign of what it does to their backlogs."""
    return (range(origin, target), -1) if origin < target else (range(target, origin), 1)
