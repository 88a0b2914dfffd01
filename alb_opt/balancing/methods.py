"""The values of `method=`, and what each refuses. Both follow from the declarations."""

from functools import partial
from typing import Any

from alb_opt.balancing.declarations import EXACT, Method, Run, Stage
from alb_opt.balancing.scheduler import declared, schedule
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import AllowedStations, MoveBudget
from alb_opt.core.errors import InputError
from alb_opt.core.failures import may_fail, raise_any_failure
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem

HELPED_BY_CP_SAT = "The search alone cannot settle a line with {}, so CP-SAT helped it."
_ENGINES_SHAPES = {"straight": "straight", "u": "u", "parallel": "parallel", "two-sided": "shared", "shared": "shared"}
_RULES = {MoveBudget: "max_moves", AllowedStations: "allowed_stations"}
"""The kinds of constraint that some method refuses, with their rules."""


def _run(choice: str, problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    require_support(choice, problem)
    kinds = {type(constraint) for constraint in problem.constraints}
    leaders = _leaders(choice, problem.layout.shape) if choice != "auto" else []
    trouble = [what for leader in leaders for kind, what in leader.needs_help.items() if kind in kinds]
    if not trouble:
        schedule(problem, incumbent, budget, choice)
        return
    schedule(problem, incumbent, budget, last=Stage.PRICES)
    if not incumbent.settled() and not budget.spent:
        incumbent.notes.append(HELPED_BY_CP_SAT.format(trouble[0]))
        schedule(problem, incumbent, budget, first=Stage.STARTS)


METHODS: dict[str, Run] = {
    name: partial(_run, name) for name in (*sorted(EXACT), *(method.leads for method in declared())) if name
}


def method_named(name: str) -> Run:
    if name not in METHODS:
        raise InputError(f"there is no method {name!r}; choose from {', '.join(METHODS)}")
    return partial(_keeping_what_is_found, name)


def _keeping_what_is_found(name: str, problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    with may_fail(f"The method {name!r}", budget):
        METHODS[name](problem, incumbent, budget)
    if incumbent.assignment is None and not incumbent.settled():
        raise_any_failure(budget)


def require_shape(choice: str, shape: str, fewest_moves: bool) -> None:
    """`shape` is the question's."""
    if not _leaders(choice, _ENGINES_SHAPES[shape]):
        others = ", ".join(name for name in METHODS if _leaders(name, _ENGINES_SHAPES[shape]))
        raise InputError(f"the method {choice!r} cannot honour the shape {shape!r}; use {others}")
    if fewest_moves and not _finds_fewest_moves(choice):
        others = ", ".join(filter(_finds_fewest_moves, METHODS))
        raise InputError(f"the method {choice!r} cannot find the fewest moves; use {others}")


def require_support(choice: str, problem: Problem) -> None:
    if refused := _refused(choice, problem):
        others = ", ".join(name for name in EXACT if not _refused(name, problem))
        raise InputError(f"the method {choice!r} cannot honour {' or '.join(refused)}; use {others}")


def method_choices() -> list[dict[str, Any]]:
    """What the manual tabulates: each value of `method=`, its shapes, and the rules that it refuses on each."""
    choices = []
    for name in METHODS:
        refuses = {
            shape: [rule for kind, rule in _RULES.items() if not any(_takes(leader, kind) for leader in leaders)]
            for shape, engines in _ENGINES_SHAPES.items()
            if (leaders := _leaders(name, engines))
        }
        choices.append(
            {"name": name, "shapes": list(refuses), "fewest_moves": _finds_fewest_moves(name), "refuses": refuses}
        )
    return choices


def _leaders(choice: str, shape: str) -> list[Method]:
    """The methods that answer for a choice. For `auto`, that is any that can be asked for."""
    return [
        method for method in declared() if shape in method.shapes and method.leads and choice in (method.leads, "auto")
    ]


def _takes(method: Method, kind: type) -> bool:
    return method.keeps is None or kind in method.keeps or kind in method.needs_help


def _refused(choice: str, problem: Problem) -> list[str]:
    """What the leader that comes nearest cannot honour."""
    faults = [
        sorted({rule.wording.rule for rule in problem.constraints if not _takes(method, type(rule))})
        + ([] if problem.type in method.objectives else [f"a problem of type {problem.type}"])
        + ([] if problem.size in method.tasks else [f"{problem.size:,} tasks"])
        + (["times that are no plain sums"] if method.needs_plain_sums and not problem.has_plain_sums else [])
        for method in _leaders(choice, problem.layout.shape)
    ]
    return min(faults, key=len, default=["this shape"])


def _finds_fewest_moves(choice: str) -> bool:
    finders = (method for method in declared() if "moves" in method.objectives and "balances" in method.gives)
    return any(method.joins is None or choice in method.joins for method in finders)


def warmup() -> None:
    """Compile the searches and the proof checker now, so that no later run has to wait. Once per installation will do.

    >>> alb_opt.warmup()
    """
    from alb_opt.balancing.search.multi_manned.compiling import exercise as exercise_the_beam
    from alb_opt.balancing.search.u_or_parallel.searches import exercise as exercise_the_shapes
    from alb_opt.balancing.search.warming import exercise, load_all
    from alb_opt.checking.replay.replaying import warm_up as exercise_the_replay

    load_all([exercise, exercise_the_beam, exercise_the_replay, exercise_the_shapes])
