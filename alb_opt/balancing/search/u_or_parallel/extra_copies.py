"""The second objective of parallel stations: the fewest copies beyond each station's first."""

from collections.abc import Callable

from alb_opt.balancing.search.kernel.fitting import SUPPORTED, fits_in_words
from alb_opt.balancing.search.line_search import LineSearch, Target
from alb_opt.balancing.search.scheduler import Scheduler
from alb_opt.balancing.search.tree_search import NO_CAP, Caps
from alb_opt.balancing.search.u_or_parallel.searches import ShapeContext, ShapeSearch, exercise
from alb_opt.balancing.search.warming import load_compiled
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem

# What a copy is worth differs from line to line. These are tried side by side, in stations' worth of work.
_COPY_PENALTIES = (0.05, 0.2, 0.1, 0.4)


def search_extra_copies(
    problem: Problem, count: int, start: Assignment, bound: int, budget: Budget, tell: Callable[[str], None]
) -> tuple[Assignment, int]:
    """The balance with the fewest extra copies found at the problem's cycle time and within `count`, and the bound."""
    problem.constraints.require(SUPPORTED, "the search")
    if budget.spent or not fits_in_words(problem.constraints) or not load_compiled(exercise, budget, tell):
        return start, bound
    scheduler = _FewerCopies(problem, count, start, bound, budget)
    scheduler.run()
    return scheduler.best, scheduler.bound


class _FewerCopies(Scheduler):
    """Some searches look for one copy fewer than the best has, and two try to refute the bound."""

    def __init__(self, problem: Problem, count: int, start: Assignment, bound: int, budget: Budget) -> None:
        super().__init__(budget)
        self._problem, self._count = problem, count
        self._context = ShapeContext(Incumbent(problem), budget)
        self.best, self.bound = start, bound
        self._extra = self._extra_copies(start)
        self._improving = [
            ShapeSearch(self._context, self._target(self._extra - 1), variant, penalty)
            for variant, penalty in enumerate(_COPY_PENALTIES)
        ]
        self._bounding: list[LineSearch] = []

    def _extra_copies(self, assignment: Assignment) -> int:
        return sum(station.copies - 1 for station in self._problem.as_balance(assignment).stations)

    def _target(self, extra: int) -> Target:
        cycle, layout = self._problem.cycle, self._problem.layout
        assert cycle is not None
        if layout.counted == "stations":
            return Target(self._count + extra, cycle, Caps(self._count, extra))
        return Target(self._count, cycle, Caps(layout.most_stations or NO_CAP, extra))

    def _shares(self) -> dict[LineSearch, float]:
        if self.bound >= self._extra:
            return {}
        for search in self._improving:
            search.target = self._target(self._extra - 1)
        if not self._bounding or self._bounding[0].target.caps.extra_copies < self.bound:
            self._bounding = [ShapeSearch(self._context, self._target(self.bound), variant) for variant in (0, 1)]
        return dict.fromkeys(self._improving, 1.0) | dict.fromkeys(self._bounding, 0.5)

    def _report(self, search: LineSearch, found: Assignment | None) -> None:
        with self._lock:
            if found is not None and self._problem.accepts(found) and self._extra_copies(found) < self._extra:
                self.best, self._extra = found, self._extra_copies(found)
            elif search.refuted is not None:
                self.bound = max(self.bound, search.refuted.caps.extra_copies + 1)
