"""The same question on a straight line: a start for another shape, and the measure of what that shape saves."""

import math
from dataclasses import replace
from fractions import Fraction

from alb_opt.bounds.raising import closed_form_bounds
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Constraints, FixedPlace
from alb_opt.core.failures import may_fail
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.straight import STRAIGHT
from alb_opt.core.problem import Problem
from alb_opt.core.units import rounded_down, rounded_up, with_unit
from alb_opt.heuristics.machine_prices import can_price_machines, price_machines
from alb_opt.heuristics.portfolio import warm_start
from alb_opt.solving.auto import auto

_MOST_SECONDS = 1.0
_MOST_SHARE = 0.1
# Loading the libraries takes most of a second, after which a line of this size is soon proved.
_SMALL_LINE = 50
_PATIENCE = 3
_MACHINES_SHARE = 0.25
_MACHINES_SHARE_WITHOUT_BALANCE = 0.6
_MOST_MACHINES_SECONDS = 60.0


class StraightLine:
    """Call `start` before the shape is solved, and `note` after. Each station has one worker, who takes either side.

    Task indices are those of the shaped problem, but times may be in a coarser unit.
    """

    def __init__(self, shaped: Problem, budget: Budget) -> None:
        self.incumbent = Incumbent(straightened(shaped), budget.clock)
        problem = self.incumbent.problem
        if problem.cycle is not None and max(map(max, problem.rows)) > problem.cycle:
            self.incumbent.declare_infeasible("a task is longer than the cycle time", "certificate")

    def start(self, budget: Budget) -> None:
        """The heuristics and the closed-form bounds, which load no heavy library."""
        if not self.incumbent.settled():
            closed_form_bounds(self.incumbent.problem, self.incumbent, budget)
            warm_start(self.incumbent.problem, self.incumbent, budget)

    def improve(self, budget: Budget) -> None:
        """The exact methods, for a small share of what is left."""
        if not self.incumbent.settled() and not budget.spent:
            with may_fail("Solving the straight line", budget):
                patience = _PATIENCE if self.incumbent.problem.size <= _SMALL_LINE else 1
                share = budget.part(patience * min(_MOST_SECONDS, _MOST_SHARE * budget.remaining))
                auto(self.incumbent.problem, self.incumbent, share)

    def spare_machines(self, shaped: Incumbent, budget: Budget) -> None:
        """Under tight counts of machines, a long line's first good balance is mostly a straight one."""
        straight = self.incumbent
        if straight.problem.size <= _SMALL_LINE or not can_price_machines(straight.problem):
            return
        turn = budget.part(min(_MACHINES_SHARE * budget.remaining, _MOST_MACHINES_SECONDS))
        share = budget.part(
            _MACHINES_SHARE_WITHOUT_BALANCE * budget.remaining,
            until=lambda: turn.spent and (straight.objective is not None or shaped.objective is not None),
        )
        if not straight.settled() and not share.spent:
            price_machines(straight.problem, straight, share)

    def beat(self, shaped: Incumbent, budget: Budget) -> None:
        """The exact methods, for as long as a straight balance might beat the best of a shape that takes it."""
        straight = self.incumbent

        def is_outdone() -> bool:
            best = shaped.objective
            floor = straight.problem.in_user_units(straight.bound)
            return best is not None and floor >= shaped.problem.in_user_units(best)

        budget = budget.part(until=is_outdone)
        if not straight.settled() and not budget.spent:
            with may_fail("Solving the straight line", budget):
                auto(straight.problem, straight, budget)
        self.offer_to(shaped)

    def offer_to(self, shaped: Incumbent) -> None:
        """For a shape whose layout makes a balance of its own from an assignment."""
        if (assignment := self.incumbent.assignment) is not None:
            shaped.offer(assignment, "straight line")

    def note(self, shaped: Incumbent, name: str) -> None:
        """Tell the user what the shape saves. `name` is its subject in that sentence, such as "the U"."""
        if shaped.objective is not None and (text := self._saving(shaped.problem, shaped.objective, name)):
            shaped.notes.append(text)

    def _saving(self, problem: Problem, objective: int, name: str) -> str | None:
        straight = self.incumbent
        if straight.infeasibility is not None:
            return (
                f"No straight line can do this work with one worker at each station: {straight.infeasibility.reason}."
            )
        if straight.objective is None:
            return None
        own = problem.in_user_units(objective)
        found = straight.problem.in_user_units(straight.objective)
        bound = straight.problem.in_user_units(straight.bound)
        needs, unit = _amount(problem, found), problem.time_unit if problem.type == "2" else None
        if found <= own:
            return f"A straight line {'does as well' if found == own else 'does better'}, with {needs}."
        if bound == found:
            return f"A straight line needs {needs}, so {name} saves {with_unit(found - own, unit)}."
        least = f"at least {with_unit(rounded_down(bound - own), unit)} and at most" if bound > own else "at most"
        return (
            f"The best straight line found in a short run needs {needs}, which is not proved optimal, "
            f"so {name} saves {least} {with_unit(rounded_up(found - own), unit)}."
        )


def straightened(problem: Problem) -> Problem:
    """Parallel stations count in fractions of the times' unit, which would only weaken a straight line's bounds."""
    step = math.gcd(*(time for row in problem.rows for time in row)) or 1
    counts, cap = problem.station_range, problem.layout.most_stations
    if counts is not None and cap is not None:
        counts = min(counts[0], cap), min(counts[1], cap)
    return replace(
        problem,
        rows=tuple(tuple(time // step for time in row) for row in problem.rows),
        cycle=None if problem.cycle is None else problem.cycle // step,
        unit=problem.unit * step,
        station_range=counts,
        constraints=Constraints(rule for rule in problem.constraints if not isinstance(rule, FixedPlace)),
        layout=STRAIGHT,
    )


def _amount(problem: Problem, objective: Fraction) -> str:
    if problem.type == "2":
        return f"a cycle time of {with_unit(rounded_up(objective), problem.time_unit)}"
    if problem.type == "E":
        return f"stations times cycle time of {with_unit(objective, None)}"
    counted = problem.layout.counted
    return f"{objective} {counted.removesuffix('s') if objective == 1 else counted}"
