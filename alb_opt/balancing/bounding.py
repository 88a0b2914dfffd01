"""The lower bound alone, with its certificate."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from alb_opt.balancing.bounds import raising
from alb_opt.balancing.bounds.limits import certify_limits
from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.balancing.portfolio.bounds import quick_refuters, shape_prices
from alb_opt.balancing.screening import overlong_reason
from alb_opt.checking.results import require_true
from alb_opt.core.advice import unused_input
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Capacity
from alb_opt.core.exact import plain
from alb_opt.core.failures import may_fail
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.line_json import line_entries
from alb_opt.core.notes import warnings_among
from alb_opt.core.problem import Problem
from alb_opt.core.proof import Proof
from alb_opt.core.question import Question, fingerprint_under
from alb_opt.core.result import RESULT_FORMAT
from alb_opt.core.scaling import scale


@dataclass(frozen=True)
class Bound:
    """A certified lower bound, with no balance.

    Attributes:
        lower_bound: no balance does better. None if no balance exists at all.
        reason: why none exists.
        bounds: by method: each closed form's own value, then what each later stage had reached.
        proof: the certificates.
        question: what was asked.
        line: the line that was bounded.
        fingerprint: of that line.
        seconds: the run's wall-clock time.
        notes: what the reader took, guessed or left out.
        warnings: those of the notes that put in doubt whether the line was read as meant.

    >>> line = alb_opt.Line.from_dicts({"a": 6, "b": 6, "c": 7})
    >>> found = alb_opt.bound(line, cycle_time=10)
    >>> found.bounds["capacity"], found.bounds["halves"]
    (2, 3)
    >>> alb_opt.verify(line, found.to_dict()).certified_bound
    3
    """

    lower_bound: int | float | None
    bounds: Mapping[str, int | float]
    proof: Proof
    question: Question
    fingerprint: str
    seconds: float
    reason: str | None = None
    notes: tuple[str, ...] = ()
    line: Line | None = field(default=None, kw_only=True, compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_among(self.notes)

    def to_dict(self) -> dict[str, Any]:
        """Return a result document with no balance, which `verify` re-checks like any other."""
        return {
            "format": RESULT_FORMAT,
            "type": self.question.type,
            "status": "infeasible" if self.lower_bound is None else "unknown",
            "objective": None,
            "lower_bound": self.lower_bound,
            "bounds": dict(self.bounds),
            "cycle_time": None if self.question.cycle_time is None else plain(self.question.cycle_time),
            "stations": [],
            "proof": self.proof.to_dict(),
            "seconds": self.seconds,
            "reason": self.reason,
            "method": "bound",
            "question": self.question.to_dict(),
            "fingerprint": self.fingerprint,
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            **line_entries(self.line),
        }


def certified_bound(line: Line, question: Question, budget: Budget) -> Bound:
    """`bound` for a question that is already validated."""
    problem = scale(line, question)
    fingerprint = fingerprint_under(line, question)
    incumbent = Incumbent(problem)
    notes = (*line.notes, *unused_input(line, question))
    if reason := overlong_reason(line, question, problem):
        return Bound(None, {}, Proof("certificate"), question, fingerprint, 0.0, reason, notes, line=line)
    bounds = _all_bounds(problem, incumbent, budget)
    seconds = round(budget.clock.elapsed(), 4)
    found = Bound(
        max(bounds.values()), bounds, incumbent.proof(), question, fingerprint, seconds, notes=notes, line=line
    )
    require_true(line, found, "the bound")
    return found


def _all_bounds(problem: Problem, incumbent: Incumbent, budget: Budget) -> dict[str, int | float]:
    """Each closed form's own value, and then what each later stage has reached."""
    bounds, shape = {}, problem.layout.shape

    def by_itself(name: str, refute: Callable[[Incumbent], None]) -> None:
        refute(alone := Incumbent(problem))
        bounds[name] = plain(problem.in_user_units(alone.bound))
        for certificate in alone.proof().certificates:
            incumbent.refute(certificate.stations, certificate.cycle_time // problem.unit, "certificate", certificate)

    if shape != "shared":
        raising.certify_capacity(problem, incumbent)
    for name, refuter in quick_refuters(problem).items():
        by_itself(name, partial(raising.raise_bound, problem, budget=budget, refuter=refuter))
    if shape == "straight":
        return bounds | _straight_stages(problem, incumbent, budget)
    if shape == "shared":
        by_itself("lagrangian", partial(shape_prices, problem, budget=budget, hurried=False))
    if problem.cycle is not None and problem.constraints.of_kind(Capacity):
        by_itself("limits", partial(certify_limits, problem))
    if shape != "shared":
        shape_prices(problem, incumbent, budget, hurried=False)
        bounds["column generation"] = plain(problem.in_user_units(incumbent.bound))
    # Over a range of stations, the bounds together can prove more than the best of them.
    if (together := plain(problem.in_user_units(incumbent.bound))) > max(bounds.values()):
        bounds["together"] = together
    return bounds


def _straight_stages(problem: Problem, incumbent: Incumbent, budget: Budget) -> dict[str, int | float]:
    bounds = {}
    brief, longer = budget.part(budget.remaining / 6), budget.part(budget.remaining / 2)
    stages: dict[str, raising.Refuter] = {
        "lagrangian": partial(raising.by_lagrangian, budget=brief, steps=150, rounds=0),
        "column generation": partial(raising.by_lagrangian, budget=longer, steps=0, rounds=10_000),
        "station windows": raising.by_windows(problem, longer, steps=60),
    }
    for name, refuter in stages.items():
        raising.raise_bound(problem, incumbent, budget, refuter)
        bounds[name] = plain(problem.in_user_units(incumbent.bound))
    _by_convex_loads(problem, incumbent, budget)
    bounds["convex loads"] = plain(problem.in_user_units(incumbent.bound))
    return bounds


def _by_convex_loads(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """This one is compiled, so a quick balance first shows whether the bound can rise at all."""
    warm_start(problem, incumbent, budget.part(budget.remaining / 10))
    if not incumbent.settled():
        with may_fail("The convex bound", budget):
            from alb_opt.balancing.search.convex_bound import convex_bounds

            convex_bounds(problem, incumbent, budget)
