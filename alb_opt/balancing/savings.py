"""What a shape saves against a straight line."""

from fractions import Fraction

from alb_opt.balancing.declarations import SMALL_LINE
from alb_opt.balancing.scheduler import schedule, sketch
from alb_opt.balancing.simpler import straight_line
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.notes import saving
from alb_opt.core.problem import Problem
from alb_opt.core.units import rounded_down, rounded_up, with_unit

_MOST_SECONDS, _MOST_SHARE = 1.0, 0.1
_PATIENCE = 3
"""Loading the libraries takes most of a second, after which a small line is soon proved."""


def solve_straight_briefly(shaped: Incumbent, budget: Budget) -> None:
    """Once. It goes on where it cannot beat the shape, since its bound says what the shape saves."""
    straight, runs = shaped.kept(straight_line), shaped.kept(_brief_runs)
    if not straight.settled() and not runs:
        patience = _PATIENCE if straight.problem.size <= SMALL_LINE else 1
        runs.append(budget.part(patience * min(_MOST_SECONDS, _MOST_SHARE * budget.remaining)))
        schedule(straight.problem, straight, runs[0])


def _brief_runs(_: Incumbent) -> list[Budget]:
    return []


def compared(shaped: Incumbent, budget: Budget) -> Incumbent:
    """The straight line's incumbent, with a balance if the time allows."""
    straight = shaped.kept(straight_line)
    if straight.balance is None and not straight.settled() and not budget.spent:
        sketch(straight.problem, straight, budget)
    return straight


def note_saving(shaped: Incumbent, choice: str, budget: Budget) -> None:
    """For a U-line or parallel stations, after the first objective."""
    if shaped.balance is None:
        return
    straight = compared(shaped, budget)
    if choice == "auto" and not budget.spent:
        solve_straight_briefly(shaped, budget)
    name = "the U" if shaped.problem.layout.shape == "u" else "building stations in parallel"
    shaped.notes += saving_notes(straight, shaped.problem, shaped.problem.objective(shaped.balance), name)


def saving_notes(straight: Incumbent, problem: Problem, objective: int, name: str) -> list[str]:
    """`name` is the shape as the subject of a sentence, such as "the U"."""
    text = _saving(straight, problem, objective, name)
    return [saving(text)] if text else []


def _saving(straight: Incumbent, problem: Problem, objective: int, name: str) -> str | None:
    if straight.infeasibility is not None:
        return f"No straight line can do this work with one worker at each station: {straight.infeasibility.reason}."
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


def _amount(problem: Problem, objective: Fraction) -> str:
    if problem.type == "2":
        return f"a cycle time of {with_unit(rounded_up(objective), problem.time_unit)}"
    if problem.type == "E":
        return f"stations times cycle time of {with_unit(objective, None)}"
    counted = problem.layout.counted
    return f"{objective} {counted.removesuffix('s') if objective == 1 else counted}"
