"""What a line and a question alone give cause to say: warnings, which `verify` expects, and options worth trying."""

from fractions import Fraction
from typing import NamedTuple

from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.notes import warning
from alb_opt.core.options import Option
from alb_opt.core.question import Question
from alb_opt.rules import OPTIONS
from alb_opt.rules.shapes import unused_minimize
from alb_opt.rules.sides import unused_sides


class Advice(NamedTuple):
    """The terminal words it as a flag, and paper and the page by its label."""

    option: str
    """Its name, which is also its keyword."""
    value: bool | int | str
    effect: str
    """What it does, as a sentence that lacks its subject."""

    @property
    def label(self) -> str:
        return self._declared.label + ("" if self.value is True else f": {self.value}")

    @property
    def in_words(self) -> str:
        return f"“{self.label}” {self.effect}."

    @property
    def with_flag(self) -> str:
        return f"{self._declared.flag}{'' if self.value is True else f' {self.value}'} {self.effect}."

    @property
    def _declared(self) -> Option:
        return next(option for option in OPTIONS if option.name == self.option)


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
