"""What a run tells its progress callback."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    """The best objective and bound so far, in the user's units."""

    seconds: float
    objective: int | float | None
    lower_bound: int | float | None
    source: str
    """The method that brought the news."""
    message: str = ""
    """Something to tell the user, such as that the search is being compiled."""

    @property
    def gap(self) -> float | None:
        return relative_gap(self.objective, self.lower_bound)


ProgressCallback = Callable[[Progress], None]


def relative_gap(objective: float | None, lower_bound: float | None) -> float | None:
    if objective is None or lower_bound is None:
        return None
    return (objective - lower_bound) / objective if objective else 0.0
