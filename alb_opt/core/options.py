"""An option, declared once for `Question`, the command's flags, the service's fields, the page's form and reports."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from alb_opt.core.errors import InputError
from alb_opt.core.exact import LARGEST, meant, shown, whole

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

OptionKind = Literal["switch", "choice", "whole", "number", "float", "range"]
"""What an option holds, and so the type of its field in `Question`:

switch  ``bool``
choice  ``str``                           one of the option's `choices`
whole   ``int | None``                    from `least` to `most`
number  ``Fraction | None``               likewise, and exact
float   ``float``                         above `least`, for what need not be exact, such as seconds
range   ``int | tuple[int, int] | None``  a whole number, or the two ends of a range of them
"""
Command = Literal["solve", "check", "bound", "export", "fuzzy", "sweep"]
"""Each stands for the subcommand, and for the function and the service's request that do the same."""
EVERY_COMMAND: tuple[Command, ...] = ("solve", "check", "bound", "export", "fuzzy", "sweep")

Fact = tuple[str, str]
"""A heading and a text in a report. One with no text is left out."""


@dataclass(frozen=True)
class Option:
    name: str
    """The keyword in Python and the field of a job. With ``-`` for ``_``, the flag."""
    kind: OptionKind
    _: KW_ONLY
    help: str
    help_in: Mapping[Command | Literal["service"], str] = field(default_factory=dict)
    """Where it means something else, or is written otherwise."""
    commands: tuple[Command, ...] = EVERY_COMMAND
    default: Any = None
    """A switch is off by default, whatever this says."""
    noun: str = ""
    """What a message calls it, such as "the number of moves". By default its name."""
    metavar: str = ""
    """What `help` calls its value. By default N, or its choices."""
    least: int | None = 0
    most: int | None = None
    choices: tuple[str, ...] = ()
    per_name: bool = False
    """It maps names to values of its kind. The flag is repeated, as NAME=VALUE."""
    label: str = ""
    """Its words on the page. Without them it is not on the page."""
    placeholder: str = ""
    """What the page shows in its empty field."""
    applies_with: str = ""
    """The page shows it only if the line has this column. That column also gives the names for `per_name`."""
    excluded_by: tuple[str, ...] = ()
    """The page hides it while one of these options is given, since a question with both is refused."""
    folded: bool = False
    """Few need it, so the page keeps it under "More options"."""
    summary: "bool | Callable[[Line, Question], Fact]" = True
    """How reports state it: by its label and value if it was given, not at all, or in words of its own."""

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def unset(self) -> Any:
        """Its value in a question that does not give it."""
        if self.per_name:
            return {}
        return False if self.kind == "switch" else self.default

    def checked(self, value: Any) -> Any:
        """The value as `Question` keeps it. Raises InputError if this option cannot take it."""
        noun = self.noun or self.name
        if value is None:
            return self.unset
        if not self.per_name:
            return self._one(value, noun)
        if not isinstance(value, Mapping):
            raise InputError(f"{self.name} must map names to values, not be a {type(value).__name__}")
        return {str(name): self._one(entry, f"{noun} for {name!r}") for name, entry in value.items()}

    def fact(self, line: "Line", question: "Question") -> Fact:
        """What a report says of it."""
        if callable(self.summary):
            return self.summary(line, question)
        value = question[self.name]
        heading = self.label or self.name.replace("_", " ").capitalize()
        return heading, in_words(value) if self.summary and value != self.unset else ""

    def _one(self, value: Any, what: str) -> Any:
        if self.kind == "switch":
            return bool(value)
        if self.kind == "choice":
            return self._chosen(value, what)
        if self.kind == "whole":
            return self._whole(value, what)
        if self.kind == "range":
            return self._range(value, what)
        number = self._number(value, what)
        return float(number) if self.kind == "float" else number

    def _chosen(self, value: object, what: str) -> str:
        if not isinstance(value, str) or value not in self.choices:
            *others, last = map(repr, self.choices)
            raise InputError(f"{what} must be {', '.join(others)} or {last}, not {value!r}")
        return value

    def _whole(self, value: object, what: str) -> int:
        least = -LARGEST if self.least is None else self.least
        return whole(value, what, least, LARGEST if self.most is None else self.most)

    def _range(self, value: object, what: str) -> int | tuple[int, int]:
        if not isinstance(value, tuple | list):
            return self._whole(value, what)
        if len(value) != 2:
            raise InputError(f"a range of {self.name} is two numbers, the fewest and the most")
        fewest, most = (self._whole(end, what) for end in value)
        if fewest > most:
            raise InputError(f"the range of {self.name} {fewest}..{most} runs backwards")
        return fewest, most

    def _number(self, value: object, what: str) -> Fraction:
        number = meant(value, what)
        too_low = self.least is not None and number < self.least
        too_high = self.most is not None and number > self.most
        if not too_low and not too_high:
            return number
        if self.least is not None and self.most is not None:
            raise InputError(f"{what} must lie between {self.least} and {self.most}, not {value}")
        limit = f"at least {self.least}" if too_low else f"at most {self.most}"
        raise InputError(f"{what} must be {limit}, not {value}")


def in_words(value: object) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, Mapping):
        return ", ".join(f"{name} {in_words(entry)}" for name, entry in value.items())
    if isinstance(value, tuple):
        return " to ".join(map(str, value))
    return shown(value) if isinstance(value, Fraction) else str(value)
