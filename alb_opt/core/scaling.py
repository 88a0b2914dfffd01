"""From the user's line to the solvers' integers."""

import math

from alb_opt.core.constraints import Constraints
from alb_opt.core.layouts.base import Layout
from alb_opt.core.layouts.straight import STRAIGHT
from alb_opt.core.line import Line
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem
from alb_opt.core.question import Question
from alb_opt.core.timing import WholeTimes, timing
from alb_opt.rules import RULES
from alb_opt.rules.extra_workers import extra_head_count


def scale(line: Line, question: Question) -> Problem:
    """The unit is the times' greatest common divisor, so every load is a whole number of units."""
    ids = tuple(task.id for task in line.tasks)
    index = {task: position for position, task in enumerate(ids)}
    times = timing(line, question)
    # A station's time is its load over its copies, which must come out whole too.
    finer = math.lcm(*range(1, question.most_copies + 1))
    binding = WholeTimes([times.mean]) if None in times.binding else times.whole_models
    unit, rows = binding.unit / finer, binding.rows
    if finer > 1:
        rows = [tuple(time * finer for time in row) for row in rows]
    heaviest_first = sorted(zip(rows, times.binding, strict=True), key=lambda entry: -sum(entry[0]))
    model_unit, model_rows = (times.whole_models.unit, times.whole_models.rows) if times.by_model else (unit, rows)
    cycle = None
    if question.cycle_time is not None:
        cycle = question.cycle_time // unit
        if not any(map(any, rows)):
            # With nothing but zero times the unit is arbitrary, and the cycle must not round down to nothing.
            cycle = max(1, cycle)
    return Problem(
        ids=ids,
        least_rows=tuple(row for row, _ in heaviest_first),
        precedence=Precedence([[index[before] for before in task.predecessors] for task in line.tasks]),
        type=question.type,
        cycle=cycle,
        station_range=question.station_range,
        constraints=_constraints(line, question),
        layout=_layout(question),
        unit=unit,
        row_models=tuple(model for _, model in heaviest_first),
        model_rows=tuple(model_rows),
        model_unit=model_unit,
        time_unit=line.time_unit,
        extra_workers=extra_head_count(line, question),
    )


def _constraints(line: Line, question: Question) -> Constraints:
    return Constraints(
        constraint for rule in RULES if rule.constraints for constraint in rule.constraints(line, question)
    )


def _layout(question: Question) -> Layout:
    if question.shape == "straight":
        return STRAIGHT
    # Imported late, which keeps a straight line's start-up short.
    from alb_opt.core.layouts.multi_manned import Shared
    from alb_opt.core.layouts.parallel import Parallel
    from alb_opt.core.layouts.u_shaped import UShaped

    if question.shape == "u":
        return UShaped()
    cap = question.stations if question.workers is not None and isinstance(question.stations, int) else None
    if question.shape == "parallel":
        return Parallel(copies=question.most_copies, counted=question.counted, most_stations=cap)
    return Shared(places=question.most_workers, counted=question.counted, most_stations=cap)
