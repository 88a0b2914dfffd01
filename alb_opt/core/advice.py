"""An option worth trying. The terminal words it as a flag, and paper and the page by its label."""

from typing import NamedTuple

from alb_opt.core.options import Option
from alb_opt.rules import OPTIONS


class Advice(NamedTuple):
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
