"""The compiled search of a line with one worker at a station: which jobs it runs until the incumbent is settled.

The search is a branch, bound and remember: Sewell and Jacobson (2012), "A branch, bound, and remember algorithm for the
simple assembly line balancing problem", INFORMS Journal on Computing 24(3), 433-442. Its maximal loads and dominance
are from Jackson (1956), "A computing procedure for a line balancing problem", Management Science 2(3), 261-271.
"""

import math
from functools import partial

from alb_opt.balancing.search import warming
from alb_opt.balancing.search.bisection import Bisection
from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.convex_bound import ConvexBound
from alb_opt.balancing.search.improver import Improver
from alb_opt.balancing.search.kernel.fitting import SUPPORTED, fits_in_words
from alb_opt.balancing.search.line_search import MOST_TASKS_FOR_SMALL_PACE, LineSearch, Target
from alb_opt.balancing.search.nets import Pruning
from alb_opt.balancing.search.recording import record_misfit
from alb_opt.balancing.search.scheduler import Job, Scheduler
from alb_opt.balancing.search.straight import StraightSearch
from alb_opt.balancing.search.tree_search import NO_CAP, Caps
from alb_opt.balancing.search.u_or_parallel import searches
from alb_opt.balancing.search.u_or_parallel.searches import ShapeContext, ShapeSearch
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import NO_BALANCE, Incumbent
from alb_opt.core.problem import Problem

MOST_TASKS_FOR_WHOLE_LINE = 5_000
_MOST_TASKS_FOR_MODEL = 200
# Most lines are settled in less time than convex loads would take, above all those that are won on idle time.
_STEPS_PER_TASK_BEFORE_BOUND, _STEPS_PER_SHORT_TASK_BEFORE_BOUND = 30_000, 200_000
_STEPS_BEFORE_HARDNESS, _STEPS_BEFORE_HARDNESS_OF_LARGE_LINE = 25_000_000, 5_000_000
_LEAST_OPENING_SECONDS = 0.3
_BOUND_SHARE = 0.6
_OUTRUN_SHARE = 0.15


def search(
    problem: Problem,
    incumbent: Incumbent,
    budget: Budget,
    pruning: Pruning = Pruning(),  # noqa: B008
    *,
    is_hard: bool = False,
) -> None:
    """On a straight line, a U-line, or with parallel stations. Only a straight line's search heeds `pruning`.

    All choices go by steps taken, not by the clock, so one thread and one seed always take the same path.
    A caller who knows that a straight line `is_hard` has it ranked by smoothed prices from the first step.
    """
    assert problem is incumbent.problem and problem.has_plain_sums
    problem.constraints.require(SUPPORTED, "the search")
    budget = budget.part(until=incumbent.settled)
    # Parallel stations that are counted themselves are a straight line's, at so many times the cycle.
    if budget.spent or not fits_in_words(problem.constraints) or problem.layout.cycles_per_count > 1:
        return
    is_straight = problem.layout.shape == "straight"
    context = SearchContext(incumbent, budget, pruning) if is_straight else ShapeContext(incumbent, budget)
    if context.every_task_can_stand():
        exercise = warming.exercise if is_straight else searches.exercise
        if not warming.load_compiled(exercise, budget, lambda message: incumbent.tell(message, "search")):
            return
        if is_hard and is_straight:
            context.find_hardness(budget)
        (_StraightTrials if is_straight else _Trials)(context, budget).run()
        if incumbent.assignment is not None or problem.type == "1" or incumbent.openings():
            return
    elif not context.loses_no_balance:
        return
    elif incumbent.recording and is_straight:
        record_misfit(context, problem.cycle)
    incumbent.declare_infeasible(NO_BALANCE, "search")


class _Trials(Scheduler):
    """A few searches for each station count and cycle time that the bisection wants tried."""

    def __init__(self, context: SearchContext, budget: Budget) -> None:
        super().__init__(budget)
        self._context = context
        self._bisection = Bisection(context.incumbent)
        self._searches: dict[tuple[Target, int], LineSearch] = {}

    def _shares(self) -> dict[LineSearch, float]:
        problem = self._context.problem
        targets = self._bisection.targets(self._work_on, self._work)
        # The mirror image of pins depends on the line's length, so each station count is then searched anew.
        if problem.type == "1" and not self._context.mirrors_pins:
            self._follow_incumbent(next(iter(targets)))
        # Copies get a random ranking beside the two directions. Spare threads get more of those.
        variants_of_first = max(2 + (problem.layout.most_copies > 1), self._budget.threads - 2 * len(targets) + 2)
        self._searches = {
            (target, variant): self._searches.get((target, variant)) or self._new_search(target, variant)
            for rank, target in enumerate(targets)
            for variant in range(2 if rank else variants_of_first)
        }
        return {search: targets[target] for (target, _), search in self._searches.items()}

    def _new_search(self, target: Target, variant: int) -> LineSearch:
        context = self._context
        if isinstance(context, ShapeContext):
            caps = Caps(stations=context.problem.layout.most_stations or NO_CAP)
            return ShapeSearch(context, target._replace(caps=caps), variant)
        return StraightSearch(context, target, variant)

    def _follow_incumbent(self, wanted: Target) -> None:
        """A search for more stations than are now wanted goes on for fewer, with all that it knows."""
        for (target, variant), search in list(self._searches.items()):
            if target.stations > wanted.stations and not search.hopeless:
                search.target = search.target._replace(stations=wanted.stations)
                self._searches[wanted, variant] = search

    def _work_on(self, target: Target) -> float:
        both = [self._searches.get((target, variant)) for variant in (0, 1)]
        return sum(0 if search is None else math.inf if search.hopeless else search.work for search in both)

    def _report(self, search: LineSearch, found: Assignment | None) -> None:
        incumbent, refuted = self._context.incumbent, search.refuted
        if found is not None:
            incumbent.offer(found, "search")
        elif refuted and incumbent.problem.type == "1" and refuted.stations >= self._context.enough_stations:
            incumbent.declare_infeasible(NO_BALANCE, "search")
        elif refuted:
            incumbent.refute(refuted.stations, refuted.cycle, "search")


class _StraightTrials(_Trials):
    """A straight line also has its stretches solved again, and once each the smoothed prices and the convex bound."""

    def __init__(self, context: SearchContext, budget: Budget) -> None:
        super().__init__(context, budget)
        self._improver = Improver(context)
        self._once = _jobs_that_run_once(context)
        self._opening = budget.part(max(_LEAST_OPENING_SECONDS, budget.remaining / 3))
        """Under a short time limit, those jobs start when this is spent, whatever the steps."""

    def _shares(self) -> dict[LineSearch, float]:
        size = self._context.problem.size
        shares = super()._shares() if size <= MOST_TASKS_FOR_WHOLE_LINE else {}
        for (target, variant), search in self._searches.items() if size <= MOST_TASKS_FOR_SMALL_PACE else ():
            if variant < 2 and search.is_outrun_by(self._searches[target, 1 - variant]):
                shares[search] *= _OUTRUN_SHARE
        return shares

    def _other_job(self, shares: dict[LineSearch, float], search: LineSearch | None) -> Job | None:
        if self._once and (self._work + self._improver.work > self._once[0][0] or self._opening.spent):
            return self._once.pop(0)[1]
        # The improver proves nothing, so a small line on which every search is hopeless is left to the 0-1 model.
        stuck = all(other.hopeless for other in shares) and self._context.problem.size <= _MOST_TASKS_FOR_MODEL
        share = 0 if stuck else self._improver.share()
        return self._improver.step if share and (search is None or self._improver.work < share * self._work) else None


def _jobs_that_run_once(context: SearchContext) -> list[tuple[int, Job]]:
    """Each with the steps after which it starts, the earliest first."""
    size = context.problem.size
    is_large = size > MOST_TASKS_FOR_SMALL_PACE
    jobs: list[tuple[int, Job]] = [
        (_STEPS_BEFORE_HARDNESS_OF_LARGE_LINE if is_large else _STEPS_BEFORE_HARDNESS, context.find_hardness)
    ]
    if context.pruning.convex_loads:
        steps = _STEPS_PER_TASK_BEFORE_BOUND if context.heeds_hardness() else _STEPS_PER_SHORT_TASK_BEFORE_BOUND
        jobs.append((steps * size, partial(ConvexBound(context).run, share=_BOUND_SHARE)))
    return sorted(jobs, key=lambda job: job[0])
