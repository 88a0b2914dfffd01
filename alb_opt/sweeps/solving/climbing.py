"""Which question a sweep asks next, and how much of the time each gets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from alb_opt.balancing.declarations import Run
from alb_opt.balancing.scheduler import schedule, sketch
from alb_opt.balancing.simpler import straightened
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import FixedPlace
from alb_opt.core.exact import ceil_div
from alb_opt.core.failures import may_fail
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.multi_manned import Shared, one_worker_each
from alb_opt.core.problem import Problem
from alb_opt.core.progress import Progress, ProgressCallback
from alb_opt.sweeps.solving.ledger import Corner, Ledger

_FIRST_ROUND_SHARE = 0.3
"""The first round is quick, so that the time that easy steps leave goes to the hard ones."""
_LEAST_SECONDS = 0.05
_LEAST_SECONDS_PER_TASK = 3e-4
"""About what the warm start needs. With less, every step would be poor; so there are fewer steps instead."""


class Climb:
    """Cycles are in the problem's integer units. `problem` is the one at the longest cycle of the range."""

    def __init__(self, problem: Problem, shortest: int, ledger: Ledger, progress: ProgressCallback | None) -> None:
        assert problem.cycle is not None
        self.problem = problem
        self.longest = problem.cycle
        self.shortest = shortest
        self.notes: list[str] = []
        self._ledger = ledger
        self._progress = progress
        self._least_possible = ceil_div(max(map(max, problem.least_rows)), problem.layout.most_copies)
        """No number of stations gets below the longest task."""

    @property
    def likely_steps(self) -> int:
        """By the total time alone."""
        work = ceil_div(sum(self.problem.least_times), self.problem.layout.cycles_per_count)
        fastest = max(1, self.shortest, self._least_possible)
        return max(1, 1 + ceil_div(work, fastest) - ceil_div(work, max(1, self.longest)))

    def steps(self) -> list[Corner]:
        """From the first corner that holds the longest cycle to the first that holds the shortest."""
        steps = []
        for corner in self._ledger.corners:
            if corner.cycle <= self.longest:
                steps.append(corner)
            if corner.cycle <= self.shortest:
                break
        return steps

    def climb(self, run: Run, sketch: Run | None, budget: Budget) -> None:
        """Rounds over the open questions, until none is left, the time is spent, or the method gets no further.

        `sketch` is a quick method that draws the whole staircase first, before any engine has to be loaded.
        """
        first, share = (sketch, 1.0) if sketch else (run, _FIRST_ROUND_SHARE)
        self._ask(first, self.problem, budget, share / self.likely_steps)
        if self.steps() and (fastest := max(self.shortest, self._least_possible)) < self.steps()[-1].cycle:
            self._ask(first, self.problem.at_cycle(fastest), budget, share / self.likely_steps)
        if sketch:
            self._round(sketch, budget, 1.0)
        share = _FIRST_ROUND_SHARE
        while not budget.spent and self._round(run, budget, share):
            # A run that is started again should not retrace its path.
            share, budget = 1.0, replace(budget, seed=(budget.seed + 1) % 2**31)

    def _round(self, run: Run, budget: Budget, share: float) -> bool:
        """Each open question gets its part of `share` of the time that is left. Says whether another round may help."""
        corners, was_cut_short = self._ledger.corners, False
        problems = [problem for problem in self._questions() if not self._ledger.is_settled(problem)]
        for done, problem in enumerate(problems):
            was_cut_short |= self._ask(run, problem, budget, share / (len(problems) - done))
        return was_cut_short or self._ledger.corners != corners

    def _questions(self) -> Iterator[Problem]:
        """Once all of these are settled, the staircase is exact."""
        yield self.problem
        if steps := self.steps():
            yield from map(self.problem.on_stations, _coarse_to_fine(range(steps[0].size, steps[-1].size + 1)))
            if steps[-1].cycle > max(self.shortest, self._least_possible):
                yield self.problem.at_cycle(steps[-1].cycle - 1)

    def _ask(self, run: Run, problem: Problem, budget: Budget, share: float) -> bool:
        """Says whether the run was cut short, so that more time could help."""
        if budget.spent:
            return False
        incumbent = self._ledger.incumbent_for(problem, self._pass_on_messages)
        if incumbent.settled() or not self._is_in_range(problem):
            return False
        part = budget.part(max(share * budget.remaining, _LEAST_SECONDS + _LEAST_SECONDS_PER_TASK * problem.size))
        run(problem, incumbent, part)
        self._learn(incumbent, budget)
        return not incumbent.settled() and part.spent

    def _is_in_range(self, problem: Problem) -> bool:
        """Since the round began, a smaller count may have reached the end of the range."""
        last = self.steps()[-1:]
        if problem.station_range is None or not last or last[0].cycle > self.shortest:
            return True
        return problem.station_range[1] <= last[0].size

    def _learn(self, incumbent: Incumbent, budget: Budget) -> None:
        self._ledger.learn(incumbent)
        self.notes += incumbent.notes
        if self._progress:
            count = len(self.steps())
            news = f"{count} step{'' if count == 1 else 's'} so far"
            self._progress(Progress(round(budget.clock.elapsed(), 4), None, None, news))

    def _pass_on_messages(self, news: Progress) -> None:
        """One step's objective would say nothing about the sweep."""
        if self._progress and news.message:
            self._progress(replace(news, objective=None, lower_bound=None))


def _coarse_to_fine(sizes: Sequence[int]) -> list[int]:
    """Both ends, then the middle, then the quarters, so that a sweep that is cut short still spans its range."""
    inner = sorted(range(1, len(sizes) - 1), key=lambda place: -(place & -place))
    return [sizes[place] for place in dict.fromkeys((0, len(sizes) - 1, *inner))]


def start_from_straight_line(
    problem: Problem, shortest: Fraction, ledger: Ledger, budget: Budget, progress: ProgressCallback | None
) -> None:
    """A start for shared stations, whose own methods need more time than a step gets.

    Workers who have a station each never wait. Only balances pass to `ledger`; the bounds do not hold there.
    """
    layout = problem.layout
    if not isinstance(layout, Shared) or layout.counted != "workers" or problem.constraints.of_kind(FixedPlace):
        return
    straight = straightened(problem)
    own = Ledger(straight, budget.clock)
    climb = Climb(straight, shortest // straight.unit, own, progress)
    with may_fail("The straight line's staircase", budget):
        climb.climb(schedule, sketch, budget.part(budget.remaining / 2))
    for corner in own.corners:
        incumbent = ledger.incumbent_for(problem.on_stations(corner.size))
        if incumbent.offer(one_worker_each(problem, corner.balance), "straight line"):
            ledger.learn(incumbent)
