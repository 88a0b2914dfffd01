"""What the enumeration must rule out to confirm a bound."""

import math
from fractions import Fraction

from alb_opt.checking.certificates import CertifiedBound
from alb_opt.checking.effort import Effort
from alb_opt.checking.enumeration.balances import rules_out
from alb_opt.checking.optimality import least_meant
from alb_opt.checking.shapes.base import Shape


def confirmed_bound(
    shape: Shape, proved: CertifiedBound, claimed: float, objective: Fraction | None, effort: Effort
) -> Fraction | None:
    """The exact value of the claimed bound, if no balance is below it."""
    line, question, times = shape.line, shape.question, shape.times
    step = Fraction(1) if question.station_range is None else proved.step
    bound = least_meant(claimed, step, objective)
    if question.station_range is None:
        return bound if rules_out(line, question, times, int(bound) - 1, question.cycle_time, effort) else None
    fewest, most = question.station_range
    for count in range(fewest, most + 1):
        longest = (math.ceil(bound / (count if question.type == "E" else 1) / step) - 1) * step
        if longest >= proved.least_cycle(count) and not rules_out(line, question, times, count, longest, effort):
            return None
    return bound


def confirms_none(shape: Shape, effort: Effort) -> bool:
    """Whether the question has no balance at all."""
    question = shape.question
    most = question.station_range[1] if question.station_range else None
    return rules_out(shape.line, question, shape.times, most, question.cycle_time, effort)
