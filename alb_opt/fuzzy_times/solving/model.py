"""The 0-1 model for the highest E: Patterson–Albracht at α = 0, with each station's overflow at α = 1 minimised."""

from collections.abc import Callable

from alb_opt.balancing.bounds.tightening import station_windows
from alb_opt.balancing.models.choices import TERMS_PER_TASK
from alb_opt.balancing.models.line import LineModel
from alb_opt.balancing.models.objectives import fit_cycle
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.errors import SolverError
from alb_opt.core.failures import may_fail
from alb_opt.fuzzy_times.problem import FuzzyProblem
from alb_opt.mip.backends import Solver, solve_program
from alb_opt.mip.program import OverBudgetError, Variable, evaluate, require_room


def efficiency_model(fuzzy: FuzzyProblem, stations: int, budget: Budget | None = None) -> LineModel:
    """The problem has no groups. The objective is the total overflow."""
    problem = fuzzy.low
    if budget is not None:
        require_room(TERMS_PER_TASK * problem.size, budget)
    earliest, latest = station_windows(problem, fuzzy.cycle, stations)
    windows = [range(first, last + 1) for first, last in zip(earliest, latest, strict=True)]
    if budget is not None:
        require_room(sum(map(len, windows)), budget)
    choices = [
        [station for station in window if station in problem.constraints.allowed.get(task, (station,))]
        for task, window in enumerate(windows)
    ]
    model = LineModel(problem, choices, budget)
    fit_cycle(model, problem.least_rows, fuzzy.cycle)
    overflows = dict.fromkeys((_overflow(model, fuzzy, station) for station in model.candidates), 1)
    model.program.at_least(overflows, fuzzy.least_overflow(stations), "bound")
    model.program.minimise(overflows)
    return model


def _overflow(model: LineModel, fuzzy: FuzzyProblem, station: int) -> Variable:
    loads = [model.load(row, station) for row in fuzzy.high_rows]

    def derive(_: Assignment, values: list[int]) -> int:
        return max(0, *(evaluate(load, values) - fuzzy.cycle for load in loads))

    most = sum(model.load(fuzzy.spreads, station).values())
    overflow = model.helper(0, most, "overflow", derive, f"station {station + 1} is over by so much at alpha 1")
    for load in loads:
        model.program.at_most(load | {overflow: -1}, fuzzy.cycle, "overflow")
    return overflow


def bound_overflow(
    fuzzy: FuzzyProblem,
    stations: int,
    start: Assignment,
    solver: Solver,
    budget: Budget,
    on_balance: Callable[[Assignment], None],
) -> int:
    """Improve on `start`, and return an overflow that no balance on so many stations goes below."""
    whole, merged = fuzzy.merged
    try:
        model = efficiency_model(whole, stations, budget)
    except OverBudgetError:
        return 0
    with may_fail("The 0-1 model of the alternatives", budget):
        outcome = solve_program(
            model.program,
            solver,
            budget,
            hint=model.values(merged.shrink(start)),
            on_solution=lambda values: on_balance(merged.expand(model.assignment(values))),
        )
        if outcome.status == "infeasible" or outcome.bound > fuzzy.overflow(start):
            raise SolverError(f"a valid balance contradicts the bound on E from {solver}; please report this line")
        return outcome.bound
    return 0
