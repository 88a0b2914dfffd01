"""Warnings that follow from a line and a question alone, so that `verify` can tell whether a result has kept them."""

from fractions import Fraction

from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.notes import warning
from alb_opt.core.question import Question
from alb_opt.rules.shapes import unused_minimize
from alb_opt.rules.sides import unused_sides


def doubts_about_the_takt(line: Line, question: Question, total_work: Fraction) -> list[str]:
    """Nobody balances a line that one station can do with time to spare, so a unit or a column is likely wrong."""
    if question.alpha is not None and question.alpha < 1:
        return []  # The tasks may take longer than they do at this level.
    if question.cycle_time is None or question.cycle_time <= total_work or len(line.tasks) == 1:
        return []
    return [
        warning(
            f"the cycle time {shown(question.cycle_time)} is longer than all the work together, {shown(total_work)}; "
            "check that both are in one unit, and that the right columns were read"
        )
    ]


def unused_input(line: Line, question: Question) -> list[str]:
    """Warnings on what was given, and has no bearing on this question."""
    return [*unused_sides(line, question), *unused_minimize(question)]
