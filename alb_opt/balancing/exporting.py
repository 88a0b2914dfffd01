"""The 0-1 model of a question as LP or MPS text, for any other solver."""

import math
from fractions import Fraction

from alb_opt.balancing.models.exact import enough_count, whole_model
from alb_opt.balancing.models.line import LineModel
from alb_opt.balancing.models.objectives import least_product
from alb_opt.balancing.scheduler import sketch
from alb_opt.core.budget import Budget
from alb_opt.core.errors import InputError
from alb_opt.core.grouping import merge_groups_if_sound
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.problem import Problem
from alb_opt.core.question import Question
from alb_opt.core.scaling import scale
from alb_opt.mip.program import BYTES_PER_TERM, OverBudgetError
from alb_opt.mip.text import TextFormat, program_text

MOST_TERMS = 10_000_000
_HEURISTIC_SECONDS = 5.0
_TITLES = {"straight": "Patterson-Albracht model", "u": "U-line model", "parallel": "Parallel-station model"}
_OBJECTIVES = {"1": "the number of {}", "2": "the cycle time", "E": "stations times cycle time"}


def model_text(line: Line, question: Question, format: TextFormat) -> str:
    """A model whose optimum is the question's, in the user's units. Second objectives are not part of it."""
    if question.shape not in _TITLES:
        raise InputError(f"the shape {question.shape!r} has no 0-1 model to export")
    problem = scale(line, question)
    incumbent = Incumbent(problem)
    quick = Budget(_HEURISTIC_SECONDS)
    if problem.cycle is None or max(map(max, problem.least_rows)) <= problem.cycle * question.most_copies:
        sketch(problem, incumbent, quick)
    room = Budget(math.inf, memory=MOST_TERMS * BYTES_PER_TERM)
    try:
        model = _model(merge_groups_if_sound(problem).problem, incumbent, room)
    except OverBudgetError:
        raise InputError(f"the 0-1 model would have over {MOST_TERMS:,} coefficients, which is the limit") from None
    objective = _OBJECTIVES[problem.type].format(question.counted)
    comments = [
        f"{_TITLES[question.shape]} of {line.name or 'a line'}, written by alb-opt",
        f"The objective is {objective}. Times in the rows are in steps of {problem.unit}.",
    ]
    unit = Fraction(1) if problem.type == "1" else problem.unit
    return program_text(model.program, format, comments=comments, unit=unit)


def _model(problem: Problem, incumbent: Incumbent, budget: Budget) -> LineModel:
    """The windows are those of the heuristics' objective, so they hold every balance that is at least as good."""
    if problem.cycle is not None:
        count = incumbent.objective or enough_count(problem)
        model = whole_model(problem, problem.cycle, count, budget)
        model.minimise_count(problem.cycle, incumbent.bound)
        return model
    assert problem.station_range is not None
    fewest, most = problem.station_range
    shortest, longest = _cycle_range(problem, incumbent, fewest, most)
    model = whole_model(problem, longest, most, budget)
    cycle = model.minimise_cycle(most, shortest, longest)
    if problem.type == "E":
        least_product(model, cycle, fewest, most)
    return model


def _cycle_range(problem: Problem, incumbent: Incumbent, fewest: int, most: int) -> tuple[int, int]:
    shortest = incumbent.bound if problem.type == "2" else problem.least_cycle(most)
    if incumbent.objective is None:
        return shortest, max(map(sum, problem.least_rows))
    return shortest, incumbent.objective // (fewest if problem.type == "E" else 1)
