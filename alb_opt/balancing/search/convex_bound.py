"""Raising the incumbent's bound with certificates over convex loads, for every problem type."""

from functools import partial

from alb_opt.balancing.bounds.raising import raise_cycles
from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.convex.program import ConvexProgram, Proved
from alb_opt.balancing.search.kernel.fitting import fits_in_words
from alb_opt.balancing.search.nets import Pruning
from alb_opt.balancing.search.warming import exercise, load_compiled
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem
from alb_opt.core.proof import Certificate

_CHECKING_SHARE = 0.25
_MOST_CHECKING_SECONDS = 5.0
# The checker is not compiled. These are its measured times, with a little to spare.
_CHECKING_SECONDS_PER_STEP = 5.5e-6
_CHECKING_SECONDS_PER_TASK = 1e-4
_CHECKER_SLOWNESS = 14


def convex_bounds(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """The bound alone, with no search."""
    if budget.spent or incumbent.settled() or not fits_in_words(problem.constraints):
        return
    context = SearchContext(incumbent, budget, Pruning())
    if context.relaxation is not None and load_compiled(exercise, budget, partial(incumbent.tell, source="bound")):
        ConvexBound(context).run(budget, 1)


class ConvexBound:
    """It gives only certificates that can be checked within the time limit, and sets that time aside."""

    def __init__(self, context: SearchContext) -> None:
        self._context = context
        self._checking: dict[int, float] = {}
        """The seconds set aside for each certificate that the incumbent keeps."""

    def run(self, budget: Budget, share: float) -> None:
        """Work for at most this share of the time that is left."""
        incumbent, cycle = self._context.incumbent, self._context.problem.cycle
        if self._context.relaxation is None:
            return
        checking = min(_MOST_CHECKING_SECONDS, _CHECKING_SHARE * budget.remaining)
        refutes = partial(self._refutes, budget.part(share * budget.remaining), checking)
        if cycle is None:
            raise_cycles(incumbent, budget.part(share * budget.remaining), refutes)
        else:
            # A bound that the search has proved meanwhile is still worth a certificate.
            refutes(incumbent.certified_bound, cycle)

    def _refutes(self, budget: Budget, checking: float, stations: int, cycle: int) -> bool:
        context, relaxation = self._context, self._context.relaxation
        assert relaxation is not None
        is_type_1 = context.problem.type == "1"
        # The incumbent keeps one certificate for type 1, and otherwise one for each station count.
        slot = 0 if is_type_1 else stations
        checking -= sum(seconds for other, seconds in self._checking.items() if other != slot)
        if checking <= 0:
            return False
        program = ConvexProgram(relaxation.loads(cycle))
        most_steps = int(checking / _CHECKING_SECONDS_PER_STEP)
        proved = program.refutation(stations, most_steps, budget, to_the_limit=is_type_1)
        if proved is None:
            return False
        self._set_time_aside(slot, proved, budget)
        problem = context.incumbent.problem
        # A group's price goes to its first task.
        price_of = dict(zip(relaxation.tasks.indices.tolist(), proved.prices.tolist(), strict=True))
        blocks = zip(problem.ids, context.merged.merged_into, strict=True)
        prices = {task: price_of.pop(block, 0) for task, block in blocks}
        certificate = Certificate(
            stations=proved.refuted if is_type_1 else stations,
            cycle_time=cycle * problem.unit,
            prices={task: price for task, price in prices.items() if price},
            model=problem.row_models[0],
            keeps=relaxation.keeps,
        )
        context.incumbent.refute(certificate.stations, cycle, "certificate", certificate)
        return True

    def _set_time_aside(self, slot: int, proved: Proved, budget: Budget) -> None:
        branching = max(_CHECKING_SECONDS_PER_STEP * proved.steps, _CHECKER_SLOWNESS * proved.seconds)
        seconds = _CHECKING_SECONDS_PER_TASK * len(proved.prices) + branching
        budget.clock.owed += seconds - self._checking.get(slot, 0)
        self._checking[slot] = seconds
