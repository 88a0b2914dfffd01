"""The fewest stations at α = 0. A small line is settled by listing its balances, with no solver."""

from fractions import Fraction

from alb_opt.balancing.declarations import Stage
from alb_opt.balancing.scheduler import schedule
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.fuzzy_times.problem import FuzzyProblem
from alb_opt.fuzzy_times.shortlist import Shortlist
from alb_opt.fuzzy_times.solving.markings import QUICK_EFFORT, all_balances
from alb_opt.fuzzy_times.solving.ranking import rank


def fewest_stations(fuzzy: FuzzyProblem, incumbent: Incumbent, budget: Budget, share: float = 0.2) -> None:
    """Take a share of the time, or more if no balance is found in it: nothing else can start without one."""
    enough = budget.part(share * budget.remaining)
    budget = budget.part(until=lambda: incumbent.assignment is not None and enough.spent)
    schedule(incumbent.problem, incumbent, budget, last=Stage.PRICES)
    if not incumbent.settled() and not budget.spent:
        _enumerate(fuzzy, incumbent, budget.part(enough.remaining / 4))
    if not incumbent.settled() and not budget.spent:
        schedule(incumbent.problem, incumbent, budget, first=Stage.STARTS)


def _enumerate(fuzzy: FuzzyProblem, incumbent: Incumbent, budget: Budget) -> None:
    while incumbent.objective is not None and not incumbent.settled():
        stations = incumbent.bound
        layers = all_balances(fuzzy, stations, Fraction(0), QUICK_EFFORT, budget)
        best = Shortlist(fuzzy, stations, "worst", 1)
        if layers is None or not rank(layers, best, budget):
            return
        if best.entries:
            incumbent.offer(best.best, "search")
            return
        incumbent.refute(stations, incumbent.problem.cycle or 0, "search")
