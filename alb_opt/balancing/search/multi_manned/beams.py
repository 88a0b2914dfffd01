"""The beam search for shared stations, whose passes go on from turn to turn, interpreted at first and then compiled."""

from functools import partial
from itertools import count

from alb_opt.balancing.search.multi_manned.one_pass import INTERPRETED, Runner
from alb_opt.balancing.search.multi_manned.passes import Passes
from alb_opt.core.budget import Budget
from alb_opt.core.failures import may_fail
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.parallel import run_together

_INTERPRETED_EFFORT = 250_000
"""About as long as it takes to load either compiled engine."""


class Beams:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._idle: list[Passes] = []
        self._made = count()

    def first(self, budget: Budget) -> None:
        passes = self._take(budget)
        passes.first(budget)
        self._idle.append(passes)

    def interpreted(self, budget: Budget) -> None:
        passes = self._take(budget)
        passes.run(INTERPRETED, budget, _INTERPRETED_EFFORT)
        self._idle.append(passes)

    def compiled(self, budget: Budget) -> None:
        taken = [self._take(budget) for _ in range(budget.threads)]
        if taken[0].can_run:
            runner = self._fastest_runner(taken[0], budget)
            run_together([partial(own.run, runner) for own in taken], budget)
        self._idle += reversed(taken)

    def _take(self, budget: Budget) -> Passes:
        """No two threads have the same one."""
        return self._idle.pop() if self._idle else Passes(self._incumbent, budget.seed + next(self._made))

    def _fastest_runner(self, passes: Passes, budget: Budget) -> Runner:
        with may_fail("The compiled search", budget):
            from alb_opt.balancing.search.multi_manned.compiling import COMPILED, exercise
            from alb_opt.balancing.search.warming import load_compiled

            if passes.fits_in_words and load_compiled(exercise, budget, partial(self._incumbent.tell, source="search")):
                return COMPILED
        return INTERPRETED
