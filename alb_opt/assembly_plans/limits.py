"""The three limits on an assembly sequence."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import in_full, lossless, meant, shown, whole

LIMITS = ("handling", "joining", "tool_changes")


@dataclass(frozen=True)
class Limits:
    """The limits on an assembly sequence. None is no limit; zero is a limit.

    Attributes:
        handling: the most that the handling scores may add up to.
        joining: the same for the joining scores.
        tool_changes: the most pairs of consecutive operations that may have different tools.

    >>> limits = alb_opt.sequence(alb_opt.read_product("example:pen"), max_tool_changes=3).limits
    >>> limits.handling, limits.to_dict()
    (None, {'tool_changes': 3})
    """

    handling: Fraction | None = None
    joining: Fraction | None = None
    tool_changes: int | None = None

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Limits":
        return cls().overridden(data)

    def overridden(self, data: Mapping[str, Any]) -> "Limits":
        """These limits, with those in `data` in their place. None there keeps a limit, and infinity lifts it."""
        if unknown := data.keys() - set(LIMITS):
            raise InputError(f"there is no limit called {min(unknown)!r}; the limits are {', '.join(LIMITS)}")
        return replace(self, **{name: _limit(name, value) for name, value in data.items() if value is not None})

    @property
    def in_force(self) -> dict[str, Fraction]:
        return {name: Fraction(value) for name in LIMITS if (value := getattr(self, name)) is not None}

    def to_dict(self) -> dict[str, Any]:
        """Return the limits that are set, by name."""
        return {name: lossless(value) for name, value in self.in_force.items()}

    def __str__(self) -> str:
        return (
            ", ".join(f"{in_words(name)} at most {in_full(value)}" for name, value in self.in_force.items()) or "none"
        )


def in_words(limit: str) -> str:
    return limit.replace("_", " ")


def _limit(name: str, value: object) -> Any:
    if isinstance(value, str | float) and str(value).strip().lower() in ("inf", "none"):
        return None
    what = f"the limit on {in_words(name)}"
    if name == "tool_changes":
        return whole(value, what, 0, 10**9)
    if (limit := meant(value, what)) < 0:
        raise InputError(f"{what} is negative: {shown(limit)}")
    return limit
