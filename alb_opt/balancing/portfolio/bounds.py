"""The methods that give bounds alone. They ignore what they do not know, which can only weaken a bound."""

from functools import partial

from alb_opt.balancing.bounds.closed_form import CLOSED_FORMS
from alb_opt.balancing.bounds.raising import (
    Refuter,
    by_precedence,
    by_prices,
    certify_capacity,
    closed_form_bounds,
    lagrangian_bounds,
    raise_bound,
)
from alb_opt.balancing.declarations import EXACT, NOT_SMALL, Method, Stage, Turn
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem


def quick_refuters(problem: Problem) -> dict[str, Refuter]:
    """By the names that `bound` shows. None of them loads a heavy library."""
    if problem.layout.shape == "straight":
        return {name: by_prices(form) for name, form in CLOSED_FORMS.items()} | {"precedence": by_precedence(problem)}
    from alb_opt.balancing.bounds.multi_manned import certified
    from alb_opt.balancing.bounds.u_or_parallel import packing

    return (certified.quick_refuters if problem.layout.shape == "shared" else packing.quick_refuters)(problem)


def shape_prices(problem: Problem, incumbent: Incumbent, budget: Budget, hurried: bool = True) -> None:
    from alb_opt.balancing.bounds.multi_manned import certified
    from alb_opt.balancing.bounds.u_or_parallel import packing

    make = certified.lagrangian_refuter if problem.layout.shape == "shared" else packing.lagrangian_refuter
    raise_bound(problem, incumbent, budget, make(problem, budget, hurried=hurried))


def _shape_formulas(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.bounds.limits import certify_limits, limit_bounds

    if problem.layout.shape != "shared":
        certify_capacity(problem, incumbent)
    for refuter in quick_refuters(problem).values():
        raise_bound(problem, incumbent, budget, refuter)
    certify_limits(problem, incumbent)
    if problem.layout.shape == "shared" and problem.constraints:
        limit_bounds(problem, incumbent)


def _waiting(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    from alb_opt.balancing.bounds.multi_manned.waiting import waiting_bound

    waiting_bound(problem, incumbent, budget)


_bound = partial(Method, gives={"bounds"}, needs_plain_sums=False, joins=EXACT)
_formulas = partial(_bound, "The closed-form bounds", joins=None)
_prices = partial(_bound, "The Lagrangian bound", turns=[Turn(Stage.PRICES, share=0.3)])

METHODS = (
    _formulas(closed_form_bounds, turns=[Turn(Stage.FORMULAS, share=0.2)], shapes={"straight"}),
    _formulas(_shape_formulas, turns=[Turn(Stage.FORMULAS)], shapes={"u", "parallel", "shared"}),
    _bound("The waiting bound", _waiting, turns=[Turn(Stage.SECOND_LOOK, share=0.25)], shapes={"shared"}),
    _prices(lagrangian_bounds, shapes={"straight"}),
    _prices(shape_prices, shapes={"u", "parallel"}),
    _prices(shape_prices, shapes={"shared"}, tasks=NOT_SMALL),
)
